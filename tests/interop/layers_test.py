"""The source keeps the order of docs/architecture.md."""

import graphlib
import re
import unittest

from common import ROOT

LIB = ROOT / "lib"
INCLUDES = {str(path.relative_to(LIB)): re.findall(r'#include ([<"])(.*)[>"]', path.read_text("utf-8"))
            for path in LIB.rglob("*.?pp")}
OWN = {file: [name for mark, name in names if mark == '"' and "/" in name] for file, names in INCLUDES.items()}


class LayersTest(unittest.TestCase):
    def test_folders_include_only_those_below(self):
        order = re.findall(r"`lib/(\w+)/`", (ROOT / "docs/architecture.md").read_text("utf-8"))
        for file, names in OWN.items():
            for name in names:
                self.assertLessEqual(order.index(file.split("/")[0]), order.index(name.split("/")[0]), (file, name))

    def test_no_cycle(self):
        self.assertCountEqual(graphlib.TopologicalSorter(OWN).static_order(), OWN)

    def test_heavy_headers_stay_apart(self):
        for file, names in INCLUDES.items():
            for _, name in names:
                if "cgal" in name.lower():
                    self.assertIn("/cgal_", file)
                if name.startswith("boost/spirit"):
                    self.assertRegex(file, "^syntax/(?!tree|parse)")

    def test_no_arithmetic_differs_between_machines(self):
        inexact = r"long double|std::(a?sinh?|a?cosh?|a?tanh?|atan2|exp(2|m1)?|log(2|10|1p)?|pow|cbrt|hypot)[fl]?\b"
        for path in LIB.rglob("*.?pp"):
            self.assertIsNone(re.search(inexact, path.read_text("utf-8")), path)


if __name__ == "__main__":
    unittest.main()
