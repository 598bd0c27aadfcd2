"""Friction, heat, wear and deflection of plastic gears (VDI 2736-2). Their limits are in `endurance`."""

from typing import NamedTuple

OILED_FRICTION = 0.04
GREASED_FRICTION = 0.09
CLOSED_HOUSING = 0.06  # R_λ, its resistance to heat in K·m²/W
USUAL_WEAR_COEFFICIENT = 1.0  # k_w, in 10⁻⁶ mm³/(N·m)
MOST_WEAR = 0.1  # modules
MOST_TIP_DEFLECTION = 0.07  # modules
_SLOWEST = 0.1  # m/s; still air cools the teeth as well as the formula has it at this speed
_DRY_ON_METAL = 0.20
_DRY_BY_PAIR = {("POM", "POM"): 0.28, ("PA", "PA"): 0.40, ("PA", "POM"): 0.18}
_DRY_OTHERWISE = 0.40  # the highest of those, for plastics that the guideline does not list


class ToothHeating(NamedTuple):
    """By how much a tooth's flank and its root are hotter than what surrounds them."""

    flank: float
    root: float


_ON_PLASTIC = ToothHeating(flank=9000.0, root=2148.0)  # k_θ, in K·(m/s)^0.75·mm^1.75/W
_ON_METAL = ToothHeating(flank=6300.0, root=895.0)


def dry_friction(plastics: list[str]) -> float:
    """Return the coefficient of friction of one plastic on a metal, or of two plastics, by their names."""
    if len(plastics) == 1:
        return _DRY_ON_METAL
    first, second = sorted("PA" if name.startswith("PA") else name for name in plastics)
    return _DRY_BY_PAIR.get((first, second), _DRY_OTHERWISE)


def duty_factor(duty_cycle: float) -> float:
    """Return ED^0.64, the share of its steady heating that a drive reaches if it runs part of the time."""
    return float(duty_cycle**0.64)


def tooth_heating(
    watts: float, face_width: float, teeth: int, velocity: float, module: float, on_metal: bool
) -> ToothHeating:
    """Return P_loss·k_θ/(b·z·(v·m_n)^0.75) in kelvin, for teeth that have no oil to cool them.

    `watts` is the mesh's loss, and `velocity` that of the reference circle in m/s. Lengths are in mm.
    """
    coefficients = _ON_METAL if on_metal else _ON_PLASTIC
    per_coefficient = watts / (face_width * teeth * (max(velocity, _SLOWEST) * module) ** 0.75)
    return ToothHeating(coefficients.flank * per_coefficient, coefficients.root * per_coefficient)


def mean_wear(coefficient: float, sliding_work: float, flank_area: float) -> float:
    """Return the mean depth of wear W_m in mm.

    `sliding_work` is one flank's normal force times the way that it slides in its life, in N·m.
    `flank_area` is in mm², and the wear `coefficient` in 10⁻⁶ mm³/(N·m).
    """
    return 1e-6 * coefficient * sliding_work / flank_area


def tip_deflection(normal_line_load: float, moduli: list[float]) -> float:
    """Return 7.5·F_t/(b·cos β)·(1/E1 + 1/E2) in mm, from F_t/(b·cos β) in N/mm and both moduli in MPa."""
    return 7.5 * normal_line_load * sum(1 / modulus for modulus in moduli)
