"""examples/webgl, in headless Chromium: it draws what `vmtc render` draws, and its controls work."""

import base64
import io
import json
import os
import shutil
from urllib.parse import quote

from browser import Browser, serve
from example_scenes import SAMPLES, WORLD, ExampleCase, sample_scene, unsanitized
from harness import ROOT, main, needs_tool, picture_difference
from packs import vmt

PAGE = ROOT / "examples/webgl"
SHINY = {"color": "[.3 .2 .1]", "phong": 1, "basemapalphaphongmask": 1, "phongexponent": 20,
         "phongboost": 1, "phongfresnelranges": "[.2 .5 1]",
         "rimlight": 1, "rimlightexponent": 4, "rimlightboost": 1}
PROXIES = """Proxies {
    Sine { sinePeriod 4 sineMin 0.2 sineMax 1.3 resultVar $wave }
    Clamp { srcVar1 $wave min 0 max 1 resultVar $alpha }
    TextureScroll { textureScrollVar $basetexturetransform textureScrollRate 0.3 textureScrollAngle 30 }
    AnimatedTexture { animatedTextureVar $basetexture animatedTextureFrameNumVar $frame
                      animatedTextureFrameRate 1 }
}"""


@unsanitized
@needs_tool("chromium")
class Viewer(ExampleCase):
    target = "gles300"

    @classmethod
    def setUpClass(cls):
        cls.browser = Browser(cls.addClassCleanup)

    def setUp(self):
        super().setUp()
        shutil.copytree(PAGE, self.dir / "page", ignore=shutil.ignore_patterns("pack"))
        self.address = serve(self.dir, self.addCleanup)

    def open(self, name="", scene_file=None):
        scene = f"&scene=../{scene_file.name}" if scene_file else ""
        self.browser.open(f"{self.address}/page/?pack=../out{scene}#{quote(name)}", 840, 300)
        self.settle()

    def settle(self):
        self.browser.evaluate("new Promise(requestAnimationFrame)")
        self.browser.wait_for("document.querySelector('main').ariaBusy === 'false'")

    def text(self, selector):
        return self.browser.evaluate(f"document.querySelector('{selector}').textContent")

    def set_control(self, selector, value, index=0):
        self.browser.evaluate(f"""{{
            const control = document.querySelectorAll('{selector}')[{index}];
            control.value = {json.dumps(value)};
            for (const type of ['input', 'change']) control.dispatchEvent(new Event(type));
        }}""")

    def click(self, selector):
        self.browser.evaluate(f"document.querySelector('{selector}').click()")

    def picture(self):
        self.settle()
        address = self.browser.evaluate("document.querySelector('canvas').toDataURL()")
        self.assertEqual((self.text("#message"), self.browser.problems), ("", []))
        return io.BytesIO(base64.b64decode(address.split(",")[1]))

    def draw(self, name, scene_file):
        """With no name, takes the page as it stands."""
        if name:
            self.open(name, scene_file)
        return self.picture()

    def test_samples(self):
        self.check_samples("hero_red", "skin", "celadon", "bricks")

    def test_reflecting_samples(self):
        self.check_reflecting_samples()

    def test_what_an_engine_supplies(self):
        self.check_cases()

    def test_variants_and_overrides(self):
        self.check_variants_and_overrides()

    def test_a_browser_without_astc_takes_the_desktop_profile(self):
        script = self.browser.call("Page.addScriptToEvaluateOnNewDocument", source="""
            const { prototype } = WebGL2RenderingContext, { getExtension } = prototype;
            prototype.getExtension = function (name) {
                return name.includes('astc') ? null : getExtension.call(this, name);
            };""")
        self.addCleanup(self.browser.call, "Page.removeScriptToEvaluateOnNewDocument", **script)
        material, self.target = SAMPLES / "skin.vmt", PAGE / "desktop.json"
        self.vmtc("build", material, "-t", "gles300", "--quality", "fast", "-o", "out")
        self.open()
        self.assertIn("cannot read astc4x4", self.text("#message"))
        self.vmtc("build", material, "-t", f"gles300,{self.target}", "--quality", "fast", "-o", "out")
        self.assert_draws_as_render(material, "skin", sample_scene(), "--quality", "fast")

    def test_sliders_give_what_the_same_values_give_in_a_vmt(self):
        material = self.write("materials/shiny.vmt", vmt(**SHINY))
        self.build(material)
        scene = sample_scene()
        scene["camera"]["position"] = [0.9, -3, 0.6]
        self.open("shiny", self.write("scene.json", json.dumps(scene)))
        before = self.picture()
        for uniform, values in [("phong_boost", [3]), ("phong_exponent", [6]), ("rim_boost", [15]),
                                ("rim_exponent", [2]), ("phong_fresnel", [0.6, 2, 5]),
                                ("phong_tint", ["#ffff00"])]:
            for index, value in enumerate(values):
                self.set_control(f"[name={uniform}]", value, index)
        self.assertGreater(picture_difference(before, self.picture()), 30)
        self.write("materials/shiny.vmt", vmt(**{
            **SHINY, "phongboost": 3, "phongexponent": 6, "rimlightboost": 15, "rimlightexponent": 2,
            "phongfresnelranges": "[.6 2 5]", "phongtint": "[1 1 0]"}))
        self.assert_draws_as_render(material, None, scene)
        self.click("#reset")
        self.assertEqual(picture_difference(before, self.picture()), 0)

    def test_dragging_moves_the_camera_or_the_light(self):
        self.write("materials/lit.vmt", vmt(**SHINY))
        self.write("materials/unlit.vmt", vmt("UnlitGeneric", basetexture="textures/hero_color"))
        self.build("materials", "-I", SAMPLES, "--textures", "raw")
        for name, shift, changes in [("lit", True, True), ("unlit", True, False), ("unlit", False, True)]:
            self.open(name)
            before = self.picture()
            self.browser.drag((300, 150), (400, 190), shift)
            self.assertEqual(picture_difference(before, self.picture()) > 30, changes, (name, shift))

    def test_proxies_play(self):
        material = self.write("materials/moving.vmt",
                              vmt("UnlitGeneric", PROXIES, basetexture="tex/frames", wave=0))
        self.build(material, "-I", WORLD)
        animation = self.manifest()["materials"]["moving"]["animation"]
        self.assertTrue(animation["uniforms"] and animation["frames"] and animation["state"])
        for time in (1.1, 2.9, -0.5):
            self.assert_draws_as_render(material, "moving", sample_scene(time=time), "-I", WORLD)
        self.browser.evaluate("var still = document.querySelector('canvas').toDataURL()")
        self.click("#play")
        self.browser.wait_for("document.querySelector('canvas').toDataURL() !== still")
        self.click("#play")
        self.assertEqual(picture_difference(self.picture(), self.picture()), 0)

    def test_the_list_chooses_and_names_stay_text(self):
        hostile = "<img src=x onerror=console.error(1)> #100%"
        for name in ("a", "__proto__", hostile):
            self.write(f"materials/{name}.vmt", vmt(basetexture="<b>lost"))
        self.build("materials")
        self.open("__proto__")
        self.assertEqual(self.text("#shader"), "VertexLitGeneric")
        self.set_control("#search", "IMG")
        self.assertEqual(self.text("#materials"), hostile)
        self.set_control("#materials", hostile)
        self.browser.wait_for("document.querySelector('#name').textContent !== '__proto__'")
        self.settle()
        self.assertEqual(self.text("#name"), hostile)
        self.assertEqual(self.text("#message"), "The pack lacks the texture <b>lost.")
        self.assertEqual(self.browser.problems, [])

    def test_a_pack_rebuilt_within_a_second_is_read_again(self):
        for name in ("first", "second"):
            self.build(self.write(f"materials/{name}.vmt", vmt()))
            os.utime(self.dir / "out/manifest.json", (1e9, 1e9))
            self.open()
            self.assertEqual(self.text("#name"), name)

    def test_it_says_what_is_missing(self):
        def complaint(name=""):
            self.open(name)
            return self.text("#message")

        self.assertIn("../out/manifest.json: 404", complaint())
        self.vmtc("build", SAMPLES / "toon.vmt", "-t", "gl330", "--textures", "none", "-o", "out")
        self.assertIn("-t gles300", complaint())
        self.build(SAMPLES / "toon.vmt", "--textures", "raw")
        self.assertIn("no material called tone", complaint("tone"))
        texture = next((self.dir / "out/textures").iterdir())
        texture.write_bytes(texture.read_bytes()[:-1])
        self.assertIn(texture.name, complaint())
        self.write("out/manifest.json", '{"format": 2}')
        self.assertIn("not a pack of format 1", complaint())


if __name__ == "__main__":
    main()
