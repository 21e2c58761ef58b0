#!/usr/bin/env python3
"""Times whole builds against `glslc -O`, in one run.

    VMTC_TEST_DATA=DIR tests/bench/bench_build.py [--cpu] [corpus] [permute] [check]

Times are the best of a few runs. --cpu uses processor time in place of wall time, for a busy
machine; a build that uses every core then looks that many times worse than it is.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

ROOT = Path(__file__).resolve().parents[2]
VMTC = Path(os.environ.get("VMTC", ROOT / "build/vmtc"))

PHONG = ["bumpmap", "phong"]
GLSLC_FEATURES = [*PHONG, "lightwarp", "rimlight", "envmap", "selfillum"]
# Each of these changes the fragment stage whatever the others are.
AXES_10K = ("lights=1..4,fog,lightwarp,rimlight,envmap,selfillum,phongwarp,alphatest,detailmode,"
            "phongexponent=0..1")
AXES_100K = AXES_10K + ",phongmask,ambient_sh,phonglambert"


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str


@dataclass
class Bench:
    folder: Path
    use_cpu: bool
    has_missed: bool = False

    def run(self, *command: object) -> Run:
        with tempfile.TemporaryFile("w+") as output:
            start = time.perf_counter()
            child = subprocess.Popen(list(map(str, command)), stdout=output, stderr=subprocess.DEVNULL)
            _, status, usage = os.wait4(child.pid, 0)
            wall = time.perf_counter() - start
            child.returncode = os.waitstatus_to_exitcode(status)
            if child.returncode not in (0, 1):
                sys.exit(f"{command} ended with {child.returncode}")
            output.seek(0)
            seconds = usage.ru_utime + usage.ru_stime if self.use_cpu else wall
            return Run(seconds, usage.ru_maxrss / 1024, output.read().partition("\n")[0])

    def cold(self, *arguments: object) -> Run:
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        os.sync()
        return self.run(VMTC, *arguments, "-o", self.folder / "out")

    def glslc(self, count: int) -> float:
        module = self.folder / "peer.spv"
        defines = [f"-D{name.upper()}=1" for name in GLSLC_FEATURES]
        command = ["glslc", "-O", "-fshader-stage=frag", *defines, ROOT / "templates/model.glsl"]
        seconds = sum(self.run(*command, "-o", module).seconds for _ in range(count))
        module.unlink()  # fails if glslc did
        return seconds

    def compare(self, what: str, value: float, limit: float, unit: str = "") -> None:
        self.has_missed |= value > limit
        verdict = "met" if value <= limit else "MISSED"
        print(f"  {what:<44} {value:8.2f}{unit:<3} at most {limit:g}: {verdict}")


def best(runs: int, run: Callable[[], Run]) -> Run:
    result = min((run() for _ in range(runs)), key=lambda r: r.seconds)
    print(f"{result.seconds:8.3f} s {result.megabytes:5.0f} MB  {result.output}")
    return result


def bench_corpus(bench: Bench, corpus: Path) -> None:
    arguments = ["build", corpus, "-t", "gl330,vulkan,d3d11", "--textures", "none"]
    cold = best(3, lambda: bench.cold(*arguments))
    again = best(5, lambda: bench.run(VMTC, *arguments, "-o", bench.folder / "out"))
    bench.compare("cold build / ten glslc -O runs", cold.seconds / bench.glslc(10), 1)
    bench.compare("its peak memory", cold.megabytes, 256, " MB")
    bench.compare("rebuild with no change / cold build", again.seconds / cold.seconds, 0.1)


def bench_permute(bench: Bench, _: Path) -> None:
    def permute(axes: str) -> tuple[float, int]:
        request = ["VertexLitGeneric", "--set", ",".join([*PHONG, "detail", "alpha=2"]), "--vary", axes]
        run = best(3, lambda: bench.cold("permute", *request, "-t", "vulkan"))
        return run.seconds, len(list(bench.folder.glob("out/shaders/vulkan/*.frag.spv")))

    few_seconds, few = permute(AXES_10K)
    peer = bench.glslc(20)
    many_seconds, many = permute(AXES_100K)
    if few < 10_000 or many < 10 * few:
        sys.exit(f"the axes give only {few} and {many} distinct fragment stages")
    bench.compare(f"{few} distinct permutations / 20 glslc -O runs", few_seconds / peer, 1)
    growth = 10 * (many_seconds / many) / (few_seconds / few)
    bench.compare(f"cost of ten times as many, from {many}", growth, 12, " x")


def copy_corpus(corpus: Path, root: Path, copies: int) -> int:
    """Each copy's materials go into a folder of their own, so that no names clash."""
    count = 0
    for project in sorted(corpus.glob("*/materials")):
        materials = root / project.parent.name / "materials"
        shutil.copytree(project, materials)
        count += copies * len(list(project.rglob("*.vmt")))
        for copy in range(1, copies):
            shutil.copytree(project, materials / f"copy{copy}", ignore=shutil.ignore_patterns("*.vtf"))
    return count


def bench_check(bench: Bench, corpus: Path) -> None:
    runs = []
    for copies in (1, 10):
        root = bench.folder / f"corpus{copies}"
        count = copy_corpus(corpus, root, copies)
        runs.append(best(3, lambda: bench.run(VMTC, "check", "-j1", root)))
        bench.compare(f"check: microseconds for each of {count}", 1e6 * runs[-1].seconds / count, 50, " us")
    bench.compare("time for ten times as many", runs[1].seconds / runs[0].seconds, 12, " x")
    bench.compare("memory for ten times as many", runs[1].megabytes / runs[0].megabytes, 12, " x")


def main() -> int:
    benchmarks = {"corpus": bench_corpus, "permute": bench_permute, "check": bench_check}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--cpu", action="store_true")
    parser.add_argument("names", nargs="*", metavar="|".join(benchmarks))
    options = parser.parse_args()
    if not os.environ.get("VMTC_TEST_DATA") or not shutil.which("glslc"):
        print("skipped: needs VMTC_TEST_DATA and glslc")
        return 77
    with tempfile.TemporaryDirectory(prefix="vmtc-bench-") as folder:
        bench = Bench(Path(folder), options.cpu)
        for name in options.names or benchmarks:
            benchmarks[name](bench, Path(os.environ["VMTC_TEST_DATA"]) / "corpus")
    return int(bench.has_missed)


if __name__ == "__main__":
    sys.exit(main())
