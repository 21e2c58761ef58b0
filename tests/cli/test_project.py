"""Promises about the tree itself."""

import re
import subprocess

from harness import BUILD, ROOT, Case, main


def sources(folder, patterns=("*.c", "*.h", "*.cpp")):
    return [path for pattern in patterns for path in (ROOT / folder).rglob(pattern)]


class Project(Case):
    def test_no_stage_includes_a_later_one(self):
        page = (ROOT / "docs/architecture.md").read_text().split("## Conventions")[0]
        stages = re.findall(r"^\| `(\w+)` \|", page, re.M)
        self.assertEqual(
            set(stages), {path.parent.name for path in ROOT.glob("lib/*/CMakeLists.txt")}
        )
        for place, stage in enumerate(stages):
            for path in sources(f"lib/{stage}"):
                included = set(re.findall(r'#include "(\w+)/', path.read_text()))
                self.assertFalse(included & set(stages[place + 1 :]), path)

    def test_the_reference_pages_are_current(self):
        subprocess.run([BUILD / "tests/write_reference", self.dir], check=True)
        pages = list(self.dir.iterdir())
        self.assertEqual(len(pages), 3)
        for page in pages:
            same = page.read_text() == (ROOT / "docs" / page.name).read_text()
            self.assertTrue(same, f"{page.name} is stale: run build/tests/write_reference docs")

    def test_every_diagnostic_is_named_by_a_test(self):
        rows = "".join(path.read_text() for path in sources("lib/base/diagnostics", ["*.def"]))
        tests = "".join(path.read_text() for path in sources("tests", ["test_*.c", "test_*.py"]))
        diagnostics = re.findall(r'DIAG\((\w+),\s*"([\w-]+)"', rows)
        self.assertGreater(len(diagnostics), 50)
        self.assertEqual(
            [id for name, id in diagnostics if f"DIAG_{name}" not in tests and id not in tests], []
        )

    def test_links_in_the_manual_lead_somewhere(self):
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
            for link in re.findall(r"\]\(([^)#:]+)[#)]", page.read_text()):
                self.assertTrue((page.parent / link).exists(), f"{page.name}: {link}")

    def test_the_readme_lists_every_page(self):
        readme = (ROOT / "README.md").read_text()
        self.assertEqual(
            [page.name for page in ROOT.glob("docs/*.md") if f"docs/{page.name}" not in readme], []
        )


main()
