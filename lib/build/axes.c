#include "build/axes.h"

#include "base/number.h"

enum { ENGINE_AXIS_COUNT = FEATURE_SKINNING + 1 };

// One item of a list: NAME, NAME=V or NAME=A..B.
typedef struct {
    size_t feature;
    int64_t first, last;
    bool has_values;
} Item;

static bool find_feature(Arena *arena, const Family *family, size_t count, Str name,
                         size_t *feature, Str *complaint)
{
    Suggestion nearest = {.wanted = name};
    for (*feature = 0; *feature < count; ++*feature) {
        const char *known = feature_spec(family, *feature)->name;
        if (str_is_nocase(name, known))
            return true;
        suggestion_offer(&nearest, str_from(known));
    }
    if (name.len && ascii_is_digit(name.ptr[0]))
        *complaint =
            str_format(arena, "'%.*s' is no axis; name one for each value, as in lights=0,lights=2",
                       STR_ARG(name));
    else if (nearest.best.len)
        *complaint = str_format(arena, "there is no axis '%.*s'; did you mean '%.*s'?",
                                STR_ARG(name), STR_ARG(nearest.best));
    else if (count == ENGINE_AXIS_COUNT)
        *complaint = str_format(arena, "'%.*s' is none of the engine's axes: lights, fog, skinning",
                                STR_ARG(name));
    else
        *complaint = str_format(arena, "%s has no axis '%.*s'; --list shows those that it has",
                                family_name(family), STR_ARG(name));
    return false;
}

static bool parse_item(Arena *arena, const Family *family, size_t count, Str text, Item *item,
                       Str *complaint)
{
    *item = (Item){.has_values = str_find_char(text, '=') != STR_NONE};
    if (!find_feature(arena, family, count, str_trim(str_next(&text, '=')), &item->feature,
                      complaint))
        return false;
    const FeatureSpec *spec = feature_spec(family, item->feature);
    item->last = spec->most;
    if (!item->has_values)
        return true;

    size_t dots = str_find(text, STR(".."));
    Str first = str_slice(text, 0, dots), last = dots == STR_NONE ? text : str_skip(text, dots + 2);
    if (number_parse_int(str_trim(first), &item->first) &&
        number_parse_int(str_trim(last), &item->last) && item->first >= 0 &&
        item->first <= item->last && item->last <= spec->most)
        return true;
    *complaint = str_format(arena, "%s takes values within 0..%d, not '%.*s'", spec->name,
                            spec->most, STR_ARG(text));
    return false;
}

bool axes_parse(Arena *arena, const Family *family, Str list, Axes *axes, Str *complaint)
{
    size_t count = family ? features_count(family) : ENGINE_AXIS_COUNT;
    family = family ? family : family_find(STR("VertexLitGeneric")); // any has the engine's
    while (list.len) {
        Item item;
        if (!parse_item(arena, family, count, str_next(&list, ','), &item, complaint))
            return false;
        for (int64_t value = item.first; value <= item.last; value++)
            axes->values[item.feature] |= 1u << value;
    }
    return true;
}

bool axes_parse_settings(Arena *arena, const Family *family, Str list, Axes *axes, Str *complaint)
{
    while (list.len) {
        Item item;
        if (!parse_item(arena, family, features_count(family), str_next(&list, ','), &item,
                        complaint))
            return false;
        if (item.has_values && item.first != item.last) {
            *complaint = str_format(arena, "%s can be set to only one value; --vary takes a range",
                                    feature_spec(family, item.feature)->name);
            return false;
        }
        axes->values[item.feature] = 1u << (item.has_values ? item.first : 1);
    }
    return true;
}

uint64_t axes_combinations(const Axes *axes)
{
    uint64_t count = 1;
    for (size_t i = 0; i < FEATURE_MAX; i++)
        if (axes->values[i] &&
            __builtin_mul_overflow(count, __builtin_popcount(axes->values[i]), &count))
            return UINT64_MAX;
    return count;
}

void axes_apply(const Axes *axes, uint64_t combination, Features *features)
{
    for (size_t i = FEATURE_MAX; i-- > 0;) {
        uint32_t values = axes->values[i];
        if (!values)
            continue;
        unsigned count = (unsigned)__builtin_popcount(values);
        for (uint64_t skipped = combination % count; skipped; skipped--)
            values &= values - 1;
        features->values[i] = (int8_t)__builtin_ctz(values);
        combination /= count;
    }
}

void axes_advance(const Axes *axes, Features *features)
{
    for (size_t i = features_count(features->family); i-- > 0;) {
        uint32_t values = axes->values[i];
        if (!values)
            continue;
        uint32_t later = values & (~1u << features->values[i]);
        features->values[i] = (int8_t)__builtin_ctz(later ? later : values);
        if (later)
            return;
    }
}
