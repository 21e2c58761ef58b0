"""The sample library in materials/."""

from harness import ROOT, Case, main

SAMPLES = ROOT / "materials"


class Samples(Case):
    def test_nothing_draws_a_warning(self):
        for dialect in ("common", "sdk2013"):
            self.assertEqual(self.diagnostic_ids("check", SAMPLES, "--dialect", dialect), [])

    def test_the_teams_differ_only_in_their_tint(self):
        self.vmtc("build", *SAMPLES.glob("hero_*.vmt"), "-t", "gl330", "-o", "out")
        red, blue = (self.manifest()["materials"][name] for name in ("hero_red", "hero_blue"))
        self.assertGreater(red["uniforms"].pop("tint")[0], blue["uniforms"].pop("tint")[0])
        self.assertEqual(red, blue)


if __name__ == "__main__":
    main()
