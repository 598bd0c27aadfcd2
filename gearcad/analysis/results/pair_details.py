"""What the result of `contact` adds for a worm pair and for a coupling."""

from gearcad.analysis.results.contact import Chart, PairDetails, Series
from gearcad.model.results import Record, Row, Rows

EFFICIENCY_ROWS = {
    "friction": Row("Friction coefficient", 3),
    "efficiency.worm_driving": Row("Efficiency, worm driving", 1, "%"),
    "efficiency.wheel_driving": Row("Efficiency, wheel driving", 1, "%"),
    "self_locking": Row("Self-locking in motion"),
    "self_locking_at_rest": Row("Self-locking at rest"),
}


def with_efficiency_rows(rows: Rows) -> dict[str, Row]:
    """Return a pair's rows with those above, and without the rows of its losses that say the same."""
    repeated = ("losses.efficiency", "losses.friction")
    return {key: row for key, row in rows.items() if key not in repeated} | EFFICIENCY_ROWS


class Efficiency(Record):
    """The efficiency of the mesh alone, from 0 to 1, with either gear driving."""

    worm_driving: float
    wheel_driving: float


class FrictionFigures(Record):
    """What the coefficient of `friction` does to a worm pair."""

    lead_angle: float
    friction: float
    efficiency: Efficiency
    self_locking: bool
    """Whether the wheel cannot keep the worm turning."""
    self_locking_at_rest: bool
    """Whether it cannot start the worm either, as long as nothing shakes them."""


class GapGrid(Record):
    """The least gap in a turn at each point of the wheel's flank.

    The rows run from fillet to tip. A gap is None where the worm never passes.
    """

    z: list[float]
    radius: list[list[float]]
    gap: list[list[float | None]]


class WormContact(PairDetails, FrictionFigures):
    """The gaps over the wheel's flank, and at the ends of its face where oil enters and leaves."""

    entry_gap: float | None
    exit_gap: float | None
    gap_map: GapGrid

    _rows = {"entry_gap": Row("Entry gap for oil", 4, "mm"), "exit_gap": Row("Exit gap", 4, "mm")}
    _rows_of_check = EFFICIENCY_ROWS


class CouplingTooth(Record):
    """One tooth of the hub, at an `angle` around it. `radius` and `z` are its nearest point."""

    tooth: int
    angle: float
    clearance: float | None
    carries: bool
    radius: float
    z: float


class CouplingContact(PairDetails):
    """How the teeth of a gear coupling meet at its `shaft_angle`."""

    shaft_angle: float
    largest_angle: float
    """The shaft angle at which the teeth bind."""
    edge_angle: float | None
    """The shaft angle at which the contact leaves the face. It is None beyond 30°."""
    backlash_needed: float
    """The backlash that the misalignment uses up."""
    teeth: list[CouplingTooth]

    _rows = {
        "shaft_angle": Row("Shaft angle", 3, "°"),
        "largest_angle": Row("Largest shaft angle before binding", 3, "°"),
        "edge_angle": Row("Shaft angle at which contact leaves the face", 2, "°"),
        "backlash_needed": Row("Backlash needed at this angle", 4, "mm"),
    }

    def _charts(self) -> dict[str, Chart]:
        chart = Chart(
            title="Clearance of each tooth",
            x_label="place around the hub, degrees",
            y_label="clearance, µm",
            series=[
                self._clearances("carries", carries=True),
                self._clearances("clear", carries=False),
            ],
            x_ticks=range(0, 361, 45),
        )
        return {"clearance": chart}

    def _clearances(self, label: str, carries: bool) -> Series:
        """Return the clearance in µm against the angle, of the teeth that carry or of the others."""
        series = Series(label, x=[], y=[])
        for tooth in self.teeth:
            if tooth.carries == carries and tooth.clearance is not None:
                series.x.append(tooth.angle)
                series.y.append(1e3 * tooth.clearance)
        return series
