"""A Cholesky factorisation by nested dissection (George, 1973).

The mesh is halved again and again, and each part eliminates the nodes that no other shares. All the work
is on dense blocks, so hundreds of load cases cost less than the factorisation.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import cholesky, solve_triangular

from gearcad.geometry.numerics import Array

_LEAF = 16  # elements
_CUTS = (0.35, 0.5, 0.65)


class _Step(NamedTuple):
    inner: Array  # the unknowns that it eliminates
    outer: Array
    factor: Array
    coupling: Array


class Factors:
    """Of a stiffness matrix with three unknowns at each node.

    `elements` lists the nodes of each, and `places` has coordinates by which to sort them into halves.
    `stiffness` gives the matrices of some elements, and is asked once for each.
    """

    def __init__(
        self, elements: Array, places: Array, is_held: Array, stiffness: Callable[[Array], Array]
    ) -> None:
        self._elements, self._places, self._is_held = elements, places, is_held
        self._uses = np.bincount(elements.ravel())
        self._steps: list[_Step] = []
        self._condensed(np.arange(len(elements)), stiffness)

    def solve(self, forces: Array) -> Array:
        """From (nodes, 3, cases) to the movements, in place."""
        forces[self._is_held] = 0.0
        values = forces.reshape(-1, forces.shape[-1])
        for inner, outer, factor, coupling in self._steps:
            values[inner] = own = solve_triangular(factor, values[inner], "T", check_finite=False)
            values[outer] -= coupling.T @ own
        for inner, outer, factor, coupling in reversed(self._steps):
            own = values[inner] - coupling @ values[outer]
            values[inner] = solve_triangular(factor, own, check_finite=False)
        return values.reshape(forces.shape)

    def _condensed(self, part: Array, stiffness: Callable[[Array], Array]) -> tuple[Array, Array]:
        """The unknowns that a part shares with the rest, and its stiffness at those."""
        if len(part) > _LEAF:
            pieces = [self._condensed(half, stiffness) for half in self._halves(part)]
        else:
            pieces = list(zip(_unknowns(self._elements[part]), stiffness(part), strict=True))
        nodes, uses = np.unique(self._elements[part], return_counts=True)
        left = np.concatenate([unknowns[::3] // 3 for unknowns, _ in pieces])
        is_open, is_shared = np.isin(nodes, left) & ~self._is_held[nodes], uses < self._uses[nodes]
        inner, outer = (_unknowns(nodes[is_open & own]) for own in (~is_shared, is_shared))

        # One more row and column take what belongs to the held nodes.
        size, count = len(inner) + len(outer), len(inner)
        rows = np.full(3 * len(self._uses), size)
        rows[inner], rows[outer] = np.arange(count), np.arange(count, size)
        matrix = np.zeros((size + 1, size + 1))
        while pieces:
            unknowns, own = pieces.pop()
            matrix.ravel()[(size + 1) * rows[unknowns, None] + rows[unknowns]] += own
        rest = matrix[count:size, count:size]
        if not count:
            return outer, rest
        factor = cholesky(matrix[:count, :count], check_finite=False)
        coupling = solve_triangular(factor, matrix[:count, count:size], "T", check_finite=False)
        self._steps.append(_Step(inner, outer, factor, coupling))
        return outer, rest - coupling.T @ coupling

    def _halves(self, part: Array) -> tuple[Array, Array]:
        """Of a few cuts along each coordinate, the one through the fewest nodes for its balance."""
        nodes = np.unique(self._elements[part], return_inverse=True)[1].reshape(len(part), -1)
        uses = np.bincount(nodes.ravel())

        def cost(is_first: Array) -> float:
            own, share = np.bincount(nodes[is_first].ravel(), minlength=len(uses)), is_first.mean()
            return float(np.sum((own > 0) & (own < uses)) / (share * (1 - share)))

        cuts = [np.arange(len(part)) < len(part) // 2]
        for places in self._places[part].T:
            limits = np.sort(places)[(len(part) * np.array(_CUTS)).astype(int)]
            cuts += [places < limit for limit in limits if limit > places.min()]
        is_first = min(cuts, key=cost)
        return part[is_first], part[~is_first]


def _unknowns(nodes: Array) -> Array:
    return (3 * nodes[..., None] + np.arange(3)).reshape(*nodes.shape[:-1], -1)
