vmtc_stage(build LINK vmtc_pack vmtc_shader vmtc_texture vmtc_source)
