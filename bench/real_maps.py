"""Times the reading of OpenStreetMap, streets, and the town. SGEN_BENCH_MAP may name a real extract to time too."""

import os
import random
import subprocess
from pathlib import Path

from timing import ROOT, SGEN, Bench, Command, sgen


def write_extract(path: Path, side: int) -> Path:
    """An invented town of crooked streets, with four houses, a lawn and two trees in each of side × side blocks."""
    chance = random.Random(side)
    nodes: list[str] = []
    ways: list[str] = []

    def node(x: float, y: float, tags: str = "") -> int:
        nodes.append(f"n{len(nodes) + 1} T{tags} x{x / 74600:.7f} y{48 + y / 111200:.7f}")
        return len(nodes)

    def way(tags: str, members: list[int]) -> None:
        ways.append(f"w{len(ways) + 1} T{tags} N{','.join(f'n{member}' for member in members)}")

    def area(tags: str, x: float, y: float, width: float, depth: float) -> None:
        ring = [node(x, y), node(x + width, y), node(x + width, y + depth), node(x, y + depth)]
        way(tags, [*ring, ring[0]])

    corners = {(i, j): node(70 * i + chance.uniform(-4, 4), 70 * j + chance.uniform(-4, 4))
               for i in range(side + 1) for j in range(side + 1)}
    for i in range(side):
        for j in range(side):
            x, y = 70 * i, 70 * j
            way("highway=residential", [corners[i, j], node(x + 35, y + chance.uniform(-3, 3)), corners[i + 1, j]])
            way("highway=tertiary", [corners[i, j], node(x + chance.uniform(-3, 3), y + 35), corners[i, j + 1]])
            for east, north in ((12, 12), (34, 12), (12, 46), (34, 46)):
                area(f"building=yes,building:levels={chance.randint(1, 5)}", x + east, y + north, 22, 12)
            area("landuse=grass", x + 12, y + 27, 44, 16)
            for east in (20, 48):
                node(x + east, y + 35, "natural=tree")
    path.with_suffix(".opl").write_text("\n".join(nodes + ways) + "\n")
    subprocess.run(["osmium", "cat", path.with_suffix(".opl"), "-o", path], check=True)
    return path


def town_of(extract: Path, *words: str) -> Command:
    return [SGEN, ROOT / "grammars/town.rule", "-q", f"-Dfile={extract}", *words]


def maps(bench: Bench) -> None:
    small, large, huge = (write_extract(bench.folder / f"{side}.pbf", side) for side in (12, 38, 120))
    extracts = {"an invented extract of 130,000 features": huge}
    if "SGEN_BENCH_MAP" in os.environ:
        extracts["the real extract"] = Path(os.environ["SGEN_BENCH_MAP"]).resolve()
    for name, extract in extracts.items():
        ours, theirs = bench.best(sgen("read_map", f"-Dfile={extract}"),
                                  ["osmium", "export", extract, "-o", "m.geojson"])
        bench.ratio(f"reading {name} / `osmium export`", ours, theirs, at_most=2)
    few, many = bench.best(sgen("streets", f"-Dfile={large}"), sgen("streets", f"-Dfile={huge}"), rounds=5)
    bench.ratio("streets and blocks from 28,800 lines / from 2,888", many, few, at_most=12)
    few, many = bench.best(town_of(small), town_of(large), rounds=3)
    bench.ratio("the town from 13,000 features / from 1,300", many, few, at_most=12)
    if "the real extract" not in extracts:
        return
    formats = ("obj", "glb")
    runs = bench.best(*(town_of(extracts["the real extract"], "-o", f"m.{kind}") for kind in formats), rounds=3)
    for kind, run in zip(formats, runs):
        bench.row(f"the town from the real extract, to {kind.upper()}", run.cpu_seconds, "CPU-seconds", at_most=3,
                  times=f"{run.seconds:.2f} s, {run.mebibytes:.0f} MiB")
