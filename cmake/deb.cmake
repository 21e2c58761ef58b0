# `cpack` in the build folder makes a Debian package.
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/deb_compress.cmake)
# CPack insists on one. Whoever publishes a package gives their own name and address.
set(CPACK_PACKAGE_CONTACT "Unspecified" CACHE STRING "The Debian package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
"vmtc turns VMT materials, with their textures and VPK archives, into GLSL, HLSL
and SPIR-V shaders, packed textures and a manifest that any engine can load.
This package has the tool, the C library with its header, and a CMake package.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

# Depends comes from what the binaries link to. The rest is loaded only by the commands that need
# it: OpenGL by `render` and `validate`, and Vulkan by `inspect --gpu`.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "libegl1, libegl-mesa0, libopengl0, libgl1, libgles2, libgl1-mesa-dri")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libvulkan1, mesa-vulkan-drivers")

# For packages that link to libvmtc; this also has ldconfig run on installing.
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

include(CPack)
