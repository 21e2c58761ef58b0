vmtc_stage(vmt LINK vmtc_vfs)
