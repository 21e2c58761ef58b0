// Writes the reference pages from the tables that the compiler itself reads.
//
//     write_reference docs
#include "base/number.h"
#include "base/os.h"
#include "base/path.h"
#include "material/foreign.h"
#include "material/proxies/call.h"

#include <stdio.h>

#define GENERATED "<!-- Made from the tables in lib/ by `build/tests/write_reference docs`. -->\n\n"

static void write_default(Buf *page, const ParamSpec *spec)
{
    int count = param_types[spec->type].components;
    if (spec->type == TYPE_MATRIX) {
        buf_append(page, STR("identity"));
        return;
    }
    for (int i = 0; i < count; i++) {
        buf_append(page, i ? STR(" ") : STR(""));
        buf_float(page, spec->fallback[i]);
    }
}

static void write_param(Buf *page, const ParamSpec *spec)
{
    buf_format(page, "| `%s` | %s | ", spec->name, param_types[spec->type].name);
    write_default(page, spec);
    buf_format(page, " | %s%s |\n", spec->doc,
               spec->later_branch ? " (`common` dialect only)" : "");
}

static void write_shared_params(Buf *page)
{
    buf_format(page,
               "## Shared parameters\n\n"
               "Defaults are those of `--dialect sdk2013`; [shading.md](shading.md) has the three "
               "that `common` changes.\n\n"
               "| Parameter | Type | Default | Effect |\n| --- | --- | --- | --- |\n");
    for (int id = 1; id < PARAM_OWN; id++)
        write_param(page, &shared_params[id]);
}

static void write_family_params(Buf *page, const Family *family)
{
    buf_append(page, STR("Shared parameters:"));
    for (int id = 1; id < PARAM_OWN; id++)
        if (param_name(family, id))
            buf_format(page, " `%s`", param_name(family, id));
    buf_append(page, STR("\n"));

    bool has_heading = false;
    for (int id = 1; id < param_count(family); id++) {
        const ParamSpec *row = &family->params[id];
        if (!row->doc && row->fallback[0] == 0 && row->fallback[1] == 0)
            continue;
        if (!has_heading)
            buf_format(
                page,
                "\n| Own or changed | Type | Default | Effect |\n| --- | --- | --- | --- |\n");
        has_heading = true;
        ParamSpec spec = param_spec(family, id);
        write_param(page, &spec);
    }
}

static void write_families(Buf *page)
{
    buf_format(page,
               "Names ignore case, a leading `SDK_` and trailing parts such as `_DX9`. Any other "
               "shader is an error.\n`vmtc permute SHADER --list` shows a shader's features.\n\n"
               "| Shader | For | Checked against |\n| --- | --- | --- |\n");
    for (const Family *const *family = families; *family; family++)
        buf_format(page, "| [%s](#%s) | %s | %s |\n", (*family)->name,
                   str_lower(page->arena, str_from((*family)->name)).ptr, (*family)->doc,
                   (*family)->has_reference_pictures ? "Pictures from Valve's shader"
                                                     : "Its equations only");
    buf_char(page, '\n');
    write_shared_params(page);
    for (const Family *const *family = families; *family; family++) {
        buf_format(page, "\n## %s\n\n", (*family)->name);
        const Family *const *twin = families;
        while ((*twin)->params != (*family)->params)
            twin++;
        if (twin == family)
            write_family_params(page, *family);
        else
            buf_format(page, "As %s.\n", (*twin)->name);
    }
}

static Str shaders_page(Arena *arena)
{
    Buf page = {.arena = arena};
    buf_append(&page, STR(GENERATED "# Shaders and parameters\n\n"));
    write_families(&page);
    buf_format(&page,
               "\n## Not implemented\n\nEach of these draws a warning, and the material is built "
               "without it.\n\n| Left out | Parameters |\n| --- | --- |\n");
    for (const ForeignParams *row = unimplemented_params; row->effect; row++)
        buf_format(&page, "| %s | `%s` |\n", row->effect, row->names);
    return buf_str(&page);
}

static void write_proxies(Buf *page, const ProxySpec *table)
{
    buf_append(page, STR("| Proxy | Gives |\n| --- | --- |\n"));
    for (const ProxySpec *spec = table; spec->name; spec++)
        buf_format(page, "| %s | %s |\n", spec->name, spec->doc);
}

static void write_game_proxies(Buf *page)
{
    buf_append(
        page,
        STR("| Proxy and input | Numbers | Neutral | Meaning |\n| --- | --- | --- | --- |\n"));
    for (const ProxySpec *spec = game_proxies; spec->name; spec++)
        if (spec->count)
            buf_format(page, "| %s | %d | %s | %s |\n", spec->name, spec->count,
                       spec->keeps ? "the VMT's value"
                                   : str_from_float(page->arena, spec->neutral).ptr,
                       spec->doc);
    buf_append(page, STR("\nThese are known, and change nothing in a pack:\n\n| Proxy | In the "
                         "game |\n| --- | --- |\n"));
    for (const ProxySpec *spec = game_proxies; spec->name; spec++)
        if (!spec->count)
            buf_format(page, "| %s | %s |\n", spec->name, spec->doc);
}

static Str proxies_page(Arena *arena)
{
    Buf page = {.arena = arena};
    buf_append(
        &page,
        STR(GENERATED
            "# Proxies\n\n"
            "Proxies are compiled ahead of time. The list runs once, in order, from the VMT's "
            "values.\n"
            "What comes out constant is folded into the uniforms; the rest becomes the material's\n"
            "[animation](manifest.md#animation), whose inputs are `time` and game state.\n"
            "`vmtc render --time T --input NAME=VALUE` shows the result.\n\n"
            "- A proxy changes values, never features; one that writes a switch draws a warning.\n"
            "- What Source chooses by a value is chosen again at each draw: blending when `$alpha` "
            "is\n"
            "  below 1, LightmappedGeneric's short paths, and `$phongtint` over "
            "`$phongalbedotint`.\n"
            "- Nothing is carried from one draw to the next, so a proxy that adds to its own last "
            "result\n"
            "  does not accumulate.\n"
            "- Noise is a hash of the time, so a picture can be drawn again.\n"
            "- An unknown proxy is left out with a warning.\n\n## Arithmetic\n\n"));
    write_proxies(&page, math_proxies);
    buf_append(&page, STR("\n## Textures\n\n"));
    write_proxies(&page, texture_proxies);
    buf_append(&page, STR("\n## Game state\n\n"));
    write_game_proxies(&page);
    buf_append(&page, STR("\n## Operations\n\n| Operation | Result, from earlier results a, b and "
                          "c |\n| --- | --- |\n"));
    for (int kind = 0; kind < OP_COUNT; kind++)
        buf_format(&page, "| `%s` | %s |\n", op_specs[kind].name, op_specs[kind].doc);
    return buf_str(&page);
}

static Str diagnostics_page(Arena *arena)
{
    static const char *const headings[] = {
        [SEVERITY_ERROR] =
            "Errors\n\nThe input is left out, the rest is built, and the status is 1.",
        [SEVERITY_WARNING] = "Warnings",
        [SEVERITY_LINT] =
            "Lints\n\nWarnings that do not affect the output, and that `build` does not show.",
    };
    Buf page = {.arena = arena};
    buf_append(
        &page,
        STR(GENERATED
            "# Diagnostics\n\n"
            "They go to standard error as `file:line:column: warning: text [id]`, with the source "
            "line and\n"
            "a hint. IDs do not change between releases.\n\n"
            "| Option | Effect |\n| --- | --- |\n"
            "| `-Wno-ID` | Hides one kind of warning |\n"
            "| `-Werror` | Makes warnings errors, and so the exit status 1 |\n"
            "| `-q` | Shows errors only |\n"
            "| `-v` | Shows everything. A long `build` log otherwise has each kind in full for "
            "three "
            "files; after those, errors take one line and warnings are counted |\n"
            "| `--diagnostics json` | Writes one array of objects with `file`, `line`, `column`, "
            "`severity`, "
            "`id`, `message` and `hint`, and no summary. `line` is 0 for a whole file. |\n"));
    for (int severity = SEVERITY_ERROR; severity >= SEVERITY_LINT; severity--) {
        buf_format(&page, "\n## %s\n\n| ID | Meaning | Usual hint |\n| --- | --- | --- |\n",
                   headings[severity]);
        for (const DiagSpec *spec = diag_specs; spec < diag_specs + DIAG_COUNT; spec++)
            if ((int)spec->severity == severity)
                buf_format(&page, "| `%s` | %s | %s |\n", spec->id, spec->meaning, spec->hint);
    }
    return buf_str(&page);
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: write_reference FOLDER\n", stderr);
        return 2;
    }
    Arena arena = {0};
    Str folder = str_from(argv[1]);
    bool failed =
        os_write_file(path_join(&arena, folder, STR("reference.md")), shaders_page(&arena)) ||
        os_write_file(path_join(&arena, folder, STR("proxies.md")), proxies_page(&arena)) ||
        os_write_file(path_join(&arena, folder, STR("diagnostics.md")), diagnostics_page(&arena));
    if (failed)
        fprintf(stderr, "cannot write to %s\n", argv[1]);
    arena_free(&arena);
    return failed;
}
