// Draws one material of a vmtc pack with OpenGL 3.3, and saves the picture. It needs no window.
#define _POSIX_C_SOURCE 200809L // NOLINT(bugprone-reserved-identifier): for setenv

#include "example.h"

#include <epoxy/egl.h>
#include <stb_image_write.h>
#include <stdio.h>
#include <stdlib.h>

static void open_context(void)
{
    // Mesa's software driver filters as finely as a GPU only when it is asked to.
    setenv("GALLIVM_PERF", "no_aos_sampling,no_quad_lod", false);

    static const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3,
                                     EGL_NONE};
    if (!epoxy_has_egl() || !epoxy_has_egl_extension(NULL, "EGL_MESA_platform_surfaceless"))
        fail("no EGL driver offers the surfaceless platform");
    EGLDisplay display = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API))
        fail("cannot start EGL");
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    if (!context || !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context))
        fail("cannot make an OpenGL 3.3 context");
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
}

static void attach(GLenum attachment, GLenum format, int width, int height)
{
    GLuint buffer;
    glGenRenderbuffers(1, &buffer);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, width, height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
}

static void begin_frame(int width, int height, const cJSON *background)
{
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach(GL_COLOR_ATTACHMENT0, GL_SRGB8_ALPHA8, width, height);
    attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, width, height);
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        fail("cannot draw %d by %d pixels", width, height);

    float color[3] = {0};
    read_floats(background, color, 3);
    glViewport(0, 0, width, height);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glClearColor(color[0], color[1], color[2], 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

static void save_frame(const char *path, int width, int height)
{
    void *pixels = allocate((size_t)width * height * 3);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    if (glGetError() != GL_NO_ERROR)
        fail("OpenGL could not draw the material");
    stbi_flip_vertically_on_write(true);
    if (!stbi_write_png(path, width, height, 3, pixels, 3 * width))
        fail("cannot write %s", path);
    free(pixels);
}

int main(int argc, char **argv)
{
    if (argc != 5) {
        fputs("Usage: draw_pack PACK MATERIAL OUT.png SCENE.json\n", stderr);
        return 2;
    }
    Pack pack = open_pack(argv[1]);
    cJSON *scene = load_scene(argv[4]);
    float size[2] = {0};
    read_floats(get(scene, "size"), size, 2);

    open_context();
    begin_frame((int)size[0], (int)size[1], get(scene, "background"));
    draw_material(&pack, argv[2], scene);
    save_frame(argv[3], (int)size[0], (int)size[1]);

    cJSON_Delete(scene);
    cJSON_Delete(pack.manifest);
    return 0;
}
