// What `inspect` says of each kind of thing, as members of a JSON object. Its text form is made
// from the same JSON. Each returns false after reporting an error.
#pragma once

#include "base/json_writer.h"
#include "cli.h"
#include "pack/pack.h"

bool describe_material(Cli *cli, Json *json);
bool describe_texture(Cli *cli, Json *json, Str path);
bool describe_vpk(Cli *cli, Json *json, Str path);
bool describe_pack(Cli *cli, Json *json, Str path);

// Adds "gpu": what each of the pack's programs costs on the chip that --gpu names.
bool describe_gpu_cost(Cli *cli, Json *json, const Pack *pack);

// Prints a description for people: a line for each value, and a table for each list of records.
void print_outline(Arena *arena, Str json_text);
