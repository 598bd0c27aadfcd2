"""The report's plots as matplotlib figures."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gearcad.analysis.contact import Contact, contact, solution_of
from gearcad.analysis.studies.running import Study
from gearcad.geometry.body import sound_tooth
from gearcad.model.design import Subject, as_design
from gearcad.model.errors import DesignError
from gearcad.model.pairs import Drive
from gearcad.report.charts import AMBER, BLUE, GREY, INK, RED, chart, legend
from gearcad.report.load_plots import load_plots
from gearcad.report.study_plots import study_plot
from gearcad.report.tooth_plots import flank_plot, sections_plot


def plots(
    subject: Subject | Contact | Study, *, cross_check: Mapping[str, Any] | None = None
) -> dict[str, Figure]:
    """Figures by name, for a gear, a drive, or the result of `contact` or of a study.

    `cross_check` is a result of the function of that name; its footprint is drawn on the flanks.
    """
    if not isinstance(cross_check, Mapping | None):
        raise DesignError(
            "cross_check must be a result of that function: cross_check=cross_check(pair)."
        )
    if isinstance(subject, Study):
        return {subject.study: study_plot(subject)}
    result = subject if isinstance(subject, Contact) else None
    design = solution_of(subject).design if isinstance(subject, Contact) else as_design(subject)
    if isinstance(design.subject, Drive):
        result = contact(design) if result is None else result
        teeth = [solution_of(result).mesh.pinion, solution_of(result).mesh.wheel]
    else:
        teeth = [sound_tooth(design.subject)]
    by_role = dict(zip(design.gears, teeth, strict=True))
    figures = {f"{role}_sections": sections_plot(role, tooth) for role, tooth in by_role.items()}
    for role, tooth in by_role.items():
        if role != "worm":
            figures[f"{role}_flank"] = flank_plot(role, tooth, result, cross_check)
    if result is not None and result.mesh.steps:
        figures["transmission_error"] = _error_plot(result)
    if result is not None and result.coupling:
        figures["clearance"] = _clearance_plot(result)
    return figures if result is None else figures | load_plots(result)


def _error_plot(result: Contact) -> Figure:
    figure, axes = chart("Transmission error", "pinion angle, degrees", "arc-seconds")
    mesh, rolling = solution_of(result).mesh, solution_of(result).rolling
    pitch = np.degrees(mesh.pinion.pitch)
    angles, errors = np.array([(s.pinion_angle, s.transmission_error) for s in result.mesh.steps]).T
    # The path counts from its own pair at angle 0, and the mesh from whichever pair carries there.
    errors = errors + solution_of(result).arcseconds(rolling.lead[0] - solution_of(result).path[2])
    rows = [row for row in result.path if row.on_flank and not mesh.is_coupling]
    turns = np.arange(-1, 2)
    if rows:
        own, error = np.array([(row.pinion_angle, row.transmission_error) for row in rows]).T
        turns = np.arange(np.floor(own.min() / pitch) - 1, np.ceil(own.max() / pitch) + 1)
        for shift in (-pitch, pitch):
            axes.plot(own + shift, error, color=GREY, linewidth=0.8, label="its neighbours")
        axes.plot(own, error, color=AMBER, linewidth=3, label="one tooth pair")
    whole = (angles + pitch * turns[:, None]).ravel()
    axes.plot(whole, np.tile(errors, len(turns)), color=INK, linewidth=1.1, label="whole mesh")
    if result.load is not None and result.load.covered:
        loaded = (
            np.array([step.transmission_error for step in result.load.steps], float) + errors[0]
        )
        axes.plot(whole, np.tile(loaded, len(turns)), color=RED, linewidth=1.1, label="under load")
    low, high = axes.get_ylim()
    if high - low < 1:
        axes.set_ylim((low + high - 1) / 2, (low + high + 1) / 2)
    return legend(figure)


def _clearance_plot(result: Contact) -> Figure:
    assert result.coupling is not None
    figure, axes = chart(
        "Clearance of each tooth", "place around the hub, degrees", "clearance, µm"
    )
    for carries, color, label in ((True, AMBER, "carries"), (False, BLUE, "clear")):
        teeth = [
            t for t in result.coupling.teeth if t.carries == carries and t.clearance is not None
        ]
        axes.plot([t.angle for t in teeth], [t.clearance * 1e3 for t in teeth], "o", color=color,
                  markersize=4, label=label)  # fmt: skip
    axes.set_xticks(range(0, 361, 45))
    return legend(figure)
