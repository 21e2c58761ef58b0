// The stages of a program.
#pragma once

typedef enum { STAGE_VERTEX, STAGE_FRAGMENT, STAGE_COUNT } Stage;
