#include "compile_options.h"

#include "pack/c_text.h"
#include "report.h"

const Option content_options[] = {
    {"include", 'I', "DIR_OR_VPK", "Add a content root; the first that has a file wins"},
    {"game", 0, "DIR", "Add the content roots that DIR/gameinfo.txt lists"},
    {"dialect", 0, DIALECT_CHOICES, "Read materials as they were meant, or as that engine does"},
    {"target", 't', "LIST", "gl330, gl450, gles300, vulkan, d3d11, source, or profile files"},
    {0},
};

const Option compile_options[] = {
    {"textures", 0, TEXTURES_CHOICES, "Pack and compress; pack with no lossy step; write none"},
    {"quality", 0, "default|fast|best", "How hard the block encoders try"},
    {"reencode", 0, NULL, "Let compressed textures be encoded again, where that saves more"},
    {"no-packing", 0, NULL, "Give every sampler all four channels of its own picture"},
    AMBIENT_OPTION,
    {"vary", 0, "AXES", "A program for each value of these: lights=0..4,fog,skinning"},
    {"bake", 0, NULL, "Fold each material's constant values into its shaders"},
    PIPELINE_OPTION,
    TEMPLATES_OPTION,
    {0},
};

const Option idle_options[] = {
    {"textures", 0, TEXTURES_CHOICES, IDLE_HELP},
    {"ambient", 0, AMBIENT_CHOICES, IDLE_HELP},
    {"pipeline", 0, PIPELINE_CHOICES, IDLE_HELP},
    {0},
};

const Option output_options[] = {
    {"output", 'o', "DIR", "Write the pack to DIR"},
    {"cache", 0, "DIR", "Keep results in DIR, which builds may share"},
    {"depfile", 0, "FILE", "Write what DIR/manifest.json depends on, for Make or Ninja"},
    {"c-header", 0, "FILE", "Write uniform structs and binding numbers, for C and C++"},
    {"c-prefix", 0, "NAME", "Start the header's names with NAME (default: pack)"},
    {"embed-shaders", 0, NULL, "Put the shaders in the header too"},
    {0},
};

static void add_targets(const Cli *cli, Str list, StrList *targets)
{
    do {
        Str target = str_trim(str_next(&list, ',')), complaint;
        if (!profile_is_plausible(cli->arena, target, &complaint))
            cli_wrong_call(cli, "%s", complaint.ptr);
        *list_push(cli->arena, targets) = target;
    } while (list.len);
}

static HeaderOptions read_header_options(const Cli *cli)
{
    HeaderOptions header = {cli_value(cli, "c-prefix"), cli_has(cli, "embed-shaders")};
    if ((header.prefix.len || header.embed_shaders) && !cli_has(cli, "c-header"))
        cli_wrong_call(cli, "--c-prefix and --embed-shaders need --c-header FILE");
    if (header.prefix.len && !c_is_identifier(header.prefix))
        cli_wrong_call(cli, "--c-prefix takes a letter, then letters, digits and _, not '%.*s'",
                       STR_ARG(header.prefix));
    return header;
}

BuildOptions read_target_options(Cli *cli, const char *default_targets)
{
    BuildOptions options = {
        .pipeline = cli_choice(cli, "pipeline"),
        .templates = cli_value(cli, "templates"),
        .cache = cli_value(cli, "cache"),
        .depfile = cli_value(cli, "depfile"),
        .c_header = cli_value(cli, "c-header"),
        .header = read_header_options(cli),
        .progress = {report_progress, cli},
    };
    if (options.depfile.len && str_equal(options.depfile, options.c_header))
        cli_wrong_call(cli, "--depfile and --c-header need a file each");
    StrList lists = cli_values(cli, "target");
    for (size_t i = 0; i < lists.count; i++)
        add_targets(cli, lists.items[i], &options.targets);
    if (!lists.count)
        add_targets(cli, str_from(default_targets), &options.targets);
    return options;
}

void read_axes(const Cli *cli, const Family *family, Axes *axes)
{
    StrList lists = cli_values(cli, "vary");
    Str complaint;
    for (size_t i = 0; i < lists.count; i++)
        if (!axes_parse(cli->arena, family, lists.items[i], axes, &complaint))
            cli_wrong_call(cli, "--vary: %s", complaint.ptr);
}

uint32_t read_vtf_version(const Cli *cli)
{
    static const uint32_t versions[] = {74, 72, 73, 75, 76}; // the option's choices
    return cli_has(cli, "vtf-version") ? versions[cli_choice(cli, "vtf-version")] : 0;
}

BuildOptions read_build_options(Cli *cli, const char *default_targets)
{
    BuildOptions options = read_target_options(cli, default_targets);
    options.content = (ContentOptions){
        .inputs = cli->inputs,
        .includes = cli_values(cli, "include"),
        .games = cli_values(cli, "game"),
    };
    options.dialect = cli_choice(cli, "dialect");
    options.textures = (TextureSettings){
        .mode = cli_choice(cli, "textures"),
        .quality = cli_choice(cli, "quality"),
        .reencode = cli_has(cli, "reencode"),
    };
    options.unpacked = cli_has(cli, "no-packing");
    options.ambient_sh = cli_choice(cli, "ambient") == 1;
    options.bake = cli_has(cli, "bake");
    read_axes(cli, NULL, &options.vary);
    return options;
}

void report_work_done(const Cli *cli, const BuildResult *result)
{
    if (cli_has(cli, "verbose") && !result->was_up_to_date)
        report_summary(cli, "files: %zu made, %zu written, %zu removed", result->files_made,
                       result->files_written, result->files_removed);
}

const char *time_taken(Arena *arena, const BuildResult *result)
{
    const char *note = result->was_up_to_date ? ", up to date" : "";
    size_t milliseconds = (size_t)(result->seconds * 1000 + 0.5);
    if (milliseconds < 1000)
        return str_format(arena, "%zu ms%s", milliseconds, note).ptr;
    return str_format(arena, "%zu.%zu s%s", milliseconds / 1000, milliseconds / 100 % 10, note).ptr;
}
