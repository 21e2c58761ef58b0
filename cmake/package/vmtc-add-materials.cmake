# vmtc_add_materials(NAME INPUTS path... [OUTPUT folder] [TARGETS target...] [INCLUDES path...]
#                    [C_HEADER file] [OPTIONS argument...])
#
# Adds the target NAME, which runs `vmtc build` whenever something that it read has changed. A
# target that links to NAME is built after it, and can include the header. build-systems.md in
# vmtc's manual describes each argument.
function(vmtc_add_materials name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "OUTPUT;C_HEADER" "INPUTS;TARGETS;INCLUDES;OPTIONS")
  if(DEFINED ARG_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "vmtc_add_materials: unknown arguments: ${ARG_UNPARSED_ARGUMENTS}")
  elseif(NOT DEFINED ARG_INPUTS)
    message(FATAL_ERROR "vmtc_add_materials: INPUTS is missing")
  endif()

  if(NOT DEFINED ARG_OUTPUT)
    set(ARG_OUTPUT ${name}_pack)
  endif()
  get_filename_component(pack "${ARG_OUTPUT}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_BINARY_DIR}")
  set(depfile "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${name}.vmtc.d")
  set(command vmtc::tool build -o "${pack}" --depfile "${depfile}" ${ARG_OPTIONS})

  foreach(input IN LISTS ARG_INPUTS)
    get_filename_component(input "${input}" ABSOLUTE)
    list(APPEND command "${input}")
  endforeach()
  foreach(root IN LISTS ARG_INCLUDES)
    get_filename_component(root "${root}" ABSOLUTE)
    list(APPEND command -I "${root}")
  endforeach()
  foreach(target IN LISTS ARG_TARGETS)
    if(target MATCHES "/|\\.json$")
      get_filename_component(target "${target}" ABSOLUTE)
    endif()
    list(APPEND command -t "${target}")
  endforeach()

  set(header "")
  if(DEFINED ARG_C_HEADER)
    get_filename_component(header "${ARG_C_HEADER}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_BINARY_DIR}")
    list(APPEND command --c-header "${header}")
  endif()

  # The file that the depfile's rule is for.
  set(result "${pack}/manifest.json")
  if("${ARG_TARGETS}" MATCHES "^source$")
    set(result "${pack}/.vmtc/journal")
  endif()

  if(CMAKE_GENERATOR MATCHES "Makefiles")
    _vmtc_add_make_rules()
  else()
    add_custom_command(OUTPUT "${result}" BYPRODUCTS ${header} COMMAND ${command}
                       DEPENDS vmtc::tool DEPFILE "${depfile}"
                       COMMENT "Compiling the materials of ${name}" VERBATIM)
    add_library(${name} INTERFACE "${result}")
  endif()

  set_target_properties(${name} PROPERTIES VMTC_PACK "${pack}")
  if(header)
    get_filename_component(folder "${header}" DIRECTORY)
    target_include_directories(${name} INTERFACE "$<BUILD_INTERFACE:${folder}>")
  endif()
endfunction()

# The same for Make, which needs three things that Ninja does not:
# - An unchanged result must be touched, or it stays older than its inputs.
# - CMake adds each depfile to its record of the earlier ones, so that after an input is deleted
#   the rule would always run. Removing the record has it read afresh.
# - A missing by-product is not made again, so the header has a rule of its own, to run afterwards.
function(_vmtc_add_make_rules)
  set(record "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${name}_compile.dir/compiler_depend.internal")
  add_custom_command(OUTPUT "${result}"
                     COMMAND "${CMAKE_COMMAND}" -E rm -f "${record}"
                     COMMAND ${command}
                     COMMAND "${CMAKE_COMMAND}" -E touch_nocreate "${result}"
                     DEPENDS vmtc::tool DEPFILE "${depfile}"
                     COMMENT "Compiling the materials of ${name}" VERBATIM)
  add_custom_target(${name}_compile ALL DEPENDS "${result}")
  if(header)
    add_custom_command(OUTPUT "${header}" COMMAND ${command} -q VERBATIM)
  endif()
  # An interface library is a target that can be built by name only if it has a source.
  add_library(${name} INTERFACE ${header} "${CMAKE_CURRENT_FUNCTION_LIST_FILE}")
  add_dependencies(${name} ${name}_compile)
endfunction()
