"""Results as plain data."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np


class Record(dict[str, Any]):
    """A dictionary of strict JSON values whose keys are attributes too."""

    def __init__(self, values: Mapping[str, Any] | None = None, /, **more: Any) -> None:
        super().__init__({key: plain(value) for key, value in {**(values or {}), **more}.items()})

    def __getattr__(self, key: str) -> Any:
        try:
            return self[key]
        except KeyError:
            raise AttributeError(f"no result named {key!r}; there are: {', '.join(self)}") from None


class PlainRecord(Record):
    """Quicker to make, for values that are plain already."""

    __init__ = dict.__init__


def plain(value: Any) -> Any:
    """Python's own types throughout, with None for a number that is not finite."""
    if isinstance(value, float):
        return float(value) + 0.0 if math.isfinite(value) else None
    if value is None or isinstance(value, str | int | Record):
        return value
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return Record(value)
    return [plain(item) for item in value]


def warning(code: str, message: str) -> Record:
    return Record(code=code, message=message)
