#include "material/families/generic.h"

void generic_settle_masks(Material *m)
{
    if (!on(m, P_BASETEXTURE)) {
        switch_off(m, P_SELFILLUM, "there is no $basetexture");
        switch_off(m, P_BASEALPHAENVMAPMASK, "there is no $basetexture");
    }
    if (!on(m, P_BUMPMAP) && !on(m, P_LIGHTWARP))
        switch_off(m, P_NORMALALPHAENVMAPMASK, "there is no $bumpmap");
    if (on(m, P_NORMALALPHAENVMAPMASK)) {
        switch_off(m, P_ENVMAPMASK, "$normalmapalphaenvmapmask is on");
        switch_off(m, P_BASEALPHAENVMAPMASK, "$normalmapalphaenvmapmask is on");
    }
    if (on(m, P_BUMPMAP) && (on(m, P_ENVMAPMASK) || on(m, P_BASEALPHAENVMAPMASK))) {
        int mask = on(m, P_ENVMAPMASK) ? P_ENVMAPMASK : P_BASEALPHAENVMAPMASK;
        bool has_warning = on(m, P_ENVMAP);
        switch_off(m, P_ENVMAP, "%s cannot go with $bumpmap", param_name(m->family, mask));
        if (has_warning) {
            diag_hint(m->reader.diags,
                      "put the mask in the bump map's alpha, and use $normalmapalphaenvmapmask");
            m->params[mask].is_used = true;
        }
        switch_off(m, P_ENVMAPMASK, "it cannot go with $bumpmap");
    }
}

void generic_settle_base_alpha(Material *m, bool glows_without_alpha, bool has_phong)
{
    switch_off_without_alpha(m, P_BASEALPHAENVMAPMASK, P_BASETEXTURE);
    if (!glows_without_alpha)
        switch_off_without_alpha(m, P_SELFILLUM, P_BASETEXTURE);
    if (has_phong) {
        switch_off(m, P_ENVMAPMASK, "$phong is on");
    } else if (!m->has_separate_masks) {
        if (on(m, P_SELFILLUM))
            switch_off(m, P_ALPHATEST, "$selfillum takes base alpha");
        if (on(m, P_BASEALPHAENVMAPMASK))
            switch_off(m, P_ALPHATEST, "$basealphaenvmapmask takes base alpha");
    }
}

bool generic_uses_alpha(Material *m, int mode)
{
    if (on(m, P_VERTEXALPHA))
        return true;
    if (!on(m, P_BASETEXTURE))
        return !on(m, P_ALPHATEST) && has_alpha(m, P_ENVMAPMASK);
    bool is_tint_mask = on(m, P_BLENDTINT) && !m->has_separate_masks;
    bool detail_has_say = mode == DETAIL_FADE || mode == DETAIL_MULTIPLY || mode == DETAIL_MASK;
    return (is_see_through(m, P_BASETEXTURE) && !on(m, P_ALPHATEST) && !is_tint_mask) ||
           (detail_has_say && is_see_through(m, P_DETAIL));
}

int generic_envmap_mask(Material *m)
{
    expect_not_both(m, P_BASEALPHAENVMAPMASK, P_ENVMAPMASK);
    return on(m, P_ENVMAPMASK)            ? MASK_TEXTURE
           : on(m, P_BASEALPHAENVMAPMASK) ? MASK_BASE_ALPHA
                                          : MASK_NONE;
}
