// A validation as a static web page, which opens from disk.
#pragma once

#include "validate/validate.h"

// An earlier gallery may be replaced, but not the front page of someone's site. Returns false after
// reporting that `folder` has such a page.
bool gallery_check_folder(Arena *scratch, Diags *diags, Str folder);

// Writes index.html and all that it shows into `folder`, which has passed that check. The
// validation must have kept its pictures. Each of `build_diags`, which may be NULL, is shown with
// the material whose file it names. Returns false after reporting an error.
bool gallery_write(Worker *worker, Diags *diags, const Validation *validation,
                   const Diags *build_diags, Str folder);
