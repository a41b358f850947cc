"""The source keeps the order of docs/architecture.md."""

import graphlib
import re
import unittest

from common import ROOT

LIB = ROOT / "lib"
ORDER = re.findall(r"^\| `lib/(\w+)/`", (ROOT / "docs/architecture.md").read_text("utf-8"), re.MULTILINE)
INCLUDES = {str(path.relative_to(LIB)): re.findall(r'#include ([<"])(.*)[>"]', path.read_text("utf-8"))
            for path in LIB.rglob("*.?pp")}
OWN = {file: [name for mark, name in names if mark == '"' and "/" in name] for file, names in INCLUDES.items()}


class LayersTest(unittest.TestCase):
    def test_folders_include_only_those_below(self):
        for file, names in OWN.items():
            for name in names:
                self.assertLessEqual(ORDER.index(file.split("/")[0]), ORDER.index(name.split("/")[0]), (file, name))

    def test_every_folder_has_its_place(self):
        self.assertCountEqual(ORDER, [path.name for path in LIB.iterdir() if path.is_dir()])

    def test_the_program_uses_only_the_public_library(self):
        for path in [*(ROOT / "apps/sgen").rglob("*.?pp"), *(ROOT / "apps/http").glob("*.?pp"),
                     *(LIB / "batch").glob("*.?pp")]:
            folders = re.findall(r'#include "(.*)/', path.read_text("utf-8"))
            self.assertLessEqual(set(folders), {"sgen", "batch", "base", "editor"}, path)

    def test_public_headers_show_nothing_else(self):
        public = {file for file in INCLUDES if file.startswith("sgen/")}
        public |= {"base/cancellation.hpp", "base/diagnostic.hpp", "base/limits.hpp"}
        for file in public:
            for mark, name in INCLUDES[file]:
                self.assertTrue(name in public if mark == '"' else name.isidentifier(), (file, name))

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
