"""A key whose value is a list of tables, such as a load's `spectrum`, and that list as a line of text."""

import json
from collections.abc import Mapping
from typing import Any

from gearcad.model.errors import DesignError, blaming, quoted

MOST_ROWS = 20
_LONGEST_TEXT = 2000  # characters
_EXAMPLE = "[{ torque = 100, share = 0.2 }, { torque = 40, share = 0.8 }]"


def accepted_rows(key: str, value: Any, row_class: type) -> tuple[Any, ...]:
    """Return a list of tables, or the text of one, as instances of `row_class`."""
    rows = rows_in_text(value) if isinstance(value, str) else value
    is_list = isinstance(rows, list | tuple) and len(rows) > 0
    if not is_list or not all(isinstance(row, Mapping | row_class) for row in rows):
        raise DesignError(
            f"{key} must be a list of tables, not {quoted(value)}. Write it like {_EXAMPLE}.",
            key=key,
            code="unreadable",
        )
    if len(rows) > MOST_ROWS:
        raise DesignError(
            f"{key} has {len(rows)} steps. Group them into at most {MOST_ROWS}.",
            key=key,
            code="too_large",
            figures={"most": MOST_ROWS},
        )
    accepted = []
    for number, row in enumerate(rows, start=1):
        with blaming(f"{key}, step {number}", key=key):
            is_table = isinstance(row, Mapping)
            accepted.append(
                row_class(**{str(name): row[name] for name in row}) if is_table else row
            )
    return tuple(accepted)


def rows_in_text(text: str) -> Any:
    """Return the value that a text has in TOML, or None if it has none."""
    import tomllib  # only here, since few designs need it

    try:
        return tomllib.loads(f"value = {text}")["value"] if len(text) < _LONGEST_TEXT else None
    except (ValueError, RecursionError):
        return None


def inline_text(value: Any) -> str:
    """Return a value as TOML on one line."""
    if isinstance(value, Mapping):
        return f"{{ {', '.join(f'{key} = {inline_text(item)}' for key, item in value.items())} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(inline_text, value))}]"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return json.dumps(value, default=str, ensure_ascii=False)
