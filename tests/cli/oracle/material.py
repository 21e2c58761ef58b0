"""A material's parameters, and the textures that they name."""

import functools
import re
import struct

import numpy as np
from cpu_shading import decode, mix, sat

NEAREST, CLAMP_U, CLAMP_V, ALPHA, CUBE, SSBUMP = 0x1, 0x4, 0x8, 0x3000, 0x4000, 0x8000000
BGRA8888, SWAP_RED_AND_BLUE = 12, [2, 1, 0, 3]

# Each picture is evaluated once exactly, and four times with its pixel centres and texture
# coordinates moved by about what a GPU rounds off. This is the first axis of a per-pixel array.
NUDGES = np.array([[0, 0], [1, 0.6], [-0.6, 1], [-1, -0.6], [0.6, -1]])[:, None] / 256


class Texture:
    """A BGRA8888 VTF with no mips. `texels` is [frame, face, y, x, RGBA]."""

    def __init__(self, path):
        data = path.read_bytes()
        start, width, height, self.flags, frames = struct.unpack_from("<I2HIH", data, 12)
        texels = np.frombuffer(data, np.uint8, offset=start).reshape(frames, -1, height, width, 4)
        self.texels = texels[..., SWAP_RED_AND_BLUE]
        self.size = np.array([width, height])
        self.raw = self.texels / 255
        self.linear = np.concatenate([decode(self.raw[..., :3]), self.raw[..., 3:]], axis=-1)

    def sample(self, uv, frame, srgb, face=0):
        texels = (self.linear if srgb else self.raw)[frame % len(self.texels)].reshape(-1, 4)
        place = np.nan_to_num(uv) * self.size + NUDGES
        width, height = self.size

        def texel(x, y):
            x = np.clip(x, 0, width - 1) if self.flags & CLAMP_U else x % width
            y = np.clip(y, 0, height - 1) if self.flags & CLAMP_V else y % height
            return texels.take((face * height + y) * width + x, axis=0)

        if self.flags & NEAREST:
            return texel(*np.moveaxis(np.floor(place).astype(int), -1, 0))
        first = np.floor(place - 0.5)
        part = place - 0.5 - first
        x, y = np.moveaxis(first.astype(int), -1, 0)
        top, bottom = (mix(texel(x, row), texel(x + 1, row), part[..., :1]) for row in (y, y + 1))
        return mix(top, bottom, part[..., 1:])

    def look_up(self, direction, frame):
        """Samples a cube map."""
        x, y, z = np.moveaxis(direction, -1, 0)
        face = np.argmax([x, -x, y, -y, z, -z], axis=0)
        across = np.choose(face, [-z, z, x, x, x, -x]), np.choose(face, [-y, -y, z, -z, -y, -y])
        uv = 0.5 + 0.5 * np.stack(across, axis=-1) / np.abs(direction).max(axis=-1, keepdims=True)
        return self.sample(uv, frame, True, face)[..., :3]


load_texture = functools.cache(Texture)


def numbers(text):
    return np.array(re.findall(r"-?[\d.]+", text), dtype=float)


def gamma(x):
    """Source's conversion of a colour parameter, which lets values above 1 through."""
    return np.where(x >= 0.95, np.maximum(x, 1), (np.round(255 * sat(x)) / 255) ** 2.2)


class Material:
    """Keys are written without their $."""

    def __init__(self, shader, params, folder):
        self.shader, self.params, self.folder = shader, dict(params), folder

    @classmethod
    def read(cls, path, folder):
        shader, *words = re.findall(r'"([^"]*)"', path.read_text())
        return cls(shader, zip((key[1:] for key in words[0::2]), words[1::2]), folder)

    def text(self):
        lines = "".join(f'\t"${key}" "{value}"\n' for key, value in self.params.items())
        return f'"{self.shader}"\n{{\n{lines}}}\n'

    def copy(self):
        return Material(self.shader, self.params, self.folder)

    def has(self, *keys):
        """Whether any of the keys is given."""
        return any(key in self.params for key in keys)

    def on(self, *keys):
        """Whether any of the switches is on."""
        return any(int(self.number(key)) for key in keys)

    def drop(self, *keys):
        for key in keys:
            self.params.pop(key, None)

    def number(self, key, default=0):
        return numbers(self.params[key])[0] if self.has(key) else default

    def is_vector(self, key):
        return self.params.get(key, "").startswith(("[", "{"))

    def vector(self, key, default=1, count=3):
        if not self.is_vector(key):
            return np.ones(count) * self.number(key, default)
        return numbers(self.params[key])[:count] / (255 if self.params[key][0] == "{" else 1)

    def matrix(self, key):
        """The 2x2 part and the offset."""
        if not self.has(key):
            return np.eye(2), np.zeros(2)
        values = numbers(self.params[key])
        center, scale, angle, shift = values[:2], values[2:4], np.radians(values[4]), values[5:]
        part = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]) * scale
        return part, center + shift - part @ center

    def transform(self, key, uv, scale=1):
        part, offset = self.matrix(key)
        return (scale * uv) @ part.T + scale * offset

    def tint(self):
        extras = [self.vector(key) for key in ("color2", "srgbtint") if self.is_vector(key)]
        return np.prod([self.vector("color"), *extras], axis=0)

    def alpha(self):
        return 1 if self.on("noalphamod") else sat(self.number("alpha", 1))

    def texture(self, key):
        return load_texture(self.folder / f"{self.params[key]}.vtf")

    def has_alpha(self, key):
        return self.has(key) and bool(self.texture(key).flags & ALPHA)

    def sample(self, key, uv, frame=None, srgb=False):
        """Gives RGB and alpha. `frame` is the key that chooses the frame."""
        texel = self.texture(key).sample(uv, int(self.number(frame)), srgb)
        return texel[..., :3], texel[..., 3:]

    def reflection(self, scene, direction):
        name = self.params["envmap"]
        name = scene.description["env_cubemap"] if name == "env_cubemap" else name
        cube = load_texture(self.folder / f"{name}.vtf")
        return cube.look_up(direction, int(self.number("envmapframe")))
