"""Reading painters' files, against Pillow and ImageMagick."""

import io
import itertools
import struct
import subprocess

import numpy as np
from harness import main, needs_tool
from picture_files import PictureCase, noise, png, png_chunk
from PIL import Image

WIDTH, HEIGHT, HAS_ALPHA = 13, 9, 0x2000
CHANNELS = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}


def picture(mode):
    values = noise(HEIGHT, WIDTH, 4)
    values[2:5, 3:] = values[2, 3]  # something for run lengths
    return Image.fromarray(values).convert("RGB" if mode == "P" else mode).convert(mode)


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def by_pillow(file):
    return np.array(Image.open(io.BytesIO(file)).convert("RGBA"))


def psd(pixels, depth, runs=0, layers=b""):
    height, width, channels = pixels.shape
    planes = pixels.transpose(2, 0, 1).reshape(-1, width).repeat(depth // 8, axis=1)
    rows = [row.tobytes() for row in planes]
    if runs:
        groups = [[(byte, len(list(run))) for byte, run in itertools.groupby(r)] for r in rows]
        rows = [b"".join(bytes([(1 - n) % 256, byte]) for byte, n in row) for row in groups]
        rows.insert(0, struct.pack(f">{len(rows)}H", *map(len, rows)))
    mode = 3 if channels > 2 else 1
    header = struct.pack(">4sH6xH2I2H8x", b"8BPS", 1, channels, height, width, depth, mode)
    return header + struct.pack(f">I{len(layers)}sH", len(layers), layers, runs) + b"".join(rows)


class Png(PictureCase):
    def test_every_filter_and_colour_type(self):
        """Any bytes are valid filtered rows, so noise reaches every case of each predictor."""
        for color_type, channels in CHANNELS.items():
            for width, height in (1, 1), (1, 11), (2, 7), (4, 8), (150, 60):
                for first in range(5 if width == 2 else 1):
                    rows = noise(height, 1 + width * channels)
                    rows[:, 0] = (first + np.arange(height) * 3) % 5
                    rows[40:, 0] %= 3  # bands with neither Average nor Paeth
                    palette = png_chunk(b"PLTE", noise(768).tobytes()) + png_chunk(
                        b"tRNS", bytes(range(99))
                    )
                    file = png(
                        width,
                        height,
                        8,
                        color_type,
                        rows.tobytes(),
                        palette if color_type == 3 else b"",
                        pieces=1 + height // 10,
                    )
                    with self.subTest(color_type=color_type, width=width, first=first):
                        self.assert_same(self.pixels(file), by_pillow(file))

    def test_sixteen_bits_equal_eight(self):
        for color_type in 0, 2, 4, 6:
            values = noise(HEIGHT, WIDTH * CHANNELS[color_type])
            plain, wide = (
                png(
                    WIDTH,
                    HEIGHT,
                    8 * n,
                    color_type,
                    b"".join(b"\0" + row.repeat(n).tobytes() for row in values),
                )
                for n in (1, 2)
            )
            self.assert_same(self.pixels(wide), self.pixels(plain))

    def test_a_colour_key_beside_alpha_is_ignored(self):
        file = png(1, 1, 8, 6, b"\0\1\2\3\4", png_chunk(b"tRNS", bytes(6)))
        self.assert_same(self.pixels(file), [[[1, 2, 3, 4]]])

    def test_few_bits_and_colour_keys(self):
        key = picture("RGB").getpixel((3, 2))
        for file, flags in [
            (saved(picture("1"), "PNG"), 0),
            (saved(picture("RGB").quantize(16), "PNG", bits=4), 0),
            (saved(picture("RGB"), "PNG", transparency=key), HAS_ALPHA),
        ]:
            facts, surfaces = self.read(file)
            self.assertEqual(facts["flags"], flags)
            self.assert_same(surfaces[0][0][0], by_pillow(file))

    @needs_tool("convert")
    def test_interlaced_equals_plain(self):
        plain = self.write("plain.png", picture("RGBA"))
        subprocess.run(
            ["convert", plain, "-interlace", "PNG", f"PNG32:{self.dir}/laced.png"], check=True
        )
        self.assertEqual((self.dir / "laced.png").read_bytes()[28], 1)
        self.assert_same(self.pixels(self.dir / "laced.png"), self.pixels(plain))
        self.assert_no_cut_reads(self.dir / "laced.png")

    def test_damage(self):
        good = png(2, 2, 8, 0, bytes(6))
        self.assert_refused(good[:43] + b"\x55" + good[44:], "bad-image")
        self.assert_refused(png(2, 2, 8, 0, b"\5" + bytes(5)), "bad-image")
        self.assert_refused(png(2, 2, 8, 3, bytes(6)), "bad-image")
        self.assert_refused(png(2, 2, 4, 2, bytes(8)), "bad-image")
        self.assert_refused(png(2, 2, 16, 0, bytes(7)), "bad-image")
        self.assert_refused(png(2, 2, 8, 0, bytes(5)), "truncated-image")
        self.assert_refused(png(16384, 16384, 8, 6, bytes(9)), "truncated-image")
        self.assert_refused(png(16385, 1, 8, 0, bytes(9)), "over-limit")
        self.assert_refused(png(2**31, 2**31, 8, 6, bytes(9)), "over-limit")


class Others(PictureCase):
    def test_tga(self):
        for mode in "RGB", "RGBA", "L", "LA", "P":
            for rle in False, True:
                for orientation in 1, -1:
                    with self.subTest(mode=mode, rle=rle, orientation=orientation):
                        file = saved(picture(mode), "TGA", rle=rle, orientation=orientation)
                        facts, surfaces = self.read(file)
                        self.assertEqual(facts["flags"], HAS_ALPHA if "A" in mode else 0)
                        self.assert_same(surfaces[0][0][0], np.array(picture(mode).convert("RGBA")))
                        self.assert_no_cut_reads(file, spare=26)  # the footer is optional

    def test_tga_from_the_right(self):
        file = bytearray(saved(picture("RGBA"), "TGA"))
        file[17] |= 0x10
        self.assert_same(self.pixels(bytes(file)), np.array(picture("RGBA"))[:, ::-1])

    def test_one_pixel(self):
        for kind in "TGA", "BMP", "PNG":
            self.assert_same(
                self.pixels(saved(Image.new("RGB", (1, 1), (1, 2, 3)), kind)), [[[1, 2, 3, 255]]]
            )

    def test_bmp_and_png(self):
        for kind in "BMP", "PNG":
            for mode in "RGB", "P", "L":
                file = saved(picture(mode), kind)
                self.assert_same(self.pixels(file), by_pillow(file))
                self.assert_no_cut_reads(file)

    def test_bmp_from_the_top(self):
        file = bytearray(saved(picture("RGB"), "BMP"))
        file[22:26] = struct.pack("<i", -HEIGHT)
        self.assert_same(self.pixels(bytes(file)), by_pillow(bytes(file)))

    def test_jpeg(self):
        for mode, progressive in ("RGB", False), ("RGB", True), ("L", False):
            file = saved(picture(mode), "JPEG", quality=95, subsampling=0, progressive=progressive)
            self.assert_same(self.pixels(file), by_pillow(file), 3)  # the two round differently
            self.assert_no_cut_reads(file)

    def test_damaged_jpeg(self):
        file = saved(picture("RGB"), "JPEG")
        table, scan = file.rindex(b"\xff\xc4"), file.index(b"\xff\xda")
        self.assert_refused(
            file[: table + 5] + bytes(8) + b"\x7f" * 8 + file[table + 21 :], "bad-image"
        )
        self.assert_refused(file[:scan] + b"\xff\xd9", "truncated-image")

    def test_tga_whose_palette_starts_late(self):
        file = bytearray(saved(picture("P"), "TGA"))
        file[3] = 1
        self.assert_refused(bytes(file), "unsupported-image")

    def test_psd_with_a_mask_in_alpha(self):
        for mode, depth, runs in itertools.product(("L", "LA", "RGB", "RGBA"), (8, 16), (0, 1)):
            with self.subTest(mode, depth=depth, runs=runs):
                file = psd(np.atleast_3d(np.array(picture(mode))), depth, runs)
                facts, surfaces = self.read(file)
                self.assertEqual(facts["flags"], HAS_ALPHA if "A" in mode else 0)
                self.assert_same(surfaces[0][0][0], np.array(picture(mode).convert("RGBA")))
        self.assert_no_cut_reads(file)
        self.assert_refused(file[:25] + b"\4" + file[26:], "unsupported-image")  # CMYK

    def test_psd_with_transparent_layers_is_stored_on_white(self):
        minus_one = struct.pack(">Ih", 2, -1)
        for depth, layers in (8, minus_one), (16, bytes(8) + b"8BIMLr16" + minus_one):
            file = psd(np.array([[[204, 224, 255, 51]]], np.uint8), depth, layers=layers)
            self.assert_same(self.pixels(file), [[[0, 100, 255, 51]]])
        mask = np.array([[[204, 224, 255, 51]]], np.uint8)
        self.assert_same(self.pixels(psd(mask, 8)), mask)

    @needs_tool("convert")
    def test_imagemagicks_psd(self):
        plain = self.write("plain.png", picture("RGBA"))
        subprocess.run(["convert", plain, "-depth", "16", self.dir / "a.psd"], check=True)
        self.assert_same(self.pixels(self.dir / "a.psd"), self.pixels(plain))

    def test_hdr(self):
        header = b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X %d\n"
        runs = b"\2\2\0\x08" + bytes([0x88, 128, 0x88, 64, 0x88, 32, 0x88, 131])
        for file in header % 2 + bytes([128, 64, 32, 131]) * 4, header % 8 + runs * 2:
            self.assert_same(self.pixels(file, floats=True)[1, 1], [4, 2, 1, 1])
            self.assert_no_cut_reads(file)

    def test_facts_behind_metadata(self):
        for kind in "JPEG", "PNG":
            for profile, needs_more in (b"", False), (noise(9000).tobytes(), True):
                facts, _ = self.read(saved(picture("RGB"), kind, icc_profile=profile))
                self.assertEqual((facts["width"], facts["probe_needs_more"]), (WIDTH, needs_more))

    def test_not_pictures(self):
        self.assert_refused(b"", "truncated-image")
        self.assert_refused(b"this is a text file, and no picture", "unknown-image")
        self.assert_refused(b"version https://git-lfs.github.com/spec/v1\n", "unknown-image")
        self.assert_refused(saved(picture("P"), "GIF"), "unknown-image")

    def test_small_files_that_claim_vast_pictures(self):
        for length, diagnostic in (16000, "truncated-image"), (65535, "over-limit"):
            self.assert_refused(
                struct.pack("<2xB9x2H2B", 10, length, length, 32, 8) + bytes(99), diagnostic
            )


if __name__ == "__main__":
    main()
