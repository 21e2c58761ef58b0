"""LightmappedGeneric and WorldVertexTransition."""

import numpy as np
from cpu_shading import LUMA, dot, length, mix, sat, smoothstep, unit

from .material import SSBUMP
from .raster import Pass, alpha_test, default_fog, standard_blend

BASIS = (
    np.array([[2, 0, 2**0.5], [-1, 3**0.5, 2**0.5], [-1, -(3**0.5), 2**0.5]]) / 6**0.5
)
TRANSFORMS = "basetexturetransform", "bumptransform", "bumptransform2", "envmapmasktransform"


def settle(m):
    """Applies the switch-off rules."""
    if m.shader == "WorldVertexTransition":
        m.drop("alpha2", "alphatestreference", "softedges", "outline")
    if m.has("albedo") and m.has("basetexture") and m.has("bumpmap"):
        if not m.on("nodiffusebumplighting"):
            m.params["basetexture"] = m.params["albedo"]
    if not m.has_alpha("basetexture"):
        m.drop("selfillum", "basealphaenvmapmask")
    if m.on("selfillum", "basealphaenvmapmask"):
        m.drop("alphatest")
    if m.has("bumpmap") or not m.has("envmap"):
        m.drop("envmapmask")
    if not m.has("basetexture"):
        m.drop("basetexture2")
    if not m.has("bumpmap"):
        m.drop("bumpmap2", "ssbump")
    if not m.has("bumpmap2") or m.has("detail", "basetexture2"):
        m.drop("bumpmask")
    if m.on("selfillum", "basetexturenoenvmap"):
        m.drop("bumpmask")
    if m.has("detail") and m.texture("detail").flags & SSBUMP:
        m.params["detailblendmode"] = "10" if m.has("bumpmap") else "11"


def takes_full_path(m):
    return (
        (m.number("envmapcontrast") not in (0, 1) and m.number("envmapsaturation", 1) != 1)
        or m.number("fresnelreflection", 1) != 1
        or (m.on("selfillum") and (m.vector("selfillumtint") != 1).any())
    )


def is_defined(material):
    """Where Valve compiled no shader the formulas still hold, so only those with a gap are out."""
    m = material.copy()
    settle(m)
    if m.number("seamless_scale"):
        return not (m.has("detail", "bumpmask") or m.on("maskedblending", "softedges", "outline"))
    if m.on("softedges", "outline"):
        layered = m.has("basetexture2", "bumpmap", "lightwarptexture")
        return not (layered or m.on("selfillum") or takes_full_path(m))
    return True


class Lightmapped:
    def __init__(self, material, scene):
        self.m, self.scene = material, scene
        settle(material)
        self.seamless = material.number("seamless_scale")
        self.plain = not material.has("detail") and all(
            np.allclose(np.c_[material.matrix(key)], np.eye(2, 3)) for key in TRANSFORMS
        )
        self.vertex_rgb, self.vertex_alpha = np.split(scene.at_pixels(scene.colors), [3], axis=-1)
        self.weight = self.layer_weight()
        self.find_base()
        self.find_normal()
        self.find_detail()

    def uv(self, transform):
        return self.m.transform(transform, self.scene.uv)

    def layer(self, key, frame, srgb=False):
        if not self.seamless:
            return self.m.sample(key, self.uv("basetexturetransform"), frame, srgb)
        q = self.seamless * self.scene.position
        weights = self.scene.at_pixels(self.scene.normals**2)
        rgb = alpha = 0
        for i, axes in enumerate([[2, 1], [0, 2], [0, 1]]):
            texel = self.m.sample(key, q[..., axes], frame, srgb)
            rgb, alpha = (sum_ + weights[..., i, None] * x for sum_, x in zip((rgb, alpha), texel))
        return rgb, alpha

    def layer_weight(self):
        m = self.m
        if not (m.has("basetexture2") and m.has("blendmodulatetexture")) or m.on("selfillum"):
            return 0.5 if m.on("maskedblending") else self.vertex_alpha
        uv = self.scene.uv if self.plain else self.uv("blendmasktransform")
        width, middle, _ = np.split(m.sample("blendmodulatetexture", uv)[0], 3, axis=-1)
        if m.on("maskedblending"):
            return middle
        return smoothstep(sat(middle - width), sat(middle + width), self.vertex_alpha)

    def find_base(self):
        m = self.m
        self.base, self.a = np.zeros(3) if m.has("envmap") else np.ones(3), np.ones(1)
        if m.has("basetexture"):
            self.base, self.a = self.layer("basetexture", "frame", srgb=True)
        self.apply_distance()
        self.mixed_alpha = self.a
        if m.has("basetexture2"):
            rgb, a = self.layer("basetexture2", "frame2", srgb=True)
            self.base = mix(self.base, rgb, self.weight)
            self.mixed_alpha = mix(self.a, a, self.weight)

    def apply_distance(self):
        m, x = self.m, self.a
        if m.on("outline"):
            s0, s1, e0, e1 = (m.number(f"outline{k}") for k in ("start0", "start1", "end0", "end1"))
            y = np.where(x <= s1, smoothstep(s0, s1, x), smoothstep(e1, e0, x))
            y = np.where((s0 <= x) & (x <= e1), y, 0)
            self.base = mix(self.base, m.vector("outlinecolor"), y)
            self.a = mix(x, m.number("outlinealpha", 1), y)
        if m.on("softedges"):
            edges = m.number("edgesoftnessend", 0.5), m.number("edgesoftnessstart", 0.5)
            self.a = self.a * smoothstep(*edges, x)
        elif m.on("outline"):
            self.a = self.a * (x >= 0.5)

    def unpack(self, texel, no_envmap):
        rgb, a = texel
        return rgb if self.m.on("ssbump") else 2 * rgb - 1, 0 if self.m.on(no_envmap) else a

    def find_normal(self):
        m = self.m
        self.n, self.n_a, self.bump_mask = np.array([0.0, 0, 1]), 1, 1
        if m.has("bumpmap"):
            self.n, self.n_a = self.unpack(
                self.layer("bumpmap", "bumpframe"), "basetexturenoenvmap"
            )
        if not m.has("bumpmap2"):
            return
        transform = "basetexturetransform" if m.has("detail") else "bumptransform"
        uv = self.uv("bumptransform2" if m.has("bumpmask") else transform)
        texel = m.sample("bumpmap2", 0 * uv if self.seamless else uv, "bumpframe2")
        n2, n2_a = self.unpack(texel, "basetexture2noenvmap")
        if m.has("bumpmask"):
            n1 = 2 * m.sample("bumpmap", self.uv("bumptransform"), "bumpframe")[0] - 1
            rgb, self.bump_mask = self.layer("bumpmask", None)
            self.n = mix(2 * rgb - 1, unit(n1 + n2), self.bump_mask)
            return
        self.n = mix(self.n, n2, self.weight)
        if m.has("blendmodulatetexture"):
            self.n_a = mix(self.n_a, n2_a, self.weight)

    def find_detail(self):
        m, self.mode = self.m, None
        if m.has("detail"):
            self.mode = int(m.number("detailblendmode"))
            uv = m.transform("basetexturetransform", self.scene.uv, m.vector("detailscale", 4, 2))
            rgb, self.d_a = m.sample("detail", uv, "detailframe", srgb=self.mode == 1)
            self.d = m.vector("detailtint") * rgb

    def detailed(self):
        base, k = self.base, self.m.number("detailblendfactor", 1)
        if self.mode in (None, 5, 6, 9, 10):
            return base
        d, d_a = self.d, self.d_a
        return {
            0: base * mix(1, 2 * d, k),
            1: base + k * d,
            2: mix(base, d, k * d_a),
            3: mix(base, d, k),
            4: mix(base, d, k * (1 - self.a)),
            7: base * mix(1, 2 * mix(d[..., :1], d_a, self.a), k),
            8: base * mix(1, d, k),
            11: base * dot(d, 2 / 3),
        }[self.mode]

    def is_bump_lit(self):
        return self.m.has("bumpmap") and not self.m.on("nodiffusebumplighting")

    def light(self):
        m, maps = self.m, np.array(self.scene.description["lightmap"])
        light = maps[0]
        if self.is_bump_lit() and m.on("ssbump"):
            light = self.n @ maps[1:]
        elif self.is_bump_lit():
            weights = sat(self.n @ BASIS.T) ** 2 * (2 * self.d if self.mode == 10 else 1)
            light = weights @ maps[1:] / dot(weights, 1)
        light = light * m.tint()
        if m.has("lightwarptexture") and not self.seamless:
            return light * 2 * m.sample("lightwarptexture", length(light) * (0.5, 0))[0]
        return light

    def diffuse(self):
        m, albedo = self.m, self.detailed()
        if m.on("vertexcolor") and not self.seamless:
            albedo = albedo * self.vertex_rgb
        if not m.on("selfillum"):
            return albedo * self.light()
        return albedo * mix(self.light(), 1 if self.seamless else m.vector("selfillumtint"), self.a)

    def reflection_mask(self):
        m, mask = self.m, self.bump_mask
        if m.on("normalmapalphaenvmapmask"):
            mask = mask * self.n_a
        if m.has("envmapmask"):
            mask = (
                mask * m.sample("envmapmask", self.uv("envmapmasktransform"), "envmapmaskframe")[0]
            )
        return mask * (1 - self.mixed_alpha) if m.on("basealphaenvmapmask") else mask

    def reflection_controls(self):
        """Contrast, saturation and the reflectance seen head-on."""
        m = self.m
        controls = [m.number("envmapcontrast") == 1, 1, 1]
        if takes_full_path(m) and self.seamless:
            controls = [0, 1, 1]
        elif takes_full_path(m):
            controls = [m.number("envmapcontrast"), m.number("envmapsaturation", 1)]
            controls.append(m.number("fresnelreflection", 1))
        return (0, 1, controls[2]) if m.has("blendmodulatetexture") else controls

    def reflection(self):
        m, scene = self.m, self.scene
        if not m.has("envmap"):
            return 0
        n = unit(self.n @ BASIS) if self.is_bump_lit() and m.on("ssbump") else self.n
        bitangents = np.cross(scene.normals, scene.tangents) * scene.signs
        axes = map(scene.at_pixels, (scene.tangents, bitangents, scene.normals))
        w = sum(n[..., i, None] * axis for i, axis in enumerate(axes))
        view = scene.eye - scene.position
        s = m.reflection(scene, 2 * dot(w, view) * w - dot(w, w) * view)
        s = s * self.reflection_mask() * m.vector("envmaptint")
        contrast, saturation, head_on = self.reflection_controls()
        s = mix(s, s * s, contrast)
        s = mix(dot(s, LUMA), s, saturation)
        return s * mix(head_on, 1, np.abs(1 - dot(w, unit(view))) ** 5)

    def alpha(self):
        m = self.m
        at_vertex = m.alpha()
        if m.on("vertexcolor") and self.plain:
            at_vertex = self.vertex_alpha
        elif m.on("vertexcolor") and not m.has("basetexture2", "bumpmap2"):
            at_vertex = self.vertex_alpha * m.alpha()
        extra = m.number("alpha2") if m.number("alpha2") > 0 else 1
        texel = 1 if m.on("selfillum", "basealphaenvmapmask") else self.a
        return texel * at_vertex * m.alpha() * extra

    def is_see_through(self):
        m = self.m
        if m.alpha() < 1 or m.on("vertexalpha"):
            return True
        if not m.has("basetexture"):
            return m.has_alpha("envmapmask") and not m.on("alphatest")
        opaque = m.on("alphatest", "selfillum", "basealphaenvmapmask", "opaquetexture")
        return m.on("translucent") and m.has_alpha("basetexture") and not opaque

    def passes(self):
        m, alpha = self.m, self.alpha()
        color = default_fog(m, self.scene, self.diffuse() + self.reflection())
        return [Pass(color, alpha, standard_blend(m, self.is_see_through()), alpha_test(m, alpha))]
