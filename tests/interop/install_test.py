"""An installed or packaged sgen works wherever it is put, and other projects can use its library."""

import json
import os
import re
import shutil
import subprocess
import unittest
import urllib.request
from pathlib import Path

from common import ROOT, SGEN, ScratchTest, only_if

BUILD = Path(SGEN).parent
COMPILER = re.search(r"CMAKE_CXX_COMPILER:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text())[1]


class InstallTest(ScratchTest):
    def install(self):
        self.run_tool("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        return (self.folder / "first").rename(self.folder / "moved prefix")

    def check_runs(self, prefix):
        sgen, examples = prefix / "bin/sgen", prefix / "share/sgen/examples"
        for name in ("castle", "town", "hill_town", "dome"):
            self.run_tool(sgen, examples / f"{name}.rule", "--strict", "--depfile", "inputs")
            self.assertIn("share/sgen/std", (self.folder / "inputs").read_text())
            self.assertNotIn(str(ROOT / "grammars"), (self.folder / "inputs").read_text())
        self.run_tool(sgen, "sweep", examples / "castle.rule", "--seeds", "1..3", "-o", "out")
        variants = json.loads((self.folder / "out/manifest.json").read_text())["variants"]
        self.assertEqual([variant["status"] for variant in variants], ["ok"] * 3)
        if (BUILD / "sgen-editor/index.html").is_file():
            self.check_editor(sgen)

    def check_editor(self, sgen):
        with subprocess.Popen([sgen, "edit", "new.rule", "--no-browser"], cwd=self.folder, stdout=subprocess.PIPE,
                              text=True) as server:
            try:
                address = server.stdout.readline().strip()
                direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
                self.assertIn(b"editor.js", direct.open(address).read())
                self.assertGreater(len(direct.open(address.replace("/?", "/editor.js?")).read()), 500_000)
                self.assertIn(b'"name":"castle"', direct.open(address.replace("/?", "/api/session?"), b"{}").read())
            finally:
                server.kill()

    def configure_consumer(self, option):
        self.run_tool("cmake", "-G", "Ninja", "-S", ROOT / "tests/consumer", "-B", "build", option,
                      f"-DCMAKE_CXX_COMPILER={COMPILER}", "-DCMAKE_BUILD_TYPE=Release")

    def check_consumer(self):
        self.run_tool("cmake", "--build", "build", "--target", "consumer")
        rule = self.rule('S = origin(); S --> texture("brick.jpg", 1, 1) difference{box(2, 2, 2) | box()};')
        self.assertAlmostEqual(json.loads(self.run_tool("build/consumer", rule))["volume"], 7)
        self.assertIn("f.rule:1:1: error", self.run_tool("build/consumer", self.rule("?"), code=1))

    def test_prefix(self):
        prefix = self.install()
        self.check_runs(prefix)
        manual = (prefix / "share/man/man1/sgen.1").read_text()
        for command in ((), ("sweep",), ("seek",), ("tree",)):
            for option in re.findall(r"^  (-\S+)", self.sgen(*command, "--help"), re.M):
                self.assertIn(".TP\n\\fB" + option.replace("-", "\\-"), manual)

    def test_find_package(self):
        prefix = self.install()
        self.configure_consumer(f"-DCMAKE_PREFIX_PATH={prefix}")
        self.assertNotRegex((self.folder / "build/build.ninja").read_text(), "(?i)cgal|boost|gmp|rounding-math")
        shutil.copy(prefix / "share/sgen/std/gate.rule", prefix / "share/sgen/std/only_installed.rule")
        self.check_consumer()
        self.run_tool("build/consumer", self.rule('S = origin(); S --> insert("only_installed");'))

        self.run_tool("cmake", "--build", "build", "--target", "inspect")
        rule = self.rule("attr depth = 1 in 0..2; S = origin();\nS --> difference{box(4, 4, 2) | Pit};\n"
                         "Pit --> box(1, 1, depth);")
        attribute, *faces = self.run_tool("build/inspect", rule).splitlines()
        self.assertEqual(attribute, "depth = 1")
        self.assertEqual(set(faces), {"box in S, line 2", "box in Pit, line 3"})
        self.assertEqual(faces.count("box in Pit, line 3"), 5)  # The pit has four walls and a ceiling.

    def test_examples_of_the_library_page(self):
        prefix = self.install()
        library = next(prefix.rglob("libsgen.so")).parent
        blocks = re.findall(r"```cpp\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.S)
        body = "".join(f"{{\n{block}}}\n" for block in blocks)
        (self.folder / "page.cpp").write_text(f"#include <iostream>\n#include <sgen/sgen.hpp>\nint main() {{{body}}}")
        (self.folder / "grammars").symlink_to(ROOT / "grammars")
        self.run_tool(COMPILER, "-std=c++20", f"-I{prefix}/include", "page.cpp", f"-L{library}", "-lsgen",
                      f"-Wl,-rpath,{library}", "-o", "page")
        lines = self.run_tool("./page").splitlines()
        self.assertEqual(len(lines), len(blocks))
        self.assertIn("height = 3 in 1..9", lines)

    def test_fetch_content(self):
        self.configure_consumer(f"-DSGEN_SOURCE={ROOT}")
        main = "CMakeFiles/consumer.dir/main.cpp.o"
        self.assertNotRegex(self.run_tool("ninja", "-C", "build", "-t", "commands", "-s", main),
                            "(?i)cgal|boost|rounding-math")
        self.run_tool("cmake", "--build", "build", "--target", main)
        # Linking means building all of sgen again.
        if os.environ.get("SGEN_TEST_SLOW"):
            self.check_consumer()

    @only_if(shutil.which("dpkg-shlibdeps") and shutil.which("file"), "needs dpkg-dev and file")
    def test_package(self):
        self.run_tool("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        package, = self.folder.glob("sgen_*.deb")
        needs = self.run_tool("dpkg-deb", "--field", package, "Depends")
        for library in ("libembree", "libtbb", "libgmp", "libstdc++"):
            self.assertIn(library, needs)
        self.assertNotRegex(needs, "-dev|gdal|proj")
        self.assertRegex(self.run_tool("dpkg-deb", "--field", package, "Recommends"), r"^libgdal\d+, libproj\d+$")
        self.run_tool("dpkg-deb", "--extract", package, "root")
        self.check_runs(self.folder / "root/usr")

    def test_completion(self):
        self.rule("", "sample.rule")
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _sgen; echo "${COMPREPLY[*]}"'
        for words, offered in ((["s"], "sweep seek sample.rule"), (["sweep", "--res"], "--resume"),
                               (["a.rule", "--res"], ""), (["a.rule", "--format", "o"], "obj off"),
                               (["help", "roof_g"], "roof_gable")):
            self.assertEqual(self.run_tool("bash", "-c", script, ROOT / "packaging/completion.bash", SGEN, *words),
                             offered + "\n")


if __name__ == "__main__":
    unittest.main()
