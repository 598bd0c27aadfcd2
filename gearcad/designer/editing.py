"""Change values in the text of a design file, and leave its comments and its layout as they are."""

import difflib
import json
import math
import re
from collections import Counter
from collections.abc import Mapping, MutableMapping
from contextlib import suppress
from copy import deepcopy
from typing import Any, NamedTuple

import tomlkit
from tomlkit.items import Item

from gearcad.design import text as design_text
from gearcad.design.reading import SETTINGS, split_tables
from gearcad.design.typed import value_of
from gearcad.design.values import normalized_key, normalized_keys
from gearcad.kinds.names import resolve_kind_names
from gearcad.model.entries.main_keys import MATCHING_KEYS
from gearcad.model.errors import DesignError
from gearcad.model.parameters import parameters
from gearcad.model.tables import Tables, changed, class_of_table, layout_of, placing_keys

Changes = Mapping[str, str]  # typed values by dotted key; an empty one leaves its key out

# A comment starts at the first # that is not between quotes.
_COMMENTED_LINE = re.compile(r"""(?:[^#"']|"(?:\\.|[^"\\])*"|'[^']*')*(?P<comment>#.*)""")
_KEY_LINE = re.compile(r"\s*[^\s#\[]")


class Written(NamedTuple):
    """What a file says, with its keys in their standard spelling and its values as they were typed."""

    settings: dict[str, Any]
    tables: Tables


class Edited(NamedTuple):
    """A file's new text, and a sentence on each change that came with those that were asked for."""

    text: str
    remarks: list[str]


def written_in(text: str) -> Written:
    """Return what a file's text says, or raise a DesignError if its tables cannot be told."""
    document = _deeply_normalized(design_text.parse(text, design_text.looks_like_json(text)))
    settings = {key: document[key] for key in SETTINGS if key in document}
    return Written(settings, split_tables(document))


def with_catalog_kinds(tables: Tables) -> Tables:
    """Return a copy of the tables in which each trade name of a kind is resolved, if it can be."""
    resolved = deepcopy(tables)
    with suppress(DesignError):
        resolve_kind_names(resolved, layout_of(resolved).roles)
    return resolved


def edited(text: str, changes: Changes, with_mates: bool = False) -> Edited:
    """Put typed values into a file's text.

    `with_mates` gives a driver's new tooth size or angle to the gears that shared the old one.
    """
    before = written_in(text)
    values = {path: _typed_value(path, typed) for path, typed in changes.items()}
    settings = before.settings | {key: values.pop(key) for key in SETTINGS if key in values}
    of_mates = _changes_of_mates(before.tables, values) if with_mates else {}
    tables = _changed_tables(_without_trade_names(before.tables, values), of_mates | values)
    for path in values:
        role, _, key = path.partition(".")
        if key == "kind":
            _drop_keys_of_old_kind(before.tables, tables, role)

    remarks = [f"{path} follows the driver's." for path in of_mates]
    dropped = [
        f"{name}.{key}"
        for name, table in before.tables.items()
        for key in table
        if key not in tables[name] and not _is_among(f"{name}.{key}", of_mates | values)
    ]
    if dropped:
        remarks.append(f"Left out, as they no longer apply: {', '.join(dropped)}.")
    settings = {key: value for key, value in settings.items() if value is not None}
    tables = {name: table for name, table in tables.items() if table or name in before.tables}
    return Edited(_rewritten(text, Written(settings, tables)), remarks)


def _deeply_normalized(table: dict[str, Any]) -> dict[str, Any]:
    return {
        key: _deeply_normalized(value) if isinstance(value, dict) else value
        for key, value in normalized_keys(table).items()
    }


def _typed_value(path: str, typed: str) -> Any:
    """Return what `--set` would read. A value that no key takes stays text, for the reader to refuse."""
    typed = typed.strip()
    value = value_of(path, typed) if typed else None
    is_finite = isinstance(value, float) and math.isfinite(value)
    is_rows = isinstance(value, list) and all(isinstance(row, dict) for row in value)
    return value if is_finite or is_rows or isinstance(value, str | int | None) else typed


def _is_among(path: str, changes: Mapping[str, Any]) -> bool:
    return any(f"{change}.".startswith(f"{path}.") for change in changes)


def _without_trade_names(tables: Tables, values: Mapping[str, Any]) -> Tables:
    """Spell out each kind whose trade name, such as "herringbone", settles a key that is changed."""
    resolved = with_catalog_kinds(tables)
    result = dict(tables)
    for path, value in values.items():
        role, _, key = path.partition(".")
        if key == "kind" or tables.get(role) == resolved.get(role):
            continue
        is_implied = key in resolved[role] and key not in tables[role]
        kind_after = with_catalog_kinds(changed(tables, {path: value}))[role]["kind"]
        if is_implied or kind_after != resolved[role]["kind"]:
            result[role] = resolved[role]
    return result


def _changed_tables(tables: Tables, values: Mapping[str, Any]) -> Tables:
    """Return the tables with the values put in, and without any inner table that is left empty."""
    result = changed(tables, values)
    for path, value in values.items():
        name, key, *inner_keys = path.split(".")
        if value is None and inner_keys and not result[name].get(key):
            old_value = tables.get(name, {}).get(key)
            result[name].pop(key, None)
            if old_value is not None and not isinstance(old_value, dict):
                result[name][key] = old_value  # such as keyway = true, which had no such inner key
    return result


def _changes_of_mates(tables: Tables, values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the changes that keep the driver's mates matched to it."""
    resolved = with_catalog_kinds(tables)
    changes = {}
    with suppress(DesignError):  # without its kinds, a design has no mates
        layout = layout_of(tables)
        driver, *others = layout.roles
        mates = [] if layout.placing else others  # the gears of one part do not mesh
        is_crossed = bool(tables.get("assembly", {}).get("shaft_angle"))
        matching_keys = [key for key in MATCHING_KEYS if not (is_crossed and key == "helix_angle")]
        for mate in mates:
            keys_of_mate = parameters(class_of_table(resolved, mate))
            for key in matching_keys:
                was_shared = tables[mate].get(key) == tables[driver].get(key)
                if key in keys_of_mate and was_shared and f"{driver}.{key}" in values:
                    changes[f"{mate}.{key}"] = values[f"{driver}.{key}"]
    return changes


def _drop_keys_of_old_kind(before: Tables, after: Tables, role: str) -> None:
    with suppress(DesignError):  # a kind that is not known is refused later, with its cure
        old_keys = parameters(class_of_table(with_catalog_kinds(before), role))
        new_keys = parameters(class_of_table(with_catalog_kinds(after), role))
        for key in old_keys.keys() - new_keys.keys() - placing_keys(after, role).keys():
            after[role].pop(key, None)


# The text


def _rewritten(text: str, wanted: Written) -> str:
    """Return the text, changed as little as will make it say what is wanted."""
    if design_text.looks_like_json(text):
        document = design_text.parse(text, is_json=True)
        _update(document, wanted.settings | wanted.tables, depth=0)
        return json.dumps(document, indent=2, ensure_ascii=False) + "\n"
    with suppress(tomlkit.exceptions.TOMLKitError, DesignError):
        strict = design_text.strict_toml(text)
        old_text = strict if strict.endswith("\n") else f"{strict}\n"
        document = tomlkit.parse(old_text)
        _update(document, wanted.settings | wanted.tables, depth=0)
        new_text = _with_comments_of(old_text, tomlkit.dumps(document))
        if _are_same(written_in(new_text), wanted):
            return new_text
    raise DesignError(
        "this change does not fit the way in which the file is laid out. Make it in the file's text.",
        code="syntax",
    )


def _update(table: MutableMapping[str, Any], wanted: Mapping[str, Any], depth: int) -> None:
    """Change a parsed table in place. Its keys keep the spelling that they have."""
    spellings = {normalized_key(key): key for key in table}
    for key in spellings.keys() - wanted.keys():
        del table[spellings[key]]
    for key, value in wanted.items():
        spelling = spellings.get(key, key)
        present = table.get(spelling)
        if isinstance(value, dict) and isinstance(present, MutableMapping):
            _update(present, value, depth + 1)
        elif not _are_same(present.unwrap() if isinstance(present, Item) else present, value):
            is_inline = isinstance(value, dict) and depth > 0 and type(table) is not dict
            table[spelling] = _inline_table(value) if is_inline else value


def _are_same(one: Any, other: Any) -> bool:
    """Compare values as they would be written, which tells 1 from true and takes nan for nan."""
    return json.dumps(one, sort_keys=True, default=str) == json.dumps(
        other, sort_keys=True, default=str
    )


def _inline_table(values: Mapping[str, Any]) -> Item:
    table = tomlkit.inline_table()
    table.update(values)
    return table


def _with_comments_of(old_text: str, new_text: str) -> str:
    """Return the new text, in which each removed line that had a comment stays as a comment."""
    old_lines = old_text.splitlines(keepends=True)
    new_lines = new_text.splitlines(keepends=True)
    lost = Counter(map(_comment_of, old_lines)) - Counter(map(_comment_of, new_lines))
    lines = []
    matcher = difflib.SequenceMatcher(None, old_lines, new_lines, autojunk=False)
    for change, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        for line in old_lines[old_start:old_end] if change != "equal" else ():
            comment = _comment_of(line)
            if comment and lost[comment]:
                lost[comment] -= 1
                lines.append(line if line.strip() == comment else f"# {line}")
        added = new_lines[new_start:new_end]
        ends_table = change == "insert" and "".join(old_lines[old_end:]).lstrip().startswith("[")
        place = _end_of_keys(lines) if ends_table and _KEY_LINE.match(added[0]) else len(lines)
        lines[place:place] = added
    return "".join(lines)


def _end_of_keys(lines: list[str]) -> int:
    """Return the place for a table's new key, which is above the comments that head the next table."""
    place = len(lines)
    while place and lines[place - 1].lstrip().startswith("#"):
        place -= 1
    while place and not lines[place - 1].strip():
        place -= 1
    return place


def _comment_of(line: str) -> str:
    commented = _COMMENTED_LINE.match(line)
    return commented["comment"].strip() if commented else ""
