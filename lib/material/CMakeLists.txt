vmtc_stage(material LINK vmtc_vmt vmtc_image)
