"""Nothing is lost: kills, full disks, races, damage, and other people's files."""

import itertools
import json
import resource
import shutil
import signal
import subprocess

from harness import BUILD, SANITIZED, VMTC, main
from packs import PackCase, contents, noise, vmt

NO_FAULT = 3


class Faults(PackCase):
    def setUp(self):
        super().setUp()
        self.write_mod()

    def prepare_old_and_new(self, target):
        self.build("-t", target, out="old")
        self.write("mod/materials/sign.png", noise(7))
        self.write("mod/materials/sign.vmt", vmt(basetexture="sign", selfillum=1))
        self.build("-t", target, out="new")

    def faulty_builds(self, kind, target):
        """Leaves in `out` what a fault at each of a build's changes to the disk does."""
        for moment in itertools.count(1, 5 if SANITIZED else 1):
            shutil.rmtree(self.dir / "out", ignore_errors=True)
            shutil.copytree(self.dir / "old", self.dir / "out")
            command = [BUILD / "tests/build_with_fault", kind, str(moment), target, "mod/materials", "out"]
            done = subprocess.run(command, cwd=self.dir, capture_output=True, text=True)
            if done.returncode == NO_FAULT:
                self.assertGreater(moment, 8)
                return
            yield done

    def whole_pack(self):
        """Which of the two packs `out` holds."""
        found = contents(self.dir / "out")
        for name in ("old", "new"):
            files = {path: data for path, data in contents(self.dir / name).items() if data}
            if files.items() <= found.items():
                return name
        self.fail("neither pack is whole")

    def assert_next_build_is_clean(self, target):
        self.vmtc("build", "mod/materials", "-t", target, "-o", "out")
        self.assert_same_pack("out", "new")
        state = sorted(path.name for path in (self.dir / "out/.vmtc").iterdir())
        self.assertEqual(state, ["journal", "lock"])

    def test_a_kill_at_any_moment(self):
        self.prepare_old_and_new("gl330")
        seen = set()
        for done in self.faulty_builds("kill", "gl330"):
            self.assertEqual(done.returncode, -signal.SIGKILL)
            seen.add(self.whole_pack())
            self.assert_next_build_is_clean("gl330")
        self.assertEqual(seen, {"old", "new"})

    def test_what_a_killed_build_wrote_is_removed_when_it_is_not_wanted(self):
        self.prepare_old_and_new("gl330")
        self.build("-t", "vulkan", out="new")
        for _ in self.faulty_builds("kill", "gl330"):
            self.assert_next_build_is_clean("vulkan")

    def test_a_full_disk_at_any_moment(self):
        for target in ("gl330", "source"):
            self.write_mod()
            self.prepare_old_and_new(target)
            for done in self.faulty_builds("full", target):
                self.assertEqual("cannot-write" in done.stdout, done.returncode == 1)
                self.assert_same_pack("out", "old" if done.returncode else "new")
                self.assert_next_build_is_clean(target)

    def test_a_killed_build_for_source_is_finished_by_the_next(self):
        self.prepare_old_and_new("source")
        self.write("mod/materials/sign.vmt", vmt(basetexture="skin", selfillum=1))
        self.write("mod/materials/more.vmt", vmt(basetexture="sign"))
        self.build("-t", "source", out="new")
        for _ in self.faulty_builds("kill", "source"):
            self.assert_next_build_is_clean("source")

    def test_a_quota_is_one_clear_error(self):
        self.prepare_old_and_new("gl330")
        shutil.copytree(self.dir / "old", self.dir / "out")
        done = self.vmtc("build", "mod/materials", "-o", "out", "-q", status=1,
                         preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)))
        self.assertEqual(done.stderr.count("[cannot-write]"), 1)
        self.assert_same_pack("out", "old")

    def test_racing_builds_leave_one_of_their_packs(self):
        choices = [["-t", "gl330"], ["-t", "vulkan", "--textures", "raw"], ["--vary", "fog"]]
        packs = []
        for i, options in enumerate(choices):
            self.build(*options, out=f"alone{i}")
            packs.append(contents(self.dir / f"alone{i}"))
        for _ in range(3):
            command = [VMTC, "build", "mod/materials", "-q", "-o", "out"]
            builds = [subprocess.Popen(command + options, cwd=self.dir) for options in choices * 2]
            self.assertEqual([build.wait() for build in builds], [0] * 6)
            self.assertTrue(contents(self.dir / "out") in packs)

    def test_damaged_and_deleted_outputs_are_rebuilt(self):
        self.build(out="clean")
        self.build()
        out = self.dir / "out"
        for path in [out / "manifest.json", next(out.glob("shaders/*/*")), next(out.glob("textures/*")),
                     out / ".vmtc/journal"]:
            for harm in (bytes, lambda: path.read_bytes()[::-1], lambda: path.read_bytes()[:99], None):
                path.write_bytes(harm()) if harm else path.unlink()
                self.vmtc("build", "mod/materials", "-o", "out")
                self.assert_same_pack("out", "clean")

    def test_the_manifest_and_the_journal_may_both_be_damaged(self):
        self.build(out="clean")
        manifest, journal = self.dir / "out/manifest.json", self.dir / "out/.vmtc/journal"
        self.build()
        for length, junk in [(0, None), (200, None), (3, b"junk")]:
            manifest.write_bytes(manifest.read_bytes()[:length])
            journal.write_bytes(junk) if junk else journal.unlink()
            self.build()
            self.assert_same_pack("out", "clean")

    def test_a_power_cut_may_leave_every_file_zeros(self):
        self.build(out="clean")
        self.build()
        (self.dir / "out/.vmtc/journal").unlink()
        for path in (self.dir / "out").rglob("*"):
            if path.is_file():
                path.write_bytes(bytes(path.stat().st_size))
        self.build()
        self.assert_same_pack("out", "clean")

    def test_stale_outputs_go_and_other_files_stay(self):
        self.build()
        others = ["notes.txt", "shaders/gl330/mine.frag.glsl", "textures/mine-0123456789abcdef.dds"]
        for name in others:
            self.write(f"out/{name}", "mine")
        for forget in (False, True):
            self.build()
            if forget:
                shutil.rmtree(self.dir / "out/.vmtc")
            self.build("-t", "vulkan", "--textures", "none")
            files = {name for name, data in contents(self.dir / "out").items() if data}
            self.assertEqual(files, {"manifest.json", *others, *self.manifest()["files"]})
            self.assertFalse((self.dir / "out/shaders/d3d11").exists())

    def test_a_manifest_cannot_have_other_files_removed(self):
        self.build()
        victims = [self.write(name, "mine") for name in
                   ["outside-0123456789abcdef.txt", "out/notes.txt", "out/materials/mine.vmt"]]
        manifest = self.manifest()
        for name in ["../" + victims[0].name, "textures/../../" + victims[0].name, str(victims[0]),
                     "notes.txt", "materials/mine.vmt"]:
            manifest["files"][name] = {}
        self.write("out/manifest.json", json.dumps(manifest))
        self.build()
        self.assertTrue(all(victim.exists() for victim in victims))

    def test_someone_elses_manifest_is_not_replaced(self):
        def assert_refused(text):
            self.write("out/manifest.json", text)
            ids = self.diagnostic_ids("build", "mod/materials", "-o", "out", status=1)
            self.assertEqual(ids, ["foreign-output"])
            self.assertEqual((self.dir / "out/manifest.json").read_text(), text)

        for text in ['{"name": "My web app"}', "not even JSON"]:
            assert_refused(text)
            self.assertEqual([path.name for path in (self.dir / "out").iterdir()], ["manifest.json"])
        (self.dir / "out/manifest.json").unlink()
        self.build()
        assert_refused('{"name": "My web app"}')

    def test_a_mistyped_input_leaves_the_pack(self):
        self.build()
        before = contents(self.dir / "out")
        self.vmtc("build", "mod/matrials", "-o", "out", status=1)
        self.assertEqual(contents(self.dir / "out"), before)

    def test_an_output_folder_that_cannot_be_made(self):
        self.write("file", "mine")
        ids = self.diagnostic_ids("build", "mod/materials", "-o", "file", status=1)
        self.assertEqual(ids, ["cannot-write"])

    def test_source_replaces_neither_inputs_nor_other_peoples_files(self):
        before = contents(self.dir / "mod")
        ids = self.diagnostic_ids("build", "mod/materials", "-t", "source", "-o", "mod", status=1)
        self.assertIn("output-is-input", ids)
        self.assertEqual(contents(self.dir / "mod"), before)

        mine = self.write("out/materials/face.vmt", "mine")
        ids = self.diagnostic_ids("build", "mod/materials", "-t", "source", "-o", "out", status=1)
        self.assertIn("foreign-output", ids)
        self.assertEqual(mine.read_text(), "mine")

    def test_an_earlier_output_that_is_now_an_input_stays(self):
        self.build("-t", "source")
        before = contents(self.dir / "out/materials")
        self.vmtc("build", "out/materials", "-o", "out")
        self.assertEqual(contents(self.dir / "out/materials"), before)


if __name__ == "__main__":
    main()
