"""`--target source`: what it writes, and that the game would draw the same from it."""

import re

import numpy as np
from harness import main, picture_difference
from picture_files import PictureCase, noise, vtf
from PIL import Image

CLAMP, NORMAL_MAP, ALPHA = 0xC, 0x80, 0x2000
RAMP = "0 #282c40, 0.48 #50485a, 0.52 #96645a, 0.6 #8c8c8c, 1 #969696"
HERO = f"""$basetexture body $bumpmap normals %normalmapconvention opengl $phong 1 $phongboost 4
    %phongmask shine %phongexponentmap gloss %albedotintmask metal $rimlight 1 $rimlightboost 3
    %rimmask rim %selfillummask glow %lightwarp "{RAMP}" """


def blobs(mode, seed, size=32):
    values = noise(8, 8, len(mode), seed=seed).squeeze()
    return Image.fromarray(values).resize((size, size), Image.BICUBIC)


class SourceCase(PictureCase):
    def setUp(self):
        super().setUp()
        self.pictures = {
            name: blobs("L", seed)
            for seed, name in enumerate(["shine", "gloss", "metal", "rim", "glow"])
        }
        self.pictures["body"] = blobs("RGB", 9)
        self.pictures["normals"] = Image.blend(
            Image.new("RGB", (32, 32), (128, 128, 255)), blobs("RGB", 10), 0.25
        )
        for name, picture in self.pictures.items():
            self.write(f"mod/materials/{name}.png", picture)

    def material(self, body, name="hero", shader="VertexLitGeneric"):
        return self.write(f"mod/materials/{name}.vmt", f"{shader} {{ {body} }}")

    def build(self, *options, status=0):
        return self.diagnostic_ids(
            "build", "mod", "-t", "source", "-o", "out", *options, status=status
        )

    def text(self, name="hero"):
        return (self.dir / f"out/materials/{name}.vmt").read_text()

    def pairs(self, name="hero"):
        return dict(re.findall(r'"([^"\n]*)" "([^"\n]*)"', self.text(name)))

    def texture(self, key, name="hero"):
        facts, surfaces = self.read(self.dir / f"out/materials/{self.pairs(name)[key]}.vtf")
        return facts, surfaces[0][0][0]

    def files(self, pattern="*.vtf"):
        return sorted(path.name for path in (self.dir / "out/materials").rglob(pattern))


class RoundTrip(SourceCase):
    def test_the_game_draws_the_same(self):
        self.write("mod/materials/small.png", blobs("L", 3, 8))
        bodies = [
            HERO,
            "$basetexture body $phong true %phongmask small $color2 [1, .5, .5] %tintmask glow"
            ' $basetexturetransform "scale 2 3 rotate 30"',
            "$basetexture body %opacity glow $alphatest 1",
        ]
        for i, body in enumerate(bodies):
            self.material(body, f"m{i}")
        self.build("--textures", "raw")
        for i in range(len(bodies)):
            with self.subTest(bodies[i]):
                self.vmtc(
                    "render",
                    f"mod/materials/m{i}.vmt",
                    "-o",
                    "a.png",
                    "--textures",
                    "raw",
                    "--size",
                    "96",
                )
                done = self.vmtc(
                    "render",
                    f"out/materials/m{i}.vmt",
                    "-o",
                    "b.png",
                    "--textures",
                    "raw",
                    "--size",
                    "96",
                    "--dialect",
                    "sdk2013",
                )
                self.assertNotIn("warning", done.stderr)
                self.assertLessEqual(picture_difference(self.dir / "a.png", self.dir / "b.png"), 2)


class Textures(SourceCase):
    def test_each_mask_is_in_its_channel(self):
        self.material(HERO)
        self.build("--textures", "raw")
        p = {name: np.array(picture) for name, picture in self.pictures.items()}
        p["normals"][..., 1] ^= 255
        white = np.full_like(p["rim"], 255)
        for key, channels, flags in [
            ("$basetexture", [p["body"], p["glow"]], ALPHA),
            ("$bumpmap", [p["normals"], p["shine"]], ALPHA | NORMAL_MAP),
            ("$phongexponenttexture", [p["gloss"], p["metal"], white, p["rim"]], ALPHA),
        ]:
            facts, texels = self.texture(key)
            self.assertEqual(
                [facts[k] for k in ("version", "stored", "mips", "flags", "resources")],
                ["7.4", "BGRA8888", 6, flags, [0x01, 0x30]],
            )
            self.assert_same(texels, np.dstack(channels))
        facts, _ = self.texture("$lightwarptexture")
        self.assertEqual((facts["width"], facts["flags"] & CLAMP), (256, CLAMP))
        self.assertNotIn("%", self.text())
        for key in "$selfillum", "$rimmask", "$phongalbedotint":
            self.assertEqual(self.pairs()[key], "1")

    def test_formats(self):
        self.write("mod/materials/odd.png", Image.fromarray(noise(6, 10, 3)))
        self.material(
            f'$basetexture body $phong 1 %phongmask shine $detail odd %lightwarp "{RAMP}"'
        )
        self.build()
        keys = "$basetexture", "$bumpmap", "$detail", "$lightwarptexture"
        self.assertEqual(
            [self.texture(key)[0]["stored"] for key in keys], ["DXT1", "DXT5", "BGR888", "BGR888"]
        )
        self.assertEqual(self.pairs()["$basetexture"], "body")

    def test_shared_once_and_never_confused(self):
        for name, mask in ("a", "glow"), ("b", "glow"), ("c", "rim"):
            self.material(f"$basetexture body %selfillummask {mask}", name)
        self.material("$basetexture body", "d")
        self.build()
        a, b, c, d = (self.pairs(name)["$basetexture"] for name in "abcd")
        self.assertEqual((a, len({a, c, d}), len(self.files())), (b, 3, 3))
        # A picture that has the very name that a packed texture was given.
        self.write(f"mod/materials/{a}.png", blobs("RGB", 5))
        self.material(f"$basetexture {a}", "e")
        self.build()
        self.assertEqual((self.pairs("e")["$basetexture"], len(self.files())), (a, 4))
        self.assertNotEqual(self.pairs("a")["$basetexture"], a)

    def test_finished_vtfs_are_copied(self):
        file = vtf(noise(32).tobytes(), 8, 8, 13, minor=3, chunks=[(b"\x10", b"sheet")])
        cube = vtf(noise(6 * 8).tobytes(), 4, 4, 13, minor=5, flags=0x4000, chunks=[])
        self.write("mod/materials/Old.vtf", file)
        self.write("mod/materials/sky.vtf", cube)
        self.write("mod/materials/sky.hdr.vtf", cube)
        self.material("$basetexture OLD $envmap sky")
        self.build()
        self.assertEqual(self.files(), ["old.vtf", "sky.hdr.vtf", "sky.vtf"])
        self.assertEqual((self.dir / "out/materials/old.vtf").read_bytes(), file)
        facts, faces = self.read(self.dir / "out/materials/sky.vtf")
        self.assertEqual((facts["version"], facts["stored"]), ("7.4", "DXT1"))
        self.assert_same(faces, self.read(cube)[1])
        self.build("--vtf-version", "7.5")
        self.assertEqual((self.dir / "out/materials/sky.vtf").read_bytes(), cube)

    def test_a_mask_costs_compressed_colours_nothing(self):
        blocks = noise(64, 8)
        blocks[:, 1] |= 0x80  # four colours in each
        blocks[:, 3] &= 0x7F
        original = self.write("mod/materials/old.vtf", vtf(blocks.tobytes(), 32, 32, 13))
        self.material("$basetexture old %selfillummask glow")
        self.build()
        self.assert_same(self.texture("$basetexture")[1][..., :3], self.pixels(original)[..., :3])

    def test_names_that_the_game_would_misread(self):
        self.write("mod/materials/body.v2.png", blobs("RGB", 4))
        self.material('$basetexture "body.v2" $detail " glow.png "')
        self.build()
        self.assertEqual(
            [self.pairs()[key] for key in ("$basetexture", "$detail")], ["body.v2.vtf", "glow"]
        )
        self.assertEqual(self.files(), ["body.v2.vtf", "glow.vtf"])

    def test_none(self):
        self.material(HERO)
        self.build("--textures", "none")
        self.assertEqual(self.files("*"), ["hero.vmt"])

    def test_a_material_is_not_installed_before_its_textures(self):
        self.material("$basetexture body")
        self.build()
        (self.dir / "out/materials/hero.vmt").unlink()
        (self.dir / "out/materials/body.vtf").unlink()
        self.write("out/materials/body.vtf/in the way", "")
        self.build(status=1)
        self.assertEqual(self.files("*.vmt"), [])

    def test_a_damaged_picture_fails_only_its_materials(self):
        path = self.dir / "mod/materials/glow.png"
        path.write_bytes(path.read_bytes()[:-5])
        self.material("$basetexture body %selfillummask glow $detail rim")
        self.material("$basetexture body", "other")
        self.assertIn("truncated-image", self.build(status=1))
        self.assertEqual(self.files("*"), ["body.vtf", "other.vmt"])


class Text(SourceCase):
    def test_what_is_carried_over(self):
        self.material(
            """$basetexture body $surfaceprop metal %keywords hero $mine on "hdr?$color" "[2 2 2]"
            $emissiveblendtexture glow $speed "[1,2]" "<dx90" { $basetexture rim }
            Proxies { Unheard { a b } Equals { srcVar1 "$speed[0]" resultVar $alpha } }""",
            "base",
        )
        self.material('include "materials/base.vmt" insert { $nocull 1 }', shader="patch")
        self.build()
        self.assertEqual(
            " ".join(self.text().replace('"', "").split()),
            "VertexLitGeneric { $basetexture body $surfaceprop metal %keywords hero $mine on "
            "hdr?$color [2 2 2] $emissiveblendtexture glow $speed [1 2] <dx90 { $basetexture rim } "
            "Proxies { Unheard { a b } Equals { srcVar1 $speed[0] resultVar $alpha } } $nocull 1 }",
        )
        self.assertEqual(self.files(), ["body.vtf", "glow.vtf", "rim.vtf"])

    def test_defaults_and_slips_are_written_out(self):
        self.material('$bumpmap normals $phong yes $phongboost "" "$phongtint " "{255, 128, 0}"')
        self.build()
        self.assertEqual(
            self.pairs(),
            {
                "$bumpmap": "normals",
                "$phong": "1",
                "$phongboost": "1",
                "$phongtint": "{255 128 0}",
                "$phongexponent": "5",
                "$phongfresnelranges": "[0 0.5 1]",
            },
        )
        self.assertEqual(self.diagnostic_ids("check", "out", "--dialect", "sdk2013"), [])

    def test_authoring_key_for_other_machines(self):
        self.material('$basetexture body "<dx90" { %selfillummask glow }')
        self.assertEqual(self.build(), ["conditional-authoring-key"])


class Refusals(SourceCase):
    def test_what_source_cannot_express(self):
        self.write("mod/materials/vast.png", Image.new("L", (8192, 1)))
        self.material("$basetexture body", "sound")
        for body, shader, diagnostic in [
            ("$basetexture body", "Illustrative", "not-in-source"),
            ("$bumpmap normals $phong 1 $phongdisablehalflambert 1", None, "not-in-source"),
            ("$basetexture body %selfillummask glow %tintmask rim", None, "base-alpha-taken"),
            ("$basetexture body %selfillummask glow $translucent 1", None, "base-alpha-taken"),
            ("$basetexture body $selfillum 1 %opacity rim", None, "base-alpha-taken"),
            ("$basetexture nowhere %opacity glow", None, "cannot-pack"),
            ("$basetexture vast", None, "too-large-for-source"),
        ]:
            with self.subTest(body, shader=shader):
                self.material(body, shader=shader or "VertexLitGeneric")
                self.assertIn(diagnostic, self.build(status=1))
                self.assertEqual(self.files("*.vmt"), ["sound.vmt"])

    def test_a_later_parameter_that_changes_nothing(self):
        self.material("$bumpmap normals $phong 1 $phongdisablehalflambert 0 $phongalbedoboost 3")
        self.build()
        self.assertEqual(self.pairs()["$phongalbedoboost"], "3")

    def test_other_targets_keep_what_source_refuses(self):
        self.material("$basetexture body %selfillummask glow %opacity rim")
        self.vmtc("build", "mod", "-t", "source,gl330", "-o", "out", status=1)
        self.assertIn("hero", self.manifest()["materials"])

    def test_inputs_are_never_overwritten(self):
        path = self.material(HERO)
        before = path.read_bytes(), sorted(path.parent.iterdir())
        self.assertIn(
            "output-is-input",
            self.diagnostic_ids("build", "mod", "-t", "source", "-o", "mod", status=1),
        )
        self.assertEqual((path.read_bytes(), sorted(path.parent.iterdir())), before)

    def test_a_repainted_picture_beats_the_vtf_that_is_installed(self):
        self.material("$basetexture body")
        self.build("--textures", "raw")
        self.write("mod/materials/body.png", Image.new("RGB", (4, 4), (1, 2, 3)))
        self.build("--textures", "raw", "-I", "out")
        self.assertEqual(self.texture("$basetexture")[1][0, 0, :3].tolist(), [1, 2, 3])

    def test_an_input_in_the_output_folder_is_never_removed(self):
        self.vmtc("texture", "mod/materials/body.png", "-o", "out/materials/theirs.vtf")
        self.material("$basetexture theirs")
        self.build("-I", "out")
        self.material("$basetexture body")
        self.build("-I", "out")
        self.assertEqual(self.files(), ["body.vtf", "theirs.vtf"])


if __name__ == "__main__":
    main()
