#include "render/gl_context.h"

#include "base/os.h"
#include "base/path.h"

static bool no_gl(Diags *diags, const char *cause)
{
    return diag_file(diags, DIAG_NO_GL, STR(""), "cannot draw: %s", cause);
}

const char *llvmpipe_flags(Workload workload)
{
    return workload == LARGE_PICTURES ? "no_aos_sampling,no_quad_lod"
                                      : "no_aos_sampling,no_quad_lod,nopt";
}

// libepoxy aborts on a library or a function that is not there, so each is looked for first.
static bool open_display(Renderer *renderer, Diags *diags)
{
    if (!os_library_open("libEGL.so.1"))
        return no_gl(diags, "libEGL.so.1 is not installed");
    if (!epoxy_has_egl_extension(EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless") ||
        !epoxy_has_egl_extension(EGL_NO_DISPLAY, "EGL_EXT_platform_base"))
        return no_gl(diags, "no EGL driver offers the surfaceless platform");
    renderer->display = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    if (renderer->display == EGL_NO_DISPLAY || !eglInitialize(renderer->display, NULL, NULL))
        return no_gl(diags, "EGL found no driver that it could start");
    return true;
}

static void set_up_context(GlContext *context, bool is_embedded)
{
    context->version = epoxy_gl_version();
    if (!is_embedded)
        glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS); // as in every other API
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glGenSamplers(SAMPLER_STATES, context->samplers);
    for (int bits = 0; bits < SAMPLER_STATES; bits++) {
        GLuint sampler = context->samplers[bits];
        glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, bits & 1 ? GL_CLAMP_TO_EDGE : GL_REPEAT);
        glSamplerParameteri(sampler, GL_TEXTURE_WRAP_T, bits & 2 ? GL_CLAMP_TO_EDGE : GL_REPEAT);
        glSamplerParameteri(sampler, GL_TEXTURE_MAG_FILTER, bits & 4 ? GL_NEAREST : GL_LINEAR);
        glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER,
                            bits & 4 ? GL_NEAREST_MIPMAP_NEAREST : GL_LINEAR_MIPMAP_LINEAR);
    }
}

// Drivers answer a request for the least version with the greatest that they have.
static EGLContext create_context(EGLDisplay display, bool is_embedded)
{
    static const EGLint embedded[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    static const EGLint desktop[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3,
                                     EGL_NONE};
    bool has_library = is_embedded
                           ? os_library_open("libGLESv2.so.2") != NULL
                           : os_library_open("libOpenGL.so.0") || os_library_open("libGL.so.1");
    return has_library ? eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT,
                                          is_embedded ? embedded : desktop)
                       : EGL_NO_CONTEXT;
}

static bool make_current(Renderer *renderer, Diags *diags, GlContext *context)
{
    if (renderer->current == context && eglGetCurrentContext() == context->handle)
        return true;
    bool is_embedded = context == &renderer->embedded;
    eglBindAPI(is_embedded ? EGL_OPENGL_ES_API : EGL_OPENGL_API);
    if (!context->handle)
        context->handle = create_context(renderer->display, is_embedded);
    if (!context->handle ||
        !eglMakeCurrent(renderer->display, EGL_NO_SURFACE, EGL_NO_SURFACE, context->handle))
        return no_gl(diags, is_embedded ? "OpenGL ES 3.0 is not to be had"
                                        : "OpenGL 3.3 is not to be had");
    renderer->current = context;
    if (!context->version)
        set_up_context(context, is_embedded);
    return true;
}

bool gl_use_context(Renderer *renderer, Diags *diags, const PackTarget *target)
{
    bool is_embedded = target->language == PACK_GLSL_ES;
    if (!make_current(renderer, diags, is_embedded ? &renderer->embedded : &renderer->desktop))
        return false;
    int version = renderer->current->version;
    if ((is_embedded || target->language == PACK_GLSL) && target->version > 10 * version)
        return diag_file(diags, DIAG_NO_GL, STR(""),
                         "cannot draw %s: it needs GLSL %d, and the driver has OpenGL %d.%d",
                         target->name.ptr, target->version, version / 10, version % 10);
    return true;
}

Renderer *renderer_create(Arena *arena, Diags *diags, Workload workload)
{
    Renderer *renderer = arena_new(arena, Renderer);
    renderer->arena = arena;
    renderer->workload = workload;
    if (!open_display(renderer, diags) || !make_current(renderer, diags, &renderer->desktop))
        return NULL;
    renderer->driver = str_copy(arena, str_from((const char *)glGetString(GL_RENDERER)));
    return renderer;
}

// The display is the whole process's, so it stays.
void renderer_destroy(Renderer *renderer)
{
    if (!renderer)
        return;
    eglMakeCurrent(renderer->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(renderer->display, renderer->desktop.handle);
    if (renderer->embedded.handle)
        eglDestroyContext(renderer->display, renderer->embedded.handle);
}

Str renderer_driver(const Renderer *renderer)
{
    return renderer->driver;
}

size_t renderer_programs_compiled(const Renderer *renderer)
{
    return renderer->programs_compiled;
}

bool gl_succeeded(Diags *diags, Str path, const char *doing)
{
    GLenum error = glGetError();
    if (error == GL_OUT_OF_MEMORY)
        return diag_file(diags, DIAG_DRAW_FAILED, path, "the GL driver had no memory to %s", doing);
    return error == GL_NO_ERROR ||
           diag_file(diags, DIAG_DRAW_FAILED, path, "the GL driver failed to %s (error 0x%04X)",
                     doing, error);
}

Str pack_file_path(Arena *arena, const Pack *pack, const PackFile *file)
{
    return path_join(arena, pack->folder, file->path);
}
