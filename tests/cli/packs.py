"""What the tests of `build` and `permute` share: small inputs, and ways to compare packs."""

import os
import random
import subprocess
import tempfile
import time

from harness import BUILD, Case
from PIL import Image

CLOCK_REALTIME_COARSE = 5  # Linux's clock for time stamps


def next_tick():
    """Waits until a change to a file would get a later time stamp than any change so far.

    Before that, vmtc doubts that an input is unchanged, and Make and Ninja can miss an edit.
    """
    with tempfile.TemporaryFile() as probe:
        stamp = os.fstat(probe.fileno()).st_ctime_ns
    step = 2 * 10**9 if stamp % 10**9 == 0 else 10**7 if stamp % 10**7 == 0 else 0
    latest = time.time_ns() + step
    while time.clock_gettime_ns(CLOCK_REALTIME_COARSE) <= latest:
        time.sleep(0.001)


def noise(seed, size=8, mode="RGBA"):
    data = random.Random(seed).randbytes(size * size * len(mode))
    return Image.frombytes(mode, (size, size), data)


def vmt(shader="VertexLitGeneric", body="", **params):
    lines = "".join(f'\t"${key}" "{value}"\n' for key, value in params.items())
    return f'"{shader}"\n{{\n{lines}{body}}}\n'


def pack_paths(folder):
    return sorted(path for path in folder.rglob("*") if ".vmtc" not in path.relative_to(folder).parts)


def contents(folder):
    """Every file's bytes, and None for every folder, apart from .vmtc."""
    return {
        str(path.relative_to(folder)): path.read_bytes() if path.is_file() else None
        for path in pack_paths(folder)
    }


def stamps(folder):
    return {
        str(path.relative_to(folder)): (path.stat().st_mtime_ns, path.stat().st_ino)
        for path in pack_paths(folder)
        if path.is_file()
    }


class PackCase(Case):
    def write_mod(self):
        """Three materials in mod/materials, one of them a patch of another."""
        for seed, name in enumerate(["skin", "bumps", "sign"]):
            self.write(f"mod/materials/{name}.png", noise(seed))
        self.write("mod/materials/face.vmt", vmt(basetexture="skin", bumpmap="bumps"))
        self.write("mod/materials/sign.vmt", vmt("UnlitGeneric", basetexture="sign"))
        self.write(
            "mod/materials/red_face.vmt",
            'patch { include "materials/face.vmt" insert { $color2 "[1 0 0]" } }',
        )

    def build(self, *args, out="out", status=0):
        next_tick()
        return self.vmtc("build", "mod/materials", "-o", out, *args, status=status)

    def assert_same_pack(self, a, b):
        first, second = contents(self.dir / a), contents(self.dir / b)
        self.assertEqual(sorted(first), sorted(second))
        self.assertEqual([name for name in first if first[name] != second[name]], [])

    def compile_pack(self, pack="out", stride=1):
        """Checks the pack's files, and gives how many of its shaders were compiled."""
        tool = BUILD / "tests/compile_pack"
        done = subprocess.run([tool, self.dir / pack, str(stride)], capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr[-4000:])
        return int(done.stdout)

    def program_of(self, material, pack="out", index=0):
        manifest = self.manifest(pack)
        return manifest["programs"][manifest["materials"][material]["programs"][index]["program"]]
