"""The templates are plain GLSL: glslc compiles them with no help from vmtc."""

import re
import subprocess
import unittest

from harness import ROOT, SANITIZED, Case, main, needs_tool

TEMPLATES = ROOT / "templates"


@needs_tool("glslc")
@unittest.skipIf(SANITIZED, "runs nothing of vmtc's")
class StandAlone(Case):
    def compile(self, stage, templates, defines=()):
        command = ["glslc", "-Werror", "-c", f"-fshader-stage={stage}", *defines, *templates]
        done = subprocess.run(command, capture_output=True, text=True, cwd=self.dir)
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_with_features_as_constants_and_as_macros(self):
        templates = sorted(TEMPLATES.glob("*.glsl"))
        self.assertTrue(templates)
        for stage in ("vert", "frag"):
            self.compile(stage, templates)
        for template in templates:
            own = re.findall(r"constant_id = \d+\) const int (\w+)", template.read_text())
            self.compile("frag", [template], [f"-D{name}=1" for name in [*own, "LIGHTS"]])


if __name__ == "__main__":
    main()
