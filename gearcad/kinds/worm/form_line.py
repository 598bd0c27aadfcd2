"""The line on a worm wheel's tooth below which the hob's tip round cuts, and above it the blade.

On an undercut wheel the two surfaces cross there at an angle. Two patches meet on the line, so it
has to follow such a crease as closely as they follow the surface.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
import scipy

from gearcad.geometry.numerics import Array

Overrun = Callable[[Array, Array], Array]

_NODES = 33  # across the face, to start with
_PROBES = np.linspace(0, 1, 11)[:, None]
_DIGITS = 7
_MOST_PASSES = 6
_LEAP = 0.02  # modules along the hob's flank, from one side of a crease to the other


def form_line(
    overrun: Overrun,
    bounds: Callable[[Array], tuple[Array, Array]],
    planes: Sequence[float],
    tolerance: float,
) -> "scipy.interpolate.PPoly":
    """The line's radius against z. It is smooth between `planes`.

    `overrun(radius, z)` is how many modules past the end of its blade the hob cuts a point, and
    `bounds(z)` are the radii to search between.
    """
    width = planes[-1] - planes[0]
    counts = [int(_NODES * (high - low) / width) + 4 for low, high in pairwise(planes)]
    z = np.unique(
        np.hstack([np.linspace(*ends, n) for ends, n in zip(pairwise(planes), counts, strict=True)])
    )
    radius, is_crease = _crossing(overrun, z, *bounds(z))
    line, doubtful = _through(z, radius, planes), is_crease[1:] | is_crease[:-1]
    for _ in range(_MOST_PASSES):
        if not doubtful.any():
            break
        (cells,) = np.nonzero(doubtful)
        middles = (z[cells] + z[cells + 1]) / 2
        exact, is_crease = _crossing(overrun, middles, *bounds(middles))
        doubtful[cells] = is_off = is_crease & (np.abs(line(middles) - exact) > tolerance)
        doubtful = np.insert(doubtful, cells, is_off)
        z, radius = np.insert(z, cells + 1, middles), np.insert(radius, cells + 1, exact)
        line = _through(z, radius, planes)
    return line


def _crossing(overrun: Overrun, z: Array, low: Array, high: Array) -> tuple[Array, Array]:
    """The highest radius that the round cuts, and whether the blade takes over with a leap."""
    columns = np.arange(len(z))
    for _ in range(_DIGITS):
        radii = low + (high - low) * _PROBES
        past = overrun(radii, z)
        cell = np.clip(np.sum(past >= 0, axis=0) - 1, 0, len(_PROBES) - 2)
        low, high = radii[cell, columns], radii[cell + 1, columns]
    return (low + high) / 2, past[cell, columns] - past[cell + 1, columns] > _LEAP


def _through(z: Array, radius: Array, planes: Sequence[float]) -> "scipy.interpolate.PPoly":
    stretches = [(z >= low) & (z <= high) for low, high in pairwise(planes)]
    return scipy.interpolate.PPoly(
        np.hstack([scipy.interpolate.CubicSpline(z[own], radius[own]).c for own in stretches]), z
    )
