"""Tables of numbers as CSV: the contact path, the hob's path and flank points."""

import csv
import io
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from gearcad.analysis.contact import Contact
from gearcad.analysis.flank import Flank
from gearcad.analysis.swinging import hob_path
from gearcad.geometry.numerics import lerp
from gearcad.model.errors import DesignError
from gearcad.model.gears import SphericalGear
from gearcad.output.job import Job

# A table that is missing keeps its columns.
_EMPTY = {
    "ellipse": dict.fromkeys(("semi_major", "semi_minor")),
    "patch": dict.fromkeys(("semi_major", "semi_minor", "cut")),
}
_MARGIN = 0.02  # of the flank, left free around the measuring grid


def path_csv(result: Contact) -> bytes:
    return csv_bytes(result.path)


def hob(job: Job, role: str) -> bytes:
    gear, diameter = job.design.gears[role], job.options.hob_diameter
    assert isinstance(gear, SphericalGear)
    if diameter is None:
        raise DesignError(
            "hob_diameter is missing. Give the hob's outside diameter: --hob-diameter 80."
        )
    path = hob_path(gear, diameter)
    job.notes.append(
        f"{role}: the hob's axis follows an arc of radius {path.arc_radius:.4f} mm, centred at"
        f" mid-face {path.arc_center:.4f} mm from the gear's axis. This is a path for CAM, not a"
        " machine program."
    )
    if gear.generation == "shifted":
        difference = job.checked.gears[role].generation_difference
        job.notes.append(
            f"{role}: the hob cuts the swung flank, up to {difference.flank:.4f} mm from this"
            ' gear\'s. Set generation = "swung" to model what it cuts.'
        )
    if gear.lead_crowning or gear.end_relief:
        job.notes.append(f"{role}: the hob's path leaves out lead_crowning and end_relief.")
    fixed = {"arc_center": path.arc_center, "arc_radius": path.arc_radius, "hob_diameter": diameter}
    rows = zip(path.axial_position.tolist(), path.center_distance.tolist(), strict=True)
    return csv_bytes([{"axial_position": z, "center_distance": x, **fixed} for z, x in rows])


def points(job: Job, role: str) -> bytes:
    """Both flanks of tooth 0: 15 points up the profile in each of 11 sections of each face."""
    tooth, rows = job.teeth[role], []
    for side in (-1, 1):
        flank = Flank(tooth, side)
        shares = np.linspace(_MARGIN, 1 - _MARGIN, 11)
        z = np.hstack(
            [np.interp(shares, (0, 1), np.clip(face, *flank.ends)) for face in tooth.faces()]
        )[:, None]
        if getattr(tooth.gear, "herringbone", False):
            z = z[np.abs(z[:, 0]) > 1e-9]  # the apex has no normal
        radius = lerp(tooth.form(z, side), flank.top(z), np.linspace(_MARGIN, 1 - _MARGIN, 15))
        for values in np.dstack(flank.surface(radius, z)).reshape(-1, 6).tolist():
            rows.append(
                dict(zip(("side", "x", "y", "z", "nx", "ny", "nz"), [side, *values], strict=True))
            )
    return csv_bytes(rows)


def csv_bytes(rows: Iterable[Mapping[str, Any]]) -> bytes:
    """Nested keys are joined by an underscore."""
    flat = [_flattened(row) for row in rows]
    stream = io.StringIO()
    columns = list(dict.fromkeys(key for row in flat for key in row))
    writer = csv.DictWriter(stream, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(flat)
    return stream.getvalue().encode()


def _flattened(row: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    cells: dict[str, Any] = {}
    for key, value in row.items():
        if isinstance(value, Mapping) or key in _EMPTY:
            cells |= _flattened(value or _EMPTY[key], f"{prefix}{key}_")
        elif isinstance(value, str) and value.startswith(
            tuple("=+-@")
        ):  # a spreadsheet would run it
            cells[prefix + key] = f"'{value}"
        else:
            cells[prefix + key] = round(value, 9) + 0.0 if isinstance(value, float) else value
    return cells
