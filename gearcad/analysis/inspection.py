"""Sizes that show a tooth's thickness to a micrometer or a caliper, with backlash included."""

import math
from collections.abc import Iterator

import numpy as np

from gearcad.analysis.pins import pins_of
from gearcad.analysis.record import Record, warning
from gearcad.geometry.involute_tooth import InvoluteTooth
from gearcad.geometry.rack_cut import RackTooth
from gearcad.geometry.tooth import Tooth
from gearcad.geometry.worm_wheel import WormWheelTooth
from gearcad.model.errors import DesignError
from gearcad.standards.involute import involute

# Further planes on a gear whose section changes along the face, as shares of half the face.
_SECTIONS = {"spherical": (0.4, 0.8), "conical": (-0.6, 0.6)}


def inspection_of(tooth: Tooth) -> Record:
    """At mid-face, or in the middle of a herringbone's upper half."""
    is_double = getattr(tooth.gear, "herringbone", False)
    z = (tooth.half_gap + tooth.half_width) / 2 if is_double else 0.0
    count = getattr(tooth.gear, "span_teeth", None)
    main = _section(tooth, z, count, tooth.gear.pin_diameter)
    planes = [
        float(f"{share * tooth.half_width:.2g}") for share in _SECTIONS.get(tooth.gear.kind, ())
    ]
    return Record(main, sections=[_section(tooth, z, count, main.pins.diameter) for z in planes])


def _section(tooth: Tooth, z: float, count: int | None, pin: float | None) -> Record:
    limits = tooth.form(np.full((1, 1), z)).item(), float(tooth.top(z))
    span = None
    if isinstance(tooth, InvoluteTooth) and not isinstance(tooth, RackTooth):
        span = _span(tooth, z, count, limits) if count else _chosen_span(tooth, z, limits)
    return Record(z=z, span=span, pins=pins_of(tooth, z, pin), chordal=_chordal(tooth, z, limits))


def _span(tooth: InvoluteTooth, z: float, count: int, limits: tuple[float, float]) -> Record:
    """W = 2·rb·cos βb·(ψb + (k − 1)·π/z), with ψb half a tooth's base angle, or a ring's gap's."""
    if count >= tooth.count:
        raise DesignError(f"span_teeth = {count} is the whole gear. Use fewer than {tooth.count}.")
    base, tilt = tooth.base_radius, tooth.size.base_helix_angle
    radius = sum(limits) / 2
    for _ in range(3):  # a modified flank has its own ψb where the anvils touch
        on_flank = float(np.clip(radius, max(min(limits), base), max(limits)))
        half = _half_angle(tooth, on_flank, z)
        half = half if tooth.outward > 0 else tooth.pitch / 2 - half
        at_base = half + involute(math.acos(min(base / on_flank, 1.0)))
        length = base * math.cos(tilt) * (2 * at_base + (count - 1) * tooth.pitch)
        radius = math.hypot(base, length * math.cos(tilt) / 2)
    face = 2 * (tooth.half_width - abs(z))
    return Record(
        teeth=count,
        length=length,
        contact_diameter=2 * radius,
        measurable=min(limits) < radius < max(limits) and length * abs(math.sin(tilt)) < face,
    )


def _chosen_span(tooth: InvoluteTooth, z: float, limits: tuple[float, float]) -> Record:
    """The count that touches nearest to mid-height, of those that can be measured."""
    middle = float(tooth.tip(z)) - tooth.outward * tooth.size.addendum
    first, tilt = _span(tooth, z, 1, limits), math.cos(tooth.size.base_helix_angle)
    wanted = 2 * math.sqrt(max(middle**2 - tooth.base_radius**2, 0.0)) / tilt
    ideal = 1 + (wanted - first.length) / (tooth.base_radius * tooth.pitch * tilt)
    counts = sorted(range(1, tooth.count), key=lambda count: (count < 2, abs(count - ideal)))
    spans = (_span(tooth, z, count, limits) for count in [*counts[:12], 1])
    return next((span for span in spans if span.measurable), _span(tooth, z, counts[0], limits))


def _chordal(tooth: Tooth, z: float, limits: tuple[float, float]) -> Record:
    """The chord across a tooth in the normal plane, and its depth below the tip.

    It lies on the reference circle if the flank crosses that. The normal section is taken as a
    spur gear of radius r/cos²β.
    """
    radius, tip = tooth.pitch_radius, float(tooth.tip(z))
    if not min(limits) < radius < max(limits):
        radius = sum(limits) / 2
    slope = float(tooth.arc(radius, tooth.twist_rate))
    if isinstance(tooth, WormWheelTooth):
        slope = math.tan(tooth.thread.lead_angle)
    thickness = float(tooth.arc(radius, 2 * _half_angle(tooth, radius, z))) / math.hypot(1, slope)
    if isinstance(tooth, RackTooth):
        return Record(thickness=thickness, height=tip - radius, diameter=None)
    virtual = radius * (1 + slope**2)
    half = thickness / (2 * virtual)
    height = tip - radius + virtual * (1 - math.cos(half))
    if tooth.outward < 0:  # the caliper's tongue rests on the corners of the hollow tip
        land = float(tooth.tip_thickness(z)) / (1 + slope**2)
        height = land**2 / (8 * tip) - height
    return Record(thickness=2 * virtual * math.sin(half), height=height, diameter=2 * radius)


def _half_angle(tooth: Tooth, radius: float, z: float) -> float:
    return float(tooth.angle(radius, z, 1) - tooth.angle(radius, z, -1)) / 2


def inspection_warnings(role: str, sizes: Record) -> Iterator[Record]:
    span, pins = sizes.span, sizes.pins
    if span is not None and not span.measurable:
        yield warning(
            "span_off_flank",
            f"{role}: a span over {span.teeth} teeth does not touch both flanks inside the face."
            " Change span_teeth, or measure over pins.",
        )
    if not pins.measurable:
        yield warning(
            "pin_off_flank",
            f"{role}: a {pins.diameter:g} mm pin does not rest on the flanks. Change pin_diameter,"
            " or leave it out to have one chosen.",
        )
