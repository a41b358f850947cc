"""ADMesh finds the printable castle to be one part with nothing to fix."""

import re
import shutil
import unittest

from common import ROOT, ScratchTest, need


class AdmeshTest(ScratchTest):
    def test_castle(self):
        for seed in (0, 1, 7):
            self.sgen(ROOT / "grammars/printable_castle.rule", "--merge", "--seed", seed, "-o", "m.stl")
            counts = dict(re.findall(r"^([A-Z][\w ]+?) +: +(\d+)", self.run_tool("admesh", "m.stl"), re.M))
            self.assertEqual(counts["Number of parts"], "1")
            for fix in ("Total disconnected facets", "Degenerate facets", "Edges fixed", "Facets removed",
                        "Facets added", "Facets reversed", "Backwards edges", "Normals fixed"):
                self.assertEqual(counts[fix], "0", fix)


if __name__ == "__main__":
    need(shutil.which("admesh"), "admesh")
    unittest.main()
