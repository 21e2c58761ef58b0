cmake_minimum_required(VERSION 3.20)
project(draw_pack LANGUAGES C)

find_package(PkgConfig REQUIRED)
pkg_check_modules(draw_pack_libraries REQUIRED IMPORTED_TARGET epoxy libcjson stb)

add_executable(draw_pack main.c draw.c ktx2.c scene.c support.c)
target_compile_features(draw_pack PRIVATE c_std_11)
target_link_libraries(draw_pack PRIVATE PkgConfig::draw_pack_libraries m)
