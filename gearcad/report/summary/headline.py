"""What a reader should see first: the verdict, and the few figures that decide it."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from gearcad.analysis import check
from gearcad.analysis.losses import drive_losses
from gearcad.analysis.results.rating import Rating
from gearcad.analysis.results.sizes import Check, PairFigures
from gearcad.analysis.verdict import in_words
from gearcad.model.design import Design
from gearcad.model.results import Row
from gearcad.model.warnings import DesignWarning, not_yet_reported, worst_first
from gearcad.report.tables import TableLine, rows_of
from gearcad.report.units import UNITS, Units, number, units_of_load

if TYPE_CHECKING:
    from gearcad.analysis.contact_result import Contact, Contacts

_GEAR = {
    "designation": Row("Designation"),
    "teeth": Row("Teeth"),
    "module": Row("Module", 4, "mm", pitch_label="Diametral pitch"),
    "tip_diameter": Row("Tip diameter", 3, "mm"),
    "length": Row("Length", 3, "mm"),
    "face_width": Row("Face width", 3, "mm"),
    "tip_thickness": Row("Least tip thickness", 3, "mm"),
}
_DRIVE = {
    "ratio": Row("Ratio", 4),
    "center_distance": Row("Centre distance", 3, "mm", unless_zero=True),
    "backlash": Row("Backlash", 3, "mm"),
    "contact_ratio": Row("Total contact ratio", 2),
    "true_contact_ratio": Row("True contact ratio", 2),
    "edge_contact": Row("Edge contact"),
    "largest_angle": Row("Largest shaft angle", 2, "°"),
    "efficiency": Row("Efficiency", 1, "%"),
    "self_locking": Row("Self-locking"),
    "peak_pressure": Row("Peak pressure", 0, "MPa"),
    "edge_pressure": Row("Pressure at a tip or an end, about", 0, "MPa"),
    "error": Row("Transmission error", 1, "arcsec"),
    "loaded_error": Row("Transmission error, loaded", 1, "arcsec"),
}
_ASSEMBLY_ERRORS = {
    "vertical_misalignment": "{} of tilt",
    "horizontal_misalignment": "{} of skew",
    "center_distance_error": "a centre distance that is off by {}",
    "axial_offset": "an axial offset of {}",
    "pinion_axial_offset": "the pinion moved {} along its axis",
}
# Of several meshes, the greatest of these is the worst. Of the other figures it is the least.
_WORST_IS_GREATEST = ("edge_contact", "peak_pressure", "edge_pressure", "error", "loaded_error")
_WITHOUT_CONTACT = "This verdict leaves out edge contact, which `contact` and the report look for."
_UNRATED = "This verdict does not say that the teeth carry the load: a material lacks its limits."
_WITHOUT_COLLISIONS = "Nothing has checked that gears which do not mesh stay clear of each other."


class Headline(NamedTuple):
    """The top of a report, of a command's output or of a notebook's summary."""

    grade: str  # "good", "warned" or "bad"
    sentence: str
    figures: list[TableLine]
    warnings: list[DesignWarning]
    scope: str = ""  # what the verdict is for, and what it has not looked at


def headline(
    checked: Check,
    warnings: list[DesignWarning] | None = None,
    contacts: "Mapping[str, Contact] | None" = None,
    rating: Rating | None = None,
) -> Headline:
    """Return the headline of a check, and of the contacts and the rating if there are any.

    `warnings` are by default those of the check. With `contacts` they have to include theirs.
    """
    units = units_of_load(checked._design)
    warnings = worst_first(checked.warnings if warnings is None else warnings)
    grade, sentence = in_words(warnings, is_drive=bool(checked._meshes))
    if not checked._meshes:
        return Headline(grade, sentence, _gear_rows(checked, units), warnings)

    values = _drive_values(checked, contacts or {})
    values["allowable_torque"] = rating and _allowable_torque(rating)
    # A reversing load may find an edge on the coast flanks.
    if values["edge_contact"] is not None:
        values["edge_contact"] |= any(item.code == "edge_contact" for item in warnings)
    # Without a load a mesh has no such keys. With one, a safety is None if the material has no limit.
    safeties = [pair[key] for pair in checked._meshes.values() for key in _safety_keys(pair)]
    is_unrated = None in safeties and checked.verdict.turns
    scope = _scope(checked._design, is_unrated, with_contact=bool(contacts))
    return Headline(grade, sentence, _drive_rows(values, units), warnings, scope)


def contact_headline(result: "Contact | Contacts") -> Headline:
    """Return a contact's headline, with the check's warnings: gears that cannot be cut do not run."""
    whole_check = result._shared_check.checked
    warnings = result.warnings + not_yet_reported(whole_check.warnings, result.warnings)
    picked_mesh = getattr(result, "_picked", "").replace("_", " ")
    checked = check.checked(result._design, with_cure=False) if picked_mesh else whole_check
    contacts: Any = getattr(result, "_meshes", None) or dict.fromkeys(checked._meshes, result)
    lead = headline(checked, warnings, contacts)
    scope = lead.scope
    if picked_mesh:
        figures = f"the figures are for the {picked_mesh} alone"
        scope = f"The verdict is for the whole set, and {figures}. {scope}"
    if any(contact.flank == "coast" for contact in contacts.values()):
        scope += " The contact is that of the coast flanks."
    return lead._replace(scope=scope)


def rating_headline(rating: Rating) -> Headline:
    """Return a rating's headline, with the least safeties of all its gears."""
    safeties = {
        f"{mode_key}_safety": [
            gear[mode_key].safety for gear in rating.gears.values() if gear[mode_key]
        ]
        for mode_key in rating._mode_keys
    }
    values = {key: _worst(key, of_gears) for key, of_gears in safeties.items()}
    values["allowable_torque"] = _allowable_torque(rating)
    values["efficiency"] = rating.losses and rating.losses.efficiency
    warnings = worst_first(rating.warnings)
    grade, sentence = in_words(warnings, is_drive=True)
    is_unrated = any(None in of_gears for of_gears in safeties.values()) and rating.verdict.turns
    scope = _scope(rating._design, is_unrated, with_contact=False)
    return Headline(
        grade, sentence, _drive_rows(values, units_of_load(rating._design)), warnings, scope
    )


def _safety_keys(figures: Mapping[str, Any]) -> list[str]:
    """Return the keys such as "root_safety". There is one for each way to fail that was rated."""
    return [key for key in figures if key.endswith("_safety")]


def _drive_rows(values: Mapping[str, Any], units: Units) -> list[TableLine]:
    """Return the lines of a drive's figures, then its safeties, and last its allowable torque."""
    safeties = {key: Row(key.replace("_", " ").capitalize(), 2) for key in _safety_keys(values)}
    allowable = {"allowable_torque": Row("Allowable torque")}
    return rows_of(values, _DRIVE | safeties | allowable, units=units)


def _scope(design: Design, is_unrated: bool, with_contact: bool) -> str:
    """Say what a verdict is for and what it leaves out, for whoever is handed it."""
    sentences = [f"The figures are for {_load_text(design)}, with {_assembly_errors_text(design)}."]
    if is_unrated:
        sentences.append(_UNRATED)
    if not with_contact:
        sentences.append(_WITHOUT_CONTACT)
    if design._drive.may_collide_unseen:
        sentences.append(_WITHOUT_COLLISIONS)
    return " ".join(sentences)


def _load_text(design: Design) -> str:
    load = design.load
    if not (load and load._torque):
        return "no load"
    units = units_of_load(design)
    text = units.four_figures(load._torque, "N·m")
    if design._drive.driver:
        text += f" on the {design._drive.driver}"
    if load._speed:
        text += f" at {_four_figures(load._speed)} rpm"
    details = []
    if load.reversing:
        details.append("reversing")
    if load.spectrum:
        details.append(f"a spectrum of {len(load.spectrum)} steps")
    if load.peak_torque:
        details.append(f"a peak of {units.four_figures(load.peak_torque, 'N·m')}")
    if load.life:
        details.append(f"a life of {number(load.life)} hours")
    if load.application_factor != 1:
        details.append(f"an application factor of {load.application_factor:g}")
    return f"{text} ({', '.join(details)})" if details else text


def _assembly_errors_text(design: Design) -> str:
    units = UNITS[design.display_units]
    errors = []
    for key, words in _ASSEMBLY_ERRORS.items():
        value = getattr(design.subject, key, 0.0)
        if value:
            amount = f"{value:g}°" if "misalignment" in key else units.length(value)
            errors.append(words.format(amount))
    return " and ".join(errors) or "no assembly errors"


def _drive_values(checked: Check, contacts: "Mapping[str, Contact]") -> dict[str, Any]:
    """Return the worst of each figure over all meshes, with None for those that are not shown."""
    meshes = checked._meshes
    by_mesh = [_mesh_figures(pair, contacts.get(key)) for key, pair in meshes.items()]
    values = {}
    for key in (*_DRIVE, *(key for figures in by_mesh for key in _safety_keys(figures))):
        values[key] = _worst(key, [figures.get(key) for figures in by_mesh])
    for drive in checked._drive_figures:
        values["ratio"] = drive.get("ratio")
    if losses := drive_losses(checked._design, meshes):
        values["efficiency"] = losses.efficiency

    hidden = []
    if len(meshes) > 1 and not checked._drive_figures:
        hidden += ["ratio", "center_distance"]
    teeth = next(iter(checked.gears.values())).teeth
    if all(pair.contact_ratio == teeth for pair in meshes.values()):
        hidden += ["contact_ratio", "true_contact_ratio"]  # all teeth mesh, as in a coupling
    if values["peak_pressure"]:
        # Under a load the pressures and safeties decide, and these would crowd them.
        hidden += ["center_distance", "true_contact_ratio"]
        if (values["edge_pressure"] or 0.0) <= values["peak_pressure"]:
            hidden.append("edge_pressure")
    return values | dict.fromkeys(hidden)


def _mesh_figures(pair: PairFigures, result: "Contact | None") -> dict[str, Any]:
    """Return one mesh's figures and safeties. A contact analysis knows more than the check's formulas."""
    values = {key: pair.get(key) for key in (*_DRIVE, *_safety_keys(pair))}
    values["contact_ratio"] = pair.get("total_contact_ratio", pair.contact_ratio)
    values["efficiency"] = (pair.get("efficiency") or {}).get("worm_driving")
    if pair.get("self_locking_at_rest") and not pair.get("self_locking"):
        values["self_locking"] = "only at rest"
    if result is None or not result._solution.meets:
        return values
    values["contact_ratio"] = None
    values["true_contact_ratio"] = result.contact_ratio
    values["edge_contact"] = result.edge_contact
    values["largest_angle"] = result._details.get("largest_angle") if result._details else None
    load = result.load
    if load is None or not load.covered:
        return values | {"error": result.mesh.peak_to_peak}
    return values | {
        "peak_pressure": load.peak_pressure,
        "edge_pressure": max(load.tip_pressure or 0.0, load.end_pressure or 0.0),
        "loaded_error": load.peak_to_peak,
        **{key: load[key] for key in _safety_keys(load)},
    }


def _allowable_torque(rating: Rating) -> str | None:
    torque = rating.allowable_torque
    return None if torque is None else units_of_load(rating._design).four_figures(torque, "N·m")


def _four_figures(value: float) -> str:
    """Write four significant figures, without an exponent."""
    return number(float(f"{value:.4g}"), 9)


def _worst(key: str, values: list[Any]) -> Any:
    known = [value for value in values if value is not None]
    return (max if key in _WORST_IS_GREATEST else min)(known, default=None)


def _gear_rows(checked: Check, units: Units) -> list[TableLine]:
    """Return the main sizes of one part. Its gears share each row, from the bottom up."""
    texts_by_label: dict[str, list[str]] = {}
    for sizes in checked.gears.values():
        for label, text in rows_of(sizes, _GEAR, sizes._sheet().labels, units):
            texts_by_label.setdefault(label, []).append(text)
    lines = []
    for label, (*others, last) in texts_by_label.items():
        without_unit = [text.removesuffix(f" {units.symbol}") for text in others]
        lines.append((label, " / ".join([*without_unit, last])))
    for drive in checked._drive_figures:
        lines += rows_of(drive, drive._rows, units=units)
    return lines
