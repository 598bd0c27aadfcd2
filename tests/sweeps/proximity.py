"""The distance between two sets of faces that nearly touch."""

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepTools import BRepTools
from scipy.optimize import least_squares
from scipy.spatial import cKDTree

_GRID = np.stack(np.meshgrid(np.linspace(0, 1, 13), np.linspace(0, 1, 13)), axis=-1).reshape(-1, 2)


def distance_between(first, second):
    """Each face counts over its whole rectangle of parameters, so leave out planes and cylinders
    that are trimmed to another shape."""
    first, second = (
        [_Patch(face) for face in faces if _is_flank(face)] for faces in (first, second)
    )
    centers, sizes = np.array([p.center for p in second]), np.array([p.size for p in second])
    candidates = []
    for own in first:
        for index in np.nonzero(np.linalg.norm(centers - own.center, axis=1) < sizes + own.size)[0]:
            gaps, nearest = second[index].tree().query(own.tree().data)
            start = np.append(_GRID[gaps.argmin()], _GRID[nearest[gaps.argmin()]])
            candidates.append((gaps.min(), own, second[index], start))
    candidates.sort(key=lambda candidate: candidate[0])
    return min(_closest(*candidate[1:]) for candidate in candidates[:24])


def _is_flank(face):
    return face.geomType() not in ("CYLINDER", "CONE")


def _closest(own, other, start):
    found = least_squares(
        lambda x: own.at(x[:2]) - other.at(x[2:]),
        np.clip(start, 0.01, 0.99),
        bounds=(0, 1),
        x_scale="jac",
        ftol=1e-6,
        gtol=1e-14,
        max_nfev=60,
    )
    return np.linalg.norm(found.fun)


class _Patch:
    def __init__(self, face):
        self.surface, self._tree = BRepAdaptor_Surface(face.wrapped), None
        self.bounds = BRepTools.UVBounds_s(face.wrapped)
        self.center = self.at((0.5, 0.5))
        self.size = 1.2 * max(
            np.linalg.norm(self.at(c) - self.center) for c in ((0, 0), (1, 0), (1, 1), (0, 1))
        )

    def at(self, shares):
        u0, u1, v0, v1 = self.bounds
        return np.array(
            self.surface.Value(u0 + shares[0] * (u1 - u0), v0 + shares[1] * (v1 - v0)).Coord()
        )

    def tree(self):
        self._tree = self._tree or cKDTree([self.at(shares) for shares in _GRID])
        return self._tree
