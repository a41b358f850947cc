"""Assimp opens every format, and finds the model where the statistics say that it is."""

import json
import re
import shutil
import unittest

from common import ROOT, ScratchTest, need


class AssimpTest(ScratchTest):
    def check_bounds(self, rule):
        formats = ["obj", "off", "stl", "ply", "glb"]
        outputs = [word for name in formats for word in ("-o", f"m.{name}")]
        stats = json.loads(self.sgen(rule, "--up", "y", "--stats", "-", *outputs))
        (x0, y0, z0), (x1, y1, z1) = stats["bounds"]["min"], stats["bounds"]["max"]
        for name in formats:
            with self.subTest(name):
                info = self.run_tool("assimp", "info", f"m.{name}", "--raw")
                found = " ".join(re.findall(r"M..imum point +\((.*)\)", info)).split()
                for got, wanted in zip(map(float, found), [x0, z0, -y1, x1, z1, -y0], strict=True):
                    self.assertAlmostEqual(got, wanted, delta=1e-3)

    def test_castle(self):
        self.check_bounds(ROOT / "grammars/castle.rule")

    def test_turned_and_mirrored_instances(self):
        self.check_bounds(self.rule("""S = origin();
            S --> for (i in 1..9) place(3 * i, i, 0, 50 * i, 70 * i, 110 * i) scale(i % 2 * 4 - 2, 3, 5)
                insert("gate");"""))


if __name__ == "__main__":
    need(shutil.which("assimp"), "assimp (package assimp-utils)")
    unittest.main()
