#include "report.h"

#include "base/hash.h"
#include "base/json_writer.h"
#include "base/number.h"
#include "base/os.h"
#include "base/text.h"

#include <stdio.h>

enum {
    STANDARD_ERROR = 2,
    UNFOLDED = 20,      // a log of no more diagnostics than this is shown whole
    FILES_PER_KIND = 3, // in a longer one, each kind is shown in full for so many files
    BAR_WIDTH = 30,
    FLUSH_SIZE = 32768,
};

typedef struct {
    Str bold, error, warning, mark, plain;
} Colors;

// With no branch in it, this loop is vectorised.
static bool is_plain(Str text)
{
    uint8_t others = 0;
    for (size_t i = 0; i < text.len; i++)
        others |= ((uint8_t)(text.ptr[i] - ' ') > '~' - ' ') & (text.ptr[i] != '\t');
    return !others;
}

static void append_printable(Buf *buf, Str text)
{
    if (is_plain(text)) {
        char *copy = buf_extend(buf, text.len);
        for (size_t i = 0; i < text.len; i++)
            copy[i] = text.ptr[i] == '\t' ? ' ' : text.ptr[i];
        return;
    }
    for (size_t at = 0; at < text.len;) {
        uint32_t code = utf8_next(text, &at);
        bool is_control = code < 0x20 || (code >= 0x7F && code < 0xA0);
        buf_utf8(buf, code == '\t' || code == '\n' ? ' ' : is_control ? '?' : code);
    }
}

const char *printable(Arena *arena, Str text)
{
    Buf buf = {.arena = arena};
    append_printable(&buf, text);
    return buf_str(&buf).ptr;
}

const char *counted(Arena *arena, size_t count, const char *noun)
{
    return str_format(arena, "%zu %s%s", count, noun, count == 1 ? "" : "s").ptr;
}

static DiagId find_id(const Cli *cli, Str name)
{
    Suggestion nearest = {.wanted = name};
    for (DiagId id = 0; id < DIAG_COUNT; id++) {
        if (str_is(name, diag_specs[id].id))
            return id;
        suggestion_offer(&nearest, str_from(diag_specs[id].id));
    }
    if (nearest.best.len)
        cli_wrong_call(cli, "-Wno-%.*s has no ID that vmtc knows; did you mean -Wno-%.*s?",
                       STR_ARG(name), STR_ARG(nearest.best));
    cli_wrong_call(cli, "-Wno-%.*s has no ID that vmtc knows", STR_ARG(name));
}

WarningRules read_warning_rules(const Cli *cli)
{
    WarningRules rules = {0};
    StrList values = cli_values(cli, "warn");
    for (size_t i = 0; i < values.count; i++) {
        Str value = values.items[i];
        if (str_is(value, "error") || str_is(value, "no-error")) {
            rules.as_errors = str_is(value, "error");
        } else if (str_starts_with(value, STR("no-"))) {
            DiagId id = find_id(cli, str_skip(value, 3));
            rules.hidden[id] = diag_specs[id].severity != SEVERITY_ERROR;
        } else {
            cli_wrong_call(cli, "-W%.*s is neither -Werror nor -Wno-ID", STR_ARG(value));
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

static bool wants_json(const Cli *cli)
{
    return cli_choice(cli, "diagnostics") == 1;
}

static Colors choose_colors(void)
{
    if (!on_terminal() || str_from(os_environment("NO_COLOR")).len)
        return (Colors){0};
    return (Colors){STR("\33[1m"), STR("\33[1;31m"), STR("\33[1;35m"), STR("\33[1;32m"),
                    STR("\33[0m")};
}

// A large add-on has tens of thousands of these, and printf would take a fifth of its check.
static void write_headline(Buf *out, const Diag *diag, bool is_error, const Colors *colors)
{
    buf_append(out, colors->bold);
    append_printable(out, diag->path.len ? diag->path : STR("vmtc"));
    if (diag->line) {
        buf_char(out, ':');
        buf_int(out, diag->line);
        buf_char(out, ':');
        buf_int(out, diag->column);
    }
    buf_append(out, STR(": "));
    buf_append(out, is_error ? colors->error : colors->warning);
    buf_append(out, is_error ? STR("error:") : STR("warning:"));
    buf_append(out, colors->plain);
    buf_char(out, ' ');
    append_printable(out, diag->message);
    buf_append(out, STR(" ["));
    buf_append(out, str_from(diag_specs[diag->id].id));
    buf_append(out, STR("]\n"));
}

static void write_excerpt(Buf *out, const Diag *diag, const Colors *colors)
{
    for (uint32_t place = 10000; place > diag->line; place /= 10)
        buf_char(out, ' ');
    buf_int(out, diag->line);
    buf_append(out, STR(" | "));
    append_printable(out, diag->excerpt);
    buf_append(out, STR("\n      | "));
    buf_repeat(out, ' ', utf8_count(str_slice(diag->excerpt, 0, diag->mark_start)));
    size_t marked = utf8_count(
        str_slice(diag->excerpt, diag->mark_start, diag->mark_start + diag->mark_length));
    buf_append(out, colors->mark);
    buf_char(out, '^');
    buf_repeat(out, '~', marked ? marked - 1 : 0);
    buf_append(out, colors->plain);
    buf_char(out, '\n');
}

static void write_details(Buf *out, const Diag *diag, const Colors *colors)
{
    if (diag->excerpt.len)
        write_excerpt(out, diag, colors);
    if (diag->hint.len) {
        buf_append(out, STR("      = hint: "));
        append_printable(out, diag->hint);
        buf_char(out, '\n');
    }
}

typedef struct {
    Str last_file;
    size_t files, left_out;
} Kind;

// The text form of the diagnostics.
typedef struct {
    Buf text;
    Colors colors;
    bool folds;
    Kind kinds[DIAG_COUNT];
} Log;

static void flush(Buf *text)
{
    fwrite(buf_str(text).ptr, 1, text->len, stderr);
    text->len = 0;
}

// A folded error keeps its first line, since each stands for an input that failed.
static void log_add(Log *log, const Diag *diag, bool is_error)
{
    Kind *kind = &log->kinds[diag->id];
    kind->files += !str_equal(diag->path, kind->last_file);
    kind->last_file = diag->path;
    bool is_folded = log->folds && kind->files > FILES_PER_KIND;
    if (is_folded && diag_specs[diag->id].severity != SEVERITY_ERROR) {
        kind->left_out++;
        return;
    }
    write_headline(&log->text, diag, is_error, &log->colors);
    if (!is_folded)
        write_details(&log->text, diag, &log->colors);
    if (log->text.len >= FLUSH_SIZE)
        flush(&log->text);
}

static void log_finish(Log *log)
{
    for (DiagId id = 0; id < DIAG_COUNT; id++)
        if (log->kinds[id].left_out)
            buf_format(&log->text, "vmtc: note: %zu more of [%s]; -v shows them all\n",
                       log->kinds[id].left_out, diag_specs[id].id);
    flush(&log->text);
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

Reported report_diagnostics(Cli *cli, ReportStyle style)
{
    Arena *arena = cli->arena;
    size_t count = cli->diags.list.count;
    WarningRules rules = read_warning_rules(cli);
    bool as_json = wants_json(cli), quiet = cli_has(cli, "quiet");
    Log log = {
        {arena}, choose_colors(), style.fold && !cli_has(cli, "verbose") && count > UNFOLDED};
    Json json = {.buf = {.arena = arena}};
    json_begin_array(&json, NULL, JSON_BLOCK);
    uint64_t *seen = arena_array(arena, uint64_t, 2 * count);

    Reported reported = {0};
    for (size_t i = 0; i < count; i++) {
        const Diag *diag = &cli->diags.list.items[i];
        Severity severity = diag_specs[diag->id].severity;
        if (rules.hidden[diag->id] || (severity == SEVERITY_LINT && !style.lints) ||
            is_repeat(seen, 2 * count, diag))
            continue;
        bool is_error = severity == SEVERITY_ERROR || rules.as_errors;
        ++*(is_error ? &reported.errors : &reported.warnings);
        if (quiet && !is_error)
            continue;
        if (as_json)
            write_json(&json, diag, is_error);
        else
            log_add(&log, diag, is_error);
    }
    json_end_array(&json);
    if (as_json)
        fputs(json_finish(&json).ptr, stderr);
    else
        log_finish(&log);

    cli->diags = (Diags){.arena = arena};
    cli->has_reported = true;
    cli->has_failed |= reported.errors > 0;
    return reported;
}

void report_summary(const Cli *cli, const char *format, ...)
{
    if (cli_has(cli, "quiet") || wants_json(cli))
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
    if (!has_moved || cli_has(cli, "quiet") || wants_json(cli) || !on_terminal())
        return;
    if (done >= total) {
        fputs("\r\33[K", stderr);
        return;
    }
    int filled = (int)(done * BAR_WIDTH / total);
    fprintf(stderr, "\r%-10s [%-*.*s] %zu/%zu\33[K", step, BAR_WIDTH, filled,
            "##############################", done, total);
}
