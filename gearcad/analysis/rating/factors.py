"""The influence factors of one root or flank, each with its value and where that came from."""

from functools import cache
from typing import Any, NamedTuple

from gearcad.model.parameters import given_values, parameters
from gearcad.model.strength.factors import Factors
from gearcad.model.strength.load import Load

# AGMA's symbols for the factors whose keys are declared under ISO's.
_SAME_KEY = {"K_o": "K_A", "K_H": "K_Hbeta", "K_B": "Y_B", "Y_N": "Y_NT", "Z_N": "Z_NT"}


@cache
def _keys_by_symbol(owner: type) -> dict[str, str]:
    """Return the keys of the factors that a class declares, by their symbols."""
    declared = parameters(owner).items()
    return {parameter.symbol: key for key, parameter in declared if parameter.symbol}


class _FactorTable(NamedTuple):
    """A table of a design file in which the user can give factors."""

    path: str  # such as "load" or "pinion.factors"
    keys: dict[str, str]  # by symbol
    given: dict[str, Any]  # the user's values, by key


class RatingFactors:
    """The factors that one gear's root or flank is rated with.

    A formula passes each of its factors through `take`. That lets a value which the user gave replace
    the formula's, and records in `entries` what the result shows under `factors`.
    """

    def __init__(self, role: str, load: Load, gear_factors: Factors | None) -> None:
        given_on_gear = given_values(gear_factors) if gear_factors else {}
        self._tables = (
            _FactorTable(
                "load", _keys_by_symbol(Load), load._cached("given", lambda: given_values(load))
            ),
            _FactorTable(f"{role}.factors", _keys_by_symbol(Factors), given_on_gear),
        )
        self.entries: dict[str, dict[str, Any]] = {}  # by symbol, in the order of their use

    def take(self, symbol: str, value: float, is_assumed: bool = False) -> float:
        """Record a factor and return it: the user's value if one is given, or else `value`.

        `is_assumed` says that `value` rests on a default, and not on the design's data.
        """
        declared = _SAME_KEY.get(symbol, symbol)
        table = next(table for table in self._tables if declared in table.keys)
        key = table.keys[declared]
        source = "assumed" if is_assumed else "computed"
        if key in table.given:
            value = table.given[key]
            source = "given"
        value = float(value)
        self.entries[symbol] = {"value": value, "source": source, "key": f"{table.path}.{key}"}
        return value

    def assume(self, symbol: str, value: float = 1.0) -> float:
        """Record and return a factor that has no formula here, and is `value` unless it is given."""
        return self.take(symbol, value, is_assumed=True)
