"""A change to a design, as a sentence gives it and as `--set` takes it."""

from typing import Any

from gearcad.model.entries.rows import inline_text
from gearcad.model.parameters import Parameter
from gearcad.model.tables import Tables, class_of_table, parameter_of, placing_keys


def worded_change(tables: Tables, path: str, value: Any) -> str:
    """Return a change as part of a sentence, such as "pinion.backlash = 0.1 mm"."""
    if value is None:
        return f"no {path}"
    units = {"length": " mm", "angle": "°"}
    return f"{path} = {_text(value)}{units.get(_declaration(tables, path).quantity, '')}"


def typed_change(tables: Tables, path: str, value: Any) -> str:
    """Return a change as KEY=VALUE. A length has its unit, or an inch file would misread it."""
    if value is None:
        return f"{path}=none"
    is_length = _declaration(tables, path).quantity == "length"
    return f"{path}={_text(value)}{'mm' if is_length else ''}"


def _text(value: Any) -> str:
    return f"{value:.10g}" if isinstance(value, float) else inline_text(value)


def _declaration(tables: Tables, path: str) -> Parameter:
    """Return the declaration of a dotted key, such as "pinion.boss.length"."""
    table, key, *inner_keys = path.split(".")
    parameter = placing_keys(tables, table).get(key) or parameter_of(
        class_of_table(tables, table), key
    )
    for inner_key in inner_keys:
        assert parameter.table is not None
        parameter = parameter_of(parameter.table, inner_key)
    return parameter
