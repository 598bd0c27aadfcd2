"""Write a design file."""

import json
from pathlib import Path
from typing import Any

from gearcad.design.reading import FORMAT
from gearcad.model.design import Subject, as_design
from gearcad.model.files import FilePath, as_path, write_files
from gearcad.model.tables import tables_of


def save_design(design: Subject, path: FilePath) -> Path:
    """Write a gear, a pair or a design as TOML, or as JSON if the name ends in .json."""
    whole, target = as_design(design), as_path("path", path)
    settings = {"format": FORMAT, "name": whole.name}
    # The lengths stay millimetres, since a conversion would round them.
    if whole.display_units != "mm":
        settings["display_units"] = whole.display_units
    tables = {name: table for name, table in tables_of(whole).items() if table}
    if target.suffix.lower() == ".json":
        content = json.dumps(settings | tables, indent=2, ensure_ascii=False)
    else:
        blocks = [_entries(settings)]
        blocks += [[f"[{name}]", *_entries(table)] for name, table in tables.items()]
        content = "\n\n".join("\n".join(block) for block in blocks)
    write_files({target: f"{content}\n".encode()})
    return target


def _entries(table: dict[str, Any]) -> list[str]:
    return [f"{key} = {_value(value)}" for key, value in table.items()]


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(_entries(value))} }}"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return json.dumps(value, ensure_ascii=False)
