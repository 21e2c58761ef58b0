#include "shader/front/results.hpp"

#include <spirv-tools/optimizer.hpp>

static spvtools::MessageConsumer keep_first_error(std::string &kept)
{
    return [&kept](spv_message_level_t level, const char *, const spv_position_t &,
                   const char *message) {
        if (level <= SPV_MSG_ERROR && kept.empty())
            kept.assign(message, std::strcspn(message, "\n"));
    };
}

static const uint32_t *words_of(Str spirv)
{
    return reinterpret_cast<const uint32_t *>(spirv.ptr);
}

ToolResult spirv_optimise(Arena *arena, Str spirv, Optimisation optimisation)
try {
    std::string message;
    spvtools::Optimizer optimizer(SPV_ENV_VULKAN_1_0);
    optimizer.SetMessageConsumer(keep_first_error(message));
    if (optimisation == OPTIMISE_VARIANT) {
        optimizer.RegisterPass(spvtools::CreateFreezeSpecConstantValuePass());
        optimizer.RegisterPass(spvtools::CreateFoldSpecConstantOpAndCompositePass());
    }
    optimizer.RegisterPerformancePasses();
    optimizer.RegisterPass(spvtools::CreateCompactIdsPass());

    spvtools::OptimizerOptions options;
    options.set_preserve_bindings(optimisation == OPTIMISE_TEMPLATE);
    options.set_preserve_spec_constants(optimisation == OPTIMISE_TEMPLATE);
    std::vector<uint32_t> optimised;
    if (!optimizer.Run(words_of(spirv), spirv.len / sizeof(uint32_t), &optimised, options))
        return failure(arena, message);
    return success(arena, optimised);
} catch (const std::exception &error) {
    return failure(arena, error.what());
}

ToolResult spirv_validate(Arena *arena, Str spirv)
try {
    std::string message;
    spvtools::SpirvTools tools(SPV_ENV_VULKAN_1_0);
    tools.SetMessageConsumer(keep_first_error(message));
    if (!tools.Validate(words_of(spirv), spirv.len / sizeof(uint32_t)))
        return failure(arena, message);
    return {spirv, {}};
} catch (const std::exception &error) {
    return failure(arena, error.what());
}
