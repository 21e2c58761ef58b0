vmtc_stage(pack LINK vmtc_material)
