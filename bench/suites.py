"""What the benchmark measures, and the targets."""

import subprocess
from collections.abc import Callable
from statistics import median

from against import against
from assets import shared_images, web
from booleans import against_manifold, booleans, meshes, nef, rounding
from editor import editor
from language import diagnostics
from maps import write_map
from real_maps import maps, write_extract
from timing import ROOT, SGEN, TENFOLD_CITY, Bench, Command, Timing, sgen, statistics_of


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


def sweeps(bench: Bench) -> None:
    castle = ROOT / "grammars/castle.rule"

    def sweep(count: int, *words: str) -> Command:
        return [SGEN, "sweep", castle, "-q", "--seeds", f"1..{count}", "-o", "out", *words]

    loop = 'for seed in $(seq 1000); do "$0" "$1" -q --seed "$seed" -o "out/castle-$seed.obj"; done'
    one, two, small, shell = bench.best(sweep(1000, "-j1"), sweep(1000, "-j2"), sweep(100, "-j2"),
                                        ["sh", "-c", loop, SGEN, castle], rounds=2)
    bench.ratio("1,000 castles on one thread / on two", one, two, at_least=1.7)
    bench.ratio("1,000 castles by a shell loop / by a sweep", shell, two, at_least=2)
    bench.ratio("1,000 castles / 100", two, small, at_most=11)
    bench.row("memory for each further castle", (two.mebibytes - small.mebibytes) * 1024 / 900, "KiB")


def fields(bench: Bench) -> None:
    tunnel = sgen("tunnel", "-o", "tunnel.ply")
    plain, fine, long = bench.best(tunnel, [*tunnel, "-Dcell=0.05"], [*tunnel, "-Dsolids=2000"], rounds=3)
    bench.ratio("tunnel with half the cell / as it is", fine, plain, at_most=5)
    bench.ratio("tunnel of ten times the solids / as it is", long, plain, at_most=15)
    bench.row("memory of the tunnel with half the cell / as it is", fine.mebibytes / plain.mebibytes, "×")
    skipping, whole = map(float, subprocess.check_output([ROOT / "build/tools/sample_grid"]).split())
    bench.ratio("a tunnel of 50 balls with its whole grid sampled / with skipping", Timing(whole), Timing(skipping))


def caves(bench: Bench) -> None:
    cave: Command = [SGEN, ROOT / "grammars/cave.rule", "-q"]
    found = sorted(statistics_of(bench, [*cave, f"--seed={seed}"])["convexity"] for seed in range(1, 101))
    print(f"Convexity over 100 seeds: {found[0]:.1f} to {found[-1]:.1f}, with a median of {median(found):.1f}\n")
    print("| `detail` | triangles | area | volume |\n|---|---|---|---|")
    for detail in (1, 2, 4, 10, 16, 32):
        stats = statistics_of(bench, [*cave, "--seed=7", f"-Ddetail={detail}"])
        print(f"| {detail} | {stats['triangles']:,} | {stats['area']:.1f} | {stats['volume']:.1f} |")


def works(bench: Bench) -> None:
    names = ("grotto", "lattice", "motif_sheet", "wheel", "robot", "magnolia", "station", "elephant_house")
    commands: list[Command] = [[SGEN, ROOT / f"grammars/{name}.rule", "-q", "--seed=7"] for name in names]
    for name, timing in zip(names, bench.best(*commands, rounds=3)):
        bench.row(f"{name}.rule to OBJ", timing.seconds, "s", at_most=3)
    grottos = [statistics_of(bench, [*commands[0], f"--seed={seed}"]) for seed in range(1, 101)]
    convexities = [grotto["convexity"] for grotto in grottos]
    print(f"\nOver 100 seeds the grotto's convexity is {min(convexities):.1f} to {max(convexities):.1f}, and "
          f"{sum(grotto['genus'] > 0 for grotto in grottos)} have a loop")


def rewriting(bench: Bench) -> None:
    small, large = bench.best(sgen("coral"), sgen("coral", "-Dsteps=20000"))
    bench.ratio("20,000 applications / 2,000", large, small, at_most=15)


def ornament(bench: Bench) -> None:
    against_manifold(bench, "motif", 5)
    derive = ROOT / "build/tools/derive"
    whole, unwritten, motif = bench.best(sgen("dome"), [derive, ROOT / "bench/dome.rule"],
                                         [derive, ROOT / "bench/motif.rule"], rounds=9)
    bench.ratio("dome of 256 motifs / one motif, both without writing", unwritten, motif, at_most=2)
    bench.ratio("that dome to OBJ / without writing", whole, unwritten)


def gaps(bench: Bench) -> None:
    counts = (8, 16, 24, 32)
    print(f"| tiling | fit | {' | '.join(f'n = {count}' for count in counts)} |\n|---|---|{'---|' * len(counts)}")
    for shell in ("wall", "column", "dome", "star"):
        for fit in ("rigid", "cpd", "exact"):
            commands = [sgen("gaps", f"-Dshell={shell}", f"-Dfit={fit}", f"-Dn={count}") for count in counts]
            reports = [statistics_of(bench, command)["reports"]["tile.gap"]["max"] for command in commands]
            print(f"| {shell} | {fit} | {' | '.join(f'{gap:.3f}' if gap else '0' for gap in reports)} |")


def footprints(bench: Bench) -> None:
    town = ROOT / "grammars/town.rule"
    small, large = (write_map(bench.folder / f"{count}.geojson", count) for count in (1000, 10000))
    few, many, serial = bench.best(sgen("roofs", f"-Dfile={small}"), sgen("roofs", f"-Dfile={large}"),
                                   sgen("roofs", f"-Dfile={large}", "-j1"), rounds=5)
    bench.ratio("10,000 footprints with roofs / 1,000", many, few, at_most=12)
    bench.ratio("the 10,000 on one thread / on two", serial, many)
    commands: list[Command] = [[SGEN, town, "-q", f"-Dfile={small}"], sgen("city")]
    faces = [statistics_of(bench, command)["faces"] for command in commands]
    rates = [count / timing.seconds for count, timing in zip(faces, bench.best(*commands))]
    bench.row("faces a second of a town of 1,000 buildings / of the city", rates[0] / rates[1], "×", at_least=0.25,
              times=f"{rates[0] / 1e6:.2f} / {rates[1] / 1e6:.2f} million")


def bodies(bench: Bench) -> None:
    plain, asking, few = bench.best(sgen("terraces", "-Dasks=false"), sgen("terraces"), sgen("terraces", "-Drows=10"))
    bench.ratio("10,000 touching houses with `covered` on every bay / without", asking, plain, at_most=2)
    bench.ratio("those / 1,000 such houses", asking, few, at_most=12)
    roofs = sgen("roof_faces", f"-Dfile={write_map(bench.folder / 'map.geojson', 5000)}")
    whole, faces, united = bench.best([*roofs, "-Dway=whole"], roofs, [*roofs, "-Dway=union"], rounds=3)
    bench.ratio("5,000 roofs written face by face / whole", faces, whole)
    bench.ratio("the same roofs, each in a `union` / whole", united, whole)
    alike, unlike = bench.best(sgen("bodies"), sgen("bodies", "-Duneven=1"), rounds=2)
    bench.ratio("1,000 congruent bodies / 1,000 that differ", alike, unlike, at_most=0.2)


def scenes(bench: Bench) -> None:
    for kind in ("groups", "materials"):
        written, = bench.best(sgen("many", f"-Dkind={kind}", "-o", "many.glb"), rounds=1)
        size = (bench.folder / "work/many.glb").stat().st_size / 2 ** 20
        bench.row(f"memory for 100,000 {kind} / their GLB", written.mebibytes / size, "×", at_most=3,
                  times=f"{written.mebibytes:.0f} MiB / {size:.0f} MiB")
    for workload in ("city", "facade"):
        command: Command = [ROOT / "build/tools/derive", ROOT / f"bench/{workload}.rule"]
        plain, traced = bench.best([*command, "scene"], [*command, "traced"])
        bench.ratio(f"scene of the {workload} with sources / without", traced, plain)


def cancelling(bench: Bench) -> None:
    subprocess.run(sgen("city", "-o", str(bench.folder / "city.obj")), check=True)
    (bench.folder / "reader.rule").write_text('S = origin(); S --> part("city.obj");')
    large = write_map(bench.folder / "map.geojson", 10000)
    runs = {"the tenfold city": ["city", "m.obj", "nx=63", "ny=62"],
            "the same to GLB": ["city", "m.glb", "nx=63", "ny=62"],
            "a picture of the city": ["city", "m.png"],
            "reading the city's OBJ": [str(bench.folder / "reader"), "m.off"],
            "a facade of 12,000 windows": ["facade_with_sills", "m.obj", "columns=120", "rows=100"],
            "the cheese": ["cheese", "m.obj"], "the fine tunnel": ["tunnel", "m.ply", "cell=0.05"],
            "20,000 rewrites": ["coral", "m.obj", "steps=20000"], "the dome": ["dome", "m.obj"],
            "10,000 roofs": ["roofs", "m.obj", f"file={large}"],
            "streets from 28,800 lines": ["streets", "m.obj", f"file={write_extract(bench.folder / 'map.pbf', 120)}"]}
    for name, (workload, *words) in runs.items():
        command: Command = [ROOT / "build/tools/cancel", ROOT / "bench" / f"{workload}.rule", *words]
        bench.row(name, float(subprocess.check_output(command, cwd=bench.folder)), "s", at_most=0.2)


SUITES: dict[str, Callable[[Bench], None]] = {
    suite.__name__: suite for suite in (streaming, formats, booleans, meshes, rounding, nef, sweeps, fields, caves,
                                        works, rewriting, ornament, gaps, footprints, maps, bodies, scenes,
                                        web, shared_images, diagnostics, editor, cancelling, against)}
