#include "material/family.h"

static bool is_hardware_part(Str part)
{
    if (str_is_nocase(part, "hdr") || str_is_nocase(part, "nobump"))
        return true;
    size_t end = 2;
    while (end < part.len && ascii_is_digit(part.ptr[end]))
        end++;
    return end > 2 && end == part.len && str_starts_with_nocase(part, STR("dx"));
}

Str shader_base_name(Str name)
{
    if (str_starts_with_nocase(name, STR("sdk_")))
        name = str_skip(name, 4);
    for (size_t at; (at = str_find_last_char(name, '_')) != STR_NONE; name.len = at)
        if (!is_hardware_part(str_skip(name, at + 1)))
            break;
    return name;
}

const Family *family_find(Str shader_name)
{
    Str name = shader_base_name(shader_name);
    for (const Family *const *family = families; *family; family++)
        if (str_is_nocase(name, (*family)->name))
            return *family;
    return NULL;
}

const char *family_template(const Family *family)
{
    return family->template_name;
}

const char *family_name(const Family *family)
{
    return family->name;
}
