"""Declare each key of a design once, for validation, design files, docstrings and FreeCAD.

A gear, a load or a drive is a frozen dataclass that derives from `Declared`. Each of its fields is
made by `declare`, which attaches a `Parameter` with the key's unit, range, default and help.
"""

import dataclasses
import inspect
import math
import numbers
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, TypeVar

import numpy as np

from gearcad.model.entries.numerals import has_unit, number_of
from gearcad.model.entries.pitches import refuse_two_pitches
from gearcad.model.entries.rows import accepted_rows
from gearcad.model.entries.synonyms import word_meant
from gearcad.model.errors import ArgumentError, DesignError, inside, quoted, suggestion
from gearcad.model.results import NotebookDisplay
from gearcad.model.spelling import key_suggestion

Quantity = Literal["length", "angle", "number", "count", "flag", "choice", "table", "text"]

_Cached = TypeVar("_Cached")

REQUIRED: Any = object()
LONGEST = 50_000.0  # mm; the bound on every length that has none of its own
_LONGEST_TEXT = 250  # characters


class Implied:
    """Marks a value that nobody gave: a default, or one that follows from a key in its place.

    `dataclasses.replace` passes every field on, so only this mark tells it from a given value.
    """


class ImpliedNumber(Implied, float):
    """A float that nobody gave."""


class ImpliedCount(Implied, int):
    """A whole number that nobody gave."""


class ImpliedWord(Implied, str):
    """A choice that nobody gave."""


@dataclass(frozen=True)
class Parameter:
    """A key of a design: what it measures, the values it takes and what it means."""

    quantity: Quantity
    help: str
    group: str  # the heading under which forms and the manual list the key
    low: float = 0.0  # the least value of a number, in `unit`
    high: float = LONGEST
    unit: str = ""
    choices: tuple[str, ...] = ()
    table: "type[Declared] | None" = None  # the class of a value that is a table of keys
    rows: "type[Declared] | None" = None  # the class of each table in a text key that takes a list
    default: Any = REQUIRED
    replaces: str = ""  # the key in whose place this one may be given
    needs: str = ""  # the key without which this one has no effect
    symbol: str = ""  # a rating factor's, such as "K_A"

    @property
    def required(self) -> bool:
        return self.default is REQUIRED

    @property
    def is_numeric(self) -> bool:
        return self.quantity in ("length", "angle", "number", "count")

    def accept(self, key: str, value: Any) -> Any:
        """Return a value given for `key` in its stored type and unit, or raise a DesignError."""
        if value is None and self.default is None:
            return None
        if isinstance(value, Implied) and value == self.default:
            return self.default
        if self.quantity == "choice":
            return self._choice(key, value)
        if self.rows:
            return accepted_rows(key, value, self.rows)
        if self.quantity == "text":
            return self._text(key, value)
        if self.quantity in ("flag", "table"):
            return self._flag_or_table(key, value)
        return self._number(key, value)

    def _choice(self, key: str, value: Any) -> str:
        if choice := word_meant(key, value, self.choices):
            return choice
        advice = suggestion(value if isinstance(value, str) else "", self.choices)
        raise DesignError(f"{key} cannot be {quoted(value)}. {advice}", key=key, code="unreadable")

    def _text(self, key: str, value: Any) -> str:
        if not isinstance(value, str):
            raise _unreadable(key, "text in quotes", quoted(value))
        if len(value) > _LONGEST_TEXT:
            raise DesignError(
                f"{key} has {len(value):,} characters. Use at most {_LONGEST_TEXT}.",
                key=key,
                code="too_large",
                figures={"most": _LONGEST_TEXT},
            )
        return value.strip()

    def _flag_or_table(self, key: str, value: Any) -> Any:
        """Accept a key that takes several forms, as `keyway` takes True, "ansi" or a table."""
        if self.quantity == "flag" and isinstance(value, bool | np.bool_):
            return bool(value)
        if isinstance(value, str) and self.quantity == "table" and self.choices:
            return self._choice(key, value)
        if choice := word_meant(key, value, self.choices):
            return choice
        if self.table is not None:
            if isinstance(value, self.table):
                return value
            if isinstance(value, Mapping):
                with inside(key):
                    return self.table(**{str(name): item for name, item in value.items()})
        raise _unreadable(key, self._accepted_forms(), quoted(value))

    def _accepted_forms(self) -> str:
        forms = ["true or false"] if self.quantity == "flag" else []
        if self.choices:
            forms.append(" or ".join(f'"{choice}"' for choice in self.choices))
        if self.table is not None:
            keys = list(parameters(self.table))
            separator = ", " if len(keys) > 2 else " and "
            forms.append(f"a table of {separator.join(keys)}")
        return ", or ".join(forms)

    def _number(self, key: str, value: Any) -> float:
        """Accept a finite number within the range. A text passes only if it names its unit."""
        if isinstance(value, str):
            refuse_two_pitches(key, value)
            if has_unit(value):
                value = number_of(key, value, self.unit)
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise _unreadable(key, "a number", quoted(value))
        try:
            number = float(value)
        except OverflowError:
            number = math.inf
        if not math.isfinite(number):
            raise _unreadable(key, "a finite number", str(number))
        if self.quantity == "count" and not number.is_integer():
            raise _unreadable(key, "a whole number", f"{number:.12g}")
        if not self.low <= number <= self.high:
            limits = f"{self.low:g} to {self.high:g} {self.unit}".rstrip()
            raise DesignError(
                f"{key} = {number:g} is out of range. Use {limits}.",
                key=key,
                code="out_of_range",
                figures={"value": number, "least": self.low, "most": self.high, "unit": self.unit},
            )
        return int(number) if self.quantity == "count" else number


def _unreadable(key: str, expected: str, actual: str) -> DesignError:
    return DesignError(f"{key} must be {expected}, not {actual}.", key=key, code="unreadable")


def declare(quantity: Quantity, default: Any, group: str, help: str, **details: Any) -> Any:
    """Return a dataclass field that carries a Parameter, whose other fields are the `details`.

    A `default` of REQUIRED makes the key required. Lengths are in mm and angles in degrees.
    """
    details.setdefault("unit", {"length": "mm", "angle": "degrees"}.get(quantity, ""))
    parameter = Parameter(quantity, help, group, default=default, **details)
    if parameter.required:
        default = dataclasses.MISSING
    return dataclasses.field(default=default, metadata={"parameter": parameter})


def parameters(owner: Any) -> dict[str, Parameter]:
    """Return the declared parameters of a class or an instance, by key."""
    return dict(_declared_by(owner if isinstance(owner, type) else type(owner)))


@cache
def _declared_by(owner: Any) -> dict[str, Parameter]:
    return {
        field.name: field.metadata["parameter"]
        for field in dataclasses.fields(owner)
        if "parameter" in field.metadata
    }


def alternative_keys(owner: Any, key: str) -> list[str]:
    """Return the keys that are alternatives to `key`, as diametral_pitch is to module."""
    main_key = {name: parameter.replaces or name for name, parameter in parameters(owner).items()}
    return [name for name in main_key if name != key and main_key[name] == main_key.get(key)]


def given_values(described: "Declared") -> dict[str, Any]:
    """Return the values that were given and differ from their defaults, as plain data."""
    values: dict[str, Any] = {}
    for key, parameter in parameters(described).items():
        value = getattr(described, key)
        if value == parameter.default or isinstance(value, Implied):
            continue
        if parameter.rows:
            values[key] = [given_values(row) for row in value]
        else:
            values[key] = given_values(value) if isinstance(value, Declared) else value
    return values


def _without_implied_mark(value: Any) -> Any:
    if isinstance(value, ImpliedWord):
        return str(value)
    return value.real if isinstance(value, ImpliedNumber | ImpliedCount) else value


def _refuse_unknown_keys(owner: type, keys: Iterable[str], known: list[str]) -> None:
    for key in keys:
        if key not in known:
            raise ArgumentError(
                f"{key} is not a key of {owner.__name__}. {key_suggestion(key, known)}",
                key=key,
                code="unknown_key",
            )


def _require_alternative(owner: type, key: str, keywords: Mapping[str, Any]) -> None:
    """Refuse a call that leaves out a required key and gives nothing in its place."""
    alternatives = alternative_keys(owner, key)
    if all(keywords.get(alternative) is None for alternative in alternatives):
        help = parameters(owner)[key].help
        meaning = help[0].lower() + help[1:]
        others = "".join(f" Or give {alternative}." for alternative in alternatives)
        raise ArgumentError(
            f"{key} is missing. Give it: {meaning}{others}", key=key, code="missing"
        )


class _DocstringWithKeys:
    """The `__doc__` of a declared class, which gains the keys under `Args:` when it is read."""

    def __get__(self, owner: type | None, metaclass: type) -> str | None:
        if owner is None:
            return None
        written = vars(owner)["__doc__"]
        # @dataclass reads the docstring too, at import. It sets __match_args__ only after that.
        if "__match_args__" not in vars(owner) or not parameters(owner):
            return written
        from gearcad.model.entries.key_docs import docstring_with_keys

        return docstring_with_keys(written or "", parameters(owner))

    def __set__(self, owner: type, docstring: str | None) -> None:
        vars(type)["__doc__"].__set__(owner, docstring)


class _DeclaredType(type):
    # The metaclass of Declared. In place of Python's complaint about an unknown or missing
    # keyword, it raises an error that offers the right key.

    __doc__ = _DocstringWithKeys()

    @property
    def __signature__(cls) -> inspect.Signature:
        """The arguments of the class, which `help` would otherwise take from `__call__` below."""
        _self, *arguments = inspect.signature(cls.__init__).parameters.values()  # type: ignore[misc]
        return inspect.Signature(arguments)

    def __call__(cls, *arguments: Any, **keywords: Any) -> Any:
        known = [field.name for field in dataclasses.fields(cls)]  # type: ignore[arg-type]
        _refuse_unknown_keys(cls, keywords, known)
        # dataclasses.replace passes every field. In any other call a value counts as given, even
        # if it was read off another gear on which it was implied.
        is_copy = len(keywords) == len(known)
        if not is_copy:
            keywords = {key: _without_implied_mark(value) for key, value in keywords.items()}
        for key, parameter in parameters(cls).items():
            if parameter.required and key not in keywords and not arguments:
                _require_alternative(cls, key, keywords)
                keywords[key] = None
        return super().__call__(*arguments, **keywords)


@dataclass(frozen=True, kw_only=True)
class Declared(NotebookDisplay, metaclass=_DeclaredType):
    """A frozen description whose values are checked against their declarations."""

    def __post_init__(self) -> None:
        stand_ins = self._replaced_keys
        for key, parameter in parameters(self).items():
            value = getattr(self, key)
            if key in stand_ins and (value is None or isinstance(value, Implied)):
                value = None if parameter.required else parameter.default
            else:
                value = parameter.accept(key, value)
            object.__setattr__(self, key, value)
        for key in stand_ins:
            self._refuse_two(key, *alternative_keys(self, key))
        self._validate()

    @property
    def _replaced_keys(self) -> dict[str, str]:
        """Map each replaced key to the key given in its place, as in {"addendum": "tip_diameter"}."""
        return {
            parameter.replaces: key
            for key, parameter in parameters(self).items()
            if parameter.replaces and getattr(self, key) is not None
        }

    def _cached(self, name: str, make: Callable[[], _Cached]) -> _Cached:
        """Return `make()`, which is called once for this object and cached under `name`."""
        cached = vars(self).setdefault("_cache", {})
        if name not in cached:
            cached[name] = make()
        return cached[name]

    def __getstate__(self) -> dict[str, Any]:
        """Leave the cache out of pickles and copies."""
        return {key: value for key, value in vars(self).items() if key != "_cache"}

    def _validate(self) -> None:
        """Check the rules that tie several keys together. An override calls its parent's first."""

    def _one_of(self, *keys: str) -> None:
        """Require that exactly one of the keys is given."""
        if all(getattr(self, key) is None for key in keys):
            raise ArgumentError(
                f"{keys[0]} is missing. Give {' or '.join(keys)}.", key=keys[0], code="missing"
            )
        self._refuse_two(*keys)

    def _refuse_two(self, *keys: str) -> None:
        """Require that at most one of the keys is given."""
        given_keys = [key for key in keys if not isinstance(getattr(self, key), Implied | None)]
        if len(given_keys) > 1:
            raise DesignError(
                f"{' and '.join(given_keys)} say the same thing. Give only one of them.",
                key=given_keys[-1],
                code="conflict",
            )

    def _needs(self, key: str, other: str = "") -> None:
        """Refuse a key that has no effect without `other`, which defaults to its declared `needs`."""
        other = other or parameters(self)[key].needs
        if getattr(self, key) != parameters(self)[key].default and not getattr(self, other):
            raise DesignError(
                f"{key} has no effect without {other}. Give {other}, or drop {key}.",
                key=key,
                code="no_effect",
            )
