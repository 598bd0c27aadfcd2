"""What the analysis finds on a flank, as an image: rows from fillet to tip, and columns along the face."""

import numpy as np

from gearcad.analysis.contact.swept_mark import GapMap
from gearcad.analysis.strength.loaded_results import Loading
from gearcad.geometry.flank import Flank
from gearcad.geometry.numerics import Array, lerp

ROWS, COLUMNS = 80, 160
_FINEST = 12  # steps between two slices, or between two lines
_ACROSS = np.linspace(-0.9, 0.9, 9)  # places across a contact, in half-widths
_UNMET = 1.0  # mm; stands for the gap where the mate never passes


def flank_grid(flank: Flank, shares: Array, z: Array) -> Array:
    """The radii at these shares of the way from fillet to tip, as (shares, z)."""
    return lerp(flank.start(z), flank.top(z), shares[:, None])


def marked_map(gaps: GapMap, compound: float) -> Array:
    """Whether the compound marks each pixel."""
    gap = np.nan_to_num(gaps.gap, nan=_UNMET)
    for axis, count in enumerate((ROWS, COLUMNS)):
        gap = _between(gap, (np.arange(count) + 0.5) / count * (gap.shape[axis] - 1), axis)
    return gap < compound


def pressure_map(loading: Loading, index: int) -> Array:
    """The highest pressure that each pixel of the pinion (0) or the wheel (1) sees in a turn.

    Every tooth pair through one pitch is the same as one pair through its whole path. So the slices
    of all lines of contact, in the order of their angles, are a grid that lies over the flank.
    """
    mesh, turn = loading.mesh, loading.turn
    flank, touch, lines = (mesh.first, mesh.second)[index], turn.touch, turn.lines
    radius, z = (touch.mate_radius, touch.mate_z) if index else (touch.radius, touch.z)
    start, top, (low, high) = flank.start(z), flank.top(z), flank.ends
    with np.errstate(all="ignore"):
        row, column = ROWS * (radius - start) / (top - start), COLUMNS * (z - low) / (high - low)
        # A line runs along the face and has its width up the tooth, unless the flanks conform.
        scale = COLUMNS / (high - low) if mesh.conforming else ROWS / np.abs(top - start)
        is_loaded = turn.force > 0
        fields = np.array([
            row, column, is_loaded,
            *(np.where(is_loaded, own, 0.0) for own in (turn.pressures.peak, turn.pressures.width * scale)),
        ])  # fmt: skip
    order = np.lexsort((lines.angle, lines.half))
    step = mesh.pinion.pitch / len(loading.angles)
    breaks = (np.diff(lines.angle[order]) > 1.5 * step) | (np.diff(lines.half[order]) != 0)
    image = np.zeros((ROWS, COLUMNS))
    for run in np.split(order, np.flatnonzero(breaks) + 1):
        _stamp(image, _refined(fields[:, run]), mesh.conforming)
    return image


def _refined(fields: Array) -> Array:
    """In steps of about a pixel. The last slices reach on by half their length, to the line's ends."""
    for axis, overhang in ((2, 0.5), (1, 0.0)):
        count, loaded = fields.shape[axis], np.where(fields[2] >= 0.5, fields[:2], np.nan)
        if count > 1:
            longest = np.nanmax(np.abs(np.diff(loaded, axis=axis)), initial=1.0)
            steps = int(min(np.ceil(1.2 * longest), _FINEST) * (count - 1 + 2 * overhang)) + 1
            places = np.linspace(-overhang, count - 1 + overhang, steps)
            values = _between(fields[2:], np.clip(places, 0, count - 1), axis)
            fields = np.concatenate([_between(fields[:2], places, axis), values])
    return fields


def _stamp(image: Array, fields: Array, is_wide_along_face: bool) -> None:
    """Each place leaves Hertz's half ellipse of pressure across its line."""
    is_kept = (fields[2] >= 0.5) & np.isfinite(fields).all(axis=0)
    row, column, share, pressure, width = fields[:, is_kept]
    pressure, width = pressure / share, width / share
    across = _ACROSS
    if (widest := width.max(initial=0.0)) > len(_ACROSS) / 2:
        across = np.linspace(-0.97, 0.97, 2 * int(min(widest, COLUMNS)) + 3)
    for offset in across:
        at_row = row + offset * width * (not is_wide_along_face)
        at_column = column + offset * width * is_wide_along_face
        # Contact on a tip or an end lies on the very border, and belongs to the last pixel.
        pixel = np.clip(at_row, 0, ROWS - 1).astype(int) * COLUMNS
        pixel += np.clip(at_column, 0, COLUMNS - 1).astype(int)
        np.maximum.at(image.reshape(-1), pixel, pressure * np.sqrt(1 - offset**2))


def _between(values: Array, places: Array, axis: int) -> Array:
    """Linear in the index along one axis, and on past both ends."""
    below = np.clip(np.floor(places).astype(int), 0, values.shape[axis] - 2)
    share = (places - below).reshape([-1 if own == axis else 1 for own in range(values.ndim)])
    return lerp(values.take(below, axis), values.take(below + 1, axis), share)
