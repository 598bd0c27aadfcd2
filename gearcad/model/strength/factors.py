"""The factors of a rating, for a user who knows better than the formulas."""

from dataclasses import dataclass
from typing import Any

from gearcad.model.parameters import Declared, declare


def factor(
    symbol: str,
    meaning: str,
    low: float = 0.01,
    default: float | None = None,
    group: str = "Rating",
) -> Any:
    """Declare the key that sets the factor which a standard calls `symbol`."""
    help = f"{symbol}: {meaning}"
    return declare("number", default, group, help, low=low, high=1000, symbol=symbol)


@dataclass(frozen=True, kw_only=True)
class Factors(Declared):
    """One gear's factors in a rating. Each that is left out is worked out or assumed.

    Example:
        >>> import gearcad as gc
        >>> idler = gc.SpurGear(module=2, teeth=24, face_width=20, factors=gc.Factors(reversal=0.7))
        >>> idler.factors.reversal
        0.7
    """

    form: float | None = factor("Y_F", "the form factor.")
    stress_correction: float | None = factor("Y_S", "the stress correction.")
    root_helix: float | None = factor("Y_beta", "the root's helix factor.")
    root_contact_ratio: float | None = factor("Y_epsilon", "a plastic root's contact ratio factor.")
    rim: float | None = factor("Y_B", "the rim's factor.")
    deep_tooth: float | None = factor("Y_DT", "the deep tooth's factor.")
    test_gear: float | None = factor("Y_ST", "from root_limit to a local stress.")
    root_life: float | None = factor("Y_NT", "the root's life factor.")
    reversal: float | None = factor("Y_M", "for a load that bends both ways.")
    notch: float | None = factor("Y_deltarelT", "the notch sensitivity.")
    root_roughness: float | None = factor("Y_RrelT", "the fillet's surface factor.")
    root_size: float | None = factor("Y_X", "the root's size factor.")
    zone: float | None = factor("Z_H", "the zone factor.")
    elasticity: float | None = factor("Z_E", "the elasticity factor, in √MPa.")
    flank_contact_ratio: float | None = factor("Z_epsilon", "the flank's contact ratio factor.")
    flank_helix: float | None = factor("Z_beta", "the flank's helix factor.")
    single_pair: float | None = factor("Z_BD", "the single pair factor.")
    flank_life: float | None = factor("Z_NT", "the flank's life factor.")
    lubricant: float | None = factor("Z_L", "the lubricant's factor.")
    velocity: float | None = factor("Z_v", "the velocity factor.")
    flank_roughness: float | None = factor("Z_R", "the flank's surface factor.")
    work_hardening: float | None = factor("Z_W", "the work hardening factor.")
    flank_size: float | None = factor("Z_X", "the flank's size factor.")
    worm_size: float | None = factor("Z_s", "a bronze worm wheel's size factor.")
    worm_ratio: float | None = factor("Z_u", "a bronze worm wheel's ratio factor.")
    worm_oil: float | None = factor("Z_oil", "a bronze worm wheel's lubricant factor.")
    bending_geometry: float | None = factor("Y_J", "AGMA's geometry factor J.")
    pitting_geometry: float | None = factor("Z_I", "AGMA's geometry factor I.")
    tooth_size: float | None = factor("K_s", "AGMA's size factor.")
