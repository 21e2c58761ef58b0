"""Our writers and block decoders, against readers that we did not write."""

import ctypes
import ctypes.util
import functools
import struct
import subprocess
import unittest
import zlib

import numpy as np
from harness import main, needs_tool
from picture_files import FORMATS, SHAPES, PictureCase, noise, random_data
from PIL import Image

HAS_SRGB = {"rgba8", "bc1", "bc2", "bc3", "bc7", "astc4x4"}
DEVIL = ctypes.util.find_library("IL")


def flat(surfaces):
    return np.concatenate([mip.ravel() for frame in surfaces for face in frame for mip in face])


class Decoders(PictureCase):
    def test_random_blocks_equal_pillow(self):
        for name, channels in (
            ("bc1", 4),
            ("bc2", 4),
            ("bc3", 4),
            ("bc4", 1),
            ("bc5", 2),
            ("bc7", 4),
        ):
            with self.subTest(name):
                path = self.make("a.dds", name, random_data(name, 510, 255), 510, 255)
                expected = np.array(Image.open(path).convert("RGBA"))
                self.assert_same(self.pixels(path)[..., :channels], expected[..., :channels])

    def test_unsigned_bc6h_equals_pillow(self):
        path = self.make("a.dds", "bc6h", random_data("bc6h", 512, 512), 512, 512)
        file = bytearray(path.read_bytes())
        file[128] = 95
        path.write_bytes(file)
        # Pillow gives bytes, and rounds down at two steps.
        self.assert_same(self.pixels(path)[..., :3], np.array(Image.open(path))[..., :3], 1)

    def test_signed_bc6h(self):
        """Mode 3 has two plain 10-bit endpoints, and all of these texels take the first."""
        block = (3 | 511 << 5 | (1024 - 511) << 15 | 248 << 25).to_bytes(16, "little")
        texels = self.pixels(self.make("a.ktx2", "bc6h", block, 4, 4), floats=True)
        half = np.array([(248 * 64 + 32) * 31 // 32], np.uint16).view(np.float16)[0]
        self.assert_same(texels[3, 3], [65504, -65504, half, 1])

    def test_astc_constant_block(self):
        block = b"\xfc\xfd" + b"\xff" * 6 + bytes([10, 10, 20, 20, 30, 30, 40, 40])
        self.assert_same(
            self.pixels(self.make("a.ktx2", "astc4x4", block, 3, 2)), [[[10, 20, 30, 40]] * 3] * 2
        )


class Containers(PictureCase):
    def test_ktx2_and_dds_read_back_alike(self):
        for name in FORMATS.keys() - {"astc4x4"}:
            for shape, space in zip(SHAPES, ("srgb", "linear")):
                with self.subTest(name, **shape):
                    data = random_data(name, **shape)
                    paths = [
                        self.make(file, name, data, space=space, **shape)
                        for file in ("a.ktx2", "a.dds")
                    ]
                    self.assertTrue(paths[1].read_bytes().endswith(data))
                    results = [self.read(path, floats=True) for path in paths]
                    for facts, _ in results:
                        expected = dict(
                            shape, format=name, srgb=space == "srgb" and name in HAS_SRGB
                        )
                        self.assertEqual({key: facts[key] for key in expected}, expected)
                    np.testing.assert_array_equal(flat(results[0][1]), flat(results[1][1]))

    def test_every_truncation(self):
        for file in "a.ktx2", "a.dds":
            for shape in SHAPES:
                self.assert_no_cut_reads(
                    self.make(file, "bc1", random_data("bc1", **shape), **shape)
                )

    def test_supercompressed_ktx2(self):
        pixels = noise(3, 5, 4)
        file = bytearray(self.make("a.ktx2", "rgba8", pixels, 5, 3).read_bytes()[: -pixels.size])
        packed = zlib.compress(pixels.tobytes())
        struct.pack_into("<I", file, 44, 3)
        struct.pack_into("<Q", file, 88, len(packed))
        self.assert_same(self.pixels(bytes(file) + packed), pixels)

    @needs_tool("nvddsinfo")
    def test_srgb_blocks_behind_a_dx10_header(self):
        """Pillow knows the blocks but not the header, and NVIDIA's tools the other way round."""
        for number in 1, 3:
            name = f"bc{number}"
            path = self.make("a.dds", name, random_data(name, 32, 16, 6), 32, 16, "srgb", mips=6)
            header = subprocess.check_output(["nvddsinfo", path], text=True)
            for fact in f"BC{number}_UNORM_SRGB", "TEXTURE2D", "Width: 32", "Mipmap count: 6":
                self.assertIn(fact, header)
            theirs = Image.frombytes("RGBA", (32, 16), path.read_bytes()[148:], "bcn", number)
            self.assert_same(np.array(theirs), self.pixels(path))

    def test_pillow_reads_plain_and_srgb_dds(self):
        for name, space in ("rgba8", "linear"), ("rgba8", "srgb"), ("bc7", "srgb"):
            path = self.make("a.dds", name, random_data(name, 8, 4, mips=4), 8, 4, space, mips=4)
            self.assert_same(np.array(Image.open(path)), self.pixels(path))

    def test_we_read_pillows_dds(self):
        for mode in "RGB", "RGBA":
            image = Image.fromarray(noise(3, 5, len(mode)))
            self.assert_same(
                self.pixels(self.write("a.dds", image)), np.array(image.convert("RGBA"))
            )

    def test_png(self):
        opaque = noise(9, 31, 4) | np.array([0, 0, 0, 255], np.uint8)
        for name, values, mode in (
            ("rgba8", noise(9, 31, 4), "RGBA"),
            ("rgba8", opaque, "RGB"),
            ("r8", noise(9, 31, 1), "L"),
        ):
            image = Image.open(self.make("a.png", name, values, 31, 9))
            self.assertEqual(image.mode, mode)
            self.assert_same(np.atleast_3d(np.array(image)), values[..., : len(mode)])

    def test_unstorable(self):
        for file, name in ("a.dds", "astc4x4"), ("a.vtf", "astc4x4"), ("a.vtf", "bc7"):
            self.assertIn("unstorable-image", self.make(file, name, bytes(16), 4, 4, status=1))


class Vtf(PictureCase):
    def test_every_version_reads_back(self):
        @functools.cache
        def as_ktx2(name, **shape):
            path = self.make("a.ktx2", name, random_data(name, **shape), **shape)
            return flat(self.read(path)[1])

        for version in range(70, 77):
            for name in ["rgba8", "rg8", "rgba16f", "bc1", "bc5"] + ["bc7", "bc6h"] * (
                version == 76
            ):
                shape = SHAPES[(version + len(name)) % 2]
                with self.subTest(name, version=version):
                    data = random_data(name, **shape)
                    facts, surfaces = self.read(
                        self.make("a.vtf", name, data, version=version, **shape)
                    )
                    self.assertEqual(facts["version"], str(version / 10))
                    self.assertEqual(facts["sphere_map"], "faces" in shape and 71 <= version <= 74)
                    self.assert_same(flat(surfaces), as_ktx2(name, **shape))

    def test_header(self):
        facts, _ = self.read(
            self.make("a.vtf", "rgba8", bytes([255, 0, 128, 255, 0, 0, 128, 255]), 2, 1)
        )
        self.assertEqual(
            [facts[key] for key in ("version", "stored", "flags", "resources")],
            ["7.4", "BGR888", 0x300, [0x01, 0x30]],
        )
        self.assert_same(facts["reflectivity"], [0.5, 0, 0.21586], 1e-4)

    @unittest.skipUnless(DEVIL, "DevIL is not installed")
    def test_devil(self):
        il = ctypes.CDLL(DEVIL)
        il.ilInit()
        rgba, unsigned_byte = 0x1908, 0x1401
        # DevIL widens block colours without repeating their top bits.
        for name, version, tolerance in (
            ("rgba8", 72, 0),
            ("rgba8", 74, 0),
            ("rg8", 74, 0),
            ("bc1", 74, 8),
            ("bc3", 74, 8),
        ):
            with self.subTest(name, version=version):
                path = self.make(
                    "a.vtf",
                    name,
                    random_data(name, 16, 16, mips=5),
                    16,
                    16,
                    mips=5,
                    version=version,
                )
                self.assertTrue(il.ilLoadImage(bytes(path)) & 0xFF)
                texels = ctypes.create_string_buffer(16 * 16 * 4)
                il.ilCopyPixels(0, 0, 0, 16, 16, 1, rgba, unsigned_byte, texels)
                theirs, ours = np.frombuffer(texels, np.uint8).reshape(16, 16, 4), self.pixels(path)
                self.assert_same(theirs[..., 3], ours[..., 3], min(tolerance, 1))
                self.assert_same(theirs[ours[..., 3] > 0], ours[ours[..., 3] > 0], tolerance)


if __name__ == "__main__":
    main()
