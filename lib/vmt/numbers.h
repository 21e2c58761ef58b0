// The list of numbers inside a vector, a matrix or a part of a transform.
#pragma once

#include "base/str.h"

enum { MAX_NUMBERS = 16 };

typedef struct {
    double values[MAX_NUMBERS];
    int count;
    int first_comma;   // how many numbers came before one, or 0
    bool run_together; // ".25.25"
    bool has_spaces;   // between two numbers, with or without a comma
    bool tight_comma;  // "0,5", which could be one number
    Str rest;          // from the first thing that is no number
} Numbers;

Numbers numbers_scan(Str text);

// Whether the commas could be decimal ones, given how many numbers there should be.
bool numbers_have_decimal_comma(const Numbers *numbers, int wanted);
