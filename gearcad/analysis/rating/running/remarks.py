"""What the rating of friction and heat has to warn of, and what it has assumed."""

from collections.abc import Iterator
from dataclasses import replace

from gearcad.analysis.rating.running.heat import highest_sump_temperature
from gearcad.analysis.rating.running.scuffing import scuffing_stage
from gearcad.analysis.rating.running.state import USUAL_OIL_RISE, Running
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.model.entries.synonyms import InterpretedWord
from gearcad.model.parameters import given_values
from gearcad.model.strength.load import Load
from gearcad.model.warnings import DesignWarning, warning
from gearcad.standards.capacity import plastics

_FASTEST_IN_GREASE = 8.0  # m/s, of the reference circle; a rule of thumb
_WORTH_SAYING = 5.0  # kelvin
LOW_SCUFFING_RISK = 1.8  # the safety against scuffing that is usually asked for


def running_warnings(running: Running, rated: RatedMesh) -> Iterator[DesignWarning]:
    """Yield the cautions. Each way to fail has its own warning for a safety under 1."""
    load = rated.load
    lubrication = running.lubrication(load)
    scuffing = next(iter(rated.gears.values())).scuffing
    is_by_temperature = scuffing and scuffing.temperature is not None
    if (
        scuffing
        and is_by_temperature
        and 1 <= scuffing.safety < LOW_SCUFFING_RISK
        and not load.scuffing_safety
    ):
        yield warning(
            "scuffing_risk",
            f"the safety against scuffing is {scuffing.safety:.2f}, and under {LOW_SCUFFING_RISK:g}"
            " the flanks need careful running-in.",
            "Reduce the torque or the speed, or give the scuffing_safety that you accept.",
            role="load",
            key="scuffing_safety",
            figures={"safety": scuffing.safety},
        )
    if lubrication.is_dry and not lubrication.plastic_names:
        yield warning(
            "dry_metal",
            "metal flanks that run dry wear quickly, and that is not rated.",
            "Use grease or oil, or make one gear of plastic.",
            role="load",
            key="lubricant",
            cure={"load.lubricant": "grease"},
        )
    velocity = running.method.velocity(load) or 0.0
    if (
        lubrication.lubricant == "grease"
        and running.rubbing.rolls
        and velocity > _FASTEST_IN_GREASE
    ):
        yield warning(
            "fast_grease",
            f"at {velocity:.3g} m/s the teeth throw their grease off, and then run dry.",
            f"Use oil, or stay under {_FASTEST_IN_GREASE:g} m/s.",
            role="load",
            key="lubricant",
            figures={"velocity": velocity, "most": _FASTEST_IN_GREASE},
            cure={"load.lubricant": "mineral"},
        )
    highest = highest_sump_temperature(lubrication)
    state = running.state(load, rated.sample)
    if not (lubrication.is_dry or running.housing_area(load)) and state.surroundings > highest:
        yield warning(
            "hot_oil",
            f"{lubrication} ages quickly at {state.surroundings:g} °C.",
            f"Keep it at {highest:g} °C or less, or use an oil that is made for more.",
            role="load",
            key="oil_temperature",
            figures={"temperature": state.surroundings, "limit": highest},
            cure={"load.oil_temperature": highest},
        )
    yield from _fan_warnings(running, rated, highest)
    yield from running.rubbing.warnings(load, lubrication)


def _fan_warnings(running: Running, rated: RatedMesh, highest: float) -> Iterator[DesignWarning]:
    """Warn of a housing that stays cool enough only because a fan was assumed."""
    load = rated.load
    if load.cooling or not (running.rubbing.has_housing and running.housing_area(load)):
        return
    with_fan = running.state(load, rated.sample).surroundings
    in_still_air = running.state(replace(load, cooling="still_air"), rated.sample).surroundings
    if with_fan <= highest < in_still_air:
        yield warning(
            "needs_fan",
            f"the housing reaches {with_fan:.0f} °C with a fan on the worm, and {in_still_air:.0f} °C"
            f" without one. It may keep {highest:g}.",
            'Fit a fan and give cooling = "fan", or reduce the power.',
            role="load",
            key="cooling",
            figures={"temperature": in_still_air, "limit": highest},
            cure={"load.cooling": "fan"},
        )


def running_notes(running: Running, rated: RatedMesh) -> Iterator[str]:
    """Say how the gears are taken to be lubricated and cooled, and which keys have had no effect."""
    load = rated.load
    lubrication = running.lubrication(load)
    for word in (load.lubricant, load.standard):
        if isinstance(word, InterpretedWord):
            yield f"load: {word.note}"
    if load._speed:
        yield from _lubricant_notes(running, rated)
    elif lubrication.plastic_names:
        yield from _cold_notes(running, rated)
    yield from running.rubbing.notes(load, lubrication)
    yield from _plastic_notes(running, rated)
    if unused := [key for key in given_values(load) if _is_unused(key, running, rated)]:
        which_mesh = "" if running.mesh.place.is_whole_drive else f" of {' and '.join(rated.gears)}"
        why = "" if load._speed else ", as it has no speed"
        yield f"the rating{which_mesh} has no use for the load's {', '.join(unused)}{why}."


def _plastic_notes(running: Running, rated: RatedMesh) -> Iterator[str]:
    """Say what is assumed of each plastic's wear, and what its given temperature hides."""
    load = rated.load
    for index, (role, gear) in enumerate(rated.gears.items()):
        material = running.materials[index]
        if not material.is_plastic:
            continue
        if load._speed and not gear.wear:
            missing = "material.wear_coefficient" if load.life else "life"
            yield f"{role}: its wear is not rated, and often ends a plastic gear. Give {missing}."
        elif gear.wear and not material.given.wear_coefficient:
            yield (
                f"{role}: a wear coefficient of {plastics.USUAL_WEAR_COEFFICIENT:g} is assumed with any"
                " lubricant, and real ones differ tenfold. Give material.wear_coefficient."
            )
        given = material.given.temperature
        worked_out = running.heated_tooth(index, load, rated.sample).flank
        if given and worked_out > given + _WORTH_SAYING:
            yield (
                f"{role}: its given temperature of {given:g} °C is rated, although these conditions"
                f" bring its flanks to {worked_out:.0f} °C."
            )


def _cold_notes(running: Running, rated: RatedMesh) -> Iterator[str]:
    """Say of each plastic gear that it is taken not to warm up, as the load has no speed."""
    celsius = running.state(rated.load, rated.sample).surroundings
    for role, material in zip(rated.gears, running.materials, strict=True):
        if material.is_plastic and not material.given.temperature:
            yield (
                f"{role}: its teeth are taken to stay at {celsius:g} °C. Give speed for their"
                " heating, or material.temperature."
            )


def _lubricant_notes(running: Running, rated: RatedMesh) -> Iterator[str]:
    load = rated.load
    lubrication = running.lubrication(load)
    state = running.state(load, rated.sample)
    area = running.housing_area(load)
    way = {"dry": "dry", "grease": "greased"}.get(lubrication.lubricant, f"in {lubrication}")
    time = "all the time" if load.duty_cycle == 1 else f"{100 * load.duty_cycle:g} % of the time"
    in_air = f"in air of {load.ambient_temperature:g} °C"
    if area:
        has_fan = running.rubbing.has_housing and load.cooling != "still_air"
        housing = f"a closed housing of {area:.3g} m²{' with a fan' if has_fan else ''}"
        yield (
            f"the gears are taken to run {way}, {time}, in {housing} {in_air}. Only the mesh heats it."
            f"{_keys_to_give(load, 'lubricant', 'duty_cycle', 'housing_area', 'ambient_temperature')}"
        )
    elif lubrication.plastic_names and not lubrication.is_oil and load.oil_temperature is not None:
        yield (
            f"the gears are taken to run {way}, {time}. Their grease and the air about them stay at the"
            f" oil_temperature of {load.oil_temperature:g} °C, and the teeth grow hotter than that."
        )
    elif lubrication.plastic_names and not lubrication.is_oil:
        yield (
            f"the gears are taken to run {way}, {time}, open and {in_air}."
            f"{_keys_to_give(load, 'lubricant', 'duty_cycle', 'housing_area', 'ambient_temperature')}"
        )
    elif load.oil_temperature is None and lubrication.is_oil:
        yield (
            f"the gears are taken to run {way} at {state.surroundings:g} °C, which is"
            f" {USUAL_OIL_RISE:g} K over ambient.{_keys_to_give(load, 'lubricant', 'oil_temperature')}"
        )
    elif not load.lubricant:
        yield f"the gears are taken to run {way}. Give lubricant."
    if _uses_stage(running, rated) and not load.scuffing_stage:
        yield (
            f"the lubricant is taken to pass load stage {scuffing_stage(load)} against scuffing. Give"
            " scuffing_stage."
        )


def _keys_to_give(load: Load, *keys: str) -> str:
    missing = [key for key in keys if key not in given_values(load)]
    return f" For other conditions, give {' or '.join(missing)}." if missing else ""


def _uses_stage(running: Running, rated: RatedMesh) -> bool:
    scuffing = next(iter(rated.gears.values())).scuffing
    is_dry = running.lubrication(rated.load).is_dry
    return bool(scuffing and scuffing.temperature is not None and not is_dry)


def _is_unused(key: str, running: Running, rated: RatedMesh) -> bool:
    """Say whether a key of the load is one for friction and heat that has changed nothing."""
    load = rated.load
    lubrication = running.lubrication(load)
    has_housing = bool(running.housing_area(load))
    has_plastic = bool(lubrication.plastic_names)
    heats_teeth = bool(load._speed) and has_plastic and not lubrication.is_oil
    is_used = {
        "lubricant": load._speed
        or running.rubbing.knows_friction_at_no_speed
        or lubrication.is_dry,
        "oil_temperature": load._speed or has_plastic,
        "ambient_temperature": (load._speed or has_plastic) and load.oil_temperature is None,
        "housing_area": has_housing,
        "cooling": has_housing and running.rubbing.has_housing,
        "duty_cycle": has_housing or heats_teeth,
        "scuffing_stage": _uses_stage(running, rated),
        "scuffing_safety": "scuffing_safety" in rated.least,
    }
    return not is_used.get(key, True)
