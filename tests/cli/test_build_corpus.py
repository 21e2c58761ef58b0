"""Real materials: they build, their shaders compile, and archives equal loose files."""

from harness import DATA, SANITIZED, main, needs_data
from packs import PackCase

# What a material of the corpus may fail with: none of these is vmtc's fault.
EXCUSES = {"unsupported-shader"}


@needs_data
class Corpus(PackCase):
    def test_every_project_builds_and_its_shaders_compile(self):
        found = self.diagnostics("build", DATA / "corpus", "--textures", "none", "-o", "out", status=1)
        self.assertLessEqual({d["id"] for d in found if d["severity"] == "error"}, EXCUSES)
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
