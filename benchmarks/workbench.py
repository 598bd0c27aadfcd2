"""A recompute in FreeCAD, with this checkout as its addon."""

import os
import tempfile
from pathlib import Path

from timing import heading, output, row

SCRIPT = """
import timeit, FreeCAD, gearcad as gc
from freecad.gearcad import add_gear
document = FreeCAD.newDocument()
gear = add_gear(document, gc.SphericalGear(module=4, teeth=36, face_width=40))
times = timeit.repeat(lambda: (gear.touch(), document.recompute()), number=1, repeat=9)
print("seconds", min(times), flush=True)
"""

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        Path(home, "Mod").mkdir()
        Path(home, "Mod/gearcad").symlink_to(Path(__file__).resolve().parents[1])
        os.environ["FREECAD_USER_HOME"] = home
        printed = output("freecadcmd", "-c", f"exec({SCRIPT!r})", cwd=home)
    heading("FreeCAD", "Time")
    row(
        "recompute of the convex m 4, z 36",
        f"{1e3 * float(printed.split('seconds')[1].split()[0]):.0f} ms",
    )
