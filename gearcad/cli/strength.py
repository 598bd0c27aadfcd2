"""The commands rate and size."""

from pathlib import Path
from typing import Annotated, Any

import typer

import gearcad as gc
from gearcad.cli import display
from gearcad.cli.arguments import AsJson, Changes, DesignName, FiniteElements, option
from gearcad.cli.checking import cure_command
from gearcad.cli.values import (
    assignment,
    chosen_rank,
    read_design,
    require_new,
)
from gearcad.design.typed import given_options, quotient, value_of
from gearcad.design.values import convert_table, convert_value, normalized_key
from gearcad.model.errors import DesignError
from gearcad.model.files import write_files
from gearcad.model.parameters import parameters
from gearcad.report import strength_tables
from gearcad.report.summary.candidates import sizing_table

Keys = dict[str, Any]

# The argument of `size` that holds each gear's material.
_MATERIAL_ARGUMENTS = {
    "pinion": "material",
    "worm": "material",
    "sun": "material",
    "planet": "material",
    "wheel": "wheel_material",
    "ring": "wheel_material",
}


def rate(
    design: DesignName,
    changes: Changes = None,
    fe: FiniteElements = False,
    fineness: Annotated[
        float | None, option("0.5..2", "Of the finite elements; 1 by default.")
    ] = None,
    report: Annotated[
        Path | None, option("FILE", "Write the HTML report, with the maps of --fe.")
    ] = None,
    as_json: AsJson = False,
    compare: Annotated[
        bool, typer.Option("--compare", help="Set the ratings by ISO and by AGMA side by side.")
    ] = False,
) -> None:
    """Stresses, losses, heat, safety factors and the allowable torque."""
    from gearcad.report.summary.headline import rating_headline

    subject = read_design(design, changes)
    if report and report.suffix.lower() not in (".html", ".htm"):
        raise DesignError(
            f"--report {report} is not a page. End its name in .html.",
            key="--report",
            code="unreadable",
        )
    with display.progress("finite elements", is_long=fe) as progress:
        result = gc.rate(subject, fe=fe, fineness=fineness, compare=compare, progress=progress)
    if report:
        from gearcad.output.formats import FORMATS
        from gearcad.output.job import Job, Options

        job = Job(subject, Options())
        job.rating = result
        write_files({report: FORMATS["html"].write(job, None)})
    if as_json:
        display.show_json(result)
        return
    command = cure_command(design, changes, subject, result.verdict)
    display.show_headline(result.name, rating_headline(result), command)
    display.show_rows("Load", strength_tables.load_rows(result))
    if compare:
        display.show_columns("By each standard", strength_tables.standard_columns(result))
    for mode, columns in strength_tables.mode_tables(result):
        display.show_columns(mode.capitalize(), columns)
    display.say(strength_tables.scope(result))
    display.show_notes(result.notes)
    if report:
        display.say(f"wrote {report}")


def size(
    ratio: Annotated[
        str, option("RATIO", "The wheel's teeth over the pinion's, such as 3, 3:1 or 7/2.")
    ],
    torque: Annotated[str | None, option("N·M", "On the pinion.")] = None,
    power: Annotated[str | None, option("KW", "With --speed, in place of --torque.")] = None,
    speed: Annotated[str | None, option("RPM", "Of the pinion.")] = None,
    life: Annotated[str | None, option("HOURS", "A long life by default.")] = None,
    material: Annotated[
        str | None, option("NAME", "Of both gears; case_hardened by default.")
    ] = None,
    wheel_material: Annotated[str | None, option("NAME", "If the wheel's differs.")] = None,
    kind: Annotated[str | None, option("bevel|worm", "Spur or helical by default.")] = None,
    lubricant: Annotated[
        str | None, option("NAME", "Such as 'PAO 320' or grease. Plastics run dry by default.")
    ] = None,
    center_distance: Annotated[str | None, option("MM", "If it is fixed.")] = None,
    outer_diameter: Annotated[
        str | None, option("MM", "Find planetary sets whose ring fits in this.")
    ] = None,
    planets: Annotated[str | None, option("N", "Of a planetary set; 3 by default.")] = None,
    held: Annotated[str | None, option("ring|sun|carrier", "The ring by default.")] = None,
    module: Annotated[str | None, option("MM", "Of a planetary set, if it is fixed.")] = None,
    helix_angle: Annotated[str | None, option("DEGREES", "0, for spur gears, by default.")] = None,
    pressure_angle: Annotated[str | None, option("DEGREES", "20 by default.")] = None,
    iso_class: Annotated[str | None, option("CLASS", "Of ISO 1328-1; 7 is assumed.")] = None,
    inch: Annotated[bool, typer.Option("--inch", help="Use diametral pitches.")] = False,
    safety: Annotated[str | None, option("FACTOR", "The least at root and flank.")] = None,
    root_safety: Annotated[str | None, option("FACTOR", "1.4 by default; 3 if printed.")] = None,
    flank_safety: Annotated[str | None, option("FACTOR", "1.1 by default.")] = None,
    application_factor: Annotated[str | None, option("FACTOR", "For shocks; 1 by default.")] = None,
    changes: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="load.KEY=VALUE", help="Any other key of the load or a material."
        ),
    ] = None,
    ratio_tolerance: Annotated[str | None, option("PERCENT", "2 by default.")] = None,
    count: Annotated[str | None, option("N", "The most candidates; 5 by default.")] = None,
    write: Annotated[Path | None, option("FILE", "Write a candidate to a new design file.")] = None,
    choose: Annotated[int | None, option("N", "The one to write; the first by default.")] = None,
    as_json: AsJson = False,
) -> None:
    """Find standard pairs that carry a load, or planetary sets within a diameter."""
    from gearcad.tools.size.planetary import PlanetaryRequest
    from gearcad.tools.size.search import usual_wheel_material

    require_new(write, choose)
    if safety and root_safety and flank_safety:
        raise DesignError(
            "--safety has no effect beside --root-safety and --flank-safety. Drop it.",
            key="--safety",
            code="no_effect",
        )
    load = given_options(
        torque=torque,
        power=power,
        speed=speed,
        life=life,
        lubricant=lubricant,
        root_safety=root_safety or safety,
        flank_safety=flank_safety or safety,
        application_factor=application_factor,
    )
    request = given_options(
        ratio=quotient(ratio),
        center_distance=center_distance,
        helix_angle=helix_angle,
        pressure_angle=pressure_angle,
        iso_class=iso_class,
        ratio_tolerance=ratio_tolerance,
        count=count,
        outer_diameter=outer_diameter,
        planets=planets,
        held=held,
        module=module,
    )
    materials = given_options(material=material, wheel_material=wheel_material)
    _apply_changes(changes or [], load, request, materials, usual_wheel_material(kind))
    keys = convert_table(PlanetaryRequest, request) | convert_table(gc.Load, load)
    for key, value in materials.items():
        keys[key] = convert_value(key, value, parameters(gc.SpurGear)["material"])
    with display.progress("size") as progress:
        result = gc.size(**keys, inch=inch, kind=kind, progress=progress)
    rank = chosen_rank(choose, len(result.candidates))
    if write:
        gc.save_design(result.candidates[rank - 1].design, write)
    if as_json:
        display.show_json(result)
        return
    display.show_table(*sizing_table(result))
    display.show_notes(result.notes)
    display.show_written_candidate(write)


def _apply_changes(
    changes: list[str], load: Keys, request: Keys, materials: Keys, usual_wheel: str | None
) -> None:
    """Put each `--set` of `size` among the keys of the load, of the request or of the materials."""
    for change in changes:
        path, text = assignment("--set", change)
        names = [normalized_key(name) for name in path.split(".")]
        value = value_of(names[-1], text)
        role = names.pop(0) if names[0] in _MATERIAL_ARGUMENTS else None
        match names:
            case ["load", key] if key and not role:
                if key in load:
                    raise _given_twice(key, "load")
                load[key] = value
            case ["iso_class"]:
                if request.setdefault("iso_class", value) != value:
                    raise _given_twice("iso_class", role)
            case ["material", key] if key:
                _set_material_key(materials, role, key, value, usual_wheel)
            case _:
                raise DesignError(
                    f"--set {path}: size takes keys of the load, such as load.viscosity, those of a"
                    " material, such as material.hardness, and iso_class.",
                    key="--set",
                    code="unknown_key",
                )


def _set_material_key(
    materials: Keys, role: str | None, key: str, value: Any, usual_wheel: str | None
) -> None:
    """Change a key of one gear's material, or of every gear's if there is no `role`."""
    from gearcad.tools.size.search import USUAL_MATERIAL

    materials.setdefault("material", USUAL_MATERIAL)
    materials.setdefault("wheel_material", usual_wheel or materials["material"])
    arguments = [_MATERIAL_ARGUMENTS[role]] if role else list(materials)
    for argument in arguments:
        material = materials[argument]
        table = material if isinstance(material, dict) else {"name": material}
        materials[argument] = table | {key: value}


def _given_twice(key: str, role: str | None) -> DesignError:
    return DesignError(f"{key} is given twice. Keep one.", key=key, role=role, code="conflict")
