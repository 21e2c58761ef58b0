# Writes family_list.c, whose `families` has every `const Family NAME = {` in the files of RULES.
set(definition "^const Family ([A-Za-z0-9_]+) *=.*")
foreach(file IN LISTS RULES)
  file(STRINGS ${file} lines REGEX ${definition})
  foreach(line IN LISTS lines)
    string(REGEX REPLACE ${definition} "\\1" name "${line}")
    string(APPEND declarations "extern const Family ${name};\n")
    string(APPEND entries "    &${name},\n")
  endforeach()
endforeach()
file(WRITE family_list.c "#include \"material/family.h\"\n\n${declarations}\n"
                         "const Family *const families[] = {\n${entries}    NULL,\n};\n")
