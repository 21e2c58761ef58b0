"""VertexLitGeneric and UnlitGeneric. The paths are V (per vertex), B (bumped), P (Phong) and U."""

import numpy as np
from cpu_shading import LUMA, dot, mix, pair, sat, smoothstep, unit

from .material import gamma
from .raster import Pass, alpha_test, default_fog, standard_blend

LIT_ONLY = """albedo bumpmap lightwarptexture phong selfillum selfillummask selfillumfresnel
    selfillum_envmapmask_alpha normalmapalphaenvmapmask blendtintbybasealpha detailtint""".split()
UNLIT_ONLY = "vertexcolor gammacolorread distancealpha".split()
COMMON_ONLY = "basemapluminancephongmask phongdisablehalflambert phongalbedoboost".split()


def apply_dialect(m, dialect):
    if dialect == "sdk2013":
        m.drop(*COMMON_ONLY)
        return
    m.params = {"phongboost": "1", "phongfresnelranges": "[0 .5 1]", **m.params}
    if not m.has("phongexponenttexture"):
        m.params.setdefault("phongexponent", "5")


def is_early(m):
    return m.on("phong") and m.number("basemapalphaphongmask") == 1


def settle_masks(m):
    if not is_early(m):
        if not m.has("basetexture"):
            m.drop("selfillum", "basealphaenvmapmask")
        if not m.has("bumpmap", "lightwarptexture"):
            m.drop("normalmapalphaenvmapmask")
        if m.on("normalmapalphaenvmapmask"):
            m.drop("envmapmask", "basealphaenvmapmask")
        if m.has("bumpmap") and (m.has("envmapmask") or m.on("basealphaenvmapmask")):
            m.drop("envmap", "envmapmask")
    if not m.has_alpha("basetexture"):
        m.drop("basealphaenvmapmask")
        if not m.has("selfillummask") and not m.on("selfillumfresnel"):
            m.drop("selfillum")
    if m.on("phong"):
        m.drop("envmapmask")
    elif m.on("selfillum", "basealphaenvmapmask"):
        m.drop("alphatest")


def choose_path(m):
    if m.shader == "UnlitGeneric":
        return "U"
    per_pixel = m.has("bumpmap", "lightwarptexture")
    if m.on("phong") and (per_pixel or is_early(m) or m.on("basemapluminancephongmask")):
        return "P"
    return "B" if per_pixel else "V"


def settle(m, dialect):
    """Applies the switch-off rules, and gives the path."""
    apply_dialect(m, dialect)
    m.drop(*(LIT_ONLY if m.shader == "UnlitGeneric" else UNLIT_ONLY))
    if m.has("albedo") and m.has("basetexture") and m.has("bumpmap"):
        m.params["basetexture"] = m.params["albedo"]
    settle_masks(m)
    path = choose_path(m)
    if not m.on("selfillum"):
        m.drop("selfillumfresnel", "selfillummask")
    if path == "B" and m.has("detail"):
        m.drop("selfillumfresnel")
    if path == "B" and m.on("selfillumfresnel"):
        m.drop("lightwarptexture", "normalmapalphaenvmapmask")
    if path == "P" and m.on("selfillum"):
        m.drop("blendtintbybasealpha")
    if not m.has("phongexponenttexture"):
        m.drop("phongalbedotint", "rimmask")
    return path


def is_defined(material, dialect):
    """Whether Valve compiled a shader for it."""
    m = material.copy()
    path = settle(m, dialect)
    tint_mask, glows = m.on("blendtintbybasealpha"), m.on("selfillum")
    env_mask = m.on("basealphaenvmapmask")
    return not (
        (m.has("detail") and m.number("detailblendmode") > (6 if path in "BP" else 9))
        or (path in "VB" and tint_mask and glows)
        or (path in "VU" and env_mask and (tint_mask or glows or m.has("envmapmask")))
        or (path == "V" and glows and m.number("selfillum_envmapmask_alpha"))
        or (m.on("distancealpha") and (env_mask or m.has("envmap", "envmapmask")))
        or (m.on("distancealphafromdetail") and not m.has("detail"))
        or (m.on("basemapluminancephongmask") and m.on("basemapalphaphongmask"))
    )


class Model:
    def __init__(self, material, scene, dialect):
        self.m, self.scene = material, scene
        self.path = settle(material, dialect)
        self.uv = material.transform("basetexturetransform", scene.uv)
        self.find_vectors()
        self.find_base()

    def find_vectors(self):
        m, scene = self.m, self.scene
        n, t = scene.at_pixels(scene.normals), scene.at_pixels(scene.tangents)
        self.view = unit(scene.eye - scene.position)
        self.normal = self.mesh_normal = unit(n)
        self.normal_alpha = 1
        if self.path == "B":
            self.view = unit(scene.at_pixels(unit(scene.eye - scene.positions)))
        if m.has("bumpmap") and not (self.path == "P" and m.on("basemapalphaphongmask")):
            rgb, self.normal_alpha = m.sample("bumpmap", self.uv, "bumpframe")
            p, q, s = np.split(2 * rgb - 1, 3, axis=-1)
            if self.path == "B":
                b = np.cross(n, t) * scene.at_pixels(scene.signs)
            else:
                b = scene.at_pixels(scene.bitangents())
            self.normal = unit(p * t + q * b + s * n)
        self.reflected = 2 * dot(self.normal, self.view) * self.normal - self.view

    def find_base(self):
        m = self.m
        self.rgb = np.zeros(3) if m.has("envmap") and self.path != "P" else np.ones(3)
        self.a, self.glow = 1, 0
        if m.has("basetexture"):
            srgb = m.number("gammacolorread") != 1
            self.rgb, self.a = m.sample("basetexture", self.uv, "frame", srgb)
        if m.has("detail"):
            self.add_detail()
        if m.on("distancealpha"):
            self.apply_distance()

    def detail(self, offset=0):
        m = self.m
        uv = m.transform("detailtexturetransform", self.scene.uv, m.vector("detailscale", 4, 2))
        return m.sample("detail", uv + offset, "detailframe", m.on("detailblendmode"))

    def add_detail(self):
        m, (d, d_a) = self.m, self.detail()
        mode, f = int(m.number("detailblendmode")), m.number("detailblendfactor", 1)
        if self.path == "V":
            d = d * gamma(m.vector("detailtint"))
        if m.on("distancealpha") and m.on("distancealphafromdetail"):
            d_a = 1
        rgb, a = self.rgb, self.a
        if mode == 0:
            self.rgb = rgb * mix(1, 2 * d, f)
        elif mode == 1:
            self.rgb = rgb + f * d
        elif mode == 2:
            self.rgb = mix(rgb, d, f * d_a)
        elif mode == 3:
            self.rgb, self.a = mix(rgb, d, f), mix(a, d_a, f)
        elif mode == 4:
            self.rgb, self.a = mix(rgb, d, f * (1 - a)), d_a
        elif mode == 5:
            self.glow = f * d
        elif mode == 6:
            self.glow = sat((d - 1) / f + 1 if f >= 0.5 else 4 * f * (d - 0.5))
        elif mode == 7:
            self.rgb = rgb * mix(1, 2 * mix(d[..., :1], d_a, a), f)
        else:
            self.rgb, self.a = rgb * mix(1, d, f if mode == 8 else 0), a * mix(1, d_a, f)

    def distance(self, offset=0):
        if self.m.on("distancealphafromdetail"):
            return self.detail(offset)[1]
        if self.m.has("basetexture"):
            return self.m.sample("basetexture", self.uv + offset, "frame")[1]
        return np.ones(1)

    def spread(self, switch, value, partner):
        if not self.m.on(switch):
            return value
        width, height = self.scene.description["size"]
        zoom = max(0.5, 1024 / width, 768 / height)
        return np.clip(mix((value + partner) / 2, value, zoom), 0.05, 0.99)

    def apply_distance(self):
        m, distance = self.m, self.distance()
        if m.on("outline"):
            start, end = m.number("outlinestart0"), m.number("outlineend0")
            switch = "scaleoutlinesoftnessbasedonscreenres"
            full = self.spread(switch, m.number("outlinestart1"), start)
            gone = self.spread(switch, m.number("outlineend1"), end)
            amount = smoothstep(start, full, distance) * smoothstep(gone, end, distance)
            self.rgb = mix(self.rgb, m.vector("outlinecolor"), amount)
            self.a = mix(self.a, m.number("outlinealpha", 1), amount)
        if m.on("softedges"):
            start, end = m.number("edgesoftnessstart", 0.5), m.number("edgesoftnessend", 0.5)
            switch = "scaleedgesoftnessbasedonscreenres"
            edges = self.spread(switch, end, start), self.spread(switch, start, end)
            inside = smoothstep(*edges, distance)
        else:
            inside = 1.0 * (distance >= 0.5)
        self.a = inside * (self.a if m.on("softedges") or m.has("detail") else 1)
        if m.on("glow"):
            shifted = self.distance(np.array([m.number("glowx"), m.number("glowy")]))
            halo = smoothstep(m.number("glowstart"), m.number("glowend"), shifted)
            self.rgb = mix(m.vector("glowcolor") * halo, self.rgb, inside)
            self.a = mix(m.number("glowalpha", 1) * halo, self.a, inside)

    def diffuse(self, cosine):
        m = self.m
        half = m.on("halflambert") or (self.path == "P" and not m.on("phongdisablehalflambert"))
        y = cosine / 2 + 0.5 if half else sat(cosine)
        if m.has("lightwarptexture"):
            return 2 * m.sample("lightwarptexture", y)[0]
        return y * y if half else y

    def light(self):
        m, scene = self.m, self.scene
        if self.path == "U":
            power = 1 if m.number("linearwrite") == 1 else 2.2
            return scene.at_pixels(scene.colors[:, :3] ** power) if m.on("vertexcolor") else 1
        per_pixel = self.path != "V"
        normal = self.normal if per_pixel else scene.normals
        light = scene.ambient(normal)
        for color, to_light in scene.lights(per_pixel):
            light += color * self.diffuse(dot(normal, to_light))
        return light if per_pixel else scene.at_pixels(light)

    def self_illuminate(self, color, albedo):
        m = self.m
        unlit = m.vector("selfillumtint") * albedo
        if self.path == "V" and m.number("selfillum_envmapmask_alpha") and m.has("envmapmask"):
            y = 8 * m.sample("envmapmask", self.uv, "envmapmaskframe")[1]
            return np.maximum(0, 1 - y) * color + y * unlit
        if self.path in "BP" and m.on("selfillumfresnel"):
            default = np.array([0, 1, 1]) * is_early(m)
            low, high, power = m.vector("selfillumfresnelminmaxexp", default)
            facing = sat(dot(self.mesh_normal, self.view)) ** power
            return mix(color, high * unlit, self.a * sat(mix(low / high if high else 0, 1, facing)))
        if self.path in "VP" and m.has("selfillummask"):
            return mix(color, unlit, m.sample("selfillummask", self.uv)[0])
        return mix(color, unlit, self.a) if m.on("selfillum") else color

    def lit(self):
        m, tint = self.m, gamma(self.m.tint())
        albedo = self.rgb * tint
        if m.on("blendtintbybasealpha"):
            albedo = mix(self.rgb, mix(albedo, tint, m.number("blendtintcoloroverbase")), self.a)
        color = albedo * self.light() + (self.glow if self.path in "VU" else 0)
        color = self.self_illuminate(color, albedo)
        if self.path == "P":
            return (np.maximum(color, 0) if m.on("selfillum") else color) + self.glow
        return color

    def environment(self):
        m, mask = self.m, 1
        if not m.has("envmap"):
            return 0
        if self.path == "B":
            mask = self.normal_alpha if m.on("normalmapalphaenvmapmask") else 1
        elif m.has("envmapmask"):
            mask = m.sample("envmapmask", self.uv, "envmapmaskframe")[0]
        elif m.on("basealphaenvmapmask"):
            mask = 1 - self.a
        env = m.reflection(self.scene, self.reflected) * mask * sat(gamma(m.vector("envmaptint")))
        env = mix(env, env * env, m.number("envmapcontrast"))
        return mix(dot(env, LUMA), env, m.number("envmapsaturation", 1))

    def is_reduced(self):
        m = self.m
        return (
            not m.has("bumpmap", "phongexponenttexture", "phongwarptexture", "detail")
            and not m.on("rimlight", "selfillum", "blendtintbybasealpha")
            and not m.on("basemapluminancephongmask")
            and (m.on("basemapalphaphongmask") or not m.has_alpha("basetexture"))
        )

    def phong_mask(self):
        if self.m.on("basemapluminancephongmask"):
            return dot(self.rgb, LUMA)
        from_base = self.m.on("basemapalphaphongmask") or self.is_reduced()
        return self.a if from_base else self.normal_alpha

    def phong_exponent(self, red):
        factor, exponent = self.m.number("phongexponentfactor"), self.m.number("phongexponent")
        if exponent > 0 and not factor:
            return exponent
        return max(factor, 0) if self.is_reduced() else 1 + (factor or 149) * red

    def phong_tint(self, green):
        m, tint = self.m, self.m.vector("phongtint", 0)
        if self.is_reduced():
            return 1
        if tint.any() and tint[0] >= 0:
            return tint
        if tint[0] < 0 or m.on("phongalbedotint"):
            return mix(1, self.rgb * m.number("phongalbedoboost", 1), green)
        return 1

    def phong_environment(self, fresnel):
        m, by_phong_mask = self.m, self.m.on("normalmapalphaenvmapmask")
        if not m.has("envmap") or (by_phong_mask and m.on("selfillumfresnel")):
            return 0
        mask = self.phong_mask() if by_phong_mask else self.a
        mask = 1 - mask if m.on("invertphongmask") else mask
        gain = mix(1, fresnel, m.number("envmapfresnel")) * m.vector("envmaptint")
        return m.reflection(self.scene, self.reflected) * mask * gain

    def phong(self):
        m, scene = self.m, self.scene
        x, x_a = np.ones(3), 1
        if m.has("phongexponenttexture"):
            x, x_a = m.sample("phongexponenttexture", self.uv)
        grazing = sat(1 - dot(self.normal, self.view))
        fresnel = np.interp(grazing**2, (0, 0.5, 1), m.vector("phongfresnelranges", 0))
        lobes = rim_lobes = 0
        for color, to_light in scene.lights(per_pixel=True):
            light, r = color * sat(dot(self.normal, to_light)), sat(dot(self.reflected, to_light))
            s, gain = r ** self.phong_exponent(x[..., :1]), fresnel
            if m.has("phongwarptexture"):
                gain = m.sample("phongwarptexture", pair(s, fresnel))[0]
            lobes = lobes + light * s * gain
            rim_lobes = rim_lobes + light * r ** max(m.number("rimlightexponent"), 1)
        shine = self.phong_mask() * m.number("phongboost") * lobes
        if m.on("rimlight"):
            rim = grazing**4 * (x_a if m.on("rimmask") else 1)
            sky = scene.ambient(self.view) * sat(rim * self.normal[..., 2:])
            shine = np.maximum(shine, rim * rim_lobes) + m.number("rimlightboost") * sky
        return self.phong_environment(fresnel) + shine * self.phong_tint(x[..., 1:2])

    def alpha(self):
        m = self.m
        other_use = {"B": None, "P": "basemapalphaphongmask"}.get(self.path, "basealphaenvmapmask")
        alpha = m.alpha() * (1 if m.on("selfillum", "blendtintbybasealpha", other_use) else self.a)
        if self.path == "U" and m.on("vertexalpha"):
            return alpha * self.scene.at_pixels(self.scene.colors[:, 3:])
        return alpha

    def is_see_through(self, key):
        m = self.m
        opaque = m.on("selfillum", "basealphaenvmapmask", "opaquetexture")
        return m.has_alpha(key) and m.on("translucent", "alphatest") and not opaque

    def uses_alpha(self):
        m, phong = self.m, self.path == "P"
        if m.alpha() < 1 or m.on("vertexalpha"):
            return True
        if not m.has("basetexture"):
            return m.has_alpha("envmapmask") and not m.on("alphatest")
        if not phong and self.is_see_through("detail") and m.number("detailblendmode") in (3, 8, 9):
            return True
        masks_tint = m.on("blendtintbybasealpha") and not phong
        return self.is_see_through("basetexture") and not m.on("alphatest") and not masks_tint

    def passes(self):
        m, phong, alpha = self.m, self.path == "P", self.alpha()
        color = self.lit() + (self.phong() if phong else self.environment())
        drawn = Pass(default_fog(m, self.scene, color), alpha, kept=alpha_test(m, alpha))
        drawn.stored = m.number("linearwrite") == 1 and not phong
        if m.has("basetexture") or not phong:
            drawn.blend = standard_blend(m, self.uses_alpha())
        return [drawn]
