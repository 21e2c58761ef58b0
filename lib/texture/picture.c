#include "texture/picture.h"

#include "image/read.h"
#include "vfs/vfs.h"

#include <string.h>

Str picture_path(const Picture *picture)
{
    return picture->file ? picture->file->path : picture->name;
}

bool report_no_memory(Diags *diags, Str path)
{
    return diag_file(diags, DIAG_OUT_OF_MEMORY, path, "there is no memory for this picture");
}

static bool same_shape(const ImageInfo *a, const ImageInfo *b)
{
    return a->format == b->format && a->width == b->width && a->height == b->height &&
           a->mips == b->mips && a->frames == b->frames && a->faces == b->faces &&
           a->is_authored == b->is_authored;
}

bool picture_read(Worker *worker, Diags *diags, const Picture *picture, Hash *content, Image *image)
{
    Str path = picture_path(picture), bytes;
    if (picture->pixels) {
        if (!image_alloc(worker->scratch, &picture->info, image))
            return report_no_memory(diags, path);
        bytes = (Str){(const char *)picture->pixels, surface_size(image->surfaces)};
        memcpy(image->surfaces->data, bytes.ptr, bytes.len);
    } else if (!vfs_read(worker, worker->scratch, diags, picture->file, IMAGE_MAX_BYTES, &bytes) ||
               !image_read(worker->scratch, diags, path, bytes, image)) {
        return false;
    }

    Hash found = hash_str(bytes);
    if (hash_equal(*content, (Hash){0}))
        *content = found;
    if (!hash_equal(*content, found) || !same_shape(&image->info, &picture->info))
        return diag_file(diags, DIAG_PICTURE_CHANGED, path, "the file changed during the build");
    return true;
}
