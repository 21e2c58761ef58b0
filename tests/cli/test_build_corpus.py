"""Real materials: they build, their shaders compile, and archives equal loose files."""

from harness import DATA, SANITIZED, main, needs_data
from packs import PackCase

# Shaders that vmtc does not implement, and patches of a game's own materials.
EXCUSES = {"unsupported-shader", "unknown-shader", "missing-include"}


@needs_data
class Corpus(PackCase):
    def test_every_project_builds(self):
        for project in sorted(DATA.glob("corpus/*/materials")):
            found = self.diagnostics("build", project, "--textures", "none", "-t", "vulkan", "-q",
                                     "-o", "out", status=(0, 1))
            self.assertEqual([error for error in found if error["id"] not in EXCUSES], [])

    def test_every_shader_compiles(self):
        self.vmtc("build", DATA / "corpus", "--textures", "none", "-o", "out", status=1)
        self.assertGreater(len(self.manifest()["materials"]), 4000)
        self.assertGreater(self.compile_pack(stride=23 if SANITIZED else 1), 50)

    def test_archives_equal_their_loose_files(self):
        for name in ("sbep_v1", "sbep_v2", "sbep_multi_dir"):
            self.vmtc("build", DATA / f"formats/vpk/made/{name}.vpk", "-o", name)
        names = list(self.manifest("sbep_v1")["materials"])
        self.assertEqual(len(names), 8)
        self.vmtc("build", *names, "-I", DATA / "corpus/sbep", "-o", "loose")
        for name in ("sbep_v1", "sbep_v2", "sbep_multi_dir"):
            self.assert_same_pack(name, "loose")


if __name__ == "__main__":
    main()
