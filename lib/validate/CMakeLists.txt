vmtc_stage(validate LINK vmtc_render vmtc_build)

# The gallery's page goes into the library as a table of byte arrays. The page itself is written
# last, so that it never names a file that is not there yet.
set(rows "")
foreach(name gallery.css gallery.js index.html)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS gallery/${name})
  file(SIZE ${CMAKE_CURRENT_SOURCE_DIR}/gallery/${name} size)
  file(READ gallery/${name} digits HEX)
  string(REGEX REPLACE ".." "0x\\0," bytes ${digits})
  string(APPEND rows "    {\"${name}\", ${size}, (const unsigned char[]){${bytes}}},\n")
endforeach()
configure_file(gallery_assets.h.in generated/gallery_assets.h @ONLY)
target_include_directories(vmtc_validate SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
