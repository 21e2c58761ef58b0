cmake_minimum_required(VERSION 3.20)
project(props LANGUAGES C)

find_package(vmtc 0.1 REQUIRED)

vmtc_add_materials(props_materials
  INPUTS content/materials
  TARGETS gl330 vulkan
  OUTPUT pack
  C_HEADER generated/props_pack.h
  OPTIONS --vary skinning)

add_executable(props main.c)
target_compile_features(props PRIVATE c_std_11)
target_link_libraries(props PRIVATE props_materials vmtc::vmtc)
target_compile_definitions(props PRIVATE
  PACK_FOLDER="$<TARGET_PROPERTY:props_materials,VMTC_PACK>")
