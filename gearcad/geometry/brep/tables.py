"""The tables of a BREP file, and the bound on the tolerances that go into them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from gearcad.geometry.brep.shapes import TIGHT, level_plane, rounded, short
from gearcad.geometry.motions import Motion

# STEP declares one and a half times a solid's tolerance, and that has to stay within 0.001 mm.
LARGEST_TOLERANCE = 5e-4  # mm

# The two differ in nothing that is written here, but the kernel goes over the faces of the first again.
_FIRST_FORMAT = "CASCADE Topology V1, (c) Matra-Datavision"
_THIRD_FORMAT = "CASCADE Topology V3, (c) Open Cascade"

Number = str  # of a shape, as the file has it


class ToleranceError(RuntimeError):
    """A solid's faces do not meet within the stated bound. No design is to blame for that."""


def tolerance_for(gap: float) -> float:
    """For an edge or a vertex whose faces were found this far from it, at sampled points."""
    if not 2 * gap <= LARGEST_TOLERANCE:
        raise ToleranceError(
            f"an edge lies {gap:.2g} mm from its face, which needs a tolerance above the limit of"
            f" {LARGEST_TOLERANCE:g} mm, so no solid was made"
        )
    return max(TIGHT, 2 * gap)


def printed(points: Sequence[complex]) -> list[str]:
    """The x and y of each vertex."""
    return rounded(np.array(points, complex).view(float), in_a_line=2).splitlines()


@lru_cache(maxsize=4)
def _numerals(bits: int) -> list[str]:
    """A shape's number is printed several times in a file, and every file has the same numbers."""
    return list(map(str, range(1 << bits)))


def add(table: list[str], record: str) -> int:
    table.append(record)
    return len(table)


@dataclass
class Tables:
    """Geometry is numbered from 1, and shapes backwards from `total`."""

    total: int
    locations: list[str] = field(default_factory=list)
    traces: list[str] = field(default_factory=list)
    curves: list[str] = field(default_factory=list)
    surfaces: list[str] = field(default_factory=list)
    shapes: list[str] = field(default_factory=list)

    def shape(self, record: str) -> Number:
        return self.many([record])[0]

    def many(self, records: list[str]) -> list[Number]:
        first = self.total - len(self.shapes)
        self.shapes += records
        return _numerals(self.total.bit_length())[first : first - len(records) : -1]

    def location(self, motion: Motion) -> int:
        turn, slide = complex(motion.turn), complex(motion.slide)
        if turn == 1 and not slide:
            return 0
        cos, sin = repr(turn.real), turn.imag
        rows = f"{cos} {-sin!r} 0 {slide.real!r} {sin!r} {cos} 0 {slide.imag!r} 0 0 1 0"
        return add(self.locations, f"1\n{rows}")

    def vertices(self, points: list[str], levels: list[str], tolerance: float) -> list[Number]:
        """The points are as `printed` gives them, and each has its z."""
        head, rows = f"Ve\n{tolerance!r}\n", zip(points, levels, strict=True)
        return self.many([f"{head}{point} {z}\n0 0\n\n0101101\n*" for point, z in rows])

    def vertex(self, point: complex, z: float, tolerance: float) -> Number:
        return self.vertices(printed([point]), [short(z)], tolerance)[0]

    def edge(self, text: str, location: int, start: Number, end: Number) -> Number:
        return self.edges([text], [str(location)], [start], [end])[0]

    def edges(
        self, texts: list[str], locations: list[str], starts: list[Number], ends: list[Number]
    ) -> list[Number]:
        """A text has {0} for its location."""
        rows = zip(texts, locations, starts, ends, strict=True)
        parts = {text: text.split("{0}") for text in set(texts)}
        return self.many([f"{at.join(parts[text])}+{a} 0 -{b} 0 *" for text, at, a, b in rows])

    def patches(
        self, places: Iterable[tuple[str, str]], sides: Iterable[tuple[str, str, str, str]]
    ) -> list[Number]:
        """Faces, each on a surface at a location. Its third and fourth sides run backwards."""
        loops = self.many([f"Wi\n\n0101100\n+{a} 0 +{b} 0 -{c} 0 -{d} 0 *" for a, b, c, d in sides])
        head, records = f"Fa\n0 {TIGHT}", zip(places, loops, strict=True)
        return self.many(
            [f"{head} {on} {at}\n\n0101000\n+{loop} 0 *" for (on, at), loop in records]
        )

    def face(self, surface: int, wires: list[str]) -> Number:
        loops = " ".join(
            f"+{loop} 0" for loop in self.many([f"Wi\n\n0101100\n{wire} *" for wire in wires])
        )
        return self.shape(f"Fa\n0 {TIGHT} {surface} 0\n\n0101000\n{loops} *")

    def level_face(self, z: float, wires: list[str], faces_up: bool) -> str:
        """A face square to the axis, as a shell lists it. The outer wire runs anticlockwise."""
        face = self.face(add(self.surfaces, level_plane(z)), wires)
        return f"{'+' if faces_up else '-'}{face} 0"

    def solid(self, faces: list[str], kernel: tuple[int, ...]) -> str:
        """The whole file, for this version of OpenCascade."""
        shell = self.shape(f"Sh\n\n0101100\n{' '.join(faces)} *")
        root = self.shape(f"So\n\n1100000\n+{shell} 0 *")
        assert root == "1", "the shapes were miscounted"
        tables: dict[str, list[str]] = {
            "Locations": self.locations,
            "Curve2ds": self.traces,
            "Curves": self.curves,
            "Polygon3D": [],
            "PolygonOnTriangulations": [],
            "Surfaces": self.surfaces,
            "Triangulations": [],
            "\nTShapes": self.shapes,
        }
        lines = ["DBRep_DrawableShape", "", _THIRD_FORMAT if kernel >= (7, 6) else _FIRST_FORMAT]
        for name, records in tables.items():
            lines += [f"{name} {len(records)}", *records]
        return "\n".join([*lines, "", "+1 0", ""])


def in_a_row(edges: Iterable[Number], sign: str) -> str:
    """One edge or more as a wire lists them, but for the first sign and the last location."""
    return f" 0 {sign}".join(edges)


def forwards(edges: Iterable[Number]) -> str:
    return f"+{in_a_row(edges, '+')} 0"


def backwards(edges: Sequence[Number]) -> str:
    return f"-{in_a_row(reversed(edges), '-')} 0"
