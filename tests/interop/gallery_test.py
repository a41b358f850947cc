"""The gallery page, in headless Chromium."""

import html
import json
import os
import re
import shutil
import unittest

from common import ScratchTest, need

HOSTILE = "</script><b>bold</b> 'x' #1"

HELPERS = """
const choose = (id, text) => {
  const select = document.getElementById(id);
  select.selectedIndex = [...select.options].findIndex((option) => option.textContent === text);
  select.dispatchEvent(new Event("change"));
};
const texts = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent);
"""


class GalleryTest(ScratchTest):
    def sweep(self, *words):
        rule = self.rule('attr n = 1; attr note = ""; S = origin(); S --> report(note, 1) box(1, 1, n);')
        self.sgen("sweep", rule.name, "-o", "out", *words)

    def visit(self, script):
        """Runs the body of an async function in the page, and returns its result."""
        page = self.folder / "out/visit.html"
        page.write_text((self.folder / "out/index.html").read_text("utf-8") + f"""<script>{HELPERS}
            (async () => {{ {script} }})().catch(String).then((r) => (document.title = JSON.stringify(r)));</script>""",
                        "utf-8")
        dump = self.run_tool(
            shutil.which("chromium"), "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
            "--disable-background-networking", "--disable-component-update", "--disable-sync",
            f"--user-data-dir={self.folder / 'profile'}", *(["--no-sandbox"] if os.geteuid() == 0 else []),
            "--virtual-time-budget=5000", "--dump-dom", page.as_uri())
        return json.loads(html.unescape(re.search("<title>(.*?)</title>", dump)[1]))

    def test_filters_and_sorting_among_5000_variants(self):
        self.sweep("--seeds", "1..100", "--vary", "n=1..50", "--format", "stl")
        result = self.visit("""
            const seen = [texts("#count")[0], texts("article").length];
            choose("sort", "volume");
            choose("direction", "falling");
            seen.push(texts("h2")[0]);
            choose("filter-n", "9");
            seen.push(texts("#count")[0], texts("h2").every((name) => name.endsWith("n_9")));
            document.getElementById("more").click();
            return [...seen, texts("article").length];""")
        # However many there are, a change builds only one page of cards.
        self.assertEqual(result, ["5,000 of 5,000 variants", 60, "f-1-n_50", "100 of 5,000 variants", True, 100])

    def test_text_stays_text_and_the_command_rebuilds(self):
        self.sweep("--seeds", "18446744073709551615", "--vary", f"note={HOSTILE},plain", "--format", "png,obj",
                   "--size", "40x30", "--name", "a #{id}%")
        bold, values, width, command = self.visit("""
            const picture = document.querySelector("img");
            picture.loading = "eager";
            await new Promise((loaded) => (picture.complete ? loaded() : (picture.onload = loaded)));
            return [texts("b"), texts("dd"), picture.naturalWidth, texts("code")[0]];""")
        self.assertEqual((bold, values[:2], width), ([], ["18446744073709551615", HOSTILE], 40))
        self.run_tool("sh", "-c", 'sgen() { "$SGEN" "$@"; }; ' + command)
        for name in ("a #0%.obj", "a #0%.png"):
            self.assertEqual((self.folder / name).read_bytes(), (self.folder / "out" / name).read_bytes())


if __name__ == "__main__":
    need(shutil.which("chromium"), "chromium")
    unittest.main()
