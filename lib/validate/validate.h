// Proves a pack on a real GL driver: its files, programs and textures, then every material's
// picture on every target.
#pragma once

#include "base/worker.h"
#include "render/renderer.h"
#include "validate/difference.h"

typedef struct {
    Scene scene;   // each variant is drawn with as much of its light and fog as it can take
    int tolerance; // of 255, between pictures that should be the same
    const PackInput *inputs;
    size_t input_count;
    const Pack *reference; // the same sources by the reference route, or NULL
    const Pack *baseline;  // an earlier pack, or NULL
    bool keep_pictures;
    void (*progress)(void *context, const char *step, size_t done, size_t total); // or NULL
    void *progress_context;
} ValidateOptions;

typedef enum { VERSUS_TARGETS, VERSUS_REFERENCE, VERSUS_BASELINE, VERSUS_COUNT } Versus;

extern const char *const versus_names[VERSUS_COUNT];

// The worst of a material's comparisons of one kind.
typedef struct {
    bool was_made;
    Difference difference;
    Str picture; // a PNG file, if pictures are kept and the two differ
} Comparison;

typedef struct {
    const PackMaterial *material;
    Diags findings;   // an error fails it; each message starts with the material's name
    bool has_changed; // since the baseline
    Comparison comparisons[VERSUS_COUNT];
    Str picture; // a PNG file, if pictures are kept and it could be drawn
} Verdict;

typedef struct {
    const Pack *pack;       // NULL if it could not be opened
    Diags findings;         // those that concern no material
    LIST(Verdict) verdicts; // in the manifest's order
    bool warnings_fail;     // the caller's to set
    size_t programs_compiled, textures_uploaded, pictures_drawn;
    Str driver;
} Validation;

// The preview with what else a shader might read: a spot light, fog and a bone.
Scene validation_scene(Scene preview);

// The result lives in the worker's `keep` arena.
Validation validate_pack(Worker *worker, Renderer *renderer, const Pack *pack,
                         const ValidateOptions *options);

// What the findings come to.
bool finding_fails(const Validation *validation, const Diag *finding);
bool findings_fail(const Validation *validation, const Diags *findings);
size_t count_failed(const Validation *validation);  // materials
size_t count_changed(const Validation *validation); // likewise
bool validation_passed(const Validation *validation);
