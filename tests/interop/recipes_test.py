"""The Make and CMake recipes in the docs build a model, and build it again only when an input changes."""

import os
import re
import shutil
import unittest
from pathlib import Path

from common import ROOT, SGEN, ScratchTest, need, only_if


def recipe(language):
    return re.search(f"```{language}\n(.*?)```", (ROOT / "docs/batches.md").read_text("utf-8"), re.S)[1]


class RecipeTest(ScratchTest):
    def check_rebuilds(self, model, *command):
        def build():
            self.run_tool("env", f"PATH={Path(SGEN).parent}:{os.environ['PATH']}", *command)
            return model.stat().st_mtime_ns, model.read_bytes()

        earlier = None
        for name in ("my part", "a;b", "Tom's", "black & white", "50% #1 (a=b)"):
            with self.subTest(name):
                # From the second round on, the part of the round before has been renamed.
                part = self.rule("S = origin(); S --> box();", f"{name}.rule")
                if earlier:
                    earlier.unlink()
                earlier = part
                self.rule(f'S = origin(); S --> insert("{name}");', "castle.rule")
                first = build()
                self.assertEqual(build(), first)
                part.write_text("S = origin(); S --> pyramid();")
                os.utime(part, (model.stat().st_mtime + 2,) * 2)
                self.assertNotEqual(build()[1], first[1])

    @only_if(shutil.which("make"), "needs make")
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
