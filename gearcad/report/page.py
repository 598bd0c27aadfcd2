"""The report: one HTML page that needs nothing from the network."""

import base64
import io
from collections.abc import Mapping
from importlib.resources import files
from typing import TYPE_CHECKING, NamedTuple

import jinja2
import matplotlib
from matplotlib.figure import Figure

from gearcad.analysis.contact.pattern import COMPOUND
from gearcad.analysis.contact.solvers.solver import solver_of
from gearcad.analysis.contact_result import Contact
from gearcad.analysis.placing import placements
from gearcad.analysis.results.contact import CrossCheck
from gearcad.analysis.results.rating import Rating
from gearcad.analysis.results.sizes import Check
from gearcad.geometry.teeth import validated_tooth
from gearcad.model.design import Design
from gearcad.model.warnings import DesignWarning, any_blocking
from gearcad.report import strength_tables, tables
from gearcad.report.charts import name_of, retitle
from gearcad.report.data_sheet import data_sheet
from gearcad.report.load_plots import pressure_plot
from gearcad.report.picture import picture_of
from gearcad.report.plots import named_by_mesh, plots
from gearcad.report.summary.comparison import Comparison, comparison, highest_pressure
from gearcad.report.summary.headline import headline
from gearcad.report.tables import TableLine
from gearcad.report.tooth_plots import pattern_plot
from gearcad.report.units import Units, number, units_of_load, with_units_attached
from gearcad.report.viewer.library import viewer_script
from gearcad.report.viewer.paint import pressure_scale
from gearcad.report.viewer.scene import scene_of
from gearcad.tools.studies.envelopes import envelope

if TYPE_CHECKING:
    import trimesh

_STILL_WIDTH = 520  # pixels, which is about what the page gives it
_ENVELOPE_STEPS = 21

# Under a table, in the words that a reader searches the page for.
_PINS_HINT = "Ø is the size of the measuring pins, or of the balls or wires that take their place."
_BACKLASH_HINT = (
    "Within the limits: from the least backlash to the greatest that the tolerances allow."
)


class Findings(NamedTuple):
    """All that has been worked out about a design. The mappings go by the key of each mesh."""

    checked: Check
    contacts: Mapping[str, Contact]
    cross_checks: Mapping[str, CrossCheck]
    rating: Rating | None
    warnings: list[DesignWarning]
    notes: list[str]


class _Card(NamedTuple):
    """One table of the page."""

    caption: str
    rows: list[TableLine]
    hint: str = ""  # stands under the rows


def report_page(
    design: Design, findings: Findings, meshes: "Mapping[str, trimesh.Trimesh]", tolerance: float
) -> bytes:
    """Return the page. `meshes` holds each part's triangles by its role, within `tolerance` mm."""
    contacts = findings.contacts
    units = units_of_load(design)
    names = {role: name_of(role, validated_tooth(gear)) for role, gear in design.gears.items()}
    parts = placements(design)
    figures = _mesh_plots(findings) if contacts else plots(design)
    compared = comparison(design, contacts["pair"]) if "pair" in contacts else None
    leading = _leading_plots(figures.pop(_leading_plot_name(figures, contacts)), compared)
    # One colour means one pressure in the view and in the plots that stand beside it.
    on_one_scale = compared.running if compared and len(leading) > 1 else contacts
    top_pressure = pressure_scale(on_one_scale.values())
    page = _template().render(
        name=design.name,
        lead=headline(findings.checked, findings.warnings, contacts, findings.rating),
        is_inch=units.is_inch,
        notes=findings.notes,
        has_rack=any(name != role for role, name in names.items()),
        is_blocked=bool(contacts) and any_blocking(findings.warnings),
        picture=_data_url("image/png", picture_of(design, meshes, parts, _STILL_WIDTH)),
        view=scene_of(design, meshes, parts, contacts, top_pressure, tolerance),
        viewer_script=viewer_script(),
        top_pressure=top_pressure and number(top_pressure, 0, "MPa"),
        compound=number(COMPOUND, 2, "µm"),
        compared=compared,
        compared_rows=compared and tables.side_by_side(compared.columns),
        patterns=[_image(figure) for figure in leading],
        dimensions=_dimension_cards(findings.checked, names, units),
        meshing=_mesh_cards(findings, units),
        strength=findings.rating and _strength(findings.rating, names, findings.notes),
        sections=[_image(figures[name]) for name in figures if name.endswith("_sections")],
        plots=[_image(figures[name]) for name in figures if not name.endswith("_sections")],
    )
    return page.encode()


def _template() -> jinja2.Template:
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters["marked"] = tables.marked_up
    environment.filters["units_attached"] = with_units_attached
    source = files("gearcad.report").joinpath("page.html").read_text(encoding="utf-8")
    return environment.from_string(source)


def _dimension_cards(checked: Check, names: Mapping[str, str], units: Units) -> list[_Card]:
    """Return the drive's figures and the gears' data sheets. `names` are those of the gears by role."""
    cards = [
        _Card(drive._title, tables.drive_rows(drive, units)) for drive in checked._drive_figures
    ]
    sheets = {role: data_sheet(sizes, units) for role, sizes in checked.gears.items()}
    headings = next(iter(sheets.values())).keys()
    for heading in headings:
        hint = _PINS_HINT if heading == "Inspection" else ""
        for role, sheet in sheets.items():
            caption = f"{names[role].capitalize()}: {heading.lower()} data"
            cards.append(_Card(caption, sheet[heading], hint))
    return cards


def _mesh_cards(findings: Findings, units: Units) -> list[_Card]:
    cards = []
    for key, result in findings.contacts.items():
        pair = findings.checked[key]
        caption = tables.mesh_title("In mesh", key, findings.contacts)
        hint = _BACKLASH_HINT if pair.backlash_limits else ""
        cards.append(_Card(caption, tables.pair_rows(pair, units), hint))

        caption = tables.mesh_title("Contact", key, findings.contacts)
        values = {**result, "cross_check": findings.cross_checks.get(key)}
        cards.append(_Card(caption, tables.contact_rows(values, units=units)))
    return cards


def _mesh_plots(findings: Findings) -> dict[str, Figure]:
    figures: dict[str, Figure] = {}
    for key, result in findings.contacts.items():
        of_mesh = plots(result, cross_check=findings.cross_checks.get(key))
        if solver_of(result._mesh).screens_quickly:
            of_mesh |= plots(envelope(result._design, steps=_ENVELOPE_STEPS))
        figures |= named_by_mesh(of_mesh, key, findings.contacts)
    return figures


def _leading_plot_name(figures: Mapping[str, Figure], contacts: Mapping[str, Contact]) -> str:
    """Name the plot that leads the page: the worst mesh's pressure or pattern, or a lone gear's first."""
    if not contacts:
        return next(iter(figures))
    key = max(
        contacts, key=lambda key: highest_pressure(contacts[key]) or contacts[key].edge_contact
    )
    worst = contacts[key]
    first_mapped_role = list(worst._design.gears)[worst._solution.mapped_gears[0]]
    name = "pressure" if worst._loading else f"{first_mapped_role}_flank"
    return name if len(contacts) == 1 else f"{key}_{name}"


def _leading_plots(first: Figure, compared: Comparison | None) -> list[Figure]:
    """Return the plot that leads the page, and beside it the reference pair's if both pairs can turn."""
    if compared is None or len(compared.running) < 2:
        return [first]
    designed, reference = compared.running.values()
    if designed._loading and reference._loading:
        top_pressure = pressure_scale([designed, reference])
        both = [pressure_plot(designed, top_pressure), pressure_plot(reference, top_pressure)]
    else:
        both = [first, pattern_plot(reference, 0, None)]
    named = zip(compared.running, both, strict=True)
    return [retitle(figure, f"{name} gears. {{}}") for name, figure in named]


def _strength(
    rating: Rating, names: Mapping[str, str], shown_notes: list[str]
) -> dict[str, object]:
    """Return the section on strength, without the notes that the page has already."""
    cards = [
        _Card(f"{names[role].capitalize()}: {mode}", rows)
        for mode, columns in strength_tables.mode_tables(rating)
        for role, rows in columns.items()
    ]
    by_standard = strength_tables.standard_columns(rating)
    new_notes = [note for note in rating.notes if note not in shown_notes]
    return {
        "load": [
            _Card("Load", strength_tables.load_rows(rating)),
            *(_Card(f"By {name}", rows) for name, rows in by_standard.items()),
        ],
        "cards": cards,
        "notes": [strength_tables.scope(rating), *new_notes],
        "maps": [_image(figure) for figure in plots(rating).values()],
    }


def _image(figure: Figure) -> dict[str, str]:
    stream = io.BytesIO()
    # Text as text is quicker to write than its outlines, and half the size.
    with matplotlib.rc_context({"svg.hashsalt": "gearcad", "svg.fonttype": "none"}):
        figure.savefig(stream, format="svg", metadata={"Date": None, "Creator": None})
    title = figure.axes[0].get_title(loc="left")
    return {"source": _data_url("image/svg+xml", stream.getvalue()), "title": title}


def _data_url(media_type: str, data: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"
