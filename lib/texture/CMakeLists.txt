vmtc_stage(texture LINK vmtc_image vmtc_vfs vmtc_shader)
