// Gathers a recipe's channels into one image. All memory comes from worker->scratch, and each
// function returns false after reporting an error.
#pragma once

#include "base/worker.h"
#include "texture/recipe.h"

// A recipe's pictures, by channel. Channels from one picture share its surfaces, and a constant
// channel has none.
typedef struct {
    Image images[4];
} Ingredients;

bool ingredients_read(Worker *worker, Diags *diags, const Recipe *recipe, Ingredients *ingredients);

// The surface that stands for this one of the recipe. Frames and faces that it lacks wrap around.
const Surface *ingredient_surface(const Image *image, uint32_t frame, uint32_t face, uint32_t mip);

// The image has every frame, face and mip. It is RGBA8, or RGBA16F if the recipe is float. A
// painter's picture may be overwritten to make it, so this is for one call only.
bool ingredients_compose(Worker *worker, Diags *diags, const Recipe *recipe,
                         const Ingredients *ingredients, Image *image);

Str recipe_path(const Recipe *recipe); // of its first picture, for messages
