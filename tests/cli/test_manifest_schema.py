"""docs/manifest.schema.json takes what vmtc writes, describes all of it, and refuses faults."""

import copy
import json

from harness import ROOT, main
from jsonschema import Draft202012Validator
from packs import PackCase, vmt

SCHEMA = json.loads((ROOT / "docs/manifest.schema.json").read_text())
ALL_TARGETS = "gl330,gl450,gles300,vulkan,d3d11"
PROXIES = """Proxies {
    Sine { sinePeriod 2 resultVar $alpha }
    UniformNoise { resultVar "$color[0]" }
    AnimatedTexture { animatedTextureVar $basetexture animatedTextureFrameNumVar $frame }
}"""
GONE = object()

# A path through the manifest, where * is an object's first key, and what to put at its end.
FAULTS = [
    ("format", 2),
    ("files", GONE),
    ("targets", {}),
    ("targets * language", "metal"),
    ("targets * clip_y", GONE),
    ("materials face programs", []),
    ("materials face programs 0 axes lights", 5),
    ("materials face uniforms tint", 1),
    ("materials face uniforms tint", [1, None, 1]),
    ("materials face textures * texture", GONE),
    ("materials face textures * frame", GONE),
    ("materials face textures * frame", -1),
    ("materials face textures * engine", "lightmap"),
    ("materials face textures * wrap", ["repeat"]),
    ("materials face state blend", ["one", "two"]),
    ("materials face state depth_write", 1),
    ("materials face state cull", GONE),
    ("materials lost textures envmap_texture engine", "sky"),
    ("materials sign overrides * state", GONE),
    ("materials pulse animation ops 0", ["tan", 0]),
    ("materials pulse animation ops 0", ["add", 0]),
    ("materials pulse animation ops 0", ["sin", 0, 0]),
    ("materials pulse animation ops 0", ["mul", 0, 0.5]),
    ("materials pulse animation ops 0", ["const", "1"]),
    ("materials pulse animation uniforms 0 op", GONE),
    ("materials pulse animation state state output", "srgb"),
    ("programs * attributes 0 location", 16),
    ("programs * samplers 0 type", "3d"),
    ("programs * targets * fragment", GONE),
    ("programs * targets * vertex", "/shaders/a.glsl"),
    ("programs * targets * vertex", "shaders/../../a.glsl"),
    ("programs * targets * vertex", "shaders/..\\a.glsl"),
    ("blocks Frame size", 100),
    ("blocks Frame members 0 offset", 2),
    ("blocks Frame members 0 count", 2),
    ("textures * frames", 0),
    ("textures * targets * format", "dxt1"),
    ("textures * targets * files", []),
    ("files * xxh128", "abc"),
    ("files ../outside", {"size": 1, "xxh128": "0" * 32}),
]


def changed(manifest, path, value):
    manifest = copy.deepcopy(manifest)
    parent, key = [manifest], 0
    for step in path.split():
        parent = parent[key]
        key = int(step) if step.isdigit() else next(iter(parent)) if step == "*" else step
    if value is GONE:
        del parent[key]
    else:
        parent[key] = value
    return manifest


def closed(schema):
    """The schema with no unknown key allowed, to show that none of vmtc's own is left out."""
    if not isinstance(schema, dict):
        return schema
    schema = {key: closed(value) for key, value in schema.items()}
    if schema.get("type") == "object" and "properties" in schema:
        schema["additionalProperties"] = False
        if "shader" in schema["properties"]:
            schema["properties"]["overrides"] = True  # described where a material is used
    return schema


class Schema(PackCase):
    def setUp(self):
        super().setUp()
        self.write_mod()
        self.write("mod/materials/sign.vmt",
                   vmt("UnlitGeneric", '"GPU<2?$basetexture" "skin"', basetexture="sign"))
        self.write("mod/materials/pulse.vmt", vmt("UnlitGeneric", PROXIES, basetexture="sign"))
        self.write("mod/materials/lost.vmt", vmt(basetexture="nowhere", envmap="env_cubemap"))
        self.write("low.json", '{"extends": "gles300", "gpu_level": 1}')

    def assert_valid(self, manifest):
        Draft202012Validator(closed(SCHEMA)).validate(manifest)

    def test_it_is_a_schema(self):
        Draft202012Validator.check_schema(SCHEMA)

    def test_built_packs_are_valid(self):
        for options in (["-t", f"{ALL_TARGETS},low.json"],
                        ["-t", "vulkan", "--vary", "lights=0..4,fog,skinning", "--textures", "raw"],
                        ["--textures", "none", "--ambient", "sh9", "--dialect", "sdk2013", "--bake"]):
            with self.subTest(options):
                self.build(*options)
                self.assert_valid(self.manifest())

    def test_every_family_is_valid(self):
        for source in ("materials", "tests/conformance/world/materials"):
            with self.subTest(source):
                self.vmtc("build", ROOT / source, "-t", "vulkan", "--textures", "none", "-o", "out",
                          "-I", ROOT / "tests/conformance/model", "--cube-map", "tex/cube")
                self.assertIn("tex/cube", self.manifest()["cube_maps"])
                self.assert_valid(self.manifest())

    def test_permutations_are_valid(self):
        self.vmtc("permute", "VertexLitGeneric", "--vary", "phong,halflambert,lights=0..1", "-o", "out")
        self.assertTrue(any("aliases" in program for program in self.manifest()["programs"].values()))
        self.assert_valid(self.manifest())

    def test_faults_are_refused_and_unknown_keys_are_not(self):
        self.build("-t", "gl330,low.json")
        manifest, validator = self.manifest(), Draft202012Validator(SCHEMA)
        for path in ("later", "materials face later", "materials face state later", "files * later"):
            validator.validate(changed(manifest, path, [1]))
        for path, value in FAULTS:
            with self.subTest(path=path, value=value):
                self.assertFalse(validator.is_valid(changed(manifest, path, value)))


if __name__ == "__main__":
    main()
