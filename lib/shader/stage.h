// The stages of a program.
#pragma once

typedef enum { STAGE_VERTEX, STAGE_FRAGMENT, STAGE_COUNT } Stage;

static inline const char *stage_name(Stage stage)
{
    return stage == STAGE_VERTEX ? "vertex" : "fragment";
}
