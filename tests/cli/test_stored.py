"""What users have kept from earlier releases still works. See tests/stored/README.md."""

import json

from harness import ROOT, Case, main
from jsonschema import Draft202012Validator

STORED = ROOT / "tests/stored/1"
SCENE = ["--scene", STORED / "scene.json"]


def keys(manifest):
    return sorted(program["key"] for program in manifest["programs"].values())


class Stored(Case):
    def test_the_pack_is_valid(self):
        schema = json.loads((ROOT / "docs/manifest.schema.json").read_text())
        Draft202012Validator(schema).validate(self.manifest(STORED / "pack"))
        self.assertIn("sign", self.vmtc("inspect", STORED / "pack").stdout)
        self.assertEqual(self.diagnostic_ids("validate", STORED / "pack", *SCENE), [])

    def test_a_new_build_has_the_same_keys_and_pictures(self):
        ids = self.diagnostic_ids("build", STORED / "materials", "-t", f"vulkan,{STORED}/low.json",
                                  "--vary", "lights=2", "--textures", "raw", "-o", "out")
        self.assertEqual(ids, [])
        old, new = self.manifest(STORED / "pack"), self.manifest()
        self.assertEqual(keys(new), keys(old))
        for name, target in old["targets"].items():
            self.assertLessEqual(target.items(), new["targets"][name].items())
        ids = self.diagnostic_ids("validate", "out", "--baseline", STORED / "pack", *SCENE)
        self.assertEqual(ids, [])


if __name__ == "__main__":
    main()
