"""vmtc render: the preview, its switches, sheets, and what stands in for an engine."""

import json
import math
import os

import numpy as np
from harness import Case, main, picture_difference
from PIL import Image

QUAD = {
    "positions": [[-1, 0, 1], [1, 0, 1], [1, 0, -1], [-1, 0, -1]],
    "uvs": [[0, 0], [1, 0], [1, 1], [0, 1]],
    "triangles": [[0, 2, 1], [0, 3, 2]],
}
# From here the quad fills the picture exactly.
CAMERA = {"position": [0, -2, 0], "target": [0, 0, 0], "fov": 53.130102}


def encode(linear):
    return round(255 * (1.055 * linear ** (1 / 2.4) - 0.055))


class RenderCase(Case):
    def setUp(self):
        super().setUp()
        noise = np.random.default_rng(1).integers(0, 256, (8, 8, 3), dtype=np.uint8)
        self.texels = noise.astype(int)
        self.write("materials/noise.png", Image.fromarray(noise))
        self.write("materials/bumps.png", Image.fromarray(noise // 4 + np.uint8([96, 96, 190])))
        self.material("unlit", "UnlitGeneric", "$basetexture noise")
        self.material("phong", "VertexLitGeneric", "$basetexture noise $bumpmap bumps $phong 1 "
                      '$phongexponent 20 $phongboost 2 $phongfresnelranges "[1 1 1]" $rimlight 1')

    def material(self, name, shader, body):
        self.write(f"materials/{name}.vmt", f"{shader} {{ {body} }}")

    def render(self, name, *options, output="out.png", **scene):
        if scene:
            options += ("--scene", self.write("scene.json", json.dumps(scene)))
        self.done = self.vmtc("render", f"materials/{name}.vmt", "--textures", "raw", "-o", output,
                              *options)
        return np.asarray(Image.open(self.dir / output).convert("RGB")).astype(int)

    def assert_alike(self, a, b, tolerance=1):
        self.assertLessEqual(np.abs(a - b).max(), tolerance)


class Preview(RenderCase):
    def test_it_is_an_antialiased_sphere_and_says_nothing_else(self):
        self.material("white", "UnlitGeneric", "")
        picture = self.render("white")[:, :, 0]
        self.assertEqual(self.done.stderr, "")
        self.assertEqual(picture.shape, (512, 512))
        self.assertEqual(picture[256, 256], 255)
        self.assertAlmostEqual((picture == 255).mean(), 0.62, delta=0.03)
        self.assertGreater(len(np.unique(picture)), 6)

    def test_every_switch_changes_the_picture(self):
        seen = [self.render("phong", "--size", "24")]
        for switch in ("--mesh plane", "--mesh cube", "--mesh knot", "--orbit 60,20", "--zoom 2",
                       "--fov 90", "--light 80,0", "--light-color 0,1,0", "--lights 0", "--up y",
                       "--background 1,0,0", "--samples 1", "--term normal"):
            picture = self.render("phong", "--size", "24", *switch.split())
            self.assertTrue(all(np.abs(picture - other).max() > 8 for other in seen), switch)
            seen.append(picture)

    def test_the_camera_does_not_flip_overhead(self):
        near, over = (self.render("unlit", "--size", "16", "--mesh", "cube", "--orbit", f"0,{pitch}")
                      for pitch in (89.9, 90))
        self.assertLess(np.abs(near - over).mean(), 1)

    def test_a_tall_picture_still_shows_the_whole_mesh(self):
        picture = self.render("unlit", "--size", "20x60")
        self.assertEqual(picture.shape[:2], (60, 20))
        self.assertTrue((picture[:, 0] == picture[0, 0]).all())

    def test_the_drivers_block_decoding_agrees_with_ours(self):
        for target in ("gl330", "gl450", "gles300"):
            options = ("--textures", "auto", "-t", target)
            view = {"mesh": QUAD, "camera": CAMERA}
            large = self.render("unlit", *options, size=[264, 264], **view)
            self.assert_alike(large[16::33, 16::33], self.render("unlit", *options, size=[8, 8], **view))

    def test_wrong_calls(self):
        for options in ("--size 0", "--size 9000", "--size big", "--orbit 3", "--term glow",
                        "--input BurnLevel", "--lights 4", "--fov 0", "-t gl330,vulkan",
                        "-t source", "-o out.jpg"):
            self.vmtc("render", "materials/unlit.vmt", "-o", "out.png", *options.split(), status=2)
        self.assertFalse((self.dir / "out.png").exists())

    def test_the_picture_never_replaces_a_texture_that_it_shows(self):
        texture = self.dir / "materials/noise.png"
        before = texture.read_bytes()
        for source in "materials/unlit.vmt", "materials":
            found = self.diagnostic_ids("render", source, "--size", "8", "-o", texture, status=1)
            self.assertIn("output-is-input", found)
            self.assertEqual(texture.read_bytes(), before)
        for _ in range(2):
            self.render("unlit", "--size", "8", output="materials/preview.png")

    def test_a_machine_with_no_driver_gets_an_error(self):
        done = self.vmtc("render", "materials/unlit.vmt", "-o", "out.png", status=1,
                         env={**os.environ, "__EGL_VENDOR_LIBRARY_DIRS": str(self.dir)})
        self.assertIn("[no-gl]", done.stderr)

    def test_no_home_folder_draws_no_complaint(self):
        bare = {key: value for key, value in os.environ.items() if key != "XDG_CACHE_HOME"}
        done = self.vmtc("render", "materials/unlit.vmt", "--size", "8", "-o", "out.png",
                         env={**bare, "HOME": str(self.dir / "no" / "home")})
        self.assertEqual(done.stderr, "")


class Scenes(RenderCase):
    def test_texels_come_back_as_they_went_in(self):
        self.assert_alike(self.render("unlit", size=[8, 8], mesh=QUAD, camera=CAMERA), self.texels, 0)

    def test_an_obj_file_draws_as_the_same_arrays(self):
        self.write("quad.obj", "v -1 0 1\nv 1 0 1\nv 1 0 -1\nv -1 0 -1\n"
                   "vt 0 1\nvt 1 1\nvt 1 0\nvt 0 0\nf 4/4 3/3 2/2 1/1\n")
        mesh = {**QUAD, "normals": [[0, -1, 0]] * 4, "tangents": [[1, 0, 0, -1]] * 4}
        self.assert_alike(self.render("phong", size=[16, 16], mesh="quad.obj", camera=CAMERA),
                          self.render("phong", size=[16, 16], mesh=mesh, camera=CAMERA))

    def test_a_skinned_mesh_draws_as_the_same_mesh_moved_beforehand(self):
        def turn(angle, shift):
            c, s = math.cos(angle), math.sin(angle)
            return [[c, -s, 0, shift], [s, c, 0, 0.2], [0, 0, 1, -shift]]

        bones = np.array([turn(0.1, 0), turn(0.6, 0.2), turn(-0.5, -0.1), turn(0.3, 0.1)])
        indices = [[0, 1, 2], [3, 1, 0], [2, 0, 0], [1, 3, 2]]
        weights = [[0.5, 0.3, 0.2], [0.7, 0.3, 0], [1, 0, 0], [0.2, 0.2, 0.6]]
        poses = [np.tensordot(w, bones[i], 1) for i, w in zip(indices, weights)]
        rest = {**QUAD, "normals": [[0, -1, 0]] * 4, "tangents": [[1, 0, 0, -1]] * 4}
        moved = {**QUAD,
                 "positions": [list(m @ [*p, 1]) for m, p in zip(poses, QUAD["positions"])],
                 "normals": [list(m @ [0, -1, 0, 0]) for m in poses],
                 "tangents": [[*(m @ [1, 0, 0, 0]), -1] for m in poses]}
        view = {"size": [32, 32], "camera": {**CAMERA, "fov": 70}}
        expected = self.render("phong", mesh=moved, **view)
        self.assertGreater(np.abs(expected - self.render("phong", mesh=rest, **view)).max(), 50)
        skinned = {**rest, "bone_indices": indices, "bone_weights": weights}
        for target in ("gl330", "vulkan", "d3d11", "gles300"):
            self.assert_alike(self.render("phong", "-t", target, mesh=skinned, bones=bones.tolist(),
                                          **view), expected)

    def test_harmonics_light_as_the_scene_gives_them(self):
        self.material("white", "VertexLitGeneric", "")
        harmonics = [[0.3] * 3, [-0.2, 0, 0.1]] + [[0] * 3] * 7
        picture = self.render("white", "--ambient", "sh9", size=[2, 2], mesh=QUAD, camera=CAMERA,
                              lights=[], ambient_sh=harmonics)
        self.assert_alike(picture, np.array([encode(0.5), encode(0.3), encode(0.2)]))

    def test_a_floor_that_runs_behind_the_camera_is_not_cut(self):
        self.material("white", "UnlitGeneric", "")
        floor = {**QUAD, "positions": [[-9e4, 9e4, 0], [9e4, 9e4, 0], [9e4, -9e4, 0], [-9e4, -9e4, 0]]}
        for target in ("gl330", "vulkan"):
            picture = self.render("white", "-t", target, size=[16, 16], mesh=floor, background=[0, 0, 0],
                                  camera={"position": [0, 0, 0.1], "target": [0, 1, 0.1], "fov": 90})
            self.assertTrue((picture[8:] == 255).all() and (picture[:8] == 0).all())

    def test_close_layers_stay_apart_when_the_mesh_passes_the_camera(self):
        self.material("painted", "UnlitGeneric", "$vertexcolor 1")
        walls = [[9 * x, y + 0.3 * x, 9 * z] for y in (0, 0.002) for x, _, z in QUAD["positions"]]
        mesh = {"positions": walls, "triangles": [[0, 2, 1], [0, 3, 2], [4, 6, 5], [4, 7, 6]],
                "colors": [[1, 1, 1]] * 4 + [[0, 0, 0]] * 4}
        camera = {"position": [0, -2, 0], "target": [1, 0, 0]}
        self.assertEqual(self.render("painted", size=[16, 16], mesh=mesh, camera=camera).min(), 255)

    def test_a_scene_with_no_camera_frames_the_mesh_of_the_switch(self):
        self.write("far.obj", "v 90 0 0\nv 99 0 0\nv 90 0 9\nf 1 2 3\n")
        self.assert_alike(self.render("unlit", "--mesh", "far.obj", size=[16, 16]),
                          self.render("unlit", "--mesh", "far.obj", "--size", "16", "--samples", "1"))

    def test_a_scene_needs_a_variant_with_enough_lights(self):
        self.assertEqual(self.diagnostic_ids("render", "materials/phong.vmt", "--vary", "lights=0..1",
                                             "-o", "out.png", status=1), ["no-variant-for-scene"])
        self.assert_alike(self.render("phong", "--size", "16", "--vary", "lights=4"),
                          self.render("phong", "--size", "16"))

    def test_a_wrong_scene_leaves_no_picture(self):
        self.write("scene.json", '{\n  "size": [8, "8"]\n}')
        done = self.vmtc("render", "materials/unlit.vmt", "--scene", "scene.json", "-o", "out.png",
                         status=1)
        self.assertRegex(done.stderr, r"^scene.json:2:15: error: .*\[bad-scene\]")
        self.assertFalse((self.dir / "out.png").exists())


class EngineParts(RenderCase):
    def test_a_missing_texture_is_a_chequerboard(self):
        self.material("lost", "UnlitGeneric", "$basetexture nowhere")
        picture = self.render("lost", size=[8, 8], mesh=QUAD, camera=CAMERA)
        self.assertEqual({tuple(pixel) for pixel in picture.reshape(-1, 3)}, {(0, 0, 0), (255, 0, 255)})

    def test_a_render_target_is_a_test_card(self):
        self.material("screen", "UnlitGeneric", "$basetexture _rt_camera")
        picture = self.render("screen", size=[14, 14], mesh=QUAD, camera=CAMERA)
        self.assertGreaterEqual(len({tuple(pixel) for pixel in picture[0]}), 7)

    def test_a_world_material_is_lit_by_the_previews_lights(self):
        self.material("wall", "LightmappedGeneric", "")
        picture = self.render("wall", "--size", "32", "--light", "-90,0")
        self.assertGreater(picture[16, 6, 0], picture[16, 26, 0] + 40)

    def test_refraction_bends_a_backdrop(self):
        self.material("glass", "Refract", "$normalmap bumps $refractamount 0.5")
        self.material("air", "Refract", "$normalmap bumps $refractamount 0")
        bent, plain = (self.render(name, "--size", "44", "--samples", "1") for name in ("glass", "air"))
        self.material("nothing", "UnlitGeneric", "$alpha 0")
        self.assert_alike(plain, self.render("nothing", "--size", "44", "--samples", "1"))
        self.assertGreater(np.abs(bent - plain).max(), 20)

    def test_a_particle_faces_the_camera(self):
        self.material("puff", "SpriteCard", "$basetexture noise")
        front = self.render("puff", "--size", "24")
        self.assertGreater(front[12].std(), 20)
        self.assert_alike(self.render("puff", "--size", "24", "--orbit", "70,30"), front, 3)

    def test_time_and_inputs_drive_proxies(self):
        self.material("pulse", "UnlitGeneric", '$color "[0 0 0]" Proxies { '
                      'LinearRamp { rate 1 initialValue 0 resultVar "$color[0]" } '
                      'BurnLevel { resultVar "$color[2]" } }')
        centre = lambda *options: list(self.render("pulse", "--size", "3", *options)[1, 1])
        self.assertEqual(centre(), [0, 0, 0])
        self.assertEqual(centre("--time", "1", "--input", "burnlevel=1"), [255, 0, 255])
        self.assertEqual(self.done.stderr, "")
        centre("--input", "Burn=1")
        self.assertRegex(self.done.stderr, r"'Burn' \[unknown-input\]\n.*BurnLevel")

    def test_an_input_drives_every_proxy_of_its_name(self):
        self.material("near", "UnlitGeneric", '$color "[0 1 1]" $unread 0.5 Proxies { '
                      'PlayerProximity { resultVar $unread } '
                      'PlayerProximity { resultVar "$color[0]" scale 1 } '
                      'PlayerProximity { resultVar "$color[2]" scale -1 } }')
        centre = lambda *options: list(self.render("near", "--size", "3", *options)[1, 1])
        self.assertEqual(centre(), [0, 255, 255])
        self.assertEqual(centre("--input", "PlayerProximity=1"), [255, 255, 0])
        self.assertEqual(self.done.stderr, "")
        self.assertEqual(centre("--input", "PlayerProximity.2=1"), [255, 255, 255])


class SkiesAndSprites(RenderCase):
    def test_the_three_texture_sky_is_red(self):
        keys = "$basetexture noise $hdrbasetexture noise $color 0.5 $hdrcompressedtexture0 noise"
        self.material("sky", "Sky", keys)
        self.assertEqual(list(self.render("sky", "--size", "3")[1, 1]), [255, 0, 0])
        self.assertIn("pure red", self.done.stderr)
        self.material("sky", "Sky", keys + " $hdrcompressedtexture noise")
        self.assertGreater(self.render("sky", "--size", "3")[1, 1, 1], 0)

    def test_only_nocull_adds_a_sprites_second_pass_from_behind(self):
        mesh = {**QUAD, "triangles": [[0, 1, 2], [0, 2, 3]], "colors": 4 * [[1, 1, 1, 0]]}
        for nocull in (0, 1):
            self.material("flare", "Sprite", f"$basetexture noise $spriterendermode 8 $nocull {nocull}")
            picture = self.render("flare", size=[8, 8], background=[0, 0, 0], camera=CAMERA, mesh=mesh)
            self.assert_alike(picture, nocull * self.texels)

    def test_a_sprite_in_no_known_mode_is_not_drawn(self):
        for mode in (-1, 11):
            self.material("flare", "Sprite", f"$basetexture noise $spriterendermode {mode}")
            self.assertEqual(self.render("flare", size=[3, 3], background=[0, 0, 0]).max(), 0)
            self.assertIn("is not drawn", self.done.stderr)


class Sheets(RenderCase):
    def test_a_folder_gives_labelled_tiles_and_reports_what_fails(self):
        tile = self.render("unlit", "--size", "64")
        self.material("broken", "NoSuchShader", "")
        done = self.vmtc("render", "materials", "--size", "64", "--textures", "raw", "-o", "sheet.png",
                         status=1)
        self.assertIn("broken.vmt", done.stderr)
        sheet = np.asarray(Image.open(self.dir / "sheet.png")).astype(int)
        self.assert_alike(sheet[4:68, 72:136], tile)
        self.assertGreater(sheet[70:, 72:].max(), 200)

    def test_a_long_sheet_is_paged(self):
        for i in range(17):
            self.material(f"many/m{i}", "UnlitGeneric", "")
        self.vmtc("render", "materials/many", "--size", "720", "--samples", "1", "--zoom", "0.1",
                  "-o", "sheet.png")
        with Image.open(self.dir / "sheet-2.png") as second:
            self.assertEqual(second.width, 728)

    def test_the_sheet_of_terms_ends_with_the_whole_material(self):
        self.render("phong", "--size", "32", output="whole.png")
        self.render("phong", "--size", "32", "--term", "all")
        self.assertIn("13 tiles", self.done.stdout)
        Image.open(self.dir / "out.png").crop((76, 124, 108, 156)).save(self.dir / "last.png")
        self.assertEqual(picture_difference(self.dir / "last.png", self.dir / "whole.png"), 0)


if __name__ == "__main__":
    main()
