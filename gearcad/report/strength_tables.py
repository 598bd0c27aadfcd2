"""A rating as rows of label and text."""

from collections.abc import Iterator, Mapping
from typing import Any

from gearcad.analysis.results.rating import Rating
from gearcad.analysis.results.running import LOSS_ROWS
from gearcad.analysis.results.sizes import FORCE_ROWS, OUTPUT_ROWS
from gearcad.model.results import Row, Rows
from gearcad.report.tables import TableLine, rows_of
from gearcad.report.units import Units, number, units_of_load

_LOAD = {
    "torque": Row("Torque", 3, "N·m"),
    "speed": Row("Speed", 1, "rpm"),
    "power": Row("Power", 4, "kW"),
    "life": Row("Life", 1, "hours"),
}
_RUNNING = {
    **LOSS_ROWS,
    "losses.power_by_formula": Row("Power lost, by Ohlendorf's formula", 4, "kW"),
    "losses.reverse_efficiency": Row("Efficiency if the output drives", 2, "%"),
    "losses.lubricant": Row("Lubricant"),
    "losses.oil_temperature": Row("Oil temperature", 1, "°C"),
    "losses.oil_viscosity": Row("Its viscosity then", 1, "mm²/s"),
    "film.thickness": Row("Least oil film", 3, "µm"),
    "film.ratio": Row("That over the roughness, λ", 2),
    "film.flash_temperature": Row("Highest flash temperature", 1, "K"),
}
_SAFETY = {
    "safety": Row("Safety", 2),
    "damage": Row("Miner's sum", 4),
    "step": Row("Worst step", 0),
}
_BASIS = {"basis": Row("Its basis")}
_STRENGTH = {
    **_SAFETY,
    "stress": Row("Stress", 1, "MPa"),
    "limit": Row("Limit", 1, "MPa"),
    "nominal_stress": Row("Nominal stress", 1, "MPa"),
    "force": Row("Tangential force", 0, "N"),
    "allowed_force": Row("Allowed force", 0, "N"),
    "finite_elements.stress": Row("At the nominal torque, by finite elements", 1, "MPa"),
    "finite_elements.z": Row("Their peak lies at z", 2, "mm"),
    "finite_elements.mid_face": Row("Theirs at mid-face", 1, "MPa"),
    "material_limit": Row("The material's limit", 1, "MPa"),
    **_BASIS,
}
_SCUFFING = {
    **_SAFETY,
    "temperature": Row("Integral temperature", 1, "°C"),
    "limit": Row("Limit", 1, "°C"),
    "flash_temperature": Row("Mean flash temperature", 1, "K"),
    "bulk_temperature": Row("Bulk temperature", 1, "°C"),
    **_BASIS,
}
_SEIZURE = {
    **_SAFETY,
    "pressure_velocity": Row("Pressure times sliding speed", 0, "MPa·m/s"),
    "limit": Row("Limit", 0, "MPa·m/s"),
    **_BASIS,
}
_TEMPERATURE = {
    **_SAFETY,
    "flank": Row("At the flank", 1, "°C"),
    "root": Row("At the root", 1, "°C"),
    "limit": Row("Limit", 1, "°C"),
    **_BASIS,
}
_DEPTH = {**_SAFETY, "depth": Row("Depth", 4, "mm"), "limit": Row("Limit", 4, "mm"), **_BASIS}
_ROWS_BY_MODE = {
    "scuffing": _SCUFFING,
    "temperature": _TEMPERATURE,
    "wear": _DEPTH,
    "deflection": _DEPTH,
}
_STANDARD_NAMES = {"iso": "ISO", "agma": "AGMA"}


def load_rows(rating: Rating) -> list[TableLine]:
    """Return the load, the allowable torque, the losses, the tooth forces and the materials."""
    units = units_of_load(rating._design)
    rows = rows_of(rating, _LOAD, units=units)
    rows += _step_rows(rating, units)
    rows += _allowable_rows(rating, units)
    rows += rows_of(rating, OUTPUT_ROWS | _RUNNING | FORCE_ROWS, units=units)
    for key in rating._design._drive.meshes:
        mesh_name = key.replace("_", " ").capitalize()
        forces = rows_of(rating.get(key, {}), FORCE_ROWS, units=units)
        rows += [(f"{mesh_name}: {label}", text) for label, text in forces]
    return rows + [
        (f"Material of the {role}", gear.material) for role, gear in rating.gears.items()
    ]


def _step_rows(rating: Rating, units: Units) -> Iterator[TableLine]:
    """Yield each step of a spectrum with its share of the life."""
    load = rating._design.load
    for count, (step, share) in enumerate(load._steps() if load else (), start=1):
        assert step._torque and step._speed
        torque = units.quantity(step._torque, 3, "N·m")
        speed = number(step._speed, 1, "rpm")
        yield f"Step {count}, for {number(share, 3, '%')}", f"{torque} at {speed}"


def _allowable_rows(rating: Mapping[str, Any], units: Units) -> list[TableLine]:
    if not rating["limited_by"]:
        return []
    return [
        ("Allowable torque", units.four_figures(rating["allowable_torque"], "N·m")),
        ("Set by the", rating["limited_by"].replace(".", "'s ")),
    ]


def mode_tables(rating: Rating) -> Iterator[tuple[str, dict[str, list[TableLine]]]]:
    """Yield the name of each way to fail that was rated, with the rows of each gear that has it."""
    units = units_of_load(rating._design)
    for key in rating._mode_keys:
        columns = {
            role: _mode_rows(key, gear[key], units)
            for role, gear in rating.gears.items()
            if gear.get(key)
        }
        yield key.replace("_", " "), columns


def _mode_rows(key: str, figures: Mapping[str, Any], units: Units) -> list[TableLine]:
    """Return the figures of one way to fail, and each factor under its symbol and its key."""
    rows: Rows = _SEIZURE if figures.get("pressure_velocity") else _ROWS_BY_MODE.get(key, _STRENGTH)
    lines = rows_of(figures, rows, units=units)
    if figures.get("damage", 0) is None:
        lines.insert(1, (_SAFETY["damage"].label, "past the static limit"))
    for symbol, factor in figures.get("factors", {}).items():
        source = "" if factor.source == "computed" else f"{factor.source} "
        short_key = factor.key.split(".")[-1]
        value = units.elasticity(factor.value) if symbol == "Z_E" else number(factor.value, 3)
        lines.append((f"{symbol}, {short_key}", source + value))
    return lines


def standard_columns(rating: Rating) -> dict[str, list[TableLine]]:
    """Return each standard's main results by its name, if they were compared."""
    units = units_of_load(rating._design)
    columns = {}
    for key, by_standard in rating.get("standards", {}).items():
        lines = [("They run", "yes" if by_standard.verdict.runs else "no")]
        lines += _allowable_rows(by_standard, units)
        for mode_key in ("root", "flank"):
            for role, gear in by_standard.gears.items():
                rows = {name: _STRENGTH[name] for name in ("safety", "stress", "limit")}
                for label, text in rows_of(gear[mode_key], rows, units=units):
                    lines.append((f"{role.capitalize()}'s {mode_key}: {label.lower()}", text))
        columns[_STANDARD_NAMES[key]] = lines
    return columns


def scope(rating: Rating) -> str:
    """Return the sentences that name the method and what it leaves out."""
    sentences = [f"Method: {rating.method}."]
    if rating.not_rated:
        *others, last = rating.not_rated
        listed = f"{', '.join(others)} and {last}" if others else last
        sentences.append(f"Not rated: {listed}.")
    return " ".join([*sentences, "This is no certified rating."])
