"""The Khronos validator finds no error or warning in any example."""

import shutil
import unittest
from pathlib import Path

from common import EXAMPLES, ROOT, ScratchTest, need

HERE = Path(__file__).resolve().parent


class ValidatorTest(ScratchTest):
    def validate(self, rule, *words):
        with self.subTest(rule.name):
            self.sgen(rule, "-o", "m.glb", *words)
            self.assertEqual(self.run_tool("node", HERE / "validate_gltf.mjs", "m.glb"), "")

    def test_examples(self):
        for rule in EXAMPLES:
            self.validate(rule, *(["-D", "blocks=3"] if rule.stem == "skyscrapers" else []))

    def test_odd_models(self):
        (self.folder / "dots.pnm").write_bytes(b"P6 2 1 255\n\xff\0\0\0\0\xff")
        for chain in ["Nil", "move(5e6, 4e6, 0) radial(9) mirror_y insert(\"gate\")", "scale(1e-9, 1, 0) sphere()",
                      "texture(\"dots.pnm\", 1, 1) group(\"\") group(\"<\\\"é>\") color(1, 0, 0, alpha = 0) "
                      "torus(2, 1)",
                      "texture(\"dots.pnm\", 1, 1) box()"]:
            self.validate(self.rule(f"S = origin(); S --> {chain};"))

    def test_images_that_gltf_forbids(self):
        self.validate(self.rule('S = origin(); S --> texture("cmyk.jpg", 1, 1) box();'), "-I", ROOT / "tests/io/images")


if __name__ == "__main__":
    need(shutil.which("node") and (ROOT / "node_modules/gltf-validator").is_dir(), "gltf-validator (npm install)")
    unittest.main()
