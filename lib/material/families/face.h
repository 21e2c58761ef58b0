// What Teeth, Eyes and EyeRefract share: parameters that the game sets for each draw.
#pragma once

#include "material/shared_rules.h"

// Both eye shaders have these. Each numbers its own from EYE_PARAM_OWN.
enum { P_IRIS = PARAM_OWN, P_IRISFRAME, P_EYEORIGIN, P_IRISU, P_IRISV, P_DILATION, EYE_PARAM_OWN };

// The defaults suit a ball of radius 1 at the origin that looks along -Y, with +Z up.
#define EYE_PARAMS                                                                                 \
    [P_HALFLAMBERT] = SHARED,                                                                      \
    [P_IRISFRAME] = {"$irisframe", TYPE_INT, "Frame of the iris", .needs = P_IRIS},                \
    [P_EYEORIGIN] = {"$eyeorigin", TYPE_VEC3, "An input: the ball's centre"},                      \
    [P_IRISU] = {"$irisu",                                                                         \
                 TYPE_VEC4,                                                                        \
                 "An input: the plane that gives the iris's u",                                    \
                 {1, 0, 0, 0.5f}},                                                                 \
    [P_IRISV] = {"$irisv", TYPE_VEC4, "An input: the plane that gives its v", {0, 0, -1, 0.5f}}

// clang-format off
#define IRIS_FEATURE            {"iris", 1, "Has an iris texture", 1}
#define EYE_HALFLAMBERT_FEATURE {"halflambert", 1, "Wraps diffuse light"}
// clang-format on

// Feeds a uniform from an input that is named after the parameter, without its `$`. The parameter's
// value is the input's neutral one. A proxy that writes the parameter takes the input's place.
void set_from_game(Material *m, const char *uniform, int id);

// Binds a texture that planes project on to the ball. Says whether there is one.
bool bind_projected(Material *m, const char *sampler, int id, Reading reading);

// Sets the state and the ball's uniforms, and binds the iris. Says whether there is one.
bool plan_eyeball(Material *m);
