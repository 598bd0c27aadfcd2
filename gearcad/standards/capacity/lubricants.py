"""Oils, and what they do between two flanks: friction, flash temperature and the film.

Temperatures are in °C, speeds in m/s, lengths in mm and pressures in MPa. The formulas take numbers or
arrays. Ra is the flanks' mean arithmetic roughness, in µm.
"""

import math
from typing import Any, NamedTuple

import numpy as np

USUAL_VISCOSITY = 220.0  # mm²/s at 40 °C
FRICTION_AT_REST = 0.15  # of oiled metal, which then has no film
_KELVIN = 273.15
_THERMAL_CONTACT = 13_780.0  # B_M of steel, in N/(m·√s·K)
_HOTTEST_FILM = 400.0  # the law of the pressure coefficient ends a little above this


class BaseOil(NamedTuple):
    """A family of gear oils, as far as its members are alike."""

    hot_viscosity: float  # of the grade 220 at 100 °C, in mm²/s
    grade_exponent: float  # the viscosity at 100 °C goes as this power of that at 40 °C
    density: float  # at 15 °C, in kg/m³
    pressure_scale: float  # α at 38 °C is this, in 1/MPa, times a power of the viscosity in Pa·s
    pressure_exponent: float
    friction_factor: float  # X_L of ISO/TS 6336-21
    worm_friction_factor: float  # of AGMA 6134
    worm_flank_factor: float  # Z_oil of ISO/TS 14521
    worm_load_factor: float  # of AGMA 6134
    highest_temperature: float  # of a sump that is to last


BASE_OILS = {
    "mineral": BaseOil(19.0, 0.655, 890, 0.02657, 0.1348, 1.0, 1.0, 0.89, 1.0, 90),
    "PAO": BaseOil(25.6, 0.70, 860, 0.01466, 0.0507, 0.8, 0.85, 0.94, 1.1, 100),
    "polyglycol": BaseOil(31.9, 0.90, 1050, 0.01392, 0.1572, 0.7, 0.65, 1.0, 1.21, 110),
}


class Oil(NamedTuple):
    """One oil. Its `grade` is its kinematic viscosity at 40 °C, in mm²/s."""

    base: BaseOil
    grade: float

    def kinematic_viscosity(self, celsius: Any) -> Any:
        """Return ν in mm²/s. By Walther's law, lg lg(ν + 0.7) is linear in lg T, with T in kelvin."""
        hot = self.base.hot_viscosity * (self.grade / USUAL_VISCOSITY) ** self.base.grade_exponent
        at_40, at_100 = (math.log(math.log(viscosity + 0.7)) for viscosity in (self.grade, hot))
        share = np.log((celsius + _KELVIN) / (40 + _KELVIN)) / math.log(
            (100 + _KELVIN) / (40 + _KELVIN)
        )
        return np.exp(np.exp(at_40 + share * (at_100 - at_40))) - 0.7

    def dynamic_viscosity(self, celsius: Any) -> Any:
        """Return η in Pa·s."""
        density = self.base.density - 0.7 * (celsius - 15)
        return 1e-6 * self.kinematic_viscosity(celsius) * density

    def pressure_coefficient(self, celsius: Any) -> Any:
        """Return α in 1/MPa, by which the viscosity grows with the pressure (ISO/TS 6336-22)."""
        at_38 = self.base.pressure_scale * self.dynamic_viscosity(38) ** self.base.pressure_exponent
        return at_38 * (1 + 516 * (1 / (celsius + _KELVIN) - 1 / (38 + _KELVIN)))


class RollingContact(NamedTuple):
    """The one contact that stands for a whole mesh when its friction is worked out."""

    line_load: float  # with all load factors, in N/mm
    velocity: float  # of the reference circle
    rolling_ratio: float  # the sum of both flanks' rolling speeds, over `velocity`
    radius: float  # of the relative curvature


def rolling_friction(contact: RollingContact, oil: Oil, celsius: float, roughness: float) -> float:
    """Return the mean coefficient of friction of oiled steel teeth, by ISO/TS 6336-21.

        μ = 0.045·(w/(v_Σ·ρ))^0.2·η^−0.05·2.2·(Ra/ρ)^0.25·X_L

    η is in mPa·s. The standard holds the line load w at 150 N/mm or more, and the velocity within 1 to
    50 m/s. Very small teeth would pass the friction at rest, and are held at that.
    """
    line_load = max(contact.line_load, 150.0)
    sum_velocity = contact.rolling_ratio * min(max(contact.velocity, 1.0), 50.0)
    load_term = (line_load / (sum_velocity * contact.radius)) ** 0.2
    oil_term = (1000 * oil.dynamic_viscosity(celsius)) ** -0.05 * oil.base.friction_factor
    roughness_factor = 2.2 * (roughness / contact.radius) ** 0.25
    return float(min(0.045 * load_term * oil_term * roughness_factor, FRICTION_AT_REST))


def flash_temperature(
    friction: float, pressure: Any, half_width: Any, sliding: Any, rolling: tuple[Any, Any]
) -> Any:
    """Return Blok's flash temperature of a line contact between steel flanks, in kelvin.

        θ_fl = (√π/2)·μ·p·v_g·√(2·b)/(B_M·(√v1 + √v2))

    p is the peak `pressure`, b the contact's `half_width` and v_g the `sliding` speed. v1 and v2 are the
    `rolling` speeds, at which the contact passes over each flank.
    """
    heat_flux = friction * 1e6 * pressure * sliding  # W/m²
    width = 2 * half_width / 1000  # m
    cooling = _THERMAL_CONTACT * (np.sqrt(rolling[0]) + np.sqrt(rolling[1]))
    return math.sqrt(math.pi) / 2 * heat_flux * np.sqrt(width) / cooling


def film_bulk_rise(power_loss: float, center_distance: float, face_width: float) -> float:
    """Return by how many kelvin dipped teeth are hotter than their oil, for a loss in kW (ISO/TS 6336-22)."""
    return float(7400 * (power_loss / (center_distance * face_width)) ** 0.72 / 1.2)


class FilmContact(NamedTuple):
    """A line contact, as far as its film goes."""

    radius: Any  # of the relative curvature
    pressure: Any  # the peak
    sum_velocity: Any  # of both flanks' rolling speeds
    modulus: float  # E_r: the harmonic mean of both gears' E/(1 − ν²)


def film_thickness(contact: FilmContact, oil: Oil, bulk: float, flash: Any) -> Any:
    """Return the least thickness of the film in mm, by ISO/TS 6336-22.

        h = 1.6·ρ·G^0.6·U^0.7·W^−0.13·S^0.22

    G, U and W are the parameters of material, speed and load. S is α·η in the contact over α·η at the
    teeth's `bulk` temperature. The contact is hotter than that by the `flash` temperature.
    """
    bulk = min(bulk, _HOTTEST_FILM)
    in_contact = np.minimum(bulk + flash, _HOTTEST_FILM)
    viscosity = oil.dynamic_viscosity(bulk)
    coefficient = oil.pressure_coefficient(bulk)
    material = coefficient * contact.modulus
    speed = viscosity * contact.sum_velocity / (2000 * contact.modulus * contact.radius)
    load = 2 * math.pi * (contact.pressure / contact.modulus) ** 2
    thinning = oil.dynamic_viscosity(in_contact) * oil.pressure_coefficient(in_contact)
    thinning /= viscosity * coefficient
    return 1.6 * contact.radius * material**0.6 * speed**0.7 * load**-0.13 * thinning**0.22
