// Headless OpenGL and OpenGL ES contexts, and what the renderer keeps in each. Private to the
// stage.
#pragma once

#include "base/hash.h"
#include "render/renderer.h"

#include <epoxy/egl.h>
#include <epoxy/gl.h>

enum { SAMPLER_STATES = 8 }; // every SamplerState

typedef struct {
    EGLContext handle; // NULL until it is first needed
    int version;       // 45 for 4.5
    Map programs;      // by the hash of their sources
    Map textures;      // by the hash of what they hold
    LIST(GLuint) texture_names;
    size_t texels; // in their largest mips
    Hash material; // of the name of the last one drawn
    GLuint samplers[SAMPLER_STATES];
} GlContext;

struct Renderer {
    Arena *arena;
    Workload workload;
    EGLDisplay display;
    GlContext desktop, embedded;
    GlContext *current;
    Str driver;
    size_t programs_compiled;
};

// Makes the context for a target's language current. Returns false after reporting an error.
bool gl_use_context(Renderer *renderer, Diags *diags, const PackTarget *target);

// Reports and clears the driver's error, if it has one. `doing` completes "the driver failed to".
bool gl_succeeded(Diags *diags, Str path, const char *doing);
