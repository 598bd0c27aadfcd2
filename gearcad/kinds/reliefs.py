"""The shape of a relief at one end of a tooth's profile."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gearcad.geometry.numerics import Array, Values

SHAPES = ("parabolic", "linear")
USUAL_LENGTH = 0.4  # modules


class ProfileRelief(NamedTuple):
    """It grows from nothing to `amount` over a radial `length`, and carries on past its end."""

    amount: float
    length: float
    shape: str
    way: int  # +1 if it grows with the radius

    @property
    def has_kink(self) -> bool:
        return self.shape == "linear"

    def start(self, end: Values) -> Array:
        """The radius at which it leaves the involute, given that of its full amount."""
        return np.asarray(end - self.way * self.length)

    def at(
        self, radius: Values, end: Values, roll: Callable[[Array], Values], branch: Values = 1.0
    ) -> Array:
        """The depth along the normal. `roll` gives the roll length at a radius."""
        if not self.has_kink:
            return self.amount * np.maximum(self.way * (radius - end) / self.length + 1, 0.0) ** 2
        start = roll(self.start(end))
        # A tooth that lies wholly inside its base circle has no roll, and is refused for that.
        whole = np.maximum(self.way * (roll(np.asarray(end)) - start), 1e-12)
        into = self.way * (branch * roll(np.asarray(radius)) - start)
        return self.amount * np.maximum(into / whole, 0.0)
