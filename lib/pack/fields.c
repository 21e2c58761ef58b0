#include "pack/fields.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

void fields_fail(Fields *fields, const cJSON *item, const char *format, ...)
{
    if (fields->failed)
        return;
    fields->failed = true;
    va_list args;
    va_start(args, format);
    Str message = str_vformat(fields->arena, format, args);
    va_end(args);
    diag_report(fields->diags, fields->id, json_span(&fields->source, fields->root, item), "%s",
                message.ptr);
}

static bool expect(Fields *fields, const cJSON *item, bool is_right, const char *what)
{
    if (item && !is_right && item->string)
        fields_fail(fields, item, "\"%s\" must be %s", item->string, what);
    else if (item && !is_right)
        fields_fail(fields, item, "this must be %s", what);
    return item && is_right;
}

const cJSON *field_optional(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

const cJSON *field(Fields *fields, const cJSON *object, const char *key)
{
    const cJSON *item = field_optional(object, key);
    if (!item && expect(fields, object, cJSON_IsObject(object), "an object"))
        fields_fail(fields, object, "\"%s\" is missing here", key);
    return item;
}

const cJSON *first_member(Fields *fields, const cJSON *item)
{
    return expect(fields, item, cJSON_IsObject(item), "an object") ? item->child : NULL;
}

const cJSON *first_element(Fields *fields, const cJSON *item)
{
    return expect(fields, item, cJSON_IsArray(item), "an array") ? item->child : NULL;
}

size_t count_from(const cJSON *first)
{
    size_t count = 0;
    for (; first; first = first->next)
        count++;
    return count;
}

Str as_str(Fields *fields, const cJSON *item)
{
    if (!expect(fields, item, cJSON_IsString(item), "a string"))
        return STR("");
    return str_copy(fields->arena, str_from(item->valuestring));
}

Str as_key(Fields *fields, const cJSON *item)
{
    return str_copy(fields->arena, str_from(item ? item->string : NULL));
}

bool as_bool(Fields *fields, const cJSON *item)
{
    return expect(fields, item, cJSON_IsBool(item), "true or false") && cJSON_IsTrue(item);
}

int64_t as_int(Fields *fields, const cJSON *item, int64_t least, int64_t most)
{
    if (!item)
        return least;
    double value = item->valuedouble;
    if (cJSON_IsNumber(item) && value >= (double)least && value <= (double)most &&
        value == floor(value))
        return (int64_t)value;
    Str what =
        str_format(fields->arena, "a whole number from %" PRId64 " to %" PRId64, least, most);
    expect(fields, item, false, what.ptr);
    return least;
}

float as_float(Fields *fields, const cJSON *item)
{
    if (!expect(fields, item, cJSON_IsNumber(item), "a number"))
        return 0;
    return (float)fmax(-FLT_MAX, fmin(item->valuedouble, FLT_MAX));
}

int as_choice(Fields *fields, const cJSON *item, const char *const *names)
{
    if (!item)
        return 0;
    for (int i = 0; names[i] && cJSON_IsString(item); i++)
        if (str_is(str_from(item->valuestring), names[i]))
            return i;
    Buf what = {.arena = fields->arena};
    for (int i = 0; names[i]; i++)
        buf_format(&what, "%s%s", i == 0 ? "" : names[i + 1] ? ", " : " or ", names[i]);
    expect(fields, item, false, buf_str(&what).ptr);
    return 0;
}

void as_tuple(Fields *fields, const cJSON *item, const cJSON **elements, size_t count)
{
    const cJSON *element = first_element(fields, item);
    if (item && count_from(element) != count)
        fields_fail(fields, item, "this must have %zu elements", count);
    for (size_t i = 0; i < count; i++) {
        elements[i] = element;
        element = element ? element->next : NULL;
    }
}
