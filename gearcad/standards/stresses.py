"""The factors of the nominal stresses at root and flank (ISO 6336-2 and -3, 2019, method B).

The factors Z are the flank's, from part 2, and the factors Y are the root's, from part 3. αt and αwt are the
transverse pressure angles at the reference and the working pitch circle, β and βb the helix angles at the
reference and the base circle, ε_α the transverse contact ratio and ε_β the overlap ratio.
"""

import math
from typing import Any, NamedTuple

import numpy as np

SHARPEST_NOTCH = 8.0  # the greatest q_s for which Y_S was fitted
_LEAST_CONTACT_RATIO = 0.1
_LEAST_ROLL = 1e-3  # modules; it keeps the curvature finite on a base circle
# The auxiliary factor f_ZCa of helical gears, without and with a profile relief.
_PLAIN_PROFILE_FACTOR = 1.2
_RELIEVED_PROFILE_FACTOR = 1.07


class StandardMesh(NamedTuple):
    """Two cylindrical involute gears, as the standard sees them. Lengths are mm and angles radians.

    An `index` is 0 for the pinion and 1 for the wheel. A point on the path of contact is given by the
    pinion's roll length, its distance from where the line of action touches the pinion's base circle.
    """

    module: float  # normal
    pressure_angle: float  # normal
    helix_angle: float  # without its sign
    working_angle: float  # transverse
    teeth: tuple[float, float]  # negative on a ring, and infinite on a rack
    shifts: tuple[float, float]  # in modules, with the sign that thickens the tooth
    path_start: float  # the roll length at which the path of contact starts
    path_end: float  # and that at which it ends
    overlap_ratio: float  # ε_β
    dedendum: float = 1.25  # the mean of both basic racks', in modules

    @property
    def transverse_angle(self) -> float:
        """The transverse pressure angle αt."""
        return math.atan(math.tan(self.pressure_angle) / math.cos(self.helix_angle))

    @property
    def cos_base_helix(self) -> float:
        """The cosine of the base helix angle βb."""
        return math.sqrt(1 - (math.sin(self.helix_angle) * math.cos(self.pressure_angle)) ** 2)

    def reference_radius(self, index: int) -> float:
        """Return a gear's reference radius, which is negative on a ring and infinite on a rack."""
        return self.teeth[index] * self.module / math.cos(self.helix_angle) / 2

    @property
    def base_pitch(self) -> float:
        """The transverse base pitch."""
        return math.pi * self.module * math.cos(self.transverse_angle) / math.cos(self.helix_angle)

    @property
    def contact_ratio(self) -> float:
        """The transverse contact ratio ε_α. Teeth that barely meet count as having a little."""
        return max((self.path_end - self.path_start) / self.base_pitch, _LEAST_CONTACT_RATIO)

    @property
    def virtual_contact_ratio(self) -> float:
        """The contact ratio ε_αn of the virtual spur gears, which the normal sections belong to."""
        return self.contact_ratio / self.cos_base_helix**2

    @property
    def _helical_share(self) -> float:
        """The weight of a helical pair's formula against a spur pair's: ε_β, up to 1."""
        return min(self.overlap_ratio, 1.0)

    def roll_at_pitch_point(self, index: int) -> float:
        """Return a profile's radius of curvature at the pitch point, with the sign of its radius."""
        return (
            self.reference_radius(index)
            * math.cos(self.transverse_angle)
            * math.tan(self.working_angle)
        )

    @property
    def working_radius(self) -> float:
        """The radius of the pinion's working pitch circle."""
        return self.roll_at_pitch_point(0) / math.sin(self.working_angle)

    @property
    def total_contact_ratio(self) -> float:
        """The total contact ratio ε_γ."""
        return self.contact_ratio + self.overlap_ratio

    @property
    def addendum_ratios(self) -> tuple[float, float]:
        """ε1 and ε2: the parts of ε_α that the pinion's and the wheel's addendum give."""
        on_pinion = (self.path_end - self.roll_at_pitch_point(0)) / self.base_pitch
        return on_pinion, self.contact_ratio - on_pinion

    @property
    def wheel_is_smaller(self) -> bool:
        """Whether the gear that the standards call the pinion is the wheel here."""
        return 0 < self.teeth[1] < self.teeth[0]

    def smaller_first(self) -> "StandardMesh":
        """Return the same mesh with the smaller gear as its pinion."""
        if not self.wheel_is_smaller:
            return self
        line_of_action = self.roll_at_pitch_point(0) + self.roll_at_pitch_point(1)
        return self._replace(
            teeth=self.teeth[::-1],
            shifts=self.shifts[::-1],
            path_start=line_of_action - self.path_end,
            path_end=line_of_action - self.path_start,
        )

    def loss_factor(self) -> float:
        """Return Ohlendorf's H_V: the loss over the power times μ, for rigid teeth that share evenly."""
        first, second = self.addendum_ratios
        inverse_teeth = 1 / self.teeth[0] + 1 / self.teeth[1]
        sliding = 1 - self.contact_ratio + first**2 + second**2
        if self.contact_ratio < 1:  # one pair carries alone all the way
            sliding = (first**2 + second**2) / self.contact_ratio
        return math.pi * inverse_teeth / self.cos_base_helix * sliding

    def profile_length(self, index: int) -> float:
        """Return the length of a gear's profile along which it meets its mate."""
        past_pitch_point = (self.path_start + self.path_end) / 2 - self.roll_at_pitch_point(0)
        base_radius = self.reference_radius(index) * math.cos(self.transverse_angle)
        direction = -1 if index else 1
        mean_slope = math.tan(self.working_angle) + direction * past_pitch_point / base_radius
        return self.contact_ratio * self.base_pitch * mean_slope

    def curvature(self, roll_length: float | None = None) -> float:
        """Return the relative curvature of the transverse profiles in 1/mm, by default at the pitch point."""
        least_roll = _LEAST_ROLL * self.module
        pinion_roll = self.roll_at_pitch_point(0)
        wheel_roll = self.roll_at_pitch_point(1)
        if roll_length is not None:
            past_pitch_point = max(roll_length, least_roll) - pinion_roll
            pinion_roll += past_pitch_point
            wheel_roll -= past_pitch_point
        return 1 / pinion_roll + 1 / (wheel_roll or least_roll)

    def zone_factor(self) -> float:
        """Return the zone factor Z_H = √(2·cos βb / (cos²αt·tan αwt))."""
        denominator = math.cos(self.transverse_angle) ** 2 * math.tan(self.working_angle)
        return math.sqrt(2 * self.cos_base_helix / denominator)

    def contact_ratio_factor(self) -> float:
        """Return Z_ε, whose square runs from a spur pair's to 1/ε_α as ε_β grows to 1."""
        share = self._helical_share
        spur_factor = spur_ratio_factor(self.contact_ratio)
        return math.sqrt((1 - share) * spur_factor**2 + share / self.contact_ratio)

    def single_pair_factor(self, index: int, relieved: float) -> float:
        """Return the single pair tooth contact factor: Z_B of the pinion, or Z_D of the wheel.

        On a spur gear it takes the contact stress from the pitch point to the inner end of single contact.
        On a helical one it is √f_ZCa, where `relieved` runs from 0 for plain profiles to 1 for those with
        a tip or root relief.
        """
        full_pitches = self.base_pitch * max(math.floor(self.contact_ratio), 1)
        if index == 0:
            inner_end = max(self.path_end - full_pitches, self.path_start)
        else:
            inner_end = min(self.path_start + full_pitches, self.path_end)
        is_ring = self.teeth[index] < 0
        curvature_ratio = self.curvature(inner_end) / self.curvature()
        spur = 1.0 if is_ring else math.sqrt(max(curvature_ratio, 1.0))
        relief_effect = relieved * (_RELIEVED_PROFILE_FACTOR - _PLAIN_PROFILE_FACTOR)
        helical = math.sqrt(_PLAIN_PROFILE_FACTOR + relief_effect)
        return spur + self._helical_share * (helical - spur)

    def sharing_factor(self) -> float:
        """Return f_ε, the term of the form factor Y_F for the sharing of load between tooth pairs."""
        share = self._helical_share
        pairs_in_contact = 2 if self.virtual_contact_ratio >= 2 else 1
        if pairs_in_contact == 2 and share == 0:
            return 0.7
        return math.sqrt((1 - share) / pairs_in_contact + share / self.virtual_contact_ratio)

    def root_helix_factor(self) -> float:
        """Return Y_β = (1 − ε_β·β/120°)/cos³β, with ε_β up to 1 and β up to 30°."""
        angle = min(self.helix_angle, math.pi / 6)
        return (1 - self._helical_share * math.degrees(angle) / 120) / math.cos(angle) ** 3

    def single_contact_drop(self, index: int, addendum: float) -> float:
        """Return how far under the tip the outer end of single contact lies, on the virtual spur gear.

        `addendum` is the tip's height over the reference circle. It and the result are in mm.
        """
        normal_base_pitch = math.pi * self.module * math.cos(self.pressure_angle)
        path_from_tip = normal_base_pitch * max(self.virtual_contact_ratio - 1, 0)
        virtual_radius = self.reference_radius(index) / self.cos_base_helix**2
        if math.isinf(virtual_radius):
            return path_from_tip * math.sin(self.pressure_angle)
        tip_radius = abs(virtual_radius + addendum)
        base_radius = abs(virtual_radius) * math.cos(self.pressure_angle)
        roll_at_tip = math.sqrt(max(tip_radius**2 - base_radius**2, 0.0))
        roll = roll_at_tip - math.copysign(path_from_tip, virtual_radius)
        return abs(tip_radius - math.hypot(base_radius, max(roll, 0.0)))


def spur_ratio_factor(contact_ratio: float) -> float:
    """Return a spur pair's Z_ε = √((4 − ε_α)/3), with ε_α held between 1 and 2.5."""
    return math.sqrt((4 - min(max(contact_ratio, 1.0), 2.5)) / 3)


def stress_correction(thickness: Any, moment_arm: Any, fillet_radius: Any) -> Any:
    """Return Y_S = (1.2 + 0.13·L)·q_s^(1/(1.21 + 2.3/L)), where L = s_Fn/h_Fe and q_s = s_Fn/(2·ρ_F).

    s_Fn is the `thickness` of the critical root section, h_Fe the bending `moment_arm` and ρ_F the
    `fillet_radius` there. They are numbers or arrays in one unit. q_s counts as at least 1.
    """
    thickness_to_arm = thickness / moment_arm
    notch = np.maximum(thickness / (2 * fillet_radius), 1.0)
    return (1.2 + 0.13 * thickness_to_arm) * notch ** (1 / (1.21 + 2.3 / thickness_to_arm))


def rim_factor(rim_thickness: float, tooth_depth: float, module: float, is_ring: bool) -> float:
    """Return the rim thickness factor Y_B, from the metal behind the root. Lengths are in mm."""
    if is_ring:
        return max(1.15 * math.log(8.324 * module / rim_thickness), 1.0)
    return max(1.6 * math.log(2.242 * tooth_depth / rim_thickness), 1.0)
