// The syntax of one VMT file: what is read, and what is said about it.
#include "base/text.h"
#include "support/vmt_text.h"

typedef struct {
    const char *text;
    const char *result;
    const char *ids;
    const char *sdk2013; // the result there, if it differs
} Case;

static Vmt vmt;

static const char *load(Str text, Dialect dialect)
{
    return load_files(&(MemoryFile){STR("materials/a.vmt"), text}, 1, dialect, MACHINE_DEFAULT,
                      &vmt);
}

static void expect(const char *text, const char *actual, const char *expected)
{
    ck_assert_msg(strcmp(actual, expected) == 0, "%s\ngave: %s\n not: %s", text, actual, expected);
}

static void run_cases(const Case *cases, size_t count)
{
    for (const Case *c = cases; c < cases + count; c++) {
        expect(c->text, load(str_from(c->text), DIALECT_COMMON), c->result);
        expect(c->text, diag_ids(), c->ids);
        expect(c->text, load(str_from(c->text), DIALECT_SDK2013),
               c->sdk2013 ? c->sdk2013 : c->result);
        ck_assert_msg((fixture.diags->list.count > 0) == (c->ids[0] != 0), "%s", c->text);
    }
}

START_TEST(sound_text_draws_no_message)
{
    static const Case cases[] = {
        {"\"S\"\r\n{\r\n\t\"$a\" \"1\"\r\n}\r\n", "S: $a=1", ""},
        {"s{$a 1\r$b 2\r\n$c 3\n}", "s: $a=1 $b=2 $c=3", ""},
        {"// c\ns // c\n{ $a 1 // $b 2\n}// c", "s: $a=1", ""},
        {"s{\"$a\"\"1\"$b\"2\"}", "s: $a=1 $b=2", ""},
        {"s { $MinLight Mixed %Tool 1 \n!target 2 }", "s: $minlight=Mixed %tool=1 !target=2", ""},
        {"s { $a 1//x\n}", "s: $a=1//x", ""},
        {"s { $a \"a\\\" $b \"\\n\" }", "s: $a=a\\ $b=\\n", ""},
        {"s { $a \"{ } // [x]\" $b=c 1 }", "s: $a={ } // [x] $b=c=1", ""},
        {"s { $a \"\" $b \" \" }", "s: $b= ", ""},
        {"s { $a \"[1\n2 3]\"\n}", "s: $a=[1\n2 3]", ""},
        {"s { $a\n1\n$b\n$a\n}", "s: $a=1 $b=$a", ""},
        {"s { $a \"стена é\" }", "s: $a=стена é", ""},
        {"s { $a 1 $A 1 %k a %k b }", "s: $a=1 %k=a", ""},
        {"s { $a 1 $a 1.000 $b \"[1 .5]\" $b \"[1.0 0.5]\" }", "s: $a=1 $b=[1 .5]", ""},
        {"s { $a x/y $a \"X\\y.vtf\" }", "s: $a=x/y", ""},
        {"s { proxies { sine\n{ 1 2 } } }", "s:", ""},
        {"s { $a 1 proxies { sine { resultvar \"$a[0]\" } sine { } } }", "s: $a=1", ""},
        {"s { $a 1 [$X360] $b 2 [!$X360] $c [$WIN32] 3 }", "s: $b=2 $c=3", ""},
        {"s { $a 1 [$osx] $b 2 [$WINDOWS] $c 3 [!$WIN32] }", "s: $b=2", ""},
        {"s { dx9 [$POSIX] { $a 1 } }", "s:", ""},
        {"t [$DECK] { $a 1 } s { $b 2 }", "s: $b=2", ""},
    };
    run_cases(cases, COUNT_OF(cases));
}

START_TEST(faults_have_the_engines_outcome)
{
    static const Case cases[] = {
        {"s { $a 1 dx9 { $b 2", "s: $a=1 $b=2", "missing-brace"},
        {"s { $a 1 } }", "s: $a=1", "trailing-text"},
        {"s { $a 1 } the end", "s: $a=1", "trailing-text"},
        {"s { $a 1 } $b 2 }", "s: $a=1", "lost-parameters"},
        {"s { $a 1 } t { $b 2 }", "s: $a=1", "lost-parameters"},
        {"s\n$a 1\n}", "s:", "missing-brace"},
        {"s { dx9 { $a } $b 2 }", "s: $b=2", "missing-value"},
        {"s { $a 1 { x } $b 2 }", "s: $a=1 {=x", "missing-key lost-parameters"},
        {"s { proxies { { a b c } sine { } } }", "s:", "missing-key trailing-text ignored-block"},
        {"s { dx9 { $a 1 \"\" $b 2 } }", "s: $b=2 $a=1", "missing-key trailing-text"},
        {"s { $a [$WIN32] [$WIN32] 1 }", "s:", "bad-condition trailing-text"},
        {"s {\n$a\n$b 1\n$c 2\n}", "s: $a=$b 1=$c", "missing-value"},
        {"s {\n$a my wall\n$b 1\n}", "s: $a=my wall=$b", "unquoted-value"},
        {"s {\n$a = 1\n}", "s: $a==", "unquoted-value"},
        {"s {\n$a \"x\n\"$b\" \"1\"\n}", "s: $a=x\n $b=  1=\n}", "unclosed-quote"},
        {"s {\n$a 1\"\n}", "s: $a=1", "unclosed-quote"},
        {"s {\n$a \" \"2\"\n}", "s: $a=  2=\n}", "unclosed-quote"},
        {"s { $a \"x", "s: $a=x", "unclosed-quote"},
        {"s { $a 1 $a 2 }", "s: $a=1", "duplicate-key"},
        {"s { $a \"[1 2]\" $a \"[1 2 0]\" }", "s: $a=[1 2]", "duplicate-key"},
        {"s { $a ../x $a ../y }", "s: $a=../x", "duplicate-key"},
        {"s { $a \"\" $a 2 }", "s:", "duplicate-key"},
        {"s { proxies { } Proxies { } }", "s:", "duplicate-key"},
        {"s { /* a b */\n$a 1 }", "s: /*=a b=*/ $a=1", "not-a-comment"},
        {"s { ; x\n$a 1 }", "s: ;=x $a=1", "not-a-comment"},
        {"s { /$b 2\n$a 1 }", "s: /$b=2 $a=1", "not-a-comment"},
        {"/* c */ s { $a 1 }", "/*:", "not-a-comment"},
        {"s { $a 1 [$WIN32||$X360] }", "s:", "bad-condition"},
        {"s { $a 1 [$WIN32 || $OSX] x }", "s: $a=1 [$win32=|| $osx]=x", "bad-condition"},
        {"s { $a 1 [!$PS3] }", "s:", "bad-condition"},
        {"s { $a $color[0] x\n$b 2 }", "s: $b=2", "bad-condition"},
        {"s { !Parameters { $a 1 } }", "s:", "ignored-block"},
        {"#include \"b.vmt\" s { $a 1 }", "s: $a=1", "ignored-block"},
        {"s { $a “x” }", "s: $a=“x”", "lookalike"},
        {"s { \"$a\xC2\xA0\" 1 }", "s: $a\xC2\xA0=1", "lookalike"},
        {"", "failed", "no-shader"},
        {" // only this\n", "failed", "no-shader"},
    };
    run_cases(cases, COUNT_OF(cases));
}

START_TEST(only_common_forgives_slips)
{
    static const Case cases[] = {
        {"\xEF\xBB\xBFs { $a 1 }", "s: $a=1", "byte-order-mark", "failed"},
        {"s { \"$a \" 1 }", "s: $a=1", "space-in-key", "s: $a =1"},
        {"s { \"$a b\" 1 }", "s: $ab=1", "space-in-key", "s: $a b=1"},
        {"s { \"$a\tb\" 1 }", "s: $ab=1", "space-in-key", "s: $a\tb=1"},
        {"s { $c\n[1E1 0 0] }", "s: $c=[1E1 0 0]", "unquoted-value", "s: $c=[1E1 0=0]"},
        {"s { $c\n{255 0} }", "s: $c={255 0}", "unquoted-value", "s:"},
        {"s { $c [1 0 0 }", "s: $c=[1 0 0", "unquoted-value", "s: $c=[1 0=0"},
        {"s { $c [$WIN32] [1 0 0] }", "s: $c=[1 0 0]", "unquoted-value", "s: $c=[1 0=0]"},
        {"s { $c [$X360] [1 0 0] }", "s:", "unquoted-value", "s: 0=0]"},
        {"s { $t center\t0 0 scale 1 1 rotate 0 translate 0 0 }",
         "s: $t=center\t0 0 scale 1 1 rotate 0 translate 0 0", "unquoted-value",
         "s: $t=center 0=0 scale=1 1=rotate"},
        {"s { $c [1 0 0] $b 2 }", "s: $c=[1 0 0] $b=2", "unquoted-value", "s: $c=[1 0=0] $b=2"},
        {"s { $c [1 0]\n$b 2 }", "s: $c=[1 0] $b=2", "unquoted-value", "s: $c=[1 0]=$b"},
        {"s { $c [1] 5\n6 }", "s: $c=[1] 5=6", "unquoted-value", "s:"},
        {"s { $c {255 128 0} $b 2 }", "s: $c={255 128 0} $b=2", "unquoted-value", "s: $b=2"},
        {"s { $c [1 0 0] [$X360] }", "s:", "unquoted-value", "s: $c=[1"},
        {"s { $t scale 2 2\n$b 2 }", "s: $t=scale 2 2 $b=2", "unquoted-value",
         "s: $t=scale 2=2 $b=2"},
    };
    run_cases(cases, COUNT_OF(cases));
}

static Str as_utf16(Str utf8, bool big_endian, bool marked)
{
    Buf wide = {.arena = fixture.arena};
    for (size_t at = 0; at < utf8.len; marked = false) {
        uint32_t code = marked ? 0xFEFF : utf8_next(utf8, &at);
        buf_char(&wide, (char)(big_endian ? code >> 8 : code));
        buf_char(&wide, (char)(big_endian ? code : code >> 8));
    }
    return buf_str(&wide);
}

START_TEST(encodings_read_alike)
{
    const Str clean = STR("s // é\n{ $a \"café\" }");
    for (int form = 0; form < 4; form++) {
        ck_assert_str_eq(load(as_utf16(clean, form & 1, form & 2), DIALECT_COMMON), "s: $a=café");
        ck_assert_str_eq(diag_ids(), form == 2 ? "" : "encoding");
    }
    ck_assert_str_eq(load(STR("s // c\r{ $a \"café\" }"), DIALECT_COMMON), "s: $a=café");
    ck_assert_str_eq(diag_ids(), "encoding");
    ck_assert_str_eq(load(STR("s { $a \"caf\xE9\" }"), DIALECT_COMMON), "s: $a=café");
    ck_assert_str_eq(diag_ids(), "code-page");
    ck_assert_str_eq(load(STR("s // \xE9\n{ }"), DIALECT_COMMON), "s:");
    assert_no_diags();
}

START_TEST(a_nul_ends_the_text)
{
    ck_assert_str_eq(load(STR("s { $a 1 \0 $b 2 }"), DIALECT_COMMON), "s: $a=1");
    ck_assert_str_eq(diag_ids(), "nul-byte missing-brace");
    ck_assert_str_eq(load(STR("s { $a 1 }\0\0\n"), DIALECT_COMMON), "s: $a=1");
    assert_no_diags();
}

static Str repeated(const char *start, const char *middle, int count, const char *end)
{
    Buf text = {.arena = fixture.arena};
    buf_append(&text, str_from(start));
    while (count-- > 0)
        buf_append(&text, str_from(middle));
    buf_append(&text, str_from(end));
    return buf_str(&text);
}

START_TEST(sizes_are_bounded)
{
    load(repeated("s { $a ", "x", 5000, " }"), DIALECT_COMMON);
    ck_assert_str_eq(diag_ids(), "long-token");
    ck_assert_uint_eq(vmt_find(&vmt, "$a")->value.len, 4095);

    ck_assert_str_eq(load(repeated("s { $a 1 ", "proxies { ", 120, ""), DIALECT_COMMON), "s: $a=1");
    ck_assert_str_eq(diag_ids(), "deep-nesting missing-brace");
    ck_assert_str_eq(load(repeated("s { ", "b { ", 100000, ""), DIALECT_COMMON), "failed");
    ck_assert_str_eq(diag_ids(), "deep-nesting over-limit");
    ck_assert_str_eq(load(repeated("s { }", "        ", 1 << 19, ""), DIALECT_COMMON), "failed");
    ck_assert_str_eq(diag_ids(), "over-limit");
}

START_TEST(spans_point_at_the_source)
{
    load(STR("s\r\n{\r\n  \"$é\"  value\r\n}"), DIALECT_COMMON);
    uint32_t line, column;
    span_position(vmt.params.items[0].value_span, &line, &column);
    ck_assert_uint_eq(line, 3);
    ck_assert_uint_eq(column, 9);
    ck_assert_uint_eq(vmt.params.items[0].value_span.length, 5);
}

START_TEST(written_text_reads_back)
{
    KvNode inner = {STR("$b"), STR("{1}")};
    KvNode block = {STR("dx9"), .is_block = true, .children = &inner};
    KvNode pair = {STR("$a"), STR("x\" $injected \"1"), .next = &block};
    KvNode root = {STR("Shader"), .is_block = true, .children = &pair};
    Buf text = {.arena = fixture.arena};
    kv_write(&text, &root);
    assert_str(buf_str(&text), "\"Shader\"\n{\n\t\"$a\" \"x' $injected '1\"\n"
                               "\t\"dx9\"\n\t{\n\t\t\"$b\" \"{1}\"\n\t}\n}\n");
    ck_assert_str_eq(load(buf_str(&text), DIALECT_SDK2013), "Shader: $a=x' $injected '1 $b={1}");
    assert_no_diags();
}

TEST_MAIN(sound_text_draws_no_message, faults_have_the_engines_outcome, only_common_forgives_slips,
          encodings_read_alike, a_nul_ends_the_text, sizes_are_bounded, spans_point_at_the_source,
          written_text_reads_back)
