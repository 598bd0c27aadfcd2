"""The bottom of a wheel's gap where several cuts of the hob overlap.

Each cut has its own depth, so the outline has steps and ridges, and neither radius nor angle runs
evenly along it. But all of it can be seen from the middle of the gap. So it is found on a fan of
rays from there: each ray ends on the cut that reaches furthest along it.
"""

from dataclasses import replace

import numpy as np

from gearcad.geometry.loft import Basis
from gearcad.geometry.numerics import Array, Values, lerp
from gearcad.kinds.worm.hobbing import Hob, Setting

_NODES = np.linspace(0, 1, 11)
_STEPS = np.linspace(0, 1, 161)


class SharedRoot:
    """The outline below the radius `form`, in the hob's planes `z`, both of shape (n, 1).

    A place is a complex number: the arc from the fan's centre towards the hob's reference side, and
    the depth below `form`. Results are a radius and the angle from the middle of the gap.
    """

    def __init__(self, hob: Hob, z: Array, form: Array, grow: Values) -> None:
        self._hob, self._z, self._form, self._grow = hob, z, form, grow
        self._roots = {cut: np.minimum(hob.root(z, cut, grow)[0], form) for cut in hob.settings}
        spread = Basis(_NODES).at(_STEPS).T
        sides = {cut: (self._reach(cut, _NODES), self._far_reach(cut)) for cut in hob.settings}
        near, far = sides[hob.settings[0]]
        self._center = (near[:, -1:] + far[:, -1:]) / 2
        # From the top of the near fillet, over the land, to the top of the far one.
        self._outlines = {
            cut: np.hstack(
                [
                    self._place(cut, _STEPS, near @ spread)[:, ::-1],
                    self._place(cut, _STEPS, far @ spread),
                ]
            )
            for cut, (near, far) in sides.items()
        }

    def fillet(self, share: Array) -> tuple[Array, Array]:
        """From the edge of the first cut's land (0) up to `form` (1)."""
        first, *others = self._hob.settings
        aims = self._place(first, share, self._reach(first, share))
        lengths = [np.abs(aims)]
        for cut in others:
            length, index = _hits(self._outlines[cut], aims)
            # The table rounds off the crease of an undercut, so an exact point corrects it.
            own_share = np.maximum(1 - index / (len(_STEPS) - 1), 0.0)
            exact = self._place(cut, own_share, self._reach(cut, own_share))
            miss = np.abs(exact) - _hits(self._outlines[cut], exact)[0]
            lengths.append(np.where(self._roots[cut] < self._form, length + miss, 0.0))
        return self._polar(aims / lengths[0] * np.max(lengths, axis=0))

    def land(self, share: Array, radius: Array, angle: Array) -> tuple[Array, Array]:
        """From the near fillet (0) to the far one (1), which starts at this radius and angle."""
        near = self._outlines[self._hob.settings[0]][:, len(_STEPS) - 1, None]
        far = self._form * (angle - self._center) + 1j * (self._form - radius)
        aims = lerp(near, far, share)
        lengths = [
            np.where(self._roots[cut] < self._form, _hits(outline, aims)[0], 0.0)
            for cut, outline in self._outlines.items()
        ]
        return self._polar(aims / np.abs(aims) * np.max(lengths, axis=0))

    def _radius(self, cut: Setting, share: Array) -> Array:
        return lerp(self._roots[cut], self._form, share**2)

    def _reach(self, cut: Setting, share: Array) -> Array:
        return self._hob.reach(self._radius(cut, share), self._z, cut, self._grow)[0]

    def _far_reach(self, cut: Setting) -> Array:
        turned = replace(cut, rise=-cut.rise, table_turn=-cut.table_turn)
        return -self._hob.reach(self._radius(cut, _NODES), -self._z, turned, self._grow)[0]

    def _place(self, cut: Setting, share: Array, angle: Array) -> Array:
        depth = (self._form - self._roots[cut]) * (1 - share**2)
        return np.asarray(self._form * (angle - self._center) + 1j * depth)

    def _polar(self, places: Array) -> tuple[Array, Array]:
        return self._form - places.imag, self._center + places.real / self._form


def _hits(outline: Array, aims: Array) -> tuple[Array, Array]:
    """Where rays through `aims` meet each row's polyline: the distance, and the index along it."""
    bearings = np.maximum.accumulate(np.abs(np.angle(outline)), axis=1)
    wanted = np.abs(np.angle(aims))
    passed = np.array([np.searchsorted(*row) for row in zip(bearings, wanted, strict=True)])
    index = np.clip(passed - 1, 0, outline.shape[1] - 2)
    start, end = (
        np.take_along_axis(outline, index + step, axis=1) * np.exp(-1j * wanted) for step in (0, 1)
    )
    share = np.clip(-start.imag / np.maximum(end.imag - start.imag, 1e-300), 0, 1)
    return lerp(start.real, end.real, share), index + share
