// glslang's HLSL front end, which its C interface cannot give an entry point. See compile_hlsl.
#pragma once

#include "shader/front/spirv_tools.h"
#include "shader/stage.h"

ToolResult hlsl_to_spirv(Arena *arena, const char *text, Stage stage);
