// Builds a conformance suite once and draws all of its cases on one GL context. Prints a line for
// each target and case: the target, the case, and its largest error out of 255.
//
//   draw_suite tests/conformance/model plain|static|baked TARGET...
//
// If DRAW_SUITE_STEP is N, only every Nth case is taken. DRAW_SUITE_DIALECT=common replaces
// sdk2013. Pixels that are transparent in the expected picture are not compared.
#include "base/number.h"
#include "base/os.h"
#include "base/path.h"
#include "build/build.h"
#include "image/decode.h"
#include "image/read.h"
#include "render/renderer.h"
#include "validate/difference.h"

#include <stdio.h>
#include <string.h>

enum { MAX_FILE_SIZE = 1 << 20 };

typedef struct {
    Str name, material;
    Scene scene;
    Surface expected;
} SuiteCase;

typedef struct {
    Worker *worker;
    Diags diags;
    Str folder;
    BuildOptions options;
    LIST(SuiteCase) cases;
} SuiteRun;

static bool read_file(SuiteRun *run, Str path, Str *content)
{
    return os_read_file(run->worker->keep, path, MAX_FILE_SIZE, content) == OS_OK ||
           diag_file(&run->diags, DIAG_CANNOT_READ, path, "cannot read it");
}

static bool read_case(SuiteRun *run, Str row)
{
    Arena *arena = run->worker->keep;
    SuiteCase *item = list_push(arena, &run->cases);
    item->name = str_next(&row, '\t');
    Str material = str_next(&row, '\t'),
        scene = path_join(arena, run->folder, str_next(&row, '\t'));
    Str expected = path_join(arena, run->folder, str_next(&row, '\t')), bytes;
    item->material = path_without_extension(str_skip(material, STR("materials/").len));
    *list_push(arena, &run->options.content.inputs) = path_join(arena, run->folder, material);
    Image image;
    if (!scene_read(arena, &run->diags, scene, &item->scene) || !read_file(run, expected, &bytes) ||
        !image_read(arena, &run->diags, expected, bytes, &image))
        return false;
    if (item->scene.env_cubemap.len)
        *list_push(arena, &run->options.cube_maps) = item->scene.env_cubemap;
    return surface_as_rgba8(arena, image.surfaces, &item->expected);
}

static bool read_cases(SuiteRun *run)
{
    Str table;
    int64_t step;
    if (!number_parse_int(str_from(os_environment("DRAW_SUITE_STEP")), &step) || step < 1)
        step = 1;
    if (!read_file(run, path_join(run->worker->keep, run->folder, STR("cases.tsv")), &table))
        return false;
    str_next(&table, '\n'); // the headings
    for (int64_t i = 0; table.len; i++) {
        Str row = str_next(&table, '\n');
        if (i % step == 0 && !read_case(run, row))
            return false;
    }
    return true;
}

static int largest_error(Surface *picture, const Surface *expected)
{
    for (size_t i = 0, size = surface_size(expected); i < size; i += 4)
        if (expected->data[i + 3] == 0)
            memcpy(&picture->data[i], &expected->data[i], 4);
    return difference_between(picture, expected, 0).largest;
}

// A case that was not built or drawn gets no line.
static void draw_case(SuiteRun *run, Renderer *renderer, PackView view, const SuiteCase *item)
{
    Arena *scratch = run->worker->scratch;
    ArenaMark mark = arena_mark(scratch);
    Draw draw = {view, pack_material(view.pack, item->material, view.target),
                 .scene = &item->scene};
    Surface picture;
    if (draw.material && renderer_draw(renderer, scratch, &run->diags, &draw, &picture) &&
        picture.width == item->expected.width && picture.height == item->expected.height)
        printf("%s %.*s %d\n", view.target->name.ptr, STR_ARG(item->name),
               largest_error(&picture, &item->expected));
    arena_rewind(scratch, mark);
}

static void draw_suite(SuiteRun *run)
{
    const Pack *pack =
        read_cases(run) ? build_in_memory(run->worker, &run->diags, &run->options, NULL) : NULL;
    os_set_environment(LLVMPIPE_VARIABLE, llvmpipe_flags(SMALL_PICTURES));
    Renderer *renderer =
        pack ? renderer_create(run->worker->keep, &run->diags, SMALL_PICTURES) : NULL;
    for (size_t t = 0; renderer && t < pack->targets.count; t++)
        for (size_t i = 0; i < run->cases.count; i++)
            draw_case(run, renderer, (PackView){pack, &pack->targets.items[t]},
                      &run->cases.items[i]);
    renderer_destroy(renderer);
}

int main(int argc, char **argv)
{
    Worker *worker = argc > 3 ? pool_create(0) : NULL;
    if (!worker) {
        fputs("usage: draw_suite FOLDER plain|static|baked TARGET...\n", stderr);
        return 2;
    }
    Str mode = str_from(argv[2]), complaint;
    SuiteRun run = {worker,
                    {.arena = worker->keep},
                    str_from(argv[1]),
                    .options = {.dialect = DIALECT_SDK2013,
                                .textures.mode = TEXTURES_RAW,
                                .bake = str_is(mode, "baked")}};
    if (str_is(str_from(os_environment("DRAW_SUITE_DIALECT")), "common"))
        run.options.dialect = DIALECT_COMMON;
    if (str_is(mode, "static"))
        axes_parse(worker->keep, NULL, STR("lights=0..4,fog"), &run.options.vary, &complaint);
    for (int i = 3; i < argc; i++)
        *list_push(worker->keep, &run.options.targets) = str_from(argv[i]);
    draw_suite(&run);

    for (size_t i = 0; i < run.diags.list.count; i++) {
        const Diag *diag = &run.diags.list.items[i];
        if (diag_specs[diag->id].severity == SEVERITY_ERROR)
            fprintf(stderr, "%.*s: %.*s\n", STR_ARG(diag->path), STR_ARG(diag->message));
    }
    int status = run.diags.error_count > 0;
    pool_destroy(worker);
    return status;
}
