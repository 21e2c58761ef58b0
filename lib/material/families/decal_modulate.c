// DecalModulate, drawn by templates/decal_modulate.glsl.
#include "material/shared_rules.h"

static const ParamSpec params[] = {STATE_PARAMS, [P_BASETEXTURE] = SHARED, [P_FRAME] = SHARED};

static void plan(Material *m)
{
    require_texture(m, "base_texture", P_BASETEXTURE, READ_RAW_COLOR);
    plan_state(m, BLEND_DST_COLOR, BLEND_SRC_COLOR);
    m->plan.state.stored_output = true;
    m->plan.state.depth_bias = true;
}

const Family decal_modulate_family = {
    .name = "DecalModulate",
    .template_name = "decal_modulate",
    .doc = "A decal that darkens or lightens the surface under it",
    .has_reference_pictures = true,
    .varies = VARIES_FOG | VARIES_SKINNING,
    .params = params,
    .param_count = COUNT_OF(params),
    .plan = plan,
};
