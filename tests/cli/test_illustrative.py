"""Illustrative, against the paper's equations on the CPU, over seeded materials and scenes."""

import numpy as np
from cpu_shading import (
    TO_EYE,
    UV,
    ShadingCase,
    decode,
    dot,
    encode,
    interpolate,
    linear_parameter,
    mix,
    sat,
    unit,
)
from harness import main


class Illustrative(ShadingCase):
    def grey(self, key):
        return self.texture(key, 30, 256, (4, 4, 1)).sample(UV)

    def surface(self):
        """The albedo, its alpha, the normal and the specular mask."""
        base = self.texture("$basetexture").sample(UV, srgb=True)
        albedo = base[..., :3] * linear_parameter(self.number("$color", 0.5, 1.2, 3, default=1))
        bump = (
            self.normal_map("$bumpmap").sample(UV) if self.chance() else np.array([0.5, 0.5, 1, 1])
        )
        mask = self.grey("%phongmask") if self.chance() else bump[..., 3:]
        return albedo, base[..., 3:], unit(self.scene.to_world(2 * bump - 1)), mask

    def exponent_and_rim_mask(self):
        exponent, rim_mask = 5, 1
        if self.chance():
            texel = self.texture("$phongexponenttexture", 0, (90, 256, 256, 256)).sample(UV)
            exponent = 1 + 149 * texel[..., :1]
            rim_mask = texel[..., 3:] if self.switch("$rimmask") else 1
        if self.chance():
            exponent = self.number("$phongexponent", 1, 40)
        if self.rng.random() < 0.3:
            rim_mask = self.grey("%rimmask")
        return exponent, rim_mask

    def diffuse(self, normal):
        alpha = self.number("$lambertscale", 0.3, 1, default=0.5)
        beta = self.number("$lambertbias", 0, 0.6, default=0.5)
        gamma = self.number("$lambertexponent", 0.8, 2.5, default=1)
        warp = self.texture("$lightwarptexture", 30, 160, (1, 8, 3)) if self.chance() else None
        total = np.zeros(3)
        for color, to_light in self.scene.pixel_lights():
            y = sat(alpha * dot(normal, to_light) + beta) ** gamma
            total = total + color * (2 * warp.sample(y, clamp=True) if warp else y)
        return total

    def phong(self, normal, mask, k, rim_mask, j):
        """The terms of equation 2, before the tint."""
        k_s = mask * self.number("$phongboost", 0.3, 3, default=1)
        k_r = rim_mask * self.number("$rimlightboost", 0.3, 4, default=1)
        low, middle, high = self.number("$phongfresnelranges", 0.1, 2, 3, default=(0, 0.5, 1))
        grazing = sat(1 - dot(normal, TO_EYE))
        fresnel, f_r = np.interp(grazing**2, (0, 0.5, 1), (low, middle, high)), grazing**4
        lobes = np.zeros(3)
        for color, to_light in self.scene.pixel_lights():
            r = sat(dot(2 * dot(normal, TO_EYE) * normal - TO_EYE, to_light))
            lobes = lobes + color * k_s * np.maximum(fresnel * r**k, f_r * k_r * r**j)
        rim = sat(normal[..., 2:]) * f_r * k_r * self.scene.ambient(-TO_EYE)
        return {"specular": lobes, "rim": rim, "fresnel": fresnel, "mask": k_s}

    def blinn(self, normal, albedo, k, j):
        self.params["$highlightmodel"] = "blinn"
        f_0 = self.number("$schlickreflectance", 0.02, 1, default=0.5)
        rim = (
            self.number("$rimlightcolor", 0.2, 1, 3, default=1) * sat(1 - dot(normal, TO_EYE)) ** j
        )
        lobes = np.zeros(3)
        for color, to_light in self.scene.pixel_lights():
            half = unit(TO_EYE + to_light)
            s = sat(dot(normal, half)) ** k * mix(f_0, 1, (1 - sat(dot(TO_EYE, half))) ** 5)
            lobes = lobes + albedo * color * np.maximum(s, rim)
        return {"specular": lobes, "rim": np.zeros(3)}

    def random_terms(self):
        """Makes a material, and gives what each --term must show, and base alpha."""
        if self.seed % 4 >= 2:
            self.use_harmonics()
        albedo, alpha, normal, mask = self.surface()
        k, rim_mask = self.exponent_and_rim_mask()
        j = self.number("$rimlightexponent", 1, 8, default=4)
        if self.seed == 4:  # the equations take 0^0 as 1
            j = self.params["$rimlightexponent"] = 0
        if self.seed % 2:
            terms = self.blinn(normal, albedo, k, j)
        else:
            terms = self.phong(normal, mask, k, rim_mask, j)
            tint = self.number("$phongtint", 0.3, 1.5, 3, default=1)
            terms["specular"], terms["rim"] = tint * terms["specular"], tint * terms["rim"]
        terms.update(
            albedo=albedo, diffuse=self.diffuse(normal), ambient=self.scene.ambient(normal)
        )
        terms.update(exponent=np.array(k / 150), normal=(normal + 1) / 2)
        terms["lighting"] = terms["diffuse"] + terms["ambient"]
        terms["view-independent"] = albedo * terms["lighting"]
        terms["view-dependent"] = terms["specular"] + terms["rim"]
        terms["final"] = terms["view-independent"] + terms["view-dependent"]
        return terms, alpha

    def test_random_materials(self):
        for seed in self.trials(28):
            terms, base_alpha = self.random_terms()
            alpha, additive = 1, seed % 7 == 6
            if seed % 7 >= 5:
                self.params.update({"$translucent": 1, "$additive": int(additive)})
                alpha = base_alpha * self.number("$alpha", 0.4, 1, default=1)
            color = self.scene.fog(terms["final"], additive)
            self.assert_draws("Illustrative", self.scene.blend(color, alpha, additive))

    def test_each_term(self):
        for _ in self.trials(1):
            for name, expected in self.random_terms()[0].items():
                self.assert_draws("Illustrative", expected, "--term", name)

    def test_the_terms_add_up_to_final(self):
        for seed in self.trials(3):
            self.scene.fog_density = 0
            self.random_terms()
            shader = "Illustrative"
            if seed == 2:
                shader = "VertexLitGeneric"
                self.params.update({"$phong": 1, "$rimlight": 1})
                self.normal_map("$bumpmap")
            names = "albedo diffuse ambient specular rim final".split()
            albedo, diffuse, ambient, specular, rim, final = (
                decode(self.draw(shader, "--term", name) / 255) for name in names
            )
            total = albedo * (diffuse + ambient) + specular + rim
            unclipped = diffuse < 1
            self.assertGreater(np.mean(unclipped & (final < 1)), 0.5)
            self.assertLessEqual(255 * np.max(np.abs(encode(total) - encode(final)) * unclipped), 2)


if __name__ == "__main__":
    main()
