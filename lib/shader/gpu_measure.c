// Has RADV compile a program as a pipeline, and reads its statistics.
#include "shader/cross.h"
#include "shader/interface.h"
#include "shader/validate.h"
#include "shader/vulkan.h"

#include <string.h>

enum { MAX_SETS = 4, MAX_BINDINGS = 32, MAX_EXECUTABLES = 8, MAX_STATISTICS = 64 };

static const VkShaderStageFlagBits stage_bits[STAGE_COUNT] = {VK_SHADER_STAGE_VERTEX_BIT,
                                                              VK_SHADER_STAGE_FRAGMENT_BIT};

// What the pipeline must provide for. A binding that is not used has no descriptors.
typedef struct {
    VkDescriptorSetLayoutBinding bindings[MAX_SETS][MAX_BINDINGS];
    VkVertexInputAttributeDescription attributes[MAX_ATTRIBUTES];
    uint32_t attribute_count;
} Needs;

typedef struct {
    VkShaderModule modules[STAGE_COUNT];
    VkDescriptorSetLayout sets[MAX_SETS];
    VkPipelineLayout layout;
    VkPipeline pipeline;
} Objects;

static bool add_bindings(const Cross *cross, Resources list, VkDescriptorType type, Needs *needs)
{
    for (size_t i = 0; i < list.count; i++) {
        unsigned set = cross_decoration(cross, list.items[i].id, SpvDecorationDescriptorSet);
        unsigned binding = cross_decoration(cross, list.items[i].id, SpvDecorationBinding);
        if (set >= MAX_SETS || binding >= MAX_BINDINGS)
            return false;
        needs->bindings[set][binding] =
            (VkDescriptorSetLayoutBinding){binding, type, 1, VK_SHADER_STAGE_ALL_GRAPHICS};
    }
    return true;
}

static bool add_attributes(const Cross *cross, Resources list, Needs *needs)
{
    static const VkFormat formats[] = {VK_FORMAT_R32_SFLOAT, VK_FORMAT_R32G32_SFLOAT,
                                       VK_FORMAT_R32G32B32_SFLOAT, VK_FORMAT_R32G32B32A32_SFLOAT};
    for (size_t i = 0; i < list.count; i++) {
        unsigned location = cross_decoration(cross, list.items[i].id, SpvDecorationLocation);
        unsigned lanes = spvc_type_get_vector_size(
            spvc_compiler_get_type_handle(cross->compiler, list.items[i].type_id));
        if (i >= MAX_ATTRIBUTES || location >= MAX_ATTRIBUTES || lanes - 1 >= COUNT_OF(formats))
            return false;
        needs->attributes[needs->attribute_count++] = (VkVertexInputAttributeDescription){
            location, 0, formats[lanes - 1], location * sizeof(float[4])};
    }
    return true;
}

static bool add_stage(Cross *cross, Stage stage, Needs *needs)
{
    static const spvc_resource_type foreign[] = {
        SPVC_RESOURCE_TYPE_STORAGE_BUFFER, SPVC_RESOURCE_TYPE_STORAGE_IMAGE,
        SPVC_RESOURCE_TYPE_SUBPASS_INPUT,  SPVC_RESOURCE_TYPE_PUSH_CONSTANT,
        SPVC_RESOURCE_TYPE_SEPARATE_IMAGE, SPVC_RESOURCE_TYPE_SEPARATE_SAMPLERS};
    bool ok = true;
    for (size_t i = 0; i < COUNT_OF(foreign); i++)
        ok = ok && cross_resources(cross, foreign[i]).count == 0;
    ok = ok &&
         add_bindings(cross, cross_resources(cross, SPVC_RESOURCE_TYPE_UNIFORM_BUFFER),
                      VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, needs) &&
         add_bindings(cross, cross_resources(cross, SPVC_RESOURCE_TYPE_SAMPLED_IMAGE),
                      VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, needs) &&
         (stage != STAGE_VERTEX ||
          add_attributes(cross, cross_resources(cross, SPVC_RESOURCE_TYPE_STAGE_INPUT), needs));
    return ok || cross_fail(cross, "its resources are not those of a pack's shader");
}

static bool create_layout(const Gpu *gpu, const Needs *needs, Objects *objects)
{
    for (int set = 0; set < MAX_SETS; set++) {
        VkDescriptorSetLayoutBinding used[MAX_BINDINGS];
        VkDescriptorSetLayoutCreateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                                .pBindings = used};
        for (int i = 0; i < MAX_BINDINGS; i++)
            if (needs->bindings[set][i].descriptorCount)
                used[info.bindingCount++] = needs->bindings[set][i];
        if (gpu->CreateDescriptorSetLayout(gpu->device, &info, NULL, &objects->sets[set]) !=
            VK_SUCCESS)
            return false;
    }
    const VkPipelineLayoutCreateInfo info = {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                             .setLayoutCount = MAX_SETS,
                                             .pSetLayouts = objects->sets};
    return gpu->CreatePipelineLayout(gpu->device, &info, NULL, &objects->layout) == VK_SUCCESS;
}

static bool create_modules(const Gpu *gpu, const Str words[STAGE_COUNT], Objects *objects)
{
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        const VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                               .codeSize = words[stage].len,
                                               .pCode = (const uint32_t *)words[stage].ptr};
        if (gpu->CreateShaderModule(gpu->device, &info, NULL, &objects->modules[stage]) !=
            VK_SUCCESS)
            return false;
    }
    return true;
}

// Opaque triangles, with everything else at its plainest.
static bool create_pipeline(const Gpu *gpu, const Needs *needs, Objects *objects)
{
    VkPipelineShaderStageCreateInfo stages[STAGE_COUNT];
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        stages[stage] = (VkPipelineShaderStageCreateInfo){
            VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = stage_bits[stage],
            .module = objects->modules[stage], .pName = "main"};
    const VkPipelineVertexInputStateCreateInfo vertices = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = 1,
        .pVertexBindingDescriptions =
            &(VkVertexInputBindingDescription){.stride = MAX_ATTRIBUTES * sizeof(float[4])},
        .vertexAttributeDescriptionCount = needs->attribute_count,
        .pVertexAttributeDescriptions = needs->attributes,
    };
    const VkPipelineInputAssemblyStateCreateInfo triangles = {
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .pViewports = &(VkViewport){.width = 1, .height = 1, .maxDepth = 1},
        .scissorCount = 1,
        .pScissors = &(VkRect2D){.extent = {1, 1}},
    };
    const VkPipelineRasterizationStateCreateInfo fill = {
        VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo samples = {
        VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    const VkPipelineColorBlendStateCreateInfo blend = {
        VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1,
        .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xF}};
    const VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .flags = VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR,
        .stageCount = STAGE_COUNT,
        .pStages = stages,
        .pVertexInputState = &vertices,
        .pInputAssemblyState = &triangles,
        .pViewportState = &viewport,
        .pRasterizationState = &fill,
        .pMultisampleState = &samples,
        .pColorBlendState = &blend,
        .layout = objects->layout,
        .renderPass = gpu->render_pass,
    };
    return gpu->CreateGraphicsPipelines(gpu->device, VK_NULL_HANDLE, 1, &info, NULL,
                                        &objects->pipeline) == VK_SUCCESS;
}

static void read_executable(const Gpu *gpu, VkPipeline pipeline, uint32_t index,
                            GpuStatistics *result)
{
    const struct {
        const char *name;
        uint32_t *value;
    } wanted[] = {{"Instructions", &result->instructions},
                  {"Code size", &result->code_bytes},
                  {"VGPRs", &result->vector_registers},
                  {"SGPRs", &result->scalar_registers},
                  {"Subgroups per SIMD", &result->waves}};
    VkPipelineExecutableStatisticKHR found[MAX_STATISTICS];
    uint32_t count = MAX_STATISTICS;
    for (uint32_t i = 0; i < count; i++)
        found[i] =
            (VkPipelineExecutableStatisticKHR){VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR};
    const VkPipelineExecutableInfoKHR info = {VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR,
                                              .pipeline = pipeline, .executableIndex = index};
    if (gpu->GetPipelineExecutableStatisticsKHR(gpu->device, &info, &count, found) < VK_SUCCESS)
        return;
    for (uint32_t i = 0; i < count; i++)
        for (size_t k = 0; k < COUNT_OF(wanted); k++)
            if (strcmp(found[i].name, wanted[k].name) == 0)
                *wanted[k].value = (uint32_t)found[i].value.u64;
}

static bool read_statistics(const Gpu *gpu, VkPipeline pipeline, GpuStatistics results[STAGE_COUNT])
{
    VkPipelineExecutablePropertiesKHR executables[MAX_EXECUTABLES];
    uint32_t count = MAX_EXECUTABLES;
    for (uint32_t i = 0; i < count; i++)
        executables[i] = (VkPipelineExecutablePropertiesKHR){
            VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_PROPERTIES_KHR};
    const VkPipelineInfoKHR info = {VK_STRUCTURE_TYPE_PIPELINE_INFO_KHR, .pipeline = pipeline};
    if (gpu->GetPipelineExecutablePropertiesKHR(gpu->device, &info, &count, executables) <
        VK_SUCCESS)
        return false;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        results[stage] = (GpuStatistics){0};
        for (uint32_t i = 0; i < count; i++)
            if (executables[i].stages & stage_bits[stage])
                read_executable(gpu, pipeline, i, &results[stage]);
    }
    return results[STAGE_VERTEX].instructions > 0;
}

static void destroy_objects(const Gpu *gpu, const Objects *objects)
{
    gpu->DestroyPipeline(gpu->device, objects->pipeline, NULL);
    gpu->DestroyPipelineLayout(gpu->device, objects->layout, NULL);
    for (int set = 0; set < MAX_SETS; set++)
        gpu->DestroyDescriptorSetLayout(gpu->device, objects->sets[set], NULL);
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        gpu->DestroyShaderModule(gpu->device, objects->modules[stage], NULL);
}

bool gpu_measure(Gpu *gpu, Arena *scratch, Diags *diags, Str name, const Str spirv[STAGE_COUNT],
                 GpuStatistics statistics[STAGE_COUNT])
{
    Needs *needs = arena_new(scratch, Needs);
    Str words[STAGE_COUNT];
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        if (!shader_validate_spirv(scratch, diags, name, spirv[stage], &words[stage]))
            return false;
        Cross cross;
        bool ok = cross_open(&cross, words[stage]) && cross_prepare(&cross, SHADER_SPIRV, true) &&
                  cross_is_stage(&cross, stage) && add_stage(&cross, stage, needs);
        cross_close(&cross);
        if (!ok)
            return diag_file(diags, DIAG_BAD_SHADER, name, "cannot measure this shader: %s",
                             cross.error.text);
    }
    Objects objects = {0};
    bool ok = create_layout(gpu, needs, &objects) && create_modules(gpu, words, &objects) &&
              create_pipeline(gpu, needs, &objects) &&
              read_statistics(gpu, objects.pipeline, statistics);
    destroy_objects(gpu, &objects);
    return ok ||
           diag_file(diags, DIAG_BAD_SHADER, name, "RADV gives no statistics for this program");
}
