"""Two cycloid gears on parallel axes."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import permutations
from typing import Any

import numpy as np

from gearcad.analysis.contact.solution import UnloadedContact
from gearcad.analysis.contact.solvers.bounded import BoundedSolver
from gearcad.analysis.load.load_sharing import LoadedMesh
from gearcad.analysis.pair_checks import PairChecks
from gearcad.analysis.pairs.geometry import PairGeometry
from gearcad.analysis.rating.methods.local import LocalMethod
from gearcad.analysis.results.sizes import GearSizes
from gearcad.geometry.numerics import Array, lerp
from gearcad.geometry.teeth import validated_tooth
from gearcad.kinds.cycloid.gear import INNER, OUTER, CycloidGear
from gearcad.kinds.cycloid.tooth import CycloidTooth
from gearcad.model.assembly.pairs import Pair
from gearcad.model.errors import DesignError, blaming
from gearcad.model.features import (
    Gear,
)
from gearcad.model.parameters import given_values
from gearcad.model.warnings import DesignWarning, warning

# In modules on each side of the pitch circle, where the pressure is not rated.
_SPIKE_HALF_WIDTH = 0.05
_FEWEST_POSITIONS = 16


class UnloadedCycloids(UnloadedContact):
    @cached_property
    def is_line(self) -> bool:
        """Look to either side of the pitch point, where a tilt of the axes does not show."""
        start, stop = self.span or (0.0, 0.0)
        return bool(self.solver.path(lerp(start, stop, np.array([0.2, 0.8]))).is_line.all())


class CycloidMethod(LocalMethod):
    """Rates the flanks by the loaded contact, without the spike of pressure on the pitch line."""

    name = f"{LocalMethod.name}, beside the pitch line"
    not_rated = (*LocalMethod.not_rated, "the pressure spike on the pitch line")
    rates_the_peak = False
    leaves_out = (
        f"the flank safety leaves out the pressure within {_SPIKE_HALF_WIDTH:g} modules of the pitch"
        " line. Cycloids have no radius of curvature there, so the peak pressure lies there, and is far"
        " above the rated stress. That spike is taken to wear away; hard flanks may pit along it."
    )

    def pressure(self, *loaded: LoadedMesh) -> float:
        """Return the peak pressure in MPa, away from the pitch line and the tips."""
        cycle = loaded[0]
        from_pitch_line = np.abs(cycle.points.radius - self.mesh.pinion.pitch_radius)
        is_beside_spike = from_pitch_line > _SPIKE_HALF_WIDTH * self.mesh.module
        is_below_tip = cycle.pressures.to_tip >= 0
        peaks = cycle.pressures.peak * (is_beside_spike & is_below_tip)
        return float(peaks.max() or super().pressure(*loaded))


class CycloidChecks(PairChecks):
    mesh: "CycloidPair"

    solution = UnloadedCycloids
    more_contact = "Use larger rolling circles, more teeth or a longer addendum."

    def force_wanders(self) -> bool:
        """The pressure angle of cycloids changes along the path."""
        return True

    def flank_warnings(self) -> Iterator[DesignWarning]:
        rolling_diameters = self.mesh.rolling_diameters
        for role, mate in self.mesh.unmatched_circles():
            outer = rolling_diameters[role][OUTER]
            inner = rolling_diameters[mate][INNER]
            yield warning(
                "unmatched_circles",
                f"the {role}'s {OUTER} differs from the {mate}'s {INNER}, so the wheel turns"
                " unevenly.",
                "Give both the same, or leave one out.",
                role=role,
                key=OUTER,
                figures={OUTER: outer, INNER: inner},
                cure={f"{role}.{OUTER}": inner},
            )
        yield from super().flank_warnings()

    def notes(self, sizes: Mapping[str, GearSizes]) -> Iterator[str]:
        for role, asked in self.mesh.pair._given_gears.items():
            for key, value in given_values(self.mesh.gears[role]).items():
                if key not in given_values(asked):
                    yield f"{role}: {key} was set to {value:g} mm, to match its mate. Give it to use another."


class CycloidPair(PairGeometry):
    """Cycloids are conjugate at one centre distance alone, so fitting only matches their circles."""

    pair: Pair
    pinion: CycloidTooth
    wheel: CycloidTooth

    solver = BoundedSolver
    checks = CycloidChecks
    stress_method = CycloidMethod

    @classmethod
    def fit(cls, pair: Pair) -> tuple[Gear, Gear]:
        pinion = pair.pinion
        wheel = pair.wheel
        assert isinstance(pinion, CycloidGear) and isinstance(wheel, CycloidGear)
        if not math.isclose(pinion._module, wheel._module, rel_tol=1e-6):
            raise DesignError(
                f"module differs between the gears ({pinion._module:.7g} and {wheel._module:.7g}), so"
                " they cannot mesh. Give both the same.",
                key="module",
                role="wheel",
                figures={"pinion": pinion._module, "wheel": wheel._module},
            )
        distance = cls.distance_of(pair)
        if not math.isclose(pair.center_distance or distance, distance, rel_tol=1e-6):
            raise DesignError(
                f"center_distance = {pair.center_distance:g} cannot be met: these cycloids mesh at"
                f" {distance:g} mm alone. Drop it, and try another distance with center_distance_error.",
                key="center_distance",
                role="assembly",
                figures={"center_distance": distance},
            )
        if not pair.shorten_tips:
            raise DesignError(
                "shorten_tips does not apply to a cycloid pair. Drop it.",
                key="shorten_tips",
                role="assembly",
            )
        return _matched(pinion, wheel, "pinion"), _matched(wheel, pinion, "wheel")

    @classmethod
    def distance_of(cls, drive: Any) -> float:
        return float(drive.pinion._module * (drive.pinion.teeth + drive.wheel.teeth) / 2)

    def positions(self, samples: int) -> Array:
        """Under a tilt the backlash changes quickly along the path."""
        return super().positions(max(samples, _FEWEST_POSITIONS))

    def known_backlash(self) -> float | None:
        if any(self.mounting) or any(self.unmatched_circles()):
            return None
        return self.pinion.gear.backlash + self.wheel.gear.backlash

    @property
    def rolling_diameters(self) -> dict[str, dict[str, float]]:
        """The diameters of each gear's two rolling circles, by role."""
        gears = self.pinion.gear, self.wheel.gear
        return {role: gear._rolling_diameters for role, gear in zip(self.gears, gears, strict=True)}

    def unmatched_circles(self) -> Iterator[tuple[str, str]]:
        """Yield the role of each gear whose face does not suit its mate's flank, with the mate's role."""
        diameters = self.rolling_diameters
        for role, mate in permutations(diameters):
            if not math.isclose(diameters[role][OUTER], diameters[mate][INNER], rel_tol=1e-6):
                yield role, mate


def _matched(gear: CycloidGear, mate: CycloidGear, role: str) -> CycloidGear:
    """Return the gear with each circle that was left out set to the size of its counterpart."""
    wanted: dict[str, Any] = {
        OUTER: mate._rolling_diameters[INNER],
        INNER: mate.outer_rolling_diameter,
    }
    changes = {
        key: size
        for key, size in wanted.items()
        if getattr(gear, key) is None and size not in (None, gear._rolling_diameters[key])
    }
    matched = replace(gear, **changes)
    sources = " and ".join(INNER if key == OUTER else OUTER for key in changes)
    with blaming(f"{role}, matched to its mate's {sources}" if changes else role, role=role):
        validated_tooth(matched)
    return matched
