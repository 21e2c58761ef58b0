"""The channel planner, end to end: a packed build must draw as an unpacked one does.

With PACKING_WHOLE_CORPUS=1, every complete material of the corpus is compared, not a sample, and
the savings are printed.
"""

import json
import os
import random
from collections import Counter, defaultdict

from harness import DATA, SANITIZED, main, needs_data
from packs import PackCase, noise, vmt
from PIL import Image

WHOLE_CORPUS = os.environ.get("PACKING_WHOLE_CORPUS") == "1"
TOLERANCE = 2


def samplers(manifest):
    return sum(len(material["textures"]) for material in manifest["materials"].values())


def texture_bytes(manifest):
    return sum(file["size"] for path, file in manifest["files"].items() if path.startswith("tex"))


def hills(side=16):
    """A normal map: a bowl, whose texels are unit vectors."""
    def texel(i):
        x, y = (i % side / side - 0.5), (i // side / side - 0.5)
        return tuple(round(127.5 * (n + 1)) for n in (x, y, (1 - x * x - y * y) ** 0.5))

    picture = Image.new("RGB", (side, side))
    picture.putdata([texel(i) for i in range(side * side)])
    return picture


class Packing(PackCase):
    def compare(self, inputs, *options, targets="gl330", status=0):
        """Builds both ways and draws. Gives the two manifests, and each material's difference."""
        for out, extra in (("plain", ["--no-packing"]), ("packed", [])):
            self.vmtc("build", *inputs, "-o", out, "-t", targets, *options, *extra, status=status)
        packed, plain = self.manifest("packed"), self.manifest("plain")
        self.assertEqual(packed["materials"].keys(), plain["materials"].keys())
        done = self.vmtc("validate", "packed", "--baseline", "plain", "--format", "json",
                         status=(0, 1))
        differences = {material["name"]: material["differences"].get("baseline", {}).get("largest")
                       for material in json.loads(done.stdout)["materials"]}
        return packed, plain, differences

    def assert_alike(self, manifest, differences, tolerance=TOLERANCE):
        self.assertEqual(differences.keys(), manifest["materials"].keys())
        self.assertEqual({name: difference for name, difference in differences.items()
                          if difference is None or difference > tolerance}, {})

    def write_pictures(self):
        pictures = {"color": noise(1, 16, "RGB"), "coat": noise(2, 16, "RGB"), "hills": hills(),
                    "flat": Image.new("RGB", (16, 16), (128, 128, 255)),
                    "brown": Image.new("RGB", (16, 16), (120, 70, 30))}
        pictures.update({f"mask{i}": noise(10 + i, 16, "L") for i in range(6)})
        for name, picture in pictures.items():
            self.write(f"materials/{name}.png", picture)

    def test_each_kind_of_route_draws_the_same_on_every_target(self):
        self.write_pictures()
        materials = {
            "constant": vmt(basetexture="brown", bumpmap="flat"),
            "masks": vmt(basetexture="coat", envmap="env_cubemap", envmapmask="mask0",
                         selfillum=1, selfillummask="mask1"),
            **{f"shiny{i}": vmt(basetexture="color", bumpmap="hills", phong=1, phongboost=4,
                                phongexponent=8, body=f"%phongmask mask{i}\n") for i in (2, 3, 4)},
        }
        for name, text in materials.items():
            self.write(f"materials/{name}.vmt", text)
        packed, _, differences = self.compare(["materials"], "--textures", "raw",
                                              targets="gl330,gles300,vulkan,d3d11")
        self.assert_alike(packed, differences)
        self.assertEqual(packed["materials"]["constant"]["textures"], {})
        self.assertEqual(len(packed["materials"]["masks"]["textures"]), 3)
        self.assertEqual(sum(name.startswith("hills") for name in packed["textures"]), 1)

    def test_a_rebuilt_z_is_close_to_the_stored_one(self):
        self.write_pictures()
        self.write("materials/a.vmt", vmt(basetexture="brown", bumpmap="hills"))
        self.vmtc("build", "materials", "-o", "exact", "-t", "gl330", "--textures", "raw")
        self.vmtc("build", "materials", "-o", "out", "-t", "gl330")
        (texture,) = self.manifest()["textures"].values()
        self.assertEqual(texture["targets"]["gl330"]["format"], "bc5")
        done = self.vmtc("validate", "out", "--baseline", "exact", "--format", "json")
        (material,) = json.loads(done.stdout)["materials"]
        self.assertLessEqual(material["differences"]["baseline"]["largest"], TOLERANCE)

    @needs_data
    def test_the_corpus_draws_the_same(self):
        projects = defaultdict(list)
        for line in (DATA / "corpus/complete.txt").read_text().splitlines():
            projects[line.split("/")[0]].append(DATA / "corpus" / line)
        totals = Counter()
        for project, paths in sorted(projects.items())[::4 if SANITIZED else 1]:
            if not WHOLE_CORPUS:
                paths = random.Random(project).sample(paths, min(len(paths), 3))
            with self.subTest(project=project):
                # A few do not build, packed or not.
                packed, plain, differences = self.compare(paths, "--textures", "raw", status=(0, 1))
                totals.update(materials=len(differences), samplers_before=samplers(plain),
                              samplers_after=samplers(packed), bytes_before=texture_bytes(plain),
                              bytes_after=texture_bytes(packed))
                self.assert_alike(packed, differences)
        self.assertLess(totals["bytes_after"], totals["bytes_before"])
        if WHOLE_CORPUS:
            print(dict(totals))


main()
