#include "material/foreign.h"

#include <string.h>

enum { MAX_NAME = 47 }; // no name in the lists below is longer

const ForeignParams unimplemented_params[] = {
    {"the cloak pass", "$cloakpassenabled $cloakfactor $cloakcolortint $refractamount"},
    {"the sheen pass",
     "$sheenpassenabled $sheenmap $sheenmaptint $sheenmapmask $sheenmapmaskframe "
     "$sheenmapmaskscalex $sheenmapmaskscaley $sheenmapmaskoffsetx $sheenmapmaskoffsety "
     "$sheenmapmaskdirection $sheenindex"},
    {"the emissive scroll pass",
     "$emissiveblendenabled $emissiveblendbasetexture $emissiveblendtexture $emissiveblendtint "
     "$emissiveblendstrength $emissiveblendflowtexture $emissiveblendscrollvector $time"},
    {"the flesh pass",
     "$fleshinteriorenabled $fleshinteriortexture $fleshinteriornoisetexture $fleshbordertexture1d "
     "$fleshnormaltexture $fleshsubsurfacetexture $fleshcubetexture $fleshbordernoisescale "
     "$fleshdebugforcefleshon $flesheffectcenterradius1 $flesheffectcenterradius2 "
     "$flesheffectcenterradius3 $flesheffectcenterradius4 $fleshsubsurfacetint $fleshborderwidth "
     "$fleshbordersoftness $fleshbordertint $fleshglobalopacity $fleshglossbrightness "
     "$fleshscrollspeed"},
    {"the warp of Episode One's opening", "$intro $entityorigin $warpparam"},
    {"water", "$reflecttexture $refracttexture $reflecttint $reflectamount $reflectentities "
              "$reflect2dskybox $abovewater $fogcolor $fogstart $fogend $fogenable $forcecheap "
              "$forceexpensive $scroll1 $scroll2 $blurrefract $nofresnel $reflectblendfactor "
              "$cheapwaterstartdistance $cheapwaterenddistance"},
    {"WorldTwoTextureBlend's mask", "$detail_alpha_mask_base_texture"},
    {"options of later branches",
     "$fogfadestart $fogfadeend $disablecsmlookup $bumpstrength $vertexcolorpower $envmapmaskscale "
     "$bumpbasetexture2withbumpmap $perparticleoutline"},
    {"wrinkle maps", "$compress $stretch $bumpcompress $bumpstretch"},
    {"tree sway",
     "$treesway $treeswayheight $treeswaystartheight $treeswayradius $treeswaystartradius "
     "$treeswayspeed $treeswaystrength $treeswayfalloffexp $treeswayscrumblespeed "
     "$treeswayscrumblestrength $treeswayscrumblefrequency $treeswayscrumblefalloffexp "
     "$treeswayspeedhighwindmultiplier $treeswayspeedlerpstart $treeswayspeedlerpend "
     "$treeswaystatic"},
    {"triplanar mapping on models", "$seamless_base $seamless_detail $seamless_scale"},
    {"a second UV set", "$separatedetailuvs"},
    {"soft particles outside SpriteCard", "$depthblend $depthblendscale"},
    {"baked prop lighting", "$lightmap"},
    {"sphere maps", "$envmapsphere $envmapcameraspace $envmapmode"},
    {"HDR colour scaling", "$hdrcolorscale"},
    {"Source's unfinished three-texture sky", "$hdrcompressedtexture1 $hdrcompressedtexture2"},
    {"a transform of the second layer, as SDK 2013 does", "$basetexturetransform2"},
    {"alpha to coverage", "$allowalphatocoverage"},
    {"the flashlight",
     "$flashlighttexture $flashlighttextureframe $flashlightnolambert $receiveflashlight"},
    {"special draw modes",
     "$vertexalphatest $ambientonly $wireframe $flat $vertexfog $vertexfogamount"},
    {"reflections of later branches",
     "$envmaplightscale $envmaplightscaleminmax $envmapfresnelminmaxexp $envmapanisotropy "
     "$envmapanisotropyscale $basealphaenvmapmaskminmaxexp $envmapmask2 $envmapparallax "
     "$envmapparallaxobb1 $envmapparallaxobb2 $envmapparallaxobb3 $envmaporigin $noenvmapmip"},
    {"tints and decals of later branches",
     "$tintmasktexture $notint $allowdiffusemodulation $decaltexture $decalblendmode "
     "$desaturatewithbasealpha $selfillummaskscale $selfillummaskframe $selfillumtexture"},
    {"lighting of later branches",
     "$ambientocclusion $ambientocclusiontexture $diffuseexp $shinyblood $shinybloodexponent "
     "$phongamount $phongamount2 $phongexponent2 $phongbasetint $phongbasetint2 "
     "$phongmaskcontrastbrightness $phongmaskcontrastbrightness2 $ssbumpmathfix $forcephong"},
    {"layer blending of later branches",
     "$newlayerblending $blendsoftness $layerborderoffset $layerbordersoftness "
     "$layerborderstrength $layerbordertint $layertint1 $layertint2 $layeredgenormal "
     "$layeredgeoffset $layeredgepunchin $layeredgesoftness $layeredgestrength $detail2 "
     "$detailscale2 $detailblendfactor2 $detailtint2 $dropshadowopacity $dropshadowscale "
     "$dropshadowhighlightscale $dropshadowdepthexaggeration"},
    {0},
};

// For physics, the tools, decal placement, texture loading, consoles and old hardware.
static const char harmless_keys[] =
    "$surfaceprop $surfaceprop2 $model $nolod $nomip $nocompress $nodecal $no_fullbright "
    "$reflectivity $decalscale $decalfadeduration $decalfadetime $decalsecondpass $modelmaterial "
    "$crackmaterial $bottommaterial $fallbackmaterial $multipass $softwareskin $debug "
    "$no_debug_override $use_in_fillrate_mode $shadersrgbread360 $x360appchooser "
    "$spriteorientation $spriteorigin $minlight $maxlight $mappingwidth $mappingheight $nodraw "
    "$dudvmap $dudvframe $forcerefract $keywords $clientshader $useinstancing $casttextureshadows "
    "$decalscalevariation $decaldynamicscale $lighting $flags $flags2";

static const char unimplemented_shaders[] =
    "Water WorldTwoTextureBlend Subrect Wireframe Shadow ShadowBuild ShadowModel ShatteredGlass "
    "Screenspace_General LightmappedReflective Lightmapped_4WayBlend Character Infected PBR "
    "SolidEnergy Core Cloak Eyeball Aftershock VortWarp VolumeClouds SplineRope WindowImposter "
    "BlurFilterX BlurFilterY Downsample Downsample_NoHDR Engine_Post MotionBlur DepthOfField Black "
    "WeaponDecal CustomCharacter CustomWeapon Portal PortalRefract PortalStaticOverlay WriteZ "
    "WriteStencil Occlusion Bik Bloom Pyro_Vision DecalBaseTimesLightmapAlphaBlendSelfIllum";

static bool list_has(const char *list, Str key)
{
    char word[MAX_NAME + 1] = "";
    if (key.len < 2 || key.len > MAX_NAME || key.ptr[0] != '$')
        return false;
    memcpy(word, key.ptr, key.len);
    for (const char *at = list; (at = strstr(at, word)); at++)
        if (strcspn(at, " ") == key.len)
            return true;
    return false;
}

static void offer_list(Suggestion *nearest, const char *list)
{
    for (Str rest = str_from(list); rest.len;)
        suggestion_offer(nearest, str_next(&rest, ' '));
}

static const char *unimplemented_effect(Str key)
{
    for (const ForeignParams *row = unimplemented_params; row->effect; row++)
        if (list_has(row->names, key))
            return row->effect;
    return NULL;
}

static const Family *family_with(Str key)
{
    for (const Family *const *family = families; *family; family++)
        if (param_find(*family, key))
            return *family;
    return NULL;
}

bool is_source_parameter(Str key)
{
    return unimplemented_effect(key) || family_with(key) || list_has(harmless_keys, key);
}

void report_foreign_shader(Diags *diags, const Vmt *vmt)
{
    Suggestion nearest = {.wanted = shader_base_name(vmt->shader)};
    for (const Family *const *family = families; *family; family++)
        suggestion_offer(&nearest, str_from((*family)->name));
    offer_list(&nearest, unimplemented_shaders);

    if (nearest.best.len && nearest.distance == 0)
        diag_report(diags, DIAG_UNSUPPORTED_SHADER, vmt->shader_span,
                    "vmtc does not implement the shader %.*s", STR_ARG(nearest.best));
    else if (nearest.best.len)
        diag_report(diags, DIAG_UNKNOWN_SHADER, vmt->shader_span,
                    "unknown shader \"%.*s\"; did you mean %.*s?", STR_ARG(vmt->shader),
                    STR_ARG(nearest.best));
    else
        diag_report(diags, DIAG_UNKNOWN_SHADER, vmt->shader_span, "unknown shader \"%.*s\"",
                    STR_ARG(vmt->shader));
}

static void offer_params(Suggestion *nearest, const Family *family)
{
    for (int id = 1; id < param_count(family); id++) {
        const char *name = param_name(family, id);
        if (name && (name[0] == '%' || !str_starts_with(nearest->wanted, STR("%"))))
            suggestion_offer(nearest, str_from(name));
    }
}

static void report_unknown_key(Material *m, const VmtParam *param, bool may_be_read)
{
    Suggestion nearest = {.wanted = param->key};
    bool is_for_tools = str_starts_with(param->key, STR("%"));
    offer_params(&nearest, m->family);
    for (const Family *const *family = families; *family && !is_for_tools && !nearest.best.len;
         family++)
        offer_params(&nearest, *family);
    if (!nearest.best.len && !is_for_tools)
        offer_list(&nearest, harmless_keys);

    if (nearest.best.len) {
        diag_report(m->reader.diags, DIAG_MISSPELT_PARAMETER, param->key_span,
                    "unknown parameter %.*s; did you mean %.*s?", STR_ARG(param->key),
                    STR_ARG(nearest.best));
    } else if (!is_for_tools && !may_be_read) {
        diag_report(m->reader.diags, DIAG_UNKNOWN_PARAMETER, param->key_span,
                    "%.*s is no parameter that vmtc knows, and no proxy uses it",
                    STR_ARG(param->key));
    }
}

static void report_unimplemented(Material *m, Str key, Span where, const char *effect)
{
    diag_report(m->reader.diags, DIAG_UNIMPLEMENTED_PARAMETER, where,
                "%.*s is not implemented: vmtc leaves out %s", STR_ARG(key), effect);
}

static void report_other_shaders(Material *m, Str key, Span where)
{
    diag_report(m->reader.diags, DIAG_OTHER_SHADERS_PARAMETER, where,
                "%.*s is ignored because %s does not use it", STR_ARG(key), m->family->name);
}

// A switch that is off loses nothing by being ignored.
static bool is_idle(const VmtParam *param)
{
    return str_is(str_trim(param->value), "0");
}

void report_source_parameter(Material *m, Str key, Span where)
{
    const char *effect = unimplemented_effect(key);
    if (effect)
        report_unimplemented(m, key, where, effect);
    else if (family_with(key))
        report_other_shaders(m, key, where);
}

void report_foreign_keys(Material *m, ForeignKeys keys, const ProxyUse *proxy_use)
{
    for (size_t i = 0; i < keys.count && !m->reader.diags->dropped; i++) {
        const VmtParam *param = keys.items[i];
        if (list_has(harmless_keys, param->key))
            continue;
        const char *effect = unimplemented_effect(param->key);
        if (effect)
            report_unimplemented(m, param->key, param->key_span, effect);
        else if (map_get(&proxy_use->mentioned, param->key))
            continue;
        else if (!family_with(param->key))
            report_unknown_key(m, param, proxy_use->has_unknown);
        else if (!is_idle(param))
            report_other_shaders(m, param->key, param->key_span);
    }
}
