// vmtc render: compiles into memory, then draws a picture or a sheet of them.
#include "base/os.h"
#include "base/path.h"
#include "compile_options.h"
#include "driver.h"
#include "image/write.h"
#include "render/sheet.h"
#include "report.h"
#include "scene_options.h"

enum { ALL_TERMS = -1, SMALL_PICTURE = 256 * 256 };
enum { MAX_TILE_SIDE = 2048, PAGE_PIXELS = 500 * 128 * 128, LEAST_PER_PAGE = 16 };

static const Option render_options[] = {
    {"output", 'o', "FILE", "The PNG file to write"},
    {"term", 0, "NAME", "Draw one term of the lighting alone; 'all' gives a sheet of them"},
    {0},
};

// One picture to draw.
typedef struct {
    const Pack *pack;
    Str material, label;
} Tile;

typedef struct {
    Cli *cli;
    Str output;
    Staging staging;
    BuildOptions build;
    BuildResult built;
    Renderer *renderer;
    LIST(Tile) tiles;
    bool is_sheet;
} Session;

static int read_term(const Cli *cli)
{
    Str name = cli_has(cli, "term") ? cli_value(cli, "term") : str_from(term_names[0]);
    Buf known = {.arena = cli->arena};
    for (int term = 0; term_names[term]; term++) {
        if (str_is_nocase(name, term_names[term]))
            return term;
        buf_format(&known, "%s, ", term_names[term]);
    }
    if (!str_is_nocase(name, "all"))
        cli_wrong_call(cli, "--term takes %sor all, not '%.*s'", buf_str(&known).ptr,
                       STR_ARG(name));
    return ALL_TERMS;
}

static void check_call(const Session *session)
{
    Str extension = path_extension(session->output);
    StrList targets = session->build.targets;
    if (extension.len && !str_is_nocase(extension, ".png"))
        cli_wrong_call(session->cli, "render writes PNG, so -o should name a .png file");
    if (targets.count != 1 || str_is(targets.items[0], "source"))
        cli_wrong_call(session->cli, "render draws one target, and it must have shaders");
}

// What the scene needs in the pack beyond the materials.
static void build_for_scene(Session *session)
{
    Arena *arena = session->cli->arena;
    const Scene *scene = &session->staging.scene;
    Str complaint;
    if (scene->env_cubemap.len)
        *list_push(arena, &session->build.cube_maps) = scene->env_cubemap;
    if (scene->bone_count && !session->build.vary.values[FEATURE_SKINNING])
        axes_parse(arena, NULL, STR("skinning=1"), &session->build.vary, &complaint);
}

static bool names_a_folder(const Cli *cli)
{
    FileInfo info;
    return os_stat(cli->inputs.items[0], &info) == OS_OK && info.kind == FILE_FOLDER;
}

// Builds with one term, and adds a tile for each material. Returns false if there is none.
static bool add_tiles(Session *session, int term, bool label_by_term)
{
    Cli *cli = session->cli;
    session->build.term = term;
    const Pack *pack = build_in_memory(cli->worker, &cli->diags, &session->build, &session->built);
    if (!pack || pack->materials.count == 0)
        return false;
    bool is_many = pack->materials.count + session->built.summary.failed_materials > 1;
    if (is_many && label_by_term)
        cli_wrong_call(cli, "--term all takes one material");
    session->is_sheet = is_many || label_by_term || names_a_folder(cli);
    for (size_t i = 0; i < pack->materials.count; i++) {
        Str name = pack->materials.items[i].name;
        *list_push(cli->arena, &session->tiles) =
            (Tile){pack, name, label_by_term ? str_from(term_names[term]) : name};
    }
    return true;
}

static bool add_all_terms(Session *session)
{
    for (int term = 1; term_names[term]; term++)
        if (!add_tiles(session, term, true))
            return false;
    return add_tiles(session, 0, true);
}

static const PackMaterial *tile_material(const Tile *tile)
{
    return pack_material(tile->pack, tile->material, &tile->pack->targets.items[0]);
}

static void check_inputs(const Session *session)
{
    Cli *cli = session->cli;
    Map known = {0};
    Buf names = {.arena = cli->arena};
    for (size_t i = 0; i < session->tiles.count; i++) {
        const PackAnimation *animation = &tile_material(&session->tiles.items[i])->animation;
        for (size_t j = 0; j < animation->inputs.count; j++) {
            Str name = animation->inputs.items[j].name, key = str_lower(cli->arena, name);
            if (!map_get(&known, key))
                buf_format(&names, "%s%.*s", names.len ? ", " : "", STR_ARG(name));
            map_put(cli->arena, &known, key, &known);
            map_put(cli->arena, &known, str_next(&key, '.'), &known); // Health sets Health.3 too
        }
    }
    for (size_t i = 0; i < session->staging.inputs.count; i++) {
        Str name = session->staging.inputs.items[i].name;
        if (map_get(&known, str_lower(cli->arena, name)))
            continue;
        diag_file(&cli->diags, DIAG_UNKNOWN_INPUT, cli->inputs.items[0],
                  "nothing here reads the input '%.*s'", STR_ARG(name));
        diag_hint(&cli->diags, "the inputs that are read: %s",
                  names.len ? buf_str(&names).ptr : "none");
    }
}

static bool draw_tile(const Session *session, const Tile *tile, Surface *picture)
{
    Draw draw = {.view = {tile->pack, &tile->pack->targets.items[0]},
                 .material = tile_material(tile),
                 .scene = &session->staging.scene,
                 .inputs = session->staging.inputs.items,
                 .input_count = session->staging.inputs.count};
    return renderer_draw(session->renderer, session->cli->worker->scratch, &session->cli->diags,
                         &draw, picture);
}

static bool save(const Session *session, Str path, const Surface *picture, const char *subject)
{
    Cli *cli = session->cli;
    Str file;
    if (!build_check_not_input(&cli->diags, &session->built, path) ||
        !png_write(cli->worker->scratch, &cli->diags, path, picture, &file))
        return false;
    os_make_folders(path_folder(path)); // if it fails, the write says why
    OsError error = os_write_file(path, file);
    if (error)
        return diag_file(&cli->diags, DIAG_CANNOT_WRITE, path, "cannot write the picture: %s",
                         os_error_text(cli->arena, error).ptr);
    if (!str_is(path, "/dev/stdout"))
        report_summary(cli, "Drew %s on %s: %.*s, %ux%u", subject,
                       session->tiles.items[0].pack->targets.items[0].name.ptr, STR_ARG(path),
                       picture->width, picture->height);
    return true;
}

static bool draw_page(const Session *session, size_t first, size_t count, Str path)
{
    Cli *cli = session->cli;
    Arena *scratch = cli->worker->scratch;
    const Scene *scene = &session->staging.scene;
    Sheet sheet;
    if (!sheet_create(scratch, count, scene->width, scene->height, &sheet))
        return diag_file(&cli->diags, DIAG_OUT_OF_MEMORY, path, "no memory for the sheet");
    for (size_t i = 0; i < count; i++) {
        const Tile *tile = &session->tiles.items[first + i];
        ArenaMark mark = arena_mark(scratch);
        Surface picture;
        sheet_put(&sheet, i, draw_tile(session, tile, &picture) ? &picture : NULL, tile->label);
        arena_rewind(scratch, mark);
        report_progress(cli, "drawing", i + 1, count);
    }
    return save(session, path, &sheet.picture, counted(cli->arena, count, "tile"));
}

// Pages after the first are NAME-2.png and so on.
static bool draw_sheets(Session *session)
{
    Cli *cli = session->cli;
    Scene *scene = &session->staging.scene;
    size_t count = session->tiles.count;
    if (!session->staging.has_size) {
        scene->width = scene->height = count <= 48 ? 256 : 128;
        scene->samples = cli_has(cli, "samples") ? scene->samples : 2;
    }
    if (MAX(scene->width, scene->height) > MAX_TILE_SIDE)
        return diag_file(&cli->diags, DIAG_OVER_LIMIT, session->output,
                         "a sheet's tiles may be at most %d pixels a side", MAX_TILE_SIDE);
    size_t per_page = MAX(PAGE_PIXELS / (scene->width * scene->height), LEAST_PER_PAGE);
    bool ok = true;
    for (size_t first = 0; ok && first < count; first += per_page) {
        Str path = first == 0 ? session->output
                              : str_format(cli->arena, "%.*s-%zu.png",
                                           STR_ARG(path_without_extension(session->output)),
                                           first / per_page + 1);
        ArenaMark mark = arena_mark(cli->worker->scratch);
        ok = draw_page(session, first, MIN(per_page, count - first), path);
        arena_rewind(cli->worker->scratch, mark);
    }
    return ok;
}

static bool draw_picture(const Session *session)
{
    const Tile *tile = &session->tiles.items[0];
    Surface picture;
    return draw_tile(session, tile, &picture) &&
           save(session, session->output, &picture, tile->material.ptr);
}

static int run(Cli *cli)
{
    cli_expect_inputs(cli, 1, SIZE_MAX);
    Session session = {cli, cli_required(cli, "output"), .build = read_build_options(cli, "gl330")};
    int term = read_term(cli);
    check_call(&session);
    if (!read_staging(cli, &session.staging))
        return EXIT_INPUT_FAILED;
    build_for_scene(&session);
    if (term == ALL_TERMS ? !add_all_terms(&session) : !add_tiles(&session, term, false))
        return EXIT_INPUT_FAILED;
    check_inputs(&session);

    const Scene *scene = &session.staging.scene;
    bool is_small = session.is_sheet ||
                    scene->width * scene->height * scene->samples * scene->samples <= SMALL_PICTURE;
    session.renderer =
        start_renderer(cli->arena, &cli->diags, is_small ? SMALL_PICTURES : LARGE_PICTURES);
    bool ok =
        session.renderer && (session.is_sheet ? draw_sheets(&session) : draw_picture(&session));
    renderer_destroy(session.renderer);
    return ok ? EXIT_DONE : EXIT_INPUT_FAILED;
}

const Command render_command = {
    .name = "render",
    .arguments = "MATERIAL... -o FILE.png",
    .summary = "Compile a material and draw it, or a folder of them as a contact sheet",
    .examples = "vmtc render materials/models/hero.vmt -o hero.png\n"
                "vmtc render materials/models/hero.vmt --mesh hero.obj --orbit 30,10 -o hero.png\n"
                "vmtc render materials/models/hero.vmt --term all -o terms.png\n"
                "vmtc render materials -o sheet.png",
    .options = {render_options, scene_options, content_options, compile_options},
    .run = run,
};
