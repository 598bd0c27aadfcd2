"""Choose which properties FreeCAD's property editor shows first, and which it hides."""

from collections.abc import Iterable
from typing import Any

from freecad.gearcad.properties import KeyProperty, is_given, key_properties
from gearcad.model.entries.main_keys import main_keys
from gearcad.model.parameters import alternative_keys, parameters
from gearcad.model.strength.load import Load

# The editor sorts the groups by name, and the rows within each. A blank comes before every letter.
_FIRST_GROUP = " Gear"
_MAIN_GROUP = " Main"
_FIRST_KEYS = "teeth", "starts", "module", "designation"
_RATING_GROUPS = "Material", "Rating"
_SHOWN_WITHOUT_LOAD = "Torque", "Power", "Spectrum", "Speed", "Friction", "MaterialName"
# A table that is left out shows only its first key. These show the listed keys, or all if none is.
_OPENING_KEYS = {"set_screw": ("thread", "diameter"), "material": (), "factors": ()}


def arrange(obj: Any, model_classes: Iterable[type], is_loaded: bool) -> None:
    """Group and hide the properties of the classes' keys. One that is set is never hidden.

    `is_loaded` says whether a torque acts on the object, so that it is rated.
    """
    for model_class in model_classes:
        given = [prop for prop in key_properties(model_class) if is_given(obj, prop)]
        given_keys = {prop.key for prop in given}
        given_names = {prop.name for prop in given}
        groups = {
            prop.name: _FIRST_GROUP if _is_first(model_class, prop) else _MAIN_GROUP
            for prop in main_properties(obj, model_class)
        }
        for prop in key_properties(model_class):
            group = groups.get(prop.name, prop.parameter.group)
            is_shown = prop.name in given_names or _applies(
                model_class, prop, given_keys, is_loaded
            )
            for name in filter(None, (prop.name, prop.switch)):
                if obj.getGroupOfProperty(name) != group:
                    obj.setGroupOfProperty(name, group)
                set_visible(obj, name, is_shown)


def main_properties(obj: Any, model_class: type) -> list[KeyProperty]:
    """Return the main keys' properties in order. A key given in another's place follows that one."""
    by_key = {prop.key: prop for prop in key_properties(model_class) if prop.inner_key is None}
    main = []
    for key in main_keys(model_class):
        main.append(by_key[key])
        main += [
            by_key[rival]
            for rival in alternative_keys(model_class, key)
            if is_given(obj, by_key[rival])
        ]
    return main


def set_visible(obj: Any, name: str, is_shown: bool) -> None:
    if is_shown != is_visible(obj, name):
        obj.setPropertyStatus(name, "-Hidden" if is_shown else "Hidden")


def is_visible(obj: Any, name: str) -> bool:
    return "Hidden" not in obj.getEditorMode(name)


def _is_first(model_class: type, prop: KeyProperty) -> bool:
    """Say whether a property sets the number or the size of the teeth."""
    return any(key in _FIRST_KEYS for key in (prop.key, *alternative_keys(model_class, prop.key)))


def _applies(model_class: type, prop: KeyProperty, given_keys: set[str], is_loaded: bool) -> bool:
    """Say whether a value for this property would have an effect as things stand."""
    key = prop.key
    declared = parameters(model_class)[key]
    if declared.needs and declared.needs not in given_keys:
        return False
    if not is_loaded and (model_class is Load or declared.group in _RATING_GROUPS):
        return prop.name in _SHOWN_WITHOUT_LOAD
    if prop.inner_key is None or key in given_keys:
        return True
    if declared.quantity == "flag" or declared.table is None:
        return False
    opening_keys = _OPENING_KEYS.get(key, list(parameters(declared.table))[:1])
    return not opening_keys or prop.inner_key in opening_keys
