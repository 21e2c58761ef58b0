vmtc_stage(vfs LINK vmtc_base PACKAGES libdeflate)
