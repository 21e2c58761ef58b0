// Searching and writing KeyValues trees. parser.c reads them.
#include "vmt/keyvalues.h"

KvNode *kv_find(const KvNode *block, const char *key)
{
    Str wanted = str_from(key);
    KvNode *node = block ? block->children : NULL;
    while (node && !str_equal_nocase(node->key, wanted))
        node = node->next;
    return node;
}

static void write_quoted(Buf *buf, Str text)
{
    buf_char(buf, '"');
    for (size_t i = 0; i < text.len; i++)
        if (text.ptr[i] != '\0')
            buf_char(buf, text.ptr[i] == '"' ? '\'' : text.ptr[i]);
    buf_char(buf, '"');
}

static void write_node(Buf *buf, const KvNode *node, size_t depth)
{
    buf_repeat(buf, '\t', depth);
    write_quoted(buf, node->key);
    if (node->is_block) {
        buf_char(buf, '\n');
        buf_repeat(buf, '\t', depth);
        buf_append(buf, STR("{\n"));
        for (const KvNode *child = node->children; child; child = child->next)
            write_node(buf, child, depth + 1);
        buf_repeat(buf, '\t', depth);
        buf_char(buf, '}');
    } else {
        buf_char(buf, ' ');
        write_quoted(buf, node->value);
    }
    buf_char(buf, '\n');
}

void kv_write(Buf *buf, const KvNode *node)
{
    write_node(buf, node, 0);
}
