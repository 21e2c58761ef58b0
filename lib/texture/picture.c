#include "texture/picture.h"

#include "image/read.h"
#include "vfs/vfs.h"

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

static bool report_changed(Diags *diags, const Picture *picture)
{
    return diag_file(diags, DIAG_PICTURE_CHANGED, picture_path(picture),
                     "the file changed during the build");
}

bool picture_read_bytes(Worker *worker, Diags *diags, const Picture *picture, Hash *content,
                        Str *bytes)
{
    if (picture->pixels)
        *bytes = (Str){(const char *)picture->pixels, image_size(&picture->info)};
    else if (!vfs_read(worker, worker->scratch, diags, picture->file, IMAGE_MAX_BYTES, bytes))
        return false;
    Hash found = hash_str(*bytes);
    if (hash_equal(*content, (Hash){0}))
        *content = found;
    return hash_equal(*content, found) || report_changed(diags, picture);
}

bool picture_read(Worker *worker, Diags *diags, const Picture *picture, Hash *content, Image *image)
{
    Str path = picture_path(picture), bytes;
    if (!picture_read_bytes(worker, diags, picture, content, &bytes))
        return false;
    if (picture->pixels) {
        *image = image_outline(worker->scratch, &picture->info);
        image->surfaces->data = arena_copy(worker->scratch, bytes.ptr, bytes.len);
        return true;
    }
    return image_read_consuming(worker->scratch, diags, path, bytes, image) &&
           (same_shape(&image->info, &picture->info) || report_changed(diags, picture));
}
