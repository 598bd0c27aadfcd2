"""The tables of the candidates that `size` and `identify` find."""

from typing import TYPE_CHECKING, Any, NamedTuple

from gearcad.report.units import number

if TYPE_CHECKING:
    from gearcad.analysis.results.rating import Sizing
    from gearcad.tools.identify.results import Identification


class CandidateTable(NamedTuple):
    """A row for each candidate, whose first cell is its rank."""

    headings: list[str]
    rows: list[list[Any]]


def sizing_table(result: "Sizing") -> CandidateTable:
    """Return the table of the pairs or planetary sets that `size` found."""
    first = result.candidates[0]
    tooth_size = "pitch" if first.diametral_pitch else "module"
    headings = ["", tooth_size, "teeth", "ratio", "face", "shifts", "distance"]
    extra_headings = {}  # by the candidate's key
    if "outer_diameter" in first:
        extra_headings["outer_diameter"] = "outside"
    if result.torque:
        extra_headings["root_safety"] = "root safety"
        extra_headings["flank_safety"] = "flank safety"
    if "pitch_diameters" in first:  # these tell bevel and worm pairs apart, where shifts do not
        headings[headings.index("shifts")] = "diameters"
    with_efficiency = bool(first.efficiency)
    rows = [
        [
            rank,
            candidate.diametral_pitch or candidate.module,
            " / ".join(map(str, candidate.teeth)),
            candidate.ratio,
            candidate.face_width,
            " / ".join(
                number(value, 3)
                for value in candidate.get("pitch_diameters", candidate.profile_shift)
            ),
            candidate.center_distance or None,  # the axes of bevel gears meet
            *(number(candidate[key], 2) for key in extra_headings),
            *([number(candidate.efficiency or 0.0, 1, "%")] if with_efficiency else []),
        ]
        for rank, candidate in enumerate(result.candidates, start=1)
    ]
    headings += extra_headings.values()
    return CandidateTable([*headings, "efficiency"] if with_efficiency else headings, rows)


def identification_table(result: "Identification") -> CandidateTable:
    """Return the table of the gears that a caliper's readings could have come from."""
    headings = [
        "",
        "module",
        "pitch",
        "angle",
        "shift",
        "depth",
        "thinning",
        "misfit",
        "probability",
    ]
    has_mate = result.candidates[0].mate_profile_shift is not None
    if has_mate:
        headings.append("mate's shift")
    rows = []
    for rank, candidate in enumerate(result.candidates, start=1):
        module = candidate.module
        row = [
            rank,
            number(module, 4) if candidate.standard else f"{module:g} (no standard)",
            candidate.diametral_pitch,
            f"{candidate.pressure_angle:g}°",
            number(candidate.profile_shift, 2),
            candidate.depth,
            None if candidate.thinning is None else number(candidate.thinning, 3),
            number(candidate.misfit, 3),
            f"{100 * candidate.probability:.1f} %",
        ]
        if has_mate:
            row.append(number(candidate.mate_profile_shift or 0.0, 2))
        rows.append(row)
    return CandidateTable(headings, rows)


def identification_advice(result: "Identification") -> str:
    """Say what to measure next, or that nothing more is needed."""
    return result.next_measurement or "The readings single out the first candidate."
