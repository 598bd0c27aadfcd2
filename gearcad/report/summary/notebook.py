"""Designs and results as HTML for a notebook. It needs no more than the core does."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any

from gearcad.analysis.check import check
from gearcad.analysis.contact_result import Contact, Contacts
from gearcad.analysis.results.rating import Rating, Sizing
from gearcad.analysis.results.sizes import Check
from gearcad.analysis.results.studies import Study
from gearcad.model.assembly.sets import GearSet
from gearcad.model.design import Design
from gearcad.model.errors import DesignError
from gearcad.model.features import Gear
from gearcad.model.results import Record
from gearcad.report import strength_tables, tables
from gearcad.report.data_sheet import data_sheet
from gearcad.report.summary.headline import Headline, contact_headline, headline, rating_headline
from gearcad.report.tables import TableLine, cell, marked_up, side_by_side
from gearcad.report.units import number, units_of_load

# Borders alone are coloured, so that the text suits a dark theme too.
_BORDER_COLORS = {"good": "#2a8f5a", "warned": "#e0a030", "bad": "#c2352b"}
_MOST_ROWS = 40
_SIZING_KEYS = (
    "module", "diametral_pitch", "teeth", "ratio", "face_width", "profile_shift", "center_distance",
    "outer_diameter", "root_safety", "flank_safety",
)  # fmt: skip
_IDENTIFICATION_KEYS = (
    "module", "diametral_pitch", "standard", "pressure_angle", "profile_shift", "mate_profile_shift",
    "depth", "thinning", "misfit", "probability",
)  # fmt: skip


def html_of(subject: object) -> str | None:
    """Return a summary as HTML, or None for what has none, which a notebook shows as plain text."""
    try:
        blocks = _blocks(subject)
    except DesignError as error:
        blocks = [_verdict("bad", "This design is refused.", [str(error)])]
    return f"<div>{''.join(blocks)}</div>" if blocks else None


def _blocks(subject: object) -> list[str]:
    if isinstance(subject, Gear | GearSet | Design):
        return _check(check(subject))
    if isinstance(subject, Check):
        return _check(subject)
    if isinstance(subject, Contact | Contacts):
        return _contact(subject)
    if isinstance(subject, Rating):
        return _rating(subject)
    if isinstance(subject, Study):
        studies = {"sweep": _sweep, "envelope": _envelope, "monte_carlo": _shares}
        return studies.get(subject.study, _advice)(subject)
    if isinstance(subject, Sizing):
        title = f"Candidates for a ratio of {number(subject.ratio)}, the best first"
        return [_title(title), _records(subject.candidates, _SIZING_KEYS), *_notes(subject.notes)]
    # The result of `identify` is declared among the kinds, which the report may not import.
    if isinstance(subject, Record) and {"candidates", "doubts"} <= subject.keys():
        return _identification(subject)
    return []


def _check(checked: Check) -> list[str]:
    units = units_of_load(checked._design)
    sheets = {role: data_sheet(sizes, units) for role, sizes in checked.gears.items()}
    headings = next(iter(sheets.values())).keys()
    folded = []
    for heading in headings:
        folded.append(_columns(heading, {role: sheet[heading] for role, sheet in sheets.items()}))
    for drive in checked._drive_figures:
        folded.append(_column(drive._title, tables.drive_rows(drive, units)))
    for key, pair in checked._meshes.items():
        title = tables.mesh_title("In mesh", key, checked._meshes)
        folded.append(_column(title, tables.pair_rows(pair, units)))
    lead = _headline(checked.name, headline(checked))
    return [*lead, *_notes(checked.notes), _folded("All sizes", folded)]


def _contact(result: Contact | Contacts) -> list[str]:
    units = units_of_load(result._design)
    meshes = result._meshes if isinstance(result, Contacts) else {"": result}
    folded = []
    for key, contact in meshes.items():
        rows = tables.contact_rows(contact, with_check=True, units=units)
        folded.append(_column(tables.mesh_title("Contact", key, meshes), rows))
    lead = _headline(result.name, contact_headline(result))
    return [*lead, *_notes(result._notes), _folded("All figures", folded)]


def _rating(rating: Rating) -> list[str]:
    folded = [_column("Load", strength_tables.load_rows(rating))]
    if by_standard := strength_tables.standard_columns(rating):
        folded.append(_columns("By each standard", by_standard))
    for mode, columns in strength_tables.mode_tables(rating):
        folded.append(_columns(mode.capitalize(), columns))
    return [
        *_headline(rating.name, rating_headline(rating)),
        *_notes([strength_tables.scope(rating), *rating.notes]),
        _folded("Stresses and factors", folded),
    ]


def _sweep(study: Study) -> list[str]:
    keys = list(dict.fromkeys(key for row in study.rows for key in row))
    title = _title(f"A sweep of {' and '.join(study.swept)}")
    return [title, _records(study.rows, keys), *_notes(study.notes)]


def _envelope(study: Study) -> list[str]:
    return [_title("Misalignment envelope"), _table(*tables.envelope_table(study))]


def _shares(study: Study) -> list[str]:
    return [_title("Assemblies within their tolerances"), _table(*tables.share_table(study))]


def _advice(study: Study) -> list[str]:
    messages = [item.message for item in study.warnings]
    grade = "warned" if messages else "good"
    sentence = tables.advice(study)
    if not study.holds:
        grade = "bad"
        sentence += " It does not hold over this range."
    columns = _columns(*tables.advice_columns(study))
    return [_verdict(grade, sentence, messages), columns, *_notes(study.notes)]


def _identification(result: Record) -> list[str]:
    sure = "The readings single out the first candidate."
    sentence = "The readings leave a doubt." if result.unsure else sure
    remarks = [*result.doubts, *filter(None, [result.next_measurement])]
    return [
        _title(f"A gear of {result.teeth} teeth"),
        _verdict("warned" if result.unsure else "good", sentence, remarks),
        _records(result.candidates, _IDENTIFICATION_KEYS),
        *_notes(result.notes),
    ]


def _headline(name: str, lead: Headline) -> list[str]:
    return [
        _title(name),
        _verdict(lead.grade, lead.sentence, [item.message for item in lead.warnings]),
        _table((), lead.figures),
        *_notes(filter(None, [lead.scope])),
    ]


def _title(text: str) -> str:
    return f"<h4>{escape(text)}</h4>"


def _verdict(grade: str, sentence: str, remarks: Sequence[str]) -> str:
    items = "".join(f"<li>{marked_up(text)}</li>" for text in remarks)
    style = f"border-left: 6px solid {_BORDER_COLORS[grade]}; padding: .3em .8em; margin: .4em 0"
    bullets = f"<ul>{items}</ul>" if items else ""
    return f'<div style="{style}"><b>{escape(sentence)}</b>{bullets}</div>'


def _notes(notes: Iterable[str]) -> list[str]:
    return [f"<p>{marked_up(note)}</p>" for note in notes]


def _folded(title: str, blocks: list[str]) -> str:
    return f"<details><summary>{escape(title)}</summary>{''.join(blocks)}</details>"


def _column(title: str, rows: Sequence[TableLine]) -> str:
    return _columns(title, {"": rows})


def _columns(title: str, columns: Mapping[str, Sequence[TableLine]]) -> str:
    return _table([title, *columns], side_by_side(columns))


def _records(records: Sequence[Mapping[str, Any]], keys: Iterable[str]) -> str:
    """Return a table that is numbered from 0, as the list is, without the keys that have no value."""

    def has_value(key: str) -> bool:
        return any(record.get(key) not in (None, "") for record in records)

    shown_keys = list(filter(has_value, keys))
    shown_records = enumerate(records[:_MOST_ROWS])
    rows = [[index, *map(record.get, shown_keys)] for index, record in shown_records]
    table = _table(["", *shown_keys], rows)
    if len(records) > _MOST_ROWS:
        table += f"<p>These are the first {_MOST_ROWS} of {len(records):,} rows.</p>"
    return table


def _table(headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    head = _table_row("th", headings) if headings else ""
    body = "".join(_table_row("td", row) for row in rows)
    return f"<table>{head}{body}</table>"


def _table_row(tag: str, values: Sequence[Any]) -> str:
    cells = []
    for index, value in enumerate(values):
        text = " / ".join(map(cell, value)) if isinstance(value, list) else cell(value)
        alignment = "right" if index else "left"
        style = f"padding: .15em .6em; text-align: {alignment}"
        cells.append(f'<{tag} style="{style}">{escape(text)}</{tag}>')
    return f"<tr>{''.join(cells)}</tr>"
