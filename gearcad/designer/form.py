"""The form of a design, which follows from the declarations of its keys, and the values solved for it."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from gearcad.analysis.results.sizes import Check
from gearcad.design.reading import length_unit_of
from gearcad.design.values import MODULE_KEYS, convert_value
from gearcad.designer.editing import Written, with_catalog_kinds, written_in
from gearcad.model.catalog import KINDS
from gearcad.model.entries.main_keys import main_keys
from gearcad.model.entries.rows import inline_text
from gearcad.model.errors import DesignError
from gearcad.model.parameters import Declared, Parameter, parameters
from gearcad.model.tables import Tables, class_of_table, layout_of, placing_keys, tables_of
from gearcad.report.units import UNITS, Units, number

_SETTINGS = {
    "name": Parameter("text", "The title of the files and the report.", "File", default=None),
    "units": Parameter(
        "choice", "The unit of a length that names none. The numbers are not converted.", "File",
        choices=("mm", "inch"), default="mm",
    ),
    "display_units": Parameter(
        "choice", "The unit of the figures and the drawing. It is that of the file by default.",
        "File", choices=("mm", "inch"), default=None,
    ),
}  # fmt: skip
_STRAY = Parameter(
    "text", "This table has no such key. Empty the field to drop it.", "", default=None
)
_FIGURES_IN_OTHER_UNITS = ("root_radius",)  # the result is in mm, and the key in modules
_DECIMALS = 6


class FormField(NamedTuple):
    """One line of the form. All values are texts, as they would be typed."""

    path: str  # the dotted key
    label: str
    unit: str
    help: str
    group: str  # the fold that holds it, unless it comes first
    comes_first: bool
    is_required: bool
    choices: list[str]  # for a menu; a field that is typed in has none
    value: str  # empty if the key is left out
    default: str
    replaces: str  # the key of its table that it stands in for, if any
    amount: float | None  # the value as a number in its declared unit, for a slider


class FormTable(NamedTuple):
    """The fields of one table of the file."""

    name: str
    title: str
    fields: list[FormField]


def form_of(text: str) -> list[FormTable]:
    """Return the form for a file's text. It has no tables if the text cannot be split into any."""
    try:
        written = written_in(text)
        layout = layout_of(written.tables)
    except DesignError:
        return []
    units = _units_of(written)
    tables = with_catalog_kinds(written.tables)
    has_meshes = layout.set_class is not None and layout.placing is None
    names = [
        *layout.roles,
        *(name for name in ("assembly", "load") if has_meshes or tables.get(name)),
    ]
    form = [
        FormTable(name, _in_words(name), list(_table_fields(tables, name, units))) for name in names
    ]
    settings = [
        _field(key, parameter, written.settings.get(key), units, comes_first=key == "name")
        for key, parameter in _SETTINGS.items()
    ]
    return [*form, FormTable("", "Design", settings)]


def fields_of(declared: Mapping[str, Parameter], first: tuple[str, ...]) -> list[FormField]:
    """Return the empty fields of some keys outside any design. Those named in `first` come first."""
    return [
        _field(key, declared[key], None, UNITS["mm"], comes_first=key in first)
        for key in dict.fromkeys([*first, *declared])
    ]


def as_data(form: list[FormTable]) -> list[dict[str, Any]]:
    return [
        table._asdict() | {"fields": [field._asdict() for field in table.fields]} for table in form
    ]


def _units_of(written: Written) -> Units:
    """Return the unit in which the file's plain lengths count."""
    try:
        is_inch = length_unit_of("units", written.settings.get("units"), 1.0) != 1
    except DesignError:
        is_inch = False
    return UNITS["inch" if is_inch else "mm"]


def _table_fields(tables: Tables, name: str, units: Units) -> Iterator[FormField]:
    """Yield a table's fields: the kind, the main keys, those that are given, and then the others."""
    values = dict(tables.get(name, {}))
    if name in layout_of(tables).roles:
        yield _kind_field(tables, name, values.pop("kind", None))
    try:
        owner = class_of_table(tables, name)
    except DesignError:  # the other fields come back when the kind is mended
        return
    declared = placing_keys(tables, name) | parameters(owner)
    main = [key for key in main_keys(owner) if not _is_replaced(key, declared, values)]
    for key in dict.fromkeys([*main, *values, *declared]):
        parameter = declared.get(key, _STRAY)
        comes_first = key in main or key in values
        yield from _key_fields(f"{name}.{key}", parameter, values.get(key), units, comes_first)


def _is_replaced(key: str, declared: Mapping[str, Parameter], values: Mapping[str, Any]) -> bool:
    return any(declared[given].replaces == key for given in values if given in declared)


def _kind_field(tables: Tables, role: str, kind: Any) -> FormField:
    def is_allowed(name: str) -> bool:
        try:
            class_of_table(tables | {role: {"kind": name}}, role)
        except DesignError:
            return False
        return True

    layout = layout_of(tables)
    parameter = Parameter(
        "choice", "The kind of gear.", "", choices=tuple(filter(is_allowed, KINDS))
    )
    field = _field(f"{role}.kind", parameter, kind, UNITS["mm"], comes_first=True)
    implied_kind = layout.kinds.get(role, "")
    return field._replace(default=implied_kind, is_required=not implied_kind)


def _key_fields(
    path: str, parameter: Parameter, value: Any, units: Units, comes_first: bool
) -> Iterator[FormField]:
    """Yield the field of a key. One that takes a table, as `boss` does, has one for each inner key."""
    if parameter.table is None:
        yield _field(path, parameter, value, units, comes_first)
        return
    inner_values = dict(value) if isinstance(value, dict) else {}
    inner_keys = parameters(parameter.table)
    title = _in_words(path.rpartition(".")[2])
    if parameter.choices and "name" in inner_keys:  # a material, which its name alone can give
        del inner_keys["name"]
        if isinstance(value, dict):
            name = inner_values.pop("name", None)
            yield _field(f"{path}.name", parameter, name, units, comes_first)._replace(label=title)
        else:
            yield _field(path, parameter, value, units, comes_first)
    elif parameter.choices or parameter.quantity == "flag" or (value and not inner_values):
        yield _field(path, parameter, "as sized" if inner_values else value, units, comes_first)
    for key in dict.fromkeys([*inner_keys, *inner_values]):
        inner = inner_keys.get(key, _STRAY)
        field = _field(f"{path}.{key}", inner, inner_values.get(key), units, key in inner_values)
        is_required = field.is_required and bool(inner_values)
        yield field._replace(
            label=f"{title}: {field.label.lower()}",
            group=title,
            is_required=is_required,
            comes_first=field.comes_first or is_required,
        )


def _field(
    path: str, parameter: Parameter, value: Any, units: Units, comes_first: bool
) -> FormField:
    key = path.rpartition(".")[2]
    choices = list(parameter.choices)
    if parameter.quantity == "flag":
        choices = ["true", "false", *choices]
    has_default = not parameter.required and parameter.default is not None
    return FormField(
        path=path,
        label=_in_words(key),
        unit=units.symbol if _follows_file_unit(key, parameter) else parameter.unit,
        help=parameter.help,
        group=parameter.group,
        comes_first=comes_first,
        is_required=parameter.required,
        choices=choices,
        value=_as_typed(value),
        default=_shown(key, parameter, parameter.default, units) if has_default else "",
        replaces=parameter.replaces or "",
        amount=_amount(key, parameter, value, units),
    )


def _in_words(key: str) -> str:
    return key.replace("_", " ").replace("center", "centre").capitalize()


def _follows_file_unit(key: str, parameter: Parameter) -> bool:
    return parameter.quantity == "length" and key not in MODULE_KEYS


def _as_typed(value: Any) -> str:
    if value is None:
        return ""
    return value if isinstance(value, str) else inline_text(value)


def _shown(key: str, parameter: Parameter, value: Any, units: Units) -> str:
    """Return a value in mm, or in its declared unit, as it would be typed into its field."""
    if not parameter.is_numeric:
        return _as_typed(value)
    return number(value / units.size if _follows_file_unit(key, parameter) else value, _DECIMALS)


def _amount(key: str, parameter: Parameter, value: Any, units: Units) -> float | None:
    if value is None or not parameter.is_numeric:
        return None
    try:
        return float(parameter.accept(key, convert_value(key, value, parameter, units.size)))
    except DesignError:
        return None


# Solved values


def solved_values(text: str, checked: Check) -> dict[str, str]:
    """Return the values that were worked out for the user, as they would be typed, by dotted key."""
    design = checked._design
    written = written_in(text)
    units = _units_of(written)
    given = tables_of(design)
    first_mesh: Mapping[str, Any] = next(iter(checked._meshes.values()), {})
    sources: dict[str, tuple[Any, Mapping[str, Any]]] = {
        role: (gear, checked.gears[role]) for role, gear in design.gears.items()
    }
    if first_mesh:
        sources["assembly"] = (design.subject, first_mesh)
    if design.load:
        sources["load"] = (design.load, {"torque": design.load._torque})

    solved = {}
    for name, (described, figures) in sources.items():
        typed_keys = written.tables.get(name, {})
        for key, parameter in parameters(described).items():
            value = _value_in_force(described, key, figures)
            stated = given.get(name, {}).get(key, parameter.default)
            as_typed = stated if key in typed_keys else parameter.default
            if value is not None and value != as_typed:
                solved[f"{name}.{key}"] = _shown(key, parameter, value, units)
    return solved


def _value_in_force(described: Declared, key: str, figures: Mapping[str, Any]) -> Any:
    """Return the plain value of a key on a fitted gear or set, or else the figure of that name."""
    parameter = parameters(described)[key]
    value = getattr(described, key)
    if parameter.table or parameter.rows:
        return None
    figure = figures.get(key)
    if parameter.quantity == "choice" and value is not None:
        # A fitted gear may hold a stand-in, as a spiral bevel gear does for its system of depths.
        return value if figure in (None, value) else None
    if value is None and parameter.is_numeric and key not in _FIGURES_IN_OTHER_UNITS:
        is_allowed = isinstance(figure, int | float) and parameter.low <= figure <= parameter.high
        return figure if is_allowed else None
    return value
