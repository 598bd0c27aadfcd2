"""A misaligned pair beside the ordinary gears that its kind is meant to improve on."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from gearcad.analysis.check import SharedCheck
from gearcad.analysis.contact_analysis import contact
from gearcad.analysis.contact_result import Contact
from gearcad.analysis.kind import kind_of
from gearcad.analysis.traits.modifications import ReferencePair
from gearcad.model.assembly.pairs import Pair
from gearcad.model.design import Design
from gearcad.model.errors import DesignError
from gearcad.model.results import Row
from gearcad.model.warnings import BLOCKING
from gearcad.report.tables import TableLine, rows_of
from gearcad.report.units import Units, number, units_of_load

_BACKLASH = {"backlash": Row("Backlash left", 3, "mm")}
_RUNNING = {
    "edge_contact": Row("Edge contact"),
    "pressure": Row("Highest pressure, edges included", 0, "MPa"),
    "error": Row("Transmission error, no load", 1, "arcsec"),
    "loaded_error": Row("Transmission error, loaded", 1, "arcsec"),
    "root_safety": Row("Root safety", 2),
    "flank_safety": Row("Flank safety", 2),
    **_BACKLASH,
}
_SAME_PRESSURE = 0.005  # the relative change that counts as none


class Comparison(NamedTuple):
    """A design beside its reference pair. The mappings go by the names of the two, the design's first."""

    title: str
    sentence: str
    basis: str  # what the two pairs have in common
    columns: dict[str, list[TableLine]]
    running: dict[str, Contact]  # without a pair that cannot turn


def plain_contacts(design: Design, result: Contact) -> dict[str, Contact]:
    """Return the contact of any reference pair that can be made, by its name, before it is judged."""
    reference = _reference_pair(design)
    with suppress(DesignError):  # `comparison` says why
        return {reference.name: _reference_contact(design, result, reference)} if reference else {}
    return {}


def comparison(design: Design, result: Contact) -> Comparison | None:
    """Compare a design's contact, `result`, with that of plain gears.

    Return None unless the design is a misaligned pair, and one of its kinds has a reference pair.
    """
    reference = _reference_pair(design)
    if reference is None:
        return None
    gears = f"{reference.name.lower()} gears"
    title = f"Beside plain {gears}"
    units = units_of_load(design)
    try:
        plain = _reference_contact(design, result, reference)
        both = {reference.design_name: result, reference.name: plain}
        running = {name: each for name, each in both.items() if _can_turn(each)}
        columns = {name: _column(each, units) for name, each in both.items()}
        sentence = _sentence(reference, result, plain)
    except DesignError as error:
        sentence = f"There is no comparison, as plain {gears} of this size cannot be made: {error}"
        return Comparison(title, sentence, "", {}, {})
    return Comparison(title, sentence, reference.basis, columns, running)


def highest_pressure(result: Contact) -> float | None:
    """Return the highest pressure on a flank, a tip or an end in MPa, or None if no load was solved."""
    load = result.load
    if load is None or not load.covered:
        return None
    return max(load.peak_pressure, load.tip_pressure or 0.0, load.end_pressure or 0.0)


def _reference_pair(design: Design) -> ReferencePair | None:
    pair = design.subject
    if not isinstance(pair, Pair):
        return None
    if not (pair.horizontal_misalignment or pair.vertical_misalignment):
        return None
    for gear in pair.gears.values():
        reference = kind_of(gear).modifications.reference_pair(pair)
        if reference:
            return reference
    return None


def _reference_contact(design: Design, result: Contact, reference: ReferencePair) -> Contact:
    """Return the contact of the reference pair, which is solved once and kept with `result`."""
    if result._reference_contact is None:
        plain = replace(design, subject=reference.make())
        result._reference_contact = contact(plain, compound=result.compound, flank=result.flank)
        # Nobody is after a cure for gears that they do not have.
        quick_check = SharedCheck(plain, with_limits=False, with_cure=False)
        result._reference_contact._shared_check = quick_check
    return result._reference_contact


def _can_turn(result: Contact) -> bool:
    return result._shared_check.turns


def _column(result: Contact, units: Units) -> list[TableLine]:
    values = {"backlash": result.backlash}
    if not _can_turn(result):  # its pressures and safeties would mean nothing
        return [("Can turn", "no"), *rows_of(values, _BACKLASH, units=units)]
    load: Mapping[str, Any] = result.load or {}
    values |= {
        "edge_contact": result.edge_contact,
        "pressure": highest_pressure(result),
        "error": result.mesh.peak_to_peak,
        "loaded_error": load.get("peak_to_peak"),
        "root_safety": load.get("root_safety"),
        "flank_safety": load.get("flank_safety"),
    }
    return [("Can turn", "yes"), *rows_of(values, _RUNNING, units=units)]


def _sentence(reference: ReferencePair, result: Contact, plain: Contact) -> str:
    """Say what was found, also where the plain gears do better."""
    start = f"At {_conditions(result)}, plain {reference.name.lower()} gears of this size"
    if not _can_turn(plain):
        fault = next((item for item in plain.warnings if item.severity == BLOCKING), None)
        # Its advice is for a design that the user does not have.
        cause = fault.cause if fault else "the teeth do not meet."
        return f"{start} would not run: {cause}"
    outcome = (
        "run on an edge of the face" if plain.edge_contact else "stay off the edges of the face"
    )
    if _can_turn(result) and plain.edge_contact == result.edge_contact:
        outcome += " too"
    sentences = [f"{start} would {outcome}."]
    pressure = highest_pressure(result)
    plain_pressure = highest_pressure(plain)
    if pressure and plain_pressure and _can_turn(result):
        change = _change_in_words(plain_pressure / pressure - 1)
        sentences.append(f"Their highest pressure would be {change}.")
    consequences = [item.consequence for item in plain.warnings if item.consequence]
    if consequences:
        sentences.append(f"Their {consequences[0]}.")
    return " ".join(sentences)


def _conditions(result: Contact) -> str:
    pair = result._mesh.pair
    conditions = [
        (pair.vertical_misalignment, "° of tilt"),
        (pair.horizontal_misalignment, "° of skew"),
        (result._torque, " N·m"),
    ]
    return " and ".join(f"{number(value)}{words}" for value, words in conditions if value)


def _change_in_words(change: float) -> str:
    if abs(change) > _SAME_PRESSURE:
        return f"{number(abs(change), 0, '%')} {'higher' if change > 0 else 'lower'}"
    return "the same"
