#include "cli.h"
#include "manual.h"

#include <stdio.h>

static const char opening[] = ".TH VMTC 1 \"\" \"vmtc " VMTC_VERSION_TEXT "\" \"User Commands\"\n"
                              ".nh\n.ad l\n"
                              ".SH NAME\n"
                              "vmtc \\- compile Source engine materials into shaders and textures\n"
                              ".SH SYNOPSIS\n";

static const char description[] =
    ".B vmtc \\-\\-version\n"
    ".SH DESCRIPTION\n"
    "vmtc reads materials (VMT), textures (VTF and ordinary pictures) and archives (VPK). It "
    "writes a\n.IR pack :\n"
    "a folder of GLSL, HLSL and SPIR\\-V shaders, textures, and a manifest that any engine can "
    "draw from.\n"
    ".PP\n"
    "Where an option lists choices, the first is the default.\n";

static const char closing[] =
    ".SH EXIT STATUS\n"
    ".TP\n.B 0\nAll was done, with warnings or without.\n"
    ".TP\n.B 1\nSome input failed. The rest was still done.\n"
    ".TP\n.B 2\nThe call was wrong.\n"
    ".SH FILES\n"
    "These are under the installation's prefix, such as\n.IR /usr .\n"
    ".TP\n.I share/doc/vmtc\nThe manual, and examples to copy.\n"
    ".TP\n.I share/vmtc/templates\nThe built\\-in shader templates, to copy for\n"
    ".BR \\-\\-templates .\n"
    ".TP\n.I include/vmtc.h\nThe interface of libvmtc.\n";

// The zero-width character keeps a leading dot or quote from being read as a request.
static void print_text(Str text)
{
    fputs("\\&", stdout);
    for (size_t i = 0; i < text.len; i++) {
        char c = text.ptr[i];
        const char *escape = c == '-' ? "\\-" : c == '\\' ? "\\e" : c == '\'' ? "\\(aq" : NULL;
        if (escape)
            fputs(escape, stdout);
        else
            putchar(c);
    }
}

static void print_between(const char *before, const char *text, const char *after)
{
    fputs(before, stdout);
    print_text(str_from(text));
    fputs(after, stdout);
}

static void print_options(const Option *table)
{
    for (const Option *option = table; option && option->name; option++) {
        puts(".TP");
        if (option->letter)
            printf("\\fB\\-%c\\fR, ", option->letter);
        print_between("\\fB\\-\\-", option->name, "\\fR");
        if (option->value)
            print_between(" \\fI", option->value, "\\fR");
        print_between("\n", option->help, ".\n");
    }
}

static void print_command(const Command *command)
{
    print_between(".SS vmtc ", command->name, "\n");
    print_between("", command->summary, ".\n");
    for (size_t i = 0; i < COUNT_OF(command->options); i++)
        print_options(command->options[i]);
    puts(".PP\nExamples:");
    for (Str rest = str_from(command->examples); rest.len;) {
        puts(".IP");
        print_text(str_next(&rest, '\n'));
        putchar('\n');
    }
}

void print_man_page(void)
{
    fputs(opening, stdout);
    for (const Command *const *command = commands; *command; command++) {
        print_between("\\fBvmtc ", (*command)->name, "\\fR ");
        print_between("", (*command)->arguments, " [OPTION...]\n.br\n");
    }
    fputs(description, stdout);
    puts(".SH OPTIONS OF EVERY COMMAND");
    print_options(common_options);
    puts(".SH COMMANDS");
    for (const Command *const *command = commands; *command; command++)
        print_command(*command);
    fputs(closing, stdout);
}
