"""Solids beside py-gearworks. Its OpenCascade differs from CadQuery's, so it runs in its own Python.

python benchmarks/gearworks.py OTHER_PYTHON
"""

import json
import sys
import tempfile
from pathlib import Path
from statistics import median

from timing import afresh, heading, mean_over, median_ratio, row, served

import gearcad as gc

GEARS = {
    "spur m 2, z 20": gc.SpurGear(module=2, teeth=20, face_width=10),
    "spur m 4, z 36": gc.SpurGear(module=4, teeth=36, face_width=40),
    "spur m 1, z 200": gc.SpurGear(module=1, teeth=200, face_width=10),
    "helical m 2, z 30, β 20°": gc.HelicalGear(module=2, teeth=30, face_width=20, helix_angle=20),
    "internal m 2, z 60": gc.InternalGear(module=2, teeth=60, face_width=10),
}
THEIRS = """
import json, math, sys, timeit, build123d, py_gearworks as gears
kind, module, teeth, width, helix, path = json.loads(sys.argv[1])
make = {"spur": gears.SpurGear, "helical": gears.HelicalGear, "internal": gears.SpurRingGear}[kind]
more = {"helix_angle": math.radians(helix)} if helix else {}
build = lambda: make(number_of_teeth=teeth, module=module, height=width, **more).build_part()
build123d.export_step(build(), path)
for _ in sys.stdin:
    print("seconds", timeit.timeit(build, number=1), flush=True)
"""


def in_turns(gear: object, command: list[str]) -> tuple[list[float], list[float]]:
    """Our times and theirs. In each turn we build for as long as their one build took."""
    ours, theirs = [], []
    with served(*command) as ask:
        for _ in range(40):
            theirs.append(ask(""))
            ours.append(mean_over(afresh(gc.solid, gear), theirs[-1]))
    return ours, theirs


def main(python: str) -> None:
    heading("Gear", "gearcad", "py-gearworks", "Times faster", "Our STEP", "Its STEP")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "theirs.step")
        for name, gear in GEARS.items():
            keys = [
                gear.kind,
                gear.module,
                gear.teeth,
                gear.face_width,
                getattr(gear, "helix_angle", 0),
            ]
            ours, theirs = in_turns(gear, [python, "-c", THEIRS, json.dumps([*keys, str(path)])])
            sizes = (
                f"{file.stat().st_size // 1000} kB"
                for file in (gc.export(gear, path.with_stem("ours")), path)
            )
            row(
                name,
                f"{1e3 * median(ours):.1f} ms",
                f"{1e3 * median(theirs):.0f} ms",
                f"{median_ratio(theirs, ours):.1f}",
                *sizes,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
