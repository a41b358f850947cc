"""ADMesh finds merged, wrapped and modelled solids to have nothing to fix."""

import re
import shutil
import unittest

from common import ROOT, ScratchTest, need


class AdmeshTest(ScratchTest):
    def check(self, example, parts, *options, but=""):
        self.sgen(ROOT / f"grammars/{example}.rule", *options, "-o", "m.stl")
        # ADMesh prints stray bytes of its own memory after the 80 of the header, and they need not be UTF-8.
        report = self.run_tool("admesh", "m.stl", errors="replace")
        counts = dict(re.findall(r"^([A-Z][\w ]+?) +: +(\d+)", report, re.M))
        self.assertEqual(counts["Number of parts"], str(parts), example)
        for fix in ("Total disconnected facets", "Degenerate facets", "Edges fixed", "Facets removed",
                    "Facets added", "Facets reversed", "Backwards edges", "Normals fixed"):
            self.assertTrue(fix == but or counts[fix] == "0", (example, fix, counts[fix]))

    def test_merged_castle(self):
        for seed in (0, 1, 7):
            self.check("printable_castle", 1, "--merge", "--seed", seed)

    def test_wrapped_castle_and_town(self):
        self.check("castle", 1, "--wrap", 2)
        self.check("town", 1, "--wrap", 4)

    def test_printable_parts(self):
        # ADMesh's own normals of the slivers where a thread runs out are off by more than it allows.
        self.check("bolt", 2, but="Normals fixed")
        self.check("enclosure", 2)


if __name__ == "__main__":
    need(shutil.which("admesh"), "admesh")
    unittest.main()
