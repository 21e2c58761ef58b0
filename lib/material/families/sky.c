// Sky, drawn by templates/sky.glsl.
#include "material/shared_rules.h"

enum { P_HDRCOMPRESSED = PARAM_OWN, P_HDRBASE, P_UNFINISHED };

static const ParamSpec params[] = {
    BASE_PARAMS,
    STATE_PARAMS,
    [P_COLOR] = SHARED,
    [P_HDRCOMPRESSED] = {"$hdrcompressedtexture", TYPE_TEXTURE,
                         "An HDR sky with each texel's scale in alpha; the first choice",
                         .frame = P_FRAME},
    [P_HDRBASE] = {"$hdrbasetexture", TYPE_TEXTURE, "An HDR sky; the second choice",
                   .frame = P_FRAME},
    [P_UNFINISHED] = {"$hdrcompressedtexture0", TYPE_TEXTURE,
                      "Without `$hdrcompressedtexture`, makes the sky pure red"},
};

enum { F_COMPRESSED = FEATURE_SHARED_COUNT };
enum { ORDINARY, SCALE_IN_ALPHA, UNFINISHED };

static const FeatureSpec features[] = {
    [F_COMPRESSED] = {"compressed", 2, "1: each texel's scale is in alpha. 2: unfinished, and red"},
};

static void plan_taps(Material *m, const Picture *sky)
{
    float width = sky ? (float)sky->info.width : 1, height = sky ? (float)sky->info.height : 1;
    float margin = 0.01f / MAX(width, height);
    set_pair(m, "texture_size", constant(width), constant(height));
    set_pair(m, "tap_offset", constant(0.5f / width - margin), constant(0.5f / height - margin));
}

static void plan_texture(Material *m)
{
    int id = on(m, P_HDRCOMPRESSED) ? P_HDRCOMPRESSED
             : on(m, P_HDRBASE)     ? P_HDRBASE
                                    : P_BASETEXTURE;
    require_texture(m, "base_texture", id, id == P_HDRCOMPRESSED ? READ_DATA : READ_COLOR);
    const Picture *sky = picture(m, id);
    float range = id == P_HDRCOMPRESSED ? 8.0f : sky && sky->info.is_fixed_point_hdr ? 16.0f : 1.0f;
    if (id == P_HDRCOMPRESSED) {
        set_feature(m, F_COMPRESSED, SCALE_IN_ALPHA);
        plan_taps(m, sky);
    }
    set_transform(m, "base_transform", matrix(m, P_BASETEXTURETRANSFORM));
    set_vector(m, "tint",
               vector_multiply(&m->tape, vector(m, P_COLOR), vector_splat(constant(range))), 3);
}

static void plan(Material *m)
{
    if (on(m, P_HDRCOMPRESSED))
        switch_off(m, P_UNFINISHED, "there is a $hdrcompressedtexture");
    if (on(m, P_UNFINISHED)) {
        diag_report(m->reader.diags, DIAG_UNDEFINED_COMBINATION, param_span(m, P_UNFINISHED),
                    "Source never finished the three-texture sky, and draws it pure red");
        diag_hint(m->reader.diags, "use $hdrcompressedtexture or $hdrbasetexture");
        set_feature(m, F_COMPRESSED, UNFINISHED);
    } else {
        plan_texture(m);
    }
    plan_state(m, BLEND_ONE, BLEND_ZERO);
    m->plan.state.depth_test = DEPTH_ALWAYS;
    m->plan.state.depth_write = false;
}

const Family sky_family = {
    .name = "Sky",
    .template_name = "sky",
    .doc = "A face of the sky box, LDR or HDR",
    .has_reference_pictures = true,
    FAMILY_TABLES(params, features),
    .plan = plan,
};
