#include "material/proxies/proxies.h"

#include "material/proxies/call.h"

enum { MAX_PROXIES = 1024 };

static const ProxySpec *find_proxy(Diags *diags, const KvNode *block)
{
    const ProxySpec *const tables[] = {math_proxies, texture_proxies, game_proxies};
    Suggestion nearest = {.wanted = block->key};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (const ProxySpec *spec = tables[i]; spec->name; spec++)
            if (str_is_nocase(block->key, spec->name))
                return spec;
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (const ProxySpec *spec = tables[i]; spec->name; spec++)
            suggestion_offer(&nearest, str_from(spec->name));

    diag_report(diags, DIAG_UNKNOWN_PROXY, block->key_span, "unknown proxy \"%.*s\"",
                STR_ARG(block->key));
    if (nearest.best.len)
        diag_hint(diags, "did you mean %.*s?", STR_ARG(nearest.best));
    return NULL;
}

static Map read_free_variables(Material *m)
{
    Map variables = {0};
    for (size_t i = 0; i < m->vmt.params.count; i++) {
        const VmtParam *param = &m->vmt.params.items[i];
        Variable *variable = arena_new(m->reader.arena, Variable);
        *variable = variable_from_value(value_as_spelt(param->value, m->options->dialect));
        variable->count = MAX(variable->count, 1); // which tells a string from no value
        map_put(m->reader.arena, &variables, param->key, variable);
    }
    return variables;
}

static void note_mentions(Arena *arena, const KvNode *block, Map *mentioned)
{
    for (const KvNode *key = block->children; key; key = key->next) {
        Str rest = str_trim(key->value);
        if (str_starts_with(rest, STR("$")))
            map_put(arena, mentioned, str_lower(arena, str_next(&rest, '[')), mentioned);
    }
}

ProxyUse run_proxies(Material *m)
{
    ProxyUse use = {0};
    if (!m->vmt.proxies)
        return use;
    Map free_variables = read_free_variables(m);
    int place = 0;
    for (const KvNode *block = m->vmt.proxies->children; block; block = block->next) {
        if (!block->is_block)
            continue;
        if (++place > MAX_PROXIES) {
            diag_report(m->reader.diags, DIAG_OVER_LIMIT, block->key_span,
                        "a material may have at most %d proxies", MAX_PROXIES);
            break;
        }
        note_mentions(m->reader.arena, block, &use.mentioned);
        const ProxySpec *spec = find_proxy(m->reader.diags, block);
        use.has_unknown |= !spec;
        if (spec)
            spec->run(&(ProxyCall){m, &m->tape, &free_variables, spec, block, place});
    }
    return use;
}
