// From C++ containers to a ToolResult. No longjmp may cross C++ frames, so these never escape.
#pragma once

extern "C" {
#include "shader/front/spirv_tools.h"
}

#include <cstring>
#include <string>
#include <vector>

inline ToolResult copied_result(Arena *arena, Str ToolResult::*field, const void *data, size_t size)
{
    static constexpr char no_memory[] = "out of memory";
    ToolResult result = {};
    if (void *copy = arena_try_alloc(arena, size))
        result.*field = {static_cast<const char *>(std::memcpy(copy, data, size)), size};
    else
        result.message = {no_memory, sizeof no_memory - 1};
    return result;
}

inline ToolResult success(Arena *arena, const std::vector<uint32_t> &words)
{
    return copied_result(arena, &ToolResult::spirv, words.data(), words.size() * sizeof words[0]);
}

inline ToolResult failure(Arena *arena, const std::string &message)
{
    return copied_result(arena, &ToolResult::message, message.data(), message.size());
}
