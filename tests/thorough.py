"""Which of many like cases run by default. `GEARCAD_THOROUGH=1` runs them all.

These picks follow from a name alone. The marker `sampled` halves the cases of a whole test.
"""

import os
import zlib

THOROUGH = bool(os.environ.get("GEARCAD_THOROUGH"))


def is_preferred(name):
    """True for just one of a gear and its "modified" twin."""
    shape = name.removeprefix("modified ")
    return (zlib.crc32(shape.encode()) + (shape != name)) % 2 == 0


def share_of(name, steps):
    """Every second one of a gear's steps. Its twin gets the others."""
    return steps if THOROUGH else dict(list(steps.items())[is_preferred(name) :: 2])
