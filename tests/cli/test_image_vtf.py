"""Reading VTF: other tools' files, and by hand the formats and quirks that those lack."""

import csv
import struct
import zlib

import numpy as np
from harness import DATA, main, needs_data
from picture_files import PictureCase, noise, vtf
from PIL import Image

RGBA8888, I8, DXT1, CUBE = 0, 5, 13, 0x4000


def table(name):
    with open(DATA / "formats/vtf" / name, newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@needs_data
class Samples(PictureCase):
    def test_pixels(self):
        folder, decoded = DATA / "formats/vtf", {}
        rows = table("expected.tsv")
        self.assertGreater(len(rows), 150)
        for row in rows:
            with self.subTest(row["png"]):
                if row["vtf"] not in decoded:
                    decoded = {row["vtf"]: self.read(folder / row["vtf"])[1][0][0]}
                actual = decoded[row["vtf"]][int(row["mip"])]
                expected = np.array(Image.open(folder / row["png"]).convert("RGBA"))
                self.assert_same(actual[..., :3], expected[..., :3], int(row["max_diff_rgb"]))
                self.assert_same(actual[..., 3], expected[..., 3], int(row["max_diff_alpha"]))

    def test_headers(self):
        for row in table("headers.tsv"):
            with self.subTest(row["vtf"]):
                facts, _ = self.read(DATA / "formats/vtf" / row["vtf"])
                facts["faces"] += facts["sphere_map"]
                for key in "version", "width", "height", "depth", "frames", "faces", "mips":
                    self.assertEqual(str(facts[key]), row[key], key)
                self.assertEqual(
                    (facts["stored"], facts["flags"]), (row["format"], int(row["flags"], 16))
                )
                tags = [
                    f"0x{tag:02x}" if tag < 256 else tag.to_bytes(3, "little").decode()
                    for tag in facts["resources"]
                ]
                self.assertEqual(",".join(tags) or "-", row["resources"])

    def test_mips_that_were_left_empty(self):
        mips = self.read(DATA / "formats/vtf/wild/v76_zstd_bgr888.vtf")[1][0][0]
        self.assert_same(mips[5], mips[4][:, ::2])

    def test_truncated_zstandard(self):
        self.assert_no_cut_reads(DATA / "formats/vtf/wild/v76_zstd_dxt1.vtf")


class Formats(PictureCase):
    def test_wide_channels(self):
        cases = [
            (24, 2, "4e", [0.5, 2, -1, 0.25]),
            (27, 2, "f", [3.5]),
            (28, 2, "3f", [1, 2, 3]),
            (29, 2, "4f", [1, 2, 3, 0.5]),
            (30, 5, "2e", [0.5, 8]),
            (31, 5, "2f", [0.5, 8]),
            (38, 5, "e", [7]),
        ]
        for format_id, minor, layout, values in cases:
            with self.subTest(format_id):
                file = vtf(struct.pack("<" + layout, *values), 1, 1, format_id, minor=minor)
                self.assert_same(
                    self.pixels(file, floats=True)[0, 0], values + [0, 0, 0, 1][len(values) :]
                )

    def test_fixed_point_hdr(self):
        facts, surfaces = self.read(
            vtf(struct.pack("<4H", 0, 16384, 32768, 65535), 1, 1, 25), floats=True
        )
        self.assertTrue(facts["fixed_point"])
        self.assert_same(surfaces[0][0][0][0, 0], [0, 0.25, 0.5, 1])

    def test_floats_stay_finite(self):
        file = vtf(struct.pack("<4f", 1e9, -np.inf, np.nan, 1), 1, 1, 29)
        self.assert_same(self.pixels(file, floats=True)[0, 0], [65504, -65504, 0, 1])

    def test_later_branches(self):
        ten_bits = struct.pack("<I", 1023 | 512 << 10 | 4 << 20 | 1 << 30)
        for format_id, data, expected in [
            (32, b"\1\2\3\4", [1, 2, 3, 255]),
            (36, ten_bits, [255, 128, 1, 85]),
            (37, ten_bits, [1, 128, 255, 85]),
            (69, b"\x09", [9, 0, 0, 255]),
        ]:
            self.assert_same(self.pixels(vtf(data, 1, 1, format_id, minor=5))[0, 0], expected)

    def test_block_formats_by_version(self):
        for format_id, minor, name in [
            (37, 4, "bc5"),
            (38, 4, "bc4"),
            (34, 5, "bc5"),
            (35, 5, "bc4"),
            (70, 6, "bc7"),
            (71, 6, "bc6h"),
            (20, 1, "bc1"),
        ]:
            self.assertEqual(
                self.read(vtf(bytes(16), 4, 4, format_id, minor=minor))[0]["format"], name
            )

    def test_three_colour_index_is_transparent_black(self):
        block = struct.pack("<2HI", 0x001F, 0xF800, 0b11100100)
        self.assert_same(
            self.pixels(vtf(block, 4, 1, DXT1))[0],
            [[0, 0, 255, 255], [255, 0, 0, 255], [127, 0, 127, 255], [0, 0, 0, 0]],
        )

    def test_unsupported(self):
        for format_id, minor in (7, 2), (30, 4), (34, 4), (33, 5), (99, 2), (-1, 2), (0, 7):
            self.assert_refused(vtf(bytes(64), 1, 1, format_id, minor=minor), "unsupported-image")
        self.assert_refused(b"VTFX" + bytes(100), "unknown-image")


def numbered(mips, frames, faces, size=4):
    """I8 pieces in the file's order, each filled with a number that says which it is."""
    return [
        bytes([100 * mip + 10 * frame + face]) * max(1, size >> mip) ** 2
        for mip in reversed(range(mips))
        for frame in range(frames)
        for face in range(faces)
    ]


class Layout(PictureCase):
    def assert_numbered(self, file, mips, frames, faces):
        _, surfaces = self.read(file)
        found = [[[set(s[..., 0].flat) for s in face] for face in frame] for frame in surfaces]
        self.assertEqual(
            found,
            [
                [[{100 * mip + 10 * frame + face} for mip in range(mips)] for face in range(faces)]
                for frame in range(frames)
            ],
        )

    def test_animated_cubes_of_six_and_seven_faces(self):
        for minor, faces in (0, 6), (0, 7), (1, 7), (2, 6), (4, 6), (4, 7), (5, 6):
            with self.subTest(minor=minor, faces=faces):
                # The chunk is long enough to pass for a seventh face.
                file = vtf(
                    b"".join(numbered(3, 2, faces)),
                    4,
                    4,
                    I8,
                    minor=minor,
                    flags=CUBE,
                    mips=3,
                    frames=2,
                    chunks=[(b"KVD", bytes(99))],
                )
                self.assert_numbered(file, 3, 2, 6)

    def test_cube_cut_inside_its_seventh_face(self):
        file = vtf(b"".join(numbered(1, 1, 7, 8)), 8, 8, I8, flags=CUBE)
        self.assert_refused(file[:-10], "truncated-image")

    def test_compression(self):
        pieces = [zlib.compress(piece) for piece in numbered(3, 2, 6)]
        sizes = struct.pack(f"<{len(pieces)}I", *map(len, pieces))

        def compressed(method, data=b"".join(pieces), listed=sizes):
            return vtf(
                data,
                4,
                4,
                I8,
                minor=6,
                flags=CUBE,
                mips=3,
                frames=2,
                chunks=[(b"AXC", struct.pack("<2h", 6, method) + listed)],
            )

        for method in 8, 0, -1:
            self.assert_numbered(compressed(method), 3, 2, 6)
        self.assert_no_cut_reads(compressed(8))
        self.assert_refused(compressed(14), "unsupported-image")
        self.assert_refused(compressed(93), "bad-image")
        self.assert_refused(compressed(8, listed=sizes[:-4]), "bad-image")

    def test_volume_gives_its_first_slice(self):
        data = bytes([9]) + bytes([5, 6]) + bytes([1] * 4 + [2] * 12)
        facts, surfaces = self.read(vtf(data, 2, 2, I8, depth=4, mips=3))
        self.assertEqual((facts["depth"], facts["warnings"]), (4, ["volume-texture"]))
        self.assertEqual([set(mip[..., 0].flat) for mip in surfaces[0][0]], [{1}, {5}])

    def test_quirks(self):
        data = b"".join(numbered(2, 1, 1))
        for options in [
            dict(flags=0x100),
            dict(first_frame=0xFFFF),
            dict(minor=4),
            dict(depth=0),
            dict(minor=0, thumbnail=(DXT1, 2, 1, bytes(8))),
            dict(thumbnail=(2, 3, 3, bytes(27))),
            dict(thumbnail=(-1, 16, 16, b"")),
            dict(minor=3, chunks=[(b"???", b"")]),
        ]:
            with self.subTest(options):
                self.assert_numbered(vtf(data, 4, 4, I8, mips=2, **options), 2, 1, 1)

    def test_reserved_flags(self):
        for minor, expected in (3, 0x4), (4, 0x1000404):
            self.assertEqual(
                self.read(vtf(b"\0", 1, 1, I8, minor=minor, flags=0x1000404))[0]["flags"], expected
            )

    def test_every_truncation(self):
        for minor in range(7):
            self.assert_no_cut_reads(
                vtf(
                    noise(64 + 16).tobytes(),
                    4,
                    4,
                    RGBA8888,
                    minor=minor,
                    mips=2,
                    thumbnail=(DXT1, 4, 4, bytes(8)),
                    chunks=[(b"KVD", b"text")],
                )
            )

    def test_impossible_headers(self):
        for file in [
            vtf(b"", 0, 4, I8),
            vtf(bytes(16), 4, 4, I8, frames=0),
            vtf(bytes(16), 4, 4, I8, mips=0),
            vtf(bytes(999), 4, 4, I8, mips=200),
            vtf(bytes(99), 4, 2, I8, flags=CUBE),
            vtf(bytes(99), 4, 4, I8, thumbnail=(55, 4, 4, b"")),
            vtf(bytes(16), 4, 4, I8, minor=4, chunks=[(b"???", b"")] * 32),
        ]:
            self.assert_refused(file, "bad-image")
        self.assert_refused(vtf(b"", 65535, 65535, DXT1), "over-limit")
        self.assert_refused(vtf(b"", 4096, 4096, DXT1, frames=65535), "over-limit")


if __name__ == "__main__":
    main()
