"""examples/opengl draws what `vmtc render` draws."""

import json
import subprocess

from example_scenes import SAMPLES, ExampleCase, sample_scene, unsanitized
from harness import BUILD, ROOT, main
from PIL import Image


@unsanitized
class DrawPack(ExampleCase):
    target = "gl330"
    program = BUILD / "tests/examples/opengl/draw_pack"

    def run_program(self, *args, status=0):
        done = subprocess.run([self.program, *args], cwd=self.dir, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stderr

    def draw(self, name, scene_file):
        self.run_program("out", name, "example.png", scene_file)
        return self.dir / "example.png"

    def test_samples(self):
        self.check_samples("hero_red", "skin", "celadon", "bricks")

    def test_reflecting_samples(self):
        self.check_reflecting_samples()

    def test_what_an_engine_supplies(self):
        self.check_cases()

    def test_variants_and_overrides(self):
        self.check_variants_and_overrides()

    def test_the_sphere_and_bc7(self):
        self.target = "gl450"
        self.build(SAMPLES / "skin.vmt", "--quality", "fast")
        self.assert_draws_as_render(SAMPLES / "skin.vmt", "skin", sample_scene(mesh="sphere"),
                                    "--quality", "fast")

    def test_it_builds_alone_and_draws_its_own_scene(self):
        for command in (["-S", ROOT / "examples/opengl", "-B", "alone"], ["--build", "alone"]):
            subprocess.run(["cmake", *command], cwd=self.dir, check=True, stdout=subprocess.DEVNULL)
        self.program = self.dir / "alone/draw_pack"
        self.build(SAMPLES / "hero_red.vmt")
        self.run_program("out", "hero_red", "hero.png", ROOT / "examples/opengl/scene.json")
        red, green, _ = Image.open(self.dir / "hero.png").getpixel((150, 256))
        self.assertGreater(red, 2 * green)

    def test_it_says_what_is_wrong(self):
        def complaint(name="toon", **scene):
            self.write("scene.json", json.dumps(sample_scene(**scene)))
            return self.run_program("out", name, "a.png", "scene.json", status=1)

        self.assertIn("Usage", self.run_program(status=2))
        self.assertIn("out/manifest.json", complaint())
        self.vmtc("build", SAMPLES / "toon.vmt", "-t", "vulkan", "--textures", "none", "-o", "out")
        self.assertIn("-t gl330", complaint())
        self.build(SAMPLES / "toon.vmt")
        self.assertIn('no "tone" in materials', complaint("tone"))
        self.assertIn('no "normals" in mesh', complaint(mesh={"positions": [], "triangles": []}))
        self.assertIn("a vertex that the mesh lacks",
                      complaint(mesh={**sample_scene()["mesh"], "triangles": [[0, 1, 999]]}))
        texture = next((self.dir / "out/textures").iterdir())
        texture.write_bytes(texture.read_bytes()[:-1])
        self.assertIn(f"{texture.name} is cut short", complaint())
        self.assertFalse((self.dir / "a.png").exists())


if __name__ == "__main__":
    main()
