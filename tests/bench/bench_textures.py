#!/usr/bin/python3
"""Whole-process texture benchmarks: bench_textures.py VMTC PICTURE_FOLDER [BENCHMARK...]

convert:     a 2048x2048 PNG to BC1 DDS with mips, against `nvcompress -fast`.
small-pages: the same, with transparent huge pages turned off.
memory:      the peak memory of a build of 200 different 2048x2048 PNGs.
"""

import ctypes
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

SIDE = 2048
ROUNDS = 7


class Usage(NamedTuple):
    wall: float
    cpu: float


def measure(command: list, folder: Path) -> Usage:
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{command} failed")
    return Usage(time.perf_counter() - start, usage.ru_utime + usage.ru_stime)


def peak_megabytes(command: list, folder: Path) -> float:
    """Asks a small process to run it, since a child's peak starts at its parent's size."""
    script = ("import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
              "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)")
    output = subprocess.check_output([sys.executable, "-c", script, *command], cwd=folder)
    return int(output.split()[-1]) / 1024


def mosaic(folder: Path) -> Image.Image:
    """The folder's colour pictures side by side, since enlarging one would make it too smooth."""
    tiles = [Image.open(path).convert("RGB") for path in sorted(folder.glob("colour_*.png"))]
    picture = Image.new("RGB", (SIDE, SIDE))
    for i in range(16):
        tile = tiles[(i + i // 4) % len(tiles)]
        picture.paste(tile.crop((0, 0, 512, 512)).rotate(90 * (i // 4)), (i % 4 * 512, i // 4 * 512))
    return picture


def psnr(original: Image.Image, path: Path) -> float:
    error = np.asarray(original, float) - np.asarray(Image.open(path).convert("RGB"), float)
    return 10 * math.log10(255**2 / np.mean(error**2))


def convert(vmtc: Path, picture: Image.Image, folder: Path) -> None:
    picture.save(folder / "in.png")
    commands = {"vmtc": [vmtc, "texture", "in.png", "-o", "vmtc.dds", "--format", "bc1"],
                "nvcompress": ["nvcompress", "-fast", "-nocuda", "-bc1", "in.png", "nvcompress.dds"]}
    rounds = [[measure(command, folder) for command in commands.values()] for _ in range(ROUNDS)]
    ours, theirs = best = [Usage(*map(min, zip(*usages))) for usages in zip(*rounds)]
    for name, usage in zip(commands, best):
        print(f"{name:<11}{usage.wall * 1000:6.0f} ms wall {usage.cpu * 1000:6.0f} ms CPU "
              f"{psnr(picture, folder / f'{name}.dds'):6.2f} dB")
    print(f"ratio      {theirs.wall / ours.wall:6.1f} x wall  {theirs.cpu / ours.cpu:6.1f} x CPU")


def convert_in_small_pages(vmtc: Path, picture: Image.Image, folder: Path) -> None:
    prctl, set_thp_disable = ctypes.CDLL(None).prctl, 41
    print("without huge pages:")
    prctl(set_thp_disable, 1, 0, 0, 0)  # children inherit it
    convert(vmtc, picture, folder)
    prctl(set_thp_disable, 0, 0, 0, 0)


def memory(vmtc: Path, picture: Image.Image, folder: Path) -> None:
    (folder / "materials").mkdir()
    picture.quantize(64).save(folder / "palette.png")  # a third of the disk space
    content = (folder / "palette.png").read_bytes()
    for count in (20, 200):
        for i in range(count):
            # Bytes after a PNG's end are ignored, and keep the copies from being merged.
            (folder / f"materials/{i}.png").write_bytes(content + str(i).encode())
            (folder / f"materials/{i}.vmt").write_text(f"VertexLitGeneric {{ $basetexture {i} }}")
        peak = peak_megabytes([vmtc, "build", "materials", "-o", f"out{count}"], folder)
        print(f"{count:3} textures: {peak:4.0f} MB at the peak, on {os.cpu_count()} threads")


def main() -> None:
    benchmarks = {"convert": convert, "small-pages": convert_in_small_pages, "memory": memory}
    if len(sys.argv) < 3 or not set(sys.argv[3:]) <= set(benchmarks):
        sys.exit(__doc__)
    picture = mosaic(Path(sys.argv[2]))
    for name in sys.argv[3:] or benchmarks:
        with tempfile.TemporaryDirectory(prefix="vmtc-bench-") as folder:
            benchmarks[name](Path(sys.argv[1]).resolve(), picture, Path(folder))


if __name__ == "__main__":
    main()
