"""The frame that every command shares, and `check`."""

import contextlib
import os
import pty
import resource
import subprocess
import unittest

from PIL import Image

from harness import DATA, ROOT, SANITIZED, VMTC, Case, main, needs_data

COMMANDS = ["build", "render", "check", "inspect", "permute", "texture", "validate"]
MISSPELT = "VertexLitGeneric\n{\n\t$basetexture wall\n\t$selfillium 1\n}\n"


class Calls(Case):
    def test_every_command_has_help_with_an_example(self):
        overview = self.vmtc("--help").stdout
        for command in COMMANDS:
            self.assertIn(f"vmtc {command} ", overview)
            self.assertIn(f"Examples:\n  vmtc {command} ", self.vmtc(command, "--help").stdout)

    def test_version(self):
        self.assertRegex(self.vmtc("--version").stdout, r"^vmtc \d+\.\d+\.\d+\n$")

    def test_the_options_of_a_build_serve_the_commands_around_it(self):
        self.write("a.vmt", "UnlitGeneric { }")
        options = "-t gl330 --textures none --pipeline fast --dialect sdk2013 --ambient sh9".split()
        for call in ("check a.vmt", "build a.vmt -o out", "validate out", "permute Cable --count"):
            self.vmtc(*call.split(), *options)
            self.vmtc(*call.split(), "--textures", "some", status=2)

    def test_a_full_disk_under_standard_output_is_a_failure(self):
        with open("/dev/full", "w") as full:
            self.assertEqual(subprocess.run([VMTC, "--man-page"], stdout=full).returncode, 1)

    def test_wrong_calls_exit_with_2_and_say_why(self):
        for args, words in [
            ([], "no command"),
            (["biuld"], "did you mean 'build'"),
            (["build", "a"], "--output is missing"),
            (["build", "a", "-o"], "needs a value"),
            (["check"], "input is missing"),
            (["check", "a", "--dialekt=common"], "did you mean --dialect"),
            (["check", "a", "--dialect", "csgo"], "common|sdk2013"),
            (["check", "a", "-j", "many"], "whole number"),
            (["check", "a", "-Wno-such-thing"], "-Wno-such-thing"),
            (["check", "a", "-Wno-missing-textur"], "did you mean -Wno-missing-texture?"),
            (["-j2", "check", "a"], "a command must come before -j2"),
            (["check", "a", "--quiet=1"], "takes no value"),
        ]:
            with self.subTest(args):
                self.assertIn(words, self.vmtc(*args, status=2).stderr)

    @unittest.skipIf(SANITIZED, "the sanitizers reserve more address space than the limit")
    def test_running_out_of_memory_is_an_error(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))

        self.write("vast.png", Image.new("1", (8192, 8192)))
        done = self.vmtc("texture", "vast.png", "-o", "vast.dds", "-j1", status=1, preexec_fn=limit)
        self.assertIn("[out-of-memory]", done.stderr)
        self.assertFalse((self.dir / "vast.dds").exists())

    def test_a_link_to_standard_output_is_written_through(self):
        self.write("small.png", Image.new("RGB", (4, 4)))
        link = self.dir / "link.dds"
        link.symlink_to("/proc/self/fd/1")
        with open(self.dir / "captured", "wb") as captured:
            command = [VMTC, "texture", "small.png", "-o", link, "-q"]
            subprocess.run(command, cwd=self.dir, stdout=captured, check=True)
        self.assertTrue(link.is_symlink())
        self.assertEqual((self.dir / "captured").read_bytes()[:4], b"DDS ")


class Check(Case):
    def setUp(self):
        super().setUp()
        self.write("materials/wall.png", Image.new("RGB", (4, 4)))
        self.write("materials/a.vmt", MISSPELT)

    def test_a_warning_has_a_position_the_line_and_a_hint(self):
        before = sorted(self.dir.rglob("*"))
        done = self.vmtc("check", "materials")
        first, line, mark, hint = done.stderr.splitlines()
        self.assertRegex(
            first, r"^materials/a.vmt:4:2: warning: .*\$selfillum\? \[misspelt-parameter\]$"
        )
        self.assertEqual(line.index("$"), mark.index("^"))
        self.assertIn("hint:", hint)
        self.assertEqual(done.stdout, "1 material checked: 0 errors, 1 warning\n")
        self.assertEqual(sorted(self.dir.rglob("*")), before)

    def test_warning_switches(self):
        self.assertIn(": error: ", self.vmtc("check", "materials", "-Werror", status=1).stderr)
        self.assertEqual(
            self.vmtc("check", "materials", "-Werror", "-Wno-misspelt-parameter").stderr, ""
        )
        self.assertEqual(self.vmtc("check", "materials", "-q").stderr, "")

    def test_json(self):
        (found,) = self.diagnostics("check", "materials")
        self.assertEqual(
            [found[key] for key in ("file", "line", "column", "severity", "id")],
            ["materials/a.vmt", 4, 2, "warning", "misspelt-parameter"],
        )

    def test_build_folds_repeats_and_check_does_not(self):
        for i in range(30):
            self.write(f"materials/{i}.vmt", MISSPELT)
        self.assertEqual(self.vmtc("check", "materials").stderr.count("warning:"), 31)
        log = self.vmtc("build", "materials", "-o", "out").stderr
        self.assertEqual(log.count("warning:"), 3)
        self.assertIn("28 more of [misspelt-parameter]", log)
        self.assertEqual(
            self.vmtc("build", "materials", "-o", "out", "-v").stderr.count("warning:"), 31
        )

    def test_one_material_is_never_folded(self):
        keys = " ".join(f"$junk{i} 1" for i in range(30))
        self.write("materials/a.vmt", f"UnlitGeneric {{ {keys} }}")
        self.assertEqual(self.vmtc("build", "materials", "-o", "out").stderr.count("warning:"), 30)

    def test_a_folded_error_keeps_one_line(self):
        for i in range(30):
            self.write(f"materials/{i}.vmt", "NoSuchShader { }")
        log = self.vmtc("build", "materials", "-o", "out", status=1).stderr
        self.assertEqual((log.count("[unknown-shader]"), log.count("1 | NoSuchShader")), (30, 3))

    def test_junk_is_cut_short(self):
        self.write(
            "materials/a.vmt", "UnlitGeneric {" + "".join(f"$junk{i} 1\n" for i in range(999)) + "}"
        )
        ids = self.diagnostic_ids("check", "materials")
        self.assertEqual((len(ids), ids[-1]), (201, "too-many-warnings"))

    def test_control_characters_do_not_reach_the_terminal(self):
        self.write("materials/a.vmt", 'UnlitGeneric { "$x\x1b[2J" 1 }')
        log = self.vmtc("check", "materials").stderr
        self.assertIn("$x?[2j", log)
        self.assertNotIn("\x1b", log)

    def on_a_terminal(self, *args, **variables):
        screen, terminal = pty.openpty()
        environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **variables}
        streams = {"stdout": terminal, "stderr": terminal}
        with subprocess.Popen([VMTC, *args], cwd=self.dir, env=environment, **streams):
            os.close(terminal)
            shown = b""
            with contextlib.suppress(OSError):  # which is how a terminal says that it has closed
                while more := os.read(screen, 65536):
                    shown += more
        os.close(screen)
        return shown

    def test_colour_and_progress_are_for_terminals(self):
        self.write("materials/b.vmt", MISSPELT)
        shown = self.on_a_terminal("check", "materials", "-j1")
        self.assertIn(b"\x1b[1;35mwarning:", shown)
        self.assertRegex(shown, rb"\[#+ +\] 1/2")
        self.assertIn(b": warning:", self.on_a_terminal("check", "materials", NO_COLOR="1"))
        self.assertNotIn(b"\x1b", self.on_a_terminal("check", "materials", TERM="dumb"))
        self.assertNotIn("\x1b", self.vmtc("check", "materials").stderr)

    def test_a_plain_pair_in_proxies_does_not_stop_those_after_it(self):
        self.write("materials/a.vmt", "UnlitGeneric { Proxies { a b Sine { resultVar $alpha } } }")
        self.assertIn("written by a proxy", self.vmtc("inspect", "materials/a.vmt").stdout)

    def test_the_samples_are_clean(self):
        self.assertEqual(self.diagnostics("check", ROOT / "materials"), [])

    @needs_data
    def test_the_corpus_fails_only_for_shaders_and_includes_that_it_lacks(self):
        failed, total = set(), 0
        for project in (DATA / "corpus").glob("*/materials"):
            total += sum(path.suffix.lower() == ".vmt" for path in project.rglob("*"))
            for found in self.diagnostics("check", project, status=(0, 1)):
                if found["severity"] == "error":
                    self.assertIn(
                        found["id"], ("unsupported-shader", "unknown-shader", "missing-include")
                    )
                    failed.add(found["file"])
        self.assertLessEqual(len(failed), 0.05 * total)


main()
