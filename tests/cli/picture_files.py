"""What the tests of picture files share: image_tool, and files built by hand."""

import json
import struct
import subprocess
import zlib

import numpy as np
from harness import BUILD, Case

TOOL = BUILD / "tests" / "image_tool"

# The side of a block, and its bytes.
FORMATS = {
    "rgba8": (1, 4),
    "rg8": (1, 2),
    "r8": (1, 1),
    "rgba16f": (1, 8),
    "bc1": (4, 8),
    "bc2": (4, 16),
    "bc3": (4, 16),
    "bc4": (4, 8),
    "bc5": (4, 16),
    "bc6h": (4, 16),
    "bc7": (4, 16),
    "astc4x4": (4, 16),
}
SHAPES = [dict(width=7, height=5, mips=3), dict(width=4, height=4, mips=2, frames=2, faces=6)]


def noise(*shape, seed=1):
    return np.random.default_rng(seed).integers(0, 256, shape, dtype=np.uint8)


def side(length, mip):
    return max(1, length >> mip)


def random_data(name, width, height, mips=1, frames=1, faces=1):
    block, size = FORMATS[name]
    blocks = sum(-(-side(width, m) // block) * -(-side(height, m) // block) for m in range(mips))
    data = noise(blocks * frames * faces, size)
    if name == "bc7":  # every mode equally often
        mode = np.arange(len(data)) % 8
        data[:, 0] = (data[:, 0] | 1) << mode
    if name == "rgba16f":  # no NaN
        data &= 0xBF
    return data.tobytes()


def vtf(
    data,
    width,
    height,
    format_id,
    *,
    minor=2,
    flags=0,
    mips=1,
    frames=1,
    first_frame=0,
    depth=1,
    thumbnail=(-1, 0, 0, b""),
    chunks=None,
):
    """From 7.3, `chunks` follow the image as (tag, content); None gives no resource table."""
    has_table = minor >= 3 and chunks is not None
    entries = 1 + len(chunks) if has_table else 0
    size = 64 if minor < 2 else 80 + 8 * entries
    header = struct.pack(
        "<4s3I2HI2H4x3f4xfiBi2BH3xI8x",
        b"VTF\0",
        7,
        minor,
        size,
        width,
        height,
        flags,
        frames,
        first_frame,
        0,
        0,
        0,
        1,
        format_id,
        mips,
        *thumbnail[:3],
        depth,
        entries,
    )[:size]
    body = thumbnail[3] + data
    if has_table:
        header += struct.pack("<4sI", b"\x30", size + len(thumbnail[3]))
        for tag, content in chunks:
            header += struct.pack("<4sI", tag, size + len(body))
            body += struct.pack("<I", len(content)) + content
    return header + body


def png_chunk(kind, content):
    return (
        struct.pack(">I", len(content))
        + kind
        + content
        + struct.pack(">I", zlib.crc32(kind + content))
    )


def png(width, height, depth, color_type, rows, before=b"", pieces=1):
    header = struct.pack(">2I5B", width, height, depth, color_type, 0, 0, 0)
    data = zlib.compress(rows)
    step = -(-len(data) // pieces)
    body = b"".join(png_chunk(b"IDAT", data[i : i + step]) for i in range(0, len(data), step))
    return (
        b"\x89PNG\r\n\x1a\n" + png_chunk(b"IHDR", header) + before + body + png_chunk(b"IEND", b"")
    )


class PictureCase(Case):
    def tool(self, *args, status=0):
        done = subprocess.run([TOOL, *map(str, args)], capture_output=True, text=True, cwd=self.dir)
        self.assertEqual(done.returncode, status, f"{args}\n{done.stderr}")
        return done

    def path_of(self, file):
        return self.write("picture", file) if isinstance(file, bytes) else file

    def read(self, file, floats=False):
        """Gives the facts of a path or of bytes, and its surfaces as [frame][face][mip]."""
        done = self.tool("floats" if floats else "bytes", self.path_of(file), "pixels")
        facts = json.loads(done.stdout)
        facts["warnings"] = [line.split(":")[0] for line in done.stderr.splitlines()]
        values = np.fromfile(self.dir / "pixels", np.float32 if floats else np.uint8)

        def take(mip):
            nonlocal values
            shape = side(facts["height"], mip), side(facts["width"], mip), 4
            surface, values = np.split(values, [np.prod(shape)])
            return surface.reshape(shape)

        return facts, [
            [[take(mip) for mip in range(facts["mips"])] for _ in range(facts["faces"])]
            for _ in range(facts["frames"])
        ]

    def pixels(self, file, floats=False):
        return self.read(file, floats)[1][0][0][0]

    def make(
        self,
        name,
        pixel_format,
        data,
        width,
        height,
        space="linear",
        mips=1,
        frames=1,
        faces=1,
        version=0,
        status=0,
    ):
        done = self.tool(
            "make",
            pixel_format,
            space,
            width,
            height,
            mips,
            frames,
            faces,
            version,
            self.write("data", bytes(data)),
            name,
            status=status,
        )
        return done.stderr if status else self.dir / name

    def assert_same(self, actual, expected, tolerance=0):
        actual, expected = np.asarray(actual, float), np.asarray(expected, float)
        self.assertEqual(actual.shape, expected.shape)
        self.assertLessEqual(np.abs(actual - expected).max(), tolerance)

    def assert_refused(self, file, diagnostic):
        error = self.tool("bytes", self.path_of(file), "pixels", status=1).stderr
        self.assertEqual(error.split(":")[0], diagnostic, error)

    def assert_no_cut_reads(self, file, spare=0):
        """No shorter copy reads, but for those that lose only some of the last `spare` bytes."""
        path = self.path_of(file)
        lengths = [int(line) for line in self.tool("cuts", path).stdout.split()]
        self.assertEqual([n for n in lengths if n < path.stat().st_size - spare], [])
