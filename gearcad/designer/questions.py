"""The two questions that a design can start from: size a drive, and identify a gear."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import gearcad as gc
from gearcad.design.typed import given_options, labelled_lengths, quotient
from gearcad.design.values import convert_table, convert_value
from gearcad.design.writing import design_text
from gearcad.designer.form import fields_of
from gearcad.designer.workers import Event
from gearcad.model.design import Design
from gearcad.model.parameters import Parameter, parameters
from gearcad.model.strength.load import Load
from gearcad.report.summary.candidates import (
    CandidateTable,
    identification_advice,
    identification_table,
    sizing_table,
)
from gearcad.report.tables import cell
from gearcad.tools.identify.readings import READING_LENGTH, SPAN_TEETH, Readings
from gearcad.tools.size.angled import AngledRequest
from gearcad.tools.size.planetary import PlanetaryRequest
from gearcad.tools.size.search import USUAL_MATERIAL

_MATERIAL = parameters(gc.SpurGear)["material"]
_MATERIALS = {
    "material": replace(_MATERIAL, help="Of all gears.", default=USUAL_MATERIAL),
    "wheel_material": replace(_MATERIAL, help="Of the wheel or the ring, if it differs."),
}
_PLANETARY_LIMIT = replace(
    parameters(PlanetaryRequest)["outer_diameter"],
    help="Give it to find planetary sets whose ring fits in this.",
    default=None,
)
_LISTS_OF_READINGS = {
    "spans": Parameter(
        "text", "The span over so many teeth, two or more times, as in 3=23.53, 5=41.27.",
        "Identify", default=None,
    ),
    "over_pins": Parameter(
        "text", "The size over two pins of a diameter, as in 3.5=53.1.", "Identify", default=None
    ),
}  # fmt: skip
_LIST_SEPARATOR = re.compile(r"[;,]\s*(?=[^,;=]+=)")  # a decimal comma has no = after it


def question_forms() -> dict[str, list[dict[str, Any]]]:
    """Return the fields of each question."""
    # The safeties and the planetary keys have other defaults here, which the answer's notes give.
    load = {key: replace(each, default=None) for key, each in parameters(Load).items()}
    sizing = parameters(PlanetaryRequest) | {"outer_diameter": _PLANETARY_LIMIT} | _MATERIALS | load
    sizing |= {key: parameters(AngledRequest)[key] for key in ("kind", "ratio", "helix_angle")}
    forms = {
        "size": fields_of(
            sizing, ("ratio", "torque", "speed", "material", "kind", "outer_diameter")
        ),
        "identify": fields_of(
            parameters(Readings) | _LISTS_OF_READINGS,
            ("teeth", "tip_diameter", "across_tips", "spans"),
        ),
    }
    return {name: [field._asdict() for field in fields] for name, fields in forms.items()}


def size(answers: Mapping[str, str]) -> Iterator[Event]:
    """Yield the drives that `size` finds for what was typed."""
    values = given_options(**{**answers, "ratio": quotient(answers.get("ratio", ""))})
    materials = {
        key: convert_value(key, values.pop(key), _MATERIAL) for key in _MATERIALS if key in values
    }
    load = {key: values.pop(key) for key in parameters(Load) if key in values}
    kind = values.pop("kind", None)
    keys = convert_table(PlanetaryRequest, values) | convert_table(Load, load) | materials
    result = gc.size(**keys, kind=kind)
    designs = [candidate.design for candidate in result.candidates]
    yield _candidates_stage(sizing_table(result), designs, result.notes)


def identify(answers: Mapping[str, str]) -> Iterator[Event]:
    """Yield the gears that `identify` finds for the readings that were typed."""
    texts = dict(answers)
    spans = _entries(texts.pop("spans", ""))
    over_pins = _entries(texts.pop("over_pins", ""))
    result = gc.identify(
        **convert_table(Readings, {"teeth": None} | given_options(**texts)),
        spans=labelled_lengths("spans", spans, "teeth", SPAN_TEETH, "3=15.4"),
        over_pins=labelled_lengths("over_pins", over_pins, "pin", READING_LENGTH, "3.5=53.1"),
    )
    designs = [result._design_to_keep(rank + 1) for rank in range(len(result.candidates))]
    doubts = [f"Unsure: {doubt}" for doubt in result.doubts]
    remarks = [*doubts, identification_advice(result), *result.notes]
    yield _candidates_stage(identification_table(result), designs, remarks)


def _entries(text: str) -> list[str]:
    return _LIST_SEPARATOR.split(text.strip()) if text.strip() else []


def _candidates_stage(table: CandidateTable, designs: list[Design], remarks: list[str]) -> Event:
    return {
        "stage": "candidates",
        "headings": table.headings,
        "rows": [[cell(value) for value in row] for row in table.rows],
        "texts": [design_text(design) for design in designs],
        "remarks": remarks,
    }
