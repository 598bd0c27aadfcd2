"""Whether a drive will break: its stresses and safeties, and the torque that it may carry.

The package `rating` rates one mesh. This module joins the meshes of a design into the result of `rate`.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from gearcad.analysis.check import check
from gearcad.analysis.faults.mesh_warnings import parted_error
from gearcad.analysis.losses import drive_losses
from gearcad.analysis.pair_checks import output_load
from gearcad.analysis.pairs.geometry import geometry_of, mesh_for
from gearcad.analysis.rating.allowable import allowable_torque
from gearcad.analysis.rating.built_in import BuiltInStandard
from gearcad.analysis.rating.meshes import rated_mesh, rating_notes, standard_of
from gearcad.analysis.rating.running.film import FlankFilm, flank_film
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.analysis.results.rating import MeshRating, Rating, StandardRating
from gearcad.analysis.results.running import Film
from gearcad.analysis.results.sizes import Check, PairFigures
from gearcad.analysis.verdict import NOT_RATED
from gearcad.model.design import Design, Subject, as_design
from gearcad.model.errors import DesignError, blaming
from gearcad.model.parameters import parameters
from gearcad.model.results import Record
from gearcad.model.strength.load import Load

_COMPARED = ("method", "verdict", "gears", "allowable_torque", "limited_by")


def design_with_load(subject: Subject, load: Load | None) -> Design:
    """Return the subject as a design. A `load` takes the place of any that it has."""
    design = as_design(subject)
    return design if load is None else replace(design, load=load)


def rated_of(design: Design) -> RatedMesh:
    """Rate the one mesh of a design. It is an error if there is no torque, or the teeth do not meet."""
    mesh = mesh_for(design, "rate")
    if design.load is None or design.load._torque is None:
        raise DesignError(
            "torque is missing. Put it in [load], or use --set load.torque=100.",
            key="torque",
            role="load",
            code="missing",
        )
    rated = rated_mesh(mesh, design.load)
    if rated is None:
        raise parted_error(mesh)
    return rated


def rated_by_mesh(design: Design) -> dict[str, RatedMesh]:
    """Rate each mesh of a design, and return them by their keys in a result, such as "sun_mesh"."""
    # A design with no mesh is passed on as it is, to be refused with the right message.
    mesh_designs = design._by_mesh or {"pair": design}
    return {key: rated_of(mesh_design) for key, mesh_design in mesh_designs.items()}


def weakest_mesh(meshes: Iterable[RatedMesh], role: str, mode_key: str) -> RatedMesh:
    """Return the mesh in which a gear has the least safety in one failure mode, such as "root".

    If its material has no limit, that is the mesh with the highest stress.
    """

    def reserve(rated: RatedMesh) -> float:
        strength = rated.gears[role][mode_key]
        return float(strength.safety or 1 / strength.stress) if strength else math.inf

    return min((rated for rated in meshes if role in rated.gears), key=reserve)


def rating_of(design: Design) -> Rating:
    """Return the result of `rate`, without finite elements.

    Its verdict and warnings are those of `check`, as a safety means nothing on gears that do not run.
    """
    checked = check(design)
    rated_by_key = rated_by_mesh(design)
    meshes = list(rated_by_key.values())
    load = design.load
    assert load is not None
    standard = standard_of(meshes[0])  # the load names it, so all meshes have the same
    # Each key of `least` is that of a gear's rating, with this suffix.
    safety_keys = dict.fromkeys(key for rated in meshes for key in rated.least)
    mode_keys = [key.removesuffix("_safety") for key in safety_keys]
    rated_subjects = {mode.subject() for rated in meshes for mode in rated.modes}

    mesh_ratings = {key: _mesh_rating(rated, checked[key]) for key, rated in rated_by_key.items()}
    # A mesh whose allowable torque is unknown makes the drive's unknown too.
    limiting = min(mesh_ratings.values(), key=lambda rating: rating.allowable_torque or 0.0)
    listed_meshes = mesh_ratings if len(meshes) > 1 else {}
    meshed_roles = [role for role in design.gears if any(role in rated.gears for rated in meshes)]
    gears = {role: _weakest_ratings(meshes, role, mode_keys) for role in meshed_roles}
    losses = drive_losses(design, checked._meshes)
    films = [rating.film for rating in mesh_ratings.values() if rating.film]
    output = _output_figures(checked, losses.efficiency if losses else 1.0)
    notes = list(design._drive.load_notes(load))
    for rated in meshes:
        notes += rating_notes(rated)

    rating = Rating(
        name=design.name,
        verdict=checked.verdict,
        method=standard.name,
        torque=load._torque,
        speed=load._speed,
        power=load._power,
        life=load.life,
        gears=gears,
        allowable_torque=limiting.allowable_torque,
        limited_by=limiting.limited_by,
        **listed_meshes,
        forces=output.get("forces"),
        output_torque=output.get("output_torque"),
        output_force=output.get("output_force"),
        losses=losses,
        film=_worst_film(films),
        not_rated=[subject for subject in standard.not_rated if subject not in rated_subjects],
        warnings=checked.warnings,
        notes=list(dict.fromkeys(notes)),
    )
    if not checked.verdict.turns:
        rating = Rating(
            _without_safeties(rating, mode_keys),
            **{key: _without_safeties(rating[key], mode_keys) for key in listed_meshes},
            notes=[NOT_RATED],
        )
    rating._design = design
    return rating


def _weakest_ratings(meshes: list[RatedMesh], role: str, mode_keys: list[str]) -> dict[str, Any]:
    """Return a gear's rating, with each way to fail taken from the mesh in which it is weakest."""
    weakest = {key: weakest_mesh(meshes, role, key).gears[role] for key in mode_keys}
    # The mesh of the gravest mode gives the material and the cycles.
    rating = dict(weakest[mode_keys[0]])
    rating.update({key: gear[key] for key, gear in weakest.items()})
    if "root" in rating:
        rating["root"] = {**rating["root"], "finite_elements": None}
    return rating


def _output_figures(checked: Check, efficiency: float) -> Record:
    """Return the figures that hold the output: the drive's own, or else those of its last mesh."""
    for figures in (*checked._drive_figures, checked.get("pair", Record())):
        if "output_torque" in figures:
            return figures
    design = checked._design
    key = design._drive.output_mesh
    if key is None:
        return Record()
    mesh = geometry_of(design._drive.meshes[key])
    return Record(output_load(mesh, design._by_mesh[key].load, efficiency))


def _without_safeties(rating: Rating | MeshRating, mode_keys: list[str]) -> dict[str, Any]:
    """Return a rating's keys, with None for each figure that would say what the gears can carry."""
    gears = {}
    for role, gear in rating.gears.items():
        gears[role] = gear | {key: gear[key] | {"safety": None} for key in mode_keys if gear[key]}
    return rating | {"gears": gears, "film": None, "allowable_torque": None, "limited_by": None}


def _mesh_rating(rated: RatedMesh, figures: PairFigures) -> MeshRating:
    """Return the result of one mesh, with its allowable torque referred to the drive's input."""
    allowable = allowable_torque(rated)
    films = [film.summary for film in map(film_of, rated.steps or [rated]) if film]
    pinion_over_input = rated.loading.mesh.load_case.torque
    return MeshRating(
        torque=rated.load._torque,
        speed=rated.load._speed,
        gears=rated.gears,
        allowable_torque=allowable.torque / pinion_over_input if allowable else None,
        limited_by=allowable.limited_by if allowable else None,
        forces=figures.forces,
        losses=figures.losses,
        film=_worst_film(films),
    )


def _worst_film(films: list[Film]) -> Film | None:
    """Return the thinnest film and the hottest flash of several meshes, or of a spectrum's steps."""
    if not films:
        return None
    thinnest = min(films, key=lambda film: film.ratio)
    hottest = max(films, key=lambda film: film.flash_temperature)
    return Film(hottest, thickness=thinnest.thickness, ratio=thinnest.ratio)


def film_of(rated: RatedMesh) -> FlankFilm | None:
    """Return the flash temperature and the oil film over a mesh's flanks, if it has them."""
    standard = standard_of(rated)
    return flank_film(standard.running, rated) if isinstance(standard, BuiltInStandard) else None


def side_by_side(design: Design, rating: Rating) -> dict[str, StandardRating]:
    """Return what each standard says of a design, given the `rating` by the one that its load names."""
    assert design.load is not None
    by_standard = {}
    for key in parameters(Load)["standard"].choices:
        other = rating
        if key != design.load.standard:
            with blaming("compare", key="compare"):
                other = rating_of(replace(design, load=replace(design.load, standard=key)))
        by_standard[key] = StandardRating({name: other[name] for name in _COMPARED})
        rating.notes.extend(
            f"{key.upper()}: {note}" for note in other.notes if note not in rating.notes
        )
    return by_standard
