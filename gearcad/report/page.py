"""The report: one HTML page that needs nothing from the network."""

import base64
import io
from collections.abc import Mapping
from importlib.resources import files
from typing import Any

import jinja2
import matplotlib
from matplotlib.figure import Figure

from gearcad.analysis.contact import Contact, solution_of
from gearcad.analysis.record import Record
from gearcad.analysis.studies.envelopes import envelope
from gearcad.analysis.studies.screening import is_quick
from gearcad.model.design import Design
from gearcad.report import tables
from gearcad.report.data_sheet import data_sheet
from gearcad.report.plots import plots

_ENVELOPE_STEPS = 21


def report_page(
    design: Design,
    checked: Record,
    result: Contact | None,
    measured: Mapping[str, Any] | None,
    warnings: list[Record],
    notes: list[str],
    picture: bytes,
) -> bytes:
    grade, sentence = tables.verdict(warnings, result is not None)
    figures = plots(design if result is None else result, cross_check=measured)
    sheets = {role: data_sheet(sizes) for role, sizes in checked.gears.items()}
    dimensions = {
        f"{role.capitalize()}: {title.lower()} data": sheet[title]
        for title in next(iter(sheets.values()))
        for role, sheet in sheets.items()
    }
    meshing = {}
    if result is not None:
        if is_quick(solution_of(result).mesh):
            figures |= plots(envelope(design, steps=_ENVELOPE_STEPS))
        meshing["In mesh"] = tables.pair_rows(checked.pair)
        meshing["Contact"] = tables.contact_rows({**result, "cross_check": measured})
    source = files("gearcad.report").joinpath("page.html").read_text(encoding="utf-8")
    template = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined).from_string(
        source
    )
    return template.render(
        name=design.name,
        grade=grade,
        verdict=sentence,
        warnings=warnings,
        notes=notes,
        picture=_address("image/png", picture),
        dimensions=dimensions,
        meshing=meshing,
        sections=[_image(figures[key]) for key in figures if key.endswith("_sections")],
        plots=[_image(figures[key]) for key in figures if not key.endswith("_sections")],
    ).encode()


def _image(figure: Figure) -> dict[str, str]:
    stream = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "gearcad"}):
        figure.savefig(stream, format="svg", metadata={"Date": None, "Creator": None})
    title = figure.axes[0].get_title(loc="left")
    return {"source": _address("image/svg+xml", stream.getvalue()), "title": title}


def _address(kind: str, data: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"
