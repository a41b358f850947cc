"""The benchmarks of glTF for engines. gltfpack is the npm package, run with -cc -mi on sgen's plain GLB."""

import json
import struct
import subprocess
from pathlib import Path
from statistics import geometric_mean

from timing import ROOT, SGEN, Bench, Command, install_peers

EXAMPLES = ("castle", "town", "village", "dome", "tree", "skyscrapers")


def example(title: str, *words: str | Path) -> Command:
    name, *settings = title.split()
    return [SGEN, ROOT / "grammars" / f"{name}.rule", "-q", *(f"-D{setting}" for setting in settings), *words]


def draws_of(glb: Path) -> int:
    with glb.open("rb") as file:
        length, = struct.unpack("<12xI4x", file.read(20))
        document = json.loads(file.read(length))
    return sum(len(document["meshes"][node["mesh"]]["primitives"]) for node in document["nodes"] if "mesh" in node)


def web(bench: Bench) -> None:
    install_peers()
    plain, ours, theirs = (bench.folder / f"{name}.glb" for name in ("plain", "ours", "theirs"))
    gltfpack: Command = ["node", ROOT / "node_modules/gltfpack/cli.js", "-cc", "-mi", "-i", plain, "-o", theirs]
    shares = {}
    for name in (*EXAMPLES, "town keep_tags=false"):
        subprocess.run(example(name, "-o", plain), check=True)
        own_time, their_time = bench.best(example(name, "--engine", "web", "-o", ours), gltfpack, rounds=3)
        sizes = [file.stat().st_size for file in (ours, theirs)]
        draws = [draws_of(file) for file in (ours, theirs)]
        shares[name] = sizes[0] / sizes[1]
        bench.row(f"{name}: size / gltfpack's", shares[name], "×", at_most=1,
                  times=f"{sizes[0] / 1000:,.0f} kB / {sizes[1] / 1000:,.0f} kB")
        bench.row(f"{name}: draws / gltfpack's", draws[0] / draws[1], "×", at_most=1, times=f"{draws[0]} / {draws[1]}")
        bench.ratio(f"{name}: time / gltfpack's", own_time, their_time, at_most=1)
    bench.row("geometric mean of the sizes", geometric_mean(shares[name] for name in EXAMPLES), "×", at_most=0.8)


def shared_images(bench: Bench) -> None:
    sizes = []
    for extension in ("gltf", "glb"):
        folder = bench.folder / extension
        subprocess.run([SGEN, "sweep", ROOT / "grammars/models/house.rule", "-q", "--seeds", "1..20",
                        "--format", extension, "-o", folder], check=True)
        models = [file for file in folder.iterdir() if file.stem not in ("manifest", "index")]
        sizes.append(sum(file.stat().st_size for file in models))
    images = [file.read_bytes() for file in (bench.folder / "gltf").iterdir() if file.suffix in (".jpg", ".png")]
    bench.row("copies of each image in a sweep of 20 houses to `.gltf`", len(images) / len(set(images)), "×", at_most=1)
    bench.row("size of that sweep / of one to GLB", sizes[0] / sizes[1], "×",
              times=f"{sizes[0] / 1000:,.0f} kB / {sizes[1] / 1000:,.0f} kB")
