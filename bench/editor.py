"""The benchmark of the editor: how long the page waits for a model, and whether typing waits meanwhile."""

import json
import subprocess

from timing import ROOT, SGEN, Bench, Command, install_peers


def editor(bench: Bench) -> None:
    subprocess.run([ROOT / "scripts/setup", "--editor", "chromium"], check=True)
    install_peers()
    commands: list[Command] = [[SGEN, ROOT / f"grammars/{name}.rule", "-q", "-o", "m.glb"]
                               for name in ("castle", "skyscrapers")]
    castle, towers = bench.best(*commands)
    glb_bytes = (bench.folder / "work/m.glb").stat().st_size
    page = json.loads(subprocess.check_output(["node", ROOT / "bench/editor.mjs"]))
    seconds = page["castle"] / 1000
    bench.row("an edit of the castle, over twice its run to GLB plus 50 ms", seconds / (2 * castle.seconds + 0.05), "×",
              at_most=1, times=f"{seconds:.3f} s / (2 × {castle.seconds:.3f} s + 0.05 s)")
    large = page["skyscrapers"]
    seconds = large["milliseconds"] / 1000
    bench.row("the skyscrapers in the page, over their run to GLB", seconds / towers.seconds, "×",
              times=f"{seconds:.3f} s / {towers.seconds:.3f} s")
    bench.row("their bytes as instances, over those of the GLB", large["bytes"] / glb_bytes, "×")
    bench.row("the longest wait of a key while they build", large["stall"], "ms", at_most=100)
