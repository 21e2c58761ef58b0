#include "source/expressible.h"

#include "material/rules.h"

static void check_shader(Diags *diags, const Material *m)
{
    if (!str_is(str_from(m->family->name), "Illustrative"))
        return;
    diag_report(diags, DIAG_NOT_IN_SOURCE, m->vmt.shader_span,
                "Illustrative is vmtc's own shader, and the game does not have it");
    diag_hint(diags, "VertexLitGeneric with $phong, $rimlight and a light warp comes nearest");
}

static void check_later_branches(Diags *diags, const Material *m)
{
    for (int id = 1; id < param_count(m->family); id++) {
        const Param *param = &m->params[id];
        if (!param->is_set || param->ignored.len)
            continue;
        ParamSpec spec = param_spec(m->family, id);
        if (!spec.later_branch || is_constant(number(m, id), spec.fallback[0]))
            continue;
        diag_report(diags, DIAG_NOT_IN_SOURCE, param_span(m, id),
                    "%s changes the picture, and only later branches than SDK 2013 have it",
                    spec.name);
        diag_hint(
            diags,
            "remove it; or, if your game has it, --dialect sdk2013 carries it over as written");
    }
}

static void check_base_alpha(Diags *diags, const Material *m)
{
    // Each use of base alpha: with a painted mask, and with the alpha that the picture has.
    static const int uses[][2] = {
        {P_AUTHORED_SELFILLUM, P_SELFILLUM},
        {P_AUTHORED_TINTMASK, P_BLENDTINT},
        {P_AUTHORED_OPACITY, PARAM_NONE},
    };
    int users[COUNT_OF(uses) + 1], count = 0;
    for (size_t i = 0; i < COUNT_OF(uses); i++) {
        if (m->params[uses[i][0]].written)
            users[count++] = uses[i][0];
    }
    for (size_t i = 0; i < COUNT_OF(uses) && count == 1; i++) {
        if (uses[i][0] != users[0] && m->params[uses[i][1]].is_set && on(m, uses[i][1]))
            users[count++] = uses[i][1];
    }
    if (count == 1 && m->has_separate_masks)
        users[count++] =
            m->params[P_ALPHATEST].written && !on(m, P_TRANSLUCENT) ? P_ALPHATEST : P_TRANSLUCENT;
    if (count > 1)
        diag_report(diags, DIAG_BASE_ALPHA_TAKEN, param_span(m, users[1]),
                    "%s and %s both need the alpha of $basetexture, and Source has only the one",
                    param_name(m->family, users[0]), param_name(m->family, users[1]));
}

static void check_packing(Diags *diags, const Material *m)
{
    for (int id = 1; id < param_count(m->family); id++) {
        const Param *param = &m->params[id];
        if (param->is_composed && param->texture->origin != ORIGIN_PICTURES)
            diag_report(diags, DIAG_CANNOT_PACK, param_span(m, id),
                        "a mask must be packed into %s, but \"%.*s\" %s", param_name(m->family, id),
                        STR_ARG(param->texture->name),
                        param->texture->origin == ORIGIN_MISSING ? "was not found"
                                                                 : "is made by the engine");
    }
}

bool check_expressible(Diags *diags, const Material *material)
{
    size_t errors_before = diags->error_count;
    check_shader(diags, material);
    if (diags->error_count == errors_before) {
        check_later_branches(diags, material);
        check_base_alpha(diags, material);
        check_packing(diags, material);
    }
    return diags->error_count == errors_before;
}
