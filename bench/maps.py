"""Invents maps of any size."""
import json
import math
import random
from pathlib import Path

METRES_IN_A_DEGREE = 111_200


def plan(dice: random.Random) -> list[list[tuple[float, float]]]:
    """Half are rectangles; the others have a wing, a bay or a courtyard."""
    w, d = dice.uniform(9, 20), dice.uniform(8, 14)
    box = [(0.0, 0.0), (w, 0.0), (w, d), (0.0, d)]
    wing = [*box[:3], (w / 2, d), (w / 2, d + 6), (0.0, d + 6)]
    bay = [box[0], (2.0, 0.0), (3.0, -1.5), (5.0, -1.5), (6.0, 0.0), *box[1:]]
    yard = [(w * x, d * y) for x, y in ((0.35, 0.35), (0.65, 0.35), (0.65, 0.65), (0.35, 0.65))]
    return dice.choices([[box], [wing], [bay], [box, yard]], weights=(10, 6, 3, 1))[0]


def write_map(path: Path, count: int) -> Path:
    """Each building stands at its own angle, and is rounded to seven decimals of a degree, as real ones are."""
    dice = random.Random(1)
    side = math.isqrt(count)
    features = []
    for i in range(count):
        turn = complex(math.cos(angle := dice.uniform(0, math.tau)), math.sin(angle))
        rings = [[complex(*point) * turn + 50 * complex(i % side, i // side) for point in [*ring, ring[0]]]
                 for ring in plan(dice)]
        degrees = [[[round(2 * point.real / METRES_IN_A_DEGREE, 7), round(60 + point.imag / METRES_IN_A_DEGREE, 7)]
                    for point in ring] for ring in rings]
        features.append({"type": "Feature", "id": i, "properties": {"height": f"{dice.uniform(6, 20):.1f}"},
                         "geometry": {"type": "Polygon", "coordinates": degrees}})
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8")
    return path
