"""`vmtc texture`."""

import os
import struct

import numpy as np
from PIL import Image

from harness import ROOT, Case, main
from picture_files import noise, vtf

CONFORMANCE = ROOT / "tests/conformance"
CUBE = CONFORMANCE / "model/materials/tex/cube.vtf"
FRAMES = CONFORMANCE / "world/materials/tex/frames.vtf"


def ramps(width=64, height=32, alpha=False):
    x, y = np.meshgrid(np.linspace(0, 255, width), np.linspace(0, 255, height))
    planes = [x, y, (x + y) / 2] + ([255 - x] if alpha else [])
    return Image.fromarray(np.dstack(planes).astype(np.uint8))


def stripes(first, second, side=8):
    return Image.fromarray(np.array([[first, second] * (side // 2)] * side, dtype=np.uint8))


class Texture(Case):
    def texels(self, source, *options):
        self.vmtc("texture", source, "-o", "seen.png", *options)
        return np.asarray(Image.open(self.dir / "seen.png").convert("RGBA")).astype(int)

    def convert(self, picture, output, *options):
        self.write("in.png", picture)
        return self.vmtc("texture", "in.png", "-o", output, *options).stdout

    def test_fixed_point_hdr_keeps_its_brightness_in_a_vtf(self):
        self.write("in.vtf", vtf(struct.pack("<4H", 0, 16384, 65535, 65535), 1, 1, 25))
        self.vmtc("texture", "in.vtf", "-o", "out.vtf")
        written = (self.dir / "out.vtf").read_bytes()
        self.assertEqual(struct.unpack("<4e", written[-8:]), (0, 4, 16, 1))

    def test_every_format_in_every_container(self):
        picture = ramps(alpha=True)
        expected = np.asarray(picture).astype(int)
        formats = {"rgba8": (4, 0), "rgba16f": (4, 0), "rg8": (2, 0), "bc1": (3, 16),
                   "bc3": (4, 16), "bc4": (1, 2), "bc5": (2, 3), "bc7": (4, 12), "astc4x4": (4, 12)}
        for name, (channels, tolerance) in formats.items():
            for output in ("out.ktx2", "out.dds", "out.vtf")[:1 if name == "astc4x4" else 3]:
                with self.subTest(name=name, output=output):
                    summary = self.convert(picture, output, "--format", name, "--linear")
                    self.assertIn("7 mips", summary)
                    error = np.abs(self.texels(output) - expected)[..., :channels]
                    self.assertLessEqual(error.max(), tolerance)

    def test_formats_have_their_source_names_too(self):
        self.assertIn("bc1", self.convert(ramps(alpha=True), "a.vtf", "--format", "DXT1"))
        self.assertIn("bc3", self.convert(ramps(), "a.vtf", "--format", "dxt5"))

    def test_the_default_format_suits_the_picture(self):
        self.assertIn("bc1 sRGB", self.convert(ramps().convert("RGBA"), "a.ktx2"))
        self.assertIn("bc3 sRGB", self.convert(ramps(alpha=True), "a.ktx2"))
        self.assertIn("bc7,", self.convert(ramps(), "a.ktx2", "--normal-map"))
        self.assertIn("bc7 sRGB", self.convert(ramps(), "a.ktx2", "--quality", "best"))
        self.assertIn("bc1,", self.convert(ramps(), "a.vtf", "--normal-map"))
        self.assertIn("rgba8", self.convert(ramps(30, 30), "a.dds"))

    def test_opaque_astc_needs_no_alpha_elsewhere(self):
        self.convert(ramps(8, 8), "a.ktx2", "--format", "astc", "--no-mips")
        self.assertIn("bc1", self.vmtc("texture", "a.ktx2", "-o", "a.dds").stdout)

    def test_dds_says_srgb_only_when_told(self):
        self.convert(ramps(), "old.dds")
        self.assertEqual((self.dir / "old.dds").read_bytes()[84:88], b"DXT1")
        with Image.open(self.dir / "old.dds") as picture:
            np.testing.assert_allclose(picture.convert("RGB"), self.texels("old.dds")[..., :3], 0, 1)
        self.convert(ramps(), "new.dds", "--srgb")
        self.assertEqual((self.dir / "new.dds").read_bytes()[84:88], b"DX10")

    def test_blocks_pass_through_every_container(self):
        self.convert(ramps(alpha=True), "a.vtf")
        for source, output in (("a.vtf", "b.dds"), ("b.dds", "c.ktx2"), ("c.ktx2", "d.vtf")):
            self.vmtc("texture", source, "-o", output)
        self.assertEqual((self.dir / "a.vtf").read_bytes(), (self.dir / "d.vtf").read_bytes())
        self.vmtc("texture", "a.vtf", "-o", "e.dds", "--format", "bc1")
        np.testing.assert_array_equal(self.texels("e.dds")[..., :3], self.texels("a.vtf")[..., :3])

    def second_mip(self, picture, *options):
        self.convert(picture, "a.ktx2", "--format", "rgba8", *options)
        return self.texels("a.ktx2", "--mip", 1)

    def test_mips_follow_the_meaning(self):
        def corner(first, second, *options):
            return list(self.second_mip(stripes(first, second), *options)[0, 0])

        black, white = (0, 0, 0), (255, 255, 255)
        self.assertEqual(corner(black, white), [188, 188, 188, 255])
        self.assertEqual(corner(black, white, "--linear"), [128, 128, 128, 255])
        self.assertEqual(corner((37, 128, 218), (218, 128, 218), "--normal-map")[2], 255)
        clear, green = (255, 0, 0, 0), (0, 255, 0, 254)
        self.assertEqual(corner(clear, green), [0, 255, 0, 127])
        self.assertEqual(corner(clear, green, "--alpha", "mask"), [188, 188, 0, 127])
        alpha = self.second_mip(stripes(clear, green), "--alpha-test", 0.75)[..., 3]
        self.assertEqual((alpha >= 191).mean(), 0.5)

    def test_bc1_cuts_out_at_the_threshold(self):
        picture = ramps(alpha=True)
        self.convert(picture, "a.dds", "--format", "bc1", "--alpha-test", 0.25)
        np.testing.assert_array_equal(self.texels("a.dds")[..., 3] == 255,
                                      np.asarray(picture)[..., 3] >= 63)

    def test_floats_are_linear(self):
        self.convert(stripes((188,) * 3, (188,) * 3), "a.ktx2", "--format", "rgba16f")
        self.assertEqual(self.texels("a.ktx2")[0, 0, 0], 128)
        self.assertEqual(self.texels("a.ktx2", "--srgb")[0, 0, 0], 188)

    def test_sizes_and_mip_counts(self):
        self.assertIn("16x8 bc1 sRGB, 5 mips", self.convert(ramps(), "a.ktx2", "--max-size", 20))
        self.assertIn("64x32 bc1 sRGB, 1 mip,", self.convert(ramps(), "b.ktx2", "--no-mips"))
        self.assertEqual(self.texels("b.ktx2", "--max-size", 8).shape, (4, 8, 4))
        self.assertEqual(self.texels("in.png", "--mip", 6).shape, (1, 1, 4))
        self.assertIn("13x7 bc1 sRGB, 4 mips", self.convert(ramps(13, 7), "sub/folder/c.KTX2"))

    def test_a_texture_without_mips_gets_them_unless_it_says_not_to(self):
        self.write("flat.dds", ramps())
        self.assertIn("7 mips", self.vmtc("texture", "flat.dds", "-o", "a.ktx2").stdout)
        for options in (["--format", "rgba8"], ["--format", "bc1"]):
            self.convert(ramps(), "b.vtf", "--no-mips", *options)
            self.assertIn("1 mip,", self.vmtc("texture", "b.vtf", "-o", "b.ktx2").stdout)

    def test_a_stated_colour_space_is_kept(self):
        for container in ("dds", "ktx2"):
            for space in ("--linear", "--srgb"):
                self.convert(ramps(), f"a.{container}", "--format", "bc7", space)
                summary = self.vmtc("texture", f"a.{container}", "-o", "b.dds").stdout
                self.assertEqual("sRGB" in summary, space == "--srgb")

    def test_one_channel_becomes_a_grey_png(self):
        for name in ("r8", "bc4"):
            self.convert(stripes(10, 200), "a.ktx2", "--format", name)
            self.assertEqual(list(self.texels("a.ktx2")[0, 1]), [200, 200, 200, 255])

    def test_bc1_goes_into_bc3_with_no_second_loss(self):
        blocks = noise(64, 8)
        blocks[:, 1] |= 0x80  # four colours in each
        blocks[:, 3] &= 0x7F
        blocks[:, 4:] |= 0xAA  # and only the mixed ones, which no encoder would choose
        self.write("a.vtf", vtf(blocks.tobytes(), 32, 32, 13))
        self.vmtc("texture", "a.vtf", "-o", "b.dds", "--format", "bc3")
        np.testing.assert_array_equal(self.texels("b.dds"), self.texels("a.vtf"))

    def test_a_large_picture_is_whole_after_its_memory_is_reused(self):
        picture = noise(700, 640, 4)  # over a megabyte, as a file and as pixels
        self.convert(Image.fromarray(picture), "a.dds", "--format", "rg8", "--linear")
        np.testing.assert_array_equal(self.texels("a.dds")[..., :2], picture[..., :2])
        means = picture.reshape(350, 2, 320, 2, 4).mean((1, 3))[..., :2]
        np.testing.assert_allclose(self.texels("a.dds", "--mip", 1)[..., :2], means, 0, 0.501)

    def test_vtf_version(self):
        for options, minor in (([], 4), (["--vtf-version", "7.2"], 2), (["--format", "bc7"], 6)):
            self.assertIn(f"VTF 7.{minor}", self.convert(ramps(), "a.vtf", *options))
            self.assertEqual((self.dir / "a.vtf").read_bytes()[8], minor)
        too_old = "texture", "a.vtf", "-o", "b.vtf", "--vtf-version", "7.4"
        self.assertEqual(self.diagnostic_ids(*too_old, status=1), ["unstorable-image"])

    def test_vtf_flags(self):
        self.convert(ramps(alpha=True), "a.vtf", "--clamp", "--normal-map", "--no-mips")
        (flags,) = struct.unpack_from("<I", (self.dir / "a.vtf").read_bytes(), 20)
        self.assertEqual(flags, 0x4 | 0x8 | 0x80 | 0x100 | 0x200 | 0x2000)

    def test_frames_and_faces(self):
        for source, option, last in ((FRAMES, "--frame", 1), (CUBE, "--face", 5)):
            self.vmtc("texture", source, "-o", "all.ktx2", "--format", "rgba8")
            chosen = self.texels(source, option, last)
            np.testing.assert_array_equal(self.texels("all.ktx2", option, last), chosen)
            self.assertTrue((self.texels(source) != chosen).any())

    def test_a_missing_surface_is_named(self):
        for option in ("--mip", "--frame", "--face"):
            (error,) = self.diagnostics("texture", CUBE, "-o", "a.png", option, 40, status=1)
            self.assertEqual(error["id"], "no-such-surface")
            self.assertIn(f"no {option[2:]} 40", error["message"])
        self.assertEqual(list(self.dir.iterdir()), [])

    def test_the_input_is_never_overwritten(self):
        before = self.write("in.png", ramps()).read_bytes()
        os.symlink("in.png", self.dir / "link.png")
        for output in ("in.png", "./in.png", "link.png", "new/../in.png"):
            ids = self.diagnostic_ids("texture", "in.png", "-o", output, "--mip", 1, status=1)
            self.assertEqual(ids, ["overwrites-picture"])
        self.assertEqual((self.dir / "in.png").read_bytes(), before)

    def test_bad_input_and_output(self):
        whole = self.write("in.png", ramps()).read_bytes()
        self.write("short.png", whole[:len(whole) // 2])
        self.assertIn("short.png", self.vmtc("texture", "short.png", "-o", "a.dds", status=1).stderr)
        for arguments, expected in ((["absent.png", "-o", "a.dds"], "cannot-read"),
                                    (["in.png", "-o", "in.png/a.dds"], "cannot-write"),
                                    (["in.png", "-o", "a.dds", "--format", "bc2"],
                                     "unstorable-image")):
            self.assertEqual(self.diagnostic_ids("texture", *arguments, status=1), [expected])
        self.assertFalse((self.dir / "a.dds").exists())

    def test_wrong_calls(self):
        self.write("in.png", ramps())
        self.vmtc("texture", "in.png", "-o", "a.gif", status=2)
        for options in (["--format", "bc9"], ["--srgb", "--linear"], ["--srgb", "--format", "bc4"],
                        ["--alpha-test", 128], ["--mip", -1], ["--max-size", 0],
                        ["--vtf-version", "7.2"]):
            self.vmtc("texture", "in.png", "-o", "a.dds", *options, status=2)


main()
