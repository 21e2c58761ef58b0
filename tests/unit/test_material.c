#include "support/materials.h"

#include "support/vmt_text.h"

#include <math.h>
#include <string.h>

#define MODEL(keys) "VertexLitGeneric { " keys " }"
#define WORLD(keys) "LightmappedGeneric { " keys " }"
#define BASE        "$basetexture alpha "
#define BUMP        "$bumpmap alpha "
#define ENVMAP      "$envmap cube "
#define PHONG       "$phong 1 "

static const MaterialOptions sdk2013 = {DIALECT_SDK2013}, common = {DIALECT_COMMON};

// A material, the parameter that loses, words of the reason, and the variant that is left.
static const struct {
    const char *text, *ignored, *because, *key;
} switch_offs[] = {
    {MODEL("$selfillum 1"), "$selfillum", "no $basetexture", "model:basetexture=0"},
    {MODEL(BASE ENVMAP "$normalmapalphaenvmapmask 1"), "$normalmapalphaenvmapmask", "no $bumpmap",
     "model:envmap=1"},
    {MODEL(BASE BUMP ENVMAP "$normalmapalphaenvmapmask 1 $envmapmask opaque"), "$envmapmask",
     "$normalmapalphaenvmapmask", "model:bumpmap=1,envmap=1,envmapmask=3"},
    {MODEL(BASE BUMP ENVMAP "$envmapmask opaque"), "$envmap", "$envmapmask cannot go with $bumpmap",
     "model:bumpmap=1"},
    {MODEL(BASE BUMP ENVMAP "$basealphaenvmapmask 1"), "$envmap", "$basealphaenvmapmask",
     "model:bumpmap=1"},
    {MODEL("$basetexture opaque $selfillum 1"), "$selfillum", "no alpha", "model"},
    {MODEL(BASE PHONG ENVMAP "$envmapmask opaque"), "$envmapmask", "$phong", "model:envmap=1"},
    {MODEL(BASE "$selfillum 1 $alphatest 1"), "$alphatest", "$selfillum", "model:selfillum=1"},
    {MODEL(BASE BUMP "$selfillumfresnel 1"), "$selfillumfresnel", "$selfillum", "model:bumpmap=1"},
    {MODEL(BASE BUMP "$selfillum 1 $selfillumfresnel 1 $detail opaque"), "$selfillumfresnel",
     "$detail", "model:bumpmap=1,detail=1,selfillum=1"},
    {MODEL(BASE "$selfillum 1 $selfillumfresnel 1 $lightwarptexture warp"), "$lightwarptexture",
     "$selfillumfresnel", "model:selfillum=1,selfillumfresnel=1"},
    {MODEL(BASE BUMP PHONG "$selfillum 1 $blendtintbybasealpha 1"), "$blendtintbybasealpha",
     "$selfillum", "model:bumpmap=1,phong=1,selfillum=1"},
    {MODEL(BASE BUMP PHONG "$phongalbedotint 1"), "$phongalbedotint", "$phongexponenttexture",
     "model:bumpmap=1,phong=1"},
    {MODEL(BASE BUMP PHONG "$rimlight 1 $rimmask 1"), "$rimmask", "$phongexponenttexture",
     "model:bumpmap=1,phong=1,rimlight=1"},
    {MODEL(BASE PHONG "$basemapalphaphongmask 1 $phongtint \"[1 0 0]\""), "$phongtint", "$bumpmap",
     "model:phong=1,phongexponent=2,phongmask=1"},
    {MODEL(BASE BUMP PHONG "$basemapalphaphongmask 1"), "$bumpmap", "$basemapalphaphongmask",
     "model:phong=1,phongmask=1"},
    {MODEL(BASE BUMP PHONG "$phongexponent 3 $phongexponentfactor 9"), "$phongexponent",
     "$phongexponentfactor", "model:bumpmap=1,phong=1"},
    {MODEL(BASE BUMP PHONG ENVMAP "$envmapcontrast 1"), "$envmapcontrast", "$phong",
     "model:bumpmap=1,envmap=1,phong=1"},
    {MODEL(BASE BUMP "$rimlight 1"), "$rimlight", "no $phong", "model:bumpmap=1"},
    {MODEL(BASE "$translucent 1 $alphatest 1"), "$translucent", "$alphatest",
     "model:alpha=2,alphatest=1"},
    {MODEL(BASE "$color2 0.5"), "$color2", "vector", "model"},
    {MODEL(BASE BUMP PHONG "$phongdisablehalflambert 1"), "$phongdisablehalflambert", "SDK 2013",
     "model:bumpmap=1,phong=1"},
    {WORLD("$basetexture opaque " ENVMAP "$basealphaenvmapmask 1"), "$basealphaenvmapmask",
     "no alpha", "lightmapped:envmap=1"},
    {WORLD(BASE "$selfillum 1 $alphatest 1"), "$alphatest", "$selfillum",
     "lightmapped:selfillum=1"},
    {WORLD(BASE BUMP ENVMAP "$envmapmask opaque"), "$envmapmask", "$bumpmap",
     "lightmapped:bumpmap=1,envmap=1"},
    {WORLD("$basetexture2 opaque"), "$basetexture2", "no $basetexture",
     "lightmapped:basetexture=0"},
    {WORLD(BASE "$ssbump 1"), "$ssbump", "no $bumpmap", "lightmapped"},
    {WORLD(BASE BUMP "$bumpmap2 alpha $bumpmask alpha $detail opaque"), "$bumpmask", "$detail",
     "lightmapped:bumpmap=1,bumpmap2=1,detail=1"},
    {WORLD(BASE ENVMAP "$envmapcontrast 0.5"), "$envmapcontrast", "$envmapsaturation",
     "lightmapped:envmap=1"},
    {MODEL(BASE BUMP PHONG "$halflambert 0"), "$halflambert", "$phong", "model:bumpmap=1,phong=1"},
    {MODEL(BASE PHONG "$basemapalphaphongmask 1 $translucent 1"), "$translucent",
     "$basemapalphaphongmask", "model:alpha=1,phong=1,phongexponent=2,phongmask=1"},
    {MODEL(BUMP PHONG "$alpha 0.5"), "$alpha", "$basetexture",
     "model:alpha=2,basetexture=0,bumpmap=1,phong=1"},
    {MODEL(BASE "%phongmask alpha"), "%phongmask", "no $phong", "model:bumpmap=1"},
    {MODEL(BASE "$ignorez 1 $znearer 1"), "$znearer", "$ignorez", "model"},
    {"UnlitGeneric { " BASE "$distancealpha 1 }", "$distancealpha", "$translucent",
     "unlit:distancealpha=1"},
    {"UnlitGeneric { " BASE "$glowcolor 0.5 }", "$glowcolor", "no $glow", "unlit"},
    {"Sprite { " BASE "$color 0.5 }", "$color", "$spriterendermode", "sprite"},
    {"Modulate { " BASE "$writez 1 $ignorez 1 }", "$writez", "$ignorez", "modulate"},
    {"Refract { $normalmap alpha $alpha 0.5 " ENVMAP "}", "$alpha", "$envmap", "refract:envmap=1"},
    {WORLD(BASE "$envmapcontrast 0.5"), "$envmapcontrast", "no $envmap", "lightmapped"},
    {WORLD(BASE "$alpha2 0.5"), "$alpha2", "blending", "lightmapped"},
    {WORLD(BASE "$maskedblending 1"), "$maskedblending", "no $basetexture2", "lightmapped"},
    {WORLD(BASE "$detail opaque $detailblendmode 10"), "$detail", "$bumpmap",
     "lightmapped:detail=1,detailmode=10"},
    {WORLD(BASE BUMP "$nodiffusebumplighting 1"), "$bumpmap", "no $envmap",
     "lightmapped:bumpmap=1,flatlight=1"},
    {WORLD(BASE "$seamless_scale 1 $vertexcolor 1"), "$vertexcolor", "$seamless_scale",
     "lightmapped:seamless=1"},
    {"WorldVertexTransition { " BASE "$alpha2 0.5 }", "$alpha2", "WorldVertexTransition",
     "lightmapped"},
};

START_TEST(switching_off_is_explained)
{
    for (size_t i = 0; i < COUNT_OF(switch_offs); i++) {
        const Material *m = load_material_text(switch_offs[i].text, sdk2013);
        assert_str(features_key(fixture.arena, &m->plan.features), switch_offs[i].key);
        Str start = str_format(fixture.arena, "%s is ignored because", switch_offs[i].ignored);
        bool is_explained = false;
        for (size_t j = 0; j < fixture.diags->list.count; j++) {
            const Diag *diag = &fixture.diags->list.items[j];
            is_explained |= diag->column > 1 && str_starts_with(diag->message, start) &&
                            strstr(diag->message.ptr + start.len, switch_offs[i].because);
        }
        ck_assert_msg(is_explained, "%s", switch_offs[i].text);
    }
}
END_TEST

static const struct {
    const char *text, *ids;
} reports[] = {
    {MODEL(BASE "$surfaceprop metal %keywords tf $model 1 $rimlight 0 $vertexcolor 0"), ""},
    {MODEL(BASE "$x 1 Proxies { Sine { resultVar $x } }"), ""},
    {"sdk_vertexlitgeneric_hdr_dx9 { " BASE "}", ""},
    {MODEL(BASE "\"$model $nolod\" 1 $treeswayspeedhigh 1"),
     "space-in-key unknown-parameter unknown-parameter"},
    {"Water { }", "unsupported-shader"},
    {"VetexLitGeneric { }", "unknown-shader"},
    {MODEL(BASE "$envmaptint \"[1 0 0]\""), "ignored-parameter"},
    {"UnlitGeneric { " BASE "$phong 1 }", "other-shaders-parameter"},
    {MODEL(BASE "$selfillium 1"), "misspelt-parameter"},
    {MODEL(BASE "$selfillum 1 %opacity opaque"), "ignored-parameter"},
    {MODEL(BASE "%selfillummask opaque $selfillummask alpha"), "ignored-parameter"},
    {MODEL(BASE "%opacity opaque %selfillummask alpha %tintmask alpha"), ""},
    {MODEL(BASE "%phongmsk alpha"), "misspelt-parameter"},
    {MODEL(BASE "$nothing_like_it 1"), "unknown-parameter"},
    {MODEL(BASE "$treesway 1"), "unimplemented-parameter"},
    {MODEL(BASE PHONG), "phong-without-bump"},
    {MODEL(BASE BUMP PHONG "$phongexponent 9 $phongboost 2"), "phong-default"},
    {MODEL("$basetexture opaque $blendtintbybasealpha 1"), "no-alpha"},
    {MODEL(BASE "$lightwarptexture opaque"), "unclamped-warp"},
    {MODEL(BASE "$lightwarptexture warp"), ""},
    {MODEL(BASE "$selfillum 1 $blendtintbybasealpha 1"), "undefined-combination"},
    {MODEL("$basetexture nowhere $translucent 1"), "missing-texture"},
    {"DecalModulate { }", "missing-texture"},
    {MODEL(BASE "$envmap opaque"), "wrong-texture-kind"},
    {MODEL(BASE "%lightwarp \"0.5 #ffffff, 0.2 #000000\""), "bad-authoring-value"},
    {MODEL(BASE BUMP "%normalmapconvention metal"), "bad-authoring-value"},
    {MODEL(BASE BUMP ENVMAP "$basealphaenvmapmask 1"), "ignored-parameter"}, // not the cause too
    {MODEL(BASE "$phongboost 2 Proxies { Equals { srcVar1 $phongboost resultVar $color } }"), ""},
    {MODEL(BASE "Proxies { Sine { resultVar $cloakfactor } }"), "unimplemented-parameter"},
    {MODEL(BASE "Proxies { Sine { resultVar $refracttint } }"), "other-shaders-parameter"},
    {MODEL(BASE "Proxies { Sine { resultVar $selfillum } }"), "ignored-parameter"},
    {MODEL(BASE "Proxies { Sign { } }"), "unknown-proxy"},
    {MODEL(BASE "Proxies { Equals { srcVar1 $nowhere resultVar $alpha } }"), "dropped-proxy"},
};

START_TEST(each_fault_draws_its_own_diagnostic)
{
    for (size_t i = 0; i < COUNT_OF(reports); i++) {
        load_material_text(reports[i].text, common);
        ck_assert_msg(strcmp(diag_ids(), reports[i].ids) == 0, "%s: %s", reports[i].text,
                      diag_ids());
    }
    ck_assert_ptr_null(load_material_text(MODEL("$basetexture broken"), common));
    assert_diag(DIAG_UNREADABLE_TEXTURE);
    ck_assert_ptr_null(load_material_text(MODEL(BASE), (MaterialOptions){.term = 1}));
    assert_diag(DIAG_NO_TERMS);
}
END_TEST

static float uniform_value(const Material *m, const char *name)
{
    return find_uniform(&m->plan, name)->values[0].value;
}

START_TEST(dialects_differ_in_phong_defaults)
{
    const Material *m = load_material_text(MODEL(BASE BUMP PHONG), sdk2013);
    assert_no_diags();
    ck_assert_float_eq(uniform_value(m, "phong_exponent"), 150);
    ck_assert_float_eq(uniform_value(m, "phong_boost"), 0);

    m = load_material_text(MODEL(BASE BUMP PHONG), common);
    ck_assert_float_eq(uniform_value(m, "phong_exponent"), 5);
    ck_assert_float_eq(uniform_value(m, "phong_boost"), 1);
    ck_assert_float_eq(find_uniform(&m->plan, "phong_fresnel")->values[1].value, 0.5f);
}
END_TEST

START_TEST(later_branches_are_read_in_common)
{
    const Material *m = load_material_text(
        MODEL(BASE PHONG "$basemapluminancephongmask 1 $phongdisablehalflambert 1"), common);
    assert_str(features_key(fixture.arena, &m->plan.features),
               "model:phong=1,phonglambert=1,phongmask=2");
    m = load_material_text(
        MODEL(BASE BUMP PHONG "$phongexponenttexture alpha $phongalbedotint 1 $phongalbedoboost 3"),
        common);
    ck_assert_float_eq(uniform_value(m, "albedo_boost"), 3);
    m = load_material_text(MODEL(BASE BUMP PHONG
                                 "$phongexponenttexture alpha $phongalbedotint 1 Proxies { Sine { "
                                 "resultVar $phongalbedoboost } }"),
                           sdk2013);
    ck_assert_float_eq(uniform_value(m, "albedo_boost"), 1);
}
END_TEST

static const TextureUse *find_use(const Material *m, const char *sampler)
{
    for (size_t i = 0; i < m->plan.textures.count; i++)
        if (strcmp(m->plan.textures.items[i].sampler, sampler) == 0)
            return &m->plan.textures.items[i];
    ck_abort_msg("nothing is bound to %s", sampler);
}

START_TEST(painted_masks_go_where_source_wants_them)
{
    const Material *m = load_material_text(
        MODEL(BASE PHONG "$rimlight 1 %phongmask opaque %rimmask warp %opacity frames"), sdk2013);
    assert_no_diags();
    const ChannelSource *bump = find_use(m, "bump_texture")->channels;
    ck_assert(!bump[0].picture && bump[0].constant == 128 && bump[2].constant == 255);
    assert_str(bump[3].picture->name, "opaque");
    ck_assert_int_eq(bump[3].channel, 0);
    assert_str(find_use(m, "exponent_texture")->channels[3].picture->name, "warp");
    assert_str(find_use(m, "base_texture")->channels[3].picture->name, "frames");
    ck_assert_int_eq(m->plan.state.source, BLEND_SRC_ALPHA);
}
END_TEST

START_TEST(three_uses_of_base_alpha_can_go_together)
{
    const Material *m = load_material_text(
        MODEL("$basetexture opaque %opacity alpha %selfillummask warp %tintmask frames"), common);
    assert_no_diags();
    assert_str(features_key(fixture.arena, &m->plan.features),
               "model:alpha=2,blendtint=2,selfillum=1,selfillummask=1");
    assert_str(find_use(m, "selfillum_mask_texture")->channels[1].picture->name, "warp");
    assert_str(find_use(m, "tint_mask_texture")->name, "frames");
}
END_TEST

START_TEST(the_opengl_convention_flips_every_normal_map)
{
    const Material *m =
        load_material_text(WORLD(BASE BUMP "$bumpmap2 opaque %normalmapconvention opengl"), common);
    ck_assert(find_use(m, "bump_texture")->channels[1].inverted);
    ck_assert(find_use(m, "bump2_texture")->channels[1].inverted);
    ck_assert(!find_use(m, "base_texture")->channels[1].inverted);
    m = load_material_text("Refract { $normalmap alpha %normalmapconvention opengl }", common);
    assert_no_diags();
    ck_assert(find_use(m, "bump_texture")->channels[1].inverted);
}
END_TEST

START_TEST(ramps_are_mixed_as_stored)
{
    const Material *m =
        load_material_text(MODEL(BASE "%lightwarp \"0.25 #000000, 0.75 #ff0080\""), common);
    const TextureUse *warp = find_use(m, "lightwarp_texture");
    const uint8_t *pixels = warp->channels[0].picture->pixels;
    ck_assert(warp->state.clamp_u);
    ck_assert_int_eq(pixels[4 * 63], 0);
    ck_assert_int_eq(pixels[4 * 96], 65); // 32.5 texels of 128
    ck_assert_int_eq(pixels[4 * 255 + 2], 0x80);
}
END_TEST

START_TEST(normalising_twice_changes_nothing)
{
    uint64_t seed = 4;
    for (const Family *const *family = families; *family; family++) {
        for (int round = 0; round < 300; round++) {
            Features features = features_default(*family);
            for (size_t i = 0; i < features_count(*family); i++)
                features.values[i] =
                    (int8_t)(random_next(&seed) % (uint32_t)(feature_spec(*family, i)->most + 1));
            features_normalise(&features);
            Features again = features;
            features_normalise(&again);
            ck_assert_mem_eq(again.values, features.values, sizeof again.values);
        }
    }
}
END_TEST

static Str random_material(uint64_t *seed, const Family *family)
{
    static const char *const textures[] = {"opaque", "alpha", "warp",      "frames",
                                           "cube",   "none",  "_rt_camera"};
    static const char *const values[] = {"1",   "1",    "0",        "2",       "7", "-3",
                                         "0.5", "1e38", "[1 0 -2]", "{9 9 9}", "x"};
    Buf text = {.arena = fixture.arena};
    buf_format(&text, "%s {\n", family->name);
    for (int id = 1; id < param_count(family); id++) {
        ParamSpec spec = param_spec(family, id);
        bool is_texture = spec.type == TYPE_TEXTURE || spec.type == TYPE_CUBE;
        if (spec.name && spec.type != TYPE_TEXT && random_next(seed) % 3 == 0)
            buf_format(&text, "%s \"%s\"\n", spec.name,
                       is_texture ? textures[random_next(seed) % COUNT_OF(textures)]
                                  : values[random_next(seed) % COUNT_OF(values)]);
    }
    buf_char(&text, '}');
    return buf_str(&text);
}

START_TEST(any_mix_of_parameters_gives_a_sound_plan)
{
    uint64_t seed = 5;
    for (const Family *const *family = families; *family; family++) {
        for (int round = 0; round < 60; round++) {
            Str text = random_material(&seed, *family);
            const Material *m = load_material_text(text.ptr, round % 2 ? common : sdk2013);
            bool is_sound = m || diags_have(fixture.diags, DIAG_UNSUPPORTED_SHADER);
            for (size_t i = FEATURE_SHARED_COUNT; m && i < features_count(*family); i++)
                is_sound &= m->plan.features.values[i] >= 0 &&
                            m->plan.features.values[i] <= feature_spec(*family, i)->most;
            for (size_t i = 0; m && i < m->plan.uniforms.count; i++)
                for (size_t j = 0; j < m->plan.uniforms.items[i].count; j++)
                    is_sound &= isfinite(m->plan.uniforms.items[i].values[j].value) != 0;
            ck_assert_msg(is_sound, "%s", text.ptr);
        }
    }
}
END_TEST

TEST_MAIN(switching_off_is_explained, each_fault_draws_its_own_diagnostic,
          dialects_differ_in_phong_defaults, later_branches_are_read_in_common,
          painted_masks_go_where_source_wants_them, three_uses_of_base_alpha_can_go_together,
          the_opengl_convention_flips_every_normal_map, ramps_are_mixed_as_stored,
          normalising_twice_changes_nothing, any_mix_of_parameters_gives_a_sound_plan)
