#include "vmt/merge.h"

#include "base/map.h"

static const char *const origins[] = {
    [MERGE_BASE] = "#base",
    [MERGE_INSERT] = "patch insert",
    [MERGE_REPLACE] = "patch replace",
};

// The first child with some key.
typedef struct {
    KvNode *node;
    bool is_merged; // a child of `from` has been here
} Slot;

static void add_slot(Arena *arena, Map *slots, KvNode *node, bool is_merged)
{
    Str key = str_lower(arena, node->key);
    if (map_get(slots, key))
        return;
    Slot *slot = arena_new(arena, Slot);
    *slot = (Slot){node, is_merged};
    map_put(arena, slots, key, slot);
}

static void mark_origin(KvNode *node, const char *origin)
{
    node->origin = origin;
    for (KvNode *child = node->children; child; child = child->next)
        mark_origin(child, origin);
}

static void overwrite(Diags *diags, const Slot *slot, const KvNode *node)
{
    if (slot->is_merged && !str_equal_nocase(slot->node->value, node->value))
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
    KvNode **tail = &into->children;
    for (; *tail; tail = &(*tail)->next)
        add_slot(arena, &slots, *tail, false);

    for (KvNode *node = from->children, *next; node; node = next) {
        next = node->next;
        Slot *slot = map_get(&slots, str_lower(arena, node->key));
        // A repeated block, such as a second proxy of one kind, is a thing of its own.
        if (!slot || (slot->is_merged && node->is_block)) {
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
            add_slot(arena, &slots, node, true);
            continue;
        }
        if (node->is_block && slot->node->is_block) {
            kv_merge(arena, diags, slot->node, node, mode);
        } else if (mode != MERGE_BASE) {
            mark_origin(node, origins[mode]);
            overwrite(diags, slot, node);
        }
        slot->is_merged = true;
    }
}
