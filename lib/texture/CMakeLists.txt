vmtc_stage(texture LINK vmtc_image vmtc_vfs $<TARGET_NAME_IF_EXISTS:vmtc_shader>)
