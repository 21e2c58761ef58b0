pkg_check_modules(glslang REQUIRED IMPORTED_TARGET spirv)
# The libraries are static, and glslang's pkg-config files do not give them in an order that links.
set(front_end_libraries SPIRV glslang-default-resource-limits PkgConfig::glslang)

vmtc_stage(shader LINK vmtc_material ${front_end_libraries} PACKAGES spirv-cross-c-shared)

# The templates are compiled now, by a tool made of the same front end, and embedded.
file(GLOB front_end CONFIGURE_DEPENDS front/*.c front/*.cpp ir/opcodes.c ir/words.c)
# glslang has no type information for the sanitizers to look at.
set_source_files_properties(front/hlsl.cpp PROPERTIES COMPILE_OPTIONS -fno-rtti)
add_executable(embed_templates ${PROJECT_SOURCE_DIR}/tools/embed_templates.c ${front_end})
target_link_libraries(embed_templates PRIVATE vmtc_base ${front_end_libraries})

set(folder ${PROJECT_SOURCE_DIR}/templates)
file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE ${folder} ${folder}/*.glsl)
list(TRANSFORM names PREPEND ${folder}/ OUTPUT_VARIABLE paths)
add_custom_command(OUTPUT embedded.c
                   COMMAND embed_templates embedded.c ${folder} ${names}
                   DEPENDS embed_templates ${paths}
                   COMMENT "Compiling the templates")
target_sources(vmtc_shader PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.c)
