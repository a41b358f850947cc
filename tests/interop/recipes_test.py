"""The Make and CMake recipes in the docs build a model, and build it again only when an input changes."""

import os
import re
import shutil
import unittest
from pathlib import Path

from common import ROOT, SGEN, ScratchTest, need


def recipe(language):
    return re.search(f"```{language}\n(.*?)```", (ROOT / "docs/batches.md").read_text("utf-8"), re.S)[1]


class RecipeTest(ScratchTest):
    def check_rebuilds(self, model, *command):
        self.rule('S = origin(); S --> insert("my part");', "castle.rule")
        part = self.rule("S = origin(); S --> box();", "my part.rule")
        versions = []
        for edits in (False, False, True):
            if edits:
                part.write_text("S = origin(); S --> pyramid();")
                os.utime(part, (model.stat().st_mtime + 2,) * 2)
            self.run_tool("env", f"PATH={Path(SGEN).parent}:{os.environ['PATH']}", *command)
            versions.append((model.stat().st_mtime_ns, model.read_bytes()))
        self.assertEqual(versions[0], versions[1])
        self.assertNotEqual(versions[1][1], versions[2][1])

    @unittest.skipUnless(shutil.which("make"), "make is not installed")
    def test_make(self):
        self.rule(recipe("make"), "Makefile")
        self.check_rebuilds(self.folder / "castle.glb", "make", "castle.glb")

    def test_cmake(self):
        self.rule("cmake_minimum_required(VERSION 3.22)\nproject(assets NONE)\n" + recipe("cmake"), "CMakeLists.txt")
        self.run_tool("cmake", "-G", "Ninja", "-B", "build")
        self.check_rebuilds(self.folder / "build/castle.glb", "cmake", "--build", "build")


if __name__ == "__main__":
    need(shutil.which("ninja"), "ninja")
    unittest.main()
