#include "validate/results.h"

#include "base/text.h"

void json_findings(Json *json, const char *key, const Validation *validation, const Diags *findings)
{
    json_begin_array(json, key, findings->list.count ? JSON_BLOCK : JSON_LINE);
    for (size_t i = 0; i < findings->list.count; i++) {
        const Diag *diag = &findings->list.items[i];
        json_begin_object(json, NULL, JSON_LINE);
        json_text(json, "severity", finding_fails(validation, diag) ? "error" : "warning");
        json_text(json, "id", diag_specs[diag->id].id);
        json_str(json, "file", diag->path);
        if (diag->line)
            json_int(json, "line", diag->line);
        json_str(json, "message", diag->message);
        json_end_object(json);
    }
    json_end_array(json);
}

void json_totals(Json *json, const Validation *validation)
{
    json_bool(json, "passed", validation_passed(validation));
    json_str(json, "driver", validation->driver);
    json_begin_array(json, "targets", JSON_LINE);
    for (size_t i = 0; validation->pack && i < validation->pack->targets.count; i++)
        json_str(json, NULL, validation->pack->targets.items[i].name);
    json_end_array(json);
    json_begin_object(json, "counts", JSON_LINE);
    json_int(json, "materials", (int64_t)validation->verdicts.count);
    json_int(json, "failed", (int64_t)count_failed(validation));
    json_int(json, "changed", (int64_t)count_changed(validation));
    json_int(json, "programs_compiled", (int64_t)validation->programs_compiled);
    json_int(json, "textures_uploaded", (int64_t)validation->textures_uploaded);
    json_int(json, "pictures_drawn", (int64_t)validation->pictures_drawn);
    json_end_object(json);
    json_findings(json, "findings", validation, &validation->findings);
}

void json_verdict(Json *json, const Validation *validation, const Verdict *verdict)
{
    json_str(json, "name", verdict->material->name);
    json_str(json, "shader", verdict->material->shader);
    json_bool(json, "passed", !findings_fail(validation, &verdict->findings));
    json_bool(json, "changed", verdict->has_changed);
    json_begin_object(json, "differences", JSON_LINE);
    for (int versus = 0; versus < VERSUS_COUNT; versus++) {
        const Comparison *comparison = &verdict->comparisons[versus];
        if (!comparison->was_made)
            continue;
        json_begin_object(json, versus_names[versus], JSON_LINE);
        json_int(json, "largest", comparison->difference.largest);
        json_float(json, "psnr", difference_psnr(comparison->difference.rms));
        json_end_object(json);
    }
    json_end_object(json);
    json_findings(json, "findings", validation, &verdict->findings);
}

Str results_json(Arena *arena, const Validation *validation)
{
    Json json = {.buf = {.arena = arena}};
    json_begin_object(&json, NULL, JSON_BLOCK);
    json_totals(&json, validation);
    json_begin_array(&json, "materials", JSON_BLOCK);
    for (size_t i = 0; i < validation->verdicts.count; i++) {
        json_begin_object(&json, NULL, JSON_BLOCK);
        json_verdict(&json, validation, &validation->verdicts.items[i]);
        json_end_object(&json);
    }
    json_end_array(&json);
    json_end_object(&json);
    return json_finish(&json);
}

// XML 1.0 has no way at all to write most control characters.
static void xml_text(Buf *xml, Str text)
{
    for (size_t at = 0; at < text.len;) {
        uint32_t code = utf8_next(text, &at);
        if (code == '<' || code == '>' || code == '&' || code == '"')
            buf_format(xml, "&#%u;", code);
        else
            buf_utf8(xml, code < ' ' || code == 0xFFFE || code == 0xFFFF ? 0xFFFD : code);
    }
}

static void xml_findings(Buf *xml, const Validation *validation, const Diags *findings, bool errors)
{
    for (size_t i = 0; i < findings->list.count; i++) {
        const Diag *diag = &findings->list.items[i];
        if (finding_fails(validation, diag) != errors)
            continue;
        xml_text(xml, diag->path);
        buf_append(xml, diag->path.len ? STR(": ") : STR(""));
        xml_text(xml, diag->message);
        buf_format(xml, " [%s]\n", diag_specs[diag->id].id);
    }
}

static void xml_case(Buf *xml, const Validation *validation, Str group, Str name,
                     const Diags *findings)
{
    buf_append(xml, STR("    <testcase classname=\""));
    xml_text(xml, group);
    buf_append(xml, STR("\" name=\""));
    xml_text(xml, name);
    buf_append(xml, STR("\">"));
    if (findings_fail(validation, findings)) {
        const Diag *first = findings->list.items;
        while (!finding_fails(validation, first))
            first++;
        buf_format(xml, "<failure type=\"%s\" message=\"", diag_specs[first->id].id);
        xml_text(xml, first->message);
        buf_append(xml, STR("\">"));
        xml_findings(xml, validation, findings, true);
        buf_append(xml, STR("</failure>"));
    }
    if (!validation->warnings_fail && findings->list.count > findings->error_count) {
        buf_append(xml, STR("<system-out>"));
        xml_findings(xml, validation, findings, false);
        buf_append(xml, STR("</system-out>"));
    }
    buf_append(xml, STR("</testcase>\n"));
}

Str results_junit(Arena *arena, const Validation *validation)
{
    Buf xml = {.arena = arena};
    buf_format(&xml,
               "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
               "  <testsuite name=\"vmtc validate\" tests=\"%zu\" failures=\"%zu\">\n",
               validation->verdicts.count + 1,
               count_failed(validation) + findings_fail(validation, &validation->findings));
    xml_case(&xml, validation, STR("pack"), STR(PACK_MANIFEST), &validation->findings);
    for (size_t i = 0; i < validation->verdicts.count; i++) {
        const Verdict *verdict = &validation->verdicts.items[i];
        xml_case(&xml, validation, verdict->material->shader, verdict->material->name,
                 &verdict->findings);
    }
    buf_append(&xml, STR("  </testsuite>\n</testsuites>\n"));
    return buf_str(&xml);
}
