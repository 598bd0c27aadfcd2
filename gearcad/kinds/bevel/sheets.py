"""A generated flank as a function of height and z, from exact points in its sections.

The crown gear gives a flank's point from a point of the blade, but the analysis asks for the angle at a
height, thousands of times. Both kinds of sheet run over the root of the height above a floor, in which a
cusp on that floor is smooth. A `share` runs from -1 to 1 along the face.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
import scipy
from numpy.polynomial import chebyshev

from gearcad.geometry.numerics import Array, Values

Sheet = Callable[[Values, Array], Array]  # of a height and a share


@cache
def _to_powers(count: int) -> Array:
    """The matrix from Chebyshev coefficients to those of powers."""
    matrix = np.zeros((count, count))
    for degree in range(count):
        matrix[: degree + 1, degree] = chebyshev.cheb2poly(np.eye(degree + 1)[degree])
    return matrix


def _terms(coefficients: Array, least: float) -> int:
    """How many rows matter."""
    return int(np.max(np.nonzero(np.abs(coefficients).max(axis=1) > least)[0], initial=1)) + 1


def _place(height: Values, floor: Array, span: Array, offset: float) -> Array:
    """From -1 on the floor to 1 at the top. The root is that of the height over `offset` spans lower."""
    low, high = math.sqrt(offset), math.sqrt(1 + offset)
    part = np.minimum(np.maximum((height - floor) / span, 0.0), 1.0)
    return np.asarray(np.sqrt(part + offset) * (2 / (high - low)) - (high + low) / (high - low))


def _bounds(heights: Array) -> Array:
    return np.column_stack([heights[:, 0], heights[:, -1] - heights[:, 0]])


class Polynomial:
    """Quick, and true to a nanometre on all but a few gears.

    Rows are sections at Chebyshev's nodes, and the first and last column bound the heights. Terms of
    `values` below `least` are dropped.
    """

    def __init__(self, heights: Array, values: Array, offset: float, least: float) -> None:
        (along, up), self._offset, bounds = heights[:, 2:].shape, offset, _bounds(heights)
        places = _place(heights[:, 1:-1], bounds[:, :1], bounds[:, 1:], offset)
        profiles = np.linalg.solve(chebyshev.chebvander(places, up - 1), values[:, 1:-1, None])
        fit = np.linalg.inv(chebyshev.chebvander(chebyshev.chebpts1(along), along - 1))
        terms, bounds = fit @ profiles[..., 0], fit @ bounds
        rows = max(_terms(terms, least), _terms(bounds / bounds[0, 1], least))
        columns = _terms(terms.T, least)
        across = np.hstack([bounds, terms[:, :columns] @ _to_powers(columns).T])
        self._matrix = (_to_powers(rows) @ across[:rows]).T

    def __call__(self, height: Values, share: Array) -> Array:
        powers = np.vander(share.ravel(), self._matrix.shape[1], increasing=True)
        floor, span, *terms = (self._matrix @ powers.T).reshape(-1, *share.shape)
        place = _place(height, floor, span, self._offset)
        value = terms[-1] * place + terms[-2]
        for term in terms[-3::-1]:
            value *= place
            value += term
        return np.asarray(value)


class Table:
    """For a flank that is nearly singular, or has a cusp along a part of the face only."""

    def __init__(self, shares: Array, heights: Array, values: Array) -> None:
        bounds, nodes = _bounds(heights), np.linspace(-1, 1, heights.shape[1])
        places = _place(heights, bounds[:, :1], bounds[:, 1:], 0.0)
        rows = [
            scipy.interpolate.CubicSpline(own, row)(nodes)
            for own, row in zip(places, values, strict=True)
        ]
        self._bounds = scipy.interpolate.CubicSpline(shares, bounds.T, axis=1)
        self._spline = scipy.interpolate.RectBivariateSpline(shares, nodes, rows)

    def __call__(self, height: Values, share: Array) -> Array:
        floor, span = self._bounds(share)
        return np.asarray(
            self._spline.ev(*np.broadcast_arrays(share, _place(height, floor, span, 0.0)))
        )
