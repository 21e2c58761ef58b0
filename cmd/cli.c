#include "cli.h"

#include "base/number.h"
#include "report.h"

#include <stdio.h>
#include <stdlib.h>

const Option common_options[] = {
    {"jobs", 'j', "N", "Use N threads (default: one per processor)"},
    {"quiet", 'q', NULL, "Print errors only"},
    {"verbose", 'v', NULL, "Print more, and do not fold repeated warnings"},
    {"warn", 'W', "WHAT", "-Werror makes warnings errors; -Wno-ID hides one kind"},
    {"diagnostics", 0, "text|json", "How errors and warnings are written to standard error"},
    {"help", 'h', NULL, "Show this help"},
    {0},
};

void cli_wrong_call(const Cli *cli, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    Str message = str_vformat(cli->arena, format, args);
    va_end(args);
    fprintf(stderr, "vmtc: error: %s\nTry 'vmtc %s%s--help'.\n", printable(cli->arena, message),
            cli->command ? cli->command->name : "", cli->command ? " " : "");
    exit(EXIT_WRONG_CALL);
}

static const Option *find_in_table(const Option *table, Str name, char letter, Suggestion *nearest)
{
    for (const Option *option = table; option && option->name; option++) {
        if (letter ? option->letter == letter : str_is(name, option->name))
            return option;
        suggestion_offer(nearest, str_from(option->name));
    }
    return NULL;
}

static const Option *find_option(const Cli *cli, Str argument, Str name, char letter)
{
    Suggestion nearest = {.wanted = name};
    const Option *option = find_in_table(common_options, name, letter, &nearest);
    for (size_t i = 0; !option && i < COUNT_OF(cli->command->options); i++)
        option = find_in_table(cli->command->options[i], name, letter, &nearest);
    if (option)
        return option;
    if (nearest.best.len)
        cli_wrong_call(cli, "unknown option %.*s; did you mean --%.*s?", STR_ARG(argument),
                       STR_ARG(nearest.best));
    cli_wrong_call(cli, "unknown option %.*s", STR_ARG(argument));
}

static int find_choice(const Option *option, Str value)
{
    Str choices = str_from(option->value);
    for (int place = 0; choices.len; place++)
        if (str_equal_nocase(str_next(&choices, '|'), value))
            return place;
    return -1;
}

bool option_has_choices(const Option *option)
{
    Str form = str_from(option->value);
    return str_find_char(form, '|') != STR_NONE && ascii_lower(*form.ptr) == *form.ptr;
}

static void check_value(const Cli *cli, const Option *option, Str value)
{
    if (value.len == 0)
        cli_wrong_call(cli, "--%s needs a value: %s", option->name, option->value);
    if (option_has_choices(option) && find_choice(option, value) < 0)
        cli_wrong_call(cli, "--%s takes %s, not '%.*s'", option->name, option->value,
                       STR_ARG(value));
}

void cli_parse(Cli *cli, int count, char **arguments)
{
    bool only_inputs = false;
    for (int i = 0; i < count; i++) {
        Str argument = str_from(arguments[i]);
        if (only_inputs || argument.len < 2 || argument.ptr[0] != '-') {
            *list_push(cli->arena, &cli->inputs) = argument;
            continue;
        }
        if ((only_inputs = str_is(argument, "--")))
            continue;

        bool is_long = argument.ptr[1] == '-';
        Str value = str_skip(argument, 2);
        Str name = is_long ? str_next(&value, '=') : str_skip(argument, 1);
        const Option *option = find_option(cli, argument, name, is_long ? '\0' : name.ptr[0]);
        bool attached = argument.len > (is_long ? 2 + name.len : 2);
        if (attached && !option->value)
            cli_wrong_call(cli, "%.*s: --%s takes no value", STR_ARG(argument), option->name);
        if (option->value && !attached && i + 1 < count)
            value = str_from(arguments[++i]);
        if (option->value)
            check_value(cli, option, value);
        *list_push(cli->arena, &cli->given) = (GivenOption){option, value};
    }
}

static const GivenOption *find_given(const Cli *cli, const char *name)
{
    for (size_t i = cli->given.count; i-- > 0;)
        if (strcmp(name, cli->given.items[i].option->name) == 0)
            return &cli->given.items[i];
    return NULL;
}

bool cli_has(const Cli *cli, const char *name)
{
    return find_given(cli, name) != NULL;
}

Str cli_value(const Cli *cli, const char *name)
{
    const GivenOption *given = find_given(cli, name);
    return given ? given->value : STR("");
}

Str cli_required(const Cli *cli, const char *name)
{
    if (!cli_has(cli, name))
        cli_wrong_call(cli, "--%s is missing; usage: vmtc %s %s", name, cli->command->name,
                       cli->command->arguments);
    return cli_value(cli, name);
}

StrList cli_values(const Cli *cli, const char *name)
{
    StrList values = {0};
    for (size_t i = 0; i < cli->given.count; i++)
        if (strcmp(name, cli->given.items[i].option->name) == 0)
            *list_push(cli->arena, &values) = cli->given.items[i].value;
    return values;
}

int cli_choice(const Cli *cli, const char *name)
{
    const GivenOption *given = find_given(cli, name);
    return given ? find_choice(given->option, given->value) : 0;
}

int cli_int(const Cli *cli, const char *name, int least, int most, int fallback)
{
    int64_t value = fallback;
    Str text = cli_value(cli, name);
    if (text.len && !(number_parse_int(text, &value) && value >= least && value <= most))
        cli_wrong_call(cli, "--%s takes a whole number from %d to %d, not '%.*s'", name, least,
                       most, STR_ARG(text));
    return (int)value;
}

float cli_float(const Cli *cli, const char *name, float fallback)
{
    double value = fallback;
    Str text = cli_value(cli, name);
    if (text.len && !number_parse(text, &value))
        cli_wrong_call(cli, "--%s takes a number such as 1.5, not '%.*s'", name, STR_ARG(text));
    return (float)value;
}

void cli_expect_inputs(const Cli *cli, size_t least, size_t most)
{
    if (cli->inputs.count < least || cli->inputs.count > most)
        cli_wrong_call(cli, "%s; usage: vmtc %s %s",
                       cli->inputs.count < least ? "an input is missing" : "too many inputs",
                       cli->command->name, cli->command->arguments);
}
