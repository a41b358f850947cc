"""Times every workload of the benchmark with this build and with another one, in turn."""

import os
from pathlib import Path

from maps import write_map
from timing import ROOT, SGEN, TENFOLD_CITY, Bench, Command, sgen


def workloads(folder: Path) -> dict[str, Command]:
    castle = ROOT / "grammars/castle.rule"
    small, large = (write_map(folder / f"{count}.geojson", count) for count in (1000, 10000))
    return {
        "city": sgen("city"),
        "tenfold city": sgen("city", *TENFOLD_CITY),
        "tenfold city with guards": sgen("city_parametric", *TENFOLD_CITY),
        "city to GLB": sgen("city", "-o", "city.glb"),
        "castle": [SGEN, castle, "-q"],
        "picture of the castle": [SGEN, castle, "-q", "-o", "castle.png"],
        **{name: sgen(name) for name in ("facade", "facade_with_sills", "sponge", "rosette", "cheese")},
        **{name: sgen(name) for name in ("motif", "dome")},
        "facade with round windows": sgen("facade", "-Dround=1"),
        "200 castles": [SGEN, "sweep", castle, "-q", "--seeds", "1..200", "-o", "out"],
        "tunnel": sgen("tunnel", "-o", "tunnel.ply"),
        "20,000 rewrites": sgen("coral", "-Dsteps=20000"),
        "10,000 roofs": sgen("roofs", f"-Dfile={large}"),
        "town of 1,000 buildings": [SGEN, ROOT / "grammars/town.rule", "-q", f"-Dfile={small}"],
    }


def against(bench: Bench) -> None:
    """The environment variable SGEN_OTHER names the other program."""
    if "SGEN_OTHER" not in os.environ:
        print("Skipped: set SGEN_OTHER to the program of another build.")
        return
    other = Path(os.environ["SGEN_OTHER"]).resolve()
    for name, command in workloads(bench.folder).items():
        rounds = max(7, min(40, round(3 / bench.once(command).seconds)))
        own, theirs = bench.best(command, [other, *command[1:]], rounds=rounds)
        bench.ratio(f"{name} / with the other build", own, theirs, at_most=1.05)
