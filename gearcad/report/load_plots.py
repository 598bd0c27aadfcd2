"""Plots of a mesh under load."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from gearcad.analysis.contact.solvers.conforming import flanks_conform
from gearcad.analysis.contact_result import Contact
from gearcad.analysis.load.loading import Loading
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.report.charts import AMBER, BLUE, add_color_bar, chart, legend
from gearcad.report.summary.comparison import highest_pressure
from gearcad.report.tooth_plots import draw_flank
from gearcad.report.viewer.film_maps import film_maps
from gearcad.report.viewer.flank_maps import COLUMNS, ROWS, flank_grid, pressure_map
from gearcad.report.viewer.paint import PRESSURE_COLORS

_UNLOADED_STEPS = 2  # that are shown before and after a tooth pair carries load


def load_plots(result: Contact) -> dict[str, Figure]:
    """Return the plots of the pressure and the forces by name, or none if there is no load."""
    if result._loading is None:
        return {}
    return {"pressure": pressure_plot(result), "forces": _force_plot(result._loading)}


def pressure_plot(result: Contact, top_pressure: float | None = None) -> Figure:
    """Plot the pressure on the pinion's flank, in the colours of the 3D view.

    `top_pressure` is the top of a colour scale that is shared with other plots, in MPa.
    """
    loading = result._loading
    assert loading is not None
    return _flank_map(
        loading,
        "contact pressure, MPa",
        np.ma.masked_equal(pressure_map(loading, 0), 0.0),
        PRESSURE_COLORS,
        (0, top_pressure or highest_pressure(result)),
    )


def film_plots(rated: RatedMesh) -> dict[str, Figure]:
    """Return the plots of the flash temperature and the oil film by name, or none if there is no film."""
    figures = {}
    for film_map in film_maps(rated):
        is_rising = film_map.worst > film_map.mildest
        figures[film_map.key] = _flank_map(
            rated.factored,
            f"{film_map.title}, {film_map.unit}",
            np.ma.masked_invalid(film_map.image),
            film_map.colors if is_rising else film_map.colors[::-1],
            sorted((film_map.mildest, film_map.worst)),
        )
    return figures


def _flank_map(
    loading: Loading, title: str, image: Any, colors: Sequence[str], scale: Sequence[float | None]
) -> Figure:
    """Plot an image on the pinion's flank. The `colors` run from one end of the `scale` to the other."""
    role, _ = loading.mesh.gears
    figure, axes = chart(f"{role.capitalize()}: {title}", "z, mm", "radius, mm")
    flank = loading.mesh.pinion_flank
    draw_flank(axes, flank.tooth, flank.side)
    z = np.linspace(*flank.ends, COLUMNS + 1)
    radius = flank_grid(flank, np.linspace(0, 1, ROWS + 1), z)
    axes.use_sticky_edges = False  # a margin, so that the axes do not hide what lies at an end
    lowest, highest = scale
    cells = axes.pcolormesh(
        z + np.zeros_like(radius),
        radius,
        image,
        cmap=LinearSegmentedColormap.from_list(title, colors),
        vmin=lowest,
        vmax=highest,
        rasterized=True,
    )
    add_color_bar(figure, cells, bottom=0.14, height=0.77)
    return figure


def _force_plot(loading: Loading) -> Figure:
    """Plot one tooth pair's force along its path, which is all pairs' through one pitch, end to end."""
    figure, axes = chart("Force on one tooth pair", "pinion angle, degrees", "normal force, N")
    lines = loading.through_pitch.lines
    pitch = loading.mesh.pinion.angular_pitch
    pairs = np.arange(lines.pair.min() - 1, lines.pair.max() + 2)
    forces = np.zeros((len(pairs), len(loading.angles)))
    np.add.at(forces, (lines.pair - pairs[0], lines.case), loading.through_pitch.force.sum(axis=1))

    angles = np.degrees(loading.angles + pitch * pairs[:, None]).ravel()
    one_pair = forces.ravel()
    all_pairs = np.tile(forces.sum(axis=0), len(pairs))
    loaded = np.flatnonzero(one_pair)
    shown = slice(max(loaded[0] - _UNLOADED_STEPS, 0), loaded[-1] + _UNLOADED_STEPS + 1)
    axes.plot(angles[shown], one_pair[shown], color=BLUE, label="this pair")
    if not flanks_conform(loading.mesh):
        axes.plot(angles[shown], all_pairs[shown], "--", color=AMBER, label="all pairs")
    return legend(figure)
