"""Numbers as text, with lengths in the unit that a design is shown in."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from gearcad.model.design import Design
from gearcad.model.entries.units import MEASURES
from gearcad.model.features import INCH

_SCALES = {"%": 100, "µm": 1000}  # from a share and from millimetres
# The US unit that takes the place of each, with its size and its zero.
_CUSTOMARY = {
    "N": ("lbf", 1000 * MEASURES["N·m"].sizes["lbfin"] / INCH, 0.0),
    "N·m": ("lbf·in", MEASURES["N·m"].sizes["lbfin"], 0.0),
    "MPa": ("psi", MEASURES["MPa"].sizes["psi"], 0.0),
    "kW": ("hp", MEASURES["kW"].sizes["hp"], 0.0),
    "°C": ("°F", 5 / 9, -32 * 5 / 9),
    "K": ("°F", 5 / 9, 0.0),
}
_INCH_DECIMALS = 4
_MOST_INCH_DECIMALS = 6
_CLOSE_LIMITS = 0.001 * INCH  # limits in inches that are closer than this get another decimal
_BEFORE_UNIT = re.compile(
    r"(?<=\d) (?=(?:mm|µm|in|MPa|N|N·m|kW|rpm|°C|°F|K|psi|lbf|hp|hours|arcsec|%|teeth|H[BV]|HRC)(?!\w))"
)


def number(value: float, digits: int = 4, unit: str = "") -> str:
    """Write a value with at most `digits` decimals, without trailing zeros or a minus sign on zero.

    A value to be shown in % is given as a share of 1, and one to be shown in µm is given in mm.
    """
    rounded = round(value * _SCALES.get(unit, 1), digits) + 0.0
    text = f"{rounded:.{digits}f}"
    if digits:
        text = text.rstrip("0").rstrip(".")
    return text + unit if unit in ("", "°") else f"{text} {unit}"


def with_units_attached(value: str) -> str:
    """Put a no-break space between each number and its unit in a table's value."""
    return _BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", value)


class Units(NamedTuple):
    """A unit of length. Every method takes millimetres, and `digits` are the decimals for those."""

    name: str
    symbol: str
    size: float  # in mm
    is_customary: bool = False  # whether forces, stresses, power and heat are in US units too

    @property
    def is_inch(self) -> bool:
        return self.size == INCH

    def figure(self, value: float, digits: int = 3) -> str:
        """Write a length without its unit. Inches get four decimals, or more for two significant figures."""
        if not self.is_inch:
            return number(value, digits)
        inches = value / INCH
        for_two_figures = 1 - math.floor(math.log10(abs(inches) or 1))
        return number(inches, min(max(_INCH_DECIMALS, for_two_figures), _MOST_INCH_DECIMALS))

    def length(self, value: float, digits: int = 4) -> str:
        """Write a length with its unit."""
        return f"{self.figure(value, digits)} {self.symbol}"

    def quantity(self, value: float, digits: int, unit: str) -> str:
        """Write a value that is no length, given in `unit`, with at most `digits` decimals in that."""
        if not (self.is_customary and unit in _CUSTOMARY):
            return number(value, digits, unit)
        symbol, size, zero = _CUSTOMARY[unit]
        fewer_digits = max(digits + round(math.log10(size)), 0)
        return f"{number((value - zero) / size, fewer_digits)} {symbol}"

    def four_figures(self, value: float, unit: str) -> str:
        """Write four significant figures of such a value, without an exponent."""
        size = 1.0
        if self.is_customary:
            unit, size, _ = _CUSTOMARY[unit]
        return f"{number(float(f'{value / size:.4g}'), 9)} {unit}"

    def elasticity(self, value: float) -> str:
        """Write the elasticity factor Z_E, which is in √MPa."""
        if not self.is_customary:
            return number(value, 3)
        return f"{number(value / math.sqrt(_CUSTOMARY['MPa'][1]), 0)} √psi"

    def gauged(self, *values: float) -> str:
        """Write a size to measure, or its two limits, with all their decimals."""
        are_close = self.is_inch and 0 < max(values) - min(values) < _CLOSE_LIMITS
        decimals = 5 if are_close else 4
        return " to ".join(f"{value / self.size:.{decimals}f}" for value in values)

    def deviations(self, lower_and_upper: Sequence[float]) -> str:
        """Write two deviations as a drawing has them: +0.1/0, or ±0.1."""
        lower, upper = lower_and_upper
        if upper != 0 and upper == -lower:
            return f"±{self.figure(abs(upper), 4)}"
        return f"{self._signed(upper)}/{self._signed(lower)}"

    def _signed(self, value: float) -> str:
        text = self.figure(value, 4)
        return f"+{text}" if value > 0 else text


MILLIMETRES = Units("Millimetres", "mm", 1.0)
UNITS = {"mm": MILLIMETRES, "inch": Units("Inches", "in", INCH)}


def units_of_load(design: Design) -> Units:
    """Return a design's units. One in inches that is rated by AGMA has all figures in US units."""
    units = UNITS[design.display_units]
    is_agma = design.load is not None and design.load.standard == "agma"
    return units._replace(is_customary=units.is_inch and is_agma)
