#include "shader/validate.h"

#include "base/bytes.h"
#include "shader/front/spirv_tools.h"

#include <spirv/unified1/spirv.h>

enum { HEADER_SIZE = 20, MAX_MODULE_SIZE = 16 << 20 };

bool shader_validate_spirv(Arena *arena, Diags *diags, Str path, Str bytes, Str *words)
{
    if (bytes.len > MAX_MODULE_SIZE)
        return diag_file(diags, DIAG_OVER_LIMIT, path, "the shader is over %d MB",
                         MAX_MODULE_SIZE >> 20);
    if (bytes.len < HEADER_SIZE || bytes.len % sizeof(uint32_t) ||
        load_u32(bytes.ptr) != SpvMagicNumber)
        return diag_file(diags, DIAG_BAD_SHADER, path, "this is not a SPIR-V module");
    Str aligned = {arena_copy(arena, bytes.ptr, bytes.len), bytes.len};
    if (words)
        *words = aligned;
    ToolResult result = spirv_validate(arena, aligned);
    return result.spirv.len || diag_file(diags, DIAG_BAD_SHADER, path,
                                         "the SPIR-V is not valid: %.*s", STR_ARG(result.message));
}
