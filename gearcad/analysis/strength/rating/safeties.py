"""The safeties of a mesh under its load, what they say of it, and the torque that it may carry."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearcad.analysis.results.rating import GearRating
from gearcad.analysis.strength.load_sharing import share_load
from gearcad.analysis.strength.loaded_results import Loading
from gearcad.analysis.strength.rating.ledger import Ledger
from gearcad.analysis.strength.rating.limits import Limit, Limits, Stock, best_stock, stock_of
from gearcad.analysis.strength.rating.method import USUAL_CLASS, Method, Stress
from gearcad.geometry.numerics import Array
from gearcad.model.parameters import given
from gearcad.model.results import DesignWarning, warning
from gearcad.model.strength.load import Load
from gearcad.standards.load_factors import FASTEST
from gearcad.standards.stresses import SHARPEST_NOTCH

PLACES = {"root": 1, "flank": 2}  # the torque goes about as this power of the stress
_MOST_DEFLECTION = 0.15  # modules; beyond it, teeth no longer meet where their drawing does
_ROUGH = 12, 16  # positions and slices, in the search for the allowable torque
_MOST_STEPS, _CLOSE = 8, 0.004


class Weakest(NamedTuple):
    margin: float  # about the allowable torque over the real one
    safety: float
    role: str
    place: str


class _Step(NamedTuple):
    """Of the search for the allowable torque."""

    torque: float
    weakest: Weakest
    sample: Array
    slope: float  # the power of the torque with which the margin falls


def ratings_of(
    method: Method, load: Load, sample: Array, stocks: list[Stock] | None = None
) -> dict[str, GearRating]:
    """By role."""
    gears, found = method.mesh.drive.gears, {}
    stocks = stocks or [stock_of(gear) for gear in gears.values()]
    for index, (role, gear) in enumerate(gears.items()):
        limits, section = Limits(method, index, load, stocks), method.sections[index]
        root, flank = (Ledger(role, load, gear.factors) for _ in PLACES)
        bending, pressure = (
            method.root(index, load, sample, root),
            method.flank(index, load, sample, flank),
        )
        sizes = {
            "diameter": method.flanks[index].tooth.diameter(section.radius.item()),
            "thickness": section.thickness.item(),
            "fillet_radius": section.fillet_radius.item(),
            "lever": bending.lever,
            "load_angle": bending.load_angle,
        }
        found[role] = GearRating(
            material=stocks[index].label,
            cycles=limits.cycles,
            root=_strength(bending, limits.root(root), root) | {"section": sizes},
            flank=_strength(pressure, limits.flank(flank, method.curvature(sample)), flank),
        )
    return found


def _strength(stress: Stress, limit: Limit, ledger: Ledger) -> dict[str, object]:
    return {
        "nominal_stress": stress.nominal,
        "stress": stress.real,
        "material_limit": limit.material,
        "limit": limit.value,
        "safety": limit.value and limit.value / stress.real,
        "basis": limit.basis,
        "factors": ledger.entries,
    }


def weakest_of(gears: dict[str, GearRating], load: Load | None = None) -> Weakest:
    """Against the safeties that a `load` asks for, or else against 1."""
    found = [Weakest(math.inf, math.inf, "", "")]
    for role, gear in gears.items():
        for place, power in PLACES.items():
            if safety := gear[place].safety:
                asked = getattr(load, f"{place}_safety", 1.0)
                found.append(Weakest((safety / asked) ** power, safety, role, place))
    return min(found)


def _deflection(loading: Loading) -> float:
    return float(loading.turn.lag.mean()) * loading.mesh.wheel.lever


class Rated:
    """A loaded mesh with its safeties."""

    def __init__(self, method: Method, loading: Loading) -> None:
        self.method, self.loading, self.load = method, loading, loading.load
        self.stocks = [stock_of(gear) for gear in loading.mesh.drive.gears.values()]
        self.sample = method.full_sample(loading)
        self.gears = ratings_of(method, self.load, self.sample)

    @property
    def least(self) -> dict[str, float | None]:
        """`root_safety` and `flank_safety`, each of the weaker gear. None if either's is unknown."""
        found = {place: [gear[place].safety for gear in self.gears.values()] for place in PLACES}
        return {f"{key}_safety": None if None in own else min(own) for key, own in found.items()}

    @property
    def margin(self) -> float:
        """Under 1 where a safety is less than the one that is asked for."""
        return weakest_of(self.gears, self.load).margin

    @cached_property
    def allowable(self) -> tuple[float, str] | None:
        """The torque and what limits it. The contact is solved anew, as its pattern changes with the load."""
        if None in self.least.values():
            return None
        scale, mesh = self.sample / self._rough_sample(self.load), self.loading.mesh
        start = _Step(self.loading.torque, weakest_of(self.gears, self.load), self.sample, 1.0)
        found = self._search(start, lambda load: scale * self._rough_sample(load))
        is_steady = np.isclose(found.sample[0], self.sample[0], rtol=1e-3)
        if not is_steady or found.weakest.place == "root":
            found = self._search(
                found, lambda load: self.method.full_sample(Loading(mesh, load)), True
            )
        torque, place = found.torque, f"{found.weakest.role}.{found.weakest.place}"
        # The deflection grows less quickly than the torque, so most pairs need no further solution.
        most = 0.99 * _MOST_DEFLECTION * mesh.module
        deflection = self._deflection * max(torque / self.loading.torque, 1.0)
        for step in range(_MOST_STEPS):
            if deflection <= most:
                break
            if step:
                torque, place = torque * (0.99 * most / deflection) ** 1.2, "mesh.deflection"
            deflection = _deflection(Loading(mesh, self.load._at(torque)))
        return torque, place

    def _search(
        self, step: _Step, sample_at: Callable[[Load], Array], is_guess: bool = False
    ) -> _Step:
        """Secants on logarithmic axes, up to a margin of just over 1."""
        for _ in range(_MOST_STEPS):
            margin = step.weakest.margin
            if 1 <= margin < 1 + _CLOSE and not is_guess:
                break
            torque = step.torque * (margin / (1 + _CLOSE / 4)) ** (1 / step.slope)
            load = self.load._at(torque := min(max(torque, 1e-9), 1e9))
            sample, slope = sample_at(load), step.slope
            weakest = weakest_of(ratings_of(self.method, load, sample), load)
            if torque != step.torque and not is_guess:
                slope = math.log(margin / weakest.margin) / math.log(torque / step.torque)
            step, is_guess = _Step(torque, weakest, sample, min(max(slope, 0.3), 1.5)), False
        return step

    def _rough_sample(self, load: Load) -> Array:
        mesh = self.loading.mesh
        loaded = share_load(mesh, mesh.positions(_ROUGH[0]), load, _ROUGH[1])
        return self.sample if loaded is None else self.method.sample(loaded)

    @property
    def _deflection(self) -> float:
        return _deflection(self.loading)

    def warnings(self) -> Iterator[DesignWarning]:
        yield from self._overload_warnings()
        yield from self.method.warnings(self.load, self.sample)
        for role, gear in self.gears.items():
            section = gear.root.section
            if section.thickness > 2 * SHARPEST_NOTCH * section.fillet_radius:
                yield warning(
                    "sharp_root",
                    f"{role}: a fillet of {section.fillet_radius:.2g} mm is sharper than those for which"
                    " the root stress is known, so it is a guess. Use a larger root_radius.",
                )
        if self.method.speed_index(self.load) > FASTEST and not self.load.dynamic_factor:
            yield warning(
                "high_speed",
                f"at {self.load.speed:g} rpm the mesh may resonate, and the dynamic factor is a guess."
                " Give dynamic_factor, or use fewer teeth.",
            )
        if unused := self._unused():
            yield warning(
                "unused_factor", f"this rating has no use for {' or '.join(unused)}. Drop it."
            )

    def _overload_warnings(self) -> Iterator[DesignWarning]:
        mesh, at = self.loading.mesh, f"at a torque of {self.loading.torque:.4g} N·m"
        gears, cure = self.gears, "Reduce the torque, or use larger or wider gears"
        if self.loading.face.strips.min() < self.loading.face.strips.max() / 4:
            cure = "Reduce the torque, the crowning or the misalignment, or use larger gears"
        if None in self.least.values():  # what the best steel cannot carry, nothing can
            stocks = [own if own.grade else best_stock() for own in self.stocks]
            steel = ratings_of(self.method, self.load, self.sample, stocks)
            gears = min(gears, steel, key=weakest_of)
        verdict = "teeth cannot carry the torque"
        if (weak := weakest_of(gears)).safety < 1:
            gear = gears[weak.role]
            own, fate = gear[weak.place], "break" if weak.place == "root" else "pit"
            yield warning(
                "overloaded",
                f"{weak.role}: {at} the {weak.place} will {fate}. Its stress is {own.stress:.0f} MPa, and the"
                f" limit for {gear.material} is {own.limit:.0f}. {cure}; `gearcad rate` has the figures.",
                verdict=verdict,
            )
        elif self._deflection > _MOST_DEFLECTION * mesh.module:
            yield warning(
                "overloaded",
                f"{at} the teeth give way by {self._deflection:.3g} mm, over"
                f" {_MOST_DEFLECTION:g} modules. {cure}.",
                verdict=verdict,
            )
        elif (weak := weakest_of(gears, self.load)).margin < 1:
            asked = getattr(self.load, f"{weak.place}_safety")
            yield warning(
                "low_safety",
                f"{weak.role}: {at} the {weak.place} has a safety of {weak.safety:.3f}, under the"
                f" {weak.place}_safety of {asked:g}. {cure}.",
                verdict="teeth are not as safe as was asked",
            )

    @property
    def _factors(self) -> dict[str, str]:
        """The source of each factor that has a part in the rating, by its key."""
        tables = [gear[place].factors for gear in self.gears.values() for place in PLACES]
        return {factor.key: factor.source for table in tables for factor in table.values()}

    def _unused(self) -> list[str]:
        keys = [
            f"{role}.factors.{key}"
            for role, gear in self.loading.mesh.drive.gears.items()
            for key in (given(gear.factors) if gear.factors else ())
        ]
        unused = [key for key in keys if key not in self._factors]
        has_oil = any(key.endswith(".lubricant") for key in self._factors)
        return unused + ["load.viscosity"] * bool(self.load.viscosity and not has_oil)

    def material_notes(self) -> Iterator[str]:
        for role, stock in zip(self.gears, self.stocks, strict=True):
            yield from stock.notes(role)
            if self.gears[role].root.basis == "estimate":
                yield f"{role}: the figures for bronze are those of worm wheels, and an estimate here."
            elif (
                self.method.sliding_speed(self.load) is None
                and "worm" in self.gears[role].root.basis
            ):
                yield f"{role}: its limit is for a slow worm, and falls with the speed. Give speed."
        if self.load.reversing and self.loading.mesh.sense < 0:
            yield "the safeties are those of the coast flanks."

    def notes(self) -> Iterator[str]:
        load, sources = self.load, self._factors
        yield from self.material_notes()
        if not (load.life and load.speed):
            missing = " and ".join(key for key in ("speed", "life") if not getattr(load, key))
            yield f"a long life is assumed. For a shorter one, give {missing} in [load]."
        if sources["load.dynamic_factor"] == "assumed" and self.method.speed_index(load):
            yield f"the dynamic factor is for tolerance class {USUAL_CLASS}. Give the gears an iso_class."
        yield from self.method.notes(self.loading, max(g.flank.stress for g in self.gears.values()))
