"""The parts of the result of `contact`. Transmission errors are arc-seconds of the wheel."""

from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from gearcad.analysis.results.running import FurtherSafeties
from gearcad.model.results import ByRole, PlainRecord, Record, Rows


class Place(PlainRecord):
    """A point of a flank, in the frame of its gear."""

    radius: float
    z: float


class SemiAxes(PlainRecord):
    """The size of a contact ellipse."""

    semi_major: float
    semi_minor: float


class Patch(Record):
    """The loaded area of one tooth pair, and whether an edge has `cut` it."""

    semi_major: float
    semi_minor: float
    cut: bool


class PathStep(PlainRecord):
    """One tooth pair at one angle. The last six keys come with a load, and are as in `LoadedPair`."""

    pinion_angle: float
    wheel_angle: float
    transmission_error: float
    on_flank: bool
    """Whether the real flanks touch. It is False where only their extensions do."""
    on_edge: bool
    pinion: Place
    wheel: Place
    ellipse: SemiAxes | None
    """The mark in the marking compound, by the curvature method. A line or an edge has none."""
    force: float
    torque: float
    peak_pressure: float
    edge_pressure: float
    patch: Patch | None
    loaded_transmission_error: float | None


class MeshStep(Record):
    """The transmission error of the whole mesh at one angle of the pinion."""

    pinion_angle: float
    pair: int
    """The pair that carries, in pitches ahead of the one that the path follows."""
    transmission_error: float


class MeshError(Record):
    """The real transmission error through one pitch."""

    peak_to_peak: float | None
    steps: list[MeshStep]


class FlankLine(Record):
    """A line on one flank, as the coordinates of its points."""

    radius: list[float]
    z: list[float]


class OnBothFlanks(Record):
    """One outline, as it lies on each gear's flank."""

    pinion: FlankLine
    wheel: FlankLine


class MarkSize(Record):
    """The size of a mark in the marking compound. `axis_ratio` is the major over the minor axis."""

    semi_major: float
    semi_minor: float
    axis_ratio: float


class PitchPointMark(Record):
    """The mark at the pitch point by both methods. A line or an edge has no `curvature`."""

    pinion_angle: float
    axis_ratio: float
    curvature: MarkSize | None
    topology: MarkSize
    outline: OnBothFlanks


class PathMark(Record):
    """The mark at one step of the path, which an edge may have `clipped`."""

    pinion_angle: float
    semi_major: float
    semi_minor: float
    clipped: bool
    outline: OnBothFlanks


class SweptMark(Record):
    """All that a full turn marks on one flank: its shares of area and face, and its bounds."""

    area_share: float
    face_share: float
    z: list[float] | None
    radius: list[float] | None
    reaches_edge: bool


class Pattern(Record):
    """The marks that the unloaded teeth leave in a marking compound."""

    pitch_point: PitchPointMark | None
    mean_axis_ratio: float | None
    marks: list[PathMark]
    swept: ByRole[SweptMark]


class UndercutSection(Record):
    """Where the flank is singular in one plane, and the `radius` at which the fillet trims it."""

    z: float
    singular_radius: float
    radius: float


class LoadedPair(Record):
    """One tooth pair's share of the load."""

    pair: int
    force: float
    """The force along the normal, in N."""
    torque: float
    """The torque on the pinion, in N·m."""
    peak_pressure: float
    """The highest pressure on the flank in MPa, or at the tip while that carries most of the force."""
    edge_pressure: float
    """The highest pressure at a tip or an end of the face, in MPa."""
    patch: Patch | None


class LoadedStep(Record):
    """The loaded mesh at one angle of the pinion."""

    pinion_angle: float
    transmission_error: float | None
    pairs: list[LoadedPair]


class LoadedContact(FurtherSafeties):
    """The contact under load, with pressures in MPa.

    Teeth that do not meet are not `covered`, and have a `reason` in place of the figures.
    """

    covered: bool
    torque: float
    reason: str
    pitch_point_pressure: float | None
    peak_pressure: float
    """The highest pressure on the flank, away from its edges."""
    tip_pressure: float | None
    """The highest pressure at a tip corner, if one carries."""
    end_pressure: float | None
    """The highest pressure at an end of the face, if one carries."""
    end_load_ratio: float
    """The load on the last twentieth of the face, over the mean."""
    patch_cut: bool
    """Whether an end of the face cuts the loaded patch."""
    root_safety: float | None
    """The safety of the weaker root."""
    flank_safety: float | None
    """The safety of the weaker flank."""
    notes: list[str]
    """What the two safeties assume."""
    tip_contact: bool
    tip_relief_needed: ByRole[float]
    """The tip relief, in all, that leaves each gear's tip without load."""
    tip_relief_length: ByRole[float]
    """The length for which that amount holds."""
    peak_to_peak: float | None
    """The range of the loaded transmission error."""
    steps: list[LoadedStep]


class Series(NamedTuple):
    """The points of a chart that share one label."""

    label: str
    x: list[float]
    y: list[float]


class Chart(NamedTuple):
    """A scatter plot, as the report draws it."""

    title: str
    x_label: str
    y_label: str
    series: list[Series]
    x_ticks: Sequence[float]


class PairDetails(Record):
    """The base of the figures of contact that only one kind of pair has."""

    _rows: ClassVar[Rows] = {}
    _rows_of_check: ClassVar[Rows] = {}  # the rows that `check` shows too

    def _charts(self) -> dict[str, Chart]:
        """Return the charts of these figures, by name."""
        return {}


class OnBothGears(Record):
    """One point, as it lies on each gear's flank."""

    pinion: Place
    wheel: Place


class CrossCheck(Record):
    """The footprint of the real solids when they are pressed together, beside the `analytic` mark."""

    pinion_angle: float
    semi_major: float | None
    semi_minor: float | None
    agrees: bool
    analytic: SemiAxes
    center_offset: float
    """The distance between the centres of the footprint and the mark."""
    direction_difference: float
    """The angle between their major axes."""
    center: OnBothGears
    outline: OnBothFlanks
