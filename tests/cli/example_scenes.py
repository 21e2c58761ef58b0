"""What the tests of the two examples share: materials, scenes and the comparison with `render`."""

import json
import math
import unittest

from harness import ROOT, SANITIZED, Case, picture_difference

TOLERANCE = 3
SAMPLES = ROOT / "materials"
MODEL, WORLD = ROOT / "tests/conformance/model", ROOT / "tests/conformance/world"

# By what they ask of an engine: suite, material, scene, options.
CASES = [
    (MODEL, "phong_lightwarp", "mixed"),  # every kind of light
    (MODEL, "phong_envmap", "quad"),
    (MODEL, "phong_fog", "fog"),
    (MODEL, "bump_translucent", "quad_turned"),
    (WORLD, "lm_bump", "wall"),
    (WORLD, "lm_transform_frame", "floor"),
    (WORLD, "sprite_add", "wall_colors"),
    # Stored output. Raw, as drivers round ASTC differently and an alpha test magnifies that.
    (WORLD, "decalmodulate", "wall_colors", "--textures", "raw"),
]

unsanitized = unittest.skipIf(SANITIZED, "the examples share no code with vmtc")


def dome(steps=12):
    """The front of a sphere, in a scene file's form, with the whole texture on it."""
    mesh = {"positions": [], "tangents": [], "uvs": [], "triangles": []}
    for row in range(steps + 1):
        for column in range(steps + 1):
            u, v = column / steps, row / steps
            yaw, pitch = 2.4 * (u - 0.5), 2.4 * (0.5 - v)
            here, below = len(mesh["uvs"]), len(mesh["uvs"]) + steps + 1
            mesh["positions"].append([math.sin(yaw) * math.cos(pitch),
                                      -math.cos(yaw) * math.cos(pitch), math.sin(pitch)])
            mesh["tangents"].append([math.cos(yaw), math.sin(yaw), 0, -1])
            mesh["uvs"].append([u, v])
            if row < steps and column < steps:
                mesh["triangles"] += [[here, below, below + 1], [here, below + 1, here + 1]]
    return {**mesh, "normals": mesh["positions"]}


def sample_scene(**changes):
    """The dome fills the picture, since drivers may differ about a pixel on an outline."""
    scene = json.loads((MODEL / "scenes/mixed.json").read_text())
    del scene["env_cubemap"]
    camera = {"position": [0, -3, 0], "target": [0, 0, 0], "up": [0, 0, 1], "fov": 20}
    lightmap = [[0.5, 0.5, 0.5], [0.7, 0.5, 0.3], [0.2, 0.4, 0.6], [0.5, 0.6, 0.5]]
    return {**scene, "size": [128, 96], "camera": camera, "mesh": dome(), "lightmap": lightmap,
            **changes}


class ExampleCase(Case):
    """A subclass sets `target`, and draws from the pack in self.dir/out."""

    target = None

    def draw(self, name, scene_file):
        """Gives a PNG file."""
        raise NotImplementedError

    def build(self, *args):
        self.vmtc("build", "-t", self.target, "-o", "out", *args)

    def assert_draws_as_render(self, material, name, scene, *options):
        scene_file = self.write("scene.json", json.dumps(scene))
        self.vmtc("render", material, "-t", self.target, "--scene", scene_file, "-o", "render.png",
                  *options)
        difference = picture_difference(self.draw(name, scene_file), self.dir / "render.png")
        self.assertLessEqual(difference, TOLERANCE, name)

    def check_samples(self, *names):
        self.build(*(SAMPLES / f"{name}.vmt" for name in names), "--quality", "fast")
        for name in names:
            self.assert_draws_as_render(SAMPLES / f"{name}.vmt", name, sample_scene(),
                                        "--quality", "fast")

    def check_case(self, suite, name, scene_name, *options):
        material = suite / f"materials/cases/{name}.vmt"
        scene = json.loads((suite / f"scenes/{scene_name}.json").read_text())
        self.build(material, *options)
        self.assert_draws_as_render(material, f"cases/{name}", scene, *options)

    def check_cases(self):
        for case in CASES:
            with self.subTest(case[1]):
                self.check_case(*case)

    def check_reflecting_samples(self):
        options, names = ("-I", MODEL, "--textures", "raw"), ("copper", "glass", "eye")
        self.build(*(SAMPLES / f"{name}.vmt" for name in names), "--cube-map", "tex/cube", *options)
        for name in names:
            self.assert_draws_as_render(SAMPLES / f"{name}.vmt", name,
                                        sample_scene(env_cubemap="tex/cube"), *options)

    def check_variants_and_overrides(self):
        self.check_case(MODEL, "phong_fog", "fog", "--vary", "lights=0,lights=4,fog,skinning")
        material = self.write("materials/a.vmt", 'UnlitGeneric { "GPU>=2?$color" "[1 0 0]" }')
        # The target whose name comes first gets the material itself, and ours the override.
        self.write("aged.json", '{"extends": "vulkan", "gpu_level": 1}')
        self.vmtc("build", material, "-t", f"aged.json,{self.target}", "-o", "out")
        self.assertIn(self.target, self.manifest()["materials"]["a"]["overrides"])
        self.assert_draws_as_render(material, "a", sample_scene())
