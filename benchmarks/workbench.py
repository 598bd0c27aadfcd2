"""Recomputes in FreeCAD, with this checkout as its addon, and beside it any others.

python benchmarks/workbench.py [OTHER_CHECKOUT ...]
"""

import json
import os
import sys
import tempfile
from pathlib import Path

from timing import heading, output, row

SCRIPT = """
import json, timeit, FreeCAD, gearcad as gc
from freecad.gearcad import add_gear
gears = {
    "spur m 4, z 36": gc.SpurGear(module=4, teeth=36, face_width=40),
    "internal m 2, z 60": gc.InternalGear(module=2, teeth=60, face_width=10),
    "convex m 4, z 36": gc.SphericalGear(module=4, teeth=36, face_width=40),
}
times = {}
for name, gear in gears.items():
    document = FreeCAD.newDocument()
    feature = add_gear(document, gear)
    again = lambda: (feature.touch(), document.recompute())
    times[name] = min(timeit.repeat(again, number=1, repeat=15))
print("seconds", json.dumps(times), flush=True)
"""


def recomputes(checkout: Path) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as home:
        Path(home, "Mod").mkdir()
        Path(home, "Mod/gearcad").symlink_to(checkout.resolve())
        os.environ["FREECAD_USER_HOME"] = home
        printed = output("freecadcmd", "-c", f"exec({SCRIPT!r})", cwd=home)
    return json.loads(printed.split("seconds")[1].splitlines()[0])


if __name__ == "__main__":
    checkouts = [Path(__file__).parents[1], *map(Path, sys.argv[1:])]
    rounds = [[recomputes(checkout) for checkout in checkouts] for _ in range(5)]
    heading("Recompute", "This checkout", *sys.argv[1:])
    for name in rounds[0][0]:
        least = (min(times[name] for times in own) for own in zip(*rounds, strict=True))
        row(name, *(f"{1e3 * seconds:.1f} ms" for seconds in least))
