"""Outlines as DXF and SVG."""

import io
from xml.sax.saxutils import escape

import numpy as np

from gearcad.geometry.body import body_of_part
from gearcad.geometry.numerics import Array
from gearcad.output.job import Job


def dxf(job: Job, role: str) -> bytes:
    from ezdxf import units
    from ezdxf.filemanagement import new

    document = new("R2010", units=units.MM)
    document.header.custom_vars.append("Title", job.title(role))
    document.layers.add(role)
    for loop in _outlines(job, role):
        document.modelspace().add_lwpolyline(loop.round(6), close=True, dxfattribs={"layer": role})
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())


def svg(job: Job, role: str) -> bytes:
    loops = [loop * [1, -1] for loop in _outlines(job, role)]  # y points down in SVG
    corner = np.vstack(loops).min(axis=0) - 1
    width, height = (f"{size:.4f}" for size in np.vstack(loops).max(axis=0) + 1 - corner)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm"'
        f' viewBox="{corner[0]:.4f} {corner[1]:.4f} {width} {height}">',
        f"<title>{escape(job.title(role))}</title>",
    ]
    for loop in loops:
        points = " L".join(f"{x:.5f} {y:.5f}" for x, y in loop.tolist())
        lines.append(f'<path fill="none" stroke="black" stroke-width="0.1" d="M{points} Z"/>')
    return "\n".join([*lines, "</svg>", ""]).encode()


def _outlines(job: Job, role: str) -> list[Array]:
    from gearcad.mesh.outlines import OUTLINE_TOLERANCE, outlines

    options = job.options
    z = _usual_section(job, role) if options.section is None else options.section
    body = body_of_part([job.tiers[role]._replace(z=0.0)])
    return outlines(body, z, options.tolerance or OUTLINE_TOLERANCE, options.kerf or 0.0)


def _usual_section(job: Job, role: str) -> float:
    """Mid-face, unless that is a herringbone's groove, or a recess that parts the rim from the hub."""
    tooth = job.teeth[role]
    z, web = tooth.half_gap, tooth.blank.recess
    if not web or web.low < z < web.high:
        return z
    middle = (web.low + web.high) / 2
    if abs(middle) >= z:
        z, remark = middle, "which lies in the web"
    else:
        remark = "where no web joins the rim to the hub"
    note = (
        f"{role}: the outline is the section at z = {z:g} mm, {remark}. Give --section for another."
    )
    job.notes += [note] * (note not in job.notes)
    return z
