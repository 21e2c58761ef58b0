#include "base/json_writer.h"

#include "base/number.h"
#include "base/text.h"

// `<` and the Unicode line ends are escaped too, so that the text is safe inside an HTML script.
static bool needs_escape(uint32_t code)
{
    return code < 0x20 || code == '<' || code == 0x7F || code == 0x2028 || code == 0x2029;
}

static bool is_plain(char c)
{
    return (uint8_t)c < 0x80 && c != '"' && c != '\\' && !needs_escape((uint32_t)c);
}

static void write_string(Buf *buf, Str text)
{
    buf_char(buf, '"');
    for (size_t at = 0; at < text.len;) {
        size_t start = at;
        while (at < text.len && is_plain(text.ptr[at]))
            at++;
        buf_append(buf, str_slice(text, start, at));
        if (at == text.len)
            break;
        uint32_t code = utf8_next(text, &at);
        if (code == '"' || code == '\\' || code == '\n' || code == '\t')
            buf_format(buf, "\\%c", code == '\n' ? 'n' : code == '\t' ? 't' : (char)code);
        else if (needs_escape(code))
            buf_format(buf, "\\u%04x", code);
        else
            buf_utf8(buf, code);
    }
    buf_char(buf, '"');
}

static void new_line(Json *json)
{
    buf_char(&json->buf, '\n');
    buf_repeat(&json->buf, ' ', 2 * (size_t)json->depth);
}

static void separate(Json *json)
{
    if (json->has_items)
        buf_append(&json->buf, json->line_depth ? STR(", ") : STR(","));
    if (!json->line_depth && json->buf.len)
        new_line(json);
    json->has_items = true;
}

void json_key(Json *json, Str key)
{
    separate(json);
    write_string(&json->buf, key);
    buf_append(&json->buf, STR(": "));
    json->has_key = true;
}

static Buf *begin_value(Json *json, const char *key)
{
    if (key)
        json_key(json, str_from(key));
    if (!json->has_key)
        separate(json);
    json->has_key = false;
    return &json->buf;
}

static void open_container(Json *json, const char *key, JsonLayout layout, char bracket)
{
    buf_char(begin_value(json, key), bracket);
    json->depth++;
    json->has_items = false;
    if (layout == JSON_LINE && !json->line_depth)
        json->line_depth = json->depth;
}

static void close_container(Json *json, char bracket)
{
    json->depth--;
    if (json->has_items && !json->line_depth)
        new_line(json);
    if (json->line_depth > json->depth)
        json->line_depth = 0;
    buf_char(&json->buf, bracket);
    json->has_items = true;
}

void json_begin_object(Json *json, const char *key, JsonLayout layout)
{
    open_container(json, key, layout, '{');
}

void json_end_object(Json *json)
{
    close_container(json, '}');
}

void json_begin_array(Json *json, const char *key, JsonLayout layout)
{
    open_container(json, key, layout, '[');
}

void json_end_array(Json *json)
{
    close_container(json, ']');
}

void json_str(Json *json, const char *key, Str value)
{
    write_string(begin_value(json, key), value);
}

void json_text(Json *json, const char *key, const char *value)
{
    json_str(json, key, str_from(value));
}

void json_int(Json *json, const char *key, int64_t value)
{
    buf_int(begin_value(json, key), value);
}

void json_float(Json *json, const char *key, float value)
{
    buf_float(begin_value(json, key), value);
}

void json_floats(Json *json, const char *key, const float *values, size_t count)
{
    json_begin_array(json, key, JSON_LINE);
    for (size_t i = 0; i < count; i++)
        json_float(json, NULL, values[i]);
    json_end_array(json);
}

void json_bool(Json *json, const char *key, bool value)
{
    json_raw(json, key, value ? STR("true") : STR("false"));
}

void json_raw(Json *json, const char *key, Str text)
{
    buf_append(begin_value(json, key), text);
}

Str json_finish(Json *json)
{
    buf_char(&json->buf, '\n');
    return buf_str(&json->buf);
}
