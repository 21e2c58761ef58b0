#include "vmt/flatten.h"

#include "base/map.h"
#include "vmt/condition.h"
#include "vmt/value.h"

// Where a key is written. A higher layer wins, and within a layer the first does.
enum { LAYER_PREFIXED = 1, LAYER_IN_BLOCK = 2, LAYER_COUNT = 4 };

typedef struct {
    Str key;
    const KvNode *layers[LAYER_COUNT];
} Mentions;

typedef struct {
    Arena *arena;
    Diags *diags;
    const Machine *machine;
    Vmt *vmt;
    const KvNode *block; // the fallback block that applies
    Str block_name;
    Map by_key;
    LIST(Mentions *) mentions;
} Flattener;

bool vmt_is_proxies(const KvNode *node)
{
    return node->is_block && str_equal_nocase(node->key, STR("proxies"));
}

size_t vmt_prefix_length(Str key)
{
    if (key.len == 0 || key.ptr[0] == '$' || key.ptr[0] == '%')
        return 0;
    size_t mark = str_find_char(key, '?');
    return mark == STR_NONE || mark + 1 == key.len ? 0 : mark + 1;
}

static bool prefix_holds(Flattener *flattener, const KvNode *node, Str test)
{
    bool negated = str_starts_with(test, STR("!"));
    test = str_skip(test, negated);
    Fit fit = prefix_fit(flattener->machine, test);
    if (fit == FIT_UNKNOWN) {
        diag_report(flattener->diags, DIAG_BAD_CONDITION, node->key_span,
                    "\"%.*s\" is no test that the game knows, so it is false", STR_ARG(test));
        diag_hint(flattener->diags, "the usual tests are hdr, ldr, srgb, 360, GPU<n and GPU>=n");
    }
    flattener->vmt->is_conditional |= fit == FIT_YES || fit == FIT_NO;
    return (fit == FIT_YES) != negated;
}

static void add_pair(Flattener *flattener, const KvNode *node, int layer)
{
    size_t prefix = vmt_prefix_length(node->key);
    if (prefix && !prefix_holds(flattener, node, str_slice(node->key, 0, prefix - 1)))
        return;
    Str key = str_lower(flattener->arena, str_skip(node->key, prefix));
    Mentions *mentions = map_get(&flattener->by_key, key);
    if (!mentions) {
        mentions = arena_new(flattener->arena, Mentions);
        mentions->key = key;
        map_put(flattener->arena, &flattener->by_key, key, mentions);
        *list_push(flattener->arena, &flattener->mentions) = mentions;
    }
    const KvNode **first = &mentions->layers[layer + (prefix ? LAYER_PREFIXED : 0)];
    if (!*first)
        *first = node;
    else if (str_equal_nocase((*first)->key, node->key) && !(*first)->origin &&
             str_find_char(key, '$') != STR_NONE &&
             !values_agree(flattener->arena, (*first)->value, node->value))
        diag_report(flattener->diags, DIAG_DUPLICATE_KEY, node->key_span,
                    "%.*s is already \"%.*s\", and the first value counts", STR_ARG(node->key),
                    STR_ARG((*first)->value));
}

static void add_children(Flattener *flattener, const KvNode *block, int layer)
{
    const KvNode *proxies = NULL;
    for (const KvNode *node = block->children; node; node = node->next) {
        if (!node->is_block)
            add_pair(flattener, node, layer);
        else if (vmt_is_proxies(node) && !proxies)
            flattener->vmt->proxies = proxies = node;
        else if (vmt_is_proxies(node))
            diag_report(flattener->diags, DIAG_DUPLICATE_KEY, node->key_span,
                        "only the first Proxies block runs");
        else if (layer == LAYER_IN_BLOCK)
            diag_report(flattener->diags, DIAG_IGNORED_BLOCK, node->key_span,
                        "\"%.*s\" is ignored, since it is inside another block",
                        STR_ARG(node->key));
    }
}

static void choose_block(Flattener *flattener, const KvNode *tree)
{
    int best_rank = 0, rank;
    for (const KvNode *node = tree->children; node; node = node->next) {
        if (!node->is_block || vmt_is_proxies(node))
            continue;
        Fit fit = block_fit(flattener->machine, tree->key, node->key, &rank);
        flattener->vmt->is_conditional |= fit == FIT_YES || fit == FIT_NO;
        if (fit == FIT_UNKNOWN)
            diag_report(flattener->diags, DIAG_IGNORED_BLOCK, node->key_span,
                        "\"%.*s\" is neither Proxies nor a fallback block of %.*s, and is ignored",
                        STR_ARG(node->key), STR_ARG(tree->key));
        if (fit != FIT_YES)
            continue;
        const KvNode *loser = node;
        if (!flattener->block || rank < best_rank) {
            loser = flattener->block;
            flattener->block = node;
            flattener->block_name = node->key;
            best_rank = rank;
        }
        if (loser)
            diag_report(flattener->diags, DIAG_IGNORED_BLOCK, loser->key_span,
                        "only one block is applied, and \"%.*s\" comes before this one",
                        STR_ARG(flattener->block_name));
    }
}

static Str origin_text(const Flattener *flattener, const KvNode *node, int layer)
{
    Str parts[] = {
        str_from(node->origin),
        layer & LAYER_IN_BLOCK ? flattener->block_name : STR(""),
        str_slice(node->key, 0, vmt_prefix_length(node->key)),
    };
    Str text = STR("");
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (parts[i].len)
            text = text.len ? str_format(flattener->arena, "%.*s, %.*s", STR_ARG(text),
                                         STR_ARG(parts[i]))
                            : parts[i];
    return text;
}

const VmtParam *vmt_flatten(Arena *arena, Diags *diags, const Machine *machine, const KvNode *tree,
                            Vmt *vmt)
{
    *vmt = (Vmt){.shader = tree->key, .shader_span = tree->key_span, .tree = tree};
    Flattener flattener = {arena, diags, machine, vmt};
    choose_block(&flattener, tree);
    add_children(&flattener, tree, 0);
    if (flattener.block)
        add_children(&flattener, flattener.block, LAYER_IN_BLOCK);

    const VmtParam *fallback = NULL;
    vmt->params.capacity = flattener.mentions.count;
    vmt->params.items = arena_array(arena, VmtParam, vmt->params.capacity);
    for (size_t i = 0; i < flattener.mentions.count; i++) {
        const Mentions *mentions = flattener.mentions.items[i];
        int layer = LAYER_COUNT - 1;
        while (layer > 0 && !mentions->layers[layer])
            layer--;
        const KvNode *node = mentions->layers[layer];
        if (node->value.len == 0)
            continue;
        VmtParam *param = &vmt->params.items[vmt->params.count++];
        *param = (VmtParam){mentions->key, node->value, node->key_span, node->value_span,
                            layer || node->origin ? origin_text(&flattener, node, layer) : STR("")};
        if (layer & LAYER_IN_BLOCK && str_is(param->key, "$fallbackmaterial"))
            fallback = param;
    }
    return fallback;
}
