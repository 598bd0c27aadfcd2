"""Root finding and maximisation for whole arrays of problems at once."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

Array = NDArray[Any]
Values = Array | float
Function = Callable[[Array], Array]
Curve = Callable[[Array], Array]  # from shares of 0 to 1, to points x + iy
PolarCurve = Callable[[Array], tuple[Array, Array]]

_GOLDEN = (5**0.5 - 1) / 2
_FEW = 900  # points of a flank, which cost about as much as the call that asks for them


def bisect(is_past: Function, before: Values, past: Values, steps: int = 48) -> Array:
    """Where `is_past` turns true, between a value where it is false and one where it is true."""
    low, high = np.broadcast_arrays(np.asarray(before, float), np.asarray(past, float))
    for _ in range(steps):
        middle = (low + high) / 2
        beyond = is_past(middle)
        low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
    return (low + high) / 2


def crossings(function: Function, low: float, high: float, samples: int = 33) -> list[float]:
    """Every place between `low` and `high` where a smooth function changes sign."""
    nodes = np.linspace(low, high, samples)
    positive = function(nodes) > 0
    (cells,) = np.nonzero(positive[:-1] != positive[1:])
    if not cells.size:
        return []
    found = bisect(lambda x: (function(x) > 0) != positive[cells], nodes[cells], nodes[cells + 1])
    return [float(value) for value in found]


def golden(function: Function, low: Array, high: Array, steps: int) -> tuple[Array, Array]:
    """The place and value of the one maximum in each bracket, which may be a corner."""
    best = low + _GOLDEN * (high - low)
    value = function(best)
    near, far = high, low
    for _ in range(steps):
        trial = best + (1 - _GOLDEN) * (far - best)
        trial_value = function(trial)
        better = trial_value > value
        near, far = np.where(better, best, trial), np.where(better, far, near)
        best, value = np.where(better, trial, best), np.maximum(trial_value, value)
    return best, value


def golden_ahead(function: Function, low: Array, high: Array, steps: int) -> tuple[Array, Array]:
    """The same search in fewer calls, for a `function` that also takes one more axis in front.

    With few brackets, one call tries every place to which the next two or three steps can lead.
    """
    depth = sum(low.size * count <= _FEW for count in (3, 7)) + 1
    if depth == 1 or not low.size:
        return golden(function, low, high, steps)
    shape, columns = low.shape, np.arange(low.size)
    near, far = high.reshape(1, -1), low.reshape(1, -1)
    best, value = far + _GOLDEN * (near - far), None
    for done in range(0, steps, depth):
        trials = [best] if value is None else []
        levels = range(min(depth, steps - done))
        for _ in levels:  # the brackets after a worse trial, and then those after a better one
            trials.append(trial := best + (1 - _GOLDEN) * (far - best))
            near, far, best = (
                np.concatenate(both) for both in ((trial, best), (near, far), (best, trial))
            )
        values = function(np.concatenate(trials).reshape(-1, *shape)).ravel()
        if value is None:
            value, values = values[: low.size], values[low.size :]
        way = columns
        for level in levels:
            width = low.size << level
            trial_value = values[width - low.size :].take(way)
            way, value = way + width * (trial_value > value), np.maximum(trial_value, value)
        near, far, best = near.take(way)[None], far.take(way)[None], best.take(way)[None]
    assert value is not None
    return best.reshape(shape), value.reshape(shape)


def climb(function: Function, start: Array, stride: float) -> Array:
    """The nearest maximum uphill of `start`, which may be a corner; NaN if none is within 100 strides."""
    value = function(start)
    step = np.where(function(start + stride) > value, stride, -stride)
    behind, best = start - step, start
    for _ in range(10):
        ahead = function(best + step)
        rises = ahead > value
        if not rises.any():
            break
        behind, best = np.where(rises, best, behind), np.where(rises, best + step, best)
        value, step = np.where(rises, ahead, value), np.where(rises, 1.5 * step, step)
    return np.where(rises, np.nan, golden(function, behind, best + step, 28)[0])


def maximize(
    function: Function, low: Values, high: Values, shape: tuple[int, ...], samples: int, steps: int
) -> tuple[Array, Array]:
    """The highest of several maxima: a scan, then a golden-section search about its best node.

    `function` takes arrays of `shape`, with or without one more axis in front.
    """
    start, width = np.broadcast_to(low, shape), np.subtract(high, low) / (samples - 1)
    values = function(start + width * np.arange(samples).reshape(-1, *[1] * len(shape)))
    node, scanned = start + width * values.argmax(axis=0), values.max(axis=0)
    place, value = golden_ahead(
        function, np.maximum(node - width, low), np.minimum(node + width, high), steps
    )
    return np.where(value > scanned, place, node), np.maximum(value, scanned)


def tabulated(function: Function, breaks: list[float]) -> Callable[[Values], Array]:
    """A spline through a costly function that is smooth between `breaks`. It is level beyond them."""
    shares = (1 - np.cos(np.linspace(0, np.pi, 65))) / 2
    nodes = [lerp(low, high, shares) for low, high in pairwise(breaks)]
    pieces = np.hstack([scipy.interpolate.CubicSpline(own, function(own)).c for own in nodes])
    spline = scipy.interpolate.PPoly(pieces, np.append([own[:-1] for own in nodes], breaks[-1]))
    return lambda x: spline(np.clip(x, breaks[0], breaks[-1]))


def lerp(start: Values, end: Values, share: Values) -> Array:
    return np.asarray(start + np.subtract(end, start) * share)


def alike(*parts: Values) -> list[Array]:
    """Arrays of one shape. For small ones, copying is quicker than `np.broadcast_arrays`."""
    shape, arrays = np.broadcast(*parts).shape, [np.asarray(part) for part in parts]
    for index, part in enumerate(arrays):
        if part.shape != shape:
            arrays[index] = np.empty(shape, part.dtype)
            arrays[index][...] = part
    return arrays
