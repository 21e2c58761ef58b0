// A pack's programs on the driver. Private to the stage.
#pragma once

#include "render/gl_context.h"

// Compiles and links the program unless that has been done, gives its blocks and samplers their
// bindings, and makes it current. Returns 0 after reporting an error.
GLuint gl_use_program(Renderer *renderer, Arena *arena, Diags *diags, PackView view,
                      const PackProgram *program);
