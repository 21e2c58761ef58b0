#include "help.h"

#include <stdio.h>

enum { HELP_COLUMN = 28 };

void print_overview(void)
{
    puts("vmtc compiles Source engine materials into shaders and textures.\n\n"
         "Usage: vmtc COMMAND [OPTION...]\n\nCommands:");
    for (const Command *const *command = commands; *command; command++) {
        Str examples = str_from((*command)->examples), first = str_next(&examples, '\n');
        printf("  %-9s %s\n  %-9s   %.*s\n", (*command)->name, (*command)->summary, "",
               STR_ARG(first));
    }
    puts("\n'vmtc COMMAND --help' lists a command's options; 'vmtc --version' gives the version.\n"
         "Exit status: 0 when all was done, 1 when some input failed, 2 for a wrong call.");
}

static void print_options(Arena *arena, const Option *table)
{
    for (const Option *option = table; option && option->name; option++) {
        Str letter = option->letter ? str_format(arena, "-%c,", option->letter) : STR("");
        int width =
            printf("  %3s --%s %s", letter.ptr, option->name, option->value ? option->value : "");
        if (width >= HELP_COLUMN)
            printf("\n%*s%s\n", HELP_COLUMN, "", option->help);
        else
            printf("%*s%s\n", HELP_COLUMN - width, "", option->help);
    }
}

void print_command_help(Arena *arena, const Command *command)
{
    printf("%s.\n\nUsage: vmtc %s %s [OPTION...]\n\nOptions (the first choice is the default):\n",
           command->summary, command->name, command->arguments);
    for (size_t i = 0; i < COUNT_OF(command->options); i++)
        print_options(arena, command->options[i]);
    print_options(arena, common_options);
    puts("\nExamples:");
    for (Str rest = str_from(command->examples); rest.len;) {
        Str line = str_next(&rest, '\n');
        printf("  %.*s\n", STR_ARG(line));
    }
}
