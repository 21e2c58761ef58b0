vmtc_stage(api LINK vmtc_build)

# libvmtc.so: the same objects, with what they need of the stages, and only vmtc_* exported.
add_library(libvmtc SHARED $<TARGET_OBJECTS:vmtc_api>)
target_link_libraries(libvmtc PRIVATE vmtc_build)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_options(libvmtc PRIVATE LINKER:--version-script=${exports},--as-needed,--gc-sections)
set_target_properties(libvmtc PROPERTIES
  OUTPUT_NAME vmtc VERSION ${PROJECT_VERSION} SOVERSION 0 LINKER_LANGUAGE CXX
  LINK_DEPENDS ${exports} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
