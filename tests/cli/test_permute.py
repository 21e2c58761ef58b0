"""`vmtc permute`, and templates of the user's own."""

import json

from harness import ROOT, main
from packs import PackCase, vmt

PHONG = ["VertexLitGeneric", "--set", "phong=1,bumpmap=1"]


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

    def test_too_large_a_request_is_refused_with_its_count(self):
        [error] = self.diagnostics("permute", "VertexLitGeneric", "--vary", ",".join(self.axes()),
                                   "-o", "out", status=1)
        self.assertEqual(error["id"], "too-many-variants")
        self.assertRegex(error["message"], r"\d{9,}")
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
            (["Nothing", "--list"], "no shader"),
            ([*PHONG, "--vary", "rimlihgt", "--count"], "did you mean 'rimlight'"),
            (["VertexLitGeneric", "--set", "phong=7", "--count"], "0..1"),
            (["VertexLitGeneric", "--set", "lights=0..2", "--count"], "one value"),
            (PHONG, "--output"),
        ]:
            self.assertIn(text, self.vmtc("permute", *args, status=2).stderr)


class OwnTemplates(PackCase):
    def setUp(self):
        super().setUp()
        self.write("mod/materials/sign.vmt", vmt("UnlitGeneric"))
        self.unlit = (ROOT / "templates/unlit.glsl").read_text()

    def test_a_new_or_edited_template_is_seen(self):
        (self.dir / "mine").mkdir()
        options = ["-t", "gl330", "--templates", "mine", "--depfile", "out.d"]
        self.build(*options)
        for name in ("FirstMaterial", "SecondMaterial"):
            self.write("mine/unlit.glsl", self.unlit.replace("UnlitMaterial", name))
            self.build(*options)
            self.assertIn(name, self.manifest()["blocks"])
        self.assertIn("mine/unlit.glsl", (self.dir / "out.d").read_text())

    def test_two_blocks_may_not_share_a_name(self):
        self.write("mod/materials/face.vmt", vmt())
        self.write("mine/unlit.glsl", self.unlit.replace("UnlitMaterial", "ModelMaterial"))
        ids = self.diagnostic_ids("build", "mod/materials", "--templates", "mine", "-o", "out", status=1)
        self.assertIn("block-conflict", ids)
        self.assertFalse((self.dir / "out/manifest.json").exists())


if __name__ == "__main__":
    main()
