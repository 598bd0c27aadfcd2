"""All that the page shows of one design, in stages from the quickest to the slowest."""

import warnings
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import trimesh

from gearcad.analysis.check import checked, warnings_of
from gearcad.analysis.contact_result import Contact
from gearcad.analysis.pairs.geometry import geometry_of
from gearcad.analysis.rating_analysis import rated_by_mesh
from gearcad.design.reading import design_in_text
from gearcad.design.text import looks_like_json
from gearcad.designer.cures import cure_of, error_cures
from gearcad.designer.flat_views import (
    film_data,
    flank_data,
    legend_data,
    section_data,
    top_of_scale,
)
from gearcad.designer.form import solved_values
from gearcad.designer.workers import Event
from gearcad.geometry.body import body_of_part
from gearcad.model.assembly.places import StackedGear
from gearcad.model.design import Design, colors_of
from gearcad.model.errors import DesignError, in_table
from gearcad.model.strength.load import Load
from gearcad.model.tables import tables_of
from gearcad.output.failures import failure_data
from gearcad.output.job import Job, Options
from gearcad.report.charts import name_of
from gearcad.report.summary.comparison import comparison, plain_contacts
from gearcad.report.summary.headline import Headline, headline
from gearcad.report.tables import mesh_title, side_by_side
from gearcad.report.units import UNITS
from gearcad.report.viewer.mesh_section import mesh_section
from gearcad.report.viewer.placed_gears import placed_gears
from gearcad.report.viewer.scene import scene_of, view_tolerance
from gearcad.tessellation.triangles import mesh_of

_MOST_SCENE_BYTES = 20_000_000
_KEPT_PARTS = 8  # whose triangles are kept, so that an edit makes only those that it changes
_SECTION_FINENESS = 3.0  # against the 3D view, as the flat view is seen from nearer

Triangles = Mapping[str, trimesh.Trimesh]  # of each part, by its role


def design_in(text: str, name: str) -> Design:
    """Return the design of a file's text. `name` is for one that gives none."""
    return design_in_text(text, looks_like_json(text), name, {})


def analysis(text: str, name: str, is_preview: bool = False) -> Iterator[Event]:
    """Yield the stages of a design in the order in which they stand here, or an error and its cures.

    A preview, which is one step of a slider, has only the pattern and that of plain gears.
    """
    try:
        job = _job_of(text, name)
        if not is_preview:
            yield _gears_stage(job, text)
        yield _pattern_stage(job)
        yield _plain_stage(job)
        if not is_preview:
            yield _verdict_stage(job, text)
            yield _comparison_stage(job)
            yield _sections_stage(job)
    except DesignError as error:
        yield {"stage": "error", "error": failure_data(error)}
        cures = error_cures(text, error, lambda trial: warnings_of(design_in(trial, name)))
        yield {"stage": "cures", "cures": [cure._asdict() for cure in cures]}


@lru_cache(maxsize=1)
def _job_of(text: str, name: str) -> Job:
    """Return a text's job. The last is kept, so that the analysis after a preview builds on that."""
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", UserWarning)
        design = design_in(text, name)
    remarks = [str(item.message) for item in raised if item.category is UserWarning]
    vars(design)["_notes"] += tuple(remarks)  # a design is frozen
    return Job(design, Options())


def _gears_stage(job: Job, text: str) -> Event:
    """Return the gears, and their verdict without the load and without a search for cures."""
    design = job.design
    load = design.load
    is_loaded = bool(load and load._torque)
    if load and is_loaded:
        # Without its torque, a worm keeps the friction that its speed gives.
        meshes = [geometry_of(pair) for pair in design._drive.meshes.values()]
        frictions = [mesh.friction(load) for mesh in meshes if mesh.takes_friction]
        design = replace(design, load=Load(friction=frictions[0]) if frictions else None)
    quick_check = checked(design, with_limits=False, with_cure=False)
    return {
        "stage": "gears",
        "is_load_pending": is_loaded,
        "headline": _headline_data(headline(quick_check), design),
        "solved": solved_values(text, quick_check),
        "scene": _scene(job, {}, None),
    }


def _pattern_stage(job: Job) -> Event:
    """Return the pattern or the pressure, on the gears and on each flank laid flat."""
    contacts = job.contacts
    top_pressure = top_of_scale(contacts.values())
    flanks = []
    for key, result in contacts.items():
        for index, role in enumerate(result._mesh.gears):
            title = mesh_title(name_of(role, job.teeth[role]).capitalize(), key, contacts)
            flanks += flank_data(title, result, index, top_pressure)
    return {
        "stage": "pattern",
        "scene": _scene(job, contacts, top_pressure),
        "flanks": flanks,
        **legend_data(top_pressure),
    }


def _plain_stage(job: Job) -> Event:
    """Return the flank of plain gears on the same shafts, if the design is meant to do better."""
    result = job.contacts.get("pair")
    plain = {} if result is None else plain_contacts(job.design, result)
    top_pressure = top_of_scale(job.contacts.values())
    flanks = []
    for name, contact in plain.items():
        flanks += flank_data(f"A plain {name.lower()} pinion", contact, 0, top_pressure)
    return {"stage": "plain", "flanks": flanks}


def _verdict_stage(job: Job, text: str) -> Event:
    """Return the verdict, the figures and the warnings of the report."""
    lead = headline(job.checked, job.warnings(with_contact=True), job.contacts, job.rating)
    return {
        "stage": "verdict",
        "headline": _headline_data(lead, job.design),
        "turns": job.checked.verdict.turns,
        "notes": job.notes,
        "solved": solved_values(text, job.checked),
        "films": _films(job),
    }


def _films(job: Job) -> list[dict[str, Any]]:
    """Return the flash temperature and the oil film on the pinion of each mesh that has a film."""
    meshes = rated_by_mesh(job.design) if job.rating and job.rating.film else {}
    flanks = []
    for key, rated in meshes.items():
        role, _ = rated.gears
        flanks += film_data(mesh_title(role.capitalize(), key, meshes), rated)
    return flanks


def _comparison_stage(job: Job) -> Event:
    """Return the verdict on those plain gears, and the figures of both pairs."""
    result = job.contacts.get("pair")
    compared = None if result is None else comparison(job.design, result)
    if compared is None:
        return {"stage": "comparison", "sentence": None}
    names = list(compared.columns)
    return {
        "stage": "comparison",
        "sentence": compared.sentence,
        "plain_turns": bool(names) and names[-1] in compared.running,
        "basis": compared.basis,
        "headings": names,
        "rows": side_by_side(compared.columns),
    }


def _sections_stage(job: Job) -> Event:
    """Return the flat view of each mesh."""
    triangles = _triangles(job, _SECTION_FINENESS) if job.has_meshes else {}
    gears = placed_gears(job.design, job.placed_parts)
    colors = colors_of(triangles)
    units = UNITS[job.design.display_units]
    sections = []
    for key, pair in job.design._drive.meshes.items():
        pinion, wheel = (gears[role] for role in pair.gears)
        in_own_frames = [
            triangles[gear.part.role]
            .copy()
            .apply_transform(np.linalg.solve(gear.pose, gear.part.pose))
            for gear in (pinion, wheel)
        ]
        mesh = geometry_of(pair)
        backlash = job.checked[key].backlash
        sections.append(
            {
                "title": mesh_title("Teeth in mesh", key, job.contacts),
                "colors": [colors[gear.part.role] for gear in (pinion, wheel)],
                "backlash": None if backlash is None else units.length(backlash, 3),
                **section_data(mesh_section(mesh, *in_own_frames), mesh.module),
            }
        )
    return {"stage": "sections", "sections": sections}


def _headline_data(lead: Headline, design: Design) -> dict[str, Any]:
    tables = tables_of(design)
    findings = []
    for item in lead.warnings:
        cures = [cure_of(tables, item.cure)._asdict()] if item.cure else []
        facts = {key: item[key] for key in ("code", "severity", "role", "key", "message")}
        findings.append(facts | {"cures": cures})
    return lead._asdict() | {"warnings": findings}


def _scene(job: Job, contacts: Mapping[str, Contact], top_pressure: float | None) -> dict[str, Any]:
    tolerance = view_tolerance(job.teeth.values())
    scene = scene_of(
        job.design,
        _triangles(job),
        job.placed_parts,
        contacts,
        top_pressure,
        tolerance,
        _MOST_SCENE_BYTES,
    )
    return scene._asdict()


def _triangles(job: Job, fineness: float = 1.0) -> Triangles:
    tolerance = view_tolerance(job.teeth.values()) / fineness
    triangles = {}
    for role, stack in job.design._drive.parts.items():
        with in_table(role):
            triangles[role] = _part_triangles(tuple(stack), tolerance)
    return triangles


@lru_cache(maxsize=_KEPT_PARTS)
def _part_triangles(stack: tuple[StackedGear, ...], tolerance: float) -> trimesh.Trimesh:
    return mesh_of(body_of_part(list(stack)), tolerance)
