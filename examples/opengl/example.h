// A program that draws a material from a vmtc pack. Start reading at draw_material, in draw.c.
#pragma once

#include <cjson/cJSON.h>
#include <epoxy/gl.h>
#include <stdbool.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

// draw.c: from a manifest to a draw call.

typedef struct {
    const char *folder;
    cJSON *manifest;
    const char *target; // the first that is desktop GLSL
} Pack;

typedef struct {
    const cJSON *layout; // one of the manifest's "blocks"
    char *bytes;
} Block;

Pack open_pack(const char *folder);
void draw_material(const Pack *pack, const char *name, const cJSON *scene);

// Sets one element of a member, if the block has it. What is no array has only element 0.
void store(Block block, const char *name, int element, const float *values);

// ktx2.c: uploads a file to the texture that is bound to `kind`, 2D or cube map.
void upload_ktx2(GLenum kind, const char *folder, const char *path, const char *format,
                 bool is_srgb);

// scene.c: the engine's side, from a scene file.
cJSON *load_scene(const char *path);
void store_scene(Block block, const cJSON *scene);
void upload_stand_in(GLenum kind, const cJSON *engine_texture, const cJSON *scene);
int bind_mesh(const cJSON *attributes, const cJSON *mesh); // gives the number of indices

// support.c: files and JSON for a program that may simply stop when something is wrong.
__attribute__((noreturn, format(printf, 1, 2))) void fail(const char *format, ...);
void *allocate(size_t size);
GLuint make_buffer(GLenum kind, const void *bytes, size_t size);
char *read_file(const char *folder, const char *name, size_t *size); // `folder` may be NULL
cJSON *read_json(const char *folder, const char *name);
cJSON *find(const cJSON *object, const char *key); // NULL if it is not there; the next two fail
cJSON *get(const cJSON *object, const char *key);
const char *text(const cJSON *string);
bool is(const cJSON *string, const char *value);
void read_floats(const cJSON *array, float *floats, int most);
