"""Plots of one gear: its tooth sections, and its flank with what touches it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gearcad.analysis.contact import Contact, solution_of
from gearcad.analysis.undercut import undercut_line
from gearcad.geometry.numerics import Array
from gearcad.geometry.rack_cut import RackTooth
from gearcad.geometry.tooth import Tooth
from gearcad.geometry.worm import WormTooth
from gearcad.report.charts import AMBER, BLUE, GREEN, GREY, INK, RED, chart, legend


def section_points(tooth: Tooth, z: float) -> Array:
    """One tooth between the middles of two gaps, as across + i·height. A worm's is axial."""
    plane, share = np.full((1, 1), z), np.linspace(0, 1, 25)
    points = np.concatenate([curve(share)[0] for curve in tooth.outline(plane)])
    radius, angle = tooth.polar(points, tooth.twist(z))
    if not isinstance(tooth, RackTooth):
        angle = np.unwrap(angle)
    angle = angle - tooth.twist(z)
    radius, angle = np.tile(radius, 2), np.append(angle - tooth.pitch, angle)
    keep = np.abs(angle) <= 0.5001 * tooth.pitch
    if isinstance(tooth, WormTooth):
        return np.asarray(angle[keep] * tooth.thread.screw + 1j * radius[keep])
    return np.asarray(1j * tooth.point(radius[keep], angle[keep]).conj())


def sections_plot(role: str, tooth: Tooth) -> Figure:
    is_worm, end = isinstance(tooth, WormTooth), tooth.half_width - tooth.gear.chamfer
    title = "axial section" if is_worm else "tooth sections"
    figure, axes = chart(f"{role.capitalize()}: {title}", "mm", _height_label(tooth))
    planes = [(tooth.half_gap, INK, "-"), (end, BLUE, "-"), (-end, AMBER, "--")]
    for z, color, style in planes[:1] if is_worm else planes:
        points = section_points(tooth, z)
        label = f"z = {z:+.4g} mm" if z else "mid-face"
        axes.plot(points.real, points.imag, style, color=color, linewidth=1.3, label=label)
    across = np.linspace(*axes.get_xlim(), 30)
    level = tooth.pitch_radius + 0 * across
    if not is_worm and tooth.pitch_radius:
        level = np.sqrt(np.maximum(level**2 - across**2, 0.0))
    axes.plot(across, level, "-.", color=GREY, linewidth=0.8, label="reference line")
    axes.set_aspect("equal", adjustable="datalim")
    return legend(figure)


def flank_plot(
    role: str, tooth: Tooth, result: Contact | None, measured: Mapping[str, Any] | None
) -> Figure:
    """The flank seen along the tangent: z across and the radius up."""
    title = "contact pattern" if result else "flank"
    figure, axes = chart(f"{role.capitalize()}: {title}", "z, mm", _height_label(tooth))
    key = "pinion" if result and role == next(iter(solution_of(result).design.gears)) else "wheel"
    side = (
        1
        if result is None
        else (
            solution_of(result).mesh.first if key == "pinion" else solution_of(result).mesh.second
        ).side
    )
    draw_flank(axes, tooth, side)
    line = undercut_line(tooth)
    for name, style, label in (
        ("radius", "-", "undercut line"),
        ("singular_radius", ":", "singular line"),
    ):
        if line:
            z, radius = np.array([(row.z, row[name]) for row in line]).T
            breaks = np.nonzero(np.diff(z) > tooth.half_width / 19)[0] + 1
            axes.plot(
                *(np.insert(v, breaks, np.nan) for v in (z, radius)), style, color=RED, label=label
            )
    if result is not None and role in solution_of(result).gap_maps:
        _draw_pattern(axes, role, key, result)
    if measured and measured.get("outline"):
        loop = measured["outline"][key]
        axes.fill(loop["z"], loop["radius"], fill=False, color=RED, linestyle="--", zorder=5,
                  label="footprint on the solids")  # fmt: skip
    return legend(figure)


def draw_flank(axes: Axes, tooth: Tooth, side: int) -> None:
    for low, high in tooth.faces():
        z = np.linspace(low, high, 81)
        root, form = (tooth.fillet(z[:, None], side)(np.array([0.0, 1.0]))[0] + 0 * z[:, None]).T
        axes.fill_between(z, root, form, facecolor="#dde2e6", edgecolor=GREY, linewidth=0.6)
        axes.fill_between(z, form, tooth.tip(z), facecolor="#f6f8f9", edgecolor=INK, linewidth=0.9)


def _draw_pattern(axes: Axes, role: str, key: str, result: Contact) -> None:
    gaps, pattern = solution_of(result).gap_maps[role], result.pattern
    micrometers = np.nan_to_num(gaps.gap, nan=1.0) * 1e3
    axes.contourf(gaps.z, gaps.radius, micrometers, [-1, result.compound * 1e3], colors=["#f5d58e"])
    axes.fill([], [], color="#f5d58e", label="swept mark")
    levels = [level for level in (10, 20, 40, 80) if level < np.nanmax(gaps.gap, initial=0) * 1e3]
    if solution_of(result).mesh.is_worm and levels:
        lines = axes.contour(
            gaps.z, gaps.radius, gaps.gap * 1e3, levels, colors=GREY, linewidths=0.6
        )
        axes.clabel(lines, fmt="%g µm", fontsize=7)
    for mark in pattern.marks[:: len(pattern.marks) // 9 + 1]:
        loop = mark.outline[key]
        axes.fill(loop.z, loop.radius, fill=False, color=BLUE, linewidth=0.7, label="ellipses")
    if pattern.pitch_point:
        loop = pattern.pitch_point.outline[key]
        axes.fill(
            loop.z,
            loop.radius,
            color=BLUE,
            alpha=0.55,
            linewidth=0,
            zorder=3,
            label="nearest tooth"
            if solution_of(result).mesh.is_coupling
            else "mark at the pitch point",
        )
    rows = [row[key] for row in result.path if row.on_flank]
    if rows and result.contact_type == "point":
        axes.plot([row.z for row in rows], [row.radius for row in rows], ".", color=GREEN,
                  markersize=2.5, zorder=4, label="contact path")  # fmt: skip


def _height_label(tooth: Tooth) -> str:
    return "height, mm" if isinstance(tooth, RackTooth) else "radius, mm"
