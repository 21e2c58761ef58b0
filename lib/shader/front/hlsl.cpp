#include "shader/front/results.hpp"

extern "C" {
#include "shader/front/hlsl.h"
}

#define ENABLE_HLSL // as when glslang was built; its header hides the HLSL functions otherwise
#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>

ToolResult hlsl_to_spirv(Arena *arena, const char *text, Stage stage)
try {
    const EShLanguage language = stage == STAGE_VERTEX ? EShLangVertex : EShLangFragment;
    const auto rules = static_cast<EShMessages>(EShMsgSpvRules | EShMsgVulkanRules |
                                                EShMsgReadHlsl | EShMsgSuppressWarnings);
    glslang::TShader shader(language);
    shader.setStrings(&text, 1);
    shader.setEntryPoint("main");
    shader.setEnvInput(glslang::EShSourceHlsl, language, glslang::EShClientVulkan, 100);
    shader.setEnvClient(glslang::EShClientVulkan, glslang::EShTargetVulkan_1_0);
    shader.setEnvTarget(glslang::EShTargetSpv, glslang::EShTargetSpv_1_0);
    shader.setEnvTargetHlslFunctionality1();
    shader.setAutoMapLocations(true);
    if (!shader.parse(GetDefaultResources(), 100, false, rules))
        return failure(arena, shader.getInfoLog());

    glslang::TProgram program;
    program.addShader(&shader);
    if (!program.link(rules) || !program.mapIO())
        return failure(arena, program.getInfoLog());
    std::vector<uint32_t> words;
    glslang::GlslangToSpv(*program.getIntermediate(language), words);
    return success(arena, words);
} catch (const std::exception &error) {
    return failure(arena, error.what());
}
