vmtc_stage(material LINK vmtc_vmt vmtc_image)

# The build lists the shader families, so that a new one needs no line outside its own file.
file(GLOB rules CONFIGURE_DEPENDS families/*.c)
set(lister ${CMAKE_CURRENT_SOURCE_DIR}/list_families.cmake)
add_custom_command(OUTPUT family_list.c
                   COMMAND ${CMAKE_COMMAND} "-DRULES=${rules}" -P ${lister}
                   DEPENDS ${lister} ${rules}
                   COMMENT "Listing the shader families"
                   VERBATIM)
target_sources(vmtc_material PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/family_list.c)
