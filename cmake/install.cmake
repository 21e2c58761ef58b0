# What `cmake --install` and the Debian package hold. Nothing installed knows its own prefix.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(generated ${PROJECT_BINARY_DIR}/share)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/vmtc)

# The tool and the library, which other projects know as vmtc::tool and vmtc::vmtc.
set_target_properties(vmtc PROPERTIES EXPORT_NAME tool)
set_target_properties(libvmtc PROPERTIES EXPORT_NAME vmtc)
install(TARGETS vmtc libvmtc EXPORT vmtc INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES lib/include/vmtc.h TYPE INCLUDE)

# find_package(vmtc)
install(EXPORT vmtc NAMESPACE vmtc:: FILE vmtc-targets.cmake DESTINATION ${package_dir})
write_basic_package_version_file(${generated}/vmtc-config-version.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES cmake/package/vmtc-config.cmake cmake/package/vmtc-add-materials.cmake
              ${generated}/vmtc-config-version.cmake
        DESTINATION ${package_dir})

# pkg-config vmtc
foreach(dir BINDIR LIBDIR INCLUDEDIR)
  file(RELATIVE_PATH ${dir}_FROM_PC ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
       ${CMAKE_INSTALL_FULL_${dir}})
  string(REGEX REPLACE "/$" "" ${dir}_FROM_PC ${${dir}_FROM_PC})
endforeach()
configure_file(cmake/package/vmtc.pc.in ${generated}/vmtc.pc @ONLY)
install(FILES ${generated}/vmtc.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# The tool prints its own man page and completion, from the tables that it parses with.
add_custom_command(OUTPUT ${generated}/vmtc.1 ${generated}/vmtc.bash
                   COMMAND vmtc --man-page > ${generated}/vmtc.1
                   COMMAND vmtc --bash-completion > ${generated}/vmtc.bash
                   DEPENDS vmtc
                   COMMENT "Writing the man page and completion")
add_custom_target(manual ALL DEPENDS ${generated}/vmtc.1 ${generated}/vmtc.bash)
install(FILES ${generated}/vmtc.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/vmtc.bash RENAME vmtc
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# What users read and copy.
install(DIRECTORY templates materials DESTINATION ${CMAKE_INSTALL_DATADIR}/vmtc)
install(DIRECTORY docs examples TYPE DOC
        PATTERN build EXCLUDE PATTERN node_modules EXCLUDE)
install(FILES README.md TYPE DOC)

include(cmake/deb.cmake)
