#include "material/families/face.h"

void set_from_game(Material *m, const char *uniform, int id)
{
    ParamSpec spec = param_spec(m->family, id);
    size_t count = (size_t)param_types[spec.type].components;
    Vector value = vector(m, id);
    const float neutral[] = {value.v[0].value, value.v[1].value, value.v[2].value,
                             value.v[3].value};
    if (!m->params[id].is_proxied)
        value = input_vector(&m->tape, str_from(spec.name + 1), count, neutral);
    set_vector(m, uniform, value, count);
}

// The planes reach far past the iris, and a painter's file has no flags to keep it from repeating.
bool bind_projected(Material *m, const char *sampler, int id, Reading reading)
{
    TextureUse *use = bind_texture(m, sampler, id, reading);
    const Picture *source = picture(m, id);
    if (source && source->info.is_authored)
        use->state.clamp_u = use->state.clamp_v = true;
    return use != NULL;
}

bool plan_eyeball(Material *m)
{
    plan_state(m, BLEND_ONE, BLEND_ZERO);
    set_from_game(m, "eye_origin", P_EYEORIGIN);
    set_from_game(m, "iris_u", P_IRISU);
    set_from_game(m, "iris_v", P_IRISV);
    return bind_projected(m, "iris_texture", P_IRIS, READ_COLOR);
}
