"""The counting rules of a simple planetary set.

zs, zp and zr are the teeth of sun, planet and ring, and an argument `teeth` holds them in that order.
`planets` is the number of planets. `held` and `driver` are among the MEMBERS.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

MEMBERS = ("sun", "ring", "carrier")


def speed_ratios(teeth: Sequence[int], held: str, driver: str) -> dict[str, float]:
    """Return each member's speed over the driver's, and the planet's in space and on its pin.

    The speeds ω of sun, ring and carrier obey Willis's equation, zs·ωs + zr·ωr = (zs + zr)·ωc.
    """
    sun_teeth, planet_teeth, _ = teeth
    torques = torque_ratios(teeth, driver)
    (driven,) = set(MEMBERS) - {held, driver}
    speeds = {held: 0.0, driver: 1.0, driven: -1 / torques[driven]}  # the powers add up to zero
    on_pin = -sun_teeth / planet_teeth * (speeds["sun"] - speeds["carrier"])
    return {name: speeds[name] for name in MEMBERS} | {
        "planet": speeds["carrier"] + on_pin,
        "planet_on_pin": on_pin,
    }


def torque_ratios(teeth: Sequence[int], driver: str) -> dict[str, float]:
    """Return the outside torque on each member over the driver's, without losses."""
    sun_teeth, _, ring_teeth = teeth
    torques = {"sun": sun_teeth, "ring": ring_teeth, "carrier": -sun_teeth - ring_teeth}
    return {name: torque / torques[driver] for name, torque in torques.items()}


def sun_feeds_planets(teeth: Sequence[int], held: str, driver: str) -> bool:
    """Return whether the power passes from the sun to the ring, as the carrier sees it."""
    speeds = speed_ratios(teeth, held, driver)
    return torque_ratios(teeth, driver)["sun"] * (speeds["sun"] - speeds["carrier"]) > 0


def efficiency(teeth: Sequence[int], held: str, driver: str, on_carrier: float) -> float:
    """Return the set's efficiency, given that of its two meshes in a row with the carrier held.

    Only the power that the carrier sees passes through the teeth, so that alone is reduced.
    """
    sun_teeth, _, ring_teeth = teeth
    (driven,) = set(MEMBERS) - {held, driver}
    if sun_feeds_planets(teeth, held, driver):
        torques = {"sun": float(sun_teeth), "ring": ring_teeth * on_carrier}
    else:
        torques = {"sun": sun_teeth * on_carrier, "ring": float(ring_teeth)}
    torques["carrier"] = -torques["sun"] - torques["ring"]
    return -torques[driven] * speed_ratios(teeth, held, driver)[driven] / torques[driver]


def fit_equally_spaced(sun_teeth: int, ring_teeth: int, planets: int) -> bool:
    """Return whether the planets fit at equal angles."""
    return (sun_teeth + ring_teeth) % planets == 0


def planet_turns(sun_teeth: int, ring_teeth: int, planets: int) -> list[Fraction]:
    """Return each planet's angle on the carrier, in turns.

    A planet fits at each multiple of 1/(zs + zr), and takes the one nearest to equal spacing.
    """
    slots = sun_teeth + ring_teeth
    ideal_slots = (Fraction(index * slots, planets) for index in range(planets))
    return [Fraction(math.floor(ideal + Fraction(1, 2)), slots) for ideal in ideal_slots]


def mesh_phases(sun_teeth: int, turns: Sequence[Fraction]) -> list[Fraction]:
    """Return the phase of each planet's mesh with the sun, in mesh cycles, from its angle in turns."""
    return [sun_teeth * turn % 1 for turn in turns]


def phasing(sun_teeth: int, ring_teeth: int, planets: int) -> str:
    """Return the name of the pattern in which the planets' meshes follow each other."""
    distinct_phases = set(mesh_phases(sun_teeth, planet_turns(sun_teeth, ring_teeth, planets)))
    if len(distinct_phases) == 1:
        return "in phase"
    if not fit_equally_spaced(sun_teeth, ring_teeth, planets):
        return "mixed"
    return "counter-phase" if len(distinct_phases) == 2 else "sequential"


def default_mesh_load_factor(planets: int) -> float:
    """Return the default K_γ, the heaviest planet's load over the mean, where no member floats.

    It is 1 + √(n − 3)/4 for n planets, and at least 1.1 if there is more than one.
    """
    if planets == 1:
        return 1.0
    return max(1 + math.sqrt(max(planets - 3, 0)) / 4, 1.1)
