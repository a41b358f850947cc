"""What the tests that involve other programs share."""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SGEN = os.environ.get("SGEN", str(ROOT / "build/sgen"))
EXAMPLES = sorted(file for file in (ROOT / "grammars").rglob("*.rule") if file.parent.name != "town")


def need(is_there, what):
    """Skips the file if a tool is missing, except in CI, which must have them all."""
    if not is_there:
        note_skip(f"needs {what}")
        sys.exit(1 if os.environ.get("CI") else 77)


def note_skip(reason):
    """scripts/test gathers these into its last line."""
    file = Path(sys.argv[-1])
    print(f"skipped: {file.parent.name}/{file.name.split('_test')[0].split('.')[0]} {reason}", flush=True)


def only_if(is_possible, reason):
    """Skips one test of a file."""
    if not is_possible:
        note_skip(f"in part {reason}")
    return unittest.skipUnless(is_possible, reason)


class ScratchTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def run_tool(self, *words, code=0, errors="strict"):
        result = subprocess.run(list(map(str, words)), cwd=self.folder, capture_output=True, text=True, errors=errors,
                                check=False)
        self.assertEqual(result.returncode, code, result.stdout + result.stderr)
        return result.stdout

    def sgen(self, *words, code=0):
        return self.run_tool(SGEN, *words, code=code)

    def rule(self, text, name="f.rule"):
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name
