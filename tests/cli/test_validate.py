"""vmtc validate: a good pack passes, and each kind of damage fails with the material and cause."""

import json
import re
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

import numpy as np
from browser import Browser
from harness import BUILD, DATA, ROOT, SANITIZED, Case, main, needs_data, needs_tool
from PIL import Image

PHONG = '$basetexture noise $bumpmap bumps $phong 1 $phongexponent 9 $phongboost 1 ' \
        '$phongfresnelranges "[1 1 1]"'
MATERIALS = {
    "flat": "UnlitGeneric { $basetexture other }",
    "lambert": "VertexLitGeneric { $basetexture noise }",
    "soft": "VertexLitGeneric { $basetexture noise $halflambert 1 }",
    "shiny": f"VertexLitGeneric {{ {PHONG} }}",
}


class PackCase(Case):
    def setUp(self):
        super().setUp()
        random = np.random.default_rng(2)
        for name in ("noise", "other"):
            blobs = Image.fromarray(random.integers(0, 256, (4, 4, 3), dtype=np.uint8))
            self.write(f"materials/{name}.png", blobs.resize((64, 64), Image.BILINEAR))
        self.write("materials/bumps.png", Image.new("RGB", (8, 8), (150, 120, 250)))
        for name, text in MATERIALS.items():
            self.write(f"materials/{name}.vmt", text)

    def keep_only(self, *names):
        for name in MATERIALS.keys() - names:
            (self.dir / f"materials/{name}.vmt").unlink()

    def build(self, *options, pack="out"):
        self.vmtc("build", "materials", "-o", pack, *options)
        self.pack = self.manifest(pack)

    def program(self, material):
        return self.pack["programs"][self.pack["materials"][material]["programs"][0]["program"]]

    def shader(self, material, stage="fragment", target="gl330"):
        return self.dir / "out" / self.program(material)["targets"][target][stage]

    def texture(self, material, target="gl330"):
        name = self.pack["materials"][material]["textures"]["base_texture"]["texture"]
        return self.dir / "out" / self.pack["textures"][name]["targets"][target]["files"][0]

    def save(self):
        """Writes self.pack back, with sizes and hashes that fit the files as they are now."""
        paths = list(self.pack["files"])
        hashes = subprocess.check_output([BUILD / "tests" / "hash_files", *paths], text=True,
                                         cwd=self.dir / "out").split()
        for path, digest in zip(paths, hashes):
            self.pack["files"][path] = {"size": (self.dir / "out" / path).stat().st_size,
                                        "xxh128": digest}
        self.write("out/manifest.json", json.dumps(self.pack))

    def validate(self, *options, status=0):
        self.done = self.vmtc("validate", "out", "--format", "json", *options, status=status)
        self.results = json.loads(self.done.stdout)
        self.assertEqual(self.results["passed"], status == 0)
        return {material["name"]: material for material in self.results["materials"]}

    def assert_fails(self, expected, *options):
        """`expected` maps every material that should fail to one of its causes."""
        failed = {name: {finding["id"] for finding in material["findings"]}
                  for name, material in self.validate(*options, status=1).items()
                  if not material["passed"]}
        self.assertEqual(set(failed), set(expected), self.done.stderr)
        for name, cause in expected.items():
            self.assertIn(cause, failed[name], self.done.stderr)
            self.assertRegex(self.done.stderr, rf"error: {name}: .*\[{cause}\]")


def swap(a, b):
    first, second = a.read_bytes(), b.read_bytes()
    a.write_bytes(second)
    b.write_bytes(first)


class GoodPacks(PackCase):
    def test_every_target_passes_and_each_program_is_compiled_once(self):
        shutil.copy(self.dir / "materials/shiny.vmt", self.dir / "materials/twin.vmt")
        self.build("-t", "gl330,gl450,gles300,vulkan,d3d11")
        done = self.vmtc("validate", "out")
        self.assertEqual(done.stderr, "")
        self.assertIn("Compiled 20 programs", done.stdout)
        self.assertIn("5 of 5 materials good on 5 targets", done.stdout)

    def test_noise_that_compresses_badly_is_no_failure(self):
        for name, side in (("noise", 8), ("other", 64)):
            texels = np.random.default_rng(side).integers(0, 256, (side, side, 3), dtype=np.uint8)
            self.write(f"materials/{name}.png", Image.fromarray(texels))
        self.keep_only("flat", "shiny")
        self.build("-t", "gl330,gles300")
        self.validate("--against", "materials")

    def test_every_variant_is_drawn(self):
        self.keep_only("flat", "lambert", "soft")
        self.build("-t", "gl330", "--vary", "lights=1..2,skinning", "--bake")
        self.validate("--against", "materials/lambert.vmt", "materials/flat.vmt", "--size", "32")
        self.assertEqual(self.results["counts"]["pictures_drawn"], 12 + 8)
        self.assertRegex(self.done.stderr, r"warning: soft: .*\[not-compared\]")

    def test_permutations_pass_and_fail_with_no_material(self):
        self.vmtc("permute", "UnlitGeneric", "--vary", "fog", "-t", "gl330", "-o", "out")
        self.validate()
        next((self.dir / "out/shaders/gl330").iterdir()).unlink()
        self.validate(status=1)
        self.assertEqual(self.results["findings"][0]["id"], "damaged-pack")

    @needs_data
    def test_the_corpus(self):
        names = (DATA / "corpus/complete.txt").read_text().split("\n")[:-1]
        unique = {name.lower().split("/materials/", 1)[1]: DATA / "corpus" / name for name in names}
        sample = list(unique.values())[:: 100 if SANITIZED else 40]
        self.vmtc("build", *sample, "-o", "out", "-q", status=(0, 1))
        self.assertGreater(len(self.validate("--size", "48")), len(sample) * 0.9)


class Damage(PackCase):
    def test_swapped_shaders(self):
        self.build("-t", "gl330")
        swap(self.shader("flat"), self.shader("shiny"))
        self.assert_fails({"flat": "swapped-file", "shiny": "swapped-file"})
        self.save()
        self.assert_fails({"flat": "swapped-file", "shiny": "swapped-file"})

    def test_stages_swapped_after_the_driver_has_cached_them(self):
        self.keep_only("flat", "lambert")
        self.build("-t", "gl330")
        self.validate()
        stages = self.program("flat")["targets"]["gl330"]
        stages["vertex"], stages["fragment"] = stages["fragment"], stages["vertex"]
        self.save()
        self.assert_fails({"flat": "driver-rejects-shader"})

    def test_programs_swapped_in_the_manifest(self):
        self.build("-t", "vulkan")
        flat, shiny = self.program("flat"), self.program("shiny")
        flat["targets"], shiny["targets"] = shiny["targets"], flat["targets"]
        self.save()
        self.assert_fails({"flat": "reflection-mismatch", "shiny": "reflection-mismatch"})

    def test_swaps_of_programs_that_take_the_same_inputs(self):
        self.build("-t", "gl330")
        lambert, soft = (self.pack["materials"][name] for name in ("lambert", "soft"))
        programs = self.program("lambert"), self.program("soft")
        for first, second, key in ((*programs, "targets"), (lambert, soft, "programs")):
            first[key], second[key] = second[key], first[key]
            self.save()
            self.assert_fails({"lambert": "swapped-shader", "soft": "swapped-shader"})
            first[key], second[key] = second[key], first[key]

    def test_shaders_may_be_edited_once_their_hash_is_removed(self):
        self.build("-t", "gl330,d3d11")
        self.shader("flat").write_text(self.shader("flat").read_text() + "// mine\n")
        del self.pack["materials"]["flat"]["shader_hash"]
        self.pack["targets"] = dict(reversed(self.pack["targets"].items()))  # order does not count
        self.save()
        self.validate()

    def test_a_swap_that_only_the_pictures_show(self):
        self.keep_only("flat", "lambert", "soft")
        self.build("-t", "gl330,gles300")  # their texture formats differ
        a, b = self.program("lambert")["targets"], self.program("soft")["targets"]
        a["gles300"], b["gles300"] = b["gles300"], a["gles300"]
        self.save()
        self.assert_fails({"lambert": "targets-differ", "soft": "targets-differ"})

    def test_a_truncated_texture(self):
        self.keep_only("flat", "lambert")
        self.build("-t", "gl330,d3d11")
        path = self.texture("flat", "d3d11")
        path.write_bytes(path.read_bytes()[:-100])
        self.assert_fails({"flat": "damaged-pack"})
        self.assertIn("truncated", self.done.stderr)
        self.save()
        self.assertFalse(self.validate(status=1)["flat"]["passed"])
        self.assertRegex(self.done.stderr, rf"{path.name}: error: flat: ")

    def test_a_wrong_uniform_offset(self):
        self.keep_only("flat", "lambert")
        for target in ("gl330", "vulkan", "d3d11"):
            self.build("-t", target)
            block = self.pack["blocks"][self.program("flat")["blocks"][-1]]
            member = next(member for member in block["members"] if member["name"] == "tint")
            member["offset"] += 4
            self.save()
            self.assert_fails({"flat": "reflection-mismatch"})
            self.assertIn(f".tint is vec3 at offset {member['offset']}", self.done.stderr)
            shutil.rmtree(self.dir / "out")

    def test_a_uniform_offset_past_its_block(self):
        self.keep_only("flat", "lambert")
        self.build("-t", "gl330")
        block = self.pack["blocks"][self.program("flat")["blocks"][-1]]
        for offset in block["size"], 1 << 30:
            block["members"][0]["offset"] = offset
            self.save()
            self.assertRegex(self.vmtc("validate", "out", status=1).stderr,
                             rf"at offset {offset}, .* used by flat \[bad-pack\]")

    def test_wrong_bindings(self):
        self.keep_only("flat", "lambert")
        for target, key in (("gl450", "binding"), ("d3d11", "binding"), ("vulkan", "set")):
            self.build("-t", target)
            self.program("flat")["samplers"][0][key] += 1
            self.save()
            self.assert_fails({"flat": "reflection-mismatch"})
            shutil.rmtree(self.dir / "out")

    def test_a_missing_file(self):
        self.keep_only("flat", "lambert")
        self.build()
        self.shader("lambert", target="vulkan").unlink()
        self.assert_fails({"lambert": "damaged-pack"})

    def test_a_manifest_that_cannot_be_read(self):
        self.build("-t", "gl330")
        text = json.dumps(self.pack)
        for damaged, cause in ((text[:-40], "bad-json"),
                               (json.dumps({**self.pack, "materials": 3}), "bad-pack"),
                               (json.dumps({**self.pack, "format": 2}), "newer-pack")):
            self.write("out/manifest.json", damaged)
            self.validate("--report", "gallery", status=1)
            self.assertEqual([finding["id"] for finding in self.results["findings"]], [cause])

    def test_shaders_that_are_broken(self):
        self.build("-t", "gl330,vulkan")
        flat, shiny, module = self.shader("flat"), self.shader("shiny"), self.shader("soft", "vertex", "vulkan")
        end = lambda path, line: path.write_text(re.sub(r"}\s*$", line + "\n}\n", path.read_text()))
        end(flat, "out_color.r = sqrt(-1.0 - out_color.g);")
        end(shiny, "nonsense;")
        module.write_bytes(module.read_bytes()[:-8])
        self.save()
        self.assert_fails({"flat": "nan-pixels", "shiny": "driver-rejects-shader", "soft": "bad-shader"})

    def test_entries_that_do_not_fit_together(self):
        self.build("-t", "gl330")
        materials = self.pack["materials"]
        texture = self.pack["textures"][materials["flat"]["textures"]["base_texture"]["texture"]]
        texture["targets"]["gl330"]["width"] *= 2
        materials["shiny"]["uniforms"]["sparkle"] = [1]
        self.program("soft")["targets"] = {}
        self.save()
        self.assert_fails({"flat": "texture-mismatch", "shiny": "material-mismatch",
                           "soft": "draw-failed"})


class Comparisons(PackCase):
    def test_against_shows_the_cost_of_compression_and_a_stale_pack(self):
        self.keep_only("flat", "lambert")
        self.build("-t", "gl330", "--dialect", "sdk2013")
        psnr = self.validate("--against", "materials")["flat"]["differences"]["reference"]["psnr"]
        self.assertTrue(30 < psnr < 60, psnr)
        self.write("materials/flat.vmt", "UnlitGeneric { $basetexture noise }")
        self.assert_fails({"flat": "sources-differ"}, "--against", "materials/flat.vmt")
        self.validate("--against", "nowhere", status=1)

    def test_against_sees_a_small_change_and_the_wrong_sources(self):
        self.keep_only("flat")
        self.build("-t", "gl330")
        self.write("materials/flat.vmt", 'UnlitGeneric { $basetexture other $color "[1 1 0.9]" }')
        self.write("materials/new.vmt", "UnlitGeneric {}")
        self.assert_fails({"flat": "sources-differ"}, "--against", "materials/flat.vmt")
        self.validate("--against", "materials/new.vmt", status=1)
        self.assertEqual([finding["id"] for finding in self.results["findings"]],
                         ["not-compared", "sources-differ"])

    def test_against_compares_like_with_like(self):
        self.write("materials/flat.vmt", 'UnlitGeneric { "GPU>=2?$color" "[1 0 0]" }')
        self.write("aged.json", '{"extends": "gl330", "gpu_level": 1}')
        unlit = (ROOT / "templates/unlit.glsl").read_text()
        self.write("mine/unlit.glsl", re.sub(r"}\s*#endif\s*$", "out_color.b = 0.5;\n}\n#endif\n", unlit))
        self.vmtc("build", "materials/flat.vmt", "-t", "aged.json,gl330", "--templates", "mine", "-o", "out")
        self.assert_fails({"flat": "sources-differ"}, "--against", "materials/flat.vmt")
        self.validate("--against", "materials/flat.vmt", "--templates", "mine")

    def test_baseline_names_what_changed(self):
        self.build("-t", "gl330", pack="old")
        self.write("materials/shiny.vmt", MATERIALS["shiny"].replace("exponent 9", "exponent 12"))
        (self.dir / "materials/soft.vmt").unlink()
        self.build("-t", "gl330")
        materials = self.validate("--baseline", "old")
        self.assertEqual([name for name in materials if materials[name]["changed"]], ["shiny"])
        self.assertRegex(self.done.stderr, r"shiny: .*\[baseline-differs\]")
        self.assertRegex(self.done.stderr, r"soft: .*gone")
        self.assert_fails({"shiny": "baseline-differs"}, "--baseline", "old", "-Werror", "-Wno-not-compared")
        self.assertEqual(self.results["findings"], [])

    def test_junit(self):
        self.write('materials/a<b>&"\x01.vmt', "UnlitGeneric {}")
        self.build("-t", "gl330")
        self.texture("flat").unlink()
        self.vmtc("validate", "out", "--format", "junit", "-o", "ci/results.xml", status=1)
        suite = ElementTree.parse(self.dir / "ci/results.xml").find("testsuite")
        self.assertEqual((suite.get("tests"), suite.get("failures")), ("6", "1"))
        self.assertEqual(suite.find("testcase[failure]").get("name"), "flat")
        self.assertIn('a<b>&"\ufffd', [case.get("name") for case in suite])


class Outputs(PackCase):
    def test_results_never_replace_a_manifest(self):
        self.build("-t", "gl330")
        shutil.copytree(self.dir / "out", self.dir / "old")
        before = self.manifest()
        for pack in "out", "old":
            found = self.diagnostic_ids("validate", "out", "--baseline", "old", "--format", "json",
                                        "-o", f"{pack}/manifest.json", status=1)
            self.assertEqual(found, ["output-is-input"])
            self.assertEqual(self.manifest(pack), before)

    def test_a_gallery_replaces_a_gallery_but_no_other_page(self):
        self.build("-t", "gl330")
        call = ["validate", "out", "--size", "8", "--report"]
        self.vmtc(*call, "gallery")
        kept = self.write("gallery/pictures/holiday-1.png", "")
        self.vmtc("build", "materials/flat.vmt", "-t", "gl330", "-o", "out")
        self.vmtc(*call, "gallery")
        self.assertEqual({path.name for path in self.dir.glob("gallery/*/*")},
                         {"index.js", "material-0.js", "program-0.js", "material-0.png",
                          "texture-0.png", kept.name})
        page = self.write("site/index.html", "<title>My mod</title>")
        self.assertEqual(self.diagnostic_ids(*call, "site", status=1), ["foreign-output"])
        self.assertEqual(list(page.parent.iterdir()), [page])
        self.assertEqual(page.read_text(), "<title>My mod</title>")


class Gallery(PackCase):
    @needs_tool("chromium")
    def test_it_works_from_disk_and_names_stay_text(self):
        hostile = "<img src=x onerror=console.error(1)>"
        self.write(f"materials/{hostile}.vmt",
                   f'VertexLitGeneric {{ {PHONG} $detail "</script><b>lost" }}')
        for i in range(220):
            self.write(f"materials/plain/{i}.vmt", "UnlitGeneric {}")
        self.build("-t", "gl330")
        self.texture("flat").unlink()
        self.vmtc("validate", "out", "--size", "16", "--mesh", "plane", "--baseline", "out",
                  "--report", "gallery", status=1)
        browser = Browser(self.addCleanup)
        browser.open((self.dir / "gallery/index.html").as_uri())
        browser.wait_for("document.querySelector('.card')")

        def cards(search, kind):
            return browser.evaluate(f"""
                byId("search").value = "{search}";
                byId("filter").value = "{kind}";
                byId("search").dispatchEvent(new Event("input"));
                [...document.querySelectorAll(".card > span:not(.blank)")].map((n) => n.textContent)""")

        self.assertEqual(len(cards("", "all")), 200)
        browser.evaluate("byId('more').scrollIntoView()")
        browser.wait_for("byId('grid').childElementCount > 200")
        self.assertEqual(cards("", "failed"), ["flat"])
        self.assertEqual(cards("VertexLit ONERROR", "warned"), [hostile])
        browser.evaluate("document.querySelector('.card').click()")
        browser.wait_for("document.querySelector('pre')?.textContent && "
                         "[...document.images].every((image) => image.naturalWidth)")
        details = browser.evaluate("byId('details').innerText")
        for text in (hostile, "</script><b>lost", "[missing-texture]", "From the baseline",
                     "base_texture", "depth write", "#version 330"):
            self.assertIn(text, details)
        self.assertEqual(browser.problems, [])


if __name__ == "__main__":
    main()
