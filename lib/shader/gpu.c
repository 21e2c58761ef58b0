// Starts RADV. With GPU_FAMILY_VARIABLE set, it offers a device that compiles but cannot draw.
#include "base/os.h"
#include "shader/vulkan.h"

enum { MAX_DEVICES = 32 };

// RADV ends the process on a name that it does not know, so only these reach it.
const char *const gpu_families[] = {
    "tahiti", "bonaire", "hawaii",  "tonga",   "fiji",   "polaris10", "polaris11",
    "vega10", "vega20",  "raven",   "renoir",  "navi10", "navi14",    "navi21",
    "navi22", "navi23",  "vangogh", "gfx1100", NULL,
};

static bool check_family(Arena *arena, Diags *diags, Str family)
{
    Buf known = {.arena = arena};
    for (const char *const *name = gpu_families; *name; name++) {
        if (str_is(family, *name))
            return true;
        buf_format(&known, "%s%s", known.len ? ", " : "", *name);
    }
    diag_file(diags, DIAG_UNKNOWN_GPU, STR(""), "there is no chip called '%.*s'", STR_ARG(family));
    diag_hint(diags, "choose one of %s", buf_str(&known).ptr);
    return false;
}

// The rest give the reason for failing, or NULL.

static const char *create_instance(Gpu *gpu)
{
    void *loader = os_library_open("libvulkan.so.1");
    PFN_vkGetInstanceProcAddr find =
        loader ? (PFN_vkGetInstanceProcAddr)os_library_function(loader, "vkGetInstanceProcAddr")
               : NULL;
    PFN_vkCreateInstance create =
        find ? (PFN_vkCreateInstance)find(NULL, "vkCreateInstance") : NULL;
    if (!create)
        return "libvulkan.so.1 is not installed";
    const VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                           .pApplicationName = "vmtc",
                                           .apiVersion = VK_API_VERSION_1_2};
    const VkInstanceCreateInfo info = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                       .pApplicationInfo = &application};
    if (create(&info, NULL, &gpu->instance) != VK_SUCCESS) {
        gpu->instance = NULL;
        return "Vulkan has no driver";
    }
    bool complete = true;
#define X(name) complete &= (gpu->name = (PFN_vk##name)find(gpu->instance, "vk" #name)) != NULL;
    VULKAN_FUNCTIONS(X)
#undef X
    return complete ? NULL : "no Vulkan driver here reports statistics";
}

static VkPhysicalDevice find_radv(const Gpu *gpu)
{
    VkPhysicalDevice devices[MAX_DEVICES];
    uint32_t count = MAX_DEVICES;
    if (gpu->EnumeratePhysicalDevices(gpu->instance, &count, devices) < VK_SUCCESS)
        return NULL;
    for (uint32_t i = 0; i < count; i++) {
        VkPhysicalDeviceDriverProperties driver = {
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
        VkPhysicalDeviceProperties2 properties = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                                  &driver};
        gpu->GetPhysicalDeviceProperties2(devices[i], &properties);
        if (driver.driverID == VK_DRIVER_ID_MESA_RADV)
            return devices[i];
    }
    return NULL;
}

static const char *create_device(Gpu *gpu)
{
    VkPhysicalDevice chip = find_radv(gpu);
    if (!chip)
        return "RADV is not among Vulkan's drivers";
    const VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR statistics = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR,
        .pipelineExecutableInfo = VK_TRUE};
    const VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = &statistics,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos =
            &(VkDeviceQueueCreateInfo){VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1,
                                       .pQueuePriorities = &(float){1}},
        .enabledExtensionCount = 1,
        .ppEnabledExtensionNames =
            (const char *[]){VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME},
    };
    if (gpu->CreateDevice(chip, &info, NULL, &gpu->device) == VK_SUCCESS)
        return NULL;
    gpu->device = NULL;
    return "RADV cannot make a device for this chip";
}

static const char *create_render_pass(Gpu *gpu)
{
    const VkAttachmentReference color = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    const VkRenderPassCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &(VkAttachmentDescription){.format = VK_FORMAT_R8G8B8A8_SRGB,
                                                   .samples = VK_SAMPLE_COUNT_1_BIT,
                                                   .initialLayout = color.layout,
                                                   .finalLayout = color.layout},
        .subpassCount = 1,
        .pSubpasses =
            &(VkSubpassDescription){.colorAttachmentCount = 1, .pColorAttachments = &color},
    };
    return gpu->CreateRenderPass(gpu->device, &info, NULL, &gpu->render_pass) == VK_SUCCESS
               ? NULL
               : "RADV cannot make a render pass";
}

Gpu *gpu_open(Arena *arena, Diags *diags, Str family)
{
    if (!check_family(arena, diags, family))
        return NULL;
    Gpu *gpu = arena_new(arena, Gpu);
    bool is_set = str_equal(family, str_from(os_environment(GPU_FAMILY_VARIABLE)));
    const char *failure = is_set ? create_instance(gpu) : GPU_FAMILY_VARIABLE " does not name it";
    if (!failure)
        failure = create_device(gpu);
    if (!failure)
        failure = create_render_pass(gpu);
    if (!failure)
        return gpu;
    gpu_close(gpu);
    diag_file(diags, DIAG_NO_RADV, STR(""), "cannot compile for %.*s: %s", STR_ARG(family),
              failure);
    return NULL;
}

void gpu_close(Gpu *gpu)
{
    if (gpu && gpu->device) {
        gpu->DestroyRenderPass(gpu->device, gpu->render_pass, NULL);
        gpu->DestroyDevice(gpu->device, NULL);
    }
    if (gpu && gpu->instance)
        gpu->DestroyInstance(gpu->instance, NULL);
}
