// One draw, as any engine would do it from the manifest.
#include "render/engine_values.h"
#include "render/gl_canvas.h"
#include "render/gl_program.h"
#include "render/gl_texture.h"

typedef struct {
    Renderer *renderer;
    Arena *arena;
    Diags *diags;
    PackView view;
    const PackTarget *texture_target;
    PackMaterial material; // at the scene's time
    const PackProgram *program;
    Scene scene;
    bool has_backdrop;

    // Made for this draw alone.
    LIST(GLuint) buffers;
    GLuint vertex_array;
    Canvas canvas, frame_copy;
} Pass;

// Fog of no density and black lights do no harm, so a program that has more will do.
static const PackProgram *choose_program(const PackMaterial *material, const Scene *scene)
{
    for (int skinning = scene->bone_count > 0; skinning <= 1; skinning++)
        for (int fog = scene->fog.is_on; fog <= 1; fog++)
            for (int lights = (int)scene->light_count; lights <= SCENE_MAX_LIGHTS; lights++) {
                const PackProgram *program =
                    pack_program(material, (PackAxes){lights, fog, skinning});
                if (program)
                    return program;
            }
    return NULL;
}

static bool reads_attribute(const PackProgram *program, const char *name)
{
    for (size_t i = 0; i < program->attributes.count; i++)
        if (str_is(program->attributes.items[i].name, name))
            return true;
    return false;
}

static bool is_engine(const PackBinding *binding, const char *name)
{
    return binding->origin == ORIGIN_ENGINE && str_is(binding->name, name);
}

static bool blends(const RenderState *state)
{
    return state->source != BLEND_ONE || state->destination != BLEND_ZERO;
}

static bool shows_what_is_behind(const PackMaterial *material)
{
    for (size_t i = 0; i < material->bindings.count; i++)
        if (is_engine(&material->bindings.items[i], "frame_copy"))
            return true;
    return blends(&material->state) && material->state.destination != BLEND_ONE;
}

static bool bind_frame_copy(Pass *pass, const PackBinding *binding)
{
    Canvas *copy = &pass->frame_copy;
    if (!copy->color) {
        *copy = (Canvas){pass->scene.width, pass->scene.height, 1, .is_linear = binding->is_srgb};
        if (!canvas_open(copy, pass->diags))
            return false;
        canvas_clear(copy, pass->scene.background, pass->has_backdrop);
    }
    glBindTexture(GL_TEXTURE_2D, copy->color);
    return true;
}

static bool bind_file(Pass *pass, const PackSampler *sampler, const PackBinding *binding,
                      const PackFile *file)
{
    ImageInfo info;
    if (!gl_bind_pack_texture(pass->renderer, pass->arena, pass->diags, pass->view, file,
                              binding->is_srgb, &info))
        return false;
    return (info.faces == 6) == sampler->is_cube ||
           diag_file(pass->diags, DIAG_DRAW_FAILED,
                     pack_file_path(pass->arena, pass->view.pack, file), "%s wants a %s texture",
                     sampler->name.ptr, sampler->is_cube ? "cube" : "flat");
}

static bool bind_sampler(Pass *pass, const PackSampler *sampler)
{
    const PackBinding *binding = pack_binding(&pass->material, sampler->name);
    if (!binding)
        return diag_file(pass->diags, DIAG_DRAW_FAILED, pass->view.pack->folder,
                         "nothing is bound to the sampler %s", sampler->name.ptr);
    PackBinding environment = *binding;
    if (is_engine(binding, "env_cubemap") && pass->scene.env_cubemap.len && sampler->is_cube) {
        environment.texture = pack_cube_map(pass->view.pack, pass->scene.env_cubemap);
        environment.origin = environment.texture ? ORIGIN_PICTURES : ORIGIN_MISSING;
        environment.frame = pack_frame(&environment, (float)binding->frame);
        binding = &environment;
    }
    glActiveTexture(GL_TEXTURE0 + sampler->binding);
    glBindSampler(sampler->binding, gl_sampler(pass->renderer->current, binding->state));
    if (binding->texture) {
        const PackImage *image =
            pack_image(pass->view.pack, binding->texture, pass->texture_target);
        if (binding->frame < image->files.count) // with --textures none, it is as if missing
            return bind_file(pass, sampler, binding, image->files.items[binding->frame]);
    }
    if (is_engine(binding, "frame_copy"))
        return bind_frame_copy(pass, binding);
    return gl_bind_stand_in(pass->renderer, pass->arena, pass->diags, &pass->scene, binding,
                            sampler->is_cube);
}

static GLuint new_buffer(Pass *pass, GLenum kind, const void *data, size_t size)
{
    GLuint *name = list_push(pass->arena, &pass->buffers);
    glGenBuffers(1, name);
    glBindBuffer(kind, *name);
    glBufferData(kind, (GLsizeiptr)size, data, GL_STATIC_DRAW);
    return *name;
}

static void bind_blocks(Pass *pass)
{
    for (size_t i = 0; i < pass->program->blocks.count; i++) {
        const PackBlock *block = pass->program->blocks.items[i];
        const uint8_t *bytes =
            block_bytes(pass->arena, block, &pass->scene, pass->view.target, &pass->material);
        glBindBufferBase(GL_UNIFORM_BUFFER, block->binding,
                         new_buffer(pass, GL_UNIFORM_BUFFER, bytes, block->size));
    }
}

static void bind_mesh(Pass *pass)
{
    const Mesh *mesh = &pass->scene.mesh;
    glGenVertexArrays(1, &pass->vertex_array);
    glBindVertexArray(pass->vertex_array);
    new_buffer(pass, GL_ELEMENT_ARRAY_BUFFER, mesh->indices, mesh->index_count * sizeof(uint32_t));
    for (size_t i = 0; i < pass->program->attributes.count; i++) {
        const PackAttribute *attribute = &pass->program->attributes.items[i];
        const float *values = attribute_values(pass->arena, attribute->name, &pass->scene);
        new_buffer(pass, GL_ARRAY_BUFFER, values, mesh->vertex_count * sizeof(float[4]));
        glVertexAttribPointer(attribute->location, 4, GL_FLOAT, GL_FALSE, 0, NULL);
        glEnableVertexAttribArray(attribute->location);
    }
}

static void enable_if(GLenum capability, bool on)
{
    if (on)
        glEnable(capability);
    else
        glDisable(capability);
}

static void set_state(const RenderState *state)
{
    static const GLenum factors[] = {
        [BLEND_ZERO] = GL_ZERO,           [BLEND_ONE] = GL_ONE,
        [BLEND_SRC_ALPHA] = GL_SRC_ALPHA, [BLEND_ONE_MINUS_SRC_ALPHA] = GL_ONE_MINUS_SRC_ALPHA,
        [BLEND_SRC_COLOR] = GL_SRC_COLOR, [BLEND_DST_COLOR] = GL_DST_COLOR,
    };
    static const GLenum depth_tests[] = {
        [DEPTH_LESS_EQUAL] = GL_LEQUAL, [DEPTH_LESS] = GL_LESS, [DEPTH_ALWAYS] = GL_ALWAYS};
    enable_if(GL_BLEND, blends(state));
    glBlendFunc(factors[state->source], factors[state->destination]);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(depth_tests[state->depth_test]);
    glDepthMask(state->depth_write);
    enable_if(GL_POLYGON_OFFSET_FILL, state->depth_bias);
    glPolygonOffset(-0.5f, -2);
    enable_if(GL_CULL_FACE, state->cull_back);
}

static bool run_pass(Pass *pass)
{
    if (!gl_use_program(pass->renderer, pass->arena, pass->diags, pass->view, pass->program))
        return false;
    for (size_t i = 0; i < pass->program->samplers.count; i++)
        if (!bind_sampler(pass, &pass->program->samplers.items[i]))
            return false;
    glActiveTexture(GL_TEXTURE0 + PACK_MAX_BINDING); // out of every sampler's way
    if (!canvas_open(&pass->canvas, pass->diags))
        return false;
    canvas_clear(&pass->canvas, pass->scene.background, pass->has_backdrop);
    bind_blocks(pass);
    bind_mesh(pass);
    set_state(&pass->material.state);
    if (!pass->material.state.hidden)
        glDrawElements(GL_TRIANGLES, (GLsizei)pass->scene.mesh.index_count, GL_UNSIGNED_INT, NULL);
    return gl_succeeded(pass->diags, pass->material.name, "draw");
}

static void release_pass(Pass *pass)
{
    canvas_close(&pass->canvas);
    canvas_close(&pass->frame_copy);
    glDeleteVertexArrays(1, &pass->vertex_array);
    glDeleteBuffers((GLsizei)pass->buffers.count, pass->buffers.items);
}

bool renderer_draw(Renderer *renderer, Arena *arena, Diags *diags, const Draw *draw,
                   Surface *picture)
{
    const Scene *scene = draw->scene;
    Pass pass = {renderer, arena, diags, draw->view, .scene = *scene};
    pass.texture_target = draw->texture_target ? draw->texture_target : draw->view.target;
    pass.material =
        pack_animate(arena, draw->material, scene->time, draw->inputs, draw->input_count);
    pass.program = draw->program ? draw->program : choose_program(draw->material, scene);
    if (!pass.program)
        return diag_file(diags, DIAG_NO_VARIANT_FOR_SCENE, draw->material->name,
                         "no variant suits the scene, which needs lights=%zu, fog=%d, skinning=%d",
                         scene->light_count, scene->fog.is_on, scene->bone_count > 0);
    if (!gl_use_context(renderer, diags, draw->view.target))
        return false;
    gl_trim_textures(renderer->current, draw->material->name);
    if (reads_attribute(pass.program, "in_particle"))
        scene_make_particle(arena, &pass.scene);
    pass.has_backdrop = scene->has_backdrop && shows_what_is_behind(&pass.material);
    pass.canvas = (Canvas){scene->width, scene->height, scene->samples,
                           .is_linear = !pass.material.state.stored_output,
                           .is_float = draw->nan_count != NULL};

    size_t nan_count = 0;
    bool ok = run_pass(&pass) && canvas_read(&pass.canvas, arena, diags, picture, &nan_count);
    release_pass(&pass);
    if (draw->nan_count)
        *draw->nan_count = nan_count;
    return ok;
}
