# Every stage, for the command line and the tests to link to.
add_library(vmtc_stages INTERFACE)

# vmtc_stage(NAME [LINK target...] [PACKAGES pkg-config-name...])
# Makes the library vmtc_NAME from all the sources under the current folder.
function(vmtc_stage name)
  cmake_parse_arguments(ARG "" "" "LINK;PACKAGES" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c *.cpp)
  add_library(vmtc_${name} STATIC ${sources})
  target_include_directories(vmtc_${name} PUBLIC ${PROJECT_SOURCE_DIR}/lib
                                                 ${PROJECT_SOURCE_DIR}/lib/include)
  target_link_libraries(vmtc_${name} PUBLIC ${ARG_LINK})
  if(ARG_PACKAGES)
    pkg_check_modules(${name}_packages REQUIRED IMPORTED_TARGET GLOBAL ${ARG_PACKAGES})
    target_link_libraries(vmtc_${name} PUBLIC PkgConfig::${name}_packages)
  endif()
  target_link_libraries(vmtc_stages INTERFACE vmtc_${name})
endfunction()
