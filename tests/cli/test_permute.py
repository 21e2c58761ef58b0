"""`vmtc permute`, and templates of the user's own."""

import json

from harness import main
from packs import PackCase, vmt

PHONG = ["VertexLitGeneric", "--set", "phong=1,bumpmap=1"]

SMALL_TEMPLATE = """#version 450
#ifdef GL_VERTEX_SHADER
layout(location = 0) in vec4 p;
void main() { gl_Position = p; }
#else
layout(location = 0) out vec4 color;
%s
void main() { color = %s; }
#endif
"""


class Permute(PackCase):
    def keys(self, pack="out"):
        return {
            key: name
            for name, program in self.manifest(pack)["programs"].items()
            for key in [program["key"], *program.get("aliases", [])]
        }

    def count(self, *args):
        return int(self.vmtc("permute", *args, "--count").stdout)

    def axes(self, shader="VertexLitGeneric"):
        return [line.split()[0] for line in self.vmtc("permute", shader, "--list").stdout.splitlines()]

    def test_every_variant_has_a_key_and_compiles(self):
        request = [*PHONG, "--vary", "lightwarp,rimlight,envmap,selfillum,lights=0..4"]
        self.assertEqual(self.count(*request), 80)
        self.assertIn("80 variants", self.vmtc("permute", *request, "-o", "out").stdout)
        listed = self.vmtc("permute", *request, "--count", "-v").stdout.split()[1:]
        self.assertEqual(sorted(self.keys()), sorted(listed))
        self.assertIn("model:bumpmap=1,lights=2,phong=1,rimlight=1", listed)
        self.assertEqual(self.manifest()["materials"], {})
        self.assertGreater(self.compile_pack(stride=7), 20)

    def test_equal_variants_and_stages_are_merged(self):
        self.vmtc("permute", *PHONG, "--vary", "lightwarp,lights=0..1", "-t", "vulkan", "-o", "out")
        keys = self.keys()
        self.assertEqual(keys["model:bumpmap=1,lights=0,phong=1"],
                         keys["model:bumpmap=1,lights=0,lightwarp=1,phong=1"])
        self.assertEqual(len(self.manifest()["programs"]), 3)
        self.assertEqual(len(list(self.dir.glob("out/shaders/vulkan/*.vert.spv"))), 2)

    def test_keys_and_files_do_not_depend_on_the_other_axes_or_threads(self):
        self.vmtc("permute", *PHONG, "--vary", "rimlight", "-o", "few")
        self.vmtc("permute", *PHONG, "--vary", "envmap,rimlight,fog", "-o", "out", "-j1")
        self.vmtc("permute", *PHONG, "--vary", "fog,rimlight,envmap", "-o", "again", "-j5")
        self.assertLess(self.keys("few").items(), self.keys().items())
        self.assert_same_pack("out", "again")
        again = self.vmtc("permute", *PHONG, "--vary", "fog,rimlight,envmap", "-o", "out")
        self.assertIn("up to date", again.stdout)

    def test_impossible_combinations_are_pruned(self):
        self.assertEqual(self.count("VertexLitGeneric", "--set", "bumpmap", "--vary", "phong,rimlight"), 3)
        self.assertEqual(self.count("UnlitGeneric", "--vary", "lights=1..4,fog"), 2)
        ids = self.diagnostic_ids("permute", "VertexLitGeneric", "--set", "rimlight", "-o", "out", status=1)
        self.assertEqual(ids, ["no-variants"])

    def test_only_what_was_asked_for_can_be_impossible(self):
        keys = self.vmtc("permute", "VertexLitGeneric", "--vary", "alphatest", "--count", "-v").stdout
        self.assertEqual(keys.split(), ["2", "model", "model:alpha=2,alphatest=1"])
        for settings in ("alphatest=1,alpha=0", "term=3"):
            ids = self.diagnostic_ids("permute", "VertexLitGeneric", "--set", settings, "--count", status=1)
            self.assertEqual(ids, ["no-variants"])

    def test_an_axis_that_a_shader_ignores_counts_once(self):
        for axes in ("fog", "fog=0", "fog=1", "lights,fog,skinning"):
            self.assertEqual(self.count("Sky", "--vary", axes), 1, axes)

    def test_ambient_is_an_axis_too(self):
        self.vmtc("permute", "VertexLitGeneric", "--ambient", "sh9", "-t", "vulkan", "-o", "out")
        self.assertEqual(list(self.keys()), ["model:ambient_sh=1"])
        self.assertEqual(self.manifest()["options"]["ambient"], "sh9")

    def test_a_target_may_be_repeated(self):
        self.write("phone.json", json.dumps({"extends": "gles300", "max_lights": 8}))
        self.vmtc("permute", "Sky", "-t", "gl330,GL330,phone.json,./phone.json", "-o", "out")
        self.assertEqual(list(self.manifest()["targets"]), ["gl330", "phone"])
        self.write("other/phone.json", json.dumps({"extends": "gl450"}))
        ids = self.diagnostic_ids("permute", "Sky", "-t", "phone.json,other/phone.json", "-o", "out", status=1)
        self.assertEqual(ids, ["bad-profile"])

    def test_too_large_a_request_is_refused_with_its_count(self):
        [error] = self.diagnostics("permute", "VertexLitGeneric", "--vary", ",".join(self.axes()),
                                   "-o", "out", status=1)
        self.assertEqual(error["id"], "too-many-variants")
        counted = self.vmtc("permute", "VertexLitGeneric", "--vary", ",".join(self.axes()), "--count")
        self.assertIn("[rough-count]", counted.stderr)
        self.assertIn(f" {int(counted.stdout)} combinations", error["message"])
        request = [*PHONG, "--set", "detail,alpha=2", "--vary", "lights,term,detailmode,phongmask",
                   "--vary", "fog,skinning,ambient_sh,lightwarp,rimlight,envmap,selfillum,phongwarp,alphatest"]
        [error] = self.diagnostics("permute", *request, "-o", "out", status=1)
        self.assertIn(f"{self.count(*request)} variants", error["message"])
        self.assertFalse((self.dir / "out").exists())

    def test_a_limit_leaves_variants_out(self):
        self.write("two.json", json.dumps({"extends": "vulkan", "max_lights": 3}))
        ids = self.diagnostic_ids("permute", *PHONG, "--vary", "lights,fog", "-t", "two.json",
                                  "-o", "out", status=1)
        self.assertEqual(ids, ["target-limit"])
        self.assertEqual(len(self.keys()), 8)

    def test_wrong_calls(self):
        for args, text in [
            (["Nothing", "--list"], "it has Cable, "),
            ([*PHONG, "--vary", "rimlihgt", "--count"], "did you mean 'rimlight'"),
            (["VertexLitGeneric", "--set", "phong=7", "--count"], "0..1"),
            (["VertexLitGeneric", "--set", "lights=0..2", "--count"], "one value"),
            ([*PHONG, "--vary", "lights=0,2", "--count"], "lights=0,lights=2"),
            (PHONG, "--output"),
        ]:
            self.assertIn(text, self.vmtc("permute", *args, status=2).stderr)


class OwnTemplates(PackCase):
    def setUp(self):
        super().setUp()
        self.write("mod/materials/sign.vmt", vmt("UnlitGeneric"))

    def write_template(self, declarations, color):
        self.write("mine/unlit.glsl", SMALL_TEMPLATE % (declarations, color))

    def write_block(self, name):
        self.write_template(f"layout(binding = 2) uniform {name} {{ vec4 glow; }};", "glow")

    def test_a_new_or_edited_template_is_seen(self):
        (self.dir / "mine").mkdir()
        options = ["-t", "vulkan", "--templates", "mine", "--depfile", "out.d"]
        self.build(*options)
        for name in ("FirstMaterial", "SecondMaterial"):
            self.write_block(name)
            self.build(*options)
            self.assertIn(name, self.manifest()["blocks"])
        self.assertIn("mine/unlit.glsl", (self.dir / "out.d").read_text())

    def test_a_material_is_told_what_a_target_cannot_take(self):
        sample = "texture(a, vec2(0)) + texture(b, vec2(0))"
        samplers = "layout(set = 1, binding = 0) uniform sampler2D a; layout(%s) uniform sampler2D b;"
        for declarations, color, target, problem, text in [
            ("", "vec4(bitCount(int(gl_FragCoord.x)))", "gles300", "cannot-translate", "bitCount"),
            (samplers % "set = 1, binding = 16", sample, "d3d11", "cannot-translate", "s0 to s15"),
            (samplers % "set = 2, binding = 0", sample, "vulkan", "template-interface", "same binding"),
        ]:
            self.write_template(declarations, color)
            [error] = self.diagnostics("build", "mod/materials", "--templates", "mine", "-t", target,
                                       "--textures", "none", "-o", "out", status=1)
            self.assertEqual((error["id"], error["file"]), (problem, "mod/materials/sign.vmt"))
            self.assertIn(text, error["message"])

    def test_variants_may_declare_a_sampler_differently(self):
        declarations = "layout(set = 1, binding = 3 + FOG) uniform sampler2D a;"
        declarations = f"#if !defined(FOG)\n#define FOG 1\n#endif\n{declarations}"
        self.write_template(declarations, "texture(a, vec2(0))")
        self.vmtc("permute", "UnlitGeneric", "--vary", "fog", "--templates", "mine", "-t", "vulkan", "-o", "out")
        bindings = {p["key"]: p["samplers"][0]["binding"] for p in self.manifest()["programs"].values()}
        self.assertEqual(bindings, {"unlit:fog=0": 3, "unlit": 4})

    def test_two_blocks_may_not_share_a_name(self):
        self.write("mod/materials/face.vmt", vmt())
        self.write_block("ModelMaterial")
        ids = self.diagnostic_ids("build", "mod/materials", "--templates", "mine", "-t", "vulkan",
                                  "-o", "out", status=1)
        self.assertIn("block-conflict", ids)
        self.assertFalse((self.dir / "out/manifest.json").exists())


if __name__ == "__main__":
    main()
