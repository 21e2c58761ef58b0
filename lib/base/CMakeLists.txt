vmtc_stage(base LINK Threads::Threads m ${CMAKE_DL_LIBS} PACKAGES libxxhash libcjson)
target_compile_definitions(vmtc_base PUBLIC VMTC_VERSION_TEXT="${PROJECT_VERSION}")
