"""Write a design file."""

import json
from pathlib import Path
from typing import Any

from gearcad.design.reading import FORMAT
from gearcad.model.design import Design, Subject, as_design
from gearcad.model.entries.rows import inline_text
from gearcad.model.errors import DesignError
from gearcad.model.files import FilePath, as_path, write_files
from gearcad.model.tables import require_layout, tables_of


def save_design(design: Subject, path: FilePath) -> Path:
    """Write a design file that `load_design` reads back, and return its path.

    Only the keys that differ from their defaults are written. Lengths are in mm.

    Args:
        design: A gear, a pair or other drive, or a Design.
        path: The file to write or replace. It is JSON if the name ends in .json, and otherwise TOML.

    Raises:
        DesignError: If a file cannot hold the design, as with a drive or a rating standard of your own.

    Example:
        >>> import gearcad as gc
        >>> gear = gc.SpurGear(module=2, teeth=24, face_width=10)
        >>> path = gc.save_design(gear, "gear.toml")
        >>> gc.load_design(path).subject == gear
        True
    """
    design = as_design(design)
    require_layout(design.subject)
    if design.load and design.load._standard != design.load.standard:
        raise DesignError(
            f'a design file cannot name the standard "{design.load._standard}", and would be rated by'
            " another. Save the design without its load, or with a plain Load.",
            key="load",
            code="conflict",
        )
    target = as_path("path", path)
    content = design_text(design, is_json=target.suffix.lower() == ".json")
    write_files({target: content.encode()})
    return target


def design_text(design: Design, is_json: bool = False) -> str:
    """Return the content of a design's file."""
    settings = {"format": FORMAT, "name": design.name}
    # The lengths stay millimetres, since a conversion would round them.
    if design.display_units != "mm":
        settings["display_units"] = design.display_units
    tables = {name: table for name, table in tables_of(design).items() if table}
    if is_json:
        return json.dumps(settings | tables, indent=2, ensure_ascii=False) + "\n"
    blocks = [_toml_lines(settings)]
    blocks += [[f"[{name}]", *_toml_lines(table)] for name, table in tables.items()]
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def _toml_lines(table: dict[str, Any]) -> list[str]:
    return [f"{key} = {inline_text(value)}" for key, value in table.items()]
