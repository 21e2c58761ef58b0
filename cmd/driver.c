#include "driver.h"

#include "base/os.h"
#include "base/path.h"

// The user's own settings are left as they are.
static void suggest_environment(const char *name, const char *value)
{
    if (!os_environment(name))
        os_set_environment(name, value);
}

static bool can_cache_shaders(Arena *arena)
{
    Str cache = str_from(os_environment("XDG_CACHE_HOME"));
    Str parent = cache.len ? cache : str_from(os_environment("HOME"));
    Str folder = cache.len ? STR("mesa_shader_cache") : STR(".cache/mesa_shader_cache");
    FileInfo info;
    return parent.len && os_stat(parent, &info) == OS_OK &&
           os_make_folders(path_join(arena, parent, folder)) == OS_OK;
}

Renderer *start_renderer(Arena *arena, Diags *diags, Workload workload)
{
    suggest_environment(LLVMPIPE_VARIABLE, llvmpipe_flags(workload));
    suggest_environment("EGL_LOG_LEVEL", "fatal");
    if (!os_environment("MESA_SHADER_CACHE_DIR") && !can_cache_shaders(arena))
        suggest_environment("MESA_SHADER_CACHE_DISABLE", "true"); // or it complains aloud
    return renderer_create(arena, diags, workload);
}
