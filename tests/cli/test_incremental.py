"""Rebuilds: they equal clean builds, and redo only what changed."""

import os
import random
import re
import select
import shutil
import subprocess

from harness import ROOT, SANITIZED, VMTC, main, needs_tool
from packs import PackCase, contents, next_tick, noise, pack_paths, stamps, vmt


def files_made(done):
    return int(re.search(r"files: (\d+) made", done.stdout)[1])


class Rebuilds(PackCase):
    def setUp(self):
        super().setUp()
        self.write_mod()

    def test_no_change_replays_the_diagnostics_and_the_status(self):
        self.write("mod/materials/lost.vmt", vmt(basetexture="nowhere"))
        self.write("mod/materials/odd.vmt", vmt("NoSuchShader"))
        first = self.build(status=1)
        before = stamps(self.dir / "out")
        second = self.build(status=1)
        self.assertNotIn("up to date", first.stdout)
        self.assertIn("up to date", second.stdout)
        self.assertIn("nowhere", second.stderr)
        self.assertEqual(first.stderr, second.stderr)
        self.assertEqual(stamps(self.dir / "out"), before)

    def test_warning_switches_apply_to_a_replay(self):
        self.write("mod/materials/lost.vmt", vmt(basetexture="nowhere"))
        self.build()
        self.assertIn("up to date", self.build("-Werror", status=1).stdout)

    def test_only_what_changed_is_redone(self):
        self.build("-t", "gl330")
        before = stamps(self.dir / "out")
        self.write("mod/materials/sign.png", noise(7))
        self.assertEqual(files_made(self.build("-t", "gl330", "-v")), 1)
        changed = {name for name, _ in before.items() ^ stamps(self.dir / "out").items()}
        self.assertEqual(sorted(name[:13] for name in changed), ["manifest.json"] + 2 * ["textures/sign"])

        before = stamps(self.dir / "out")
        os.utime(self.dir / "mod/materials/face.vmt")
        self.assertEqual(files_made(self.build("-t", "gl330", "-v")), 0)
        shutil.rmtree(self.dir / "out/.vmtc")
        self.build("-t", "gl330")
        self.assertEqual(stamps(self.dir / "out"), before)

    def test_an_edit_that_keeps_size_and_time_is_seen(self):
        path = self.dir / "mod/materials/red_face.vmt"
        self.build()
        status = path.stat()
        path.write_text(path.read_text().replace("1 0 0", "0 1 0"))
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
        self.vmtc("build", "mod/materials", "-o", "out")
        self.build(out="clean")
        self.assert_same_pack("out", "clean")

    def test_a_copied_pack_is_up_to_date(self):
        self.build(out="first")
        shutil.copytree(self.dir / "first", self.dir / "out")
        self.assertIn("up to date", self.build().stdout)

    def test_the_output_may_lie_among_the_inputs(self):
        for _ in range(3):  # the first changes a folder that it has searched
            done = self.build(out="mod/materials/out")
        self.assertIn("up to date", done.stdout)

    def test_only_materials_matter_in_a_root(self):
        self.write("mod/materials/lost.vmt", vmt(basetexture="later"))
        self.build("--depfile", "mod/out.d")
        self.write("mod/notes.txt", "")
        self.assertIn("up to date", self.build().stdout)
        self.assertNotIn("\nmod:", (self.dir / "mod/out.d").read_text())
        self.write("mod/MATERIALS/later.png", noise(4))
        self.assertNotIn("later", self.build().stderr)

    def test_a_base_outside_materials_is_noticed(self):
        self.write("mod/materials/odd.vmt", 'patch { include "bases/plain.vmt" }')
        self.build(status=1)
        self.write("mod/bases/plain.vmt", vmt(basetexture="skin"))
        self.build()

    def test_a_broken_link_that_becomes_a_folder_is_noticed(self):
        self.write("mod/materials/lost.vmt", vmt(basetexture="pictures/later"))
        for link in self.dir / "base/materials/pictures", self.dir / "mod/materials/deep/more":
            link.parent.mkdir(parents=True)
            link.symlink_to(self.dir / link.name)
        self.assertIn("later", self.build("-I", "base").stderr)
        self.write("pictures/later.png", noise(4))
        self.assertNotIn("later", self.build("-I", "base").stderr)
        self.write("more/new.vmt", vmt(basetexture="skin"))
        self.build("-I", "base")
        self.assertIn("deep/more/new", self.manifest()["materials"])

    def test_a_change_of_profile_is_seen(self):
        for size in (8, 4):
            self.write("mine.json", f'{{"extends": "gl330", "max_texture_size": {size}}}')
            self.build("-t", "mine.json")
            for texture in self.manifest()["textures"].values():
                self.assertEqual(texture["targets"]["mine"]["width"], size)


class RandomEdits(PackCase):
    TEXTURES = ["skin", "bumps", "sign", "deep/extra"]
    MATERIALS = ["face", "sign", "deep/new", "deep/er/new"]
    OPTIONS = [[], ["-t", "gl330"], ["-t", "vulkan,d3d11"], ["--textures", "raw"], ["--bake"],
               ["--textures", "none"], ["--vary", "fog"], ["--dialect", "sdk2013"], ["--no-packing"],
               ["--quality", "fast"], ["--ambient", "sh9"], ["--cache", "cache"], ["-t", "source"],
               ["-t", "source,gl330"]]

    def edit_material(self, rng):
        params = {"basetexture": rng.choice(self.TEXTURES), "color2": f"[{rng.randint(0, 1)} 1 1]"}
        for key, value in [("bumpmap", rng.choice(self.TEXTURES)), ("phong", 1), ("selfillum", 1)]:
            if rng.random() < 0.5:
                params[key] = value
        shader = rng.choice(["VertexLitGeneric"] * 4 + ["UnlitGeneric", "NoSuchShader"])
        self.write(f"mod/materials/{rng.choice(self.MATERIALS)}.vmt", vmt(shader, **params))

    def edit_texture(self, rng):
        """In either root, so that files come to shadow others and stop doing so."""
        name = f"{rng.choice(['mod', 'base'])}/materials/{rng.choice(self.TEXTURES)}.png"
        self.write(name, noise(rng.random(), mode=rng.choice(["RGBA", "RGB", "L"])))

    def delete_input(self, rng):
        files = sorted(self.dir.glob("*/materials/**/*.*"))
        rng.choice([path for path in files if path.name != "red_face.vmt"] or [None]).unlink()

    def harm_output(self, rng):
        """Source's files are left alone: one that has been edited is the user's, and stays."""
        path = rng.choice([path for path in sorted((self.dir / "out").rglob("*"))
                           if path.is_file() and "materials" not in path.parts
                           and path.name != "journal" and path.name != "manifest.json"])
        if rng.random() < 0.5:
            path.unlink()
        else:
            path.write_bytes(path.read_bytes()[::-1])

    def test_incremental_equals_clean(self):
        self.write_mod()
        self.write("base/materials/skin.png", noise(5))
        rng, options = random.Random(6), []
        edits = [self.edit_material] * 3 + [self.edit_texture] * 3 + [self.delete_input, self.harm_output]
        for step in range(15 if SANITIZED else 80):
            arguments = ["build", "mod/materials", "-I", "base", *options, "-o"]
            incremental = self.vmtc(*arguments, "out", status=(0, 1))
            shutil.rmtree(self.dir / "clean", ignore_errors=True)
            clean = self.vmtc(*arguments, "clean", status=incremental.returncode)
            with self.subTest(step=step, options=options):
                self.assertEqual(incremental.stderr, clean.stderr)
                self.assert_same_pack("out", "clean")
            if rng.random() < 0.3:
                options = rng.choice(self.OPTIONS)
            else:
                rng.choice(edits)(rng)
            if rng.random() < 0.7:
                next_tick()


class Cache(PackCase):
    def setUp(self):
        super().setUp()
        self.write_mod()
        self.made = files_made(self.build("--cache", "cache", "-v"))

    def test_another_folder_makes_nothing(self):
        self.assertGreater(self.made, 0)
        shutil.copytree(self.dir / "mod", self.dir / "elsewhere/mod")
        done = self.vmtc("build", "elsewhere/mod", "-o", "second", "--cache", "cache", "-v")
        self.assertEqual(files_made(done), 0)
        self.assert_same_pack("out", "second")

    def test_damaged_entries_are_rebuilt(self):
        entries = [path for path in pack_paths(self.dir / "cache") if path.is_file()]
        sound = [path.read_bytes() for path in entries]
        for i, (path, data) in enumerate(zip(entries, sound)):
            flipped = data[:-5] + bytes([data[-5] ^ 1]) + data[-4:]
            path.write_bytes([flipped, data[: len(data) // 2], b"", sound[i - 1]][i % 4])
        self.assertEqual(files_made(self.build("--cache", "cache", "-v", out="second")), self.made)
        self.assert_same_pack("out", "second")
        self.assertEqual([path.read_bytes() for path in entries], sound)

    def test_builds_share_it_at_once(self):
        command = [VMTC, "build", "mod/materials", "-q", "--cache", "shared", "-o"]
        builds = [subprocess.Popen([*command, f"out{i}"], cwd=self.dir) for i in range(4)]
        for i, build in enumerate(builds):
            self.assertEqual(build.wait(), 0)
            self.assert_same_pack("out", f"out{i}")

    def test_an_unwritable_one_is_a_warning(self):
        self.write("file", "")
        ids = self.diagnostic_ids("build", "mod/materials", "-o", "second", "--cache", "file")
        self.assertIn("cache-unwritable", ids)
        self.assert_same_pack("out", "second")


class Depfiles(PackCase):
    COMMAND = f"{VMTC} build mod/materials -q -o out --depfile out.d && touch out/manifest.json"
    ODD = "mod/materials/a b#c$d:e/é.vmt"

    def setUp(self):
        super().setUp()
        self.write_mod()
        self.write(self.ODD, vmt(basetexture="later"))

    def check_tool(self, *command):
        def rebuilds():
            next_tick()
            (self.dir / "ran").unlink(missing_ok=True)
            subprocess.run(command, cwd=self.dir, check=True, capture_output=True)
            next_tick()
            return (self.dir / "ran").exists()

        self.assertTrue(rebuilds())
        for change in [
            lambda: self.write(self.ODD, vmt(basetexture="later", alpha=0.5)),
            lambda: self.write("mod/materials/skin.png", noise(8)),
            lambda: self.write("mod/materials/later.png", noise(9)),
            lambda: (self.dir / "mod/materials/sign.vmt").unlink(),
        ]:
            self.assertFalse(rebuilds())
            change()
            self.assertTrue(rebuilds())

    @needs_tool("make")
    def test_make(self):
        self.write("Makefile", f"out/manifest.json:\n\t{self.COMMAND} ran\n-include out.d\n")
        self.check_tool("make")

    @needs_tool("make")
    def test_the_manual_s_makefile_fails_for_as_long_as_a_material_does(self):
        page = (ROOT / "docs/build-systems.md").read_text()
        rules = re.search(r"```make\n(.*?)```", page, re.S)[1]
        self.write("mod/Makefile", rules.replace("\tvmtc", f"\t{VMTC}"))
        for shader, statuses in ("NoSuchShader", [2, 2]), ("UnlitGeneric", [0]):
            self.write("mod/materials/odd.vmt", vmt(shader))
            next_tick()
            for status in statuses:
                done = subprocess.run("make", cwd=self.dir / "mod", capture_output=True)
                self.assertEqual(done.returncode, status, done.stderr)

    @needs_tool("ninja")
    def test_ninja(self):
        self.write("build.ninja", f"rule vmtc\n command = {self.COMMAND} ran\n depfile = out.d\n"
                                  " deps = gcc\nbuild out/manifest.json: vmtc\n")
        self.check_tool("ninja")

    def test_a_name_never_becomes_syntax(self):
        self.write("mod/materials/x;touch y=1\nz.vmt", vmt(basetexture="skin"))
        ids = self.diagnostic_ids("build", "mod/materials", "-o", "out", "--depfile", "out.d")
        self.assertIn("depfile-name", ids)
        self.assertNotIn("touch", (self.dir / "out.d").read_text())


class Watch(PackCase):
    def wait_for(self, watcher, text):
        seen = b""
        while text.encode() not in seen:
            self.assertTrue(select.select([watcher.stdout], [], [], 120)[0], seen)
            more = os.read(watcher.stdout.fileno(), 4096)
            self.assertTrue(more, seen)
            seen += more

    def test_it_follows_edits_and_outlives_errors(self):
        self.write_mod()
        command = [VMTC, "build", "mod/materials", "-o", "out", "--watch"]
        with subprocess.Popen(command, cwd=self.dir, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL) as watcher:
            try:
                self.wait_for(watcher, "3 materials,")
                self.write("mod/materials/more/new.vmt", vmt("NoSuchShader"))
                self.wait_for(watcher, "3 materials (and 1 failed)")
                self.write("mod/materials/more/new.vmt", vmt(basetexture="sign"))
                self.wait_for(watcher, "4 materials,")
                self.build(out="clean")
                self.assertEqual(contents(self.dir / "out"), contents(self.dir / "clean"))
            finally:
                watcher.kill()

    def test_it_ends_if_there_is_nothing_to_watch(self):
        self.write_mod()
        self.write("file", "")
        ids = self.diagnostic_ids("build", "mod/materials", "-o", "file", "--watch", status=1)
        self.assertEqual(ids, ["cannot-write"])


if __name__ == "__main__":
    main()
