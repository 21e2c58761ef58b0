// What a program needs from the engine, and how much of it the program really reads.
#pragma once

#include "base/str.h"

enum { MATERIAL_BINDING = 2 }; // of the material block

typedef struct {
    const char *name;     // "in_position"
    const char *type;     // as GLSL spells it
    const char *semantic; // for Direct3D: "POSITION", "TEXCOORD1"
    uint32_t location;
} ReflectedAttribute;

typedef struct {
    const char *name;
    const char *type; // of one element: "float", "int", "vec3", "mat4"
    uint32_t offset;
    uint32_t count, stride; // both 0 unless it is an array
    uint32_t components;    // in all elements, with no padding: a vec4[2] has 8
    bool is_read;
} ReflectedMember;

typedef struct {
    const char *name; // "ModelMaterial", not the instance name
    uint32_t set, binding;
    uint32_t size;                 // a multiple of 16
    LIST(ReflectedMember) members; // all of them, read or not
} ReflectedBlock;

typedef struct {
    const char *name;
    const char *type; // "2d", "cube", "3d"...
    uint32_t set, binding;
    uint8_t channels;     // bit c is set if channel c can affect the picture
    bool is_routable;     // it is only ever sampled: no size query, fetch, gather or comparison
    uint32_t coordinates; // from 1; equal for samplers that are always read at the same places
} ReflectedSampler;

// Of both stages together. Attributes are in order of location, the rest by set and binding.
typedef struct {
    LIST(ReflectedAttribute) attributes;
    LIST(ReflectedBlock) blocks;
    LIST(ReflectedSampler) samplers;
} Reflection;

// The copy has its own lists and names.
Reflection reflection_copy(Arena *arena, const Reflection *reflection);

// Each gives NULL if the program has no such thing.
const ReflectedSampler *reflection_sampler(const Reflection *reflection, const char *name);
const ReflectedBlock *reflection_material_block(const Reflection *reflection);
