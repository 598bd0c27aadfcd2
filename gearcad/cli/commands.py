"""The commands design, build, check, contact, templates and new."""

import time
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Annotated, Any

import typer

from gearcad.cli import checking, display
from gearcad.cli.arguments import AsJson, Changes, CrossCheck, DesignName, FiniteElements
from gearcad.cli.values import measured, number_range, read_design, require_csv_target, require_new
from gearcad.design import templates as library
from gearcad.model.entries.numerals import number_of
from gearcad.model.errors import DesignError
from gearcad.model.files import write_files
from gearcad.report import tables
from gearcad.report.units import Units, units_of_load

_IDLE_SECONDS = 3600
_PATH_STRIDE = 4  # of the default angles, the terminal shows one in so many


def design(
    design: Annotated[
        str | None, typer.Argument(metavar="[DESIGN]", help="A design file, or a template.")
    ] = None,
    port: Annotated[
        int,
        typer.Option(
            metavar="N", min=0, max=65535, help="Any free one by default.", show_default=False
        ),
    ] = 0,
    browser: Annotated[bool, typer.Option(help="Open the page in a browser.")] = True,
) -> None:
    """Design gears live, on a page in the browser."""
    import webbrowser

    from gearcad.designer.server import serving

    with suppress(KeyboardInterrupt), serving(design, port) as address:
        print(f"The designer is at {address}", "Press Ctrl-C to stop it.", sep="\n", flush=True)
        if browser and not webbrowser.open(address):
            display.say(
                "no browser could be started. Open that address in one.", "note", errors=True
            )
        while True:
            time.sleep(_IDLE_SECONDS)


def build(
    design: DesignName,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="DIR", help="The folder; outputs/DESIGN by default."
        ),
    ] = None,
    formats: Annotated[
        list[str] | None,
        typer.Option(
            "--format",
            metavar="LIST",
            help="From step, stl, brep, 3mf, glb, dxf, svg, pdf, blank, hob, points and png,"
            " with commas. step,stl by default.",
        ),
    ] = None,
    changes: Changes = None,
    tolerance: Annotated[
        str | None,
        typer.Option(metavar="MM", help="The chord error of meshes (0.01) and outlines (0.001)."),
    ] = None,
    section: Annotated[
        str | None,
        typer.Option(metavar="Z", help="The plane of a dxf or svg; mid-face by default."),
    ] = None,
    kerf: Annotated[
        str | None,
        typer.Option(metavar="MM", help="Move a dxf or svg outline out by half of this."),
    ] = None,
    hob_diameter: Annotated[
        str | None,
        typer.Option(
            metavar="MM", help="The hob's outside, for a path for CAM (no machine program)."
        ),
    ] = None,
    process: Annotated[
        str | None, typer.Option("--print", metavar="fdm|resin", help="Add a printer's allowances.")
    ] = None,
    cross_check: CrossCheck = False,
    fe: FiniteElements = False,
    report: Annotated[bool, typer.Option(help="Write report.html.")] = True,
    as_json: AsJson = False,
) -> None:
    """Write each gear, the assembly and the report."""
    from gearcad.design.reading import find_design
    from gearcad.output.building import DEFAULT_FORMATS, run
    from gearcad.output.job import Job, Options
    from gearcad.report.summary.comparison import comparison
    from gearcad.report.summary.headline import headline

    options = Options(
        tolerance=measured("tolerance", tolerance, "mm"),
        section=measured("section", section, "mm"),
        kerf=measured("kerf", kerf, "mm"),
        hob_diameter=measured("hob_diameter", hob_diameter, "mm"),
        process=process,
        cross_check=cross_check,
        fe=fe,
    )
    job = Job(read_design(design, changes), options)
    folder = output or Path("outputs", find_design(design).stem.strip(". ") or "design")
    job.warnings(with_contact=False)  # refuses a bad design before any long work
    format_list = ",".join(formats or DEFAULT_FORMATS)
    progress_bar = display.progress("finite elements", is_long=True) if fe else nullcontext()
    with progress_bar as progress:
        job.progress = progress
        # A fork would leave a progress bar's thread behind, and perhaps its lock held.
        files = run(job, folder, format_list, report, may_fork=not fe)
        warnings = job.warnings(with_contact=report)
    if as_json:
        display.show_json(
            {
                **job.checked,
                "verdict": job.verdict(with_contact=report),
                "warnings": warnings,
                "notes": job.notes,
                "files": [str(path) for path in files],
            }
        )
        return
    contacts = job.contacts if report else {}
    rating = job.rating if report else None
    summary = headline(job.checked, warnings, contacts, rating)
    command = checking.cure_command(design, changes, job.design, job.checked.verdict, process)
    display.show_headline(job.design.name, summary, command)
    for result in contacts.values():
        display.show_comparison(comparison(job.design, result))
    display.show_notes(job.notes)
    for path in files:
        display.say(f"wrote {path}")


def check(design: DesignName, changes: Changes = None, as_json: AsJson = False) -> None:
    """Print dimensions and warnings."""
    checking.show_check(design=design, changes=changes, as_json=as_json)


def contact(
    design: DesignName,
    changes: Changes = None,
    angles: Annotated[
        str | None,
        typer.Option(metavar="START:STOP:STEP", help="Pinion angles in degrees, STOP included."),
    ] = None,
    compound: Annotated[
        str, typer.Option(metavar="MM", help="The marking compound's thickness.")
    ] = "0.00632",
    flank: Annotated[
        str, typer.Option(metavar="drive|coast", help="The flanks that work.")
    ] = "drive",
    mesh: Annotated[
        str | None,
        typer.Option(metavar="sun|ring", help="One mesh of a planetary set; both by default."),
    ] = None,
    cross_check: CrossCheck = False,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the path as CSV.")] = None,
    as_json: AsJson = False,
) -> None:
    """Analyse the contact: path, transmission error and pattern."""
    from gearcad.analysis.contact_analysis import MOST_ANGLES, contact
    from gearcad.analysis.contact_result import Contacts
    from gearcad.output.sheets import path_csv
    from gearcad.report.summary.comparison import comparison
    from gearcad.report.summary.headline import contact_headline

    require_csv_target(csv, design)
    degrees = None if angles is None else number_range("--angles", angles, MOST_ANGLES)
    subject = read_design(design, changes)
    thickness = number_of("compound", compound, "mm")
    analysis: Any = contact(subject, angles=degrees, compound=thickness, flank=flank, mesh=mesh)
    has_several_meshes = isinstance(analysis, Contacts)
    if csv is not None and has_several_meshes:
        raise DesignError(
            "--csv holds the path of one mesh. Add --mesh sun or --mesh ring.",
            key="--csv",
            code="conflict",
        )
    record = analysis.to_dict()
    if has_several_meshes:
        contacts = analysis._meshes
        mesh_records = {key: record[key] for key in contacts}
    else:
        contacts = {"": analysis}
        mesh_records = {"": record}
    if cross_check:
        from gearcad.tessellation.cross_check import cross_check as measure_on_solids

        for key, mesh_contact in contacts.items():
            mesh_records[key]["cross_check"] = measure_on_solids(mesh_contact)
    if csv is not None:
        write_files({csv: path_csv(analysis)})
    if as_json:
        display.show_json(record)
        return
    units = units_of_load(subject)
    command = checking.cure_command(design, changes, subject, analysis.verdict)
    display.show_headline(subject.name, contact_headline(analysis), command)
    for key, mesh_record in mesh_records.items():
        display.show_comparison(comparison(subject, contacts[key]))
        _show_path(mesh_record.path if angles else mesh_record.path[::_PATH_STRIDE], units)
        title = tables.mesh_title("Contact", key, contacts)
        display.show_rows(title, tables.contact_rows(mesh_record, with_check=True, units=units))
    display.show_notes(analysis._notes)


def _show_path(points: list[Any], units: Units) -> None:
    """Show the path of contact, with a row for each pinion angle."""
    is_loaded = bool(points) and "force" in points[0]
    suffix = " in" if units.is_inch else ""
    length_headings = [name + suffix for name in ("radius", "z", "major", "minor")]
    headings = ["pinion °", "wheel °", "error arcsec", *length_headings, "on flank"]
    if is_loaded:
        headings += ["N", "MPa"]
    rows = []
    for point in points:
        ellipse_axes = point.ellipse.values() if point.ellipse else (None, None)
        row = [point.pinion_angle, point.wheel_angle, point.transmission_error]
        for length in (*point.pinion.values(), *ellipse_axes):
            row.append(units.figure(length, 4) if isinstance(length, float) else length)
        row.append(point.on_flank)
        if is_loaded:
            row += [round(point["force"]), round(point["peak_pressure"])]
        rows.append(row)
    display.show_table(headings, rows, text_column=-1)


def templates(as_json: AsJson = False) -> None:
    """List the ready-made designs."""
    summaries = {name: library.summary(path) for name, path in library.templates().items()}
    if as_json:
        display.show_json({"templates": summaries})
        return
    for name, summary in summaries.items():
        display.say(f"{name:17} {summary}")


def new(
    template: Annotated[str, typer.Argument(metavar="TEMPLATE", help="See `gearcad templates`.")],
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="TEMPLATE.toml by default.")
    ] = None,
) -> None:
    """Start a design file from a template."""
    from gearcad.design.reading import load_design
    from gearcad.design.writing import save_design

    source = library.template(template)
    target = file or Path(source.name)
    require_new(target)
    if target.suffix.lower() == ".json":
        save_design(load_design(source), target)
    else:
        write_files({target: source.read_bytes()})
    display.say(f"wrote {target}; edit it, then run: gearcad build {target}")
