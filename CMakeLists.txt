cmake_minimum_required(VERSION 3.20)
project(vmtc VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Compiles Source engine materials to shaders and textures")

option(VMTC_TESTS "Build the tests and benchmarks" OFF)
option(VMTC_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(VMTC_FUZZ "Build the libFuzzer targets (needs clang)" OFF)
option(VMTC_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/compiler.cmake)
include(cmake/stage.cmake)

# In the order of the pipeline. A stage links only to stages before it.
foreach(stage base vfs vmt image material shader texture source pack build render validate api)
  add_subdirectory(lib/${stage})
endforeach()
add_subdirectory(cmd)

if(VMTC_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

include(cmake/install.cmake)
