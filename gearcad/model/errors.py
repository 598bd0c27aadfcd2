"""The error for bad input, and the wording that goes with it."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class DesignError(ValueError):
    """A design that cannot be read or made. The message names the key, the cause and a way out."""


class ArgumentError(DesignError, TypeError):
    """An unknown or missing key. It is a TypeError too, as for any Python call."""


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or all of them when none is near."""
    options = list(choices)
    near = difflib.get_close_matches(word, options, n=1, cutoff=0.7)
    return f"Did you mean {near[0]}?" if near else f"Choose from: {', '.join(options)}."


@contextmanager
def blaming(where: str) -> Iterator[None]:
    """Put `where`, such as a gear's role, in front of any DesignError raised inside."""
    try:
        yield
    except DesignError as error:
        raise type(error)(f"{where}: {error}") from None
