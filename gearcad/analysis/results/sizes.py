"""The result of `check`."""

from collections.abc import Mapping
from typing import ClassVar, NamedTuple

from gearcad.analysis.results.blanks import BlankSizes
from gearcad.analysis.results.drives import CompoundFigures, DriveFigures, PlanetaryFigures
from gearcad.analysis.results.running import LOSS_ROWS, FurtherSafeties, Losses
from gearcad.analysis.results.verdict import Verdict
from gearcad.model.design import Design
from gearcad.model.results import ByRole, Record, Row, Rows
from gearcad.model.warnings import DesignWarning


class Undercut(Record):
    """Whether the cutter undercuts the tooth, and where."""

    present: bool
    onset_z: float | None
    """The |z| at which undercut starts or stops, if that is inside the face."""
    least_shift: float | None
    """The least profile shift that avoids it."""


class KeywaySize(Record):
    """The keyway as it is built."""

    width: float
    depth: float
    """The depth beyond the bore."""


class EndDiameters(Record):
    """The tip diameters at the -Z end (`bottom`) and the +Z end (`top`)."""

    bottom: float
    top: float


class Span(Record):
    """The length over several teeth, in the normal plane."""

    teeth: int
    length: float
    contact_diameter: float
    measurable: bool
    limits: list[float] | None
    """The lower and the upper limit, or None if the span cannot be measured at both."""


class Pins(Record):
    """The `distance` over or between pins, balls or wires of this `diameter`."""

    diameter: float
    distance: float | None
    contact_diameter: float | None
    measurable: bool
    limits: list[float] | None
    """The lower and the upper limit, or None if the distance cannot be measured at both."""


class Chord(Record):
    """A tooth's `thickness` at a `height` below its tip, on the circle of this `diameter`."""

    thickness: float
    height: float
    diameter: float | None
    limits: list[float]
    """The lower and the upper limit of the thickness."""


class Gauges(Record):
    """The inspection sizes in one section, with backlash and modifications included."""

    z: float
    span: Span | None
    pins: Pins | None
    chordal: Chord


class Inspection(Gauges):
    """A gear's inspection sizes."""

    sections: list[Gauges]
    """The same sizes in further planes, on a gear whose section changes along the face."""


class FlankTolerances(Record):
    """The tolerances of ISO 1328-1 for the gear's class."""

    single_pitch: float
    total_pitch: float
    profile_slope: float
    profile_form: float
    total_profile: float
    helix_slope: float
    helix_form: float
    total_helix: float
    runout: float


class Fit(Record):
    """The tolerance of a bore or of a keyway."""

    name: str | None
    """A class of ISO 286, or "ansi". A keyway's depth has none."""
    deviations: list[float]
    """The lower and the upper deviation."""
    is_default: bool


class Tolerances(Record):
    """One gear's tolerances, whether they were given or are the defaults."""

    thickness: float | None
    """How much thinner than the solid a tooth may be cut, measured as `backlash` is.

    It is None if a fit sets the limits.
    """
    thickness_is_default: bool
    bore: Fit | None
    keyway_width: Fit | None
    keyway_depth: Fit | None
    jis_grade: int | None
    radial_runout: float | None
    face_runout: float | None
    tip_diameter: list[float]
    """The lower and the upper deviation of the tip diameter."""
    mounting_distance: list[float] | None
    """The lower and the upper deviation of a bevel or face gear's mounting distance."""
    worst_tip_clearance: float | None
    iso_class: int | None
    flank: FlankTolerances | None


class DataSheet(NamedTuple):
    """What a kind adds to the data sheet and the drawing. Each group of rows has its place there."""

    variety: str | None = None  # the words that follow the kind's name
    shape: Rows = {}  # these rows follow the teeth and the module
    shift: Rows = {}  # these come before the diameters
    blank: Rows = {}  # these come before the face width
    cutter: Rows = {}  # these follow the common rows of the cutter
    modifications: Rows = {}  # these follow the depth of cut
    labels: Mapping[str, str] = {}  # other labels for common rows, by key
    span_over: str = "teeth"  # what a span counts: "teeth" or "gaps"
    pins: str = "Over {}"  # the label of the size over pins; the braces take "pins" or "balls"
    needs_balls: bool = False  # whether that size has to be measured with balls
    drawn_diameters: tuple[float, ...] = ()  # any to dimension beside those of tip, pitch and root
    drawn_radius: float | None = None  # the radius of the tips' arc along the face
    drawn_cones: Mapping[str, float] = {}  # each cone's angle to the axis, by name
    drawn_apex: str = ""  # the name of the origin, if lengths are drawn from there
    places: tuple[str, ...] = ()  # where each inspected section lies, in words
    diameters_at: str = "at mid-face"  # where the drawing says that the diameters hold
    limits: Rows = {}  # these rows come first among the tolerances


class GearSizes(Record):
    """One gear's sizes at mid-face. Each kind has a subclass that adds its keys."""

    kind: str
    teeth: int
    module: float
    face_width: float
    pitch_diameter: float | None
    base_diameter: float | None
    tip_diameter: float | None
    root_diameter: float | None
    end_diameters: EndDiameters | None
    """The tip diameters of a blank that is larger at one end."""
    tooth_depth: float
    profile_shift: float
    backlash: float
    """How much thinner the tooth is, in the normal plane."""
    tip_thickness: float
    """The least width of the tip land anywhere along the face, square to the tooth."""
    undercut: Undercut
    bore: float
    keyway: KeywaySize | None
    chamfer: float
    blank: BlankSizes
    material: str | None
    """The material's name, or "custom" for one that is given by its figures alone."""
    hardness: float | None
    inspection: Inspection
    tolerances: Tolerances

    def _sheet(self) -> DataSheet:
        """Return what this kind adds to the data sheet and the drawing."""
        return DataSheet()


class SpecificSliding(Record):
    """The specific sliding at each gear's root."""

    pinion: float
    wheel: float


class Force(Record):
    """The force on one gear, in N.

    `axial` is positive towards the gear's -Z end, and `radial` towards its axis.
    """

    tangential: float
    axial: float
    radial: float


class ShaftForces(Record):
    """The forces with the driving flanks in contact, and with the coast flanks."""

    drive: ByRole[Force]
    coast: ByRole[Force]


OUTPUT_ROWS = {
    "output_torque": Row("Output torque", 3, "N·m"),
    "output_force": Row("Thrust of the rack", 1, "N"),
}
_ROLES_WITH_FORCES = "pinion", "worm", "hub", "planet", "wheel", "sleeve", "sun", "ring"


def _force_rows(flank: str, components: tuple[str, ...], suffix: str = "") -> dict[str, Row]:
    """Return the rows of the forces on the "drive" or the "coast" flanks, for every role."""
    rows = {}
    for role in _ROLES_WITH_FORCES:
        for component in components:
            label = f"{role.capitalize()}'s {component} force{suffix}"
            rows[f"forces.{flank}.{role}.{component}"] = Row(label, 1, "N", unless_zero=True)
    return rows


FORCE_ROWS = {
    **_force_rows("drive", ("tangential", "axial", "radial")),
    **_force_rows("coast", ("axial", "radial"), suffix=", reversed"),
}


class PairFigures(FurtherSafeties):
    """Two gears as they are mounted. The last four keys are those of involutes on parallel axes."""

    center_distance: float
    ratio: float | None
    backlash: float | None
    """The least backlash anywhere, in the normal plane. It is negative if the teeth jam."""
    circumferential_backlash: float | None
    center_distance_tolerance: float | None
    """The given tolerance, plus or minus. If it is None, the limits are the default ones."""
    center_distance_limits: list[float] | None
    """The lower and the upper limit, or None if the axes meet."""
    backlash_limits: list[float] | None
    """The least and the greatest backlash within the tolerances of thickness and centre distance."""
    tip_clearance: float | None
    root_safety: float | None
    """The safety of the weaker root, if the design has a torque."""
    flank_safety: float | None
    """The safety of the weaker flank, if the design has a torque."""
    losses: Losses | None
    """The losses, if the design has a torque, and a speed or a friction."""
    forces: ShaftForces | None
    """The forces, if the design has a torque. In a planetary set they are those at one planet."""
    output_torque: float | None
    """The wheel's torque in N·m, less any `losses`."""
    output_force: float | None
    """A rack's thrust in N, in place of a torque."""
    working_pressure_angle: float
    contact_ratio: float
    working_pitch_diameters: list[float | None]
    overlap_ratio: float
    total_contact_ratio: float
    specific_sliding: SpecificSliding | None

    _rows: Rows = {
        "center_distance": Row("Centre distance", 4, "mm"),
        "center_distance_limits": Row("Its limits", 4, "mm"),
        "ratio": Row("Ratio", 4),
        "working_pressure_angle": Row("Working pressure angle", 4, "°"),
        "contact_ratio": Row("Transverse contact ratio", 3),
        "overlap_ratio": Row("Overlap ratio", 3, unless_zero=True),
        "backlash": Row("Backlash, normal", 4, "mm"),
        "backlash_limits": Row("Backlash within the limits", 4, "mm"),
        "tip_clearance": Row("Least tip clearance", 3, "mm"),
        "specific_sliding.pinion": Row("Specific sliding, pinion root", 2),
        "specific_sliding.wheel": Row("Specific sliding, wheel root", 2),
        "root_safety": Row("Least safety of a root", 2),
        "flank_safety": Row("Least safety of a flank", 2),
        "peak_root_safety": Row("The same of a root, at the peak", 2),
        "peak_flank_safety": Row("The same of a flank, at the peak", 2),
        "scuffing_safety": Row("Safety against scuffing", 2),
        "temperature_safety": Row("Safety against heat", 2),
        "wear_safety": Row("Safety against wear", 2),
        "deflection_safety": Row("Safety against deflection", 2),
        **LOSS_ROWS,
        **OUTPUT_ROWS,
        **FORCE_ROWS,
    }
    _drawn: ClassVar[tuple[str, ...]] = ("center_distance",)  # the rows that a drawing repeats


class Check(Record):
    """A design's dimensions and warnings. A gear alone has no `pair`."""

    name: str
    verdict: Verdict
    gears: ByRole[GearSizes]
    pair: PairFigures
    sun_mesh: PairFigures
    """A planetary set has this and `ring_mesh` in place of `pair`. The planet is the pinion of both."""
    ring_mesh: PairFigures
    planetary: PlanetaryFigures
    compound: CompoundFigures
    warnings: list[DesignWarning]
    notes: list[str]
    """A sentence on each value that was solved or changed for the user."""

    _design: Design

    @property
    def _meshes(self) -> dict[str, PairFigures]:
        """The figures of each mesh, by its key."""
        return {key: value for key, value in self.items() if isinstance(value, PairFigures)}

    @property
    def _drive_figures(self) -> list[DriveFigures]:
        """The figures of the set as a whole. A gear or a pair has none."""
        return [value for value in self.values() if isinstance(value, DriveFigures)]
