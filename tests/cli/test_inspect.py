"""`vmtc inspect`."""

import csv
import json

from harness import DATA, ROOT, Case, main, needs_data

TEXTURES = ROOT / "tests/conformance/model"


class Inspect(Case):
    def setUp(self):
        super().setUp()
        self.write(
            "materials/base.vmt",
            "VertexLitGeneric {\n$basetexture tex/base\n$bumpmap tex/normal\n"
            '$phongalbedotint 1\n$phongexponent 9\n">=DX90" { $phong 1 }\n}',
        )
        self.write(
            "materials/hat.vmt",
            'patch {\ninclude materials/base.vmt\ninsert { $color2 "{255 0 51}" }\n}',
        )

    def inspect(self, *args):
        return json.loads(self.vmtc("inspect", *args, "--json").stdout)

    def test_a_material_says_where_each_value_came_from(self):
        found = self.inspect("materials/hat.vmt", "-I", TEXTURES)
        parameters = {row["name"]: row for row in found["parameters"]}
        self.assertEqual((found["shader"], found["path"]), ("VertexLitGeneric", "Phong"))
        self.assertIn("$bumpmap", found["path_reason"])
        self.assertEqual(parameters["$color2"]["value"], [1, 0, 0.2])
        self.assertEqual(parameters["$color2"]["origin"], "line 3 (patch insert)")
        self.assertEqual(parameters["$phong"]["origin"], "materials/base.vmt:6 (>=DX90)")
        self.assertEqual(parameters["$phongboost"]["origin"], "implied")
        self.assertIn("$phongexponenttexture", parameters["$phongalbedotint"]["note"])
        self.assertEqual([row["name"] for row in found["features"]], ["bumpmap", "phong"])
        self.assertEqual(found["uniforms"]["phong_exponent"], [9])
        self.assertLess(found["packing"]["bytes_after"], found["packing"]["bytes_before"])

    def test_the_text_form_has_the_same_facts(self):
        text = self.vmtc("inspect", "materials/hat.vmt").stdout
        self.assertIn("path: Phong\n", text)
        self.assertRegex(text, r"\$color2 +1 0 0.2 +line 3")
        self.assertRegex(text, r"base_texture .* missing")

    def test_a_texture(self):
        found = self.inspect(TEXTURES / "materials/tex/cube.vtf")
        self.assertEqual((found["container"], found["faces"]), ("VTF", 6))

    def test_a_texture_by_its_name_in_the_content_roots(self):
        self.assertEqual(self.inspect("Tex/cube.vtf", "-I", TEXTURES)["faces"], 6)
        log = self.vmtc("inspect", "tex/cub.vtf", "-I", TEXTURES, status=1).stderr
        self.assertIn("did you mean materials/tex/cube.vtf?", log)

    def test_columns_are_as_wide_as_their_characters(self):
        self.write("materials/wall.vmt", "UnlitGeneric {\n$basetexture стена\n$alpha .5\n}")
        rows = self.vmtc("inspect", "materials/wall.vmt").stdout.splitlines()
        self.assertEqual(len({row.index("line ") for row in rows if "line " in row}), 1)

    def test_a_pack(self):
        self.vmtc("build", "materials", "-I", TEXTURES, "-o", "out")
        found = self.inspect("out")
        self.assertEqual([row["name"] for row in found["materials"]], ["base", "hat"])
        self.assertEqual(found["program_count"], 1)

    def test_gpu_cost_grows_with_the_lights(self):
        found = self.inspect("materials/hat.vmt", "--gpu", "navi21", "--vary", "lights=1..2")
        cost = {
            row["key"]: row["instructions"] for row in found["gpu"] if row["stage"] == "fragment"
        }
        self.assertLess(
            cost["model:bumpmap=1,lights=1,phong=1"], cost["model:bumpmap=1,lights=2,phong=1"]
        )

    def test_what_cannot_be_read_is_named(self):
        self.write("junk.vtf", "junk")
        for thing in ("junk.vtf", "absent.vmt", "absent.vpk", "materials"):
            done = self.vmtc("inspect", thing, status=1)
            self.assertIn(thing, done.stderr)
            self.assertEqual(done.stdout, "")

    @needs_data
    def test_archives_are_listed(self):
        expected = {}
        with open(DATA / "formats/vpk/contents.tsv") as table:
            for row in csv.DictReader(table, delimiter="\t"):
                expected.setdefault(row["archive"], set()).add(
                    (row["path"], int(row["size"]), row["crc32"])
                )
        for archive, entries in expected.items():
            found = self.inspect(DATA / "formats/vpk" / archive)["entries"]
            self.assertEqual({(row["path"], row["size"], row["crc32"]) for row in found}, entries)


main()
