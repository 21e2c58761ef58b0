#include "base/os.h"
#include "base/path.h"
#include "compile_options.h"
#include "inspect/describe.h"
#include "report.h"
#include "shader/gpu.h"
#include "vfs/vpk.h"

#include <stdio.h>

static const Option own_options[] = {
    {"json", 0, NULL, "Write JSON"},
    {"gpu", 0, "CHIP", "Count each program's instructions and registers on an AMD chip: navi21"},
    {0},
};

// What is not on disk may still be a material's or a VTF's name in the content roots.
static bool describe(Cli *cli, Json *json, Str path)
{
    FileInfo info;
    os_stat(path, &info);
    FileInfo manifest;
    if (info.kind == FILE_FOLDER &&
        os_stat(path_join(cli->arena, path, STR(PACK_MANIFEST)), &manifest) == OS_NOT_FOUND) {
        diag_file(&cli->diags, DIAG_CANNOT_READ, path,
                  "this folder is not a pack: it has no " PACK_MANIFEST);
        diag_hint(&cli->diags, "name one .vmt, or use vmtc check for a folder of materials");
        return false;
    }
    if (info.kind == FILE_FOLDER || str_is(path_name(path), PACK_MANIFEST))
        return describe_pack(cli, json, path);
    bool is_texture = info.kind == FILE_REGULAR ? !str_ends_with_nocase(path, STR(".vmt"))
                                                : str_ends_with_nocase(path, STR(".vtf"));
    if (!is_vpk_path(path) && !is_texture)
        return describe_material(cli, json);
    if (cli_has(cli, "gpu"))
        cli_wrong_call(cli, "--gpu needs a material or a pack");
    return is_vpk_path(path) ? describe_vpk(cli, json, path) : describe_texture(cli, json, path);
}

static int run(Cli *cli)
{
    cli_expect_inputs(cli, 1, 1);
    if (cli_has(cli, "gpu"))
        os_set_environment(GPU_FAMILY_VARIABLE, str_lower(cli->arena, cli_value(cli, "gpu")).ptr);

    Json json = {.buf = {.arena = cli->arena}};
    json_begin_object(&json, NULL, JSON_BLOCK);
    bool is_described = describe(cli, &json, cli->inputs.items[0]);
    json_end_object(&json);
    report_diagnostics(cli, (ReportStyle){.lints = true});
    if (!is_described)
        return EXIT_INPUT_FAILED;

    Str text = json_finish(&json);
    if (cli_has(cli, "json"))
        fwrite(text.ptr, 1, text.len, stdout);
    else
        print_outline(cli->arena, text);
    return EXIT_DONE;
}

const Command inspect_command = {
    .name = "inspect",
    .arguments = "THING",
    .summary = "Explain a material, a texture, a VPK or a pack",
    .examples = "vmtc inspect addon/materials/models/hat.vmt\n"
                "vmtc inspect tf2_misc_dir.vpk --json\n"
                "vmtc inspect out --gpu navi21",
    .options = {own_options, content_options, compile_options},
    .run = run,
};
