find_library(VMTC_ASTCENC astcenc REQUIRED)
vmtc_stage(image LINK vmtc_base ${VMTC_ASTCENC} PACKAGES libdeflate libzstd stb)
