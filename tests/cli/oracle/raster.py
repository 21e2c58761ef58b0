"""A scene file's mesh as pixels, and what happens to a colour after the shader."""

from dataclasses import dataclass

import numpy as np
from cpu_shading import decode, dot, encode, length, mix, sat, unit

from .material import NUDGES

# Blends, as functions of source, its alpha, and destination.
REPLACE = lambda src, a, dst: src
OVER = lambda src, a, dst: a * src + (1 - a) * dst
ADD = lambda src, a, dst: src + dst
ADD_BY_ALPHA = lambda src, a, dst: a * src + dst


class Scene:
    """Attributes are per vertex; at_pixels() makes an array of [nudge, pixel, component]."""

    def __init__(self, description):
        self.description = description
        mesh, camera = description["mesh"], description["camera"]
        self.positions, self.uvs = np.array(mesh["positions"], float), np.array(mesh["uvs"], float)
        self.colors = np.array(mesh.get("colors", np.ones((len(self.uvs), 4))), float)
        self.normals = unit(np.array(mesh["normals"], float))
        tangents = np.array(mesh["tangents"], float)
        self.tangents, self.signs = unit(tangents[:, :3]), tangents[:, 3:]
        self.eye = np.array(camera["position"], float)
        self.forward = unit(camera["target"] - self.eye)
        self.cast(self.rays(), np.array(mesh["triangles"]))
        self.position, self.uv = self.at_pixels(self.positions), self.at_pixels(self.uvs)

    def rays(self):
        camera, (width, height) = self.description["camera"], self.description["size"]
        right = unit(np.cross(self.forward, camera["up"]))
        pixels = np.stack(np.meshgrid(np.arange(width), np.arange(height)), axis=-1).reshape(-1, 2)
        offsets = pixels + 0.5 + NUDGES - (width / 2, height / 2)
        step = 2 * np.tan(np.radians(camera["fov"]) / 2) / height
        return self.forward + step * offsets @ np.array([right, np.cross(self.forward, right)])

    def cast(self, rays, triangles):
        """No triangle may hide another."""
        corners = self.positions[triangles] - self.eye
        edge_planes = np.cross(np.roll(corners, -1, axis=1), np.roll(corners, -2, axis=1))
        weights = np.tensordot(rays, edge_planes, (-1, -1))
        areas = weights.sum(axis=-1, keepdims=True)
        weights /= areas
        best = weights.min(axis=-1).argmax(axis=-1)
        self.weights = np.take_along_axis(weights, best[..., None, None], 2)[:, :, 0]
        self.vertices = triangles[best]
        self.covered = self.weights.min(axis=-1, keepdims=True) > -1e-9
        self.front = np.take_along_axis(areas[..., 0], best[..., None], 2) < 0

    def at_pixels(self, values):
        return (self.weights[..., None, :] @ values.take(self.vertices, axis=0))[..., 0, :]

    def bitangents(self):
        return unit(np.cross(self.normals, self.tangents)) * self.signs

    def ambient(self, d):
        cube = np.array(self.description["ambient_cube"])
        return (d * d * (d >= 0)) @ cube[0::2] + (d * d * (d < 0)) @ cube[1::2]

    def lights(self, per_pixel):
        """Each light's attenuated colour and the direction to it."""
        for light in self.description["lights"]:
            if light["type"] == "directional":
                yield np.array(light["color"]), -unit(np.array(light["direction"]))
                continue
            to_light = light["position"] - self.positions
            color = light["color"] / dot(length(to_light) ** np.arange(3), light["attenuation"])
            if light["type"] == "spot":
                inner, outer = np.cos(np.radians([light["inner_angle"], light["outer_angle"]]))
                cosine = -dot(unit(to_light), unit(np.array(light["direction"])))
                cone = np.maximum(0.0001, (cosine - outer) / (inner - outer))
                color = color * sat(cone ** light["exponent"])
            if per_pixel:
                color, to_light = self.at_pixels(color), light["position"] - self.position
            yield color, unit(to_light)


@dataclass
class Pass:
    color: np.ndarray
    alpha: np.ndarray = 1
    blend: object = REPLACE
    kept: np.ndarray = True  # by the alpha test
    stored: bool = False  # blended and written with no sRGB curve
    two_sided: bool = False


def standard_blend(material, uses_alpha):
    if material.on("additive"):
        return ADD_BY_ALPHA if uses_alpha else ADD
    return OVER if uses_alpha else REPLACE


def alpha_test(material, alpha):
    reference = material.number("alphatestreference")
    threshold = np.floor(255 * (reference if reference > 0 else 0.7)) / 255
    return sat(alpha) >= threshold if material.on("alphatest") else True


def fogged(material, scene, color, fog_color=None, power=2, stored=False):
    fog = scene.description.get("fog")
    if not fog or material.on("nofog"):
        return color
    if fog_color is None:
        fog_color = np.array(fog["color"]) ** (1 / 2.2 if stored else 1)
    depth = dot(scene.position - scene.eye, scene.forward)
    amount = np.minimum(fog["max_density"], (depth - fog["start"]) / (fog["end"] - fog["start"]))
    return mix(color, fog_color, sat(amount) ** power)


def default_fog(material, scene, color):
    return fogged(material, scene, color, 0 if material.on("additive") else None)


def picture(material, scene, passes):
    """RGBA bytes. Ill-conditioned pixels, which a nudge changes by over 1, are transparent."""
    target = 255 * encode(np.array(scene.description["background"])) + 0 * scene.position
    for one in passes:
        before = np.round(target) / 255
        after = one.blend(sat(one.color), sat(one.alpha), before if one.stored else decode(before))
        drawn = scene.covered & one.kept & (scene.front | one.two_sided | material.on("nocull"))
        target = 255 * np.where(drawn, sat(after) if one.stored else encode(after), before)
    steady = np.abs(target - target[0]).max(axis=(0, 2)) <= 1
    rgba = np.c_[np.round(np.nan_to_num(target[0])), 255 * steady].astype(np.uint8)
    return rgba.reshape(*scene.description["size"][::-1], 4)
