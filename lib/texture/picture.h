// Reading the pixels of the pictures that plans name.
#pragma once

#include "base/hash.h"
#include "base/worker.h"
#include "material/plan.h"

Str picture_path(const Picture *picture); // for messages

// These read into worker->scratch. `content` is the hash of the picture's file: filled in if it is
// zero, and checked otherwise. Both return false after reporting an error.
bool picture_read(Worker *worker, Diags *diags, const Picture *picture, Hash *content,
                  Image *image);
bool picture_read_bytes(Worker *worker, Diags *diags, const Picture *picture, Hash *content,
                        Str *bytes);

// Reports that there is no memory for the pixels of `path`, and returns false.
bool report_no_memory(Diags *diags, Str path);
