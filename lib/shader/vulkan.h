// The Vulkan functions that gpu.c and gpu_measure.c call. The loader is opened at run time, so that
// vmtc starts on a machine without it.
#pragma once

#include "shader/gpu.h"

#define VK_NO_PROTOTYPES
#include <vulkan/vulkan.h>

#define VULKAN_FUNCTIONS(X)                                                                        \
    X(DestroyInstance)                                                                             \
    X(EnumeratePhysicalDevices)                                                                    \
    X(GetPhysicalDeviceProperties2)                                                                \
    X(CreateDevice)                                                                                \
    X(DestroyDevice)                                                                               \
    X(CreateRenderPass)                                                                            \
    X(DestroyRenderPass)                                                                           \
    X(CreateDescriptorSetLayout)                                                                   \
    X(DestroyDescriptorSetLayout)                                                                  \
    X(CreatePipelineLayout)                                                                        \
    X(DestroyPipelineLayout)                                                                       \
    X(CreateShaderModule)                                                                          \
    X(DestroyShaderModule)                                                                         \
    X(CreateGraphicsPipelines)                                                                     \
    X(DestroyPipeline)                                                                             \
    X(GetPipelineExecutablePropertiesKHR)                                                          \
    X(GetPipelineExecutableStatisticsKHR)

struct Gpu {
#define X(name) PFN_vk##name name;
    VULKAN_FUNCTIONS(X)
#undef X
    VkInstance instance;
    VkDevice device;
    VkRenderPass render_pass; // one 8-bit colour target
};
