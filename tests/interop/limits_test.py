"""Each stated limit is refused with a message in 2 GB of memory, and running out of it is a message too."""

import json
import os
import struct
import subprocess
import sys
import time
import unittest
import zlib

from common import ROOT, SGEN, ScratchTest

IS_SLOW = os.environ.get("SGEN_TEST_SLOW")
ROOT_RULE = "S = origin(); S --> "
SWARM = "for (i in 1..{}) move(rand(0, 1), rand(0, 1), rand(0, 1)) rotate_x(rand(0, 90)) rotate_z(rand(0, 90)) "
COMB = "for (i in 1..{0}) {{move(2 * i, {0}, 0) box(1, 2 * {0}, 1) | move({0}, 2 * i, 0) box(2 * {0}, 1, 1)}}"

# What follows the arrow, and a part of the message.
CHAINS = {
    "depth": ("S", "--max-depth"),
    "call depth": ("print(f(1)); fn f(n) = f(n + 1)", "--max-depth"),
    "faces": ("lot_split(999, 999) lot_split(99, 99) box()", "--max-faces"),
    "steps": ("print(f(60)); fn f(n) = n < 1 ? 1 : f(n - 1) + f(n - 1)", "--max-steps"),
    "shapes of one operation": ("repeat_x(1e-8) box()", "10,000,000"),
    "items": ("print(range(2e7))", "10,000,000"),
    "nested items": ("let (a = range(4000)) print([a for i in a])", "10,000,000"),
    "string": ('print(f("a", 40)); fn f(s, n) = n < 1 ? s : f(s + s, n - 1)', "10,000,000"),
    "faces of a solid": ("sphere(1, segments = 3000)", "2,000,000"),
    "faces of a Boolean": ("union for (i in 1..7000) move(i, 0, 0) sphere(1)", "3,000,000"),
    "cells of a field": ("field(0.001) sphere(20)", "64,000,000"),
    "span of a field": ("field(0.001) {box() | move(5000, 0, 0) box()}", "1,048,576"),
    "Booleans in a field": ("field(0.5) N(2000); N(n) --> union{box() | if (n > 0) N(n - 1)}", "1000"),
    "roughens": ("field(0.5) " + "roughen(0.01, 1) " * 17 + "box()", "16"),
    "work of an assemble": ('assemble([r], steps = 1e7) label("a"); '
                            'rewrite r: label("a") ==> {box() | move(1, 0, 0) label("a")}', "--max-steps"),
    "matches": ('assemble([r]) for (i in 1..2000) move(i, 0, 0) label("a"); '
                'rewrite r: {label("a") | place(_, _, _) label("a")} ==> box()', "1,000,000"),
    "tries": ("assemble([r], attempts = 1e7, collisions = \"avoid\") {sphere(1) | label(\"a\")}; "
              'rewrite r: label("a") ==> move(rand(0, 1), 0, 0) sphere(1)', "--max-steps"),
    "initial set": ("assemble([]) uniform_split(2e6) box()", "1,000,000"),
    "assembles": ("assemble([]) " * 5 + "box()", "more than 4"),
    "nesting of text": ("print(" + "(" * 300 + "1" + ")" * 300 + ")", "200"),
    "nesting of lists": ("print(f(1, 300)); fn f(a, n) = n < 1 ? a : f([a], n - 1)", "200"),
    "names": ("let (" + ", ".join(f"a{i} = 1" for i in range(1100)) + ") box()", "1000"),
    "coordinate": ("move(1e19, 0, 0) box()", "1e+18"),
    "cells of a tiling": ("tile_dome(4000, 1) box()", "1,000,000"),
    "faces of a bent solid": ("tile_dome(8, 1) box(1e4, 1e4, 1)", "2,000,000"),
    "drifts": ('tile_column(3, 300000, 1, fit = "cpd") box()', "200,000"),
    "bent tilings": ("tile_column(3, 1, 1) S", "more than 8"),
    "parcels": ("parcels(1e-7) prism()", "1,000,000"),
    "faces of a body": ("body{for (i in 1..7000) move(i, 0, 0) sphere(1) | fill()}", "3,000,000"),
    "solids of a body": ("body{uniform_split(2e6) fill() | fill()}", "1,000,000"),
    "bodies": ("body{S | fill()}", "32 bodies"),
    "tagged faces": ('tag("a") for (i in 1..9000) move(i, 0, 0) sphere(1)', "4,000,000"),
    "names of tags": ("".join(f'tag("t{i}") ' for i in range(101)) + "box()", "100 names"),
}
# These take seconds, since the work up to the limit is real.
LONG_CHAINS = {
    "shapes": ("uniform_split(1e5) uniform_split(1e5) Nil", "--max-shapes"),
    "steps of a model": ("uniform_split(1e6) let (a = sum(range(1e5 + scope.index))) Nil", "--max-steps"),
    "contacts": ("union " + SWARM.format(9000) + "box()", "100,000,000"),
    "pieces, which need more than the cap": ("union " + COMB.format(1500), "out of memory"),
}


def png_claiming(side):
    header = b"IHDR" + struct.pack(">IIBBBBB", side, side, 8, 2, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n\0\0\0\x0d" + header + struct.pack(">I", zlib.crc32(header)) + b"\0\0\0\0IDAT"


class LimitsTest(ScratchTest):
    def capped(self, *words, kibibytes=2_000_000):
        start = time.perf_counter()
        result = subprocess.run(["bash", "-c", f'ulimit -v {kibibytes}; exec "$@"', "-", SGEN, "-j2", *map(str, words)],
                                cwd=self.folder, capture_output=True, text=True, check=False)
        print(f"{time.perf_counter() - start:6.2f} s  {result.stderr[:150].splitlines()[:1]}", file=sys.stderr)
        return result

    def check_refused(self, chain, message, *words):
        result = self.capped(self.rule(f"{ROOT_RULE}{chain};"), *words)
        self.assertEqual(result.returncode, 1, result.stderr)
        self.assertIn(message, result.stderr)
        self.assertFalse((self.folder / "f.obj").exists())

    def sparse(self, name, size):
        with open(self.folder / name, "wb") as file:
            file.truncate(size)

    def test_chains(self):
        for name, (chain, message) in {**CHAINS, **(LONG_CHAINS if IS_SLOW else {})}.items():
            with self.subTest(name):
                self.check_refused(chain, message)

    def test_files(self):
        self.sparse("huge.rule", 17 << 20)
        self.sparse("huge.stl", 3 << 30)
        self.sparse("huge.geojson", 300 << 20)
        (self.folder / "huge.png").write_bytes(png_claiming(16000))
        (self.folder / "many.geojson").write_text('{"features": [' + "{}," * 1_000_000 + "{}]}")
        for level in range(210):
            self.rule(f'include(n{level + 1}.rule, a); {ROOT_RULE}part("a");', f"n{level}.rule")
            below = f"include(d{level + 1}.rule, a); include(d{level + 1}.rule, b);" if level < 15 else ""
            self.rule(f"{below} {ROOT_RULE}Nil;", f"d{level}.rule")
        for chain, message in (('insert("huge.rule")', "16 MiB"), ('insert("huge.stl")', "MiB"),
                               ('box(); A = footprints("huge.geojson")', "256 MiB"),
                               ('box(); A = footprints("many.geojson")', "1,000,000"),
                               ('texture("huge.png", 1, 1) box()', "16,384"), ('insert("n0")', "200"),
                               ('insert("d0")', "10,000")):
            with self.subTest(chain):
                self.check_refused(chain, message)
        self.check_refused("box()", "16,384", "-o", "f.png", "--size", "20000x100")

    def test_maps(self):
        def lines(name, coordinates):
            self.rule(json.dumps({"type": "MultiLineString", "coordinates": coordinates}), name)
        lines("long.json", [[[1000 + i, i % 2] for i in range(500_001)]])
        lines("crossing.json", [[[i, 900], [i, 1600]] for i in range(600)] +
              [[[-1, 999 + i], [700, 999 + i]] for i in range(600)])
        lines("fan.json", [[[1000, 1000], [1000 + i / 9, 2000]] for i in range(3000)])
        nodes = "".join(f'<node id="{i}" lon="0" lat="0"><tag k="a" v="b"/></node>' for i in range(1_000_001))
        self.rule(f'<osm version="0.6">{nodes}</osm>', "many.osm")
        self.rule("ncols 20000\nnrows 20000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3\n", "huge.asc")
        for chain, message in (('box(); A = streets("long.json"); A --> prism()', "500,000"),
                               ('box(); A = streets("crossing.json"); A --> prism()', "too often"),
                               ('box(); A = streets("fan.json", 50); A --> prism()', "too often"),
                               ('box(); A = points("many.osm")', "1 million features"),
                               ('terrain("huge.asc")', "100 million"), ('terrain("hill.asc", 0.1)', "1,000,000")):
            with self.subTest(chain):
                self.check_refused(chain, message)

    def test_many_groups_or_materials_take_at_most_three_times_their_glb(self):
        output = self.folder / "many.glb"
        for kind in ("groups", "materials"):
            with self.subTest(kind):
                words = [SGEN, ROOT / "bench/many.rule", "-j2", "-D", f"kind={kind}", "-o", output]
                _, status, usage = os.wait4(os.spawnv(os.P_NOWAIT, SGEN, words), 0)
                self.assertEqual(status, 0)
                self.assertLess(usage.ru_maxrss * 1024, 3 * output.stat().st_size)

    def test_out_of_memory_on_one_of_two_threads(self):
        for mebibytes in range(250, 450, 17):
            result = self.capped(self.rule(f"{ROOT_RULE}uniform_split(8e6) box();"), "-o", "f.glb",
                                 kibibytes=mebibytes * 1000)
            self.assertEqual(result.returncode, 1, result.stderr)

    def test_out_of_memory(self):
        self.sparse("large.stl", 1 << 30)
        (self.folder / "f.obj").write_text("earlier")
        cases = [("uniform_split(8e6) box()", ["-o", "f.glb"]), ("uniform_split(8e6) box()", ["-o", "f.png"]),
                 ("union " + COMB.format(700), []), ("field(0.01) sphere(4)", []), ('insert("large.stl")', [])]
        for chain, words in cases + ([("union " + COMB.format(400), ["--kernel", "nef"])] if IS_SLOW else []):
            with self.subTest(chain + str(words)):
                result = self.capped(self.rule(f"{ROOT_RULE}{chain};"), *words, kibibytes=400_000)
                self.assertEqual(result.returncode, 1, result.stderr)
                self.assertIn("error: out of memory", result.stderr)
                self.assertEqual((self.folder / "f.obj").read_text(), "earlier")


if __name__ == "__main__":
    unittest.main()
