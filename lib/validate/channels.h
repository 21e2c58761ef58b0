// A texture's channels, for people to look at.
#pragma once

#include "base/str.h"

// A PNG of five squares in a row: the colour, then red, green, blue and alpha in grey. Of a cube
// it shows the first face. Returns false if `texture_file` cannot be read.
bool channels_png(Arena *arena, Str texture_file, Str *png);
