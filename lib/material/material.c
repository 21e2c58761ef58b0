#include "material/material.h"

#include "material/authoring.h"
#include "material/foreign.h"
#include "material/proxies/proxies.h"
#include "material/rules.h"

// Returns false if the parameter keeps its default.
static bool read_value(const ValueReader *reader, ParamType type, const VmtParam *text,
                       Value *value)
{
    bool on = false, is_read;
    int whole = 0;
    *value = (Value){.kind = VALUE_INT, .count = param_types[type].components};
    switch (type) {
    case TYPE_BOOL:
        // Some rules tell 1 from 2.
        is_read = value_bool(reader, text, &on);
        value_int(&(ValueReader){reader->arena, NULL, reader->dialect}, text, &whole);
        value->v[0] = (float)(whole ? whole : on);
        return is_read;
    case TYPE_INT:
        // A frame may be a fraction, for sprites and for proxies.
        is_read = value_int(reader, text, &whole);
        *value = value_as_spelt(text->value, reader->dialect);
        if (value->kind != VALUE_FLOAT)
            *value = (Value){VALUE_INT, 1, {(float)whole}};
        return is_read;
    case TYPE_FLOAT:
        if (value_as_spelt(text->value, reader->dialect).kind != VALUE_INT)
            value->kind = VALUE_FLOAT;
        return value_float(reader, text, &value->v[0]);
    case TYPE_MATRIX:
        value->kind = VALUE_MATRIX;
        return value_matrix(reader, text, value->v);
    case TYPE_TEXTURE:
    case TYPE_CUBE:
        value->kind = VALUE_STRING;
        return str_trim(text->value).len > 0;
    case TYPE_TEXT:
        value->kind = VALUE_STRING;
        return true;
    default:
        return value_vector(reader, text, value->count, value);
    }
}

static void read_param(Material *m, int id, const VmtParam *text)
{
    ParamType type = param_row(m->family, id)->type;
    Param *param = &m->params[id];
    Value value;
    param->written = text;
    if (!is_in_dialect(m, id)) {
        report_ignored(m, id, "SDK 2013 has no such parameter; --dialect common reads it");
    } else if ((param->is_set = read_value(&m->reader, type, text, &value))) {
        param->variable = variable_from_value(value);
        param->initial = value.v[0];
    }
}

// Gives the keys that are no parameter of the shader.
static ForeignKeys read_params(Material *m)
{
    m->params = arena_array(m->reader.arena, Param, MAX(param_count(m->family), PARAM_OWN));
    for (int id = 1; id < param_count(m->family); id++) {
        if (!param_name(m->family, id))
            continue;
        ParamSpec spec = param_spec(m->family, id);
        m->params[id].variable = variable_default(&spec);
        m->params[id].initial = spec.fallback[0];
    }
    ForeignKeys foreign = {0};
    for (size_t i = 0; i < m->vmt.params.count; i++) {
        const VmtParam *text = &m->vmt.params.items[i];
        int id = param_find(m->family, text->key);
        if (id)
            read_param(m, id, text);
        else
            *list_push(m->reader.arena, &foreign) = text;
    }
    return foreign;
}

// The rules report what they switch off. This reports what the table says of the rest.
static void explain_unused_params(Material *m)
{
    for (int id = 1; id < param_count(m->family); id++) {
        const Param *param = &m->params[id];
        if (!param->written || param->is_used || param->ignored.len)
            continue;
        ParamSpec spec = param_spec(m->family, id);
        const char *needed = param_name(m->family, spec.needs);
        if (needed && m->params[spec.needs].ignored.len)
            report_unmet(m, id, "it needs %s, which is ignored", needed);
        else if (needed && !on(m, spec.needs))
            report_unmet(m, id, m->params[spec.needs].is_set ? "%s is off" : "there is no %s",
                         needed);
        else if (spec.paths && !(spec.paths & m->path))
            report_unmet(m, id, "the %.*s path does not use it (%.*s)", STR_ARG(m->path_name),
                         STR_ARG(m->path_reason));
    }
}

static void choose_engine_features(Material *m)
{
    Features *features = &m->plan.features;
    features->values[FEATURE_AMBIENT_SH] = m->options->ambient_sh;
    features->values[FEATURE_TERM] = (int8_t)m->options->term;
    features_normalise(features);
    if (features->values[FEATURE_TERM] != m->options->term)
        diag_report(m->reader.diags, DIAG_NO_TERMS, m->vmt.shader_span,
                    "this material has no \"%s\" term", term_names[m->options->term]);
}

bool material_load(Worker *worker, Arena *arena, Diags *diags, Pictures *pictures,
                   const VfsFile *file, const MaterialOptions *options, Material *material)
{
    Material *m = material;
    size_t errors_before = diags->error_count;
    *m = (Material){
        .worker = worker,
        .pictures = pictures,
        .file = file,
        .options = options,
        .reader = {options->keep_details ? arena : worker->scratch, diags, options->dialect},
        .tape = {arena, &m->plan},
    };
    VmtOptions reading = {pictures_vfs(pictures), options->dialect, options->machine};
    if (!vmt_load(worker, m->reader.arena, diags, &reading, file, &m->vmt))
        return false;
    if (!(m->family = family_find(m->vmt.shader))) {
        report_foreign_shader(diags, &m->vmt);
        return false;
    }
    m->plan.features = features_default(m->family);

    ForeignKeys foreign = read_params(m);
    apply_authoring_keys(m);
    if (m->family->settle)
        m->family->settle(m);
    ProxyUse proxy_use = run_proxies(m);
    report_foreign_keys(m, foreign, &proxy_use);
    m->family->plan(m);
    explain_unused_params(m);
    explain_unused_masks(m);
    choose_engine_features(m);
    return diags->error_count == errors_before;
}
