"""Blender, three.js and Godot find in our glTF what the rules have put there. They are slow, and so opt-in."""

import json
import os
import shutil
import subprocess
import sys
import time
import unittest
from pathlib import Path

from common import ROOT, ScratchTest, need, note_skip

HERE = Path(__file__).resolve().parent

# A door that is turned by 90 degrees about a hinge at (4, 1, 0), and nine gates, of which three are mirrored.
YARD = """Site = origin();
Site --> move(4, 1, 0) rotate_z(90) group("door") meta("note", "<b>\\"é\\"</b>") {
  color("#ff0000", name = "paint", two_sided = true, emissive = "#00ff00") move(1, 0, 0) box(2, 0.2, 3)
  | collider("box") move(1, 0, 0) box(2, 0.2, 3) };
Site --> texture("brick.jpg", 2, 2, name = "wall", normal = true) move(0, 0, -1) box(20, 10, 1);
Site --> for (i in 0..8) move(2 * i - 8, -3, 0) if (i % 3 == 0) mirror_x Gate else Gate;
Gate --> resize(1.5, 1, 2) insert("gate", textured = true);
"""
BOUNDS = [[-10, -5, -1], [10, 5, 3]]
NOTE = '<b>"é"</b>'


def y_up(bounds):
    (x0, y0, z0), (x1, y1, z1) = bounds
    return [[x0, z0, -y1], [x1, z1, -y0]]


class ConsumersTest(ScratchTest):
    def build(self, rule, name, *words):
        statistics = json.loads(self.sgen(rule, "-o", name, "--stats", "-", *words))
        return statistics | {"bounds": list(statistics["bounds"].values())}

    def assert_near(self, found, wanted, tolerance=2e-3):
        if isinstance(wanted, list):
            for one, other in zip(found, wanted, strict=True):
                self.assert_near(one, other, tolerance)
        else:
            self.assertAlmostEqual(found, wanted, delta=tolerance)

    def in_blender(self, *files):
        self.run_tool("blender", "--background", "--factory-startup", "--python-exit-code", 1,
                      "--python", HERE / "blender_scene.py", "--", *files)
        return [json.loads((self.folder / f"{file}.blender.json").read_text("utf-8")) for file in files]

    def in_three(self, *files):
        lines = self.run_tool("node", HERE / "three_scene.mjs", shutil.which("chromium"), *files).splitlines()
        return [json.loads(line) for line in lines]

    def build_examples(self, *words):
        rules = sorted(set((ROOT / "grammars").glob("*.rule")) - {ROOT / "grammars/skyscrapers.rule"})
        return {f"{rule.stem}.glb": self.build(rule, f"{rule.stem}.glb", *words)["bounds"] for rule in rules}

    def test_blender(self):
        files = {"a.glb": [], "b.gltf": ["--lods", "50"], "c.glb": ["--engine", "unity"]}
        for name, words in files.items():
            self.build(self.rule(YARD, "yard.rule"), name, *words)
        found = self.in_blender(*files)
        for scene in found:
            self.assert_near(scene["bounds"], BOUNDS)
            self.assertIn("yard", scene["nodes"])
            door = scene["nodes"]["door"]
            self.assert_near([door["origin"], door["x"]], [[4, 1, 0], [0, 1, 0]])
            self.assertEqual(door["extras"], {"note": NOTE})
            self.assertEqual(scene["materials"]["paint"],
                             {"color": [1, 0, 0, 1], "emits": True, "maps": [False, False], "twoSided": True})
            self.assertEqual(scene["materials"]["wall"]["maps"], [True, True])
        self.assertEqual(found[0]["users"]["gate"], 9)
        self.assert_near(found[1]["nodes"]["door_LOD1"]["origin"], [4, 1, 0])

    def test_examples_in_blender(self):
        examples = self.build_examples("--batch")
        for (name, bounds), scene in zip(examples.items(), self.in_blender(*examples), strict=True):
            with self.subTest(name):
                self.assert_near(scene["bounds"], bounds)

    def test_three(self):
        files = {"a.glb": [], "b.gltf": ["--instance", "--compress", "--lods", "50"], "c.glb": ["--engine", "web"]}
        counts = [self.build(self.rule(YARD), name, *words)["triangles"] for name, words in files.items()]
        found = self.in_three(*files)
        for scene in found:
            self.assert_near(scene["bounds"], y_up(BOUNDS))
            door = scene["nodes"]["door"]
            self.assert_near([door["matrix"][12:15], door["matrix"][0:3]], [[4, 0, -1], [0, 0, -1]])
            self.assertEqual(door["extras"]["note"], NOTE)
            self.assertEqual(scene["materials"]["wall"]["maps"], [True, True])
        self.assertEqual(found[0]["materials"]["paint"], {"color": "ff0000", "emissive": "00ff00", "twoSided": True,
                                                          "maps": [False, False], "transparent": False})
        self.assertEqual([scene["triangles"] for scene in found[:2]], counts[:2])
        self.assertGreater(found[1]["instances"], 0)
        self.assertEqual(found[1]["instances"] % 9, 0)
        self.assertLess(found[2]["draws"], found[0]["draws"])

    def test_examples_in_three(self):
        examples = self.build_examples("--engine", "web")
        for (name, bounds), scene in zip(examples.items(), self.in_three(*examples), strict=True):
            with self.subTest(name):
                size = max(high - low for low, high in zip(*bounds))
                self.assert_near(scene["bounds"], y_up(bounds), size / 10_000)

    def test_godot(self):
        rule = self.rule("""S = origin();
            S --> group("hut") { sphere(1) | collider() cylinder(1, 2) | collider("box") box(3, 3, 1) };
            S --> move(5, 0, 0) group("ball") sphere(1);""")
        self.build(rule, "model.glb", "--engine", "godot", "--collider", "convex", "--lods", "50")
        (self.folder / "project.godot").write_text("config_version=4\n")
        godot = ["env", f"HOME={self.folder}", "godot3-server", "--path", "."]
        # Only the editor imports, and without a display it does not end by itself.
        with subprocess.Popen([*godot, "--editor"], cwd=self.folder, stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL) as editor:
            deadline = time.monotonic() + 120
            while not any(path.stat().st_size for path in self.folder.glob(".import/*.md5")):
                if time.monotonic() > deadline:
                    break
                time.sleep(0.5)
            editor.kill()
        lines = self.run_tool(*godot, "--script", HERE / "godot_scene.gd").splitlines()
        nodes = [line.split()[1:] for line in lines if line.startswith("node ")]
        shapes = {node[2] for node in nodes if node[0] == "CollisionShape"}
        self.assertEqual(shapes, {"ConcavePolygonShape", "ConvexPolygonShape"})
        self.assertCountEqual([node[1] for node in nodes if node[0] == "StaticBody"],
                              ["hut_collider", "hut_collider2", "ball_collider"])
        self.assertCountEqual([node[1] for node in nodes if node[0] == "MeshInstance"], ["hut_LOD0", "ball_LOD0"])


if __name__ == "__main__":
    if not os.environ.get("SGEN_CONSUMERS"):
        note_skip("(SGEN_CONSUMERS=1)")
        sys.exit(77)
    for program in ("blender", "chromium", "godot3-server"):
        need(shutil.which(program), program)
    need((ROOT / "node_modules/three").is_dir(), "three (npm install)")
    unittest.main()
