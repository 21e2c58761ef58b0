# find_package(vmtc) gives vmtc::vmtc (the library), vmtc::tool and vmtc_add_materials().
cmake_policy(VERSION 3.20)
include(${CMAKE_CURRENT_LIST_DIR}/vmtc-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/vmtc-add-materials.cmake)
