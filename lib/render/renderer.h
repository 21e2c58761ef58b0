// Draws a pack's materials on headless OpenGL, from the manifest and the files that it names and
// nothing else. A renderer belongs to the thread that made it.
#pragma once

#include "pack/pack.h"
#include "render/scene.h"

typedef struct Renderer Renderer;

// A software driver compiles a program again for each mix of texture formats, and for small
// pictures that takes far longer than drawing. For those, every texture is decoded to one format.
typedef enum { LARGE_PICTURES, SMALL_PICTURES } Workload;

// What the process should put in this environment variable before it makes its first renderer.
// Otherwise Mesa's llvmpipe filters 8-bit textures with 8-bit weights, picks one mip for four
// pixels, and optimises programs that draw too little to repay it.
#define LLVMPIPE_VARIABLE "GALLIVM_PERF"
const char *llvmpipe_flags(Workload workload);

// Loads the GL driver. Returns NULL after reporting that there is none. `arena` must outlive the
// renderer, and no other stage may rewind it meanwhile.
Renderer *renderer_create(Arena *arena, Diags *diags, Workload workload);
void renderer_destroy(Renderer *renderer);

Str renderer_driver(const Renderer *renderer); // "llvmpipe (LLVM 15.0.6, 256 bits)"
size_t renderer_programs_compiled(const Renderer *renderer);

// One target's part of a pack. The renderer keeps programs and textures by their content.
typedef struct {
    const Pack *pack;
    const PackTarget *target;
} PackView;

// Where a file of the pack is, for messages.
Str pack_file_path(Arena *arena, const Pack *pack, const PackFile *file);

typedef struct {
    PackView view;
    const PackMaterial *material; // as pack_material gives it for the target
    const PackProgram *program;   // NULL for the variant that suits the scene
    const Scene *scene;
    const PackInput *inputs;
    size_t input_count;

    // If this is set, it receives the number of samples that are not a number. The target is then
    // a float one, which does not clamp a colour before it blends.
    size_t *nan_count;

    const PackTarget *texture_target; // whose texture files are used; NULL for the view's own
} Draw;

// Each of these takes its memory from `arena`, and returns false after reporting an error.

// Gives opaque sRGB pixels as PIXEL_RGBA8.
bool renderer_draw(Renderer *renderer, Arena *arena, Diags *diags, const Draw *draw,
                   Surface *picture);

// Hands one of a texture's files to the driver in its stored format, and gives what it holds.
bool renderer_upload(Renderer *renderer, Arena *arena, Diags *diags, PackView view,
                     const PackFile *file, bool is_srgb, ImageInfo *info);

// Compiles and links a program, and describes what the driver found active in it, in the
// manifest's terms. Names are the driver's. Sets are 0, and a binding that the shader leaves to the
// engine is that of the manifest's entry of the same name, or PACK_MAX_BINDING if there is none.
bool renderer_reflect(Renderer *renderer, Arena *arena, Diags *diags, PackView view,
                      const PackProgram *program, PackProgram *active);
