#pragma once

#include "cli.h"

void print_overview(void);
void print_command_help(Arena *arena, const Command *command);
