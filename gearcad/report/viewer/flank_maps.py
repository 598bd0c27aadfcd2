"""What the analysis finds on a flank, as an image: rows from fillet to tip, and columns along the face."""

from typing import NamedTuple

import numpy as np

from gearcad.analysis.contact.solvers.conforming import flanks_conform
from gearcad.analysis.contact.swept_mark import GapMap
from gearcad.analysis.load.loading import Loading
from gearcad.geometry.flank import Flank
from gearcad.geometry.numerics import Array, lerp

ROWS = 80
COLUMNS = 160
_STEPS_ALONG_LINE = 200
_MOST_STEPS_BETWEEN_LINES = 8
_LINES_PER_PIXEL = 1.2
_OFFSETS_ACROSS = np.linspace(-0.9, 0.9, 9)  # places across a narrow contact, in half-widths
_WIDEST_OFFSET = 0.97  # half-widths, across a wide contact
_UNMET_GAP = 1.0  # mm; stands for the gap where the mate never passes


class _ContactPixels(NamedTuple):
    """Places on lines of contact, in the image. Arrays are (lines, places), or (places,) for one line."""

    row: Array
    column: Array
    loaded: Array  # 1 where a place carries load, and 0 where it does not
    value: Array  # such as the pressure, in the middle of the contact
    half_width: Array  # of the contact, in pixels


def flank_grid(flank: Flank, shares: Array, z: Array) -> Array:
    """Return the radii at these shares of the way from fillet to tip, as (shares, z)."""
    return lerp(flank.root_form_radius(z), flank.tip_form_radius(z), shares[:, None])


def marked_map(gaps: GapMap, compound: float) -> Array:
    """Return whether a marking compound of this thickness in mm marks each pixel."""
    gap = np.nan_to_num(gaps.gap, nan=_UNMET_GAP)
    for axis, count in enumerate((ROWS, COLUMNS)):
        pixel_centres = (np.arange(count) + 0.5) / count
        gap = _interpolated(gap, pixel_centres * (gap.shape[axis] - 1), axis)
    return gap < compound


def pressure_map(loading: Loading, index: int) -> Array:
    """Return the highest pressure in a turn on each pixel of the pinion (0) or the wheel (1), in MPa."""
    return _highest_map(loading, index, loading.through_pitch.pressures.peak, is_elliptic=True)


def level_map(loading: Loading, index: int, values: Array) -> Array:
    """Return the same for other `values` on the loaded slices, which are level across the contact."""
    return _highest_map(loading, index, values, is_elliptic=False)


def _highest_map(loading: Loading, index: int, values: Array, is_elliptic: bool) -> Array:
    """Return the highest of the slices' `values` that each pixel meets in a turn.

    Every tooth pair through one pitch is the same as one pair through its whole path. So the slices
    of all lines of contact, in the order of their angles, are a grid that lies over the flank.
    """
    slices = _slice_pixels(loading, values, on_wheel=bool(index))
    image = np.zeros((ROWS, COLUMNS))
    for series in _unbroken_series(loading):
        lines = [
            _loaded_stretch(slices, line, loading.through_pitch.bounds[line]) for line in series
        ]
        grid = _ContactPixels(*np.stack(lines, axis=1))
        _stamp(image, _with_lines_between(grid), flanks_conform(loading.mesh), is_elliptic)
    return image


def _slice_pixels(loading: Loading, values: Array, on_wheel: bool) -> _ContactPixels:
    """Return where every slice of every line of contact lies in the image, and what it carries."""
    mesh = loading.mesh
    turn = loading.through_pitch
    flank = mesh.wheel_flank if on_wheel else mesh.pinion_flank
    radius = turn.points.mate_radius if on_wheel else turn.points.radius
    z = turn.points.mate_z if on_wheel else turn.points.z
    foot = flank.root_form_radius(z)
    height = flank.tip_form_radius(z) - foot
    bottom, top = flank.ends
    with np.errstate(all="ignore"):
        # A line runs along the face and has its width up the tooth, unless the flanks conform.
        pixels_per_mm = COLUMNS / (top - bottom) if flanks_conform(mesh) else ROWS / np.abs(height)
        is_loaded = turn.force > 0
        return _ContactPixels(
            row=ROWS * (radius - foot) / height,
            column=COLUMNS * (z - bottom) / (top - bottom),
            loaded=is_loaded.astype(float),
            value=np.where(is_loaded, values, 0.0),
            half_width=np.where(is_loaded, turn.pressures.half_width * pixels_per_mm, 0.0),
        )


def _unbroken_series(loading: Loading) -> list[Array]:
    """Return the indices of the loaded lines, in series that follow each other over one flank."""
    lines = loading.through_pitch.lines
    is_loaded = loading.through_pitch.force > 0
    order = np.lexsort((lines.angle, lines.half))
    order = order[is_loaded[order].any(axis=1)]
    angle_step = loading.mesh.pinion.angular_pitch / len(loading.angles)
    skips_an_angle = np.diff(lines.angle[order]) > 1.5 * angle_step
    changes_half = np.diff(lines.half[order]) != 0
    return np.split(order, np.flatnonzero(skips_an_angle | changes_half) + 1)


def _loaded_stretch(slices: _ContactPixels, line: int, bounds: Array) -> _ContactPixels:
    """Return one line in even steps from its first load to its last. `bounds` are those of its slices.

    Each line is sliced differently, so only this makes the places on two lines correspond.
    """
    count = len(bounds) - 1
    loaded = np.flatnonzero(slices.loaded[line])
    stations = np.linspace(bounds[loaded[0]], bounds[loaded[-1] + 1], _STEPS_ALONG_LINE)
    places = np.interp(stations, bounds, np.arange(count + 1) - 0.5)
    # Beyond the middles of the end slices the line goes on, but its load stays as it is there.
    row, column = _interpolated(np.array([slices.row[line], slices.column[line]]), places, 1)
    loads = np.array([slices.loaded[line], slices.value[line], slices.half_width[line]])
    return _ContactPixels(row, column, *_interpolated(loads, np.clip(places, 0, count - 1), 1))


def _with_lines_between(grid: _ContactPixels) -> _ContactPixels:
    """Return the grid with so many more lines that they are about a pixel apart."""
    gaps = len(grid.row) - 1
    if not gaps:
        return grid
    widest_gap = np.nanmax(np.abs(np.diff([grid.row, grid.column], axis=1)), initial=1.0)
    steps_in_gap = int(min(np.ceil(_LINES_PER_PIXEL * widest_gap), _MOST_STEPS_BETWEEN_LINES))
    places = np.linspace(0, gaps, steps_in_gap * gaps + 1)
    return _ContactPixels(*_interpolated(np.array(grid), places, 1))


def _stamp(image: Array, grid: _ContactPixels, is_wide_along_face: bool, is_elliptic: bool) -> None:
    """Raise the image to the value at each loaded place, across the line as Hertz's half ellipse or level."""
    is_kept = (grid.loaded >= 0.5) & np.isfinite(grid).all(axis=0)
    kept = _ContactPixels(*(values[is_kept] for values in grid))
    offsets = _OFFSETS_ACROSS
    widest = kept.half_width.max(initial=0.0)
    if widest > len(offsets) / 2:
        offsets = np.linspace(-_WIDEST_OFFSET, _WIDEST_OFFSET, 2 * int(min(widest, COLUMNS)) + 3)
    for offset in offsets:
        shift = offset * kept.half_width
        row = kept.row if is_wide_along_face else kept.row + shift
        column = kept.column + shift if is_wide_along_face else kept.column
        # Contact on a tip or an end lies on the very border, and belongs to the last pixel.
        pixel = np.clip(row, 0, ROWS - 1).astype(int) * COLUMNS
        pixel += np.clip(column, 0, COLUMNS - 1).astype(int)
        height = np.sqrt(1 - offset**2) if is_elliptic else 1.0
        np.maximum.at(image.reshape(-1), pixel, kept.value * height)


def _interpolated(values: Array, places: Array, axis: int) -> Array:
    """Return the values at fractional indices along one axis: linearly, and on past both ends."""
    below = np.clip(np.floor(places).astype(int), 0, values.shape[axis] - 2)
    shape = [1] * values.ndim
    shape[axis] = -1
    share = (places - below).reshape(shape)
    return lerp(values.take(below, axis), values.take(below + 1, axis), share)
