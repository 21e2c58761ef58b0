// Prefixes, fallback blocks, patches and #base.
#include "support/vmt_text.h"

static Vmt vmt;

#define LOAD_AS(dialect, machine, ...)                                                             \
    load_files((MemoryFile[]){__VA_ARGS__}, COUNT_OF(((MemoryFile[]){__VA_ARGS__})), dialect,      \
               machine, &vmt)
#define LOAD(...)                  LOAD_AS(DIALECT_COMMON, MACHINE_DEFAULT, __VA_ARGS__)
#define LOAD_ON(machine, text)     LOAD_AS(DIALECT_COMMON, machine, MEMORY_FILE("a.vmt", text))
#define PATCH(name, include, body) MEMORY_FILE(name, "patch { include \"" include "\" " body " }")

static const Machine modern = {95, 3, false}, with_hdr = {95, 3, true}, low = {95, 1, false},
                     dx90 = {90, 3, false}, dx81 = {81, 0, false}, dx70 = {70, 0, false};

START_TEST(prefixes_test_the_machine)
{
    const MemoryFile file = MEMORY_FILE(
        "a.vmt",
        "s { HDR?$a 1 ldr?$b 1 srgb?$c 1 !srgb_pc?$d 1 360?$e 1 !sonyps3?$f 1 lowfill?$g 1 "
        "GPU>=2?$h 1 gpu<2?$i 1 }");
    ck_assert_str_eq(LOAD(file), "s: $b=1 $c=1 $f=1 $h=1");
    assert_no_diags();
    ck_assert(vmt.is_conditional);
    assert_str(vmt_find(&vmt, "$c")->origin, "srgb?");
    ck_assert_str_eq(LOAD_AS(DIALECT_COMMON, with_hdr, file), "s: $a=1 $c=1 $f=1 $h=1");
    ck_assert_str_eq(LOAD_AS(DIALECT_COMMON, dx81, file), "s: $b=1 $d=1 $f=1 $i=1");

    ck_assert_str_eq(LOAD_ON(modern, "s { $a 1 ldr?$a 2 ldr?$b 2 $b 1 }"), "s: $a=2 $b=2");
    assert_no_diags();
    ck_assert_str_eq(LOAD_ON(modern, "s { $a 1 xbox?$a 2 360?$a 3 }"), "s: $a=1");
    ck_assert_str_eq(diag_ids(), "bad-condition");
    ck_assert(!vmt.is_conditional);
}

START_TEST(blocks_fit_the_machine)
{
    static const struct {
        const char *shader, *block;
        const Machine *fits, *does_not;
    } cases[] = {
        {"s", "GPU<2", &low, &modern},
        {"s", "GPU<1", &dx81, &low},
        {"s", "GPU>=2", &modern, &low},
        {"s", "<dx90", &dx81, &dx90},
        {"s", "<DX95", &dx90, &modern},
        {"s", "<=DX90", &dx90, &modern},
        {"s", ">=DX90", &dx90, &dx81},
        {"s", ">DX90", &modern, &dx90},
        {"s", "<dx90_20b", &dx81, &modern},
        {"s", ">=dx90_20b", &modern, &dx81},
        {"s", "hdr_dx9", &with_hdr, &modern},
        {"s", "ldr", &modern, &with_hdr},
        {"SDK_Sky", "sdk_sky_DX9", &modern, &dx81},
        {"Sky", "Sky_HDR_DX9", &with_hdr, &modern},
        {"Water", "Water_DX9_HDR", &with_hdr, &modern},
        {"Water", "Water_DX90", &modern, &with_hdr},
        {"Refract", "Refract_DX80", &dx81, &modern},
        {"Refract", "Refract_DX60", &dx70, &dx81},
        {"EyeRefract", "Eyes_dx8", &dx81, &modern},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        MemoryFile file = {STR("materials/a.vmt"),
                           str_format(fixture.arena, "%s { %s { $a in } $a out }", cases[i].shader,
                                      cases[i].block)};
        LOAD_AS(DIALECT_COMMON, *cases[i].fits, file);
        assert_str(vmt_find(&vmt, "$a")->origin, cases[i].block);
        LOAD_AS(DIALECT_COMMON, *cases[i].does_not, file);
        assert_str(vmt_find(&vmt, "$a")->value, "out");
        ck_assert(vmt.is_conditional);
        assert_no_diags();
    }
}

START_TEST(one_block_applies)
{
    ck_assert_str_eq(LOAD_ON(with_hdr, "s { s_dx9 { $a 1 } s_hdr_dx9 { $b 2 } }"), "s: $b=2");
    ck_assert_str_eq(diag_ids(), "ignored-block");
    ck_assert_str_eq(LOAD_ON(dx81, "s { <dx90 { $a 1 } <dx90 { $b 2 } }"), "s: $a=1");
    ck_assert_str_eq(LOAD_ON(modern, "s { other_dx9 { $a 1 } }"), "s:");
    ck_assert_str_eq(diag_ids(), "ignored-block");
    ck_assert_str_eq(LOAD_ON(low, "s { $envmap e $a 1 GPU<2 { $envmap \"\" } }"), "s: $a=1");
}

START_TEST(a_blocks_proxies_stand_in)
{
    const MemoryFile file =
        MEMORY_FILE("a.vmt", "s { <dx90 { Proxies { old {} } } proxies { new {} } }");
    LOAD(file);
    assert_str(vmt.proxies->children->key, "new");
    LOAD_AS(DIALECT_COMMON, dx81, file);
    assert_str(vmt.proxies->children->key, "old");
}

START_TEST(a_fallback_material_replaces_the_whole)
{
    const MemoryFile a = MEMORY_FILE("a.vmt", "s { $a 1 <dx90 { $fallbackmaterial Old\\B } }");
    const MemoryFile b = MEMORY_FILE("old/b.vmt", "t { $b 2 }");
    ck_assert_str_eq(LOAD(a, b), "s: $a=1");
    ck_assert_str_eq(LOAD_AS(DIALECT_COMMON, dx81, a, b), "t: $b=2");
    ck_assert(vmt.is_conditional);
    ck_assert_str_eq(LOAD_AS(DIALECT_COMMON, dx81, a), "failed");
    ck_assert_str_eq(diag_ids(), "missing-include");
    ck_assert_str_eq(LOAD_ON(dx81, "s { <dx90 { $fallbackmaterial a } }"), "failed");
    ck_assert_str_eq(diag_ids(), "include-cycle");
}

#define BASE MEMORY_FILE("b.vmt", "s { $a 1 $b 2 proxies { sine { min 0 } } GPU<2 { $a low } }")

START_TEST(patches_insert_and_then_replace)
{
    ck_assert_str_eq(LOAD(PATCH("a.vmt", "Materials\\B.vmt", ""), BASE), "s: $a=1 $b=2");
    assert_no_diags();
    ck_assert_str_eq(LOAD(PATCH("a.vmt", "materials/b.vmt", "insert { $A 5 $b \"\" $c 6 }"), BASE),
                     "s: $a=5 $c=6");
    assert_str(vmt_find(&vmt, "$a")->origin, "patch insert");
    assert_str(vmt_find(&vmt, "$a")->value_span.source->path, "materials/a.vmt");
    assert_str(vmt.shader_span.source->path, "materials/b.vmt");
    ck_assert_str_eq(
        LOAD(PATCH("a.vmt", "materials/b.vmt", "replace { $a 5 $c 7 $d 8 } insert { $c 6 }"), BASE),
        "s: $a=5 $b=2 $c=7");
    ck_assert_str_eq(diag_ids(), "nothing-to-replace");
    ck_assert_str_eq(LOAD(PATCH("a.vmt", "materials/b.vmt", "$a 5 hdr { }"), BASE), "s: $a=1 $b=2");
    ck_assert_str_eq(diag_ids(), "outside-patch ignored-block");
    ck_assert_str_eq(LOAD(PATCH("a.vmt", "materials/b.vmt", "insert { $a 5 $a 6 }"), BASE),
                     "s: $a=6 $b=2");
    ck_assert_str_eq(diag_ids(), "duplicate-key");
}

START_TEST(patches_merge_blocks_before_they_are_chosen)
{
    const MemoryFile patch = PATCH("a.vmt", "materials/b.vmt",
                                   "insert { $a 5 gpu<2 { $c 3 } "
                                   "Proxies { Sine { max 1 } Sine { max 2 } } }");
    ck_assert_str_eq(LOAD_AS(DIALECT_COMMON, low, patch, BASE), "s: $a=low $b=2 $c=3");
    assert_str(vmt_find(&vmt, "$c")->origin, "patch insert, GPU<2");
    const KvNode *sine = vmt.proxies->children;
    assert_str(kv_find(sine, "min")->value, "0");
    assert_str(kv_find(sine, "max")->value, "1");
    assert_str(kv_find(sine->next, "max")->value, "2");
    assert_str(kv_find(vmt.tree, "$a")->value, "5");
}

START_TEST(includes_are_checked)
{
    ck_assert_str_eq(LOAD(PATCH("a.vmt", "materials/bb.vmt", ""), BASE), "failed");
    ck_assert_str_eq(diag_ids(), "missing-include");
    ck_assert(strstr(fixture.diags->list.items[0].hint.ptr, "did you mean materials/b.vmt?"));
    ck_assert_str_eq(LOAD(MEMORY_FILE("a.vmt", "patch { insert { $a 1 } }")), "failed");
    ck_assert_str_eq(LOAD(PATCH("a.vmt", "../materials/b.vmt", ""), BASE), "failed");
    ck_assert_str_eq(LOAD(PATCH("a.vmt", "materials/c.vmt", ""), MEMORY_FILE("c.vmt", "")),
                     "failed");
    ck_assert_str_eq(diag_ids(), "no-shader missing-include");

    ck_assert_str_eq(LOAD(PATCH("a.vmt", "b", ""), BASE), "s: $a=1 $b=2");
    ck_assert_str_eq(diag_ids(), "include-path");
    ck_assert_str_eq(LOAD_AS(DIALECT_SDK2013, modern, PATCH("a.vmt", "b.vmt", ""), BASE), "failed");
}

START_TEST(patches_of_patches_are_followed_to_a_limit)
{
    const MemoryFile outer = PATCH("a.vmt", "materials/c.vmt", "replace { $c outer }");
    ck_assert_str_eq(LOAD(outer, PATCH("c.vmt", "materials/b.vmt", "insert { $c 3 $d 4 }"), BASE),
                     "s: $a=1 $b=2 $c=outer $d=4");
    ck_assert_str_eq(diag_ids(), "nested-patch");
    ck_assert_str_eq(LOAD(outer, PATCH("c.vmt", "materials/a.vmt", "")), "failed");
    assert_diag(DIAG_INCLUDE_CYCLE);

    MemoryFile chain[18];
    for (int i = 0; i < 18; i++)
        chain[i] = (MemoryFile){str_format(fixture.arena, "materials/%d.vmt", i),
                                str_format(fixture.arena,
                                           i < 17 ? "patch { include materials/%d.vmt }" : "s%d {}",
                                           i + 1)};
    ck_assert_str_eq(load_files(chain + 1, 17, DIALECT_COMMON, modern, &vmt), "s18:");
    ck_assert_str_eq(load_files(chain, 18, DIALECT_COMMON, modern, &vmt), "failed");
    assert_diag(DIAG_OVER_LIMIT);
}

START_TEST(base_adds_what_is_lacking)
{
    ck_assert_str_eq(LOAD(MEMORY_FILE("x/a.vmt", "#base ../b.vmt t { $b mine } #base c.txt"), BASE,
                          MEMORY_FILE("x/c.txt", "u { $a late $c 3 }")),
                     "t: $b=mine $a=1 $c=3");
    assert_no_diags();
    assert_str(vmt_find(&vmt, "$c")->origin, "#base");
    ck_assert_str_eq(LOAD_ON(modern, "#base none.vmt t { $a 1 }"), "t: $a=1");
    ck_assert_str_eq(diag_ids(), "missing-base");
    ck_assert_str_eq(LOAD_ON(modern, "#base a.vmt t { }"), "failed");
}

// Twelve files that each name the next four times would be 16 million loads.
START_TEST(bases_cannot_multiply)
{
    MemoryFile files[12];
    for (int i = 0; i < 12; i++) {
        Buf text = {.arena = fixture.arena};
        for (int repeat = 0; repeat < 4; repeat++)
            buf_format(&text, "#base %d.vmt\n", i + 1);
        buf_append(&text, STR("s { }"));
        files[i] = (MemoryFile){str_format(fixture.arena, "materials/%d.vmt", i), buf_str(&text)};
    }
    ck_assert_str_eq(load_files(files, 12, DIALECT_COMMON, modern, &vmt), "failed");
    assert_diag(DIAG_OVER_LIMIT);
}

// If anything here were quadratic, this would pass the suite's time limit.
START_TEST(large_patches_merge)
{
    enum { KEYS = 100000 };
    Buf keys = {.arena = fixture.arena};
    for (int i = 0; i < KEYS; i++)
        buf_format(&keys, "$k%d 1\n", i);
    const char *text = buf_str(&keys).ptr;
    LOAD({STR("materials/a.vmt"),
          str_format(fixture.arena, "patch { include materials/b.vmt replace { %s } }", text)},
         {STR("materials/b.vmt"), str_format(fixture.arena, "s { %s }", text)});
    ck_assert_uint_eq(vmt.params.count, KEYS);
    assert_str(vmt.params.items[KEYS - 1].origin, "patch replace");
}

TEST_MAIN(prefixes_test_the_machine, blocks_fit_the_machine, one_block_applies,
          a_blocks_proxies_stand_in, a_fallback_material_replaces_the_whole,
          patches_insert_and_then_replace, patches_merge_blocks_before_they_are_chosen,
          includes_are_checked, patches_of_patches_are_followed_to_a_limit,
          base_adds_what_is_lacking, bases_cannot_multiply, large_patches_merge)
