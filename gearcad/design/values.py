"""Keys and values as people type them."""

import math
import re
import unicodedata
import warnings
from typing import Any

from gearcad.model.errors import DesignError, blaming, suggestion
from gearcad.model.features import INCH
from gearcad.model.parameters import Declared, Parameter
from gearcad.model.pitches import doubt_about, refuse_two_pitches
from gearcad.model.tables import parameter_of


def _spellings(units: dict[str, float]) -> dict[str, float]:
    return {name: factor for names, factor in units.items() for name in names.split()}


# For each declared unit, the units that a value may carry, and what one of them is worth.
UNITS = {
    "mm": _spellings({
        "mm millimeter millimeters millimetre millimetres": 1.0, "cm": 10.0, "m": 1000.0,
        "μm um micron microns": 1e-3, "in inch inches \" ′′ ”": INCH, "thou mil": INCH / 1000,
    }),
    "degrees": _spellings({
        "° o deg degree degrees": 1.0, "rad radian radians": 180 / math.pi,
        "arcmin ' ′": 1 / 60, "arcsec": 1 / 3600,
    }),
    "N·m": _spellings({
        "nm": 1.0, "nmm": 1e-3, "knm": 1e3, "lbfft ftlbf lbft ftlb": 1.3558179483314,
        "lbfin inlbf lbin inlb": 0.1129848290276167,
    }),
    "MPa": _spellings({
        "mpa n/mm2": 1.0, "gpa": 1e3, "psi": 0.006894757293168, "ksi": 6.894757293168,
    }),
    "kW": _spellings({"kw": 1.0, "w": 1e-3, "hp": 0.74569987158227}),
    "rpm": _spellings({"rpm /min 1/min r/min": 1.0, "rad/s": 30 / math.pi, "hz": 60.0}),
    "hours": _spellings({"h hr hrs hour hours": 1.0}),
    "mm²/s": _spellings({"mm2/s cst": 1.0}),
    "per inch": _spellings({"dp /in 1/in perinch": 1.0}),
    "modules": _spellings({"module modules": 1.0}),
}  # fmt: skip

_NUMBER = re.compile(
    r"([-+]?)\s*(?:(?:(\d+)[ -])?(\d+)/(\d+)|((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))(.*)"
)
_FIGURE = r"(\d+(?:\.\d*)?)\s*"
# Degrees, minutes and seconds. NFKC has turned ″ into ′′ and º into o.
_SEXAGESIMAL = re.compile(
    rf"([-+]?)\s*(?:{_FIGURE}(?:°|o|deg|d)\s*)?(?:{_FIGURE}(?:['′’](?!['′’])|min|m)\s*)?"
    rf"(?:{_FIGURE}(?:[\"”]|['′’]{{2}}|sec|s))?"
)
MODULES = ("module", "normal_module")  # in millimetres by definition, whatever the file's unit
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def plain_key(key: object) -> str:
    """`Centre-Distance`, `centerDistance` and `center distance` are all center_distance."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", "_", unicodedata.normalize("NFKC", str(key)))
    words = re.sub(r"[\s_‐–-]+", "_", words.strip().casefold().replace("'", "").replace("’", ""))
    return words.replace("centre", "center")


def plain_keys(table: dict[Any, Any]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in table.items():
        if plain_key(key) in result:
            raise DesignError(f"{plain_key(key)} is given twice, once as {key!r}. Keep one.")
        result[plain_key(key)] = value
    return result


def typed_table(
    owner: type[Declared], table: dict[str, Any], length_unit: float = 1.0
) -> dict[str, Any]:
    """Numbers in the declared units, and flags as booleans. The class checks the rest."""
    return {
        key: typed(key, value, parameter_of(owner, key), length_unit)
        for key, value in plain_keys(table).items()
    }


def typed(key: str, value: Any, parameter: Parameter, length_unit: float = 1.0) -> Any:
    if isinstance(value, dict) and parameter.table:
        with blaming(key):
            return typed_table(parameter.table, value, length_unit)
    if parameter.quantity == "flag" and isinstance(value, str):
        return _FLAGS.get(value.strip().casefold(), value)
    if parameter.quantity in ("flag", "choice", "table", "text") or isinstance(value, bool):
        return value
    scale = length_unit if parameter.quantity == "length" and key not in MODULES else 1.0
    if isinstance(value, str):
        return _number(key, value, parameter, scale)
    is_scaled = isinstance(value, int | float) and scale != 1 and abs(value) < 1e300
    return _rounded(value * scale) if is_scaled else value


def _number(key: str, text: str, parameter: Parameter, scale: float) -> float:
    plain = re.sub(r"(\d)([¼-¾⅐-⅞])", r"\1 \2", text.strip()[:100])
    plain = unicodedata.normalize("NFKC", plain).casefold().replace("−", "-").replace("⁄", "/")
    if re.search(r"\d,\d|^[-+]?,\d", plain):
        raise DesignError(
            f"{key} = {text!r} has a comma, which could be a decimal comma or mark thousands."
            " Write a point for decimals, and nothing for thousands."
        )
    refuse_two_pitches(key, plain)
    if parameter.unit == "degrees" and (angle := _sexagesimal(key, text, plain)) is not None:
        return angle
    found = _NUMBER.fullmatch(plain)
    if (
        not found
        or (re.match(r"\s*[\d.]", found[6]) and "/" not in found[6])
        or float(found[4] or 1) == 0
    ):
        example = "12" if parameter.quantity == "count" else "12.5"
        raise DesignError(f"{key} must be a finite number, such as {example}, not {text!r}.")
    sign, whole, above, below, decimal, suffix = found.groups()
    number = float(decimal) if decimal else int(whole or 0) + int(above) / int(below)
    if unit := re.sub(r"[\s·⋅*.-]", "", suffix):
        units = UNITS.get(parameter.unit, {})
        if unit not in units:
            cure = suggestion(unit, units) if units else "Give the number alone."
            raise DesignError(f"{key} = {text!r} has a unit that does not fit it. {cure}")
        scale = units[unit]
    if doubt := doubt_about(key, plain):
        warnings.warn(doubt, stacklevel=2)
    number = -number if sign == "-" else number
    return number if scale == 1 else _rounded(number * scale)


def _sexagesimal(key: str, text: str, plain: str) -> float | None:
    """The degrees in an angle of several parts, such as 7°11′ or 7d11m30s."""
    found = _SEXAGESIMAL.fullmatch(plain)
    figures = found.groups()[1:] if found else ()
    parts = [(float(figure), 60**place) for place, figure in enumerate(figures) if figure]
    if not found or len(parts) < 2:
        if re.match(r"[-+]?\s*[\d.]+\s*(?:°|d)\s*\d", plain):
            raise DesignError(
                f"{key} = {text!r} does not read as degrees and minutes. Mark each part, as in 7°11′30″"
                " or 7d11m30s."
            )
        return None
    if any(size >= 60 for size, _ in parts[1:]) or any(size % 1 for size, _ in parts[:-1]):
        raise DesignError(
            f"{key} = {text!r} is no angle in degrees and minutes. Keep minutes and seconds under 60,"
            " and give decimals in the last part only."
        )
    return (-1 if found[1] == "-" else 1) * _rounded(sum(size / per for size, per in parts))


def _rounded(value: float) -> float:
    """Without the noise of a conversion, so that 0.75 in is the 19.05 mm that people write."""
    return float(f"{value:.14g}")
