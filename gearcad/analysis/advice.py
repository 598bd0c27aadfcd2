"""Warnings: designs that can be made, but that an engineer would want to hear about."""

import math
from collections.abc import Iterator

from gearcad.analysis.engagement import Engagement
from gearcad.analysis.meshing import action_of
from gearcad.analysis.record import Record, warning
from gearcad.analysis.rolling import JAM
from gearcad.geometry.rack_cut import SphericalTooth
from gearcad.geometry.shaper_cut import InternalTooth
from gearcad.geometry.tooth import Tooth
from gearcad.model.pairs import Pair, mating_of
from gearcad.standards.internal import InternalMesh

THINNEST_TIP = 0.25  # modules
LEAST_CONTACT_RATIO = 1.2
LARGEST_MODIFICATION = 0.05  # mm a side
_LEAST_CLEARANCE = 0.1  # modules
_MODIFICATIONS = ("tip_relief", "lead_crowning", "end_relief", "crowning")


def gear_warnings(role: str, tooth: Tooth, sizes: Record) -> Iterator[Record]:
    undercut = sizes.undercut
    if undercut.present:
        where = ""
        if undercut.onset_z is not None:
            is_concave = isinstance(tooth, SphericalTooth) and tooth.bend > 0
            where = f" {'within' if is_concave else 'beyond'} |z| = {undercut.onset_z:.3f} mm"
            if tooth.gear.kind == "conical":
                where = f" towards its small end, from |z| = {undercut.onset_z:.3f} mm"
        yield warning(
            "undercut",
            f"{role}: the cutter undercuts the tooth{where}, which weakens it. A profile_shift of"
            f" at least {math.ceil(undercut.least_shift * 1e3) / 1e3:g} avoids that.",
        )
    if sizes.tip_thickness < THINNEST_TIP * tooth.module:
        yield warning(
            "thin_tip",
            f"{role}: the tip is only {sizes.tip_thickness:.3f} mm thick, under {THINNEST_TIP:g}"
            " modules, and may chip. Reduce addendum or profile_shift.",
        )
    for key in _MODIFICATIONS:
        if (amount := getattr(tooth.gear, key, 0.0)) > LARGEST_MODIFICATION:
            yield warning(
                "large_modification",
                f"{role}: {key} = {amount:g} is above the usual {LARGEST_MODIFICATION:g} mm a side."
                " That concentrates the load and invites pitting; use less if you can.",
            )
    if isinstance(tooth, InternalTooth):
        yield from _ring_warnings(role, tooth)


def _ring_warnings(role: str, ring: InternalTooth) -> Iterator[Record]:
    tip = float(ring.tip(0.0))
    if tip > ring.size.tip_radius + 1e-9:
        yield warning(
            "ring_tip_opened",
            f"{role}: the tips would lie inside the base circle, where no involute exists, so they"
            f" stop at a diameter of {2 * tip:.3f} mm. Raise profile_shift, or add teeth.",
        )
    if ring.cutter.trims(tip):
        yield warning(
            "cutter_trims_tips",
            f"{role}: a {ring.cutter.teeth}-tooth pinion cutter would trim the corners of the tips,"
            " which the solid keeps. Change cutter_teeth, reduce addendum, or raise profile_shift.",
        )


def fit_warnings(play: float, clearance: float, module: float) -> Iterator[Record]:
    """Whether the two gears can turn at all."""
    if math.isinf(play):
        yield warning(
            "no_contact",
            "the teeth do not reach each other. Reduce center_distance_error or axial_offset.",
        )
    elif play < -JAM * module:
        yield warning(
            "jam",
            f"the teeth jam: as mounted they need {math.ceil(-play * 1e4) / 1e4:g} mm more backlash,"
            " shared between the two gears. Add it, or reduce the assembly errors.",
        )
    if clearance < 0:
        yield warning(
            "tip_collision",
            f"a tip runs {-clearance:.3f} mm into its mate's root. Reduce addendum, face_width or"
            " the assembly errors.",
        )
    elif clearance < _LEAST_CLEARANCE * module:
        yield warning(
            "small_clearance",
            f"only {clearance:.3f} mm is left between a tip and its mate's root. Reduce addendum,"
            " or raise dedendum.",
        )


def ratio_warnings(ratio: float, overlap: float = 0.0) -> Iterator[Record]:
    cure = "Use more teeth, a longer addendum or a smaller pressure angle or centre distance."
    if ratio < LEAST_CONTACT_RATIO:
        helped = f" The helix adds {overlap:.3f}." if overlap else ""
        yield warning(
            "low_contact_ratio",
            f"the contact ratio is {ratio:.3f}, under {LEAST_CONTACT_RATIO:g}.{helped} {cure}",
        )
    if ratio + overlap < 1:
        yield warning(
            "contact_lost",
            "the flanks lose contact before the next pair takes over, so the tips knock and the"
            " wheel turns unevenly.",
        )


def pair_warnings(mesh: Engagement) -> Iterator[Record]:
    """What follows from the two gears' shapes, however they are mounted."""
    pinion, wheel = mesh.pinion, mesh.wheel
    for key in _MODIFICATIONS:
        if getattr(pinion.gear, key, 0.0) and getattr(wheel.gear, key, 0.0):
            yield warning(
                "double_modification",
                f"both gears carry {key}, so the amounts add up. Put it on one gear only.",
            )
    if mesh.is_worm or not isinstance(mesh.drive, Pair):
        return
    hollowness = sum(
        t.bend / t.sphere_radius for t in (pinion, wheel) if isinstance(t, SphericalTooth)
    )
    if hollowness > 1e-12:
        yield warning(
            "ends_dig_in",
            "the tooth ends dig in: a concave gear needs a convex mate whose sphere_radius is no"
            " larger than its own.",
        )
    action, roles = action_of(mesh, mating_of(mesh.drive)), ("pinion", "wheel")
    overruns = (action.pinion_form - action.wheel_tip, action.pinion_tip - action.wheel_form)
    for own, mate, tooth, overrun in zip(
        roles, roles[::-1], (pinion, wheel), overruns, strict=True
    ):
        # An undercut fillet lies behind the flank, so a tip passes it freely.
        is_undercut = hasattr(tooth, "undercut") and tooth.undercut(mesh.middle) > 0
        if overrun > 0.005 * mesh.module and not is_undercut:
            yield warning(
                "fillet_interference",
                f"the {mate}'s tip runs {overrun:.3f} mm along the line of action into the {own}'s"
                f" fillet. Reduce the {mate}'s addendum or the {own}'s root_radius.",
            )
    if mesh.is_ring:
        yield from _internal_warnings(mesh)


def _internal_warnings(mesh: Engagement) -> Iterator[Record]:
    pinion, ring = mesh.pinion, mesh.wheel
    limits = InternalMesh(
        (pinion.count, ring.count),
        (pinion.base_radius, ring.base_radius),
        (float(pinion.tip(0.0)), float(ring.tip(0.0))),
        float(mesh.distance),
    )
    if limits.involute_interference():
        yield warning(
            "involute_interference",
            "the ring's tips reach below the pinion's base circle. Give the pinion more teeth or"
            " more profile_shift, or reduce the ring's addendum.",
        )
    if limits.trochoid_interference():
        yield warning(
            "trochoid_interference",
            "the tips collide as a pinion tooth leaves the ring's gap. Make the tooth counts differ"
            " by more, raise the ring's profile_shift, or reduce addendum.",
        )
    if limits.trimming_interference():
        yield warning(
            "trimming_interference",
            "the pinion cannot be moved into mesh radially. Slide it in along its axis, or make the"
            " tooth counts differ by more.",
        )
