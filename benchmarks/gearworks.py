"""Solids beside py-gearworks. Its OpenCascade differs from CadQuery's, so it runs in its own Python.

python benchmarks/gearworks.py OTHER_PYTHON
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import afresh, best, heading, row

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
    print("seconds", min(timeit.repeat(build, number=1, repeat=2)), flush=True)
"""


def in_turns(gear: object, command: list[str]) -> tuple[float, float]:
    """Our least time and theirs. The two take turns, so that a busy spell slows both alike."""
    ours, theirs = [], []
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as other:
        for _ in range(15):
            print(file=other.stdin, flush=True)
            answer = next(line for line in other.stdout or () if line.startswith("seconds"))
            theirs.append(float(answer.split()[1]))
            ours.append(best(afresh(gc.solid, gear), 2))
    return min(ours), min(theirs)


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
                f"{1e3 * ours:.1f} ms",
                f"{1e3 * theirs:.0f} ms",
                f"{theirs / ours:.0f}",
                *sizes,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
