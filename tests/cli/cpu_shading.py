"""Shading on the CPU, for shaders that have no reference pictures.

A scene is a square that exactly fills the picture, with random normals, colours and lights. Values
are numpy arrays whose last axis is the vector; the others are the four vertices or the pixels.
"""

import json
import struct

import numpy as np
from harness import SANITIZED, Case
from PIL import Image

SIDE = 32
EYE = np.array([0.0, -2.0, 0.0])
CORNERS = np.array([[-1.0, 0, 1], [1, 0, 1], [1, 0, -1], [-1, 0, -1]])
CORNER_UVS = np.array([[0.0, 0], [1, 0], [1, 1], [0, 1]])
UV = np.stack(np.meshgrid(*2 * [(np.arange(SIDE) + 0.5) / SIDE]), axis=-1)
TARGETS = ("gl330", "vulkan", "d3d11")
LUMA = np.array([0.299, 0.587, 0.114])
TOLERANCE = 2


def sat(x):
    return np.clip(x, 0, 1)


def mix(a, b, t):
    return a + (b - a) * t


def dot(a, b):
    return np.sum(a * b, axis=-1, keepdims=True)


def length(v):
    return np.sqrt(dot(v, v))


def unit(v):
    return v / length(v)


def pair(x, y):
    return np.concatenate(np.broadcast_arrays(x, y), axis=-1)


def smoothstep(low, high, x):
    t = sat((x - low) / (high - low))
    return t * t * (3 - 2 * t)


def decode(x):
    return np.where(x <= 0.04045, x / 12.92, ((x + 0.055) / 1.055) ** 2.4)


def encode(x):
    x = sat(x)
    return np.where(x <= 0.0031308, x * 12.92, 1.055 * x ** (1 / 2.4) - 0.055)


def linear_parameter(x):
    """Source's gamma conversion of a colour parameter."""
    return np.where(x >= 0.95, np.maximum(x, 1), (np.round(255 * x) / 255) ** 2.2)


def interpolate(at_vertices):
    u, v = UV[..., :1], UV[..., 1:]
    a, b, c, d = at_vertices
    return np.where(u >= v, a + u * (b - a) + v * (c - b), a + u * (c - d) + v * (d - a))


POSITION = interpolate(CORNERS)
TO_EYE = unit(EYE - POSITION)


class Texture:
    """Bytes, sampled bilinearly. Keep it small, so that no mip is used."""

    def __init__(self, texels):
        self.texels = texels.astype(np.uint8)

    def sample(self, uv, srgb=False, clamp=False):
        texels = self.texels / 255
        if srgb:
            texels[..., :3] = decode(texels[..., :3])
        size = np.array(texels.shape[1::-1])
        place = uv * size - 0.5
        first = np.floor(place).astype(int)
        part = place - first

        def texel(*step):
            at = np.clip(first + step, 0, size - 1) if clamp else (first + step) % size
            return texels[at[..., 1], at[..., 0]]

        top, bottom = (mix(texel(0, y), texel(1, y), part[..., :1]) for y in (0, 1))
        return mix(top, bottom, part[..., 1:])


def environment(direction):
    """The colour of the cube map "sky", which is smooth enough to need no model of filtering."""
    return 0.3 + 0.2 * unit(direction)


def sky_vtf():
    s, t, one = 2 * UV[..., 0] - 1, 2 * UV[..., 1] - 1, np.ones((SIDE, SIDE))
    faces = [(one, -t, -s), (-one, -t, s), (s, one, t), (s, -one, -t), (s, -t, one), (-s, -t, -one)]
    colors = np.round(255 * encode(environment(np.moveaxis(np.array(faces), 1, -1))))
    envmap_flag, rgb888 = 0x4000, 2
    header = struct.pack("<4s3I2HI2H", b"VTF", 7, 5, 80, SIDE, SIDE, envmap_flag, 1, 0)
    header += struct.pack("<20xfiBi2BH", 1, rgb888, 1, -1, 0, 0, 1)
    return header.ljust(80, b"\0") + colors.astype(np.uint8).tobytes()


class Light:
    def __init__(self, rng):
        self.type = str(rng.choice(["directional", "point", "spot"]))
        self.color = rng.uniform(0.1, 0.5, 3)
        self.position = rng.uniform((-3, -4, -3), (3, -0.7, 3))
        self.direction = rng.uniform(-0.5, 0.5, 3) - self.position
        self.attenuation = rng.uniform((0.5, 0, 0), (1, 0.1, 0.05))
        self.inner_angle, self.outer_angle = rng.uniform((5, 30), (20, 70))
        self.exponent = rng.uniform(0.5, 3)

    def description(self):
        keys = {
            "directional": "direction",
            "point": "position attenuation",
            "spot": "position attenuation direction inner_angle outer_angle exponent",
        }
        return {key: getattr(self, key) for key in ["type", "color", *keys[self.type].split()]}

    def seen_from(self, position):
        return unit(-self.direction if self.type == "directional" else self.position - position)

    def at_vertices(self):
        """The colour, attenuated."""
        if self.type == "directional":
            return np.tile(self.color, (4, 1))
        color = self.color / dot(length(self.position - CORNERS) ** np.arange(3), self.attenuation)
        if self.type == "point":
            return color
        inner, outer = np.cos(np.radians([self.inner_angle, self.outer_angle]))
        cosine = -dot(self.seen_from(CORNERS), unit(self.direction))
        return color * sat(np.maximum(0.0001, (cosine - outer) / (inner - outer)) ** self.exponent)


def lambert(cosine, half):
    return (0.5 * cosine + 0.5) ** 2 if half else sat(cosine)


class Scene:
    def __init__(self, rng, light_count):
        lean = rng.uniform(0.2, 1.5)
        self.normals = unit(lean * CORNERS + rng.uniform(-0.3, 0.3, (4, 3)) + (0, -1, 0))
        self.tangents = unit(np.cross(rng.uniform(-0.3, 0.3, 3) + (0, 0, 1), self.normals))
        self.sign = rng.choice([-1.0, 1.0])
        self.bitangents = unit(np.cross(self.normals, self.tangents)) * self.sign
        self.colors = rng.uniform(0.4, 1, (4, 4))
        self.background = decode(rng.integers(60, 180, 3) / 255)
        self.cube = rng.uniform(0.02, 0.3, (6, 3))
        self.lights = [Light(rng) for _ in range(light_count)]
        self.fog_color = rng.uniform(0.1, 0.5, 3)
        self.fog_density = rng.choice([0, 0.5])
        self.has_harmonics = False
        self.camera = {"position": EYE, "up": [0, 0, 1]}

    def json(self):
        scene = {
            "size": [SIDE, SIDE],
            "background": self.background,
            "camera": {**self.camera, "target": [0, 0, 0], "fov": 53.130102},
            "mesh": {
                "positions": CORNERS,
                "normals": self.normals,
                "tangents": np.c_[self.tangents, [self.sign] * 4],
                "uvs": CORNER_UVS,
                "colors": self.colors,
                "triangles": [[0, 2, 1], [0, 3, 2]],
            },
            "ambient_cube": self.cube,
            "lights": [light.description() for light in self.lights],
        }
        if self.fog_density:
            scene["fog"] = {"start": 1, "end": 3, "max_density": 1, "color": self.fog_color}
        return json.dumps(scene, default=np.ndarray.tolist)

    def ambient(self, d):
        """Projected on to nine harmonics, the cube's even part stays and x|x| becomes 3x/4."""
        plus, minus = self.cube[0::2], self.cube[1::2]
        odd = 0.75 * d if self.has_harmonics else d * np.abs(d)
        return np.maximum(0, (d * d) @ (plus + minus) / 2 + odd @ (plus - minus) / 2)

    def vertex_light(self, normals, half):
        light = self.ambient(normals)
        for source in self.lights:
            light += source.at_vertices() * lambert(dot(normals, source.seen_from(CORNERS)), half)
        return light

    def pixel_lights(self):
        """Each light's colour and direction."""
        return [(interpolate(one.at_vertices()), one.seen_from(POSITION)) for one in self.lights]

    def to_world(self, local):
        axes = map(interpolate, (self.tangents, self.bitangents, self.normals))
        return sum(local[..., i, None] * axis for i, axis in enumerate(axes))

    def fog(self, color, additive=False):
        return mix(color, 0 if additive else self.fog_color, self.fog_density**2)

    def blend(self, color, alpha, additive=False):
        return sat(color) * sat(alpha) + self.background * (1 if additive else 1 - sat(alpha))


def spell(value):
    if isinstance(value, np.ndarray):
        return "[" + " ".join(f"{x:.6f}" for x in value) + "]"
    return f"{value:.6f}" if isinstance(value, float) else str(value)


class ShadingCase(Case):
    def trials(self, count):
        """Each pass has a seed, a scene and a target of its own, and starts an empty material."""
        for seed in range(min(count, 3) if SANITIZED else count):
            self.seed, self.rng = seed, np.random.default_rng(
                [seed, *self._testMethodName.encode()]
            )
            self.scene = Scene(self.rng, light_count=(seed + 2) % 5)
            self.params = {}
            self.options = ["-t", TARGETS[seed % len(TARGETS)]]
            yield seed

    def chance(self):
        return self.rng.random() < 0.5

    def switch(self, key):
        """Turns a parameter on half of the time."""
        if self.chance():
            self.params[key] = 1
        return key in self.params

    def number(self, key, low, high, count=None, default=None):
        """A random value. One with a default is left out of the material now and then."""
        if default is not None and self.rng.random() < 0.3:
            return np.array(default)
        self.params[key] = self.rng.uniform(low, high, count)
        return self.params[key]

    def texture(self, key, low=60, high=250, shape=(4, 4, 4)):
        texture = Texture(self.rng.integers(low, high, shape))
        self.params[key] = key[1:]
        texels = texture.texels[..., 0] if shape[2] == 1 else texture.texels
        self.write(f"materials/{key[1:]}.png", Image.fromarray(texels))
        return texture

    def normal_map(self, key):
        return self.texture(key, (70, 70, 220, 40), (190, 190, 256, 256))

    def sky(self):
        self.params["$envmap"] = "sky"
        self.write("materials/sky.vtf", sky_vtf())

    def use_harmonics(self):
        self.scene.has_harmonics = True
        self.options += ["--ambient", "sh9"]

    def material(self, shader):
        lines = "".join(f'"{key}" "{spell(value)}"\n' for key, value in self.params.items())
        return self.write("materials/trial.vmt", f"{shader}\n{{\n{lines}}}\n")

    def draw(self, shader, *options):
        """Gives the picture's bytes."""
        scene = self.write("scene.json", self.scene.json())
        call = ["render", self.material(shader), "--scene", scene, "--textures", "raw"]
        self.vmtc(*call, *self.options, *options, "-o", "out.png")
        return np.array(Image.open(self.dir / "out.png").convert("RGB"), dtype=float)

    def assert_draws(self, shader, expected, *options, where=True):
        """`expected` is linear. `where` leaves out pixels that lie on a step in the picture."""
        errors = np.abs(self.draw(shader, *options) - np.round(255 * encode(expected)))
        self.assertGreater(np.mean(where), 0.75)
        self.assertLessEqual(
            np.max(errors * where), TOLERANCE, f"seed {self.seed} {options}: {self.params}"
        )
