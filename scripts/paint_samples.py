#!/usr/bin/python3
"""Paints the sample materials' textures into materials/textures. Needs numpy and Pillow.

Every picture comes from formulas and a fixed seed. After a change, redraw the manual's pictures:

    scripts/paint_samples.py
    build/vmtc render materials --size 184 -o docs/images/samples.png
    build/vmtc render materials/hero_red.vmt --term all --light=-65,30 --size 200 \\
        -o docs/images/terms.png
"""

from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import Image

Field = NDArray[np.float64]  # rows, columns, and 1 to 4 channels from 0 to 1
FOLDER = Path(__file__).resolve().parents[1] / "materials" / "textures"


def rgb(code: str) -> Field:
    return np.frombuffer(bytes.fromhex(code), dtype=np.uint8) / 255


def mix(a: ArrayLike, b: ArrayLike, t: ArrayLike) -> Field:
    return np.add(a, np.subtract(b, a) * t)


def ramp(start: float, end: float, x: Field) -> Field:
    t = np.clip((x - start) / (end - start), 0, 1)
    return t * t * (3 - 2 * t)


def repeat(x: Field, period: float) -> Field:
    """The offset from the nearest multiple of the period."""
    return (x + period / 2) % period - period / 2


def box(x: Field, y: Field, half_width: float, half_height: float, radius: float = 0) -> Field:
    """The distance to a rounded box; negative inside."""
    dx, dy = np.abs(x) - half_width + radius, np.abs(y) - half_height + radius
    outside = np.hypot(np.maximum(dx, 0), np.maximum(dy, 0))
    return outside + np.minimum(np.maximum(dx, dy), 0) - radius


def blob(x: Field | float, y: Field | float, width: float, height: float) -> Field:
    return np.exp(-((x / width) ** 2) - (y / height) ** 2)


def star(x: Field, y: Field, radius: float) -> Field:
    """About the distance to a five-pointed star."""
    angle = np.abs(repeat(np.arctan2(x, -y), 2 * np.pi / 5))
    return np.hypot(x, y) * np.sin(angle + 0.38) - radius * np.sin(0.38)


class Canvas:
    """The pictures of one material. x and y run from -0.5 to 0.5, y downwards; noise tiles."""

    def __init__(self, name: str, size: int) -> None:
        self.name, self.size = name, size
        self.rng = np.random.default_rng(list(name.encode()))
        steps = (np.arange(size) + 0.5) / size - 0.5
        self.x, self.y = (axis[..., None] for axis in np.meshgrid(steps, steps))

    def inside(self, distance: Field) -> Field:
        return ramp(0.8 / self.size, -0.8 / self.size, distance)

    def noise(self, across: float, down: float | None = None) -> Field:
        """Smooth, with a deviation of 1 and about that many features each way."""
        waves = np.fft.fftfreq(self.size, 1 / self.size)
        spectrum = np.fft.fft2(self.rng.normal(size=(self.size, self.size)))
        spectrum *= blob(waves[None, :], waves[:, None], across, down or across)
        spectrum[0, 0] = 0
        field = np.fft.ifft2(spectrum).real[..., None]
        return field / field.std()

    def cells(self, count: int) -> tuple[Field, Field]:
        """The distances to the nearest of count x count scattered points, and to the next."""
        nearest = second = np.ones_like(self.x)
        for cell in np.ndindex(count, count):
            x, y = (cell + self.rng.uniform(0.1, 0.9, 2)) / count
            distance = np.hypot(repeat(self.x - x, 1), repeat(self.y - y, 1))
            second = np.minimum(second, np.maximum(nearest, distance))
            nearest = np.minimum(nearest, distance)
        return nearest, second

    def normals(self, height: Field) -> Field:
        """Height is in units of the picture's width. Green points down, as in Source."""
        slopes = [(np.roll(height, 1, a) - np.roll(height, -1, a)) * self.size / 2 for a in (1, 0)]
        normal = np.concatenate([*slopes, np.ones_like(height)], axis=-1)
        return 0.5 + 0.5 * normal / np.linalg.norm(normal, axis=-1, keepdims=True)

    def save(self, role: str, *channels: Field) -> None:
        texels = np.round(255 * np.clip(np.concatenate(channels, axis=-1), 0, 1)).astype(np.uint8)
        Image.fromarray(texels.squeeze()).save(FOLDER / f"{self.name}_{role}.png", optimize=True)


def paint_hero() -> None:
    """A jacket in flat, brushed colours. The cloth is grey, to take the team's tint."""
    c = Canvas("hero", 512)
    x, y = c.x, c.y
    slant = (y + 0.03 - 0.9 * x) / np.hypot(1, 0.9)
    belt = np.abs(y - 0.15) - 0.036
    strap = np.maximum(np.abs(slant + 0.012) - 0.03, y - 0.15)
    collar = np.maximum(y + 0.19 + 0.7 * np.abs(np.abs(x) - 0.13), 0.6 * (y + 0.33) - np.abs(x))
    pocket = box(x + 0.15, y - 0.015, 0.062, 0.058, 0.02)
    flap = box(x + 0.15, y + 0.025, 0.068, 0.022, 0.012)
    badge = np.hypot(x - 0.14, y + 0.09) - 0.06
    buckle = np.abs(box(x, y - 0.15, 0.046, 0.04, 0.014)) - 0.009
    buckle = np.minimum(buckle, box(x - 0.012, y - 0.15, 0.034, 0.005, 0.005))
    studs = [(0, -0.14), (0, 0.065), (-0.15, -0.022), (-0.13, 0.15), (0.13, 0.15), (0.19, 0.15)]
    stud = np.min([np.hypot(x - sx, y - sy) for sx, sy in studs], axis=0) - 0.012

    strokes = ramp(-0.3, 0.3, c.noise(14, 4)) + ramp(0.4, 0.8, c.noise(5, 9))
    folds = c.noise(13, 2.5) * blob(0, y - 0.13, 1, 0.11) + 0.8 * c.noise(3, 5)
    # Each layer: its outline, colour, thickness, share of the tint, shine and exponent.
    cloth, leather, brass = (1, 0.1, 0.03), (0, 0.4, 0.12), (0, 1, 0.3)
    layers = [
        (np.abs(x) - 0.024, "e6e6e6", 0.003, cloth),
        (pocket, "e0e0e0", 0.003, cloth),
        (flap, "c4c4c4", 0.004, cloth),
        (0.15 - y, "8a7a68", 0, (0.25, 0.1, 0.03)),
        (badge, "e9b65a", 0.003, (0, 0.15, 0.03)),
        (star(x - 0.14, y + 0.09, 0.05), "c0c0c0", 0.001, cloth),
        (strap, "5d4030", 0.005, leather),
        (collar, "e4d9c0", 0.006, (0, 0.1, 0.03)),
        (belt, "43322b", 0.006, leather),
        (buckle, "d2a854", 0.006, brass),
        (stud, "d2a854", 0.007, brass),
    ]
    color, height, finish = rgb("eeeeee") + 0 * x, 0.0032 * folds, np.array(cloth) + 0 * x
    for outline, code, thickness, layer_finish in layers:
        cover = c.inside(outline)
        color = mix(color * (1 - 0.4 * ramp(0.016, -0.006, outline)), rgb(code), cover)
        height = height * (1 - 0.7 * ramp(0.004, -0.01, outline))
        height += thickness * ramp(0.002, -0.011, outline)
        finish = mix(finish, layer_finish, cover)
    c.save("color", color * (0.9 + 0.05 * strokes))
    c.save("normal", c.normals(height))
    for channel, role in enumerate(["tint", "shine", "exponent"]):
        c.save(role, finish[..., channel, None])


def paint_skin() -> None:
    """A sleeping face, in Source's own layout: broad highlights, and tight ones on the lips."""
    c = Canvas("skin", 512)
    x, y, side = c.x, c.y, np.abs(c.x)
    mouth = y - 0.125 + 1.7 * x**2 - 0.003 * blob(x, 0, 0.015, 1)
    fullness = 1 - (x / 0.072) ** 2
    upper = (0.021 - 0.006 * blob(x, 0, 0.011, 1)) * fullness
    lips = ramp(0.003, -0.003, np.maximum(-mouth - upper, mouth - 0.026 * fullness))
    parting = blob(mouth, (x / 0.072) ** 4, 0.0028, 1)
    eye = (side - 0.115) / 0.055
    lashes = c.inside(np.abs(y + 0.03 + 0.017 * eye**2) - 0.005 * (1 - eye**4))
    lids = blob(side - 0.115, y + 0.052, 0.05, 0.022)
    brow = (side - 0.12) / 0.066
    brows = ramp(
        0.003, -0.003, np.abs(y + 0.112 - 0.014 * brow**2) - 0.008 * (1 - brow**4 - brow / 2)
    )
    cheeks = blob(side - 0.15, y - 0.045, 0.07, 0.055)
    nose = blob(x, y - 0.04, 0.028, 0.027) + 0.55 * blob(x, y + 0.005, 0.02, 0.055)
    nose += 0.45 * blob(side - 0.031, y - 0.053, 0.014, 0.014)
    freckles = ramp(1.2, 2.6, c.noise(95)) * blob(side - 0.09, y - 0.02, 0.12, 0.035)

    color = mix(rgb("c9977a"), rgb("c4705f"), 0.6 * cheeks + 0.25 * nose + 0.04 * c.noise(6))
    for code, cover in [
        ("85523a", 0.7 * freckles),
        ("96655c", 0.6 * lids),
        ("a85552", lips),
        ("4d2426", parting),
        ("4d2426", 0.7 * blob(side - 0.02, y - 0.066, 0.009, 0.004)),
        ("35231f", lashes),
        ("4a3026", brows),
    ]:
        color = mix(color, rgb(code), cover)
    height = 0.024 * nose + 0.012 * cheeks + 0.011 * lids + 0.008 * blob(x, y - 0.2, 0.06, 0.035)
    height += 0.008 * blob(x, mouth, 0.055, 0.022) - 0.0035 * blob(x, mouth, 0.07, 0.006)
    height += 0.00012 * c.noise(90, 14) * lips - 0.014 * blob(side - 0.105, y + 0.055, 0.07, 0.042)
    oily = np.clip(nose + blob(x, y + 0.17, 0.14, 0.05) + 0.6 * cheeks + 0.7 * lids, 0, 1)
    shine = mix(0.14 + 0.22 * oily, 0.9, lips) * (1 - np.maximum(brows, lashes))
    c.save("color", color)
    c.save("normal", c.normals(height), shine)
    c.save("exponent", mix(0.035 + 0.08 * oily, 0.4, lips), 0.0 * x, 0.0 * x)


def paint_copper() -> None:
    """Hammered, with verdigris in patches."""
    c = Canvas("copper", 256)
    dent = c.cells(11)[0]
    patina = ramp(1.3, 1.9, c.noise(2.5) + 0.35 * c.noise(22) - 9 * (dent - 0.04))
    c.save("color", mix(rgb("c9794a"), rgb("4f9a88"), patina))
    c.save("normal", c.normals(2.4 * dent**2))
    c.save("shine", 1 - 0.95 * patina)


def paint_steel() -> None:
    """Tread plate, whose warning stripes have worn off the treads."""
    c = Canvas("steel", 256)
    treads = np.zeros_like(c.x)
    for shift, lean in [(0, 1), (1 / 8, -1)]:
        x, y = repeat(c.x + shift, 1 / 4), lean * repeat(c.y + shift, 1 / 4)
        treads += ramp(1.1, 0.45, np.abs(x - y) / 0.036 + ((x + y) / 0.125) ** 2)
    paint = ramp(1.15, 1, 1.6 * treads + 0.5 * c.noise(5) + 0.25 * c.noise(30))
    stripes = mix(rgb("dca321"), rgb("28282b"), c.inside(np.abs(repeat(c.x + c.y, 1)) - 0.25))
    c.save("color", mix(rgb("60666e"), stripes, paint))
    c.save("normal", c.normals(0.008 * treads + 0.0006 * paint), 1 - 0.85 * paint)


def paint_tartan() -> None:
    """A twill: each thread passes over two and under two."""
    c = Canvas("tartan", 256)
    half_sett = [("1f5a46", 9), ("e0b64a", 1), ("1f5a46", 5), ("161c26", 5), ("27427a", 8)]
    half_sett += [("d8d8d0", 1), ("a8323a", 3)]
    threads = np.array([rgb(code) for code, count in half_sett for _ in range(count)])
    threads = np.concatenate([threads, threads[::-1]])
    row, column = np.indices((c.size, c.size)) * len(threads) // c.size
    warp_on_top = ((row + column) % 4 < 2)[..., None]
    across = np.abs(np.sin(np.pi * len(threads) * np.where(warp_on_top, c.x, c.y)))
    c.save("color", np.where(warp_on_top, threads[column], threads[row]) * (0.8 + 0.3 * across))
    c.save("normal", c.normals(0.012 * c.noise(3.5, 1.5)))


def paint_panel() -> None:
    """Armour plates round a lamp, with light in the seams."""
    c = Canvas("panel", 512)
    x, y = np.abs(c.x), np.abs(c.y)
    radius, angle = np.hypot(x, y), np.arctan2(c.y, c.x)
    seams = [np.abs(radius - 0.15), np.abs(np.maximum(x, (x + y) * 0.7) - 0.31)]
    seams += [np.where(radius > 0.15, np.minimum(y, np.abs(x - np.minimum(y, 0.17) * 0.6)), 1)]
    seam = np.min(seams, axis=0)
    arcs = np.maximum(
        np.abs(radius - 0.1) - 0.012, radius * np.abs(repeat(angle, np.pi / 4)) - 0.03
    )
    lamp = np.minimum(arcs, radius - 0.055)
    vents = box(x - 0.225, repeat(y, 0.022), 0.035, 0.005, 0.005) + (np.abs(y - 0.066) > 0.033)
    bolts = np.hypot(x - 0.04, y - 0.2) - 0.011

    color = mix(rgb("7b8594"), rgb("2b303a"), c.inside(radius - 0.15))
    light = np.maximum(c.inside(np.minimum(lamp, seam - 0.003)), 0.5 * blob(seam, 0, 0.008, 1))
    color = mix(color * ramp(-0.004, 0.012, seam), rgb("38d6f0"), light)
    color = mix(color, rgb("f0ffff"), blob(radius, 0, 0.04, 1))
    color = mix(color, rgb("ff9a2e"), c.inside(vents))
    height = 0.006 * ramp(0, 0.018, seam) + 0.004 * ramp(0.002, -0.008, bolts)
    c.save("color", color)
    c.save("normal", c.normals(height - 0.003 * ramp(0.006, -0.002, np.minimum(lamp, vents))))
    c.save("glow", np.maximum(light, c.inside(vents)))


def paint_celadon() -> None:
    """A crackled glaze, mended with gold."""
    c = Canvas("celadon", 256)
    crackle = blob(np.subtract(*c.cells(10)), 0, 0.005, 1)
    gold = c.inside(np.abs(np.subtract(*c.cells(2)) + 0.006 * c.noise(12)) - 0.011)
    glaze = mix(rgb("86b8a2"), rgb("5d9a8c"), ramp(-2, 2, c.noise(3)))
    c.save("color", mix(glaze * (1 - 0.22 * crackle), rgb("e8b040"), gold))
    c.save("exponent", mix(0.6, 0.1, gold))


def paint_toon() -> None:
    """A circus ball."""
    c = Canvas("toon", 512)
    color = mix(rgb("f0a830"), rgb("f4ead2"), c.inside(np.abs(c.y) - 0.175))
    color = mix(color, rgb("6a3fa0"), c.inside(np.abs(c.y) - 0.15))
    stars = star(repeat(c.x, 1 / 3), c.y - 0.008, 0.115)
    c.save("color", mix(color, rgb("f4ead2"), c.inside(stars)))


def paint_bricks() -> None:
    c = Canvas("bricks", 256)
    row = np.floor((c.y + 0.5) * 12).astype(int)
    along = (c.x + 0.5) * 5 + row % 2 / 2
    x, y = (along % 1 - 0.5) / 5, repeat(c.y + 1 / 24, 1 / 12)
    edge = box(x, y, 0.094, 0.036, 0.008) + 0.0011 * c.noise(30)
    firing = c.rng.uniform(0, 1, (12, 5))[row, along.astype(int) % 5]
    grain = c.noise(26)
    clay = mix(rgb("7e3f30"), rgb("c47d54"), firing) * (1 + 0.035 * grain)
    c.save("color", mix(rgb("a39a8a"), clay, c.inside(edge)))
    c.save("normal", c.normals(ramp(0.004, -0.008, edge) * (0.006 + 0.00035 * grain)))


def paint_glass() -> None:
    """Pressed in a diamond pattern."""
    c = Canvas("glass", 128)
    rising, falling = np.cos(12 * np.pi * (c.x + c.y)), np.cos(12 * np.pi * (c.x - c.y))
    c.save("normal", c.normals(0.0035 * (rising + falling)))


def paint_eye() -> None:
    """EyeRefract wants an iris of radius 0.2, and a cornea picture of the middle half."""
    c = Canvas("eye", 256)
    radius, angle = np.hypot(c.x, c.y), np.arctan2(c.y, c.x)
    waves = [
        np.sin(n * angle + c.rng.uniform(0, 7) + c.rng.normal() * 12 * radius)
        for n in range(9, 70, 3)
    ]
    fibres = np.mean(waves, axis=0)
    iris = mix(rgb("c08a30"), rgb("3f8a86"), ramp(0.085, 0.14, radius + 0.06 * fibres))
    iris = iris * (1 + 1.1 * fibres) * mix(0.2, 1, ramp(0.2, 0.165, radius))
    white = mix(rgb("dcd8d2"), rgb("cfa097"), ramp(0.24, 0.55, radius))
    color = mix(white, iris * ramp(0.066, 0.076, radius), ramp(0.207, 0.193, radius))
    c.save("iris", color, 0.0 * radius)
    c = Canvas("eye", 128)
    radius = np.hypot(c.x, c.y)
    dome = ramp(0.43, 0.33, radius)
    depth = ramp(0.42, 0.05, radius)
    c.save("cornea", 0.5 + 0.8 * c.x * dome, 0.5 - 0.8 * c.y * dome, depth, dome)


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    for paint in (
        paint_hero,
        paint_skin,
        paint_copper,
        paint_steel,
        paint_tartan,
        paint_panel,
        paint_celadon,
        paint_toon,
        paint_bricks,
        paint_glass,
        paint_eye,
    ):
        paint()


if __name__ == "__main__":
    main()
