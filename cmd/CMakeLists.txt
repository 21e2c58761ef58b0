file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(vmtc ${sources})
target_link_libraries(vmtc PRIVATE vmtc_stages)
set_target_properties(vmtc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
