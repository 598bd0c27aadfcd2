"""The report's plots as matplotlib figures."""

from collections.abc import Mapping, Sized
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gearcad.analysis.contact.solvers.conforming import flanks_conform
from gearcad.analysis.contact_analysis import contacts_of
from gearcad.analysis.contact_result import Contact, Contacts
from gearcad.analysis.rating_analysis import rated_by_mesh
from gearcad.analysis.results.contact import Chart, PairDetails
from gearcad.analysis.results.rating import Rating
from gearcad.analysis.results.studies import Study
from gearcad.geometry.numerics import Array
from gearcad.geometry.teeth import validated_tooth
from gearcad.model.design import Design, Subject, as_design
from gearcad.model.errors import DesignError
from gearcad.report.charts import AMBER, BLUE, GREY, INK, RED, chart, legend, name_of, retitle
from gearcad.report.load_plots import film_plots, load_plots
from gearcad.report.root_map import root_map
from gearcad.report.study_plots import study_plot
from gearcad.report.tooth_plots import flank_plot, pattern_plot, sections_plot

_LEAST_ERROR_RANGE = 1  # arc-seconds, so that rounding noise does not fill a plot


def plots(
    subject: Subject | Contact | Contacts | Study | Rating,
    *,
    cross_check: Mapping[str, Any] | None = None,
) -> dict[str, Figure]:
    """Return the report's plots as matplotlib figures, by name.

    A gear has its tooth sections and its flank. A drive has its contact patterns and its transmission
    error too, and under a load the pressure and the tooth forces. Where there are several meshes, the
    names start with the key of the mesh, as in `sun_mesh_transmission_error`.

    Args:
        subject: A gear, a drive or a design, or the result of `contact` or of a study. The result of
            `rate` gives maps of the flash temperature and the oil film, and with `fe=True` of each
            gear's root stress.
        cross_check: A result of the function `cross_check`, whose footprint is drawn on the flanks.

    Example:
        >>> import gearcad as gc
        >>> figures = gc.plots(gc.SpurGear(module=2, teeth=20, face_width=10))
        >>> list(figures)
        ['gear_sections', 'gear_flank']
        >>> figures["gear_sections"].savefig("sections.svg")
    """
    if not isinstance(cross_check, Mapping | None):
        raise DesignError(
            "cross_check must be a result of that function: cross_check=cross_check(pair).",
            key="cross_check",
        )
    if isinstance(subject, Study):
        return {subject.study: study_plot(subject)}
    if isinstance(subject, Rating):
        return _root_maps(subject) | _film_plots(subject)
    if isinstance(subject, Contact):
        return _contact_plots(subject, cross_check)
    if isinstance(subject, Contacts):
        return _drive_plots(subject._meshes, cross_check)
    design = as_design(subject)
    contacts = contacts_of(design)
    return _drive_plots(contacts, cross_check) if contacts else _gear_plots(design)


def named_by_mesh(figures: dict[str, Figure], key: str, meshes: Sized) -> dict[str, Figure]:
    """Put the mesh's key into the names and titles of its figures, if there are several meshes.

    A gear's sections are the same in every mesh, and stay as they are.
    """
    named = {}
    for name, figure in figures.items():
        if len(meshes) == 1 or name.endswith("_sections"):
            named[name] = figure
        else:
            named[f"{key}_{name}"] = retitle(figure, f"{{}}, {key.replace('_', ' ')}")
    return named


def _root_maps(rating: Rating) -> dict[str, Figure]:
    figures = {}
    for role, field in rating._maps.items():
        tooth = validated_tooth(rating._design.gears[role])
        figures[f"{role}_root"] = root_map(name_of(role, tooth), field)
    return figures


def _film_plots(rating: Rating) -> dict[str, Figure]:
    figures: dict[str, Figure] = {}
    meshes = rated_by_mesh(rating._design) if rating.film else {}
    for key, rated in meshes.items():
        figures |= named_by_mesh(film_plots(rated), key, meshes)
    return figures


def _gear_plots(design: Design) -> dict[str, Figure]:
    figures = {}
    for role, gear in design.gears.items():
        tooth = validated_tooth(gear)
        figures[f"{role}_sections"] = sections_plot(role, tooth)
        figures[f"{role}_flank"] = flank_plot(role, tooth)
    return figures


def _drive_plots(
    contacts: Mapping[str, Contact], cross_check: Mapping[str, Any] | None
) -> dict[str, Figure]:
    figures: dict[str, Figure] = {}
    for key, result in contacts.items():
        figures |= named_by_mesh(_contact_plots(result, cross_check), key, contacts)
    return figures


def _contact_plots(result: Contact, cross_check: Mapping[str, Any] | None) -> dict[str, Figure]:
    figures = {}
    for role, gear in result._design.gears.items():
        figures[f"{role}_sections"] = sections_plot(role, validated_tooth(gear))
    roles = list(result._design.gears)
    for index in result._solution.mapped_gears:
        figures[f"{roles[index]}_flank"] = pattern_plot(result, index, cross_check)
    if result.mesh.steps:
        figures["transmission_error"] = _transmission_error_plot(result)
    details = result._details or PairDetails()
    for name, dots in details._charts().items():
        figures[name] = _dots_plot(dots)
    return figures | load_plots(result)


def _transmission_error_plot(result: Contact) -> Figure:
    figure, axes = chart("Transmission error", "pinion angle, degrees", "arc-seconds")
    solution = result._solution
    pitch = np.degrees(solution.mesh.pinion.angular_pitch)
    angles = np.array([step.pinion_angle for step in result.mesh.steps])
    errors = np.array([step.transmission_error for step in result.mesh.steps])
    # The path counts from its tooth pair at angle 0, and the mesh from whichever pair carries there.
    _, _, path_advance = solution.path
    errors = errors + solution.arcseconds(solution.all_pairs.advance[0] - path_advance)
    pitches = _draw_tooth_pair_errors(axes, result, pitch)
    repeated_angles = (angles + pitch * pitches[:, None]).ravel()

    def draw_in_each_pitch(values: Array, color: str, label: str) -> None:
        repeated = np.tile(values, len(pitches))
        axes.plot(repeated_angles, repeated, color=color, linewidth=1.1, label=label)

    draw_in_each_pitch(errors, INK, "whole mesh")
    if result.load is not None and result.load.covered:
        loaded = np.array([step.transmission_error for step in result.load.steps], float)
        draw_in_each_pitch(loaded + errors[0], RED, "under load")
    low, high = axes.get_ylim()
    if high - low < _LEAST_ERROR_RANGE:
        axes.set_ylim((low + high - _LEAST_ERROR_RANGE) / 2, (low + high + _LEAST_ERROR_RANGE) / 2)
    return legend(figure)


def _draw_tooth_pair_errors(axes: Axes, result: Contact, pitch: float) -> Array:
    """Draw the error of one tooth pair and its neighbours, and return the numbers of the pitches to show.

    `pitch` is the pinion's, in degrees.
    """
    on_flank = [row for row in result.path if row.on_flank]
    if not on_flank or flanks_conform(result._solution.mesh):
        return np.arange(-1, 2)
    angles = np.array([row.pinion_angle for row in on_flank])
    errors = np.array([row.transmission_error for row in on_flank])
    for shift in (-pitch, pitch):
        axes.plot(angles + shift, errors, color=GREY, linewidth=0.8, label="its neighbours")
    axes.plot(angles, errors, color=AMBER, linewidth=3, label="one tooth pair")
    return np.arange(np.floor(angles.min() / pitch) - 1, np.ceil(angles.max() / pitch) + 1)


def _dots_plot(dots: Chart) -> Figure:
    figure, axes = chart(dots.title, dots.x_label, dots.y_label)
    for series, color in zip(dots.series, cycle((AMBER, BLUE))):
        axes.plot(series.x, series.y, "o", color=color, markersize=4, label=series.label)
    axes.set_xticks(dots.x_ticks)
    return legend(figure)
