vmtc_stage(texture LINK vmtc_image)
