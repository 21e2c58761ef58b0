"""Seeded mixtures of every model and world parameter, against an evaluator on the CPU.

The evaluator is first held to the pictures that Valve's shaders draw. For a longer search, set
RANDOM_MATERIALS_SEED, and RANDOM_MATERIALS_SCALE to multiply the number of materials.
"""

import json
import os
import subprocess

import numpy as np
from harness import BUILD, SANITIZED, Case, main
from oracle.animate import animated_text
from oracle.generate import random_material, vary_scene, write_textures
from oracle.material import Material
from oracle.raster import Scene
from oracle.shaders import evaluate
from PIL import Image
from test_conformance import STEP, SUITES, TOLERANCE, cases

SEED = int(os.environ.get("RANDOM_MATERIALS_SEED", 0))
SCALE = float(os.environ.get("RANDOM_MATERIALS_SCALE", 0.15 if SANITIZED else 1))
SCENES_PER_RUN = 12


class Evaluator(Case):
    def test_it_draws_what_valve_draws(self):
        scenes, compared = {}, []
        for suite in ("model", "world"):
            folder = SUITES / suite
            for case in cases(suite)[::STEP]:
                path = folder / case["scene"]
                if path not in scenes:
                    scenes[path] = Scene(json.loads(path.read_text()))
                material = Material.read(folder / case["material"], folder / "materials")
                rgb, steady = np.split(evaluate(material, scenes[path]).astype(int), [3], axis=-1)
                expected = np.array(Image.open(folder / case["expected"]).convert("RGB"))
                compared.append(np.mean(steady > 0))
                with self.subTest(case["name"]):
                    self.assertLessEqual(np.max(np.abs(rgb - expected) * (steady > 0)), 1)
        self.assertGreater(np.mean(compared), 0.98)


class RandomMaterials(Case):
    def write_suite(self, count, dialect, spell):
        """Lays the cases out as a conformance suite. Gives their materials by name."""
        rng = np.random.default_rng([SEED, *self._testMethodName.encode()])
        folder = self.dir / "materials"
        folder.mkdir()
        textures = write_textures(rng, SUITES, folder)
        paths = rng.choice(sorted(SUITES.glob("*/scenes/*.json")), SCENES_PER_RUN, replace=False)
        scenes = [Scene(vary_scene(rng, path, textures["cube"])) for path in paths]
        for i, scene in enumerate(scenes):
            self.write(f"scene{i}.json", json.dumps({**scene.description, "time": 1}))
        materials, compared, table = {}, [], "name\tmaterial\tscene\texpected\n"
        for i in range(count):
            name, scene = f"case{i}", i % len(scenes)
            materials[name] = random_material(rng, textures, folder, dialect)
            expected = evaluate(materials[name], scenes[scene], dialect)
            compared.append(np.mean(expected[..., 3] > 0))
            self.write(f"materials/{name}.vmt", spell(materials[name]))
            self.write(f"{name}.png", Image.fromarray(expected))
            table += f"{name}\tmaterials/{name}.vmt\tscene{scene}.json\t{name}.png\n"
        self.write("cases.tsv", table)
        self.assertGreater(np.mean(compared), 0.9)
        return materials

    def check(self, count, dialect, mode, target, spell=Material.text):
        materials = self.write_suite(round(count * SCALE), dialect, spell)
        done = subprocess.run(
            [BUILD / "tests" / "draw_suite", self.dir, mode, target],
            capture_output=True,
            text=True,
            env={**os.environ, "DRAW_SUITE_DIALECT": dialect},
        )
        self.assertEqual(done.returncode, 0, done.stderr)
        errors = {name: int(error) for _, name, error in map(str.split, done.stdout.splitlines())}
        for name, material in materials.items():
            with self.subTest(name):
                self.assertLessEqual(errors[name], TOLERANCE, spell(material))

    def test_gl330(self):
        self.check(40, "sdk2013", "plain", "gl330")

    def test_values_that_proxies_write(self):
        self.check(40, "sdk2013", "plain", "gl330", animated_text)

    def test_baked_values(self):
        self.check(40, "sdk2013", "baked", "gl330")

    def test_vulkan_in_the_common_dialect(self):
        self.check(40, "common", "plain", "vulkan")

    def test_d3d11(self):
        self.check(20, "sdk2013", "plain", "d3d11")

    def test_gles300_in_the_common_dialect(self):
        self.check(20, "common", "baked", "gles300")


if __name__ == "__main__":
    main()
