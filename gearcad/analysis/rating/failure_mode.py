"""The seam between one way for a gear to fail and the rest of a rating."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar

from gearcad.model.strength.load import Load


class FailureMode(ABC):
    """One way to fail, such as a root that breaks, as one standard rates it for one mesh."""

    key: ClassVar[str]  # under which each gear's rating holds it, such as "root"
    fate: ClassVar[str]  # the verb in "the root will break"
    torque_power: ClassVar[float]  # the torque goes about as this power of the stress
    is_stress: ClassVar[bool] = True  # whether a stress rates it, so that it fails as an overload
    accumulates: ClassVar[bool] = True  # whether the damage of a spectrum's steps adds up

    @classmethod
    def subject(cls) -> str:
        """Return its name in the verdict's list of what was judged."""
        return f"{cls.key} strength"

    @classmethod
    def required_safety(cls, load: Load | None) -> float:
        """Return the safety that a load asks for by a key such as `root_safety`, or else 1."""
        return getattr(load, f"{cls.key}_safety", None) or 1.0

    @abstractmethod
    def strength(self, index: int, load: Load, sample: Any) -> Mapping[str, Any] | None:
        """Return the keys of a `Strength` for the pinion (0) or the wheel (1).

        `sample` is what its standard has read off the loaded contact. `safety` is None if no limit is known.
        The whole result is None for a gear that cannot fail in this way.
        """

    def margin(self, rating: Any, required: float) -> float:
        """Return about the allowable torque over the real one, for a `required` safety."""
        return float((rating.safety / required) ** self.torque_power)

    def with_safety(self, rating: Mapping[str, Any], safety: float) -> dict[str, Any]:
        """Return a rating with another safety, and the limit that goes with it."""
        return {**rating, "safety": safety, "limit": safety * rating["stress"]}

    def failure(self, gear: Any) -> str:
        """Say how a gear with this rating fails, in a sentence that follows "at this torque"."""
        rating = gear[self.key]
        return (
            f"the {self.key} will {self.fate}. Its stress is {rating.stress:.0f} MPa,"
            f" and the limit for {gear.material} is {rating.limit:.0f}."
        )
