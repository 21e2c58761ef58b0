#include "material/rules.h"

#include "base/number.h"

bool on(const Material *m, int id)
{
    const Param *param = &m->params[id];
    switch (param_row(m->family, id)->type) {
    case TYPE_TEXTURE:
    case TYPE_CUBE:
    case TYPE_TEXT:
        return param->is_set;
    case TYPE_BOOL:
    case TYPE_INT:
        return whole(m, id) != 0;
    default:
        return param->initial != 0;
    }
}

int whole(const Material *m, int id)
{
    return number_to_int(m->params[id].initial);
}

bool is_in_dialect(const Material *m, int id)
{
    return m->options->dialect == DIALECT_COMMON || !param_row(m->family, id)->later_branch;
}

Scalar number(const Material *m, int id)
{
    return variable_component(&m->params[id].variable, 0);
}

Vector vector(const Material *m, int id)
{
    Vector result = {0};
    for (int i = 0; i < 4; i++)
        result.v[i] = variable_component(&m->params[id].variable, i);
    return result;
}

Vector matrix(const Material *m, int id)
{
    const Variable *variable = &m->params[id].variable;
    return variable->kind == VALUE_MATRIX ? variable->value : vector_identity();
}

void imply(Material *m, int id, const char *value)
{
    Param *param = &m->params[id];
    if (param->is_set || !param_name(m->family, id))
        return;
    Value typed = value_as_spelt(str_from(value), DIALECT_SDK2013);
    if (param_row(m->family, id)->type == TYPE_FLOAT)
        typed.kind = VALUE_FLOAT;
    param->implied = str_from(value);
    param->is_set = true;
    param->initial = typed.v[0];
    param->variable = variable_from_value(typed);
}

Span param_span(const Material *m, int id)
{
    return m->params[id].written ? m->params[id].written->key_span : m->vmt.shader_span;
}

static void mark_ignored(Material *m, int id, DiagId diag, Str reason)
{
    Param *param = &m->params[id];
    if (param->ignored.len)
        return;
    param->ignored = reason;
    if (param->written)
        diag_report(m->reader.diags, diag, param->written->key_span, "%s is ignored because %.*s",
                    param_name(m->family, id), STR_ARG(reason));
}

void report_ignored(Material *m, int id, const char *reason, ...)
{
    va_list args;
    va_start(args, reason);
    mark_ignored(m, id, DIAG_IGNORED_PARAMETER, str_vformat(m->reader.arena, reason, args));
    va_end(args);
}

static bool asks_for_something(const Material *m, int id)
{
    const Param *param = &m->params[id];
    if (!param->is_set)
        return false;
    ParamSpec spec = param_spec(m->family, id);
    Variable usual = variable_default(&spec);
    for (int i = 0; i < usual.count; i++)
        if (!is_constant(variable_component(&param->variable, i), usual.value.v[i].value))
            return true;
    return usual.kind == VALUE_STRING;
}

void report_unmet(Material *m, int id, const char *reason, ...)
{
    if (!asks_for_something(m, id))
        return;
    va_list args;
    va_start(args, reason);
    mark_ignored(m, id, DIAG_IGNORED_PARAMETER, str_vformat(m->reader.arena, reason, args));
    va_end(args);
}

static void clear(Material *m, int id)
{
    m->params[id].is_set = false;
    m->params[id].initial = 0;
}

void switch_off(Material *m, int id, const char *reason, ...)
{
    if (!on(m, id))
        return;
    va_list args;
    va_start(args, reason);
    mark_ignored(m, id, DIAG_IGNORED_PARAMETER, str_vformat(m->reader.arena, reason, args));
    va_end(args);
    clear(m, id);
}

void switch_off_without_alpha(Material *m, int id, int texture_id)
{
    const char *name = param_name(m->family, texture_id);
    if (!on(m, id) || has_alpha(m, texture_id))
        return;
    const TextureUse *use = texture(m, texture_id);
    if (!use)
        switch_off(m, id, "there is no %s", name);
    else if (use->origin == ORIGIN_MISSING) // which has had its own warning
        m->params[id].ignored = str_format(m->reader.arena, "%s was not found", name);
    else
        mark_ignored(m, id, DIAG_NO_ALPHA, str_format(m->reader.arena, "%s has no alpha", name));
    clear(m, id);
}

void expect_alpha(Material *m, int id, int texture_id)
{
    if (on(m, id) && picture(m, texture_id) && !has_alpha(m, texture_id))
        diag_report(m->reader.diags, DIAG_NO_ALPHA, param_span(m, id),
                    "%s reads its mask from the alpha of %s, which has none",
                    param_name(m->family, id), param_name(m->family, texture_id));
}

void expect_not_both(Material *m, int id, int other)
{
    if (on(m, id) && on(m, other))
        diag_report(m->reader.diags, DIAG_UNDEFINED_COMBINATION, param_span(m, id),
                    "Source has no shader for %s together with %s", param_name(m->family, id),
                    param_name(m->family, other));
}

void take_path(Material *m, unsigned path, const char *name, const char *reason)
{
    m->path = path;
    m->path_name = str_from(name);
    m->path_reason = str_from(reason);
}

TextureUse *texture(Material *m, int id)
{
    Param *param = &m->params[id];
    if (!param->is_set)
        return NULL;
    if (param->texture || !param->written)
        return param->texture;

    bool is_cube = param_row(m->family, id)->type == TYPE_CUBE;
    param->texture = arena_new(m->reader.arena, TextureUse);
    if (!picture_use(m->worker, &m->reader, m->pictures, m->file, param->written, is_cube,
                     is_cube && m->options->machine.hdr, param->texture))
        *param->texture = (TextureUse){
            .origin = ORIGIN_MISSING, .name = param->written->value, .is_cube = is_cube};
    return param->texture;
}

const Picture *picture(Material *m, int id)
{
    const TextureUse *use = texture(m, id);
    for (int i = 0; use && use->origin == ORIGIN_PICTURES && i < 4; i++)
        if (use->channels[i].picture)
            return use->channels[i].picture;
    return NULL;
}

// It is the header's flags that count, not the pixels. Render targets have them.
bool has_alpha(Material *m, int id)
{
    const TextureUse *use = texture(m, id);
    if (!use || use->origin != ORIGIN_PICTURES)
        return use && use->origin == ORIGIN_ENGINE;
    ChannelSource alpha = use->channels[3];
    return alpha.picture && (alpha.channel != 3 || alpha.picture->info.flags & IMAGE_ALPHA_FLAGS);
}

void set_feature(Material *m, int feature, int value)
{
    m->plan.features.values[feature] = (int8_t)value;
}

int feature(const Material *m, int feature)
{
    return m->plan.features.values[feature];
}

static TextureUse *add_use(Material *m, TextureUse use, const char *sampler, Reading reading)
{
    static const TextureContent contents[] = {
        [READ_COLOR] = CONTENT_COLOR,     [READ_RAW_COLOR] = CONTENT_COLOR,
        [READ_NORMALS] = CONTENT_NORMALS, [READ_DATA] = CONTENT_DATA,
        [READ_TABLE] = CONTENT_TABLE,
    };
    use.sampler = sampler;
    use.name = str_copy(m->tape.arena, use.name);
    use.content = contents[reading];
    use.is_srgb = reading == READ_COLOR;
    TextureUse *added = list_push(m->tape.arena, &m->plan.textures);
    *added = use;
    return added;
}

// A painter's file has no flags, so it gets the clamping that it plainly needs.
static void check_clamping(Material *m, int id, TextureUse *use)
{
    const Picture *table = picture(m, id);
    if (table && table->info.is_authored)
        use->state.clamp_u = use->state.clamp_v = true;
    if (table && !use->state.clamp_u && m->params[id].written)
        diag_report(m->reader.diags, DIAG_UNCLAMPED_WARP, m->params[id].written->value_span,
                    "\"%.*s\" is not clamped, so its two ends bleed into each other",
                    STR_ARG(use->name));
}

TextureUse *bind_texture(Material *m, const char *sampler, int id, Reading reading)
{
    const TextureUse *found = texture(m, id);
    if (!found)
        return NULL;
    const ParamSpec *row = param_row(m->family, id);
    TextureUse *use = add_use(m, *found, sampler, reading);
    use->parameter = row->name;
    use->frame = number(m, row->frame);
    if (reading == READ_TABLE)
        check_clamping(m, id, use);
    return use;
}

TextureUse *require_texture(Material *m, const char *sampler, int id, Reading reading)
{
    TextureUse *use = bind_texture(m, sampler, id, reading);
    if (use)
        return use;
    ParamSpec spec = param_spec(m->family, id);
    diag_report(m->reader.diags, DIAG_MISSING_TEXTURE, m->vmt.shader_span, "%s needs a %s",
                m->family->name, spec.name);
    diag_hint(m->reader.diags, "name one; until then it is drawn as a chequerboard");
    TextureUse missing = {.parameter = spec.name,
                          .origin = ORIGIN_MISSING,
                          .name = str_from(spec.name),
                          .is_cube = spec.type == TYPE_CUBE};
    return add_use(m, missing, sampler, reading);
}

TextureUse *bind_engine_texture(Material *m, const char *sampler, const char *name, Reading reading)
{
    TextureUse use = {.origin = ORIGIN_ENGINE, .name = str_from(name)};
    use.is_cube = str_is(use.name, "env_cubemap");
    use.state.clamp_u = use.state.clamp_v = true;
    return add_use(m, use, sampler, reading);
}

void set_vector(Material *m, const char *uniform, Vector value, size_t count)
{
    Uniform *added = list_push(m->tape.arena, &m->plan.uniforms);
    added->name = uniform;
    added->count = count;
    for (size_t i = 0; i < count; i++)
        added->values[i] = value.v[i];
}

void set_scalar(Material *m, const char *uniform, Scalar value)
{
    set_vector(m, uniform, (Vector){{value}}, 1);
}

void set_pair(Material *m, const char *uniform, Scalar x, Scalar y)
{
    set_vector(m, uniform, (Vector){{x, y}}, 2);
}

void set_transform(Material *m, const char *uniform, Vector transform)
{
    const Scalar *t = transform.v;
    *list_push(m->tape.arena, &m->plan.uniforms) =
        (Uniform){uniform, 8, {t[0], t[1], t[2], constant(0), t[3], t[4], t[5], constant(0)}};
}
