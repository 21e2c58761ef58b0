#include "compile_options.h"
#include "report.h"

#include "base/number.h"
#include "base/path.h"
#include "texture/convert.h"
#include "texture/transcode.h"

static const Option texture_options[] = {
    {"output", 'o', "FILE", "The file to write: .png, .ktx2, .dds or .vtf"},
    {"format", 0, "NAME",
     "bc1 (dxt1), bc3 (dxt5), bc4, bc5, bc7, astc4x4, rgba8, rg8, r8, rgba16f"},
    {"quality", 0, "default|fast|best", "How hard the block encoders try"},
    {"srgb", 0, NULL, "The picture is colour, as is assumed of most"},
    {"linear", 0, NULL, "The picture is data, such as a mask"},
    {"normal-map", 0, NULL, "The picture is linear, and its mips are renormalised"},
    {"alpha", 0, "opacity|mask", "Whether mips weight colour by alpha"},
    {"alpha-test", 0, "X", "Keep the coverage at this threshold in every mip; BC1 gets cut-outs"},
    {"clamp", 0, NULL, "Set a VTF's clamp flags"},
    VTF_VERSION_OPTION,
    {"max-size", 0, "N", "Halve the picture until no side is longer"},
    {"no-mips", 0, NULL, "Write only the largest mip"},
    {"mip", 0, "N", "Start at this mip"},
    {"frame", 0, "N", "Take only this frame"},
    {"face", 0, "N", "Take only this face of a cube map: +X, -X, +Y, -Y, +Z, -Z, from 0"},
    {0},
};

static OutputKind read_kind(const Cli *cli, Str path)
{
    static const char *const extensions[] = {[OUTPUT_PNG] = ".png",
                                             [OUTPUT_KTX2] = ".ktx2",
                                             [OUTPUT_DDS] = ".dds",
                                             [OUTPUT_VTF] = ".vtf"};
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (str_is_nocase(path_extension(path), extensions[i]))
            return (OutputKind)i;
    cli_wrong_call(cli, "the output's name must end in .png, .ktx2, .dds or .vtf: %s",
                   printable(cli->arena, path));
}

static PixelFormat read_format(const Cli *cli, Str name)
{
    // Source's own tools know these two only by their Direct3D 9 names.
    if (str_is_nocase(name, "dxt1"))
        return PIXEL_BC1;
    if (str_is_nocase(name, "dxt5"))
        return PIXEL_BC3;
    if (str_is_nocase(name, "astc"))
        return PIXEL_ASTC_4X4;
    PixelFormat format;
    if (pixel_format_find(name, &format))
        return format;
    Buf names = {.arena = cli->arena};
    for (format = 0; format < PIXEL_FORMAT_COUNT; format++)
        if (format_is_writable(format))
            buf_format(&names, "%s%s", names.len ? ", " : "", pixel_formats[format].name);
    cli_wrong_call(cli, "--format is one of %s, not \"%s\"", buf_str(&names).ptr,
                   printable(cli->arena, name));
}

static ColorSpace read_space(const Cli *cli, const TranscodeRequest *request)
{
    if (!cli_has(cli, "srgb"))
        return cli_has(cli, "linear") ? SPACE_LINEAR : SPACE_GUESSED;
    if (cli_has(cli, "linear") || request->is_normal_map)
        cli_wrong_call(cli, "--srgb goes with neither --linear nor --normal-map");
    if (request->has_format && pixel_formats[request->format].channels <= 2)
        cli_wrong_call(cli, "%s has no sRGB form", pixel_formats[request->format].name);
    return SPACE_SRGB;
}

static TranscodeRequest read_request(const Cli *cli)
{
    cli_expect_inputs(cli, 1, 1);
    TranscodeRequest request = {
        .input = cli->inputs.items[0],
        .output = cli_required(cli, "output"),
        .has_format = cli_has(cli, "format"),
        .quality = (Quality)cli_choice(cli, "quality"),
        .is_normal_map = cli_has(cli, "normal-map"),
        .alpha_is_mask = cli_choice(cli, "alpha") == 1,
        .alpha_test = cli_float(cli, "alpha-test", 0),
        .clamp = cli_has(cli, "clamp"),
        .no_mips = cli_has(cli, "no-mips"),
        .max_size = (uint32_t)cli_int(cli, "max-size", 1, INT32_MAX, 0),
        .mip = (uint32_t)cli_int(cli, "mip", 0, INT32_MAX, 0),
        .frame = cli_int(cli, "frame", 0, INT32_MAX, ALL_SURFACES),
        .face = cli_int(cli, "face", 0, INT32_MAX, ALL_SURFACES),
        .vtf_version = read_vtf_version(cli),
    };
    request.kind = read_kind(cli, request.output);
    if (request.vtf_version && request.kind != OUTPUT_VTF)
        cli_wrong_call(cli, "--vtf-version is for an output whose name ends in .vtf");
    if (request.has_format)
        request.format = read_format(cli, cli_value(cli, "format"));
    request.space = read_space(cli, &request);
    if (request.alpha_test < 0 || request.alpha_test > 1)
        cli_wrong_call(cli, "--alpha-test takes a number from 0 to 1");
    return request;
}

static int run(Cli *cli)
{
    TranscodeRequest request = read_request(cli);
    Transcoded result;
    if (!texture_transcode(cli->worker, &cli->diags, &request, &result))
        return EXIT_INPUT_FAILED;

    const ImageInfo *info = &result.info;
    Buf text = {.arena = cli->arena};
    buf_format(&text, "%ux%u", info->width, info->height);
    if (request.kind != OUTPUT_PNG)
        buf_format(&text, " %s%s, %s", pixel_formats[info->format].name,
                   info->is_srgb && request.kind != OUTPUT_VTF ? " sRGB" : "",
                   counted(cli->arena, info->mips, "mip"));
    if (request.kind == OUTPUT_VTF)
        buf_format(&text, ", VTF 7.%u", result.vtf_version % 10);
    if (info->faces > 1)
        buf_format(&text, ", cube map");
    if (info->frames > 1)
        buf_format(&text, ", %u frames", info->frames);
    report_summary(cli, "%s: %s, %s", printable(cli->arena, request.output), buf_str(&text).ptr,
                   str_from_size(cli->arena, result.file_size).ptr);
    return EXIT_DONE;
}

const Command texture_command = {
    .name = "texture",
    .arguments = "IN -o OUT",
    .summary = "Convert one picture to PNG, KTX2, DDS or VTF",
    .examples = "vmtc texture brick.vtf -o brick.png\n"
                "vmtc texture brick.png -o brick.dds --format bc1\n"
                "vmtc texture brick_normal.png -o brick_normal.ktx2 --normal-map --format bc5\n"
                "vmtc texture sky.vtf -o up.png --face 4 --mip 1",
    .options = {texture_options},
    .run = run,
};
