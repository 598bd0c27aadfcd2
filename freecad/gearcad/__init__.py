"""The gearcad workbench. Scripts use `add_gear` and `add_pair`.

FreeCAD imports this on every start, so the gear code loads only when it is first needed.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from freecad.gearcad.documents import add_gear, add_pair

__all__ = ["add_gear", "add_pair"]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'freecad.gearcad' has no attribute {name!r}")
    import_module("freecad.gearcad.requirements").require()
    return getattr(import_module("freecad.gearcad.documents"), name)
