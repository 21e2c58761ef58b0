"""What the command-line tests share. Each test_*.py is a unittest script that ends in main()."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from PIL import Image, ImageChops

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("VMTC_BUILD_DIR", ROOT / "build"))
VMTC = Path(os.environ.get("VMTC", BUILD / "vmtc"))
SANITIZED = os.environ.get("VMTC_SANITIZED") == "1"
DATA = Path(os.environ["VMTC_TEST_DATA"]).resolve() if os.environ.get("VMTC_TEST_DATA") else None

# A sanitizer's report must not pass for vmtc's own status 1.
os.environ["ASAN_OPTIONS"] = "exitcode=99"
os.environ["UBSAN_OPTIONS"] = "exitcode=99:print_stacktrace=1"

needs_data = unittest.skipUnless(DATA, "VMTC_TEST_DATA is not set")


def needs_tool(name):
    return unittest.skipUnless(shutil.which(name), f"{name} is not installed")


def picture_difference(a, b):
    """The largest difference in any colour channel of two picture files, out of 255."""
    first, second = Image.open(a).convert("RGB"), Image.open(b).convert("RGB")
    assert first.size == second.size, f"{first.size} is not {second.size}"
    return max(high for _, high in ImageChops.difference(first, second).getextrema())


class Case(unittest.TestCase):
    """Runs each test in an empty folder, self.dir."""

    def setUp(self):
        self.dir = Path(tempfile.mkdtemp(prefix="vmtc-test-"))
        self.addCleanup(shutil.rmtree, self.dir)

    def write(self, name, content):
        path = self.dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, Image.Image):
            content.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def vmtc(self, *args, status=0, **options):
        """Runs vmtc and checks its exit status, which may be a tuple of those allowed."""
        options.setdefault("cwd", self.dir)
        done = subprocess.run([VMTC, *map(str, args)], capture_output=True, text=True, **options)
        allowed = status if isinstance(status, tuple) else (status,)
        self.assertIn(done.returncode, allowed, f"vmtc {args}\n{done.stderr[-4000:]}")
        return done

    def diagnostics(self, *args, status=0):
        return json.loads(self.vmtc(*args, "--diagnostics", "json", status=status).stderr)

    def diagnostic_ids(self, *args, status=0):
        return [diagnostic["id"] for diagnostic in self.diagnostics(*args, status=status)]

    def manifest(self, pack="out"):
        return json.loads((self.dir / pack / "manifest.json").read_text())


def main():
    result = unittest.main(exit=False).result
    all_skipped = len(result.skipped) >= result.testsRun
    sys.exit(1 if not result.wasSuccessful() else 77 if all_skipped else 0)
