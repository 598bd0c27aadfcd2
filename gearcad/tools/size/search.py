"""`size`: from what a drive has to do, to designs that do it."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from gearcad.analysis.check import checked
from gearcad.analysis.rating.meshes import rating_notes
from gearcad.analysis.rating_analysis import rated_by_mesh, rated_of
from gearcad.analysis.results.rating import Candidate, Sizing
from gearcad.model.errors import DesignError
from gearcad.model.features import Gear
from gearcad.model.parameters import parameters
from gearcad.model.strength.load import Load
from gearcad.model.strength.materials import Material, as_material
from gearcad.standards.grades import PrintedPlastic
from gearcad.tools.size.angled import ANGLED_SEARCHES, AngledRequest
from gearcad.tools.size.choices import SizingRequest, pair_choices
from gearcad.tools.size.pairs import ASKED_FOR_CODES, PairSearch, material_entry
from gearcad.tools.size.planetary import PlanetaryRequest, PlanetarySearch
from gearcad.tools.studies.running import Progress

_USUAL_LOAD_KEYS = {"root_safety": 1.4, "flank_safety": 1.1, "face_load_factor": 1.2}
_PRINTED_ROOT_SAFETY = 3.0
USUAL_MATERIAL = "case_hardened"

MaterialArgument = str | Material | Mapping[str, Any] | None


def size(
    *,
    ratio: float,
    material: MaterialArgument = None,
    wheel_material: MaterialArgument = None,
    center_distance: float | None = None,
    helix_angle: float = 0.0,
    pressure_angle: float = 20.0,
    iso_class: int | None = None,
    inch: bool = False,
    ratio_tolerance: float = 2.0,
    count: int = 5,
    outer_diameter: float | None = None,
    planets: int | None = None,
    held: str | None = None,
    module: float | None = None,
    kind: str | None = None,
    progress: Progress | None = None,
    **load: Any,
) -> Sizing:
    """Find standard cylindrical, bevel or worm pairs, or planetary sets, that give a ratio and carry a load.

    Pairs come with the shortest centre distance first, and then the narrowest face. With an
    `outer_diameter` it finds planetary sets, the coarsest teeth first; those need no load.

    Args:
        ratio: The driver's speed over the driven member's. For a pair that is the wheel's teeth
            over the pinion's.
        material: The material of all gears: a name, a `Material` or a table of its keys. It is
            "case_hardened" by default.
        wheel_material: The material of the wheel or the ring, if it differs.
        center_distance: A pair's centre distance, in mm, if it is fixed.
        helix_angle: The helix angle, in degrees; 0 gives spur gears. Helical teeth get an overlap
            ratio of 1 or more.
        pressure_angle: The normal pressure angle, in degrees.
        iso_class: The ISO 1328-1 tolerance class of all gears.
        inch: Whether to use diametral pitches in place of modules.
        ratio_tolerance: How far the ratio may be off, in percent.
        count: The most candidates to return.
        outer_diameter: The limit on the outside of a planetary set's ring, in mm.
        planets: The number of planets; 3 by default.
        held: The member that stands still: "ring" (the default), "sun" or "carrier".
        module: A planetary set's normal module, in mm, if it is fixed.
        kind: "bevel" or "worm" for such a pair, on shafts at a right angle. A `helix_angle` makes
            bevel teeth spiral, and a worm's wheel is of bronze by default.
        progress: A function that is called with the number of candidates so far, and `count`.
        **load: The keys of `Load`: torque or power, speed, life, root_safety and so on.

    Returns:
        The `candidates`, each with its `design`, and `notes` on what was assumed.

    Example:
        >>> import gearcad as gc
        >>> best = gc.size(ratio=3, torque=50, count=1).candidates[0]
        >>> round(best.ratio), best.root_safety >= 1.4
        (3, True)
    """
    keys: dict[str, Any] = {
        "ratio": ratio,
        "ratio_tolerance": ratio_tolerance,
        "center_distance": center_distance,
        "helix_angle": helix_angle,
        "pressure_angle": pressure_angle,
        "iso_class": iso_class,
        "inch": inch,
        "count": count,
    }
    planetary_keys = _without_none(
        {"outer_diameter": outer_diameter, "planets": planets, "held": held, "module": module}
    )
    load_keys = _without_none(load)
    if _accept_kind(kind) in ANGLED_SEARCHES:
        angled = _angled_request(keys | {"kind": kind}, planetary_keys)
        return _size_angled_pairs(angled, load_keys, material, wheel_material, progress)
    if planetary_keys:
        request = _planetary_request(keys | planetary_keys)
        return _size_planetary_sets(request, load_keys, material, wheel_material, progress)
    return _size_pairs(SizingRequest(**keys), load_keys, material, wheel_material, progress)


def usual_wheel_material(kind: str | None) -> str | None:
    """Return the material of a `kind` of pair's wheel where none is given, if it is not the pinion's."""
    search_type = ANGLED_SEARCHES.get(_accept_kind(kind))
    return search_type.usual_wheel_material if search_type else None


def _accept_kind(kind: str | None) -> str:
    declared = parameters(AngledRequest)["kind"]
    return str(declared.accept("kind", kind or declared.default))


def _without_none(keys: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if value is not None}


def _size_pairs(
    request: SizingRequest,
    load_keys: dict[str, Any],
    material: MaterialArgument,
    wheel_material: MaterialArgument,
    progress: Progress | None,
) -> Sizing:
    request.require_overlap()
    materials = _accept_materials(material, wheel_material)
    load, load_notes = _complete_load(load_keys, materials)
    search = PairSearch(load, materials)
    candidates = _take(search.candidates(list(pair_choices(request))), request.count, progress)
    if not candidates:
        raise search.failure(request)
    notes = _material_notes(material) + load_notes
    notes += rating_notes(rated_of(candidates[0].design))
    candidates.sort(key=lambda candidate: (candidate.center_distance, candidate.face_width))
    return _sizing(request, load, candidates, notes)


def _angled_request(keys: dict[str, Any], planetary_keys: dict[str, Any]) -> AngledRequest:
    """Return the request for a bevel or a worm pair, and refuse arguments that do not go with one."""
    request = AngledRequest(**keys)
    for key in (*planetary_keys, *ANGLED_SEARCHES[request.kind].refused_keys):
        if (keys | planetary_keys)[key]:
            raise DesignError(
                f"{key} does not apply to a {request.kind} pair. Drop it.", key=key, code="conflict"
            )
    return request


def _size_angled_pairs(
    request: AngledRequest,
    load_keys: dict[str, Any],
    material: MaterialArgument,
    wheel_material: MaterialArgument,
    progress: Progress | None,
) -> Sizing:
    search_type = ANGLED_SEARCHES[request.kind]
    notes = _material_notes(material)
    if search_type.usual_wheel_material and wheel_material is None:
        wheel_material = search_type.usual_wheel_material
        notes.append(f"the wheel is taken to be of {wheel_material}. Give wheel_material.")
    materials = _accept_materials(material, wheel_material)
    load, load_notes = _complete_load(load_keys, materials, search_type.has_face_factor)
    search = search_type(request, load, materials)
    candidates = _take(search.candidates(), request.count, progress)
    if not candidates:
        raise search.failure()
    notes += [*load_notes, *rating_notes(rated_of(candidates[0].design))]
    return _sizing(request, load, candidates, notes)


def _planetary_request(keys: dict[str, Any]) -> PlanetaryRequest:
    """Return the request for a planetary set, and refuse arguments that do not go with one."""
    if "outer_diameter" not in keys:
        raise DesignError(
            "outer_diameter is missing. planets, held and module are for a planetary set, which is sized"
            " within the outside of its ring.",
            key="outer_diameter",
            code="missing",
        )
    if keys["center_distance"] is not None:
        raise DesignError(
            "center_distance does not apply beside outer_diameter. Drop one of them.",
            key="center_distance",
            code="conflict",
        )
    if keys["inch"] and "module" in keys:
        raise DesignError(
            "module and inch both choose the size of the teeth. Drop one of them.",
            key="module",
            code="conflict",
        )
    if keys.get("held") == "carrier" and isinstance(keys["ratio"], int | float):
        keys["ratio"] = abs(keys["ratio"])  # its output turns backwards
    return PlanetaryRequest(**keys)


def _size_planetary_sets(
    request: PlanetaryRequest,
    load_keys: dict[str, Any],
    material: MaterialArgument,
    wheel_material: MaterialArgument,
    progress: Progress | None,
) -> Sizing:
    request.require_overlap()
    materials = {}
    material_changes = {}
    if load_keys or material or wheel_material:
        materials = _accept_materials(material, wheel_material)
        for role, pair_role in (("sun", "pinion"), ("planet", "pinion"), ("ring", "wheel")):
            material_changes[f"{role}.material"] = material_entry(materials[pair_role])
    if load_keys:
        load, load_notes = _complete_load(load_keys, materials)
        notes = _material_notes(material) + load_notes
    else:
        load = None
        notes = ["with no torque the sets are not rated, and each face is 10 modules wide."]
    search = PlanetarySearch(request, load, material_changes)
    candidates = _take(search.candidates(), request.count, progress)
    if not candidates:
        raise search.failure()
    if load:
        best_design = candidates[0].design
        notes += best_design._drive.load_notes(load)
        for rated in rated_by_mesh(best_design).values():
            notes += rating_notes(rated)
    return _sizing(request, load, candidates, notes)


def _complete_load(
    load_keys: dict[str, Any], materials: dict[str, str | Material], has_face_factor: bool = True
) -> tuple[Load, list[str]]:
    """Return the load with the usual safeties and factors filled in, and a note that names those."""
    defaults: dict[str, Any] = dict(_USUAL_LOAD_KEYS)
    grades = [as_material(material)._grade for material in materials.values()]
    if any(isinstance(grade, PrintedPlastic) for grade in grades):
        defaults["root_safety"] = _PRINTED_ROOT_SAFETY
    standard = parameters(Load)["standard"].accept("standard", load_keys.get("standard", "iso"))
    if standard == "agma" or not has_face_factor:  # AGMA's own K_H allows for real shafts
        del defaults["face_load_factor"]
    # An unknown key may be a misspelt torque, which `Load` explains better.
    if load_keys.keys() <= parameters(Load).keys() - {"torque", "power", "spectrum"}:
        raise DesignError(
            "torque is missing. Give it in N·m, or power and speed.", key="torque", code="missing"
        )
    load = Load(**defaults | load_keys)
    assumed = [f"{key} = {value:g}" for key, value in defaults.items() if key not in load_keys]
    notes = [f"assumed, and written into each design: {', '.join(assumed)}."] if assumed else []
    return load, notes


def _take(
    candidates: Iterator[Candidate], count: int, progress: Progress | None
) -> list[Candidate]:
    """Return the first `count` candidates, and report each to `progress`."""
    taken: list[Candidate] = []
    for candidate in islice(candidates, count):
        taken.append(candidate)
        if progress:
            progress(len(taken), count)
    return taken


def _sizing(
    request: SizingRequest, load: Load | None, candidates: list[Candidate], notes: list[str]
) -> Sizing:
    best = checked(candidates[0].design, with_limits=False, with_cure=False)
    notes += [item.message for item in best.warnings if item.code in ASKED_FOR_CODES]
    return Sizing(
        ratio=request.ratio,
        torque=load._torque if load else None,
        root_safety=load.root_safety if load else None,
        flank_safety=load.flank_safety if load else None,
        candidates=candidates,
        notes=list(dict.fromkeys(notes)),
    )


def _accept_materials(
    material: MaterialArgument, wheel_material: MaterialArgument
) -> dict[str, str | Material]:
    """Return the materials of the pinion and the wheel by role, with the defaults filled in."""
    if material is None:
        material = USUAL_MATERIAL
    if wheel_material is None:
        wheel_material = material
    return {
        "pinion": _accept_material("material", material),
        "wheel": _accept_material("wheel_material", wheel_material),
    }


def _accept_material(key: str, value: MaterialArgument) -> str | Material:
    """Validate the material of the argument `key`, and refuse one that cannot be rated."""
    accepted = parameters(Gear)["material"].accept(key, value)
    material = as_material(accepted)
    if not (material.name or (material.root_limit and material.flank_limit)):
        raise DesignError(
            f"{key} has no strength. Give it root_limit and flank_limit, or a name.",
            key=key,
            code="missing",
        )
    return accepted


def _material_notes(material: MaterialArgument) -> list[str]:
    if material is None:
        return [f"the material is taken to be {USUAL_MATERIAL} steel. Give material."]
    return []
