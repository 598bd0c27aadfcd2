"""What the workbench needs from FreeCAD's Python. This file has to run on an old one too."""

import sys
from importlib import import_module

_PYTHON = (3, 11)
_LIBRARIES = {"numpy": (1, 24), "scipy": (1, 10)}


def require() -> None:
    """Raise an ImportError that says what to install, if anything is missing."""
    if sys.version_info < _PYTHON:
        raise ImportError(
            "gearcad needs Python 3.11 or later, and this FreeCAD runs"
            f" {sys.version_info[0]}.{sys.version_info[1]}. Install a newer FreeCAD."
        )
    for name, least in _LIBRARIES.items():
        try:
            version = tuple(map(int, import_module(name).__version__.split(".")[:2]))
        except ImportError:
            version = ()
        if version < least:
            raise ImportError(
                f"gearcad needs {name} {least[0]}.{least[1]} or later in FreeCAD's Python. Install"
                f" it there (on Debian or Ubuntu: apt-get install python3-{name}), then restart"
                " FreeCAD."
            )
