"""The Debian package, unpacked outside the checkout, as its users and their build systems see it."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import BUILD, ROOT, SANITIZED, Case, main, needs_tool
from packs import next_tick, noise, vmt

COMMANDS = "build", "render", "check", "inspect", "permute", "texture", "validate"

USER = r"""
#include <stdio.h>
#include <string.h>
#include <vmtc.h>

int main(void)
{
    static const char text[] = "UnlitGeneric { $color \"[1 0 0]\" }";
    vmtc_file file = {"materials/red.vmt", text, sizeof text - 1};
    vmtc_options options;
    memset(&options, 0, sizeof options);
    options.size = sizeof options;
    options.files = &file;
    options.file_count = 1;
    vmtc_pack *pack;
    if (vmtc_compile(&options, &pack) == VMTC_OK)
        printf("%s %s\n", vmtc_version(), vmtc_material_at(pack, 0));
    vmtc_close(pack);
}
"""


def run(*args, status=0, **options):
    """Gives standard output and standard error together."""
    done = subprocess.run(
        args, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options
    )
    assert (done.returncode == 0) == (status == 0), f"{args}\n{done.stdout[-4000:]}"
    return done.stdout


@unittest.skipIf(SANITIZED, "a sanitized library links only to sanitized programs")
@needs_tool("dpkg-shlibdeps")
class Installed(Case):
    @classmethod
    def setUpClass(cls):
        folder = Path(tempfile.mkdtemp(prefix="vmtc-test-"))
        cls.addClassCleanup(shutil.rmtree, folder)
        # The package is thrown away, so it is not compressed.
        run("cpack", "-B", folder, "-D", "CPACK_DEBIAN_COMPRESSION_TYPE=none", cwd=BUILD)
        (cls.deb,) = folder.glob("*.deb")
        run("dpkg-deb", "-x", cls.deb, folder / "root")
        cls.prefix = folder / "root/usr"
        cls.tool = cls.prefix / "bin/vmtc"
        (cls.library,) = cls.prefix.rglob("libvmtc.so")
        cls.example = cls.prefix / "share/doc/vmtc/examples/cmake-project"

    def test_dependencies(self):
        depends, recommends = (
            run("dpkg-deb", "-f", self.deb, f) for f in ("Depends", "Recommends")
        )
        for package in "libc6", "libcjson1", "libspirv-cross-c-shared0", "libzstd1":
            self.assertIn(package, depends)
        for package in "libegl1", "libgl1-mesa-dri":
            self.assertIn(package, recommends)
            self.assertNotIn(package, depends)

    def test_no_file_names_the_checkout(self):
        files = [path for path in self.prefix.rglob("*") if path.is_file()]
        self.assertEqual(
            [path for path in files if f"{ROOT}/lib".encode() in path.read_bytes()], []
        )
        self.assertEqual([path for path in files if f"{BUILD}/".encode() in path.read_bytes()], [])

    def test_library_exports_its_header_and_needs_no_gl(self):
        declared = re.findall(
            r"VMTC_API [^(\n]*(vmtc_\w+)\(", (self.prefix / "include/vmtc.h").read_text()
        )
        exported = run("nm", "-D", "--defined-only", "--format=just-symbols", self.library).split()
        self.assertEqual(sorted(exported), sorted(declared))
        self.assertNotRegex(run("ldd", "-r", self.library), "epoxy|libE?GL|libvulkan|undefined")

    def test_main_job(self):
        materials = self.example / "content/materials"
        self.assertIn("2 materials", run(self.tool, "build", materials, "-o", "out", cwd=self.dir))
        run(self.tool, "render", materials / "props/crate.vmt", "-o", "crate.png", cwd=self.dir)
        self.assertTrue((self.dir / "crate.png").stat().st_size)
        # A copy that is not changed would not be compiled.
        templates = shutil.copytree(self.prefix / "share/vmtc/templates", self.dir / "templates")
        self.write("templates/unlit.glsl", (templates / "unlit.glsl").read_text() + "// Mine.\n")
        run(self.tool, "build", materials / "props/belt.vmt", "--templates", templates, "-o", "own",
            cwd=self.dir)
        self.assertEqual(
            self.manifest("own")["materials"]["props/belt"],
            self.manifest()["materials"]["props/belt"],
        )

    def test_pkg_config(self):
        env = dict(
            os.environ,
            PKG_CONFIG_PATH=self.library.parent / "pkgconfig",
            LD_LIBRARY_PATH=self.library.parent,
        )
        flags = run("pkg-config", "--cflags", "--libs", "vmtc", env=env).split()
        version = run("pkg-config", "--modversion", "vmtc", env=env).strip()
        for compiler, standard, name in ("cc", "c99", "user.c"), ("c++", "c++11", "user.cpp"):
            source = self.write(name, USER)
            run(compiler, f"-std={standard}", "-Wall", "-Wextra", "-Wpedantic", "-Werror", source,
                *flags, cwd=self.dir)
            self.assertEqual(run(self.dir / "a.out", env=env), f"{version} red\n")

    @needs_tool("man")
    def test_man_page_has_every_option(self):
        page = self.prefix / "share/man/man1/vmtc.1.gz"
        text = run(
            "man", "--warnings", "-l", page, env=dict(os.environ, MANWIDTH="400", LC_ALL="C")
        )
        self.assertNotIn("warning:", text.split("NAME")[0])
        for command in COMMANDS:
            for option in re.findall(
                r"^ +(?:-\w, )?(--[\w-]+)", run(self.tool, command, "--help"), re.M
            ):
                self.assertIn(option, text)

    def test_completion(self):
        def complete(*words):
            script = 'source "$1"; shift; COMP_WORDS=(vmtc "$@"); COMP_CWORD=$#; _vmtc; echo "${COMPREPLY[@]}"'
            file = self.prefix / "share/bash-completion/completions/vmtc"
            return run("bash", "-c", script, "bash", file, *words).split()

        self.assertEqual(complete("")[2:], list(COMMANDS))
        self.assertEqual(complete("help", "per"), ["permute"])
        self.assertEqual(complete("build", "a.vmt", "--c-h"), ["--c-header"])
        self.assertEqual(complete("build", "--textures", ""), ["auto", "raw", "none"])
        self.assertEqual(complete("build", "--textures", "=", "r"), ["raw"])
        self.assertEqual(complete("build", "-o", ""), [])
        self.assertEqual(complete("build", "mat"), [])

    def check_example(self, generator, *command):
        project = shutil.copytree(self.example, self.dir / "my project")
        props, build = project / "content/materials/props", project / "build"
        # Each message of CMake's own would cost a process.
        terse = "RULE_MESSAGES=OFF", "TARGET_MESSAGES=OFF", "SUPPRESS_REGENERATION=ON"
        run("cmake", "-S", project, "-B", build, "-G", generator,
            f"-DCMAKE_PREFIX_PATH={self.prefix}", *(f"-DCMAKE_{setting}" for setting in terse))

        def steps(status=0):
            next_tick()
            log = run(*command, cwd=build, status=status)
            next_tick()
            signs = {"materials": r"\d materials\b", "c": r" -c .*main\.c"}
            return [step for step, sign in signs.items() if re.search(sign, log)]

        def assert_runs_once(*expected):
            self.assertEqual(steps(), list(expected))
            self.assertEqual(steps(), [])

        assert_runs_once("materials", "c")
        self.assertIn("has moved by 0.25", run(build / "props"))

        (project / "content/notes.txt").write_text("beside materials/, and so no part of it")
        (project / "main.c").touch()
        assert_runs_once("c")
        (props / "crate.vmt").touch()
        assert_runs_once("materials")
        (props / "belt.vmt").write_text((props / "belt.vmt").read_text().replace('"0.5"', '"0.25"'))
        assert_runs_once("materials")
        noise(1, 16, "RGB").save(props / "crate.png")
        assert_runs_once("materials")
        self.assertRegex(run(build / "props"), r"(?s)16x16.*has moved by 0\.125")

        (props / "sign.vmt").write_text("")
        for _ in range(2):
            self.assertEqual(steps(status=1), ["materials"])
        (props / "sign.vmt").write_text(vmt("UnlitGeneric", basetexture="props/belt"))
        assert_runs_once("materials", "c")
        (props / "sign.vmt").unlink()
        assert_runs_once("materials", "c")

        (build / "generated/props_pack.h").unlink()
        self.assertIn("c", steps())
        self.assertEqual(steps(), [])

    @needs_tool("ninja")
    def test_example_with_ninja(self):
        self.check_example("Ninja", "ninja", "-v")

    @needs_tool("make")
    def test_example_with_make(self):
        self.check_example("Unix Makefiles", "make", "VERBOSE=1")


if __name__ == "__main__":
    main()
