"""One function for each kind of file. Each imports its library, so a format costs only its own.

`role` names the gear to write; None stands for the whole design.
"""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gearcad.analysis.contact import Contact
from gearcad.model.design import COLORS
from gearcad.output.job import Job

if TYPE_CHECKING:
    import trimesh


def step(job: Job, role: str | None) -> bytes:
    from gearcad.cad.assemblies import assemble
    from gearcad.cad.step import assembly_step, part_step

    if role is None:
        return assembly_step(assemble(job.solids, job.poses), job.design.name)
    return part_step(job.solids[role], job.title(role))


def brep(job: Job, role: str | None) -> bytes:
    from gearcad.cad.assemblies import assemble
    from gearcad.cad.step import brep

    return brep(assemble(job.solids, job.poses).toCompound() if role is None else job.solids[role])


def stl(job: Job, role: str | None) -> bytes:
    import trimesh

    tolerance = job.options.tolerance
    meshes = _in_mesh(job, tolerance) if role is None else [_mesh(job, role, tolerance)]
    return bytes(trimesh.exchange.stl.export_stl(trimesh.util.concatenate(meshes)))


def html(job: Job, role: str | None) -> bytes:
    from gearcad.report.page import report_page

    measured = None
    if job.options.cross_check and job.contact is not None:
        from gearcad.mesh.cross_check import cross_check

        measured = cross_check(job.contact, solids=list(job.solids.values()))
    warnings = job.warnings(with_contact=True)
    return report_page(job.design, job.checked, job.contact, measured, warnings, png(job, None))


def png(job: Job, role: str | None) -> bytes:
    from gearcad.report.picture import picture

    size = max(
        np.abs(wall.grids[0][0]).max() for body in job.bodies.values() for wall in body.walls
    )
    tolerance = float(np.clip(size / 3000, 1e-4, 10))
    meshes = _in_mesh(job, tolerance) if role is None else [_mesh(job, role, tolerance)]
    return picture(meshes, COLORS, elevation=20 if "worm" in job.bodies else 38)


def path_csv(result: Contact) -> bytes:
    """The contact path, with nested keys joined by an underscore."""
    rows = []
    for row in result.path:
        flat: dict[str, Any] = {}
        for key, value in (row | {"ellipse": row.ellipse or _NO_ELLIPSE}).items():
            nested = value if isinstance(value, dict) else {"": value}
            flat |= {f"{key}_{name}".rstrip("_"): item for name, item in nested.items()}
        rows.append(flat)
    columns = list(dict.fromkeys(key for row in rows for key in row)) or ["pinion_angle"]
    return csv_bytes(columns, ([row.get(key) for key in columns] for row in rows))


_NO_ELLIPSE = {"semi_major": None, "semi_minor": None}


def csv_bytes(columns: Sequence[str], rows: Iterable[Iterable[Any]]) -> bytes:
    def cell(value: Any) -> Any:
        if isinstance(value, str) and value[:1] in "=+-@":  # a spreadsheet would run it
            return f"'{value}" if value else value
        return round(value, 9) + 0.0 if isinstance(value, float) else value

    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(map(cell, row) for row in rows)
    return stream.getvalue().encode()


def _mesh(job: Job, role: str, tolerance: float | None) -> "trimesh.Trimesh":
    from gearcad.mesh.triangles import DEFAULT_TOLERANCE, mesh_of

    return mesh_of(job.bodies[role], tolerance or DEFAULT_TOLERANCE)


def _in_mesh(job: Job, tolerance: float | None) -> "list[trimesh.Trimesh]":
    return [_mesh(job, role, tolerance).apply_transform(pose) for role, pose in job.poses.items()]
