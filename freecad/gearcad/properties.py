"""Turn the declared keys of the core's classes into FreeCAD properties, and read them back.

`face_width` becomes FaceWidth, and a table such as `boss` becomes BossDiameter and BossLength.
A key that is left out is 0, or where 0 is a real value, has a switch such as AutoProfileShift.
A flag that also takes a standard's name stays a Bool, with a list beside it: KeywayStandard.
A table that may be a name has that name as one of its keys: MaterialName.
A key whose name a read-only result has is marked as the given one: GivenTipDiameter.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

from gearcad.model.entries.rows import inline_text
from gearcad.model.parameters import ImpliedWord, Parameter, alternative_keys, parameters

# These are FreeCAD's flags for a new property.
READ_ONLY = 1
HIDDEN = 4
OUTPUT = 8  # setting it does not mark the object for a recompute

_STANDARD = "standard"  # the inner key of the list beside a flag
_NAME = "name"  # the inner key that may stand for its whole table
_UNSTATED = "unstated"  # the entry of a list that leaves its key out
# Saved documents and their expressions read TipDiameter and RootDiameter as results.
_RENAMED = {"tip_diameter": "GivenTipDiameter", "root_diameter": "GivenRootDiameter"}
# A Distance, unlike a Length, hands a negative value on in place of making it 0.
_PROPERTY_TYPES = {
    "length": "Distance", "angle": "Angle", "number": "Float", "count": "Integer", "flag": "Bool",
    "choice": "Enumeration", "text": "String",
}  # fmt: skip


@dataclass(frozen=True)
class KeyProperty:
    """The FreeCAD property that holds one key of a model class, or one key inside a table.

    For BossLength, `key` is "boss", `inner_key` is "length", and `parameter` declares that length.
    """

    name: str
    key: str
    parameter: Parameter
    inner_key: str | None = None

    @property
    def is_standard(self) -> bool:
        """Whether it is the list of standards beside a flag, as KeywayStandard is."""
        return self.inner_key == _STANDARD

    @cached_property
    def is_optional(self) -> bool:
        """Whether it may have no value. A table's required key has none while the table is absent."""
        return self.parameter.default is None or (
            self.inner_key is not None and self.parameter.required
        )

    @property
    def unset_value(self) -> Any:
        """What the property holds while its key is left out."""
        if not self.is_optional:
            return self.parameter.default
        return "" if self.parameter.quantity == "text" else 0

    @cached_property
    def switch(self) -> str | None:
        """The name of the Bool that leaves the key out, if 0 is a real value and so cannot do that."""
        takes_zero = self.parameter.low <= 0 and self.parameter.quantity != "text"
        return f"Auto{self.name}" if self.is_optional and takes_zero else None


def property_name(*keys: str) -> str:
    """Return the property of a key, or of a table and a key in it: "BossLength" for boss, length."""
    return "".join(word.capitalize() for key in keys for word in key.split("_"))


@cache
def key_properties(model_class: type) -> tuple[KeyProperty, ...]:
    """Return the properties of all the keys of a class, in the order of their declaration."""
    return tuple(_key_properties(model_class))


@cache
def key_properties_named(model_class: type, name: str) -> tuple[KeyProperty, ...]:
    """Return the one key property of this name, or none if the class lacks it."""
    return tuple(prop for prop in key_properties(model_class) if prop.name == name)


@cache
def property_names(model_class: type) -> frozenset[str]:
    """Return the names of the properties that hold a class's keys, with their switches."""
    return frozenset(
        name for prop in key_properties(model_class) for name in (prop.name, prop.switch) if name
    )


def _key_properties(model_class: type) -> Iterator[KeyProperty]:
    for key, parameter in parameters(model_class).items():
        name = property_name(key)
        if parameter.quantity == "flag" and parameter.choices:
            yield KeyProperty(name, key, replace(parameter, choices=()))
            standards = _as_enumeration(parameter)
            yield KeyProperty(property_name(key, _STANDARD), key, standards, _STANDARD)
        elif parameter.quantity == "choice" and parameter.default is None:
            yield KeyProperty(name, key, _as_enumeration(parameter))
        elif parameter.required and alternative_keys(
            model_class, key
        ):  # a rival may be given in its place
            yield KeyProperty(name, key, replace(parameter, default=None))
        elif parameter.quantity != "table":
            yield KeyProperty(_RENAMED.get(key, name), key, parameter)

        if parameter.table:
            for inner_key, inner in parameters(parameter.table).items():
                is_optional_choice = inner.choices and inner.default is None
                declared = _as_enumeration(inner) if is_optional_choice else inner
                yield KeyProperty(property_name(key, inner_key), key, declared, inner_key)


def _as_enumeration(parameter: Parameter) -> Parameter:
    """Return a parameter as a list of its choices, whose first entry leaves the key out."""
    choices = (_UNSTATED, *parameter.choices)
    return replace(parameter, quantity="choice", choices=choices, default=_UNSTATED)


def ensure_property(
    obj: Any, property_type: str, name: str, group: str, tooltip: str, flags: int = 0
) -> bool:
    """Add a property of a type such as "Bool" unless it is there, and say whether it is new."""
    if name in obj.PropertiesList:
        return False
    obj.addProperty(f"App::Property{property_type}", name, group, tooltip, flags)
    return True


def add_key_properties(obj: Any, model_class: type) -> None:
    """Add whichever of a class's key properties the object lacks, at their defaults."""
    for prop in key_properties(model_class):
        parameter = prop.parameter
        property_type = _PROPERTY_TYPES[parameter.quantity]
        is_new = ensure_property(obj, property_type, prop.name, parameter.group, _tooltip(prop))
        choices = list(parameter.choices)
        if choices and obj.getEnumerationsOfProperty(prop.name) != choices:
            chosen = parameter.default if is_new else getattr(obj, prop.name)
            setattr(obj, prop.name, choices)  # a list sets the entries, and a string picks one
            setattr(obj, prop.name, chosen)
        elif is_new and not (prop.is_optional or parameter.required):
            setattr(obj, prop.name, parameter.default)

        if prop.switch:
            tooltip = f"Leave {prop.name} out."
            if ensure_property(obj, "Bool", prop.switch, parameter.group, tooltip):
                # A document that has the property but no switch holds a given value, or 0 for none.
                setattr(obj, prop.switch, is_new or not value_of(obj, prop.name))


def _tooltip(prop: KeyProperty) -> str:
    parameter = prop.parameter
    tooltip = parameter.help
    if parameter.quantity == "number" and parameter.unit:
        tooltip += f" Unit: {parameter.unit}."
    if prop.is_optional and not prop.switch:
        empty_value = "No text" if parameter.quantity == "text" else "0"
        tooltip += f" {empty_value} leaves it out."
    return tooltip


def write(obj: Any, model_class: type, values: Mapping[str, Any]) -> None:
    """Set the properties of the keys that `values` holds, as a design file has them."""
    for prop in key_properties(model_class):
        value = _property_value(prop, values.get(prop.key))
        if value is not None:
            setattr(obj, prop.name, value)
            if prop.switch:
                setattr(obj, prop.switch, False)


def _property_value(prop: KeyProperty, key_value: Any) -> Any:
    """Return this property's share of a key's value, which may be a table, or None if it has none."""
    if prop.is_standard:
        return key_value if isinstance(key_value, str) else None
    if prop.inner_key is not None:
        table = {_NAME: key_value} if isinstance(key_value, str) else key_value
        return table.get(prop.inner_key) if isinstance(table, Mapping) else None
    if prop.parameter.quantity == "flag" and isinstance(key_value, Mapping | str):
        return True
    return inline_text(key_value) if prop.parameter.rows and key_value else key_value


def read(obj: Any, model_class: type) -> dict[str, Any]:
    """Return the arguments for a model class that differ from its defaults."""
    values: dict[str, Any] = {}
    bound_names = expression_bound_names(obj)
    for prop in key_properties(model_class):
        key = prop.key
        value = value_of(obj, prop.name)
        if prop.switch:
            is_left_out = getattr(obj, prop.switch) and prop.name not in bound_names
        else:
            is_left_out = prop.is_optional and not value
        if is_left_out or value == _UNSTATED:
            continue
        # An implied default, such as a hand, is passed on: no pair may change what the editor shows.
        if value == prop.parameter.default and not isinstance(prop.parameter.default, ImpliedWord):
            continue
        if prop.inner_key is None:
            values[key] = value
        elif key not in values and parameters(model_class)[key].quantity != "table":
            continue  # its flag is off
        elif prop.is_standard:
            values[key] = value
        else:
            table = values[key] if isinstance(values.get(key), dict) else {}
            values[key] = table | {prop.inner_key: value}
    names = {key: table[_NAME] for key, table in values.items() if _is_name_alone(table)}
    return values | names


def _is_name_alone(value: Any) -> bool:
    return isinstance(value, dict) and list(value) == [_NAME]


def expression_bound_names(obj: Any) -> set[str]:
    """Return the properties that an expression sets. Such a value is given, even if it is 0."""
    return {path.lstrip(".") for path, _ in obj.ExpressionEngine}


def follow_expressions(obj: Any, model_class: type) -> None:
    """Turn off the switch of each bound property. An expression that leaves it at 0 is no edit."""
    for name in expression_bound_names(obj):
        for prop in key_properties_named(model_class, name):
            if prop.switch and getattr(obj, prop.switch):
                setattr(obj, prop.switch, False)


def is_given(obj: Any, prop: KeyProperty) -> bool:
    """Say whether a property holds something other than a key that is left out."""
    if prop.switch:
        return not getattr(obj, prop.switch)
    value = value_of(obj, prop.name)
    return bool(value) if prop.is_optional else value != prop.unset_value


def replace_key(obj: Any, model_class: type, key: str, value: Any) -> None:
    """Set a key as a design file has it, with a whole table if it takes one. None leaves it out."""
    for prop in key_properties(model_class):
        if prop.key == key and not (prop.parameter.required and prop.inner_key is None):
            setattr(obj, prop.name, prop.unset_value)
            if prop.switch:
                setattr(obj, prop.switch, True)
    write(obj, model_class, {key: value})


def follow_edit(obj: Any, model_class: type, name: str) -> None:
    """Let the value that a property was just given take effect.

    That turns its switch off and its table's flag on, and clears the keys that it replaces.
    """
    for prop in key_properties_named(model_class, name):
        if prop.switch and getattr(obj, prop.switch, False):
            setattr(obj, prop.switch, False)
        if prop.inner_key is None:
            if value_of(obj, name) != prop.unset_value:
                _clear_rivals(obj, model_class, prop)
        elif _is_set(obj, prop):
            flag_name = property_name(prop.key)
            if flag_name in obj.PropertiesList:
                setattr(obj, flag_name, True)
            _clear_standard_or_sizes(obj, model_class, prop)


def _clear_rivals(obj: Any, model_class: type, edited: KeyProperty) -> None:
    """Clear the keys that say the same as the edited one, as DiametralPitch does for Module."""
    rival_keys = alternative_keys(model_class, edited.key)
    for prop in key_properties(model_class):
        is_rival = prop.inner_key is None and prop.key in rival_keys
        if is_rival and value_of(obj, prop.name) != prop.unset_value:
            setattr(obj, prop.name, prop.unset_value)


def _clear_standard_or_sizes(obj: Any, model_class: type, edited: KeyProperty) -> None:
    """Keep a standard or a table of sizes, whichever was given last, since both say the same."""
    for prop in key_properties(model_class):
        is_sibling = prop.inner_key is not None and prop.key == edited.key
        if is_sibling and prop.is_standard != edited.is_standard and _is_set(obj, prop):
            setattr(obj, prop.name, _UNSTATED if prop.is_standard else 0)
            if prop.switch:
                setattr(obj, prop.switch, True)


def _is_set(obj: Any, prop: KeyProperty) -> bool:
    return value_of(obj, prop.name) not in (0, _UNSTATED)


def value_of(obj: Any, name: str) -> Any:
    """Return a property's value, with a length in mm or an angle in degrees as a plain float."""
    value = getattr(obj, name)
    return getattr(value, "Value", value)
