"""--c-header: what it declares, that compilers take it, and when it is written."""

import json
import re
import shutil
import subprocess

from harness import ROOT, main
from packs import PackCase, vmt

STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
C = ["cc", "-x", "c", "-std=c11", "-trigraphs"]
CXX = ["c++", "-x", "c++", "-std=c++11"]

ODD_NAMES = [
    "a-b", "a_b", "a/b", "a b", "a__b", "9lives", "class", "_", "日本", "中国", "é1", "count",
    "x*/ y", "q\"uote", "what??/next", "100%s%n", "$@", "new\nline",
]  # fmt: skip

DUMP = r"""
#include "pack.h"
#include "pack.h"
#include <stdio.h>

static void dump(const void *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        printf("%02x", ((const unsigned char *)data)[i]);
    putchar(' ');
}

int main(void)
{
    for (int m = 0; m < PACK_NUM_MATERIALS; m++) {
        for (int t = 0; t < PACK_NUM_TARGETS; t++) {
            const pack_program *program = pack_find(m, t, 3, 0, 1);
            for (const char *c = pack_material_names[m]; *c; c++)
                printf("%02x", (unsigned char)*c);
            printf(" %s ", pack_target_names[t]);
            dump(program->vertex[t].code, program->vertex[t].size);
            dump(program->fragment[t].code, program->fragment[t].size);
            putchar('\n');
        }
    }
}
"""


class Header(PackCase):
    def setUp(self):
        super().setUp()
        self.write_mod()
        self.header = self.dir / "pack.h"

    def compile(self, compiler, source, *args, succeeds=True):
        command = [*compiler, *STRICT, "-", *(args or ["-fsyntax-only"])]
        done = subprocess.run(command, input=source, cwd=self.dir, capture_output=True, text=True)
        self.assertEqual(done.returncode == 0, succeeds, done.stderr[-4000:])
        return done.stderr

    def assert_facts(self, facts, include='#include "pack.h"\n'):
        checks = "".join(f'static_assert({fact}, "");\n' for fact in facts)
        for compiler in C, CXX:
            self.compile(compiler, "#include <assert.h>\n" + include + checks)

    def test_numbers_are_the_manifest_s(self):
        self.build("--c-header", "pack.h", "--vary", "skinning")
        manifest, facts = self.manifest(), []
        for name, block in manifest["blocks"].items():
            words = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name)
            struct = f"pack_block_{words.lower()}"
            facts += [
                f"sizeof({struct}) == {block['size']}",
                f"PACK_BLOCK_SET_{words.upper()} == {block['set']}",
                f"PACK_BLOCK_BINDING_{words.upper()} == {block['binding']}",
            ]
            facts += [f"offsetof({struct}, {m['name']}) == {m['offset']}" for m in block["members"]]
        for program in manifest["programs"].values():
            for s in program["samplers"]:
                facts.append(f"PACK_SAMPLER_BINDING_{s['name'].upper()} == {s['binding']}")
            for a in program["attributes"]:
                facts.append(f"PACK_LOCATION_{a['name'].upper()} == {a['location']}")
        self.assertGreater(len(facts), 50)
        self.assert_facts(facts)

    def test_checks_can_fail(self):
        self.build("--c-header", "pack.h")
        moved = self.header.read_text().replace("float eye_position[3]", "float eye_position[5]")
        for compiler in C, CXX:
            self.assertIn(
                "does not match the shaders", self.compile(compiler, moved, succeeds=False)
            )

    def test_odd_names_stay_text_and_shaders_are_the_pack_s(self):
        for name in ODD_NAMES:
            self.write(f"mod/materials/{name}.vmt", vmt("UnlitGeneric", basetexture="sign"))
        self.write(
            "mod/materials/split.vmt", vmt(body='"GPU>=2?$halflambert" 1', basetexture="skin")
        )
        for name in "3d-low", "3d_low":
            self.write(
                f"{name}.json", json.dumps({"name": name, "extends": "vulkan", "gpu_level": 0})
            )
        targets = "gl330,3d-low.json,3d_low.json"
        self.build("--c-header", "pack.h", "--embed-shaders", "-t", targets, "--vary", "skinning")
        manifest = self.manifest()
        self.assertIn("overrides", manifest["materials"]["split"])
        self.assertLessEqual(set(ODD_NAMES), set(manifest["materials"]))
        self.assertTrue(self.header.read_bytes().isascii())

        expected = []
        for name, material in manifest["materials"].items():
            for target in manifest["targets"]:
                body = material.get("overrides", {}).get(target, material)
                program = next(p["program"] for p in body["programs"] if p["axes"]["skinning"])
                stages = manifest["programs"][program]["targets"][target]
                code = [
                    (self.dir / "out" / stages[s]).read_bytes().hex()
                    for s in ("vertex", "fragment")
                ]
                expected += [name.encode().hex(), target, *code]
        for compiler in C, CXX:
            self.compile(compiler, DUMP, "-o", "dump")
            printed = subprocess.check_output([self.dir / "dump"], text=True).split()
            self.assertTrue(printed == expected, compiler)

    def test_a_new_name_does_not_take_over_an_identifier(self):
        self.write("mod/materials/red-face.vmt", vmt("UnlitGeneric"))
        self.build("--c-header", "pack.h", "-t", "vulkan")
        self.assertEqual(
            len(re.findall(r"PACK_MATERIAL_RED_FACE_\w{8},", self.header.read_text())), 2
        )
        self.assertNotIn("PACK_MATERIAL_RED_FACE,", self.header.read_text())

    def test_templates_may_use_keywords_and_disagree(self):
        source = (ROOT / "templates/unlit.glsl").read_text()
        members = "float delete, delete_, linux, NULL; vec3 wide[2]; float thin[3];"
        source = source.replace("float detail_blend;", f"float detail_blend; {members}")
        source, count = re.subn(r"SAMPLER\(0\)", "SAMPLER(13)", source)
        self.assertEqual(count, 1)
        self.write("own/unlit.glsl", source)
        shutil.copytree(ROOT / "templates/include", self.dir / "own/include")
        self.build("--c-header", "pack.h", "--templates", "own", "-t", "vulkan")
        self.assert_facts([
            "PACK_SAMPLER_BINDING_UNLIT_BASE_TEXTURE == 13",
            "PACK_SAMPLER_BINDING_MODEL_BASE_TEXTURE == 0",
            "offsetof(pack_block_unlit_material, delete_) == offsetof(pack_block_unlit_material, delete__) + 4",
            "sizeof(((pack_block_unlit_material *)0)->thin[0]) == 16",
        ])  # fmt: skip

    def test_two_packs_in_one_program(self):
        self.build("--c-header", "pack.h", "--embed-shaders", "-t", "vulkan")
        self.vmtc("permute", "UnlitGeneric", "--vary", "fog", "-t", "vulkan", "-o", "all",
                  "--c-header", "deep/er/all.h", "--c-prefix", "All", "--embed-shaders")  # fmt: skip
        self.assert_facts(
            ["PACK_NUM_MATERIALS == 3", "ALL_NUM_MATERIALS == 0", "ALL_NUM_PROGRAMS == 2"],
            include=f'#include "pack.h"\n#include "deep/er/all.h"\n#include "{ROOT}/lib/include/vmtc.h"\n',
        )

    def test_is_written_only_when_it_must_be(self):
        self.build("--c-header", "pack.h")
        text, stamp = self.header.read_text(), self.header.stat().st_mtime_ns
        self.write(
            "mod/materials/sign.vmt", vmt("UnlitGeneric", basetexture="sign", color="[0 1 0]")
        )
        self.build("--c-header", "pack.h")
        self.assertEqual(self.header.stat().st_mtime_ns, stamp)

        self.build()
        self.header.unlink()
        self.assertIn("up to date", self.build("--c-header", "pack.h").stdout)
        self.assertEqual(self.header.read_text(), text)

    def test_is_reproducible(self):
        self.build("--c-header", "pack.h", "--embed-shaders", "-j1")
        self.vmtc("build", "materials", "-o", "../other", "--c-header", self.dir / "other.h",
                  "--embed-shaders", "-j4", cwd=self.dir / "mod")  # fmt: skip
        self.assertTrue(self.header.read_bytes() == (self.dir / "other.h").read_bytes())

    def test_refusals(self):
        for args in ["--embed-shaders"], ["--c-header", "a.h", "--c-prefix", "a-b"]:
            self.build(*args, status=2)
        self.build("--c-header", "a.h", "--depfile", "a.h", status=2)
        call = ["build", "mod/materials", "-o", "out", "--c-header"]
        for option in "--c-header", "--depfile":
            for path, why in [("mod/materials/sign.vmt", "output-is-input"),
                              ("out/manifest.json", "cannot-write")]:  # fmt: skip
                self.vmtc(*call[:-1])
                before = (self.dir / path).read_bytes()
                self.assertEqual(self.diagnostic_ids(*call[:-1], option, path, status=1), [why])
                self.assertEqual((self.dir / path).read_bytes(), before)
        self.assertEqual(self.diagnostic_ids(*call, "mod", status=1), ["cannot-write"])
        self.assertIn("no-header", self.diagnostic_ids(*call, "a.h", "-t", "source", status=1))


if __name__ == "__main__":
    main()
