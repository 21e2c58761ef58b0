#include "build/profile.h"

#include "base/path.h"
#include "pack/fields.h"
#include "pack/names.h"

#include <stdlib.h>

enum { MAX_PROFILE_SIZE = 1 << 20, MAX_NAME_LENGTH = 64 };

#define PLAIN_FORMATS                                                                              \
    (FORMAT_BIT(PIXEL_RGBA8) | FORMAT_BIT(PIXEL_RG8) | FORMAT_BIT(PIXEL_R8) |                      \
     FORMAT_BIT(PIXEL_RGBA16F))
#define BC1_TO_5_FORMATS                                                                           \
    (FORMAT_BIT(PIXEL_BC1) | FORMAT_BIT(PIXEL_BC2) | FORMAT_BIT(PIXEL_BC3) |                       \
     FORMAT_BIT(PIXEL_BC4) | FORMAT_BIT(PIXEL_BC5))
#define ALL_BC_FORMATS (BC1_TO_5_FORMATS | FORMAT_BIT(PIXEL_BC6H) | FORMAT_BIT(PIXEL_BC7))

// Sampler and block limits are the least that each API allows. find_built_in adds what all share.
static const struct {
    const char *name;
    Profile profile;
} built_in[] = {
    {"gl330",
     {.language = SHADER_GLSL_330,
      .max_samplers = 16,
      .max_uniform_bytes = 16384,
      .textures = {PLAIN_FORMATS | BC1_TO_5_FORMATS, 16384, CONTAINER_KTX2}}},
    {"gl450",
     {.language = SHADER_GLSL_450,
      .max_samplers = 16,
      .max_uniform_bytes = 16384,
      .textures = {PLAIN_FORMATS | ALL_BC_FORMATS, 16384, CONTAINER_KTX2}}},
    {"gles300",
     {.language = SHADER_GLSL_ES_300,
      .max_samplers = 16,
      .max_uniform_bytes = 16384,
      .textures = {PLAIN_FORMATS | FORMAT_BIT(PIXEL_ASTC_4X4), 4096, CONTAINER_KTX2}}},
    {"vulkan",
     {.language = SHADER_SPIRV,
      .clip_zero_to_one = true,
      .clip_y_down = true,
      .max_samplers = 16,
      .max_uniform_bytes = 16384,
      .textures = {PLAIN_FORMATS | ALL_BC_FORMATS, 16384, CONTAINER_KTX2}}},
    {"d3d11",
     {.language = SHADER_HLSL_50,
      .clip_zero_to_one = true,
      .max_samplers = 16,
      .max_uniform_bytes = 65536,
      .textures = {PLAIN_FORMATS | ALL_BC_FORMATS, 16384, CONTAINER_DDS}}},
    {"source", {.is_source = true, .textures = {.max_size = 4096}}},
};

const LanguageSpec language_specs[SHADER_LANGUAGE_COUNT] = {
    [SHADER_GLSL_330] = {PACK_GLSL, 330, {".vert.glsl", ".frag.glsl"}},
    [SHADER_GLSL_450] = {PACK_GLSL, 450, {".vert.glsl", ".frag.glsl"}},
    [SHADER_GLSL_ES_300] = {PACK_GLSL_ES, 300, {".vert.glsl", ".frag.glsl"}},
    [SHADER_HLSL_50] = {PACK_HLSL, 50, {".vert.hlsl", ".frag.hlsl"}},
    [SHADER_SPIRV] = {PACK_SPIRV, 10, {".vert.spv", ".frag.spv"}},
};

static bool find_built_in(Str name, Profile *profile)
{
    for (size_t i = 0; i < COUNT_OF(built_in); i++) {
        if (str_is_nocase(name, built_in[i].name)) {
            *profile = built_in[i].profile;
            profile->name = str_from(built_in[i].name);
            profile->max_lights = MAX_LIGHTS;
            profile->machine = MACHINE_DEFAULT;
            return true;
        }
    }
    return false;
}

static Str built_in_names(Arena *arena)
{
    Buf names = {.arena = arena};
    for (size_t i = 0; i < COUNT_OF(built_in); i++)
        buf_format(&names, "%s%s", i ? ", " : "", built_in[i].name);
    return buf_str(&names);
}

bool profile_is_plausible(Arena *arena, Str target, Str *complaint)
{
    FileInfo info;
    if (find_built_in(target, &(Profile){0}) || str_find_char(target, '/') != STR_NONE ||
        str_ends_with_nocase(target, STR(".json")) ||
        (os_stat(target, &info) == OS_OK && info.kind == FILE_REGULAR))
        return true;
    Suggestion nearest = {.wanted = target};
    for (size_t i = 0; i < COUNT_OF(built_in); i++)
        suggestion_offer(&nearest, str_from(built_in[i].name));
    Str advice = nearest.best.len ? str_format(arena, "did you mean %.*s? ", STR_ARG(nearest.best))
                                  : STR("");
    *complaint = str_format(arena, "unknown target '%.*s'; %sgive %s or a profile's .json file",
                            STR_ARG(target), advice.ptr, built_in_names(arena).ptr);
    return false;
}

typedef enum {
    KEY_EXTENDS,
    KEY_NAME,
    KEY_LANGUAGE,
    KEY_VERSION,
    KEY_CLIP_DEPTH,
    KEY_CLIP_Y,
    KEY_MAX_SAMPLERS,
    KEY_MAX_UNIFORM_BYTES,
    KEY_MAX_LIGHTS,
    KEY_MAX_TEXTURE_SIZE,
    KEY_TEXTURE_FORMATS,
    KEY_TEXTURE_CONTAINER,
    KEY_DX_LEVEL,
    KEY_GPU_LEVEL,
    KEY_HDR,
    KEY_COUNT
} Key;

static const char *const key_names[KEY_COUNT] = {
    [KEY_EXTENDS] = "extends",
    [KEY_NAME] = "name",
    [KEY_LANGUAGE] = "language",
    [KEY_VERSION] = "version",
    [KEY_CLIP_DEPTH] = "clip_depth",
    [KEY_CLIP_Y] = "clip_y",
    [KEY_MAX_SAMPLERS] = "max_samplers",
    [KEY_MAX_UNIFORM_BYTES] = "max_uniform_bytes",
    [KEY_MAX_LIGHTS] = "max_lights",
    [KEY_MAX_TEXTURE_SIZE] = "max_texture_size",
    [KEY_TEXTURE_FORMATS] = "texture_formats",
    [KEY_TEXTURE_CONTAINER] = "texture_container",
    [KEY_DX_LEVEL] = "dx_level",
    [KEY_GPU_LEVEL] = "gpu_level",
    [KEY_HDR] = "hdr",
};

// A misspelt limit would silently not apply, so an unknown key is an error.
static Key read_key(Fields *f, const cJSON *item)
{
    Suggestion nearest = {.wanted = str_from(item->string)};
    for (Key key = 0; key < KEY_COUNT; key++) {
        if (str_is(nearest.wanted, key_names[key]))
            return key;
        suggestion_offer(&nearest, str_from(key_names[key]));
    }
    Buf known = {.arena = f->arena};
    for (Key key = 0; key < KEY_COUNT; key++)
        buf_format(&known, "%s%s", key ? ", " : "", key_names[key]);
    fields_fail(f, item, "a profile has no key \"%s\"", item->string);
    if (nearest.best.len)
        diag_hint(f->diags, "did you mean \"%.*s\"?", STR_ARG(nearest.best));
    else
        diag_hint(f->diags, "its keys are %s", buf_str(&known).ptr);
    return KEY_COUNT;
}

static uint32_t read_formats(Fields *f, const cJSON *list)
{
    const char *names[PIXEL_FORMAT_COUNT + 1] = {0};
    for (size_t i = 0; i < PIXEL_FORMAT_COUNT; i++)
        names[i] = pixel_formats[i].name;
    uint32_t formats = FORMAT_BIT(PIXEL_RGBA8) | FORMAT_BIT(PIXEL_RGBA16F);
    for (const cJSON *item = first_element(f, list); item; item = item->next)
        formats |= FORMAT_BIT(as_choice(f, item, names));
    return formats;
}

static int read_dx_level(Fields *f, const cJSON *item)
{
    static const int levels[] = {60, 70, 80, 81, 90, 95};
    for (size_t i = 0; i < COUNT_OF(levels); i++)
        if (cJSON_IsNumber(item) && item->valuedouble == levels[i])
            return levels[i];
    fields_fail(f, item, "\"dx_level\" must be 60, 70, 80, 81, 90 or 95");
    return 0;
}

static void read_member(Fields *f, const cJSON *item, Profile *profile)
{
    static const char *const containers[] = {[CONTAINER_KTX2] = "ktx2", [CONTAINER_DDS] = "dds", 0};
    switch (read_key(f, item)) {
    case KEY_NAME:
        profile->name = as_str(f, item);
        break;
    case KEY_CLIP_DEPTH:
        profile->clip_zero_to_one = as_choice(f, item, pack_clip_depth_names);
        break;
    case KEY_CLIP_Y:
        profile->clip_y_down = as_choice(f, item, pack_clip_y_names);
        break;
    case KEY_MAX_SAMPLERS:
        profile->max_samplers = (int)as_int(f, item, 0, INT32_MAX);
        break;
    case KEY_MAX_UNIFORM_BYTES:
        profile->max_uniform_bytes = (int)as_int(f, item, 0, INT32_MAX);
        break;
    case KEY_MAX_LIGHTS:
        profile->max_lights = (int)as_int(f, item, 0, INT32_MAX);
        break;
    case KEY_MAX_TEXTURE_SIZE:
        profile->textures.max_size = (uint32_t)as_int(f, item, 4, 65536);
        break;
    case KEY_TEXTURE_FORMATS:
        profile->textures.formats = read_formats(f, item);
        break;
    case KEY_TEXTURE_CONTAINER:
        profile->textures.container = as_choice(f, item, containers);
        break;
    case KEY_DX_LEVEL:
        profile->machine.dx_level = read_dx_level(f, item);
        break;
    case KEY_GPU_LEVEL:
        profile->machine.gpu_level = (int)as_int(f, item, 0, 3);
        break;
    case KEY_HDR:
        profile->machine.hdr = as_bool(f, item);
        break;
    default:
        break;
    }
}

// A language with no version gets its lowest.
static void read_language(Fields *f, Profile *profile)
{
    const cJSON *name = field_optional(f->root, key_names[KEY_LANGUAGE]);
    const cJSON *number = field_optional(f->root, key_names[KEY_VERSION]);
    if (!name && !number)
        return;
    PackLanguage language = name ? (PackLanguage)as_choice(f, name, pack_language_names)
                                 : language_specs[profile->language].language;
    int64_t version = as_int(f, number, 1, INT32_MAX);
    for (ShaderLanguage i = 0; i < SHADER_LANGUAGE_COUNT; i++) {
        if (language_specs[i].language == language &&
            (!number || language_specs[i].version == version)) {
            profile->language = i;
            return;
        }
    }
    fields_fail(f, number, "vmtc writes glsl 330 and 450, glsl_es 300, spirv 10 and hlsl 50");
}

static bool is_safe_name(Str name)
{
    for (size_t i = 0; i < name.len; i++) {
        char c = ascii_lower(name.ptr[i]);
        bool is_inner = i > 0 && i + 1 < name.len;
        if (!(c >= 'a' && c <= 'z') && !ascii_is_digit(c) && c != '_' &&
            !(is_inner && (c == '-' || c == '.')))
            return false;
    }
    return name.len > 0 && name.len <= MAX_NAME_LENGTH;
}

static void read_profile(Fields *f, Profile *profile)
{
    const cJSON *base = field(f, f->root, key_names[KEY_EXTENDS]);
    if (!find_built_in(as_str(f, base), profile))
        fields_fail(f, base, "\"extends\" must be one of %s", built_in_names(f->arena).ptr);
    profile->name = str_copy(f->arena, path_without_extension(path_name(f->source.path)));
    for (const cJSON *item = first_member(f, f->root); item && !f->failed; item = item->next)
        read_member(f, item, profile);
    read_language(f, profile);

    const cJSON *name = field_optional(f->root, key_names[KEY_NAME]);
    if (!is_safe_name(profile->name))
        fields_fail(
            f, name ? name : f->root,
            "the profile's name, \"%s\", becomes a folder's, so it must be 1 to %d letters, "
            "digits and underscores, with hyphens or dots between them",
            profile->name.ptr, MAX_NAME_LENGTH);
    if (profile->textures.container == CONTAINER_DDS &&
        profile->textures.formats & FORMAT_BIT(PIXEL_ASTC_4X4))
        fields_fail(f, f->root, "a DDS file cannot hold ASTC");
}

bool profile_parse(Arena *arena, Diags *diags, Str path, Str bytes, Profile *profile)
{
    Fields fields = {.arena = arena, .diags = diags, .id = DIAG_BAD_PROFILE};
    *profile = (Profile){0};
    cJSON *root = json_parse(arena, diags, path, bytes, &fields.source);
    if (!root)
        return false;
    fields.root = root;
    read_profile(&fields, profile);
    profile->json = bytes;
    cJSON_Delete(root);
    return !fields.failed;
}

static bool open_profile(Arena *arena, Diags *diags, Str target, Profiles *profiles,
                         Profile *profile)
{
    Str complaint, bytes;
    if (find_built_in(target, profile))
        return true;
    if (!profile_is_plausible(arena, target, &complaint))
        return diag_file(diags, DIAG_BAD_PROFILE, STR(""), "%s", complaint.ptr);
    VfsUse *use = list_push(arena, &profiles->files);
    use->path = target;
    os_stat(target, &use->info);
    OsError error = os_read_file(arena, target, MAX_PROFILE_SIZE, &bytes);
    if (error)
        return diag_file(diags, error == OS_TOO_LARGE ? DIAG_OVER_LIMIT : DIAG_CANNOT_READ, target,
                         "cannot read the profile: %s", os_error_text(arena, error).ptr);
    return profile_parse(arena, diags, target, bytes, profile);
}

static int compare_names(const void *a, const void *b)
{
    return str_compare(((const Profile *)a)->name, ((const Profile *)b)->name);
}

// However it was spelt: "gl330" and "GL330", or two paths to one file.
static bool is_repeat(const Profiles *profiles, const Profile *profile)
{
    for (size_t i = 0; i < profiles->list.count; i++) {
        const Profile *other = &profiles->list.items[i];
        if (str_equal(other->name, profile->name) && str_equal(other->json, profile->json))
            return true;
    }
    return false;
}

static bool check_clash(Diags *diags, const Profiles *profiles, Str target, const Profile *profile)
{
    for (size_t i = 0; i < profiles->list.count; i++) {
        const Profile *other = &profiles->list.items[i];
        if (str_equal_nocase(other->name, profile->name) ||
            (other->is_source && profile->is_source))
            return diag_file(diags, DIAG_BAD_PROFILE, target,
                             "this target and %.*s would write to the same folder",
                             STR_ARG(other->name));
    }
    return profiles->list.count < MAX_TARGETS ||
           diag_file(diags, DIAG_OVER_LIMIT, target, "a build has at most %d targets", MAX_TARGETS);
}

bool profiles_open(Arena *arena, Diags *diags, StrList targets, Profiles *profiles)
{
    *profiles = (Profiles){0};
    for (size_t i = 0; i < targets.count; i++) {
        Profile profile = {0};
        if (!open_profile(arena, diags, targets.items[i], profiles, &profile))
            return false;
        if (is_repeat(profiles, &profile))
            continue;
        if (!check_clash(diags, profiles, targets.items[i], &profile))
            return false;
        *list_push(arena, &profiles->list) = profile;
    }
    if (profiles->list.count)
        qsort(profiles->list.items, profiles->list.count, sizeof(Profile), compare_names);
    return true;
}
