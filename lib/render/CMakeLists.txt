vmtc_stage(render LINK vmtc_pack vmtc_shader vmtc_image PACKAGES epoxy stb)
