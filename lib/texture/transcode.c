#include "texture/transcode.h"

#include "base/os.h"
#include "base/path.h"
#include "image/read.h"
#include "image/write.h"
#include "texture/convert.h"
#include "texture/coverage.h"
#include "texture/facts.h"
#include "texture/picture.h"
#include "texture/recipe.h"

#include <string.h>

// What the request left open.
typedef struct {
    PixelFormat format;
    bool is_srgb;
    bool is_normal_map;
    bool keeps_alpha;
    bool has_one_bit_alpha;
} Choices;

static bool read_input(Arena *scratch, Diags *diags, Str path, Image *image)
{
    Str bytes;
    OsError error = os_read_file(scratch, path, IMAGE_MAX_BYTES, &bytes);
    if (error)
        diag_cannot_read(diags, path, error);
    return !error && image_read_consuming(scratch, diags, path, bytes, image);
}

static bool check_index(Diags *diags, Str path, const char *noun, int64_t index, uint32_t count)
{
    return index < count ||
           diag_file(diags, DIAG_NO_SUCH_SURFACE, path, "there is no %s %lld: the last is %u", noun,
                     (long long)index, count - 1);
}

static Image select_chains(Arena *scratch, const TranscodeRequest *request, const Image *image)
{
    ImageInfo info = image->info;
    if (request->frame != ALL_SURFACES || request->kind == OUTPUT_PNG)
        info.frames = 1;
    if (request->face != ALL_SURFACES || request->kind == OUTPUT_PNG)
        info.faces = 1;
    Image selected = image_outline(scratch, &info);
    for (uint32_t frame = 0; frame < info.frames; frame++)
        for (uint32_t face = 0; face < info.faces; face++)
            for (uint32_t mip = 0; mip < info.mips; mip++)
                *image_surface(&selected, frame, face, mip) = *image_surface(
                    image, frame + MAX(request->frame, 0), face + MAX(request->face, 0), mip);
    return selected;
}

// Its decoder is slow to start, so unless the blocks are copied it runs once, on whole surfaces.
static bool decode_unwanted_astc(Worker *worker, const TranscodeRequest *request, Image *image)
{
    bool is_wanted =
        request->has_format ? request->format == PIXEL_ASTC_4X4 : request->kind == OUTPUT_KTX2;
    return image->info.format != PIXEL_ASTC_4X4 || is_wanted ||
           texture_convert(worker, image, PIXEL_RGBA8, (EncodeOptions){0}, image);
}

static bool has_alpha(const Image *image)
{
    const ImageInfo *info = &image->info;
    if (pixel_formats[info->format].is_float ||
        (info->is_authored && !(info->flags & IMAGE_ALPHA_FLAGS)))
        return info->flags & IMAGE_ALPHA_FLAGS;
    PictureFacts facts = facts_from_image(image);
    return facts.values[CHANNEL_ALPHA] != 255;
}

static uint32_t halvings_for(const TranscodeRequest *request, const ImageInfo *info)
{
    return MAX(request->mip, halvings_to_fit(info->width, info->height, request->max_size));
}

static PixelFormat choose_format(const TranscodeRequest *request, const ImageInfo *info,
                                 const Choices *choices)
{
    const PixelFormatSpec *own = &pixel_formats[info->format];
    uint32_t halvings = halvings_for(request, info);
    uint32_t width = mip_side(info->width, halvings), height = mip_side(info->height, halvings);
    bool is_ktx2 = request->kind == OUTPUT_KTX2;
    bool can_copy = halvings < info->mips;
    if (request->has_format)
        return request->format;
    if (request->kind == OUTPUT_PNG)
        return can_copy && !own->is_float ? info->format : PIXEL_RGBA8;
    if (can_copy && own->block_side > 1)
        return info->format;
    if (own->is_float)
        return PIXEL_RGBA16F;
    if (!is_ktx2 && (width % 4 || height % 4))
        return PIXEL_RGBA8;
    if (request->kind != OUTPUT_VTF) {
        if (own->channels <= 2)
            return own->channels == 1 ? PIXEL_BC4 : PIXEL_BC5;
        if (choices->is_normal_map || request->quality == QUALITY_BEST)
            return PIXEL_BC7;
    }
    return choices->keeps_alpha ? PIXEL_BC3 : PIXEL_BC1;
}

static bool guess_srgb(const ImageInfo *info, const Choices *choices)
{
    const PixelFormatSpec *own = &pixel_formats[info->format];
    if (choices->is_normal_map || own->is_float || own->channels <= 2 || info->flags & IMAGE_SSBUMP)
        return false;
    return info->is_srgb || !info->states_space;
}

static Choices choose(const TranscodeRequest *request, const Image *image)
{
    const ImageInfo *info = &image->info;
    Choices choices = {.is_normal_map = request->is_normal_map || info->flags & IMAGE_NORMAL_MAP,
                       .keeps_alpha = has_alpha(image)};
    choices.format = choose_format(request, info, &choices);
    const PixelFormatSpec *spec = &pixel_formats[choices.format];
    choices.is_srgb = request->space == SPACE_GUESSED
                          ? spec->channels > 2 && guess_srgb(info, &choices)
                          : request->space == SPACE_SRGB;
    if (choices.format == PIXEL_BC1) {
        choices.keeps_alpha &= request->alpha_test > 0 || info->format == PIXEL_BC1;
        choices.has_one_bit_alpha = choices.keeps_alpha;
    }
    choices.keeps_alpha &= spec->channels == 4;
    return choices;
}

// Leaves `image` at its final size, with its final mips. Blocks that can be copied are left as they
// are, even if they have no mips.
static bool resize(Worker *worker, const TranscodeRequest *request, const Choices *choices,
                   Image *image)
{
    ImageInfo info = image->info;
    uint32_t halvings = halvings_for(request, &info);
    uint32_t width = mip_side(info.width, halvings), height = mip_side(info.height, halvings);
    bool wants_mips = !request->no_mips && request->kind != OUTPUT_PNG;
    bool keeps_own = halvings < info.mips;
    bool makes_mips =
        wants_mips && !(info.flags & IMAGE_NO_MIPS) &&
        (!keeps_own || (info.mips == 1 && pixel_formats[info.format].block_side == 1));
    if (keeps_own && !makes_mips) {
        *image = texture_mip_range(worker->scratch, image, halvings,
                                   wants_mips ? info.mips - halvings : 1);
        return true;
    }
    MipFilter filter = {
        .is_srgb = choices->is_srgb,
        .is_normal_map = choices->is_normal_map,
        .alpha_is_opacity = choices->keeps_alpha && choices->is_srgb && !request->alpha_is_mask,
        .alpha_test = request->alpha_test,
    };
    PixelFormat plain = pixel_formats[info.format].is_float ? PIXEL_RGBA16F : PIXEL_RGBA8;
    uint32_t mips = makes_mips ? mip_count(width, height) : 1;
    *image = texture_mip_range(worker->scratch, image, info.mips - 1, 1);
    return texture_convert(worker, image, plain, (EncodeOptions){0}, image) &&
           texture_resample(worker, image, width, height, mips, filter, image);
}

// The encoder cuts one-bit alpha in the middle, so the threshold is applied first.
static bool cut_alpha(Worker *worker, float threshold, Image *image)
{
    Image source;
    if (!texture_convert(worker, image, PIXEL_RGBA8, (EncodeOptions){0}, &source) ||
        !image_alloc(worker->scratch, &source.info, image))
        return false;
    int reference = coverage_reference(threshold);
    for (size_t i = 0; i < image_surface_count(&source.info); i++) {
        size_t size = surface_size(&source.surfaces[i]);
        uint8_t *texels = memcpy(image->surfaces[i].data, source.surfaces[i].data, size);
        for (size_t at = CHANNEL_ALPHA; at < size; at += 4)
            texels[at] = texels[at] >= reference ? 255 : 0;
    }
    return true;
}

static bool convert(Worker *worker, const TranscodeRequest *request, const Choices *choices,
                    Image *image)
{
    if (choices->has_one_bit_alpha && request->alpha_test > 0 && image->info.format != PIXEL_BC1 &&
        !cut_alpha(worker, request->alpha_test, image))
        return false;
    EncodeOptions options = {.quality = request->quality,
                             .has_one_bit_alpha = choices->has_one_bit_alpha,
                             .is_srgb = choices->is_srgb};
    if (!texture_convert(worker, image, choices->format, options, image))
        return false;

    // Many readers of DDS know only the old header, which cannot say sRGB. So a guess is not said.
    ImageInfo *info = &image->info;
    bool is_said = request->kind != OUTPUT_DDS || request->space == SPACE_SRGB || info->is_srgb ||
                   choices->format == PIXEL_BC7;
    info->is_srgb = choices->is_srgb && is_said && pixel_formats[info->format].vulkan_srgb;
    info->flags &= ~(uint32_t)IMAGE_ALPHA_FLAGS;
    if (choices->keeps_alpha)
        info->flags |= choices->has_one_bit_alpha ? IMAGE_ONE_BIT_ALPHA : IMAGE_EIGHT_BIT_ALPHA;
    info->flags |= (choices->is_normal_map ? IMAGE_NORMAL_MAP : 0) |
                   (request->clamp ? IMAGE_CLAMP_U | IMAGE_CLAMP_V : 0);
    return true;
}

static uint32_t vtf_version(const TranscodeRequest *request, PixelFormat format)
{
    if (request->vtf_version)
        return request->vtf_version;
    return format == PIXEL_BC7 || format == PIXEL_BC6H ? VTF_STRATA_VERSION : VTF_DEFAULT_VERSION;
}

static bool make_file(Worker *worker, Diags *diags, const TranscodeRequest *request,
                      const Image *image, Str *file)
{
    Arena *scratch = worker->scratch;
    if (request->kind == OUTPUT_PNG)
        return png_write(scratch, diags, request->output, image->surfaces, file);
    if (request->kind == OUTPUT_KTX2)
        return ktx2_write(scratch, diags, request->output, image, file);
    if (request->kind == OUTPUT_DDS)
        return dds_write(scratch, diags, request->output, image, file);
    return texture_make_vtf(worker, diags, request->output, image,
                            vtf_version(request, image->info.format), file);
}

static bool write_output(Arena *scratch, Diags *diags, const TranscodeRequest *request, Str file)
{
    // Only once its folders exist is it known where "new/../in.png" leads.
    OsError error = os_make_folders(path_folder(request->output));
    if (os_same_file(request->input, request->output))
        return diag_file(diags, DIAG_OVERWRITES_PICTURE, request->input,
                         "the output would replace this file");
    error = error ? error : os_write_file(request->output, file);
    return !error || diag_file(diags, DIAG_CANNOT_WRITE, request->output, "%.*s",
                               STR_ARG(os_error_text(scratch, error)));
}

bool texture_transcode(Worker *worker, Diags *diags, const TranscodeRequest *request,
                       Transcoded *result)
{
    Str path = request->input, file = {0};
    Image image;
    if (!read_input(worker->scratch, diags, path, &image))
        return false;

    ImageInfo info = image.info;
    Surface pixels = image.surfaces[0];
    uint32_t mips = info.is_authored ? mip_count(info.width, info.height) : info.mips;
    if (!check_index(diags, path, "mip", request->mip, mips) ||
        !check_index(diags, path, "frame", request->frame, info.frames) ||
        !check_index(diags, path, "face", request->face, info.faces))
        return false;

    image = select_chains(worker->scratch, request, &image);
    if (!decode_unwanted_astc(worker, request, &image))
        return report_no_memory(diags, path);
    Choices choices = choose(request, &image);
    if (request->kind == OUTPUT_VTF && pixel_formats[choices.format].is_float)
        texture_scale_fixed_point(&image);
    if (!resize(worker, request, &choices, &image))
        return report_no_memory(diags, path);
    if (choices.format != image.info.format && !format_is_writable(choices.format)) {
        diag_file(diags, DIAG_UNSTORABLE_IMAGE, path, "vmtc can copy %s, but not encode it",
                  pixel_formats[choices.format].name);
        diag_hint(diags, "use bc3 in place of bc2, and rgba16f in place of bc6h");
        return false;
    }
    if (!convert(worker, request, &choices, &image))
        return report_no_memory(diags, path);
    if (info.is_authored && image.surfaces[0].data != pixels.data)
        arena_recycle(worker->scratch, pixels.data, surface_size(&pixels));
    if (!make_file(worker, diags, request, &image, &file) ||
        !write_output(worker->scratch, diags, request, file))
        return false;
    *result = (Transcoded){image.info, file.len, vtf_version(request, image.info.format)};
    return true;
}
