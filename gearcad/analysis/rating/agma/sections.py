"""The critical section of AGMA 908, found on a tooth's real fillet."""

import numpy as np

from gearcad.analysis.load.sections import normal_sections
from gearcad.geometry.flank import Flank
from gearcad.standards.capacity.agma import LewisSection

_FILLET_POINTS = 257
_FLANK_POINTS = 49
_SHARPEST_FILLET = 0.01  # modules; no tool leaves a smaller radius
_SHORTEST_HEIGHT = 0.05  # modules


def lewis_section(flank: Flank, z: float, below_tip: float) -> LewisSection:
    """Return where the widest parabola from the load touches the fillet, in the section at `z`.

    The load acts so many mm `below_tip`. The parabola touches where h/s² is greatest.
    """
    tooth = flank.tooth.as_cut
    sections = normal_sections(flank, np.array([z]), _FILLET_POINTS, _FLANK_POINTS)
    form_radius, tip_radius = tooth.flank_limits(z)
    # The flank's points lie at even steps from the form circle up, so they are read backwards.
    depths = np.linspace(0, abs(tip_radius - form_radius), _FLANK_POINTS)
    load_height = np.interp(below_tip, depths, sections.load_height[0, ::-1])
    load_angle = np.interp(below_tip, depths, sections.load_angle[0, ::-1])

    fillet = sections.fillet[0]
    heights = np.maximum(load_height - fillet.real, _SHORTEST_HEIGHT * tooth.module)
    stresses = heights / fillet.imag**2
    place = _place_of_peak(stresses)

    def at_place(values: np.ndarray) -> float:
        return float(np.interp(place, np.arange(_FILLET_POINTS), values))

    segments = np.diff(fillet)
    lengths = np.maximum(np.abs(segments), 1e-12)
    curvatures = np.diff(np.angle(segments)) / ((lengths[1:] + lengths[:-1]) / 2)
    greatest_curvature = np.clip(curvatures.max(), 1e-6, 1 / (_SHARPEST_FILLET * tooth.module))
    return LewisSection(
        thickness=2 * at_place(fillet.imag),
        height=at_place(heights),
        load_angle=float(load_angle),
        fillet_radius=float(1 / greatest_curvature),
        radius=at_place(sections.fillet_radii[0]),
    )


def _place_of_peak(values: np.ndarray) -> float:
    """Return the fractional index of the greatest value, by a parabola through it and its neighbours."""
    peak = int(values.argmax())
    if peak in (0, len(values) - 1):
        return peak
    before, at_peak, after = values[peak - 1 : peak + 2]
    return float(peak + (before - after) / (2 * (before - 2 * at_peak + after)))
