"""Teeth, eyes, Refract, MonitorScreen and SpriteCard, against their equations on the CPU."""

import shutil

import numpy as np
from cpu_shading import (
    CORNERS,
    EYE,
    LUMA,
    POSITION,
    TO_EYE,
    UV,
    ShadingCase,
    dot,
    environment,
    interpolate,
    lambert,
    length,
    linear_parameter,
    mix,
    pair,
    sat,
    smoothstep,
    unit,
)
from harness import ROOT, Case, main


def project(planes, position):
    return pair(*(dot(position, plane[:3]) + plane[3] for plane in planes))


def shifted(uv, case, key):
    """Gives the material a random texture transform, and applies it."""
    scale, offset = case.rng.uniform(0.5, 1.2, 2), case.rng.uniform(-0.5, 0.5, 2)
    case.params[key] = "center 0 0 scale {} {} rotate 0 translate {} {}".format(*scale, *offset)
    return uv * scale + offset


class Teeth(ShadingCase):
    def exposure(self):
        forward = self.number("$forward", (-0.5, -1, -0.5), (0.5, -0.7, 0.5), default=(0, -1, 0))
        return self.number("$illumfactor", 0.3, 1.2, default=1) * sat(
            dot(self.scene.normals, forward)
        )

    def test_lit_per_vertex(self):
        for _ in self.trials(3):
            base = self.texture("$basetexture").sample(UV, srgb=True)
            light = self.scene.vertex_light(self.scene.normals, half=False) * self.exposure()
            self.assert_draws("Teeth", self.scene.fog(base[..., :3] * interpolate(light)))

    def test_bumped(self):
        for seed in self.trials(6):
            base = self.texture("$basetexture").sample(UV, srgb=True)
            bump = self.normal_map("$bumpmap").sample(UV)
            exponent = (
                self.number("$phongexponent", 2, 40) if seed % 2 else mix(1, 150, bump[..., 3:])
            )
            normal = unit(self.scene.to_world(2 * bump - 1))
            mirror = 2 * dot(normal, TO_EYE) * normal - TO_EYE
            diffuse, specular = self.scene.ambient(normal), 0
            for color, to_light in self.scene.pixel_lights():
                diffuse += color * lambert(dot(normal, to_light), half=True)
                specular += (
                    color * sat(dot(normal, to_light)) * sat(dot(mirror, to_light)) ** exponent
                )
            color = base[..., :3] * diffuse + base[..., 3:] * specular
            self.assert_draws("Teeth", self.scene.fog(color * interpolate(self.exposure())))

    def test_the_game_closes_the_mouth(self):
        for _ in self.trials(1):
            self.params = {"$illumfactor": 0.9, "$nofog": 1}
            light = self.scene.vertex_light(self.scene.normals, half=False)
            light *= 0.25 * sat(self.scene.normals[:, :1])
            inputs = ["--input", "illumfactor=0.25", "--input", "forward=1,0,0"]
            self.assert_draws("Teeth_DX9", interpolate(light), *inputs)


class EyeCase(ShadingCase):
    def origin(self):
        return self.number("$eyeorigin", (-0.2, 0.9, -0.2), (0.2, 1.4, 0.2))

    def planes(self, name):
        u, v = np.array([0.4, 0, 0, 0.5]), np.array([0, 0, -0.4, 0.5])
        return self.number(name + "u", u - 0.1, u + 0.1), self.number(name + "v", v - 0.1, v + 0.1)

    def ambient_luminance(self):
        return self.scene.cube.mean(axis=0) @ LUMA


class Eyes(EyeCase):
    def test_iris_and_glint(self):
        for seed in self.trials(6):
            if seed % 3 == 1:
                self.use_harmonics()
            if seed % 3 == 2:
                self.scene.cube *= 0.008 / self.ambient_luminance()
                self.scene.lights, self.scene.fog_density = [], 0
            white = self.texture("$basetexture").sample(UV, srgb=True)
            iris_uv, glint_uv = (
                project(self.planes(name), POSITION) for name in ("$iris", "$glint")
            )
            iris = self.texture("$iris").sample(iris_uv, srgb=True, clamp=True)
            glint = self.texture("$glint", 0, 120).sample(glint_uv, clamp=True)

            outward, up = CORNERS - self.origin(), self.number("$eyeup", (-0.3, -0.3, 0.9), 1)
            normals = unit(outward - dot(outward, up) * up / 2)
            light = interpolate(self.scene.vertex_light(normals, self.switch("$halflambert")))
            ambient = self.ambient_luminance()
            damping = 1 if ambient > 0.01 else ambient * smoothstep(0, 0.01, ambient)
            color = mix(white, iris, iris[..., 3:])[..., :3] * light + damping * glint[..., :3]
            self.assert_draws("Eyes", self.scene.fog(color))


class EyeRefract(EyeCase):
    def surface(self, origin, normal):
        """The point that the planes project, whether it is drawn, and whether it is compared."""
        if self.seed % 3 == 0:
            return POSITION, True, True
        self.params["$raytracesphere"] = 1
        radius = self.number("$eyeballradius", 1.2, 1.4)
        b = dot(origin - EYE, -TO_EYE)
        discriminant = b * b - dot(origin - EYE, origin - EYE) + radius**2
        hit = EYE - TO_EYE * (b - np.sqrt(np.abs(discriminant)))
        cuts = self.params["$spheretexkillcombo"] = self.seed % 3 - 1
        is_hit = discriminant > 0
        # At the ball's edge the coordinates jump, and a GPU takes a mip there.
        is_clear = np.abs(discriminant - 0.05) > 0.25
        return np.where(is_hit, hit, origin + radius * normal), is_hit | (not cuts), is_clear

    def iris(self, cornea_uv, depth, local_view):
        """The colour, and the cornea's noise."""
        iris = self.texture("$iris", 100, 180)
        strength = self.number("$parallaxstrength", 0.1, 0.6, default=0.25)
        parallax = local_view[..., :2] * (-1, 1) * depth * strength / (1 - local_view[..., 2:])
        uv = cornea_uv / 2 + 0.25
        noise = iris.sample(uv + parallax / 2, clamp=True)[..., 3:] / 10
        r = uv - parallax - 0.5
        r *= mix(1, sat(5 * length(r)), 2.5 * self.number("$dilation", 0, 1, default=0.5) - 1.25)
        return iris.sample(r + 0.5, srgb=True, clamp=True)[..., :3] + noise, noise

    def diffuse(self, normals, sideways):
        half = self.switch("$halflambert")
        bent = unit(normals - dot(normals, sideways) * sideways / 2)
        if self.seed % 2:
            warp = self.texture("$lightwarptexture", 40, 140, (1, 4, 3))
            light = interpolate(self.scene.ambient(bent))
            for source in self.scene.lights:
                along = interpolate(lambert(dot(normals, source.seen_from(CORNERS)), half))
                light += 2 * interpolate(source.at_vertices()) * warp.sample(along, clamp=True)
        else:
            light = interpolate(self.scene.vertex_light(bent, half))
        open_to_sky = self.texture("$ambientoccltexture").sample(UV, srgb=True)[..., :3]
        return light * mix(self.number("$ambientocclcolor", 0, 1, 3, default=0.33), 1, open_to_sky)

    def test_every_term(self):
        for _ in self.trials(12):
            scene, origin, planes = self.scene, self.origin(), self.planes("$iris")
            scene.normals = unit(CORNERS - origin)
            scene.tangents = unit(np.cross(-planes[1][:3], scene.normals))
            scene.bitangents = np.cross(scene.normals, scene.tangents)
            axes = scene.tangents, scene.bitangents, scene.normals
            view = interpolate(np.hstack([dot(unit(CORNERS - EYE), axis) for axis in axes]))

            point, is_kept, is_clear = self.surface(origin, interpolate(scene.normals))
            uv = project(planes, point)
            cornea = self.texture("$corneatexture", 90, 170, (2, 2, 4)).sample(uv, clamp=True)
            albedo, noise = self.iris(uv, cornea[..., 2:3], view)
            tilt = (cornea[..., :2] - 0.5) * self.number("$corneabumpstrength", 0.5, 2, default=1)
            bulge = unit(pair(tilt + noise, 1)[..., :3])
            normal, dish = unit(scene.to_world(bulge)), bulge * (-2.5, -2.5, 1)
            mirror = 2 * dot(normal, TO_EYE) * normal - TO_EYE

            caustic, highlights = sat(dot(dish, -view)) * self.ambient_luminance() / 2, 0
            for color, to_light in scene.pixel_lights():
                x, y, z = (dot(to_light, interpolate(axis)) for axis in axes)
                through = unit(np.concatenate([x / 2, y / 2, np.maximum(-z, 0.5)], axis=-1))
                cone = (1 - sat((-z - 0.25) / 0.75)) ** 4
                caustic = caustic + color * cone * dot(dish, through) ** 6 / 2
                highlights += color * sat(dot(mirror, to_light)) ** 128

            self.sky()
            light = self.diffuse(scene.normals, unit(planes[0][:3]))
            color = albedo * (light + cornea[..., 3:] * caustic) + highlights
            color += self.number("$glossiness", 0, 1, default=1) * environment(mirror) * light
            expected = np.where(is_kept, scene.fog(color), scene.background)
            self.assert_draws("EyeRefract", expected, where=is_clear)


class Refract(ShadingCase):
    def bump(self):
        """The normal, its alpha, and the coordinates that it was read at."""
        uv = shifted(UV, self, "$bumptransform")
        texel = self.normal_map("$normalmap").sample(uv)
        normal = 2 * texel[..., :3] - 1
        if self.chance():
            second = self.normal_map("$normalmap2").sample(shifted(UV, self, "$bumptransform2"))
            normal = unit(normal + 2 * second[..., :3] - 1)
        return normal, texel[..., 3:], uv

    def reflection(self, normal, mask):
        self.sky()
        scene, to_eye = self.scene, unit(EYE - CORNERS)
        view = np.hstack(
            [dot(to_eye, a) for a in (scene.tangents, scene.bitangents, scene.normals)]
        )
        view, normal = interpolate(view), unit(scene.to_world(normal))
        color = environment(2 * dot(normal, view) * normal - view) * mask
        color *= linear_parameter(self.number("$envmaptint", 0.5, 1.3, 3, default=1))
        color = mix(color, color**2, self.number("$envmapcontrast", 0, 1, default=0))
        return mix(dot(color, LUMA), color, self.number("$envmapsaturation", 0, 1, default=1))

    def test_bends_a_picture(self):
        for seed in self.trials(12):
            scene, frame = self.scene, self.texture("$basetexture", shape=(4, 4, 3))
            normal, alpha, uv = self.bump()
            tint = linear_parameter(self.number("$refracttint", 0.6, 1.1, 3, default=1))
            if self.chance():
                tint = tint * 2 * self.texture("$refracttinttexture").sample(uv, srgb=True)[..., :3]
            vertex = (
                interpolate(scene.colors) if self.switch("$vertexcolormodulate") else np.ones(4)
            )
            opacity = alpha * vertex[..., 3:]
            bent = UV + normal[..., :2] * opacity * self.number("$refractamount", 0.1, 0.5)

            taps = [(-1, -1, 4), (2, -1, 2), (-1, 2, 2), (2, 2, 1)]
            taps = taps if self.switch("$bluramount") else [(0, 0, 9)]
            color = sum(
                w * frame.sample(bent + np.array([x, y]) / 1024, srgb=True) for x, y, w in taps
            )
            color = color / 9 * tint * vertex[..., :3]
            if self.switch("$fadeoutonsilhouette"):
                facing = sat(dot(interpolate(unit(EYE - CORNERS)), interpolate(scene.normals)))
                color = mix(frame.sample(UV, srgb=True), color, facing**3)

            additive = self.switch("$additive")
            if seed % 2:  # a reflection keeps blending off
                expected = scene.fog(color + self.reflection(normal, alpha), additive)
            else:
                expected = scene.blend(scene.fog(color, additive), opacity, additive)
            self.assert_draws("Refract", expected)

    def test_tints_the_frame(self):
        for _ in self.trials(3):
            self.texture("$normalmap", shape=(4, 4, 3))
            self.params["$refractamount"] = 0.2
            tint = linear_parameter(self.number("$refracttint", 0.4, 0.9, 3))
            self.assert_draws("Refract", self.scene.fog(self.scene.background * tint))

    def test_masked_shows_where_the_frame_is_clear(self):
        for _ in self.trials(1):
            self.params["$masked"] = 1
            normal, alpha, _ = self.bump()
            bent = UV + normal[..., :2] * alpha * self.number("$refractamount", 0.1, 0.5)
            frame = self.texture("$basetexture").sample(bent, srgb=True)
            expected = self.scene.blend(self.scene.fog(frame[..., :3]), 1 - frame[..., 3:])
            self.assert_draws("Refract", expected)


class MonitorScreen(ShadingCase):
    def test_grading_and_blending(self):
        for seed in self.trials(9):
            uv = shifted(UV, self, "$basetexturetransform")
            texel = self.texture("$basetexture", 120).sample(uv, srgb=True)
            if self.chance():
                uv = shifted(UV, self, "$texture2transform")
                texel = texel * self.texture("$texture2", 160).sample(uv, srgb=True)
            color = texel[..., :3] * sat(self.number("$color", 0.6, 1.5, 3, default=1))
            color = mix(color, color**2, self.number("$contrast", 0, 1, default=0))
            grey = color.mean(axis=-1, keepdims=True)
            color = mix(grey, color, self.number("$saturation", 0, 1.3, default=1))
            color = color * self.number("$tint", 0.5, 2, 3, default=1)

            alpha = 1
            if seed % 3 == 1:
                alpha = texel[..., 3:] * self.number("$alpha", 0.3, 0.9)
            if seed % 3 == 2:
                self.params["$translucent" if self.chance() else "$alphatest"] = 1
                alpha = texel[..., 3:]
            additive = self.switch("$additive")
            color = self.scene.fog(color, additive)
            self.assert_draws("MonitorScreen", self.scene.blend(color, alpha, additive))


class SpriteCard(ShadingCase):
    """The renderer makes one particle of the square, with the first vertex's colour."""

    RADIUS, DISTANCE = 0.9 * np.sqrt(2), 2

    def card(self, radius=RADIUS):
        """Each pixel's place on a card that faces the camera, and whether it is on the card."""
        uv = 0.5 + (UV - 0.5) / radius
        return uv, np.all(np.abs(uv - 0.5) < 0.5, axis=-1, keepdims=True)

    def tint(self):
        return self.scene.colors[0] ** (2.2, 2.2, 2.2, 1)

    def assert_blends(self, texel, on_card=True, *options):
        color = self.scene.blend(texel[..., :3], texel[..., 3:], "$additive" in self.params)
        self.assert_draws("SpriteCard", np.where(on_card, color, self.scene.background), *options)

    def test_size_limits_and_fades(self):
        size = self.RADIUS / self.DISTANCE
        cases = [
            ({}, self.RADIUS, 1),
            ({"$maxsize": 0.25}, 0.5, 1),
            ({"$minsize": 0.8}, 1.6, 1),
            ({"$startfadesize": 0.5, "$endfadesize": 1.0}, self.RADIUS, (1 - size) / 0.5),
            ({"$startfadesize": 0.5, "$endfadesize": 0.5}, self.RADIUS, 0),
            ({"$maxdistance": 3.5, "$farfadeinterval": 2}, self.RADIUS, 0.75),
            ({"$maxdistance": 1.5, "$farfadeinterval": 0}, self.RADIUS, 0),
            ({"$orientation": 1, "$maxsize": 0.25}, 0.5, 1),
            ({"$orientation": 1, "$minsize": 1.25}, 2.5, smoothstep(1.25, 2.5, 2)),
            ({"$depthblendscale": 120000}, self.RADIUS, (1, 1, 1, 0.5)),  # the scene is 60000 away
        ]
        for _, (params, radius, fade) in zip(self.trials(len(cases)), cases):
            self.params = dict(params)
            self.switch("$additive")
            uv, on_card = self.card(radius)
            texel = self.texture("$basetexture").sample(uv, srgb=True)
            self.assert_blends(texel * self.tint() * fade, on_card)

    def test_lying_flat(self):
        for _ in self.trials(1):
            self.params["$orientation"] = 2
            sheet = self.texture("$basetexture")
            # From above, with +Y up the picture, the card's top points to +X.
            self.scene.camera = {"position": [0, 0, 2], "up": [0, 1, 0]}
            uv, _ = self.card()
            turned = pair(uv[..., 1:], 1 - uv[..., :1])
            self.assert_blends(sheet.sample(turned, srgb=True) * self.tint())

    def give_particle(self, **attributes):
        """The renderer's particle is at rest, so a copy of the template has these for its inputs."""
        shutil.copytree(ROOT / "templates", self.dir / "templates", dirs_exist_ok=True)
        path = self.dir / "templates" / "sprite_card.glsl"
        declarations, code = path.read_text().split("vec2 rotate(")
        for name, value in attributes.items():
            self.assertIn(name, code)
            code = code.replace(name, f"({value})")
        path.write_text(declarations + "vec2 rotate(" + code)
        self.options += ["--templates", "templates"]

    def test_roll_yaw_and_frame_blend(self):
        for seed in self.trials(3):
            roll, yaw, blend = self.rng.uniform((0.3, 0.3, 0.55), (1.2, 0.6, 0.7))
            self.give_particle(
                **{"in_particle.w": roll, "in_yaw": yaw, "in_frame_blend": blend},
                in_uv2="in_uv.yx",
            )
            key = ["$blendframes", "$orientation", "$extractgreenalpha"][seed]
            self.params = {key: 1, "$minsize": 1}  # a radius of 2, which fills the picture

            # Yaw takes the right edge away from the camera, but an upright card's towards it.
            right = np.array([np.cos(yaw), np.sin(-yaw if key == "$orientation" else yaw), 0])
            normal, ray = np.cross(right, (0, 0, 1)), POSITION - EYE
            point = (EYE - ray * dot(EYE, normal) / dot(ray, normal)) / 2
            turned = (dot(point, right) + 1j * point[..., 2:]) * np.exp(-1j * roll)
            uv = 0.5 + 0.5 * pair(turned.real, -turned.imag)

            is_grey, sheet = key == "$extractgreenalpha", self.texture("$basetexture")
            now, later = (sheet.sample(at, srgb=not is_grey) for at in (uv, uv[..., ::-1]))
            texel = mix(now, later, blend)
            if is_grey:  # from this frame's alpha to the next one's green, and red leaks in
                texel[:] = (
                    mix(now[..., 3:], later[..., 1:2], 2 * blend - 0.5) + blend * now[..., :1]
                )
            self.assert_blends(texel * self.tint())

    def test_second_sequence(self):
        for seed in self.trials(6):
            self.params = {"$dualsequence": 1, "$sequence_blend_mode": seed % 3}
            uv, _ = self.card()
            sheet = self.texture("$basetexture")
            zoom = self.number("$zoomanimateseq2", 1.5, 3) if seed % 2 == 0 else 1
            first = sheet.sample(uv, srgb=True)
            second = sheet.sample(0.5 + (uv - 0.5) * (1 + 1 / zoom) / 2, srgb=True)
            weight = [0.5, np.array([1, 1, 1, 0]), second[..., 3:] * (1, 1, 1, 0)][seed % 3]
            self.assert_blends(mix(first, second, weight) * self.tint())

    def test_ramp_and_green_alpha(self):
        for seed in self.trials(3):
            self.params["$extractgreenalpha"] = is_grey = int(seed > 0)
            texel = self.texture("$basetexture").sample(self.card()[0], srgb=not is_grey)
            if is_grey:
                texel[:] = (texel[..., 1:2] + texel[..., 3:]) / 2
            if seed < 2:
                ramp = self.texture("$ramptexture", shape=(2, 2, 3))
                texel[..., :3] = ramp.sample(texel[..., :2], srgb=True, clamp=True)
            texel[..., :3] *= self.number("$overbrightfactor", 0.5, 2)
            self.assert_blends(texel * self.tint())

    def test_premultiplied_blends(self):
        for _, key in zip(self.trials(3), ["$addoverblend", "$addself", "$addbasetexture2"]):
            tint, texel = self.tint(), self.texture("$basetexture").sample(
                self.card()[0], srgb=True
            )
            overbright, amount = self.number("$overbrightfactor", 1.2, 2), self.number(key, 1, 1.5)
            color, alpha = overbright * texel[..., :3], texel[..., 3:] * tint[3]
            if key != "$addoverblend":
                color = color * alpha
                added = color if key == "$addself" else texel[..., :3]
                color = color + overbright * amount * tint[3] * added
            self.assert_draws(
                "SpriteCard", sat(color * tint[:3]) + (1 - alpha) * self.scene.background
            )


class Rules(Case):
    def build(self, shader, body=""):
        self.vmtc("build", self.write("materials/a.vmt", f"{shader} {{ {body} }}"), "-o", "out")
        return self.manifest()["materials"]["a"]

    def test_what_the_game_sets_is_a_named_input(self):
        inputs = self.build("Eyes", '$iris a $eyeorigin "[1 2 3]"')["animation"]["inputs"]
        self.assertEqual(set(inputs), {"eyeorigin", "eyeup", "irisu", "irisv", "glintu", "glintv"})
        self.assertEqual(inputs["eyeorigin"], [1, 2, 3])
        self.assertEqual(
            set(self.build("Teeth")["animation"]["inputs"]), {"forward", "illumfactor"}
        )

    def test_engine_textures(self):
        for shader, body, names in [
            ("Eyes", "", {"glint"}),
            ("Refract", "", {"frame_copy"}),
            ("SpriteCard", "", {"scene_depth"}),
            ("SpriteCard", "$depthblend 0", set()),
            ("MonitorScreen", "$basetexture _rt_Camera", {"_rt_camera"}),
        ]:
            textures = self.build(shader, body)["textures"].values()
            self.assertEqual({texture["engine"] for texture in textures}, names)

    def test_depth_and_culling(self):
        self.assertTrue(self.build("Refract")["state"]["depth_write"])
        self.assertFalse(self.build("Refract", "$nowritez 1")["state"]["depth_write"])
        state = self.build("SpriteCard")["state"]
        self.assertEqual((state["cull"], state["depth_write"]), ("none", False))

    def test_nothing_is_dropped_in_silence(self):
        for shader, body, expected in [
            ("SpriteCard", "$translucent 1 $vertexcolor 1 $vertexalpha 1 $nocull 1", None),
            ("Refract", "$translucent 1", None),
            ("SpriteCard", "$splinetype 1", "unimplemented-parameter"),
            ("Refract", "$forcealphawrite 1", "unimplemented-parameter"),
            ("SpriteCard", "$dualsequence 1 $maxlumframeblend2 1", "ignored-parameter"),
            ("SpriteCard", "$dualsequence 1 $sequence_blend_mode 3", "undefined-combination"),
            ("SpriteCard", "$additive 1 $addself 0.5", "ignored-parameter"),
            ("Refract", "$masked 1 $bluramount 1", "undefined-combination"),
            ("Refract", "$masked 1 $envmap env_cubemap", "ignored-parameter"),
            ("Eyes", "$dilation 0.5", "ignored-parameter"),
            ("EyeRefract", "$spheretexkillcombo 1", "ignored-parameter"),
        ]:
            path = self.write("materials/a.vmt", f"{shader} {{ {body} }}")
            self.assertEqual(
                self.diagnostic_ids("check", path), [expected] if expected else [], body
            )

    def test_a_monitor_needs_a_picture(self):
        path = self.write("materials/a.vmt", "MonitorScreen { }")
        self.assertEqual(self.diagnostic_ids("check", path, status=1), ["unsupported-shader"])


if __name__ == "__main__":
    main()
