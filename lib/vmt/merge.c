#include "vmt/merge.h"

#include "base/map.h"
#include "vmt/value.h"

static const char *const origins[] = {
    [MERGE_BASE] = "#base",
    [MERGE_INSERT] = "patch insert",
    [MERGE_REPLACE] = "patch replace",
};

// Where the children of `from` with some key go.
typedef struct {
    KvNode *node;   // the first child of `into` with that key, or NULL
    bool is_merged; // one of them has gone there
} Slot;

static Slot *find_slot(const Map *slots, Str key)
{
    char lower[KV_MAX_TOKEN];
    size_t len = MIN(key.len, sizeof lower);
    for (size_t i = 0; i < len; i++)
        lower[i] = ascii_lower(key.ptr[i]);
    return map_get(slots, (Str){lower, len});
}

// Only `from` is indexed, so that many small merges into one large tree take little memory.
// Gives the end of the children of `into`.
static KvNode **match_keys(Arena *arena, Map *slots, KvNode *into, const KvNode *from)
{
    for (const KvNode *node = from->children; node; node = node->next)
        map_put(arena, slots, str_lower(arena, node->key), arena_new(arena, Slot));
    KvNode **tail = &into->children;
    for (; *tail; tail = &(*tail)->next) {
        Slot *slot = find_slot(slots, (*tail)->key);
        if (slot && !slot->node)
            slot->node = *tail;
    }
    return tail;
}

static void mark_origin(KvNode *node, const char *origin)
{
    node->origin = origin;
    for (KvNode *child = node->children; child; child = child->next)
        mark_origin(child, origin);
}

static void overwrite(Arena *arena, Diags *diags, const Slot *slot, const KvNode *node)
{
    if (slot->is_merged && !values_agree(arena, slot->node->value, node->value))
        diag_report(diags, DIAG_DUPLICATE_KEY, node->key_span,
                    "the patch sets %.*s twice; this value counts, not \"%.*s\"",
                    STR_ARG(node->key), STR_ARG(slot->node->value));
    KvNode *next = slot->node->next;
    *slot->node = *node;
    slot->node->next = next;
}

void kv_merge(Arena *arena, Diags *diags, KvNode *into, KvNode *from, MergeMode mode)
{
    Map slots = {0};
    KvNode **tail = match_keys(arena, &slots, into, from);
    for (KvNode *node = from->children, *next; node; node = next) {
        next = node->next;
        Slot *slot = find_slot(&slots, node->key);
        // A repeated block, such as a second proxy of one kind, is a thing of its own.
        if (!slot->node || (slot->is_merged && node->is_block)) {
            if (mode == MERGE_REPLACE) {
                diag_report(diags, DIAG_NOTHING_TO_REPLACE, node->key_span,
                            "%.*s is not set: the included material has none to replace",
                            STR_ARG(node->key));
                continue;
            }
            mark_origin(node, origins[mode]);
            node->next = NULL;
            *tail = node;
            tail = &node->next;
            *slot = (Slot){slot->node ? slot->node : node, true};
            continue;
        }
        if (node->is_block && slot->node->is_block) {
            kv_merge(arena, diags, slot->node, node, mode);
        } else if (mode != MERGE_BASE) {
            mark_origin(node, origins[mode]);
            overwrite(arena, diags, slot, node);
        }
        slot->is_merged = true;
    }
}
