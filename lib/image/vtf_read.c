#include "image/color.h"
#include "image/vtf.h"

#include <stdio.h>
#include <zstd.h>

#define TAG(a, b, c) ((a) | (b) << 8 | (c) << 16)

enum {
    TAG_COMPRESSION = TAG('A', 'X', 'C'),
    RESOURCE_IS_INLINE = 0x02,
    METHOD_DEFLATE = 8,
    METHOD_ZSTD = 93,
    FORMAT_P8 = 7,
    MOST_MIPS = 16, // of a side of 65535
};

#define FLAGS_RESERVED_BEFORE_7_4 0xD1780400u

static const ImageResource known_resources[] = {
    {VTF_TAG_THUMBNAIL, "thumbnail"},
    {VTF_TAG_IMAGE, "image data"},
    {0x10, "particle sheet"},
    {0x2B, "hotspots"},
    {TAG('C', 'R', 'C'), "source checksum"},
    {TAG('L', 'O', 'D'), "size limits"},
    {TAG('T', 'S', '0'), "extended flags"},
    {TAG('K', 'V', 'D'), "KeyValues text"},
    {TAG_COMPRESSION, "compression table"},
};

// The image data is a row of pieces: for each mip from the smallest, for each frame, for each face.
typedef struct {
    ImageFile *file;
    uint32_t minor;
    const Layout *layout;
    uint32_t mips, faces; // as stored, which may be more than the image gets
    uint64_t start, end;  // of the room that the image data has
    Compression compression;
    Str piece_sizes; // a u32 for each, if they are compressed
} Vtf;

static uint64_t piece_size(const Vtf *vtf, uint32_t mip)
{
    const ImageDetails *details = &vtf->file->details;
    return layout_size(vtf->layout, mip_side(details->info.width, mip),
                       mip_side(details->info.height, mip)) *
           mip_side(details->depth, mip);
}

// Of one face, with all its frames and mips.
static uint64_t face_size(const Vtf *vtf)
{
    uint64_t size = 0;
    for (uint32_t mip = 0; mip < vtf->mips; mip++)
        size += piece_size(vtf, mip);
    return size * vtf->file->details.info.frames;
}

static bool read_version(Vtf *vtf)
{
    ImageFile *file = vtf->file;
    if (!file_shows(file, 0, VTF_AT_WIDTH, "header"))
        return false;
    uint32_t major = load_u32(file->bytes + VTF_AT_MAJOR);
    vtf->minor = load_u32(file->bytes + VTF_AT_MINOR);
    if (major != 7 || vtf->minor > 6) {
        file_error(file, DIAG_UNSUPPORTED_IMAGE, "this is VTF version %u.%u", major, vtf->minor);
        diag_hint(file->diags, "vmtc reads versions 7.0 to 7.6");
        return false;
    }
    snprintf(file->details.version, sizeof file->details.version, "7.%c", '0' + (char)vtf->minor);
    return file_shows(file, 0,
                      vtf->minor < 2   ? VTF_AT_DEPTH
                      : vtf->minor < 3 ? VTF_AT_DEPTH + 2
                                       : VTF_AT_RESOURCES,
                      "header");
}

static bool read_format(Vtf *vtf)
{
    uint32_t id = load_u32(vtf->file->bytes + VTF_AT_FORMAT);
    vtf->layout = vtf_layout(id, vtf->minor);
    if (vtf->layout)
        return true;
    if (id == FORMAT_P8)
        return file_error(vtf->file, DIAG_UNSUPPORTED_IMAGE,
                          "the pixel format is P8, whose palette a VTF does not store");
    return file_error(vtf->file, DIAG_UNSUPPORTED_IMAGE,
                      "pixel format %d is not a picture format of VTF 7.%u", (int32_t)id,
                      vtf->minor);
}

static bool read_fields(Vtf *vtf)
{
    const uint8_t *header = vtf->file->bytes;
    ImageDetails *details = &vtf->file->details;
    uint32_t flags = load_u32(header + VTF_AT_FLAGS);
    ImageInfo info = {
        .format = vtf->layout->format,
        .width = load_u16(header + VTF_AT_WIDTH),
        .height = load_u16(header + VTF_AT_HEIGHT),
        .mips = header[VTF_AT_MIPS],
        .frames = load_u16(header + VTF_AT_FRAMES),
        .faces = flags & IMAGE_CUBE ? 6 : 1,
        .flags = vtf->minor < 4 ? flags & ~FLAGS_RESERVED_BEFORE_7_4 : flags,
        .is_fixed_point_hdr = vtf->layout->storage == STORED_SHORTS,
    };
    vtf->mips = info.mips;
    vtf->faces = info.faces;
    if (info.mips <= MOST_MIPS) // a deep volume's chain goes on after its slices are 1x1
        info.mips = MIN(info.mips, mip_count(info.width, info.height));

    details->info = info;
    details->stored_format = vtf->layout->name;
    details->depth = vtf->minor < 2 ? 1 : MAX(load_u16(header + VTF_AT_DEPTH), 1);
    details->bump_scale = load_float(header + VTF_AT_BUMP_SCALE);
    memcpy(details->reflectivity, header + VTF_AT_REFLECTIVITY, sizeof details->reflectivity);
    if (load_u32(header + VTF_AT_THUMBNAIL_FORMAT) != VTF_NO_FORMAT) {
        details->thumbnail_width = header[VTF_AT_THUMBNAIL_WIDTH];
        details->thumbnail_height = header[VTF_AT_THUMBNAIL_HEIGHT];
    }
    return file_check_info(vtf->file);
}

// With no resource table, the header is followed by the thumbnail, and that by the image.
static bool locate_after_thumbnail(Vtf *vtf)
{
    ImageFile *file = vtf->file;
    vtf->start = load_u32(file->bytes + VTF_AT_HEADER_SIZE);
    if (vtf->start < VTF_AT_DEPTH)
        return file_error(file, DIAG_BAD_IMAGE, "the header gives its own size as only %u bytes",
                          (unsigned)vtf->start);
    uint32_t width = file->details.thumbnail_width, height = file->details.thumbnail_height;
    if (width == 0 || height == 0)
        return true;
    uint32_t id = load_u32(file->bytes + VTF_AT_THUMBNAIL_FORMAT);
    const Layout *layout = vtf_layout(id, vtf->minor);
    if (!layout && id != FORMAT_P8)
        return file_error(file, DIAG_BAD_IMAGE,
                          "the thumbnail has unknown format %d, so the image cannot be found",
                          (int32_t)id);
    vtf->start += layout ? layout_size(layout, width, height) : width * height;
    return true;
}

static bool read_compression(Vtf *vtf, const uint8_t *chunk, uint32_t length)
{
    if (length < 4)
        return file_error(vtf->file, DIAG_BAD_IMAGE, "the compression table has only %u bytes",
                          length);
    int level = (int16_t)load_u16(chunk), method = (int16_t)load_u16(chunk + 2);
    if (level == 0)
        return true;
    if (method > 0 && method != METHOD_DEFLATE && method != METHOD_ZSTD)
        return file_error(vtf->file, DIAG_UNSUPPORTED_IMAGE,
                          "compression method %d is neither Deflate nor Zstandard", method);
    vtf->compression = method == METHOD_ZSTD ? COMPRESSION_ZSTD : COMPRESSION_DEFLATE;
    vtf->file->details.compression = compression_name(vtf->compression);
    vtf->piece_sizes = (Str){(const char *)chunk + 4, length - 4};
    return true;
}

// Any resource but the two images starts with its length.
static bool read_chunk(Vtf *vtf, const ImageResource *resource, uint64_t offset)
{
    ImageFile *file = vtf->file;
    if (!file_shows(file, offset, 4, resource->name))
        return false;
    uint32_t length = load_u32(file->bytes + offset);
    if (resource->tag != TAG_COMPRESSION || vtf->minor < 6)
        return file_spans(file, offset + 4, length, resource->name);
    return file_shows(file, offset + 4, length, resource->name) &&
           read_compression(vtf, file->bytes + offset + 4, length);
}

static const ImageResource *find_resource(uint32_t tag)
{
    for (size_t i = 0; i < COUNT_OF(known_resources); i++) {
        if (known_resources[i].tag == tag)
            return &known_resources[i];
    }
    return NULL;
}

static bool locate_by_resources(Vtf *vtf, uint32_t count)
{
    ImageFile *file = vtf->file;
    if (count > VTF_MAX_RESOURCES)
        return file_error(file, DIAG_BAD_IMAGE,
                          "the header lists %u resources; a VTF has at most %d", count,
                          VTF_MAX_RESOURCES);
    if (!file_shows(file, VTF_AT_RESOURCES, count * VTF_RESOURCE_SIZE, "resource table"))
        return false;

    uint32_t offsets[VTF_MAX_RESOURCES] = {0};
    file->details.resource_count = count;
    for (uint32_t i = 0; i < count; i++) {
        const uint8_t *entry = file->bytes + VTF_AT_RESOURCES + i * VTF_RESOURCE_SIZE;
        uint32_t tag = load_u32(entry) & 0xFFFFFF;
        const ImageResource *known = find_resource(tag);
        file->details.resources[i] = known ? *known : (ImageResource){tag, "unknown"};
        if (entry[3] & RESOURCE_IS_INLINE)
            continue;
        offsets[i] = load_u32(entry + 4);
        if (tag == VTF_TAG_IMAGE)
            vtf->start = offsets[i];
        else if (known && tag != VTF_TAG_THUMBNAIL && !read_chunk(vtf, known, offsets[i]))
            return false;
    }
    if (vtf->start < VTF_AT_RESOURCES)
        return file_error(file, DIAG_BAD_IMAGE, "the resource table locates no image data");
    for (uint32_t i = 0; i < count; i++) {
        if (offsets[i] > vtf->start)
            vtf->end = MIN(vtf->end, offsets[i]);
    }
    return true;
}

// Nothing in the header says whether a cubemap has a sphere map, so its length must. A length well
// between that of six faces and seven is seven cut short: taken for six, it would be scrambled.
static bool has_sphere_map(const Vtf *vtf)
{
    enum { MOST_PADDING = 15, SIX_FACE_MARK = 0xFFFF };
    if (vtf->faces != 6 || vtf->minor >= 5 || vtf->end < vtf->start)
        return false;
    uint64_t room = vtf->end - vtf->start, face = face_size(vtf);
    bool is_usual =
        vtf->minor > 0 && load_u16(vtf->file->bytes + VTF_AT_FIRST_FRAME) != SIX_FACE_MARK;
    return room >= 7 * face ||
           (is_usual && vtf->end == vtf->file->size && room > 6 * face + MOST_PADDING);
}

static bool check_data_size(Vtf *vtf)
{
    ImageFile *file = vtf->file;
    uint64_t size = face_size(vtf) * vtf->faces;
    if (vtf->compression == COMPRESSION_NONE)
        return file_spans(file, vtf->start, size, "image data");

    size_t pieces = (size_t)vtf->mips * file->details.info.frames * vtf->faces;
    if (vtf->piece_sizes.len / 4 < pieces)
        return file_error(file, DIAG_BAD_IMAGE, "the compression table lists %zu of %zu pieces",
                          vtf->piece_sizes.len / 4, pieces);
    uint64_t packed_size = 0;
    for (size_t i = 0; i < pieces; i++)
        packed_size += load_u32(vtf->piece_sizes.ptr + 4 * i);
    return file_spans(file, vtf->start, packed_size, "image data") &&
           file_check_ratio(file, vtf->compression, packed_size, size);
}

// Strata's tools write files in which the last few mips of a narrow texture are empty frames.
static bool is_left_empty(const Vtf *vtf, uint32_t mip, Str stored)
{
    enum { LARGEST_EMPTY_PIECE = 1024 };
    return vtf->compression == COMPRESSION_ZSTD && mip > 0 &&
           piece_size(vtf, mip) <= LARGEST_EMPTY_PIECE &&
           ZSTD_getFrameContentSize(stored.ptr, stored.len) == 0;
}

// Gives each of those every other texel, or block, of the mip before it.
static void fill_empty_mips(Arena *arena, const Image *image)
{
    const PixelFormatSpec *spec = &pixel_formats[image->info.format];
    for (size_t i = 1; i < image_surface_count(&image->info); i++) {
        Surface *mip = &image->surfaces[i];
        if (mip->data)
            continue;
        uint8_t *out = mip->data = arena_array(arena, uint8_t, surface_size(mip));
        size_t row_size = pixels_size(mip->format, mip->width, 1);
        for (uint32_t y = 0; y < mip->height; y += spec->block_side, out += row_size) {
            const uint8_t *in = surface_rows(mip - 1, 2 * y, 1).data;
            for (size_t x = 0; x < row_size; x += spec->block_bytes)
                memcpy(out + x, in + 2 * x, spec->block_bytes);
        }
    }
}

static bool read_pieces(const Vtf *vtf, Arena *arena, Image *image)
{
    ImageFile *file = vtf->file;
    *image = image_outline(arena, &file->details.info);
    const char *at = (const char *)file->bytes + vtf->start;
    size_t piece = 0;
    for (uint32_t mip = vtf->mips; mip--;) {
        uint64_t size = piece_size(vtf, mip);
        for (uint32_t i = 0; i < image->info.frames * vtf->faces; i++, piece++) {
            Str stored = {at, vtf->compression ? load_u32(vtf->piece_sizes.ptr + 4 * piece) : size};
            at += stored.len;
            uint32_t frame = i / vtf->faces, face = i % vtf->faces;
            if (face >= image->info.faces || mip >= image->info.mips ||
                is_left_empty(vtf, mip, stored))
                continue;
            const uint8_t *data = file_unpacked(file, arena, vtf->compression, stored, size);
            if (!data || !layout_read(file, arena, vtf->layout, data,
                                      image_surface(image, frame, face, mip)))
                return false;
        }
    }
    fill_empty_mips(arena, image);
    return true;
}

bool vtf_read(ImageFile *file, Arena *arena, Image *image)
{
    Vtf vtf = {.file = file, .end = file->size};
    if (!read_version(&vtf) || !read_format(&vtf) || !read_fields(&vtf))
        return false;
    uint32_t resources = vtf.minor < 3 ? 0 : load_u32(file->bytes + VTF_AT_RESOURCE_COUNT);
    if (!(resources ? locate_by_resources(&vtf, resources) : locate_after_thumbnail(&vtf)))
        return false;
    file->details.has_sphere_map = has_sphere_map(&vtf);
    vtf.faces += file->details.has_sphere_map;
    return check_data_size(&vtf) && (!image || read_pieces(&vtf, arena, image));
}
