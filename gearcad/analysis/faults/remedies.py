"""The changes that may cure each fault. A remedy is a list of cures, from the mildest to the boldest."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from gearcad.geometry.teeth import validated_tooth
from gearcad.model.adjusting.changes import worded_change
from gearcad.model.assembly.pairs import GearPair
from gearcad.model.design import Design
from gearcad.model.errors import DesignError
from gearcad.model.features import STANDARD_CUTTER_TIP_RADIUS
from gearcad.model.parameters import given_values
from gearcad.model.strength.load import Load
from gearcad.model.tables import changed_design, tables_of
from gearcad.model.warnings import CAUTION, FAILING, DesignWarning

Cure = Mapping[str, Any]  # new values by dotted key; None drops a key
Remedy = list[Cure]  # from the mildest to the boldest
Judge = Callable[[Design], list[DesignWarning]]  # gives the warnings, with no diagnosis

_REDUCTION_FACTORS = (
    0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.15, 0.1, 0.07, 0.05, 0.03, 0.02, 0.01,
)  # fmt: skip
_ROOT_RADII = (0.3, 0.25, 0.2, 0.15, 0.1, 0.05)  # modules
_TIP_STEPS = (0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4)  # modules
_SHIFT_STEPS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8)  # modules
_EXTRA_RING_TEETH = range(1, 11)
_FULL_ADDENDUM = 1.0  # modules, of a full-depth tooth
_FULL_DEDENDUM = 1.25
_TIPS_TOO_LONG = ("tip_collision", "trochoid_interference", "jam")  # codes of warnings


def without_errors(keys: Iterable[str]) -> Cure:
    """Return the cure that sets these assembly errors to 0."""
    return {f"assembly.{key}": 0 for key in keys}


def error_remedy(errors: Mapping[str, float]) -> Remedy:
    """Return ever smaller assembly errors, and last of all none."""
    smaller = _reduced({f"assembly.{key}": value for key, value in errors.items()})
    return [*smaller, without_errors(errors)]


def remedies(
    design: Design, warnings: list[DesignWarning], lead: DesignWarning
) -> Iterator[Remedy]:
    """Yield the remedies for the fault `lead` among a design's warnings, the least intrusive first."""
    same_code = [warning for warning in warnings if warning.code == lead.code]
    if lead.cure:
        # Where two cures set one key, the earlier warning wins.
        yield [_merged(warning.cure or {} for warning in reversed(same_code))]

    load = design.load
    if lead.severity == FAILING and lead.role == "load" and load and load._torque:
        yield from _lighter_loads(load, lead.key)
    if lead.code == "locked" and load and load.friction:
        yield _reduced({"load.friction": load.friction})

    pair = design._drive.meshes.get(lead.mesh or "pair")
    if pair is None:
        return
    if lead.code == "fillet_interference":
        struck_roles = [each.figures.fillet for each in same_code if each.mesh == lead.mesh]
        yield _smaller_root_radii(pair, struck_roles)
        yield _shorter_tips(pair, [_mate_role(pair, role) for role in struck_roles])
    if lead.code in _TIPS_TOO_LONG:
        yield from _full_depths(pair)
        yield _shorter_tips(pair, pair.gears)
    if lead.code == "trochoid_interference":
        yield from _roomier_rings(pair)
    if lead.code == "boss_collision":
        yield from _thinner_bosses(pair)
    if lead.key == "center_gap":
        yield [{f"{lead.role}.center_gap": None}]
    if lead.code in ("contact_lost", "no_contact"):
        for warning in warnings:
            if warning.cure and warning.severity == CAUTION:
                yield [warning.cure]
        if getattr(design.subject, "center_distance", None):
            yield [{"assembly.center_distance": None}]
        yield _deeper_teeth(pair)


def with_mates_shifted(design: Design, undercut: DesignWarning, judge: Judge) -> DesignWarning:
    """Return the warning of an undercut with a cure that the gear's mates allow, or with none.

    Where the centre distance is fixed, or a ring holds the gear, a mate has to move with it.
    """
    if not undercut.cure or not design._drive.meshes:
        return undercut
    tables = tables_of(design)
    mate_shifts = _compensating_shifts(design, undercut)

    # First try the shift alone. A mate whose shift is solved gives way, and may be undercut in turn.
    with suppress(DesignError):
        trial = changed_design(design, undercut.cure, "trial")
        moved_mates = [
            role
            for role, mate in design.gears.items()
            if role != undercut.role and trial.gears[role] != mate
        ]
        remaining = judge(trial) if moved_mates else []
        if not any(each.code == undercut.code and each.role in moved_mates for each in remaining):
            return undercut

    with suppress(DesignError):
        cure = undercut.cure | mate_shifts
        remaining = judge(changed_design(design, cure, "trial"))
        if all(each.severity == CAUTION and each.code != undercut.code for each in remaining):
            changes = [worded_change(tables, path, shift) for path, shift in mate_shifts.items()]
            advice = f"{undercut.advice} It needs {' and '.join(changes)} too."
            return undercut.changed(cure=cure, advice=advice)

    advice = "Its mate leaves no room for that shift, so use more teeth or another center_distance."
    return undercut.changed(cure=None, advice=f"{undercut.advice} {advice}")


def _compensating_shifts(design: Design, undercut: DesignWarning) -> dict[str, float]:
    """Return the other gears' shifts that keep the centre distance when the undercut is cured.

    An external mate loses what the undercut gear gains, and a ring gains the same.
    """
    gear = design.gears[str(undercut.role)]
    increase = undercut.figures.least_shift - (getattr(gear, "profile_shift", None) or 0.0)
    shifts = {}
    for role, mate in design.gears.items():
        if role != undercut.role and hasattr(mate, "profile_shift"):
            shift = (mate.profile_shift or 0.0) - validated_tooth(mate).outward * increase
            shifts[f"{role}.profile_shift"] = round(shift, 6)
    return shifts


def role_setting(pair: GearPair, role: str, key: str) -> str:
    """Return the role whose table sets a gear's `key`: a gear that lacks it takes its pinion's."""
    pinion_role, _ = pair.gears
    return role if hasattr(pair.gears[role], key) else pinion_role


def _mate_role(pair: GearPair, role: str) -> str:
    return next(other for other in pair.gears if other != role)


def _merged(cures: Iterable[Cure]) -> Cure:
    return {path: value for cure in cures for path, value in cure.items()}


def _reduced(values: Mapping[str, float]) -> Remedy:
    """Return ever smaller fractions of the values, each cut to two significant digits."""
    return [
        {path: _cut_to_two_digits(factor * value) for path, value in values.items()}
        for factor in _REDUCTION_FACTORS
    ]


def _cut_to_two_digits(value: float) -> float:
    second_place = 10.0 ** (math.floor(math.log10(abs(value))) - 1)
    digits = math.trunc(value / second_place * (1 + 1e-9))  # so that 28.999… counts as 29
    return float(f"{digits * second_place:.2g}")


def _lighter_loads(load: Load, key: str | None) -> Iterator[Remedy]:
    """Yield ever smaller values of the key that says how hard the teeth are loaded."""
    if key == "spectrum":
        steps = given_values(load)["spectrum"]
        yield [
            {"load.spectrum": [_lighter_step(step, factor) for step in steps]}
            for factor in _REDUCTION_FACTORS
        ]
    elif key in ("torque", "power") and load._torque:
        yield _reduced({"load.power": load.power} if load.power else {"load.torque": load._torque})
    elif key == "peak_torque" and load.peak_torque:
        yield _reduced({"load.peak_torque": load.peak_torque})


def _lighter_step(step: dict[str, float], factor: float) -> dict[str, float]:
    key = "power" if "power" in step else "torque"
    return step | {key: step[key] and _cut_to_two_digits(factor * step[key])}


def _smaller_root_radii(pair: GearPair, roles: list[str]) -> Remedy:
    """Return ever smaller fillets for the gears in these roles."""
    setting_roles = [role_setting(pair, role, "root_radius") for role in roles]
    given = [getattr(pair.gears[role], "root_radius", None) for role in setting_roles]
    smallest = min(STANDARD_CUTTER_TIP_RADIUS if radius is None else radius for radius in given)
    paths = [f"{role}.root_radius" for role in setting_roles]
    return [dict.fromkeys(paths, radius) for radius in _ROOT_RADII if radius < smallest]


def _shorter_tips(pair: GearPair, roles: Iterable[str]) -> Remedy:
    """Return ever smaller addenda for the gears in these roles."""
    addenda: dict[str, float] = {}
    for role in roles:
        addenda |= _addendum_setting(pair, role)
    return [_raised(addenda, -step) for step in _TIP_STEPS]


def _deeper_teeth(pair: GearPair) -> Remedy:
    """Return ever longer tips over ever deeper roots, for both gears."""
    heights: dict[str, float] = {}
    for role, gear in pair.gears.items():
        heights |= _addendum_setting(pair, role)
        if dedendum := getattr(gear, "dedendum", None):
            heights[f"{role}.dedendum"] = dedendum
    return [_raised(heights, step) for step in _TIP_STEPS]


def _raised(heights: Mapping[str, float], step: float) -> Cure:
    return {path: round(height + step, 2) for path, height in heights.items()}


def _addendum_setting(pair: GearPair, role: str) -> dict[str, float]:
    """Return the dotted key that sets a gear's addendum, with its value in modules.

    Where the addendum follows from other keys, it is estimated from the tooth's depth.
    """
    setting_role = role_setting(pair, role, "addendum")
    gear = pair.gears[setting_role]
    tooth = validated_tooth(gear)
    depth = float(tooth.tip_radius(0.0)) - float(tooth.root_circle_radius(0.0))
    estimate = depth / (_FULL_ADDENDUM + _FULL_DEDENDUM) / tooth.module
    return {f"{setting_role}.addendum": getattr(gear, "addendum", None) or estimate}


def _full_depths(pair: GearPair) -> Iterator[Remedy]:
    """Yield the way back to a full-depth tooth, for each longer tip and each shallower root."""
    for role, gear in pair.gears.items():
        addendum = getattr(gear, "addendum", None)
        if addendum and addendum > _FULL_ADDENDUM:
            yield [{f"{role}.addendum": _FULL_ADDENDUM}]
        dedendum = getattr(gear, "dedendum", None)
        if dedendum and dedendum < _FULL_DEDENDUM:
            yield [{f"{role}.dedendum": _FULL_DEDENDUM}]


def _roomier_rings(pair: GearPair) -> Iterator[Remedy]:
    """Yield ever larger shifts of the ring, and then ever more teeth for it."""
    _, role = pair.gears
    ring = pair.gears[role]
    shift = getattr(ring, "profile_shift", None) or 0.0
    yield [{f"{role}.profile_shift": round(shift + step, 2)} for step in _SHIFT_STEPS]
    teeth = validated_tooth(ring).count
    yield [{f"{role}.teeth": teeth + extra} for extra in _EXTRA_RING_TEETH]


def _thinner_bosses(pair: GearPair) -> Iterator[Remedy]:
    """Yield ever smaller diameters for each boss or shaft in turn."""
    for role, gear in pair.gears.items():
        # A shaft has a cylinder at each end, and one key for both.
        radii = {boss.key: boss.radius for boss in validated_tooth(gear).blank.boss_cylinders}
        for key, radius in radii.items():
            yield _reduced({f"{role}.{key}.diameter": 2 * radius})
