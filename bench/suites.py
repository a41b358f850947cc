"""What the benchmark measures, and the targets."""

import subprocess
from collections.abc import Callable

from timing import ROOT, SGEN, Bench, sgen

TENFOLD_CITY = ("-D", "nx=63", "-D", "ny=62")


def streaming(bench: Bench) -> None:
    kept = bench.folder / "city.obj"
    subprocess.run(sgen("city", *TENFOLD_CITY, "-o", str(kept)), check=True)
    subprocess.run(["sync", kept], check=True)
    small, large, copy, parametric = bench.best(
        sgen("city"), sgen("city", *TENFOLD_CITY), ["cp", "--reflink=never", kept, "copy.obj"],
        sgen("city_parametric", *TENFOLD_CITY))
    bench.ratio("tenfold city to OBJ / `cp` of that file", large, copy, at_most=4)
    bench.ratio("tenfold city / city", large, small, at_most=12)
    bench.row("memory of the tenfold city", large.mebibytes, "MiB", at_most=100)
    bench.ratio("tenfold city with guards and absolute units / without", parametric, large, at_most=1.5)


def formats(bench: Bench) -> None:
    obj, glb = bench.best(sgen("city"), sgen("city", "-o", "city.glb"), rounds=15)
    bench.ratio("city to GLB / to OBJ", glb, obj, at_most=1)
    picture, = bench.best([SGEN, ROOT / "grammars/castle.rule", "-q", "-o", "castle.png"], rounds=3)
    bench.row("800 × 600 picture of the castle", picture.cpu_seconds, "CPU-seconds", at_most=2)


SUITES: dict[str, Callable[[Bench], None]] = {"streaming": streaming, "formats": formats}
