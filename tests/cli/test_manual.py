"""The README and docs/: their commands work as written, and what they refer to exists.

Each page gets a folder of its own, in which the commands of its ```sh blocks run in order. A file
whose text the page gives is taken from the page.
"""

import os
import re
import shutil
import subprocess
import textwrap
import unittest
from pathlib import Path

from harness import BUILD, ROOT, SANITIZED, VMTC, Case, main
from packs import noise, vmt
from test_content import make_vpk

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)

# What a test cannot run, and the file of the checkout that must exist instead. All else is run.
NOT_RUN = {
    # These set up the machine or build vmtc itself. test_install.py makes and uses the package.
    r"(scripts/\w+|\.ci/run)": r"\1",
    r"cmake -S \. -B build ": "CMakeLists.txt",
    r"\(cd build && cpack\)|sudo ": "cmake/deb.cmake",
    # Benchmarks are slow, and fail on a busy machine.
    r".*build/tests/(bench_\w+)": r"tests/bench/\1.c",
    r".*(tests/bench/\w+\.py)": r"\1",
}

TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n"
GAMEINFO = "GameInfo { FileSystem { SearchPaths { game tf/tf2_textures.vpk } } }"


def blocks(page, language):
    found = FENCE.findall(page.read_text())
    return [textwrap.dedent(text) for kind, text in found if kind == language]


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [line for line in lines if line.strip() and not line.startswith("#")]


def prose(page):
    return FENCE.sub("", page.read_text())


def anchors(page):
    titles = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles}


@unittest.skipIf(SANITIZED, "a sanitized library links only to sanitized programs")
class Commands(Case):
    """Has a test for each page with commands. prepare_PAGE makes the other files that it names."""

    def shell(self, command):
        prefix = self.dir / ".local"
        environment = dict(
            os.environ,
            PATH=f"{VMTC.parent}:{os.environ['PATH']}",
            HOME=self.dir,
            PKG_CONFIG_PATH=prefix / "lib/pkgconfig",
            LD_LIBRARY_PATH=prefix / "lib",
            # Mesa keeps its compiled shaders here, which would otherwise move with HOME.
            XDG_CACHE_HOME=os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"),
        )
        done = subprocess.run(
            ["bash", "-euo", "pipefail", "-c", command],
            cwd=self.dir,
            env=environment,
            capture_output=True,
            text=True,
        )
        self.assertEqual(done.returncode, 0, f"{command}\n{(done.stdout + done.stderr)[-4000:]}")
        # A texture that is not found, or a parameter that is ignored, does not change the status.
        self.assertNotRegex(done.stderr, r": warning: .*\[[a-z-]+\]", command)
        return done.stdout

    def follow(self, page):
        self.copy_checkout()
        getattr(self, f"prepare_{name_of(page)}", lambda page: None)(page)
        for command in commands(page):
            stand_ins = [m.expand(f) for p, f in NOT_RUN.items() if (m := re.match(p, command))]
            if stand_ins:
                self.assertTrue((ROOT / stand_ins[0]).is_file(), command)
            else:
                self.shell(command)
        getattr(self, f"finish_{name_of(page)}", lambda page: None)(page)

    def copy_checkout(self):
        """Leaves out most of the samples, for speed: test_samples.py has them all."""
        for folder in "materials/textures", "templates", "examples":
            shutil.copytree(ROOT / folder, self.dir / folder)
        for name in "hero_red.vmt", "bricks.vmt":
            shutil.copy(ROOT / "materials" / name, self.dir / "materials")
        (self.dir / "build").symlink_to(BUILD)

    def write_block(self, name, page, language, having=""):
        self.write(name, next(text for text in blocks(page, language) if having in text))

    def prepare_authoring(self, page):
        self.write_block("art/materials/hero/body.vmt", page, "", having="VertexLitGeneric")
        for seed, name in enumerate(["color", "normals", "shine", "gloss", "rim"]):
            self.write(f"art/materials/hero/{name}.png", noise(seed, mode="RGB"))

    def finish_authoring(self, page):
        written = (self.dir / "mod/materials").rglob("*.v*")
        names = [str(path.relative_to(self.dir / "mod/materials")) for path in written]
        listed = re.findall(r"^\| `([\w/]+\.v(?:mt|tf))` \|", prose(page), re.MULTILINE)
        self.assertCountEqual([re.sub(r"_[0-9a-f]+\.", "_HASH.", name) for name in names], listed)

    def finish_build_systems(self, page):
        for tool, name in ("make", "Makefile"), ("ninja", "build.ninja"):
            shutil.rmtree(self.dir / "out")
            self.write_block(name, page, tool)
            self.shell(tool)
            self.assertIn("hero_red", self.manifest()["materials"])

    def prepare_building(self, page):
        self.vmtc("texture", self.write("wall.png", noise(0)), "-o", "wall.vtf")
        texture = {"materials/wall.vtf": (self.dir / "wall.vtf").read_bytes()}
        material = {"materials/wall.vmt": vmt(basetexture="wall").encode()}
        self.write("tf/tf2_textures_dir.vpk", make_vpk(texture)[0])
        self.write("tf/tf2_misc_dir.vpk", make_vpk(material)[0])
        self.write("tf/gameinfo.txt", GAMEINFO)

    def prepare_library(self, page):
        self.shell("cmake --install build --prefix ~/.local")
        self.write_block("game.c", page, "c", having="int main")

    def finish_library(self, page):
        self.assertIn("bytes of uniforms", self.shell("./a.out"))

    def prepare_rendering(self, page):
        self.write("hero.obj", TRIANGLE)
        self.write_block("scene.json", page, "json")

    def prepare_targets(self, page):
        self.write_block("phone.json", page, "json")

    def prepare_textures(self, page):
        self.write("brick_normal.png", noise(1, mode="RGB"))
        self.vmtc("texture", self.write("fence.png", noise(0)), "-o", "brick.vtf")

    def prepare_validating(self, page):
        self.vmtc("build", "materials", "-o", "out")
        shutil.copytree(self.dir / "out", self.dir / "old")


def name_of(page):
    return page.stem.lower().replace("-", "_")


for each in filter(commands, PAGES):
    setattr(Commands, f"test_{name_of(each)}", lambda self, page=each: self.follow(page))


class Text(Case):
    def test_links_name_real_headings(self):
        for page in PAGES:
            for name, anchor in re.findall(r"\]\(([^)#:]*)#([^)]+)\)", prose(page)):
                with self.subTest(page=page.name):
                    self.assertIn(anchor, anchors(page.parent / name if name else page))

    def test_options_exist(self):
        """Those in code spans that start with one, or with vmtc."""
        names = re.findall(r"^  ([a-z]+)  ", self.vmtc("--help").stdout, re.MULTILINE)
        helps = "".join(self.vmtc(name, "--help").stdout for name in names)
        known = set(re.findall(r"--[a-z][a-z-]*", helps))
        for page in PAGES:
            spans = re.findall(r"`((?:--|vmtc [a-z])[^`]*)`", prose(page))
            options = set(re.findall(r"--[a-z][a-z-]*", " ".join(spans)))
            with self.subTest(page=page.name):
                self.assertEqual(options - known, set())


if __name__ == "__main__":
    main()
