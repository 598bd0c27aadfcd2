"""The tables of a BREP file, and the bound on the tolerances that go into them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from gearcad.geometry.brep.shapes import TIGHT, level_plane, short
from gearcad.geometry.motions import Motion
from gearcad.geometry.numerics import Array

# STEP declares one and a half times a solid's tolerance, and that has to stay within 0.001 mm.
LARGEST_TOLERANCE = 5e-4  # mm

# The two differ in nothing that is written here, but the kernel goes over the faces of the first again.
_FIRST_FORMAT = "CASCADE Topology V1, (c) Matra-Datavision"
_THIRD_FORMAT = "CASCADE Topology V3, (c) Open Cascade"

_WIRE, _FACE = "Wi\n\n0101100\n", f"Fa\n0 {TIGHT} "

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


def printed(points: Array) -> list[str]:
    """The x and y of each vertex, in units of the 14th digit of the largest.

    There are many, and a whole number prints in a third of the time of a fraction.
    """
    values = points.astype(complex).view(float)
    places = 13 - math.floor(math.log10(np.abs(values).max() or 1.0))
    wholes = np.rint(values * 10.0**places).astype(np.int64)
    return (f"%de-{places} %de-{places}\n" * len(points) % tuple(wholes.tolist())).splitlines()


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
    shapes: list[str] = field(default_factory=list)  # the text of one or more in each
    written: int = 0

    def shape(self, record: str) -> Number:
        return self.many(1, record, "\n")[0]

    def many(self, count: int, *columns: str | Sequence[str]) -> list[Number]:
        """Shapes whose text is a row of these columns. A column that is one string is in every row."""
        width, first = len(columns), self.total - self.written
        pieces = [column if isinstance(column, str) else "" for column in columns] * count
        for index, column in enumerate(columns):
            if not isinstance(column, str):
                pieces[index::width] = column
        self.shapes.append("".join(pieces))
        self.written += count
        return _numerals(self.total.bit_length())[first : first - count : -1]

    def location(self, motion: Motion) -> int:
        turn, slide = complex(motion.turn), complex(motion.slide)
        if turn == 1 and not slide:
            return 0
        cos, sin = repr(turn.real), repr(abs(turn.imag))  # printing them is most of the work
        up, down = (sin, f"-{sin}") if turn.imag >= 0 else (f"-{sin}", sin)
        rows = f"{cos} {down} 0 {slide.real!r} {up} {cos} 0 {slide.imag!r} 0 0 1 0"
        return add(self.locations, f"1\n{rows}")

    def vertices(self, points: list[str], levels: list[str], tolerance: float) -> list[Number]:
        """The points are as `printed` gives them, and each has its z."""
        head = f"Ve\n{tolerance!r}\n"
        return self.many(len(points), head, points, " ", levels, "\n0 0\n\n0101101\n*\n")

    def vertex(self, point: complex, z: float, tolerance: float) -> Number:
        return self.vertices(printed(np.array([point])), [short(z)], tolerance)[0]

    def edge(self, text: str, location: int, start: Number, end: Number) -> Number:
        """The text has {0} for its location."""
        return self.edges([text.replace("{0}", str(location))], [start], [end])[0]

    def edges(self, texts: list[str], starts: list[Number], ends: list[Number]) -> list[Number]:
        return self.many(len(texts), texts, "+", starts, " 0 -", ends, " 0 *\n")

    def patches(self, surfaces: list[str], locations: list[str], *sides: list[str]) -> list[Number]:
        """Faces, each on a surface at a location. Their third and fourth sides run backwards."""
        count, (a, b, c, d) = len(surfaces), sides
        loops = self.many(count, _WIRE + "+", a, " 0 +", b, " 0 -", c, " 0 -", d, " 0 *\n")
        return self.many(count, _FACE, surfaces, " ", locations, "\n\n0101000\n+", loops, " 0 *\n")

    def face(self, surface: int, wires: list[str]) -> Number:
        loops = forwards(self.many(len(wires), _WIRE, wires, " *\n"))
        return self.shape(f"{_FACE}{surface} 0\n\n0101000\n{loops} *")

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
        }
        lines = ["DBRep_DrawableShape", "", _THIRD_FORMAT if kernel >= (7, 6) else _FIRST_FORMAT]
        for name, records in tables.items():
            lines += [f"{name} {len(records)}", *records]
        return "".join(
            ["\n".join(lines), f"\n\nTShapes {self.written}\n", *self.shapes, "\n+1 0\n"]
        )


def in_a_row(edges: Iterable[Number], sign: str) -> str:
    """One edge or more as a wire lists them, but for the first sign and the last location."""
    return f" 0 {sign}".join(edges)


def forwards(edges: Iterable[Number]) -> str:
    return f"+{in_a_row(edges, '+')} 0"


def backwards(edges: Sequence[Number]) -> str:
    return f"-{in_a_row(reversed(edges), '-')} 0"
