"""Seeded materials, and variations on the conformance suites' textures and scenes."""

import json

import numpy as np
from picture_files import vtf

from . import lightmapped, model
from .material import ALPHA, BGRA8888, CLAMP_U, CLAMP_V, CUBE, NEAREST, SWAP_RED_AND_BLUE
from .material import Material, load_texture
from .shaders import LIGHTMAPPED_SHADERS, MODEL_SHADERS

# The conformance textures that suit each role. Each gets VARIANTS files, two of them unchanged.
TEXTURES = {
    "color": "model/base model/opaque model/cutout model/distance world/base2_a world/base_steps",
    "detail": "model/detail model/glowdetail world/detail world/detail_a world/ssbump",
    "normal": "model/normal model/ripple world/normal2 world/normal3_a world/ssbump_a",
    "mask": "model/envmask model/illummask model/exponent world/blendmod",
    "lightwarp": "model/lightwarp world/warp",
    "phongwarp": "model/phongwarp",
    "cube": "model/cube model/cube2 world/cube",
    "rgbs": "world/sky_rgbs",
}
VARIANTS = 6
ONE_BIT_ALPHA = 0x1000


def vary_texture(rng, role, texels, flags):
    """Makes what a channel planner looks for: flat and equal channels, other sizes and samplers."""
    texels = texels.copy()
    change = rng.integers(6)
    if change == 0:
        texels[..., 3] = rng.choice([0, 140, 255, 255])
    elif change == 1:
        texels[..., :3] = (128, 128, 255) if role == "normal" else rng.integers(40, 256, 3)
    elif change == 2:
        texels[:] = texels[0, 0, 2, 5]
    elif change == 3 and role != "normal":
        texels[..., :3] = texels[..., 1:2]
    elif change == 4 and role in ("color", "detail", "mask", "normal"):
        texels = texels[:, :, :: rng.choice([1, 2]), ::2]
    if role in ("color", "detail", "mask", "normal"):
        flags ^= rng.choice([0, 0, 0, ONE_BIT_ALPHA, CLAMP_U, CLAMP_V, NEAREST])
        flags &= ~ALPHA if rng.random() < 0.15 else ~0
    if "warp" not in role and rng.random() < 0.4:
        later = [texels[:, :, ::-1], texels[:, :, :, ::-1]]
        if flags & CUBE:  # a mirrored face would not join its neighbours
            later = [texels[..., [1, 2, 0, 3]], texels[..., [2, 0, 1, 3]]]
        texels = np.concatenate([texels, *later])
    return texels, int(flags)


def write_textures(rng, suites, folder):
    """Gives the names for each role."""
    names = {role: [] for role in TEXTURES}
    for role, sources in TEXTURES.items():
        for suite, name in (source.split("/") for source in sources.split()):
            source = load_texture(suites / suite / "materials" / "tex" / f"{name}.vtf")
            for variant in range(VARIANTS):
                texels, flags = source.texels, source.flags
                if variant > 1:
                    texels, flags = vary_texture(rng, role, texels, flags)
                frames, _, height, width, _ = texels.shape
                data = texels[..., SWAP_RED_AND_BLUE].tobytes()
                names[role].append(f"{role}_{suite}_{name}_{variant}")
                file = vtf(data, width, height, BGRA8888, flags=flags, frames=frames)
                (folder / f"{names[role][-1]}.vtf").write_bytes(file)
    return names


def vary_scene(rng, path, cubes):
    """Gives a conformance scene vertex colours, and light for both models and the world."""
    scene = json.loads(path.read_text())
    mesh = scene["mesh"]
    mesh["colors"] = rng.uniform((0.3, 0.3, 0.3, 0.1), 1, (len(mesh["uvs"]), 4)).tolist()
    scene.setdefault("ambient_cube", rng.uniform(0.1, 0.6, (6, 3)).tolist())
    scene.setdefault("lightmap", rng.uniform(0.2, 1.1, (4, 3)).tolist())
    scene["size"] = [32, 32] if rng.random() < 0.7 else [28, 36]
    scene["env_cubemap"] = str(rng.choice(cubes))
    if rng.random() < 0.3:
        density, color = rng.uniform(0.4, 1), rng.uniform(0.1, 0.6, 3).tolist()
        scene["fog"] = {
            "start": 1,
            "end": rng.uniform(2, 4),
            "max_density": density,
            "color": color,
        }
    return scene


# A value is a role in TEXTURES, or a function of the random generator. Exact zeros and ones are
# frequent, since the compiler specialises on them.
def one_of(*values):
    return lambda rng: str(values[rng.integers(len(values))])


def number(low, high, *special):
    def draw(rng):
        exact = special and rng.random() < 0.35
        return one_of(*special)(rng) if exact else f"{rng.uniform(low, high):.3f}"

    return draw


def vector(low, high, *special, count=3):
    def draw(rng):
        if rng.random() < 0.3:
            return number(np.max(low), np.max(high), *special)(rng)
        return "[" + " ".join(f"{x:.3f}" for x in rng.uniform(low, high, count)) + "]"

    return draw


def matrix(rng):
    if rng.random() < 0.15:
        return "center .5 .5 scale 1 1 rotate 0 translate 0 0"
    values = rng.uniform((0, 0, 0.5, 0.5, -90, -1, -1), (1, 1, 1.5, 1.5, 90, 1, 1))
    values[4] *= rng.integers(2)
    return "center {} {} scale {} {} rotate {} translate {} {}".format(*values.round(2))


SWITCH = one_of(*12 * [1], 0, 2, 0.5)
FRAME = one_of(0, 1, 2, 4)
COLOR = vector(0.3, 1.3, "[1 1 1]", "{200 120 255}", "[0 0 0]", "[.96 1 .5]", "[-.5 2 1]")
FRACTION = number(0.05, 1, 0, 0, 1, 1, 0.5, 1.5)

# Rows of (keys, the chance of each, its value).
SHARED = [
    ("basetexturetransform", 0.3, matrix),
    ("frame", 0.3, FRAME),
    ("color color2", 0.3, COLOR),
    ("srgbtint", 0.1, COLOR),
    ("alpha", 0.25, number(0.3, 1.1, 1, 1.5)),
    ("translucent", 0.35, SWITCH),
    ("additive alphatest vertexalpha nofog", 0.15, SWITCH),
    ("vertexcolor nocull", 0.3, SWITCH),
    ("noalphamod opaquetexture decal ignorez znearer", 0.07, SWITCH),
    ("alphatestreference", 0.5, number(0.1, 0.8, 0, -1)),
]
SURFACE = [
    ("basetexture", 0.9, "color"),
    ("albedo", 0.1, "color"),
    ("detail", 0.35, "detail"),
    ("detailblendfactor", 0.6, FRACTION),
    ("detailscale", 0.7, vector(0.5, 3, 1, count=2)),
    ("detailtint envmaptint selfillumtint", 0.5, COLOR),
    ("bumpframe detailframe envmapframe envmapmaskframe", 0.3, FRAME),
    ("bumptransform envmapmasktransform detailtexturetransform", 0.25, matrix),
    ("envmap", 0.2, one_of("env_cubemap")),
    ("envmap", 0.4, "cube"),
    ("envmapmask", 0.25, "mask"),
    ("envmapcontrast envmapsaturation", 0.4, FRACTION),
    ("basealphaenvmapmask normalmapalphaenvmapmask selfillum", 0.25, SWITCH),
    ("lightwarptexture", 0.2, "lightwarp"),
]
MODEL = SURFACE + [
    ("bumpmap", 0.4, "normal"),
    ("detailblendmode", 0.9, one_of(*range(10))),
    ("halflambert blendtintbybasealpha selfillumfresnel", 0.3, SWITCH),
    ("blendtintcoloroverbase", 0.6, FRACTION),
    ("selfillummask", 0.3, "mask"),
    ("selfillumfresnelminmaxexp", 0.7, vector((0, 0.5, 0.5), (1, 1.5, 3), "[.3 0 1]", "[0 1 0]")),
    ("selfillum_envmapmask_alpha", 0.2, one_of(1, 1, 0.5, 0)),
    ("gammacolorread linearwrite phong", 0.15, one_of(1, 1, 2, 0)),
]
PHONG = [
    ("phong", 1, SWITCH),
    ("bumpmap phongexponenttexture", 0.3, "normal"),
    ("phongexponenttexture", 0.3, "mask"),
    ("phongwarptexture", 0.2, "phongwarp"),
    ("basemapalphaphongmask", 0.35, one_of(1, 1, 1, 2, 0)),
    ("phongexponent", 0.6, number(1, 30, 0, -1, 1)),
    ("phongexponentfactor", 0.2, number(2, 60, 0, -0.5)),
    ("phongboost rimlightboost phongalbedoboost", 0.8, number(0.2, 2.5, 1)),
    ("phongfresnelranges", 0.8, vector(0.1, 2, "[1 1 1]", "[0 .5 1]")),
    ("phongtint", 0.4, vector(0.1, 1.5, "[0 0 0]", "[-1 .5 .5]", "[0 1 .5]", "[1 1 1]")),
    ("phongalbedotint invertphongmask rimlight rimmask", 0.4, SWITCH),
    ("rimlightexponent", 0.7, number(0.5, 8)),
    ("envmapfresnel", 0.5, FRACTION),
    ("basemapluminancephongmask phongdisablehalflambert", 0.2, SWITCH),
]
DISTANCE = [
    ("outline softedges glow translucent", 0.55, SWITCH),
    ("outlinecolor glowcolor", 0.7, COLOR),
    ("outlinealpha glowalpha", 0.6, FRACTION),
    ("outlinestart0 glowstart", 0.9, number(0.1, 0.3)),
    ("outlinestart1 glowend edgesoftnessend", 0.9, number(0.31, 0.49)),
    ("outlineend0 edgesoftnessstart", 0.9, number(0.51, 0.65)),
    ("outlineend1", 0.9, number(0.66, 0.9)),
    ("glowx glowy", 0.5, number(-0.1, 0.1)),
    ("scaleedgesoftnessbasedonscreenres scaleoutlinesoftnessbasedonscreenres", 0.3, SWITCH),
]
UNLIT_DISTANCE = [("distancealpha", 1, SWITCH), ("distancealphafromdetail", 0.3, SWITCH), *DISTANCE]
WORLD = SURFACE + [
    ("basetexture2", 0.45, "color"),
    ("bumpmap bumpmap2 bumpmask", 0.5, "normal"),
    ("blendmodulatetexture", 0.4, "mask"),
    ("detailblendmode", 0.8, one_of(0, 0, 1, 1, 1, *range(12))),
    ("frame2 bumpframe2", 0.3, FRAME),
    ("bumptransform2 blendmasktransform basetexturetransform2", 0.25, matrix),
    ("ssbump maskedblending nodiffusebumplighting", 0.25, SWITCH),
    ("basetexturenoenvmap basetexture2noenvmap", 0.15, SWITCH),
    ("fresnelreflection", 0.35, FRACTION),
    ("seamless_scale", 0.2, number(0.2, 0.7, 0)),
    ("alpha2", 0.25, number(0.3, 1.3, 0, -1)),
]
BUMP_MASK = [("bumpmap bumpmap2 bumpmask", 1, "normal"), ("envmap", 1, "cube")]
BASE = [("basetexture", 1, "color")]
SECOND = [("texture2", 1, "color"), ("frame2", 0.4, FRAME), ("texture2transform", 0.5, matrix)]
SKY = [("hdrcompressedtexture", 0.4, "rgbs"), ("hdrbasetexture", 0.3, "color")]
SPRITE = [
    ("spriterendermode", 0.95, one_of(5, 5, 7, 7, 7, 8, *range(11))),
    ("nosrgb ignorevertexcolors", 0.6, one_of(0, 0, 1)),
    ("frame hdrcolorscale", 0.5, number(0, 4)),
]

# Rows of (weight, shader, parameters). A later row of parameters overrides an earlier one.
KINDS = [
    (18, "VertexLitGeneric", MODEL),
    (25, "VertexLitGeneric", MODEL + PHONG),
    (7, "UnlitGeneric", MODEL),
    (5, "UnlitGeneric", MODEL + UNLIT_DISTANCE),
    (16, "LightmappedGeneric", WORLD),
    (4, "LightmappedGeneric", WORLD + BUMP_MASK),
    (2, "LightmappedGeneric", WORLD + DISTANCE),
    (8, "WorldVertexTransition", WORLD),
    (2, "UnlitTwoTexture", BASE + SECOND),
    (2, "Modulate", BASE + [("mod2x writez", 0.5, SWITCH)]),
    (1, "DecalModulate", BASE),
    (2, "Sky", BASE + SKY),
    (6, "Sprite", BASE + SPRITE),
    (2, "Cable", BASE + [("bumpmap", 0.7, "normal")]),
]


def is_defined(material, dialect):
    if material.shader in MODEL_SHADERS:
        return model.is_defined(material, dialect)
    return material.shader not in LIGHTMAPPED_SHADERS or lightmapped.is_defined(material)


def random_material(rng, textures, folder, dialect):
    _, shader, rows = KINDS[rng.choice(len(KINDS), p=[kind[0] / 100 for kind in KINDS])]
    while True:
        params, sparseness = {}, rng.choice([0.7, 1, 1.7])
        for keys, chance, value in SHARED + rows:
            chance **= sparseness
            draw = value if callable(value) else one_of(*textures[value])
            params |= {key: draw(rng) for key in keys.split() if rng.random() < chance}
        material = Material(shader, params, folder)
        if is_defined(material, dialect):
            return material
