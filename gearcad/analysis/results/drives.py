"""What `check` says of a drive as a whole."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, ClassVar

from gearcad.model.results import ByRole, Record, Row, Rows, format_number


class DriveFigures(Record):
    """The base of the figures of a set as a whole, which tables show under its `_title`."""

    _title: ClassVar[str]
    _rows: ClassVar[Rows]
    _is_drawn: ClassVar[bool] = False  # whether each gear's drawing repeats them

    def _more_lines(self, length: Callable[[float], str]) -> Iterable[tuple[str, str]]:
        """Return the labels and texts that follow the rows. `length` formats mm in the table's unit."""
        return ()


class Torques(Record):
    """The torque that acts on each member from outside. It is positive in the driver's direction."""

    sun: float
    ring: float
    carrier: float


class Speeds(Record):
    """The speed of each member. It is positive in the driver's direction."""

    sun: float
    ring: float
    carrier: float
    planet: float
    planet_on_pin: float
    """A planet's speed relative to the carrier, which is the speed of its bearing."""


class Pin(Record):
    """The place of one planet's pin, before the driver has turned."""

    angle: float
    x: float
    y: float
    phase: float
    """The phase of the planet's mesh with the sun, in cycles from that of the first planet."""
    turn: float
    """The angle of the planet's tooth 0 from +X."""


class PlanetaryFigures(DriveFigures):
    """A planetary set as a whole. `held`, `driver` and `output` name its members."""

    ratio: float
    """The driver's speed over the output's; negative if they turn opposite ways."""
    held: str
    driver: str
    output: str
    planets: int
    center_distance: float
    spacing: str
    """The spacing of the planets: "equal" or "unequal"."""
    phasing: str
    """The timing of their meshes: "in phase", "counter-phase", "sequential" or "mixed"."""
    neighbour_clearance: float | None
    """The gap between the tips of the two nearest planets."""
    speed_ratios: Speeds
    """Each speed over the driver's."""
    torque_ratios: Torques
    """Each torque over the driver's."""
    speeds: Speeds | None
    """The speeds in rpm, if the load has a speed."""
    torques: Torques | None
    """The torques in N·m, without losses, if the design has a load."""
    output_torque: float | None
    """The torque that the output member delivers, in N·m, less any losses."""
    efficiency: float | None
    """That of the teeth, if the load has a speed or a friction."""
    reverse_efficiency: float | None
    """The same if the output member drives."""
    pin_force: float | None
    """The force on each planet's bearing in N, if all planets carry equal shares."""
    ring_turn: float
    """The angle of the ring's tooth 0 from +X, before the driver has turned."""
    pins: list[Pin]

    _title = "Planetary set"
    _rows = {
        "ratio": Row("Ratio", 4),
        "driver": Row("Driver"),
        "output": Row("Output"),
        "held": Row("Held"),
        "planets": Row("Planets"),
        "center_distance": Row("Radius of the pins", 4, "mm"),
        "spacing": Row("Spacing"),
        "phasing": Row("Phasing"),
        "neighbour_clearance": Row("Room between planets", 3, "mm"),
        "speeds.sun": Row("Speed of the sun", 2, "rpm"),
        "speeds.ring": Row("Speed of the ring", 2, "rpm"),
        "speeds.carrier": Row("Speed of the carrier", 2, "rpm"),
        "speeds.planet_on_pin": Row("Speed of the planets on their pins", 2, "rpm"),
        "torques.sun": Row("Torque on the sun", 3, "N·m"),
        "torques.ring": Row("Torque on the ring", 3, "N·m"),
        "torques.carrier": Row("Torque on the carrier", 3, "N·m"),
        "output_torque": Row("Output torque", 3, "N·m"),
        "efficiency": Row("Efficiency", 2, "%"),
        "pin_force": Row("Force on each pin", 1, "N"),
        "ring_turn": Row("Ring turned by", 4, "°"),
    }

    def _more_lines(self, length: Callable[[float], str]) -> Iterator[tuple[str, str]]:
        for number, pin in enumerate(self.pins, start=1):
            angle = format_number(round(pin.angle, 4))
            turn = format_number(round(pin.turn, 4))
            position = f"x {length(pin.x)}, y {length(pin.y)}"
            yield f"Pin {number}", f"{angle}°: {position}; planet turned {turn}°"


class StackedGearFigures(Record):
    """The place of one gear in a compound gear."""

    z: float
    """The position of its mid-face along the axis."""
    turn: float
    """The angle by which it is turned about the axis."""


class CompoundFigures(DriveFigures):
    """A compound gear as a whole."""

    total_length: float
    gears: ByRole[StackedGearFigures]

    _title = "Compound gear"
    _rows = {"total_length": Row("Total length", 3, "mm")}
    _is_drawn = True

    def __init__(self, values: Mapping[str, Any] | None = None, /, **more: Any) -> None:
        super().__init__(values, **more)
        # A `ByRole` does not know the type of its values, so they are converted here.
        gears = {role: StackedGearFigures(gear) for role, gear in self["gears"].items()}
        self["gears"] = ByRole(gears)

    def _more_lines(self, length: Callable[[float], str]) -> Iterator[tuple[str, str]]:
        for role, gear in self.gears.items():
            turn = format_number(gear.turn)
            yield f"Mid-face of {role}", f"z = {length(gear.z)}, turned {turn}°"
