"""Keys and values as people type them."""

import re
import unicodedata
from typing import Any

from gearcad.model.entries.numerals import number_of
from gearcad.model.entries.units import rounded
from gearcad.model.errors import DesignError, blaming, inside
from gearcad.model.parameters import Declared, Parameter
from gearcad.model.tables import parameter_of

MODULE_KEYS = ("module", "normal_module")  # in millimetres by definition, whatever the file's unit
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def normalized_key(key: object) -> str:
    """Return a key's standard spelling: `Centre-Distance` and `centerDistance` are center_distance."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", "_", unicodedata.normalize("NFKC", str(key)))
    words = re.sub(r"[\s_‐–-]+", "_", words.strip().casefold().replace("'", "").replace("’", ""))
    return words.replace("centre", "center")


def normalized_keys(table: dict[Any, Any]) -> dict[str, Any]:
    """Return a table with its keys in their standard spelling, and refuse one that comes twice."""
    result: dict[str, Any] = {}
    for written, value in table.items():
        key = normalized_key(written)
        if key in result:
            raise DesignError(
                f"{key} is given twice, once as {written!r}. Keep one.", key=key, code="conflict"
            )
        result[key] = value
    return result


def convert_table(
    owner: type[Declared], table: dict[str, Any], length_unit: float = 1.0
) -> dict[str, Any]:
    """Convert each value of a table for the class `owner`, which checks them when it is made."""
    return {
        key: convert_value(key, value, parameter_of(owner, key), length_unit)
        for key, value in normalized_keys(table).items()
    }


def convert_value(key: str, value: Any, parameter: Parameter, length_unit: float = 1.0) -> Any:
    """Convert a number to its declared unit, and a word such as "yes" to a boolean.

    A length that names no unit counts in `length_unit` mm. Any other value passes unchanged.
    """
    if isinstance(value, dict) and parameter.table:
        with inside(key):
            return convert_table(parameter.table, value, length_unit)
    if isinstance(value, list) and parameter.rows and all(isinstance(row, dict) for row in value):
        with blaming(key, key=key):
            return [convert_table(parameter.rows, row, length_unit) for row in value]
    if parameter.quantity == "flag" and isinstance(value, str):
        return _FLAGS.get(value.strip().casefold(), value)
    if not parameter.is_numeric or isinstance(value, bool):
        return value
    scale = length_unit if parameter.quantity == "length" and key not in MODULE_KEYS else 1.0
    if isinstance(value, str):
        return number_of(key, value, parameter.unit, scale)
    # A number that would overflow is left for the range check to refuse.
    is_scaled = isinstance(value, int | float) and scale != 1 and abs(value) < 1e300
    return rounded(value * scale) if is_scaled else value
