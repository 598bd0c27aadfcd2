"""The table from format to writer."""

from pathlib import Path

from gearcad.cad import step
from gearcad.cad.solids import solid, validated
from gearcad.geometry.body import body_of
from gearcad.mesh.triangles import mesh_of
from gearcad.model.files import write_files


def export(gear, path, *, tolerance=0.01):
    path = Path(path)
    if path.suffix == ".stl":
        data = mesh_of(body_of(gear), tolerance).export(file_type="stl")
    else:
        data = step.part_step(validated(solid(gear)), path.stem)
    write_files({path: data})
    return path
