"""The small world shaders, and the picture of any material."""

import numpy as np
from cpu_shading import mix, sat

from .lightmapped import Lightmapped
from .material import gamma
from .model import Model
from .raster import (
    ADD_BY_ALPHA,
    OVER,
    REPLACE,
    Pass,
    alpha_test,
    default_fog,
    fogged,
    picture,
    standard_blend,
)

GREY = 0.5


def two_texture(m, scene):
    first, _ = m.sample("basetexture", m.transform("basetexturetransform", scene.uv), "frame", True)
    second, _ = m.sample("texture2", m.transform("texture2transform", scene.uv), "frame2", True)
    color = default_fog(m, scene, first * second * gamma(m.tint()))
    return [Pass(color, blend=standard_blend(m, uses_alpha=False))]


def modulate(m, scene):
    rgb, a = m.sample("basetexture", scene.uv @ m.matrix("basetexturetransform")[0], "frame")
    colors = scene.colors if m.on("vertexcolor", "vertexalpha") else np.ones_like(scene.colors)
    factor = scene.at_pixels(sat(np.r_[m.tint(), m.alpha()] * colors))
    color = fogged(m, scene, mix(GREY, rgb * factor[..., :3], a * factor[..., 3:]), GREY)
    gain = 2 if m.on("mod2x") else 1
    return [Pass(color, blend=lambda src, _, dst: gain * src * dst, stored=True)]


def decal_modulate(m, scene):
    rgb, a = m.sample("basetexture", scene.uv, "frame")
    color = fogged(m, scene, rgb, GREY, power=0.8)
    return [Pass(color, blend=lambda src, _, dst: 2 * src * dst, kept=a > 0, stored=True)]


def compressed_sky(m, uv):
    size = m.texture("hdrcompressedtexture").size
    reach = 0.5 / size - 0.01 / size.max()
    part = (uv - reach) * size % 1

    def tap(*signs):
        return np.multiply(*m.sample("hdrcompressedtexture", uv + reach * signs, "frame"))

    top, bottom = (mix(tap(-1, y), tap(1, y), part[..., :1]) for y in (-1, 1))
    return 8 * mix(top, bottom, part[..., 1:])


def sky(m, scene):
    uv = m.transform("basetexturetransform", scene.uv)
    if m.has("hdrcompressedtexture"):
        return [Pass(m.vector("color") * compressed_sky(m, uv))]
    key = "hdrbasetexture" if m.has("hdrbasetexture") else "basetexture"
    return [Pass(m.vector("color") * m.sample(key, uv, "frame", srgb=True)[0])]


def sprite(m, scene):
    mode, stored = int(m.number("spriterendermode")), bool(m.number("nosrgb", 1))
    convert = (lambda x: x) if stored else gamma
    vertex = scene.at_pixels(scene.colors ** (1 if stored else np.array([2.2, 2.2, 2.2, 1])))
    if mode == 0 or (mode in (5, 7) and m.on("ignorevertexcolors")):
        vertex = 1
    frame, fraction = divmod(m.number("frame"), 1)

    def draw(blend, fog_color=None, factor=1, step=0, two_sided=True):
        rgba = m.texture("basetexture").sample(scene.uv, int(frame) + step, not stored)
        rgba = rgba * vertex * factor
        color = fogged(m, scene, rgba[..., :3], fog_color, stored=stored)
        return Pass(color, rgba[..., 3:], blend, stored=stored, two_sided=two_sided)

    def share(x):
        x *= m.number("alpha", 1)
        return np.r_[np.full(3, x if stored else gamma(min(x, 1))), 1]

    if mode in (0, 1, 2, 4):
        return [draw(OVER if mode else REPLACE)]
    if mode in (3, 9):
        return [draw(ADD_BY_ALPHA, 0)]
    if mode == 5:
        return [draw(ADD_BY_ALPHA, 0, np.r_[convert(m.vector("color")), m.number("alpha", 1)])]
    if mode == 7:
        return [draw(ADD_BY_ALPHA, 0, share(x), i) for i, x in enumerate([1 - fraction, fraction])]
    if mode == 8:
        return [draw(OVER), draw(lambda src, a, dst: (1 - a) * src + dst, 0, two_sided=False)]
    return []


def cable(m, scene):
    m.drop("alphatestreference")
    rgb, a = m.sample("basetexture", scene.uv, srgb=True)
    blue = m.sample("bumpmap", scene.uv)[0][..., 2:] if m.has("bumpmap") else 1
    vertex = scene.at_pixels(scene.colors)
    color, alpha = fogged(m, scene, blue**2 * rgb * vertex[..., :3]), a * vertex[..., 3:]
    return [Pass(color, alpha, OVER if m.on("translucent") else REPLACE, alpha_test(m, alpha))]


SMALL_SHADERS = {
    "UnlitTwoTexture": two_texture,
    "Modulate": modulate,
    "DecalModulate": decal_modulate,
    "Sky": sky,
    "Sprite": sprite,
    "Cable": cable,
}
MODEL_SHADERS = "VertexLitGeneric", "UnlitGeneric"
LIGHTMAPPED_SHADERS = "LightmappedGeneric", "WorldVertexTransition"


@np.errstate(all="ignore")  # a ramp of no width is a step, and NaN marks a pixel as ill-conditioned
def evaluate(material, scene, dialect="sdk2013"):
    m = material.copy()
    if m.shader in MODEL_SHADERS:
        passes = Model(m, scene, dialect).passes()
    elif m.shader in LIGHTMAPPED_SHADERS:
        passes = Lightmapped(m, scene).passes()
    else:
        passes = SMALL_SHADERS[m.shader](m, scene)
    return picture(m, scene, passes)
