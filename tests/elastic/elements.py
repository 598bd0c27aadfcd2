"""A spur tooth in finite elements: five teeth on a rim of five modules, held at its cut sides.

A line load that is even along the face gives plane strain. One that varies as cos(k·z) is still a plane
problem, with a third displacement that varies as sin(k·z).
"""

import numpy as np
import skfem
from matplotlib.path import Path
from scipy.sparse.linalg import splu
from scipy.spatial import Delaunay, cKDTree

ALPHA = np.radians(20)
_RIM, _DEDENDUM, _ROUND = 5.0, 1.25, 0.38


def _flank(teeth, radius):
    """Of module 1, with the tooth along the real axis."""
    angle = np.arccos(teeth / 2 * np.cos(ALPHA) / radius)
    half = np.pi / (2 * teeth) + np.tan(ALPHA) - ALPHA - np.tan(angle) + angle
    return radius * np.exp(1j * half)


def _side(teeth):
    """From the middle of the tip to the middle of the gap. The pinion must not be undercut."""
    pitch, depth = teeth / 2, _DEDENDUM - _ROUND
    across = np.pi / 4 + depth * np.tan(ALPHA) + _ROUND / np.cos(ALPHA)
    lean = np.linspace(np.pi / 2 - ALPHA, 0, 200)
    offset = depth * np.tan(lean)
    cutting = pitch - depth - 1j * offset - _ROUND * np.exp(1j * lean)
    fillet = cutting * np.exp(1j * (across + offset) / pitch)
    flank = _flank(teeth, np.linspace(pitch + 1, abs(fillet[0]), 4000))
    return np.hstack([pitch + 1, flank, fillet[1:], abs(fillet[-1]) * np.exp(1j * np.pi / teeth)])


def _mesh(teeth, spot, width, fineness):
    def size(points):
        graded = np.minimum(
            width / 5 + 0.22 * np.abs(points - spot), 0.1 + 0.12 * np.abs(points - teeth / 2)
        )
        return graded / fineness

    def along(curve):
        length = np.append(0, np.cumsum(np.abs(np.diff(curve))))
        places = np.linspace(0, length[-1], 20_000)
        points = np.interp(places, length, curve)
        count = np.append(0, np.cumsum(np.diff(places) / size(points[1:])))
        return np.interp(np.linspace(0, count[-1], int(count[-1]) + 2), count, points)[:-1]

    side, inner = _side(teeth), teeth / 2 - _DEDENDUM - _RIM
    turns = np.exp(2j * np.pi * np.arange(-2, 3) / teeth)
    pieces = [side[:0:-1].conj(), np.array([side[1].conj(), side[1]]), side[1:]]
    curves = [turn * piece for turn in turns for piece in pieces]
    bottom = inner * np.exp(1j * np.linspace(5, -5, 200) * np.pi / teeth)
    curves += [np.array([curves[-1][-1], bottom[0]]), bottom, np.array([bottom[-1], curves[0][0]])]
    outline = np.hstack([along(curve) for curve in curves])

    def plane(points):
        return np.column_stack([points.real, points.imag])

    # A quadtree's centres fill the inside.
    cells, step, inside = np.array([teeth / 2 + 0j]), 32.0, []
    while cells.size:
        step /= 2
        cells = (cells[:, None] + step / 2 * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])).ravel()
        is_fine = step < 1.4 * size(cells)
        inside, cells = [*inside, *cells[is_fine]], cells[~is_fine]
    inside, region = np.array(inside), Path(plane(outline))
    clear = cKDTree(plane(outline)).query(plane(inside))[0] > 0.8 * size(inside)
    points = plane(np.append(outline, inside[clear & region.contains_points(plane(inside))]))
    triangles = Delaunay(points).simplices
    corners = points[triangles] @ [1, 1j]
    area = ((corners[:, 1] - corners[:, 0]).conj() * (corners[:, 2] - corners[:, 0])).imag
    kept = region.contains_points(points[triangles].mean(axis=1)) & (np.abs(area) > 1e-9)
    return skfem.MeshTri(points.T.copy(), triangles[kept].T.copy()), inner


def compliance(teeth, radius, width, wavenumbers=(0.0,), poisson=0.3, fineness=1.0):
    """E times the movement of the middle of a Hertz strip, for a line load of 1, at each wavenumber.

    Lengths are modules, and `width` is half the strip's.
    """
    spot = _flank(teeth, radius)
    tangent = _flank(teeth, radius + 1e-6) - spot
    inward = -1j * tangent / abs(tangent)
    mesh, inner = _mesh(teeth, spot, width, fineness)
    element = skfem.ElementVector(skfem.ElementTriP2(), 3)
    basis, surface = skfem.Basis(mesh, element), skfem.FacetBasis(mesh, element, intorder=8)
    shear, lame = 0.5 / (1 + poisson), poisson / ((1 + poisson) * (1 - 2 * poisson))

    def stiffness(k):
        def strains(u):
            (xx, xy), (yx, yy), (zx, zy) = u.grad
            return (xx, yy, k * u[2]), (xy + yx, zx - k * u[0], zy - k * u[1])

        def form(u, v, w):
            (a, b), (c, d) = strains(u), strains(v)
            products = (2 * a[i] * c[i] + b[i] * d[i] for i in range(3))
            return lame * sum(a) * sum(c) + shear * sum(products)

        return skfem.BilinearForm(form).assemble(basis)

    def strip(half):
        def form(v, w):
            share = np.abs(w.x[0] + 1j * w.x[1] - spot) / half
            return np.sqrt(np.maximum(1 - share**2, 0)) * (v[0] * inward.real + v[1] * inward.imag)

        load = skfem.LinearForm(form).assemble(surface)
        x, y, _ = basis.split_indices()
        return load / np.hypot(load[x].sum(), load[y].sum())

    def is_held(x):
        point = x[0] + 1j * x[1]
        return (abs(point) < inner + 1e-6) | (abs(np.angle(point)) > 5 * np.pi / teeth - 1e-6)

    free = basis.complement_dofs(basis.get_dofs(mesh.facets_satisfying(is_held, True)))
    load, middle = strip(width)[free], strip(width / 5)[free]
    return np.array(
        [middle @ splu(stiffness(k)[free][:, free].tocsc()).solve(load) for k in wavenumbers]
    )
