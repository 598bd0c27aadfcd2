"""Results as rows of label and text, for the terminal, the report and the drawing."""

import html
import re
from collections.abc import Collection, Mapping, Sequence, Sized
from typing import Any

from gearcad.analysis.results.contact import PairDetails
from gearcad.analysis.results.drives import DriveFigures
from gearcad.analysis.results.sizes import PairFigures
from gearcad.analysis.verdict import in_words
from gearcad.model.features import INCH
from gearcad.model.results import Row, Rows, format_setting
from gearcad.report.units import MILLIMETRES, Units
from gearcad.report.units import number as number

TableLine = tuple[str, str]  # a label and its text
verdict = in_words  # a grade of "good", "warned" or "bad", and a sentence

_CONTACT = {
    "contact_type": Row("Contact"),
    "edge_contact": Row("On an edge of the face"),
    "contact_ratio": Row("True contact ratio", 3),
    "backlash": Row("Least backlash in a turn", 4, "mm"),
    "mesh.peak_to_peak": Row("Transmission error, peak to peak", 3, "arcsec"),
    "pattern.pitch_point.topology.semi_major": Row("Mark at the pitch point, semi-major", 4, "mm"),
    "pattern.pitch_point.topology.semi_minor": Row("Mark at the pitch point, semi-minor", 4, "mm"),
    "pattern.pitch_point.axis_ratio": Row("Axis ratio at the pitch point", 3),
    "pattern.mean_axis_ratio": Row("Mean axis ratio", 3),
    "pattern.swept.wheel.face_share": Row("Swept mark, share of the wheel's face", 0, "%"),
}
_LOAD = {
    "load.torque": Row("Torque", 3, "N·m"),
    "load.pitch_point_pressure": Row("Pressure at the pitch point", 0, "MPa"),
    "load.peak_pressure": Row("Peak pressure on the flank", 0, "MPa"),
    "load.tip_pressure": Row("At a tip corner, about", 0, "MPa"),
    "load.end_pressure": Row("At an end of the face, about", 0, "MPa"),
    "load.end_load_ratio": Row("Load at that end, over the mean", 2, unless_zero=True),
    "load.patch_cut": Row("Loaded patch cut by an end of the face"),
    "load.peak_to_peak": Row("Loaded transmission error, peak to peak", 2, "arcsec"),
    "cross_check.semi_major": Row("On the solids, semi-major", 4, "mm"),
    "cross_check.semi_minor": Row("On the solids, semi-minor", 4, "mm"),
    "cross_check.agrees": Row("The solids agree"),
}

_SAFETIES = {key: row for key, row in PairFigures._rows.items() if key.endswith("_safety")}
_WORST_IN_RANGE = {
    "peak_pressure": _LOAD["load.peak_pressure"],
    "tip_pressure": _LOAD["load.tip_pressure"],
    "end_pressure": _LOAD["load.end_pressure"],
    "patch_cut": _LOAD["load.patch_cut"],
    "transmission_error": _LOAD["load.peak_to_peak"],
    "backlash": _CONTACT["backlash"],
    "tip_clearance": Row("Tip clearance", 3, "mm"),
    **_SAFETIES,
}


def marked_if_default(text: str, is_default: bool) -> str:
    """Return a tolerance's text, with a remark if the design leaves that tolerance out."""
    return f"{text} (default)" if is_default else text


def pair_rows(
    pair: PairFigures, units: Units = MILLIMETRES, only: Collection[str] | None = None
) -> list[TableLine]:
    """Return the rows of one mesh of the result of `check`, or `only` those with these keys."""
    can_jam = pair.backlash_limits and round(pair.backlash_limits[0], 4) < 0
    forms = {
        "center_distance_limits": marked_if_default("{}", pair.center_distance_tolerance is None),
        "backlash_limits": "{} (can jam)" if can_jam else "{}",
    }
    rows = {
        key: row._replace(form=forms.get(key, row.form))
        for key, row in pair._rows.items()
        if only is None or key in only
    }
    return rows_of(pair, rows, units=units)


def drive_rows(drive: DriveFigures, units: Units = MILLIMETRES) -> list[TableLine]:
    """Return the rows of a drive as a whole, such as a planetary set."""
    return [*rows_of(drive, drive._rows, units=units), *drive._more_lines(units.length)]


def contact_rows(
    result: Mapping[str, Any], with_check: bool = False, units: Units = MILLIMETRES
) -> list[TableLine]:
    """Return the rows of one mesh's contact. `with_check` adds those that a report has under the pair."""
    found = (value for value in result.values() if isinstance(value, PairDetails))
    details = next(found, PairDetails())
    lines = rows_of(result, _CONTACT, units=units)
    lines += rows_of(details, details._rows, units=units)
    lines += rows_of(result, _LOAD, units=units)
    if with_check:
        lines += rows_of(details, details._rows_of_check, units=units)
        lines += rows_of(result.get("load") or {}, _SAFETIES, units=units)
    return lines


def mesh_title(title: str, key: str, meshes: Sized) -> str:
    """Return a heading that names the mesh, where there are several."""
    return title if len(meshes) == 1 else f"{title}: {key.replace('_', ' ')}"


def envelope_table(study: Any) -> tuple[list[str], list[list[str]]]:
    """Return the headings and the rows of the misalignments that a pair can take."""
    labels = {
        "edge_contact": "off the edges",
        "jam": "without a jam",
        "interference": "without interference",
        "clear": "all three",
    }
    rows = []
    for name, range_by_direction in study.limits.items():
        rows.append([labels[name], *map(_angle_range, range_by_direction.values())])
    return ["Each angle alone", "horizontal", "vertical"], rows


def _angle_range(ends: Sequence[float]) -> str:
    return " to ".join(number(end, 3, "°") for end in ends)


def share_table(study: Any) -> tuple[list[str], list[list[str]]]:
    """Return the headings and the rows of how a Monte Carlo study's assemblies turn out."""
    shares = {**study.shares, "clear of the edges": study.clear_of_edges}
    rows = [[name.replace("_", " "), number(share, 2, "%")] for name, share in shares.items()]
    return [f"{study.samples:,} assemblies", "share"], rows


def advice(study: Any) -> str:
    """Return the changes of a recommendation as a sentence."""
    start = "Recommended" if study.holds else "The best found"
    if not study.changes:
        return f"{start}: no change, as nothing that was tried gains on the design as it is."
    changes = ", ".join(format_setting(key, value) for key, value in study.changes.items())
    return f"{start}: {changes}."


def advice_columns(study: Any) -> tuple[str, dict[str, list[TableLine]]]:
    """Return a title, and the worst figures of the design as it is and as it is recommended."""
    title = (
        f"The worst at {study.torque:g} N·m, within ±{study.horizontal:g}° horizontal and"
        f" ±{study.vertical:g}° vertical"
    )
    columns = {
        "as it is": rows_of(study.start, _WORST_IN_RANGE),
        "advised": rows_of(study.advice, _WORST_IN_RANGE),
    }
    return title, columns


def side_by_side(columns: Mapping[str, Sequence[TableLine]]) -> list[list[str]]:
    """Join lists of rows on their labels. A new label follows the one before it in its list."""
    labels: list[str] = []
    for rows in columns.values():
        place = 0
        for label, _ in rows:
            if label not in labels:
                labels.insert(place, label)
            place = labels.index(label) + 1
    texts_by_column = [dict(rows) for rows in columns.values()]
    table = []
    for label in labels:
        cells = [texts.get(label, "") for texts in texts_by_column]
        table.append([label, *cells])
    return table


def cell(value: Any) -> str:
    """Write a value that has no `Row` to say how."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return number(value) if isinstance(value, float) else str(value)


def marked_up(message: str) -> str:
    """Return a message as a sentence of HTML. A key at its start keeps its case; backticks mark code."""
    starts_with_key = re.match(r"\w+[_.]\w|\w+ =", message)
    sentence = message if starts_with_key else message[:1].upper() + message[1:]
    return re.sub("`([^`]+)`", r"<code>\1</code>", html.escape(sentence, quote=False))


def rows_of(
    values: Mapping[str, Any],
    rows: Rows,
    labels: Mapping[str, str] | None = None,
    units: Units = MILLIMETRES,
) -> list[TableLine]:
    """Fill in those `rows` whose key has a value. `labels` go by key, and replace those of the rows."""
    labels = labels or {}
    lines = []
    for key, row in rows.items():
        value = _value_at(values, key)
        if value is None or (value == 0 and row.unless_zero):
            continue
        label = labels.get(key, row.label)
        if units.is_inch and row.pitch_label:
            label = labels.get("diametral_pitch", row.pitch_label)
            value = number(INCH / value)
        lines.append((label, row.form.format(_text(value, row, units))))
    return lines


def _value_at(values: Mapping[str, Any], dotted_key: str) -> Any:
    value: Any = values
    for key in dotted_key.split("."):
        if value is None:
            break
        value = value.get(key)
    return value


def _text(value: Any, row: Row, units: Units) -> str:
    if isinstance(value, bool | str):
        return cell(value)
    if isinstance(value, list):
        least, greatest = value
        return f"{units.figure(least, row.digits)} to {units.length(greatest, row.digits)}"
    if units.is_inch and row.unit in ("mm", "µm"):
        return units.length(value)
    return units.quantity(value, row.digits, row.unit)
