vmtc_stage(source LINK vmtc_material vmtc_texture)
