"""`vmtc build`: what a pack holds, whatever the order of work."""

import json
import shutil

from harness import ROOT, main
from packs import PackCase, contents, noise, vmt

ALL_TARGETS = "gl330,gl450,gles300,vulkan,d3d11"


class Build(PackCase):
    def setUp(self):
        super().setUp()
        self.write_mod()

    def test_the_manifest_lists_exactly_what_is_there(self):
        summary = self.build().stdout
        self.assertRegex(summary, r"^3 materials, 2 programs, 3 textures, [\d.]+ .?B, \d")
        self.assertRegex(summary, r"packing: \d+ samplers to \d+")
        manifest = self.manifest()
        self.assertEqual(manifest["format"], 1)
        self.assertEqual(list(manifest["materials"]), ["face", "red_face", "sign"])
        self.assertEqual(manifest["materials"]["sign"]["shader"], "UnlitGeneric")
        self.assertEqual(sorted(manifest["targets"]), ["d3d11", "gl330", "vulkan"])
        files = [name for name, data in contents(self.dir / "out").items() if data is not None]
        self.assertEqual(sorted(files), sorted([*manifest["files"], "manifest.json"]))
        self.assertNotIn(str(self.dir), json.dumps(manifest))

    def test_every_target_compiles(self):
        self.build("-t", ALL_TARGETS)
        self.assertEqual(self.compile_pack(), 2 * 2 * 5)
        image = next(iter(self.manifest()["textures"].values()))["targets"]
        self.assertTrue(image["d3d11"]["files"][0].endswith(".dds"))
        self.assertIn("astc", image["gles300"]["format"])
        self.assertEqual(image["gl450"]["files"], image["vulkan"]["files"])

    def test_a_material_has_just_what_its_program_reads(self):
        self.build()
        manifest = self.manifest()
        for name, material in manifest["materials"].items():
            program = self.program_of(name)
            self.assertEqual(set(material["textures"]), {s["name"] for s in program["samplers"]})
            text = "".join((self.dir / "out" / path).read_text()
                           for path in program["targets"]["gl330"].values())
            for uniform in material["uniforms"]:
                self.assertIn("." + uniform, text)
        self.assertEqual(self.program_of("face"), self.program_of("red_face"))

    def test_packs_do_not_depend_on_threads_folder_or_order(self):
        self.build("-j1", "--vary", "lights=0..2")
        shutil.copytree(self.dir / "mod", self.dir / "far/away/other")
        names = [f"other/materials/{name}.vmt" for name in ["sign", "red_face", "face"]]
        self.vmtc("build", *names, "-j7", "--vary", "lights=2,lights=0..1", "-t", "vulkan,d3d11",
                  "-t", "gl330", "-o", self.dir / "second", cwd=self.dir / "far/away")
        self.assert_same_pack("out", "second")

    def test_a_failed_material_is_left_out(self):
        self.build(out="good")
        self.write("mod/materials/odd.vmt", vmt("NoSuchShader"))
        self.assertIn("3 materials (and 1 failed)", self.build(status=1).stdout)
        self.assert_same_pack("out", "good")

    def test_a_damaged_picture_fails_only_its_materials(self):
        self.build(out="good")
        whole = self.write("mod/materials/cut.png", noise(9, 64))
        whole.write_bytes(whole.read_bytes()[:-4000])
        self.write("mod/materials/cut.vmt", vmt(basetexture="cut", phong=1, bumpmap="bumps"))
        self.assertIn("cut.png", self.build(status=1).stderr)
        self.assert_same_pack("out", "good")

    def test_a_missing_texture_is_marked(self):
        self.write("mod/materials/lost.vmt", vmt(basetexture="nowhere"))
        self.assertIn("nowhere", self.build().stderr)
        textures = self.manifest()["materials"]["lost"]["textures"]
        self.assertEqual([entry["missing"] for entry in textures.values()], ["nowhere"])

    def test_cube_maps_can_be_added(self):
        cubes = ["-I", ROOT / "tests/conformance/world", "--cube-map", "tex/cube2"]
        self.build(*cubes, "--cube-map", "tex/cube", "--cube-map", "tex/cube2")
        manifest = self.manifest()
        self.assertEqual(list(manifest["cube_maps"]), ["tex/cube", "tex/cube2"])
        self.assertEqual((self.dir / "out/manifest.json").read_text().count('"tex/cube2"'), 1)
        for texture in manifest["cube_maps"].values():
            self.assertEqual(manifest["textures"][texture]["type"], "cube")

    def test_texture_modes(self):
        self.build("--textures", "none")
        self.assertFalse((self.dir / "out/textures").exists())
        self.assertEqual([t["targets"] for t in self.manifest()["textures"].values()], [{}] * 3)
        self.build("--textures", "raw")
        for texture in self.manifest()["textures"].values():
            self.assertEqual(texture["targets"]["gl330"]["format"], "rgba8")

    def test_engine_axes(self):
        self.write("mod/materials/clear.vmt", vmt(basetexture="skin", nofog=1))
        self.build("--vary", "lights=0..4,fog,skinning", "-t", "vulkan")
        materials = self.manifest()["materials"]
        entries = materials["face"]["programs"]
        self.assertEqual(entries[0]["axes"], {"lights": 0, "fog": 0, "skinning": 0})
        self.assertEqual(entries[-1]["axes"], {"lights": 4, "fog": 1, "skinning": 1})
        self.assertIn("Skin", self.program_of("face", index=-1)["blocks"])
        distinct = {name: len({p["program"] for p in m["programs"]}) for name, m in materials.items()}
        self.assertEqual(distinct, {"face": 20, "red_face": 20, "sign": 4, "clear": 10})
        self.assertGreater(self.compile_pack(), 20)

    def test_bake_folds_constants_and_leaves_what_moves(self):
        proxy = "Proxies { Sine { sineperiod 2 resultvar $alpha } }"
        self.write("mod/materials/pulse.vmt", vmt("UnlitGeneric", proxy, basetexture="sign"))
        self.build("--bake")
        materials = self.manifest()["materials"]
        self.assertEqual(materials["face"]["uniforms"], {})
        self.assertNotEqual(self.program_of("face"), self.program_of("red_face"))
        moving = {entry["uniform"] for entry in materials["pulse"]["animation"]["uniforms"]}
        self.assertEqual(set(materials["pulse"]["uniforms"]), moving)
        self.compile_pack()

    def test_animation_has_only_live_operations_and_each_once(self):
        def ops(proxies):
            body = f"$unused 0 $twin 0 Proxies {{ {proxies} }}"
            self.write("mod/materials/pulse.vmt", vmt("UnlitGeneric", body, basetexture="sign"))
            self.build("-t", "vulkan")
            return self.manifest()["materials"]["pulse"].get("animation", {}).get("ops")

        sine = "Sine {{ sineperiod {} resultvar {} }}".format
        plain = ops(sine(2, "$alpha"))
        self.assertEqual(ops(sine(7, "$unused") + sine(2, "$alpha")), plain)
        self.assertIsNone(ops(sine(7, "$unused")))
        twice = ops(sine(2, "$alpha") + sine(2, '"$color[0]"'))
        self.assertEqual(len(twice), len({json.dumps(op) for op in twice}))
        self.assertEqual([op[0] for op in twice].count("sin"), 1)

    def test_ambient_harmonics_and_the_reference_route(self):
        self.build("--ambient", "sh9", "--pipeline", "reference", "-t", "vulkan")
        self.assertIn("ambient_sh=1", self.program_of("face")["key"])
        self.assertEqual(self.compile_pack(), 4)

    def test_wrong_calls_write_nothing(self):
        for args, text in [
            (["-t", "gl33"], "did you mean gl330"),
            (["-t", "gl330,,vulkan"], "unknown target"),
            (["--vary", "phong"], "lights, fog, skinning"),
            (["--vary", "lights=0..5"], "0..4"),
            (["--vary", "lights=3..1"], "0..4"),
            (["--textures", "some"], "auto|raw|none"),
        ]:
            self.assertIn(text, self.build(*args, status=2).stderr)
        self.vmtc("build", "mod/materials", status=2)
        self.vmtc("build", "-o", "out", status=2)
        self.assertFalse((self.dir / "out").exists())


class Profiles(PackCase):
    def setUp(self):
        super().setUp()
        self.write_mod()

    def profile(self, file="phone.json", **keys):
        return self.write(file, json.dumps({"extends": "gles300", **keys}, indent=1))

    def errors(self, *args):
        found = self.diagnostics("build", "mod/materials", "-o", "out", *args, status=1)
        return [diagnostic for diagnostic in found if diagnostic["severity"] == "error"]

    def test_a_profile_extends_a_built_in_one(self):
        self.build("-t", self.profile(max_texture_size=4, texture_formats=[], language="glsl", version=450))
        manifest = self.manifest()
        self.assertEqual(manifest["targets"]["phone"]["version"], 450)
        self.assertEqual(len(list((self.dir / "out/shaders/phone").iterdir())), 4)
        for texture in manifest["textures"].values():
            image = texture["targets"]["phone"]
            self.assertEqual((image["format"], image["width"]), ("rgba8", 4))

    def test_an_error_names_the_limit(self):
        for keys, args, left in [
            ({"max_samplers": 1}, [], ["sign"]),
            ({"max_lights": 2}, ["--vary", "lights"], ["sign"]),
            ({"max_uniform_bytes": 2048}, ["--vary", "skinning"], []),
        ]:
            errors = self.errors("-t", f"gl330,{self.profile(**keys)}", *args)
            self.assertEqual({error["id"] for error in errors}, {"target-limit"})
            self.assertIn(next(iter(keys)), errors[0]["message"])
            self.assertEqual(errors[0]["file"], "mod/materials/face.vmt")
            self.assertEqual(list(self.manifest()["materials"]), left)

    def test_machines_that_differ_give_overrides(self):
        self.write("mod/materials/sign.vmt",
                   vmt("UnlitGeneric", '"GPU<2?$basetexture" "skin"', basetexture="sign"))
        self.build("-t", f"gl330,{self.profile(gpu_level=1)}")
        manifest = self.manifest()
        self.assertNotIn("overrides", manifest["materials"]["face"])
        sign = manifest["materials"]["sign"]
        self.assertEqual(list(sign["overrides"]), ["phone"])
        usual, low = (body["textures"]["base_texture"]["texture"]
                      for body in (sign, sign["overrides"]["phone"]))
        self.assertTrue(usual.startswith("sign-") and low.startswith("skin-"))
        self.assertEqual(list(manifest["textures"][usual]["targets"]), ["gl330"])
        self.compile_pack()

    def test_faulty_profiles_are_pointed_at(self):
        for keys in [{"name": "../up"}, {"name": ".."}, {"name": ""}, {"max_sampler": 4},
                     {"max_lights": -1}, {"hdr": 1}, {"version": 310}, {"dx_level": 91},
                     {"texture_formats": ["etc2"]}, {"extends": "metal"}]:
            [error] = self.errors("-t", self.profile(**keys))
            self.assertEqual(error["id"], "bad-profile")
            self.assertEqual(error["line"], 2 if "extends" in keys else 4 if "etc2" in str(keys) else 3)
        [error] = self.errors("-t", f"gl330,{self.profile(name='GL330')}")
        self.assertIn("same folder", error["message"])
        self.assertEqual(self.errors("-t", "absent.json")[0]["id"], "cannot-read")
        self.assertFalse((self.dir / "out").exists())


if __name__ == "__main__":
    main()
