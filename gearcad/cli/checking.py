"""What `check` prints, and the `check` that tries a cure."""

import shlex

from gearcad.analysis.check import check
from gearcad.analysis.results.verdict import Verdict
from gearcad.cli import display
from gearcad.cli.values import normalized_path, read_design
from gearcad.model.adjusting.changes import typed_change
from gearcad.model.design import Design
from gearcad.model.tables import tables_of
from gearcad.report import tables
from gearcad.report.data_sheet import data_sheet
from gearcad.report.summary.headline import headline
from gearcad.report.units import units_of_load


def show_check(design: str, changes: list[str] | None, as_json: bool) -> None:
    """Check the design file or template named `design`, with its `--set` values, and print the result."""
    subject = read_design(design, changes)
    result = check(subject)
    if as_json:
        display.show_json(result)
        return
    command = cure_command(design, changes, subject, result.verdict)
    display.show_headline(result.name, headline(result), command)

    units = units_of_load(subject)
    sheets = {role: data_sheet(sizes, units) for role, sizes in result.gears.items()}
    first_sheet = next(iter(sheets.values()))
    for title in first_sheet:
        display.show_columns(title, {role: sheet[title] for role, sheet in sheets.items()})
    for drive_figures in result._drive_figures:
        display.show_rows(drive_figures._title, tables.drive_rows(drive_figures, units))
    meshes = result._meshes
    for key, pair_figures in meshes.items():
        title = tables.mesh_title("In mesh", key, meshes)
        display.show_rows(title, tables.pair_rows(pair_figures, units))
    display.show_notes(result.notes)


def cure_command(
    name: str,
    changes: list[str] | None,
    design: Design,
    verdict: Verdict,
    process: str | None = None,
) -> str:
    """Return the `check` of the same design with the cure, or nothing if there is none.

    `name` and `changes` are the design and its `--set` values as they were typed. A cure that was tried
    with the allowances of a printing `process` needs `build`, which adds them.
    """
    if not verdict.cure:
        return ""
    design_tables = tables_of(design)
    kept = [change for change in changes or [] if _changed_path(change) not in verdict.cure]
    cures = [typed_change(design_tables, path, value) for path, value in verdict.cure.items()]
    settings = []
    for change in kept + cures:
        settings += ["--set", change]
    command = ["build", name, "--print", process] if process else ["check", name]
    return shlex.join(["gearcad", *command, *settings])


def _changed_path(change: str) -> str:
    """Return the TABLE.KEY of a TABLE.KEY=VALUE."""
    path, _, _ = change.partition("=")
    return normalized_path(path.strip())
