"""How life, finish, size and oil change a material's limits (ISO 6336-2 and -3, VDI 2736). Rz is in µm."""

import math
from typing import NamedTuple

LONG_LIFE = 1e10  # cycles


class LifeCurve(NamedTuple):
    """Straight on logarithmic axes, from the `static` factor to 1 at the `knee`, and on to the `last`."""

    static: float
    static_cycles: float
    knee: float
    last: float = 0.85

    def fatigue_share(self, cycles: float) -> float:
        """0 for a static load and 1 from the knee on. The lesser factors count only so far."""
        share = math.log(cycles / self.static_cycles) / math.log(self.knee / self.static_cycles)
        return min(max(share, 0.0), 1.0)

    def factor(self, cycles: float) -> float:
        beyond = math.log(cycles / self.knee) / math.log(LONG_LIFE / self.knee)
        early = self.static ** (1 - self.fatigue_share(cycles))
        return float(early * self.last ** min(max(beyond, 0.0), 1.0))


class Family(NamedTuple):
    """Steels and irons that share their curves."""

    root_life: LifeCurve
    flank_life: LifeCurve
    slip_layer: float  # mm
    finish: tuple[float, float, float]  # a, b and n of a − b·(Rz + 1)^n
    size: tuple[float, float]  # the loss for each mm of module over 5, and the least factor
    flank_roughness: float  # the usual Rz: ground where hard, else hobbed

    def notch_factor(self, notch: float) -> float:
        """Y_δrelT, from q_s."""
        own, test_gear = (math.sqrt(0.2 * self.slip_layer * (1 + 2 * q)) for q in (notch, 2.5))
        return (1 + own) / (1 + test_gear)

    def roughness_factor(self, roughness: float) -> float:
        """Y_RrelT."""
        level, scale, power = self.finish
        return float(level - scale * (max(roughness, 1.0) + 1) ** power)

    def size_factor(self, module: float) -> float:
        """Y_X."""
        return max(1 - self.size[0] * max(module - 5, 0.0), self.size[1])


_TOUGH, _BRITTLE = LifeCurve(1.6, 1e5, 5e7), LifeCurve(1.3, 1e5, 2e6)
_SENSITIVE, _INSENSITIVE = (1.674, 0.529, 0.1), (4.299, 3.259, 0.005)
HARDENED = Family(LifeCurve(2.5, 1e3, 3e6), _TOUGH, 0.003, _SENSITIVE, (0.01, 0.8), 4.8)
NITRIDED = Family(LifeCurve(1.6, 1e3, 3e6), _BRITTLE, 0.1005, _INSENSITIVE, (0.01, 0.8), 4.8)
TEMPERED = Family(LifeCurve(2.5, 1e4, 3e6), _TOUGH, 0.0194, _SENSITIVE, (0.006, 0.85), 10.0)
NORMALIZED = TEMPERED._replace(slip_layer=0.0833, finish=(5.306, 4.203, 0.01))
IRON = NITRIDED._replace(slip_layer=0.31, size=(0.015, 0.7), flank_roughness=10.0)
# Clean steel, well made and well oiled, may keep its limits for ever.
FLAWLESS = HARDENED._replace(
    root_life=HARDENED.root_life._replace(last=1.0), flank_life=_TOUGH._replace(last=1.0)
)


def _softness(limit: float) -> tuple[float, float]:
    """C_ZL and C_ZR, from the lower σ_Hlim of the two gears."""
    held = min(max(limit, 850.0), 1200.0)
    return 0.6357 + held / 4375, 0.32 - 0.0002 * held


def lubricant_factor(limit: float, viscosity: float) -> float:
    """Z_L, from the viscosity at 40 °C in mm²/s."""
    least = _softness(limit)[0]
    return least + 4 * (1 - least) / (1.2 + 134 / viscosity) ** 2


def velocity_factor(limit: float, velocity: float) -> float:
    """Z_v, from the speed of the pitch line in m/s."""
    least = _softness(limit)[0] + 0.02
    return least + 2 * (1 - least) / math.sqrt(0.8 + 32 / velocity)


def flank_roughness_factor(limit: float, roughness: float, curvature: float) -> float:
    """Z_R, from the mean Rz of both flanks and their relative curvature."""
    return float((3 / (roughness * math.cbrt(10 * curvature))) ** _softness(limit)[1])


def _fitted(cycles: float) -> float:
    """For fewer cycles, the fits for plastics would pass their tensile strength."""
    return max(cycles, 1e5)


def pom_root_limit(celsius: float, cycles: float) -> float:
    return float(26 - 0.0025 * max(celsius, 20.0) ** 2 + 400 * _fitted(cycles) ** -0.2)


def polyamide_root_limit(celsius: float, cycles: float) -> float:
    warm = max(celsius, 20.0)
    return float(30 - 0.22 * warm + (4600 - 900 * warm**0.3) / math.cbrt(_fitted(cycles)))


def plastic_flank_limit(celsius: float, cycles: float) -> float:
    square = max(celsius, 20.0) ** 2
    return float(36 - 0.0012 * square + (1000 - 0.025 * square) * _fitted(cycles) ** -0.21)
