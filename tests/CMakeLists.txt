pkg_check_modules(check REQUIRED IMPORTED_TARGET check)
# Debian's own Python, which is the one that its packages install into.
find_program(VMTC_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS support/*.c)
add_library(vmtc_test_support STATIC ${sources})
target_include_directories(vmtc_test_support PUBLIC .)
target_compile_definitions(vmtc_test_support PUBLIC VMTC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(vmtc_test_support PUBLIC vmtc_stages PkgConfig::check)

# Left to track the thread-local blocks of Mesa's libraries, LeakSanitizer misreads one that lies 16
# bytes into a page, and crashes at exit.
set(leak_options suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/leaks.txt:print_suppressions=0)
string(APPEND leak_options :intercept_tls_get_addr=0)

# A test that lacks its data or a tool exits with 77, and is reported as skipped.
function(vmtc_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set(environment VMTC=$<TARGET_FILE:vmtc> VMTC_BUILD_DIR=${PROJECT_BINARY_DIR}
      PYTHONDONTWRITEBYTECODE=1 VMTC_SANITIZED=$<BOOL:${VMTC_SANITIZE}>
      LSAN_OPTIONS=${leak_options})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600
                                          ENVIRONMENT "${environment}")
endfunction()

file(GLOB suites CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${suites})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE vmtc_test_support)
  string(REPLACE test_ unit/ label ${name})
  vmtc_test(${label} ${name})
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  string(REPLACE test_ cli/ label ${name})
  vmtc_test(${label} ${VMTC_PYTHON} ${script})
endforeach()

# Helpers of the command-line tests, and benchmarks. Neither is a test.
file(GLOB programs CONFIGURE_DEPENDS tools/*.c bench/*.c)
foreach(source ${programs})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE vmtc_test_support)
endforeach()

add_subdirectory(${PROJECT_SOURCE_DIR}/examples/opengl examples/opengl)

# The CMake example needs an installed vmtc to run; here it is only compiled, for the linters.
set(props ${PROJECT_SOURCE_DIR}/examples/cmake-project)
add_custom_command(OUTPUT props/props_pack.h DEPENDS vmtc
  COMMAND vmtc build ${props}/content/materials -q --vary skinning -o props/pack
          --c-header props/props_pack.h
  COMMAND ${CMAKE_COMMAND} -E touch props/props_pack.h)
add_library(props OBJECT ${props}/main.c props/props_pack.h)
target_include_directories(props PRIVATE ${PROJECT_SOURCE_DIR}/lib/include
                                         ${CMAKE_CURRENT_BINARY_DIR}/props)
target_compile_definitions(props PRIVATE PACK_FOLDER="pack")

# libFuzzer's coverage hooks are slow, so only the stages that parse files get them.
if(VMTC_FUZZ)
  foreach(stage base vfs vmt image pack build render)
    target_compile_options(vmtc_${stage} PRIVATE -fsanitize=fuzzer-no-link)
  endforeach()
endif()

# Without libFuzzer the targets are still compiled, so that they are checked and cannot rot.
file(GLOB fuzzers CONFIGURE_DEPENDS fuzz/fuzz_*.c)
foreach(source ${fuzzers})
  get_filename_component(name ${source} NAME_WE)
  if(VMTC_FUZZ)
    add_executable(${name} ${source})
    target_compile_options(${name} PRIVATE -fsanitize=fuzzer)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
    string(REPLACE fuzz_ "" reader ${name})
    vmtc_test(fuzz/${reader} ${PROJECT_SOURCE_DIR}/scripts/fuzz $<TARGET_FILE:${name}> -runs=20000)
  else()
    add_library(${name} OBJECT ${source})
  endif()
  target_link_libraries(${name} PRIVATE vmtc_stages)
endforeach()
