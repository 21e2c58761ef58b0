"""Khronos' validator, from `scripts/setup --tests`, on every kind of KTX2 that we write."""

import itertools
import subprocess
import unittest

from harness import ROOT, main
from picture_files import FORMATS, SHAPES, PictureCase, random_data

KTX = ROOT / "tests/node_modules/ktx2tools/bin/linux/ktx"


@unittest.skipUnless(KTX.exists(), "ktx2tools is not installed")
class Validator(PictureCase):
    def complaints(self, path):
        command = [KTX, "validate", "--warnings-as-errors", path]
        done = subprocess.run(command, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    def test_every_format_shape_and_colour_space(self):
        for name, (shape, space) in itertools.product(FORMATS, zip(SHAPES, ("srgb", "linear"))):
            with self.subTest(name, space=space, **shape):
                path = self.make("a.ktx2", name, random_data(name, **shape), space=space, **shape)
                self.assertEqual(self.complaints(path), (0, ""))

    def test_the_validator_can_refuse(self):
        path = self.make("a.ktx2", "bc1", bytes(8), 4, 4)
        path.write_bytes(path.read_bytes()[:-1])
        self.assertNotEqual(self.complaints(path)[0], 0)


main()
