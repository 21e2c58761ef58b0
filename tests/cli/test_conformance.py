"""Both suites against the pictures that Valve's shaders draw, on every target."""

import csv
import os
import subprocess

from harness import BUILD, ROOT, SANITIZED, Case, main, picture_difference

SUITES = ROOT / "tests" / "conformance"
TOLERANCE = 2
STEP = 8 if SANITIZED else 1  # the sanitizers look at vmtc's memory, which a sample shows as well


def cases(suite):
    with open(SUITES / suite / "cases.tsv", newline="") as table:
        return list(csv.DictReader(table, delimiter="\t"))


class Conformance(Case):
    def check_suite(self, suite, mode, *targets):
        done = subprocess.run([BUILD / "tests" / "draw_suite", SUITES / suite, mode, *targets],
                              capture_output=True, text=True,
                              env={**os.environ, "DRAW_SUITE_STEP": str(STEP)})
        rows = map(str.split, done.stdout.splitlines())
        errors = {(target, name): int(error) for target, name, error in rows}
        wrong = []
        for case in cases(suite)[::STEP]:
            found = {target: errors.get((target, case["name"])) for target in targets}
            line = f"{suite} {mode} {case['name']}: " + " ".join(f"{t}={e}" for t, e in found.items())
            print(line)
            if any(error is None or error > TOLERANCE for error in found.values()):
                wrong.append(line)
        self.assertFalse(wrong, "\n" + "\n".join(wrong) + "\n" + done.stderr[-2000:])
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_every_target(self):
        for suite in ("model", "world"):
            with self.subTest(suite):
                self.check_suite(suite, "plain", "gl330", "vulkan", "d3d11", "gl450", "gles300")

    def test_static_light_counts_and_fog(self):
        for suite in ("model", "world"):
            with self.subTest(suite):
                self.check_suite(suite, "static", "gl330")

    def test_baked_values(self):
        for suite in ("model", "world"):
            with self.subTest(suite):
                self.check_suite(suite, "baked", "gl330")

    def test_the_command_itself(self):
        for suite, name, *options in [
            ("model", "phong_tf2_character"),
            ("model", "bump_envmap", "-t", "vulkan", "--pipeline", "reference"),
            ("model", "phong_spot3", "-t", "d3d11", "--vary", "lights=0..4,fog,skinning"),
            ("model", "vertex_fog", "-t", "gles300", "--bake"),
            ("world", "lm_ssbump_envmap", "-t", "gl450"),
            ("world", "modulate_2x", "-t", "gles300"),
        ]:
            with self.subTest(name):
                folder = SUITES / suite
                case = next(case for case in cases(suite) if case["name"] == name)
                self.vmtc("render", folder / case["material"], "--scene", folder / case["scene"],
                          "--dialect", "sdk2013", "--textures", "raw", "-o", "out.png", *options)
                error = picture_difference(self.dir / "out.png", folder / case["expected"])
                self.assertLessEqual(error, TOLERANCE)


if __name__ == "__main__":
    main()
