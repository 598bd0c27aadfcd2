"""Plots of a mesh under load."""

import numpy as np
from matplotlib.figure import Figure

from gearcad.analysis.contact_analysis import Contact
from gearcad.analysis.strength.loaded_results import Loading
from gearcad.report.charts import AMBER, BLUE, chart, legend
from gearcad.report.tooth_plots import draw_flank


def load_plots(result: Contact) -> dict[str, Figure]:
    loading = result._loading
    if loading is None:
        return {}
    role = next(iter(result._design.gears))
    return {"pressure": _pressure_map(role, loading), "forces": _forces(loading)}


def _pressure_map(role: str, loading: Loading) -> Figure:
    """Every tooth pair through one pitch is the same as one pair through its whole path."""
    figure, axes = chart(f"{role.capitalize()}: contact pressure, MPa", "z, mm", "radius, mm")
    axes.set_position((0.135, 0.14, 0.72, 0.77))
    mesh, turn = loading.mesh, loading.turn
    draw_flank(axes, mesh.pinion, mesh.first.side)
    loaded = turn.force > 0
    z, radius, pressure = (
        part[loaded] for part in (turn.touch.z, turn.touch.radius, turn.pressures.peak)
    )
    order = pressure.argsort()
    dots = axes.scatter(
        z[order],
        radius[order],
        28,
        pressure[order],
        marker="s",
        cmap="YlOrRd",
        vmin=0,
        linewidths=0,
        rasterized=True,
    )
    figure.colorbar(dots, figure.add_axes((0.875, 0.14, 0.025, 0.77))).ax.tick_params(labelsize=8.5)
    return figure


def _forces(loading: Loading) -> Figure:
    figure, axes = chart("Force on one tooth pair", "pinion angle, degrees", "normal force, N")
    turn, pitch = loading.turn, loading.mesh.pinion.pitch
    lines = turn.lines
    pairs = np.arange(lines.pair.min() - 1, lines.pair.max() + 2)
    angles = np.degrees(loading.angles + pitch * pairs[:, None]).ravel()
    table = np.zeros((len(pairs), len(loading.angles)))
    np.add.at(table, (lines.pair - pairs[0], lines.case), turn.force.sum(axis=1))
    force = table.ravel()
    (carrying,) = np.nonzero(force)
    shown = slice(max(carrying[0] - 2, 0), carrying[-1] + 3)
    axes.plot(angles[shown], force[shown], color=BLUE, label="this pair")
    whole = np.tile(table.sum(axis=0), len(pairs))
    if not loading.mesh.conforming:
        axes.plot(angles[shown], whole[shown], "--", color=AMBER, label="all pairs")
    return legend(figure)
