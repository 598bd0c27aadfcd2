"""Results as rows of label and text, for the terminal, the report and the drawing."""

from collections.abc import Iterator, Mapping
from typing import Any

Row = tuple[str, str]

_BLOCKING = ("jam", "tip_collision", "no_contact", "contact_lost", "trochoid_interference")

# Key: label, digits and unit. Rows appear in this order, and only where the key has a value.
_GEAR = {
    "kind": ("Kind", 0, ""),
    "teeth": ("Teeth", 0, ""),
    "module": ("Module", 4, "mm"),
    "pressure_angle": ("Pressure angle", 4, "°"),
    "helix_angle": ("Helix angle", 4, "°"),
    "lead_angle": ("Lead angle", 4, "°"),
    "lead": ("Lead", 4, "mm"),
    "axial_pitch": ("Axial pitch", 4, "mm"),
    "axial_pressure_angle": ("Axial pressure angle", 4, "°"),
    "sphere_radius": ("Sphere radius", 3, "mm"),
    "profile_shift": ("Profile shift", 4, ""),
    "pitch_diameter": ("Pitch diameter", 4, "mm"),
    "base_diameter": ("Base diameter", 4, "mm"),
    "tip_diameter": ("Tip diameter", 4, "mm"),
    "root_diameter": ("Root diameter", 4, "mm"),
    "outer_diameter": ("Outside diameter", 3, "mm"),
    "throat_surface_radius": ("Throat surface radius", 3, "mm"),
    "length": ("Length", 3, "mm"),
    "height": ("Height", 3, "mm"),
    "face_width": ("Face width", 3, "mm"),
    "tooth_depth": ("Tooth depth", 4, "mm"),
    "tip_thickness": ("Least tip thickness", 3, "mm"),
    "tip_chamfer": ("Tip chamfer", 4, "mm"),
    "crowning": ("Crowning at the ends", 4, "mm"),
    "backlash": ("Tooth thinned by", 4, "mm"),
    "undercut.present": ("Undercut", 0, ""),
    "undercut.onset_z": ("Undercut changes at |z|", 3, "mm"),
    "undercut.least_shift": ("Least shift without undercut", 4, ""),
}
_LEFT_OUT_AT_ZERO = ("helix_angle", "tip_chamfer", "crowning", "overlap_ratio")
_WORM = {
    "friction": ("Friction coefficient", 3, ""),
    "efficiency.worm_driving": ("Efficiency, worm driving", 1, "%"),
    "efficiency.wheel_driving": ("Efficiency, wheel driving", 1, "%"),
    "self_locking": ("Self-locking", 0, ""),
}
_PAIR = {
    "center_distance": ("Centre distance", 4, "mm"),
    "ratio": ("Ratio", 4, ""),
    "working_pressure_angle": ("Working pressure angle", 4, "°"),
    "contact_ratio": ("Transverse contact ratio", 3, ""),
    "overlap_ratio": ("Overlap ratio", 3, ""),
    "backlash": ("Backlash, normal", 4, "mm"),
    "tip_clearance": ("Least tip clearance", 3, "mm"),
    "specific_sliding.pinion": ("Specific sliding, pinion root", 2, ""),
    "specific_sliding.wheel": ("Specific sliding, wheel root", 2, ""),
    **_WORM,
}
_CONTACT = {
    "contact_type": ("Contact", 0, ""),
    "edge_contact": ("On an edge of the face", 0, ""),
    "contact_ratio": ("True contact ratio", 3, ""),
    "backlash": ("Backlash left", 4, "mm"),
    "mesh.peak_to_peak": ("Transmission error, peak to peak", 3, "″"),
    "pattern.pitch_point.topology.semi_major": ("Mark at the pitch point, semi-major", 4, "mm"),
    "pattern.pitch_point.topology.semi_minor": ("Mark at the pitch point, semi-minor", 4, "mm"),
    "pattern.pitch_point.axis_ratio": ("Axis ratio at the pitch point", 3, ""),
    "pattern.mean_axis_ratio": ("Mean axis ratio", 3, ""),
    "pattern.swept.wheel.face_share": ("Swept mark, share of the wheel's face", 0, "%"),
    "worm.entry_gap": ("Entry gap for oil", 4, "mm"),
    "worm.exit_gap": ("Exit gap", 4, "mm"),
    "coupling.shaft_angle": ("Shaft angle", 3, "°"),
    "coupling.largest_angle": ("Largest shaft angle", 3, "°"),
    "coupling.backlash_needed": ("Backlash needed at this angle", 4, "mm"),
    "load.torque": ("Torque", 3, "N·m"),
    "load.pitch_point_pressure": ("Pressure at the pitch point", 0, "MPa"),
    "load.peak_pressure": ("Peak pressure", 0, "MPa"),
    "load.patch_cut": ("Loaded patch cut by an edge", 0, ""),
    "load.peak_to_peak": ("Loaded transmission error, peak to peak", 2, "″"),
    "cross_check.semi_major": ("On the solids, semi-major", 4, "mm"),
    "cross_check.semi_minor": ("On the solids, semi-minor", 4, "mm"),
    "cross_check.agrees": ("The solids agree", 0, ""),
}


def gear_rows(sizes: Mapping[str, Any]) -> list[Row]:
    renamed = {"kind": sizes["kind"].replace("_", " ")}
    if sizes["undercut"]["least_shift"] is None:
        renamed["undercut"] = {}
    rows = list(_rows({**sizes, **renamed}, _GEAR))
    if sizes["kind"] == "worm":
        names = {"Teeth": "Starts", "Module": "Axial module", "Face width": "Length"}
        rows = [(names.get(label, label), text) for label, text in rows if label != "Profile shift"]
    return rows


def pair_rows(pair: Mapping[str, Any]) -> list[Row]:
    return list(_rows(pair, _PAIR))


def contact_rows(result: Mapping[str, Any], with_efficiency: bool = False) -> list[Row]:
    rows = list(_rows(result, _CONTACT))
    return rows + list(_rows(result.get("worm") or {}, _WORM)) if with_efficiency else rows


def number(value: float, digits: int = 4, unit: str = "") -> str:
    """Without trailing zeros, or a minus sign on zero."""
    text = f"{round(value * (100 if unit == '%' else 1), digits) + 0.0:.{digits}f}"
    text = text.rstrip("0").rstrip(".") if digits else text
    return f"{text}{'' if unit in ('', '°', '″') else ' '}{unit}"


def verdict(warnings: list[Any], is_drive: bool) -> tuple[str, str]:
    """A grade of "good", "warned" or "bad", and a sentence."""
    count = f"{len(warnings)} warning{'s' * (len(warnings) != 1)}"
    if any(item["code"] in _BLOCKING for item in warnings):
        return "bad", "These gears do not run properly as they are mounted."
    subject = "These gears run" if is_drive else "This gear can be cut"
    return ("warned", f"{subject}, with {count}.") if warnings else ("good", f"{subject}.")


def _rows(values: Mapping[str, Any], layout: Mapping[str, tuple[str, int, str]]) -> Iterator[Row]:
    for path, (label, digits, unit) in layout.items():
        value: Any = values
        for key in path.split("."):
            value = value.get(key) if value is not None else None
        if value is None or (value == 0 and path in _LEFT_OUT_AT_ZERO):
            continue
        if isinstance(value, bool):
            yield label, "yes" if value else "no"
        else:
            yield label, value if isinstance(value, str) else number(value, digits, unit)
