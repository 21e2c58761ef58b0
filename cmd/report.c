#include "report.h"

#include "base/hash.h"
#include "base/json_writer.h"
#include "base/os.h"
#include "base/text.h"

#include <stdio.h>

enum { STANDARD_ERROR = 2, SHOWN_PER_KIND = 3, BAR_WIDTH = 30, FLUSH_SIZE = 32768 };

typedef struct {
    bool as_errors;
    bool hidden[DIAG_COUNT];
} WarningRules;

typedef struct {
    const char *bold, *error, *warning, *mark, *plain;
} Colors;

const char *printable(Arena *arena, Str text)
{
    bool is_plain = true;
    for (size_t i = 0; i < text.len; i++)
        is_plain &= text.ptr[i] >= ' ' && text.ptr[i] <= '~';
    if (is_plain)
        return str_copy(arena, text).ptr;

    Buf buf = {.arena = arena};
    for (size_t at = 0; at < text.len;) {
        uint32_t code = utf8_next(text, &at);
        bool is_control = code < 0x20 || (code >= 0x7F && code < 0xA0);
        buf_utf8(&buf, code == '\t' || code == '\n' ? ' ' : is_control ? '?' : code);
    }
    return buf_str(&buf).ptr;
}

const char *counted(Arena *arena, size_t count, const char *noun)
{
    return str_format(arena, "%zu %s%s", count, noun, count == 1 ? "" : "s").ptr;
}

static WarningRules read_warning_rules(const Cli *cli)
{
    WarningRules rules = {0};
    StrList values = cli_values(cli, "warn");
    for (size_t i = 0; i < values.count; i++) {
        Str value = values.items[i];
        DiagId id;
        if (str_is(value, "error") || str_is(value, "no-error")) {
            rules.as_errors = str_is(value, "error");
        } else if (str_starts_with(value, STR("no-")) && diag_find_id(str_skip(value, 3), &id)) {
            rules.hidden[id] = diag_specs[id].severity != SEVERITY_ERROR;
        } else {
            cli_wrong_call(cli, "-W%.*s is neither -Werror nor -Wno- with an ID that vmtc knows",
                           STR_ARG(value));
        }
    }
    return rules;
}

void report_check_options(const Cli *cli)
{
    read_warning_rules(cli);
}

static bool on_terminal(void)
{
    return os_terminal_width(STANDARD_ERROR) && !str_is(str_from(os_environment("TERM")), "dumb");
}

static Colors choose_colors(void)
{
    if (on_terminal() && !str_from(os_environment("NO_COLOR")).len)
        return (Colors){"\33[1m", "\33[1;31m", "\33[1;35m", "\33[1;32m", "\33[0m"};
    return (Colors){"", "", "", "", ""};
}

static size_t count_characters(Str text)
{
    size_t count = 0;
    for (size_t at = 0; at < text.len; count++)
        utf8_next(text, &at);
    return count;
}

static void write_excerpt(Buf *out, const Diag *diag, const Colors *colors)
{
    size_t before = count_characters(str_slice(diag->excerpt, 0, diag->mark_start));
    Str marked = str_slice(diag->excerpt, diag->mark_start, diag->mark_start + diag->mark_length);
    buf_format(out, "%5u | %s\n      | %*s%s^", diag->line, printable(out->arena, diag->excerpt),
               (int)before, "", colors->mark);
    for (size_t i = count_characters(marked); i > 1; i--)
        buf_char(out, '~');
    buf_format(out, "%s\n", colors->plain);
}

static void write_text(Buf *out, const Diag *diag, bool is_error, const Colors *colors)
{
    buf_format(out, "%s%s", colors->bold,
               diag->path.len ? printable(out->arena, diag->path) : "vmtc");
    if (diag->line)
        buf_format(out, ":%u:%u", diag->line, diag->column);
    buf_format(out, ": %s%s:%s %s [%s]\n", is_error ? colors->error : colors->warning,
               is_error ? "error" : "warning", colors->plain, printable(out->arena, diag->message),
               diag_specs[diag->id].id);
    if (diag->excerpt.len)
        write_excerpt(out, diag, colors);
    if (diag->hint.len)
        buf_format(out, "      = hint: %s\n", printable(out->arena, diag->hint));
}

static void write_json(Json *json, const Diag *diag, bool is_error)
{
    json_begin_object(json, NULL, JSON_LINE);
    json_str(json, "file", diag->path);
    json_int(json, "line", diag->line);
    json_int(json, "column", diag->column);
    json_text(json, "severity", is_error ? "error" : "warning");
    json_text(json, "id", diag_specs[diag->id].id);
    json_str(json, "message", diag->message);
    json_str(json, "hint", diag->hint);
    json_end_object(json);
}

// A file that many patches include, or that several targets read, says the same thing each time.
static bool is_repeat(uint64_t *seen, size_t capacity, const Diag *diag)
{
    Hash hash = hash_bytes((uint32_t[]){diag->id, diag->line, diag->column}, 3 * sizeof(uint32_t));
    uint64_t key = hash_more_str(hash_more_str(hash, diag->path), diag->message).low | 1;
    size_t at = (key >> 1) % capacity;
    while (seen[at] && seen[at] != key)
        at = (at + 1) % capacity;
    bool was_seen = seen[at] != 0;
    seen[at] = key;
    return was_seen;
}

// Small builds are shown whole.
static bool should_fold(const Cli *cli, ReportStyle style)
{
    return style.fold && !cli_has(cli, "verbose") && cli->diags.list.count > 20;
}

Reported report_diagnostics(Cli *cli, ReportStyle style)
{
    Arena scratch = {0};
    WarningRules rules = read_warning_rules(cli);
    Colors colors = choose_colors();
    bool as_json = cli_choice(cli, "diagnostics") == 1, quiet = cli_has(cli, "quiet");
    bool fold = should_fold(cli, style);
    size_t of_kind[DIAG_COUNT] = {0};
    Reported reported = {0};
    size_t capacity = 2 * cli->diags.list.count;
    uint64_t *seen = arena_array(&scratch, uint64_t, capacity);
    Buf text = {.arena = &scratch};
    Json json = {.buf = {.arena = &scratch}};
    json_begin_array(&json, NULL, JSON_BLOCK);
    ArenaMark unwritten = arena_mark(&scratch);

    for (size_t i = 0; i < cli->diags.list.count; i++) {
        const Diag *diag = &cli->diags.list.items[i];
        Severity severity = diag_specs[diag->id].severity;
        if (rules.hidden[diag->id] || (severity == SEVERITY_LINT && !style.lints) ||
            is_repeat(seen, capacity, diag))
            continue;
        bool is_error = severity == SEVERITY_ERROR || rules.as_errors;
        ++*(is_error ? &reported.errors : &reported.warnings);
        if (quiet && !is_error)
            continue;
        if (as_json)
            write_json(&json, diag, is_error);
        else if (!fold || severity == SEVERITY_ERROR || ++of_kind[diag->id] <= SHOWN_PER_KIND)
            write_text(&text, diag, is_error, &colors);
        if (text.len >= FLUSH_SIZE) { // fresh memory costs more than a write does
            fwrite(text.ptr, 1, text.len, stderr);
            arena_rewind(&scratch, unwritten);
            text = (Buf){.arena = &scratch};
        }
    }
    for (DiagId id = 0; id < DIAG_COUNT; id++)
        if (of_kind[id] > SHOWN_PER_KIND)
            buf_format(&text, "vmtc: note: %zu more of [%s]; -v shows them all\n",
                       of_kind[id] - SHOWN_PER_KIND, diag_specs[id].id);
    json_end_array(&json);

    Str output = as_json ? json_finish(&json) : buf_str(&text);
    fwrite(output.ptr, 1, output.len, stderr);
    arena_free(&scratch);
    cli->diags = (Diags){.arena = cli->arena};
    cli->has_reported = true;
    cli->has_failed |= reported.errors > 0;
    return reported;
}

void report_summary(const Cli *cli, const char *format, ...)
{
    if (cli_has(cli, "quiet") || cli_choice(cli, "diagnostics") == 1)
        return;
    va_list args;
    va_start(args, format);
    puts(printable(cli->arena, str_vformat(cli->arena, format, args)));
    va_end(args);
    fflush(stdout);
}

void report_progress(void *context, const char *step, size_t done, size_t total)
{
    const Cli *cli = context;
    bool has_moved = done >= total || done * 100 / total != (done + 1) * 100 / total;
    if (!has_moved || cli_has(cli, "quiet") || cli_choice(cli, "diagnostics") == 1 ||
        !on_terminal())
        return;
    if (done >= total) {
        fputs("\r\33[K", stderr);
        return;
    }
    int filled = (int)(done * BAR_WIDTH / total);
    fprintf(stderr, "\r%-10s [%-*.*s] %zu/%zu\33[K", step, BAR_WIDTH, filled,
            "##############################", done, total);
}
