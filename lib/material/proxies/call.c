#include "material/proxies/call.h"

#include "base/number.h"
#include "material/foreign.h"
#include "material/rules.h"

static Str key_text(const ProxyCall *call, const char *key)
{
    const KvNode *node = kv_find(call->block, key);
    return node ? str_trim(node->value) : STR("");
}

bool call_has(const ProxyCall *call, const char *key)
{
    return key_text(call, key).len > 0;
}

// A parameter that only Source's own version of the shader has exists all the same.
static Target find_variable(ProxyCall *call, Str written)
{
    Material *m = call->material;
    Str name = str_lower(m->reader.arena, written);
    int id = param_find(m->family, name);
    if (id && is_in_dialect(m, id))
        return (Target){&m->params[id].variable, id, -1};

    Variable *variable = map_get(call->free_variables, name);
    if (!variable && is_source_parameter(name)) {
        variable = arena_new(m->reader.arena, Variable);
        map_put(m->reader.arena, call->free_variables, name, variable);
    }
    return (Target){variable, PARAM_NONE, -1};
}

static Target find_indexed_variable(ProxyCall *call, Str text)
{
    Target target = find_variable(call, str_next(&text, '['));
    double index;
    if (number_scan(text, &index))
        target.index = MAX(number_to_int(index), 0);
    return target;
}

static Target found_or_drop(ProxyCall *call, const char *key, Target target)
{
    if (target.variable)
        return target;
    const KvNode *node = kv_find(call->block, key);
    Diags *diags = call->is_dropped ? NULL : call->material->reader.diags;
    if (node)
        diag_report(diags, DIAG_DROPPED_PROXY, node->value_span,
                    "the %s proxy is dropped because its %s, \"%.*s\", is no variable",
                    call->spec->name, key, STR_ARG(node->value));
    else
        diag_report(diags, DIAG_DROPPED_PROXY, call->block->key_span,
                    "the %s proxy is dropped because it has no %s", call->spec->name, key);
    call->is_dropped = true;
    return (Target){arena_new(call->material->reader.arena, Variable), PARAM_NONE, -1};
}

// A parameter that a proxy reads has an effect, whatever the shader does with it.
static const Variable *read_source(ProxyCall *call, Target source)
{
    call->material->params[source.param].is_used = true;
    return source.variable;
}

// A key that the VMT has is explained with the others; one that only a proxy names, here.
static void expect_effect(ProxyCall *call, const KvNode *key, Target target)
{
    Material *m = call->material;
    Str rest = str_trim(key->value), name = str_lower(m->reader.arena, str_next(&rest, '['));
    if (!target.param && !vmt_find(&m->vmt, name.ptr))
        report_source_parameter(m, name, key->value_span);
    else if (target.param && param_row(m->family, target.param)->type == TYPE_BOOL)
        diag_report(m->reader.diags, DIAG_IGNORED_PARAMETER, key->value_span,
                    "the %s proxy is ignored because %.*s is a switch, and switches are set before "
                    "proxies run",
                    call->spec->name, STR_ARG(name));
}

Scalar call_time(ProxyCall *call)
{
    return input_scalar(call->tape, "time", 0);
}

Scalar call_number(ProxyCall *call, const char *key, float fallback)
{
    Str text = key_text(call, key);
    double literal;
    if (text.len == 0)
        return constant(fallback);
    if (number_scan(text, &literal))
        return constant((float)literal);
    Target source = found_or_drop(call, key, find_indexed_variable(call, text));
    return variable_component(read_source(call, source), MAX(source.index, 0));
}

Variable call_variable(ProxyCall *call, const char *key)
{
    return *read_source(call, found_or_drop(call, key, find_variable(call, key_text(call, key))));
}

Variable call_optional_variable(ProxyCall *call, const char *key, Variable fallback)
{
    const Variable *found = read_source(call, find_variable(call, key_text(call, key)));
    return found && found->kind != VALUE_STRING ? *found : fallback;
}

Target call_target(ProxyCall *call, const char *key)
{
    Target target = found_or_drop(call, key, find_indexed_variable(call, key_text(call, key)));
    if (!call->is_dropped)
        expect_effect(call, kv_find(call->block, key), target);
    return target;
}

Target call_named_target(ProxyCall *call, const char *name)
{
    return found_or_drop(call, name, find_variable(call, str_from(name)));
}

void store(ProxyCall *call, Target target, Variable value)
{
    if (call->is_dropped)
        return;
    *target.variable = value;
    if (target.param) {
        call->material->params[target.param].is_proxied = true;
        call->material->params[target.param].implied = (Str){0};
    }
}

void store_float(ProxyCall *call, Target target, Scalar value)
{
    Variable result = *target.variable;
    if (result.kind != VALUE_VECTOR)
        result = (Variable){VALUE_FLOAT, 1};
    for (int i = 0; i < result.count; i++)
        if (result.kind != VALUE_VECTOR || target.index < 0 || target.index == i)
            result.value.v[i] = value;
    store(call, target, result);
}
