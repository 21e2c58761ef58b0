// Rewrites a material's KeyValues for the game, and lists the textures that they name.
//
// The tree is the one before conditions and fallback blocks are resolved, so the game still
// resolves those for its own machine.
#include "base/map.h"
#include "source/expressible.h"
#include "source/spelling.h"
#include "source/textures.h"

#include <string.h>

typedef struct {
    Worker *worker;
    Arena *arena; // of the result
    Diags *diags;
    const Material *material;
    const SourceOptions *options;
    SourceMaterial *result;
    Map proxy_words; // the values in Proxies blocks, in lower case, among them the variables' names
    bool *is_written; // by parameter number: the tree has its new value
} Translation;

static void note_proxy_words(Translation *t, const KvNode *block, bool in_proxies)
{
    Arena *scratch = t->worker->scratch;
    for (const KvNode *node = block->children; node; node = node->next) {
        Str name = str_trim(node->value);
        if (node->is_block)
            note_proxy_words(t, node, in_proxies || vmt_is_proxies(node));
        else if (in_proxies) // "$v[1]" mentions $v
            map_put(scratch, &t->proxy_words, str_lower(scratch, str_next(&name, '[')), t);
    }
}

// In lower case, and with no "test?" before it.
static Str plain_key(Arena *arena, Str key)
{
    return str_lower(arena, str_skip(key, vmt_prefix_length(key)));
}

static bool is_in_effect(const VmtParam *param, const KvNode *node)
{
    return param && param->value.ptr == node->value.ptr;
}

static bool have_same_channels(const TextureUse *a, const TextureUse *b)
{
    bool are_same = true;
    for (int c = 0; c < 4; c++)
        are_same &= a->channels[c].picture == b->channels[c].picture &&
                    a->channels[c].channel == b->channels[c].channel;
    return are_same;
}

// How mips and compression should treat the texture. The plan knows, if the shader reads it.
static TextureUse describe_use(const Material *m, Str key, TextureUse use)
{
    const TextureUse *similar = NULL;
    for (size_t i = 0; i < m->plan.textures.count; i++) {
        const TextureUse *planned = &m->plan.textures.items[i];
        bool is_same_key = planned->parameter && str_is(key, planned->parameter);
        if (have_same_channels(planned, &use) && (is_same_key || !similar))
            similar = planned;
    }
    if (similar) {
        TextureUse planned = *similar;
        memcpy(planned.channels, use.channels, sizeof use.channels);
        planned.name = use.name;
        return planned;
    }
    bool is_normals =
        str_find(key, STR("bumpmap")) != STR_NONE || str_find(key, STR("normal")) != STR_NONE;
    bool is_data =
        str_find(key, STR("mask")) != STR_NONE || str_find(key, STR("exponent")) != STR_NONE;
    bool is_table = str_find(key, STR("warp")) != STR_NONE;
    use.content = is_normals ? CONTENT_NORMALS
                  : is_table ? CONTENT_TABLE
                  : is_data  ? CONTENT_DATA
                             : CONTENT_COLOR;
    use.is_srgb = use.content == CONTENT_COLOR;
    use.state.clamp_u |= is_table;
    use.state.clamp_v |= is_table;
    return use;
}

static void add_texture(Translation *t, KvNode *node, Span span, Str key, TextureUse use)
{
    use = describe_use(t->material, key, use);
    use.name = str_copy(t->arena, use.name);
    SourceTexture *texture = arena_new(t->arena, SourceTexture);
    *texture = source_texture_from_use(&use);
    *list_push(t->arena, &t->result->references) = (SourceReference){node, texture};

    const Recipe *recipe = &texture->recipe;
    uint32_t limit = t->options->max_size;
    if (limit && MAX(recipe->width, recipe->height) > limit && !source_texture_is_finished(texture))
        diag_report(t->diags, DIAG_TOO_LARGE_FOR_SOURCE, span,
                    "%.*s would be %ux%u, and the game loads at most %u pixels a side",
                    STR_ARG(key), recipe->width, recipe->height, limit);
}

// Quiet, since loading has said what is wrong with the textures that are in effect.
static bool find_picture(const Translation *t, Str name, bool is_cube, bool prefer_hdr,
                         TextureUse *use)
{
    const Material *m = t->material;
    ValueReader quiet = {t->worker->scratch, NULL, m->options->dialect};
    return picture_use(t->worker, &quiet, m->pictures, m->file, &(VmtParam){.value = name}, is_cube,
                       prefer_hdr, use) &&
           use->origin == ORIGIN_PICTURES;
}

static void add_named_texture(Translation *t, KvNode *node, Span span, Str key)
{
    TextureUse use, hdr;
    if (!find_picture(t, node->value, false, false, &use) &&
        !find_picture(t, node->value, true, false, &use) &&
        !find_picture(t, node->value, true, true, &use))
        return;
    add_texture(t, node, span, key, use);
    if (use.is_cube && find_picture(t, node->value, true, true, &hdr) &&
        !have_same_channels(&use, &hdr))
        add_texture(t, NULL, span, key, hdr);
}

// For parameters that vmtc does not know, whose textures the game needs all the same.
static bool may_name_texture(Str key, Str value)
{
    if (!str_starts_with(key, STR("$")) || str_ends_with_nocase(key, STR("material")))
        return false;
    return str_find_char(value, '/') != STR_NONE || str_find_char(value, '\\') != STR_NONE ||
           str_find(key, STR("texture")) != STR_NONE || str_find(key, STR("map")) != STR_NONE;
}

static bool mends_slips(const Translation *t)
{
    return t->material->options->dialect == DIALECT_COMMON;
}

static void translate_unknown(Translation *t, const KvNode *node, Str key, KvNode *copy)
{
    if (mends_slips(t) && map_get(&t->proxy_words, key))
        copy->value = respell_untyped(t->arena, copy->value);
    if (may_name_texture(key, copy->value))
        add_named_texture(t, copy, node->value_span, key);
}

// What the material implies takes the place of a value that is empty or unreadable. A texture with
// masks in it stands for the plain one wherever that is named.
static void translate_parameter(Translation *t, const KvNode *node, Str key, int id, KvNode *copy)
{
    const Param *param = &t->material->params[id];
    const VmtParam *written = vmt_find(&t->material->vmt, key.ptr);
    ParamType type = param_spec(t->material->family, id).type;
    bool is_replaceable =
        written ? str_equal_nocase(written->value, node->value) : node->value.len == 0;
    if (is_replaceable && (param->is_composed || param->implied.len)) {
        t->is_written[id] |= written != NULL;
        copy->value = str_copy(t->arena, param->implied);
        if (param->is_composed)
            add_texture(t, copy, node->value_span, key, *param->texture);
    } else if (type == TYPE_TEXTURE || type == TYPE_CUBE) {
        copy->value = mends_slips(t) ? str_trim(copy->value) : copy->value;
        add_named_texture(t, copy, node->value_span, key);
    } else if (mends_slips(t)) {
        copy->value = respell_as_type(t->arena, copy->value, type);
    }
}

static void drop_authoring_key(Translation *t, const KvNode *node, Str key, bool is_conditional)
{
    if (is_conditional && !is_in_effect(vmt_find(&t->material->vmt, key.ptr), node))
        diag_report(t->diags, DIAG_CONDITIONAL_AUTHORING_KEY, node->key_span,
                    "this %.*s is for other machines, and is dropped", STR_ARG(key));
}

// The parser limits the depth.
static KvNode *translate_children(Translation *t, const KvNode *block, bool in_proxies)
{
    KvNode *first = NULL, **tail = &first;
    for (const KvNode *node = block->children; node; node = node->next) {
        Str key = plain_key(t->worker->scratch, node->key);
        int id = node->is_block || in_proxies ? PARAM_NONE : param_find(t->material->family, key);
        if (id && key.ptr[0] == '%') {
            drop_authoring_key(t, node, key,
                               block != t->material->vmt.tree || key.len < node->key.len);
            continue;
        }
        KvNode *copy = *tail = arena_new(t->arena, KvNode);
        *copy = (KvNode){str_copy(t->arena, node->key), str_copy(t->arena, node->value),
                         .is_block = node->is_block};
        tail = &copy->next;
        if (node->is_block)
            copy->children = translate_children(t, node, in_proxies || vmt_is_proxies(node));
        else if (id)
            translate_parameter(t, node, key, id, copy);
        else if (!in_proxies)
            translate_unknown(t, node, key, copy);
        else if (mends_slips(t))
            copy->value = respell_untyped(t->arena, copy->value);
    }
    return first;
}

// They go after the last pair that comes before a block, as a person would put them.
static void add_implied_parameters(Translation *t)
{
    const Material *m = t->material;
    KvNode **at = &t->result->tree->children;
    while (*at && !(*at)->is_block)
        at = &(*at)->next;
    for (int id = 1; id < param_count(m->family); id++) {
        const Param *param = &m->params[id];
        if (t->is_written[id] || !(param->is_composed || param->implied.len))
            continue;
        Str key = str_from(param_name(m->family, id));
        if (kv_find(t->result->tree, key.ptr))
            continue;
        KvNode *node = arena_new(t->arena, KvNode);
        *node = (KvNode){key, str_copy(t->arena, param->implied), .next = *at};
        *at = node;
        at = &node->next;
        if (param->is_composed)
            add_texture(t, node, m->vmt.shader_span, key, *param->texture);
    }
}

SourceMaterial *source_translate(Worker *worker, Diags *diags, const Material *material,
                                 const SourceOptions *options)
{
    size_t errors_before = diags->error_count;
    if (!check_expressible(diags, material))
        return NULL;
    Arena *arena = worker->keep;
    Translation t = {worker, arena, diags, material, options, arena_new(arena, SourceMaterial)};
    t.is_written = arena_array(worker->scratch, bool, param_count(material->family));
    note_proxy_words(&t, material->vmt.tree, false);

    KvNode *root = t.result->tree = arena_new(arena, KvNode);
    *root = (KvNode){str_copy(arena, material->vmt.shader), .is_block = true};
    root->children = translate_children(&t, material->vmt.tree, false);
    add_implied_parameters(&t);
    return diags->error_count == errors_before ? t.result : NULL;
}

Str source_make_vmt(Arena *arena, const SourceMaterial *material)
{
    Buf text = {.arena = arena};
    kv_write(&text, material->tree);
    return buf_str(&text);
}
