"""The flanks laid flat and the section through the teeth, as data for flanks.js and sections.js."""

import base64
import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from gearcad.analysis.contact.pattern import COMPOUND
from gearcad.analysis.contact_result import Contact
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.geometry.numerics import Array
from gearcad.report.units import number
from gearcad.report.viewer.film_maps import film_maps
from gearcad.report.viewer.mesh_section import MeshSection
from gearcad.report.viewer.paint import MARK_COLOR, PRESSURE_COLORS, flank_image

_SECTION_DECIMALS = 4  # of a module
_PRESSURE_RUNG = 125.0  # MPa; the colour scale ends at this times a power of 2


def top_of_scale(results: Iterable[Contact]) -> float | None:
    """Return the top of the colour scale in MPa. It moves in steps, so more torque looks darker."""
    highest = max(filter(None, map(_painted_peak, results)), default=None)
    return highest and _PRESSURE_RUNG * 2.0 ** math.ceil(math.log2(highest / _PRESSURE_RUNG))


def _painted_peak(result: Contact) -> float | None:
    """Return the highest pressure in the picture, in MPa. The verdict's is solved more finely."""
    loading = result._loading
    return float(loading.through_pitch.pressures.peak.max()) if loading else None


def legend_data(top_pressure: float | None) -> dict[str, Any]:
    if top_pressure:
        words = f"The highest pressure at each place in a turn, from 0 to {top_pressure:g} MPa."
        return {"colors": PRESSURE_COLORS, "legend": words}
    words = f"Where the flanks come within {number(COMPOUND, 2, 'µm')} in a turn, with no load."
    return {"colors": [MARK_COLOR, MARK_COLOR], "legend": words}


def flank_data(
    title: str, result: Contact, index: int, top_pressure: float | None
) -> list[dict[str, Any]]:
    """Return the flank of the pinion (0) or the wheel (1), or nothing if the analysis has no image."""
    image = flank_image(result, index, top_pressure)
    if image is None:
        return []
    rows, columns = image.shape
    facts = ["on an end of the face"] if result.edge_contact else []
    if peak := _painted_peak(result):
        facts.insert(0, f"about {float(f'{peak:.2g}'):g} MPa")
    levels = base64.b64encode(image.tobytes()).decode()
    return [
        {
            "title": title,
            "facts": ", ".join(facts),
            "rows": rows,
            "columns": columns,
            "levels": levels,
        }
    ]


def film_data(title: str, rated: RatedMesh) -> list[dict[str, Any]]:
    """Return the pinion's flank with its flash temperature and with its oil film, if it has a film."""
    flanks = []
    for film_map in film_maps(rated):
        towards_worst = (film_map.image - film_map.mildest) / (
            film_map.worst - film_map.mildest or 1
        )
        levels = np.nan_to_num(1 + 254 * np.clip(towards_worst, 0, 1)).astype(np.uint8)
        rows, columns = levels.shape
        flanks.append(
            {
                "title": f"{title}: {film_map.title}",
                "facts": f"{film_map.worst:.3g} {film_map.unit} where it is darkest",
                "rows": rows,
                "columns": columns,
                "levels": base64.b64encode(levels.tobytes()).decode(),
                "colors": film_map.colors,
            }
        )
    return flanks


def section_data(section: MeshSection, module: float) -> dict[str, Any]:
    """Return a flat view with its lengths in modules, which suits gears of any size."""

    def in_modules(points: Array | tuple[float, float]) -> Any:
        return np.round(np.divide(points, module), _SECTION_DECIMALS).tolist()

    frames = [
        {
            "pinion": [in_modules(outline) for outline in frame.pinion],
            "wheel": [in_modules(outline) for outline in frame.wheel],
            "undercut": [in_modules(run) for run in frame.undercut],
            "backlash_place": None
            if frame.backlash_place is None
            else in_modules(frame.backlash_place),
        }
        for frame in section.frames
    ]
    return {
        "half_size": in_modules(section.half_size),
        "frames": frames,
        "line_of_action": in_modules(section.line_of_action),
    }
