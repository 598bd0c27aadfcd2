"""The results of `rate` and `size`. Stresses are in MPa, torques in N·m, and speeds in rpm."""

from typing import Any

from gearcad.analysis.results.running import (
    Depth,
    Film,
    FurtherSafeties,
    Losses,
    Scuffing,
    Temperature,
)
from gearcad.analysis.results.sizes import ShaftForces
from gearcad.analysis.results.verdict import Verdict
from gearcad.model.design import Design
from gearcad.model.results import ByRole, Record
from gearcad.model.warnings import DesignWarning


class Factor(Record):
    """One influence factor of a rating."""

    value: float
    source: str
    """Where the value comes from: "computed", "assumed" or "given"."""
    key: str
    """The key that sets it, as `--set` names it."""


class FactorsUsed(Record):
    """The factors by their symbols in the standard. Only those that the method has are present."""

    K_A: Factor
    K_gamma: Factor
    K_v: Factor
    K_Hbeta: Factor
    K_Fbeta: Factor
    K_Halpha: Factor
    K_Falpha: Factor
    Y_F: Factor
    Y_S: Factor
    Y_beta: Factor
    Y_epsilon: Factor
    Y_B: Factor
    Y_DT: Factor
    Y_ST: Factor
    Y_NT: Factor
    Y_M: Factor
    Y_deltarelT: Factor
    Y_RrelT: Factor
    Y_X: Factor
    Z_H: Factor
    Z_E: Factor
    Z_epsilon: Factor
    Z_beta: Factor
    Z_BD: Factor
    Z_NT: Factor
    Z_L: Factor
    Z_v: Factor
    Z_R: Factor
    Z_W: Factor
    Z_X: Factor
    Z_s: Factor
    Z_u: Factor
    Z_oil: Factor
    K_o: Factor
    K_s: Factor
    K_H: Factor
    K_B: Factor
    Y_J: Factor
    Y_N: Factor
    Y_Z: Factor
    Z_I: Factor
    Z_N: Factor


class Strength(Record):
    """The stress, the limit and the safety of one gear's root or flank."""

    nominal_stress: float
    """σ_F0 or σ_H0: the stress without the load factors."""
    stress: float
    """σ_F or σ_H: the stress with the load factors K."""
    material_limit: float | None
    """σ_Flim or σ_Hlim: the material's endurance limit. It is None if that is unknown."""
    limit: float | None
    """σ_FG or σ_HG: the material's limit times the factors for life, finish, size and oil."""
    safety: float | None
    """The limit over the stress. It is None without a limit, or if the gears cannot turn."""
    basis: str
    """Where the limit comes from, or that it is an estimate."""
    factors: FactorsUsed
    damage: float | None
    """Miner's sum. It is there only under a spectrum, and None if a step is beyond the static limit."""
    step: int
    """The step of a spectrum, counted from 1, whose figures these are."""
    force: float
    """A worm wheel's tangential force in N. Only its flank has this and `allowed_force`, under AGMA."""
    allowed_force: float


class CriticalSection(Record):
    """The section of the root that is rated, at mid-face."""

    diameter: float | None
    thickness: float
    """s_Fn: the tooth's thickness in this section."""
    fillet_radius: float
    """ρ_F: the fillet's radius of curvature in this section."""
    lever: float | None
    """h_Fe: the bending arm of the standard's one load, if the method has one."""
    load_angle: float | None
    """α_Fen: the angle of that load, from square to the tooth."""


class ElementStress(Record):
    """The greatest principal stress in the fillet under the nominal torque, by finite elements."""

    stress: float
    """The peak, which lies at `z` and `radius`."""
    z: float
    radius: float
    mid_face: float
    """The highest stress at mid-face, or in the middle of either half of a herringbone."""
    unknowns: int
    """The number of unknowns of the model."""


class RootStrength(Strength):
    """A root's strength, with its section and any check by finite elements."""

    section: CriticalSection
    finite_elements: ElementStress | None


class GearRating(Record):
    """One gear's strength against each way to fail."""

    material: str
    cycles: float | None
    """How often each tooth is loaded in its life. It is None without a life and a speed."""
    root: RootStrength
    flank: Strength
    scuffing: Scuffing | None
    """This and each of those below are None where they are not rated."""
    temperature: Temperature | None
    wear: Depth | None
    deflection: Depth | None
    peak_root: RootStrength | None
    """The root under the load's `peak_torque`, against its static limit."""
    peak_flank: Strength | None


class MeshRating(Record):
    """The rating of one of several meshes. `torque` and `speed` are its pinion's, on its axle."""

    torque: float
    speed: float | None
    gears: ByRole[GearRating]
    allowable_torque: float | None
    """The torque that this mesh allows on the set's driver."""
    limited_by: str | None
    forces: ShaftForces
    """The forces in this mesh. Where several paths share the load, as planets do, each has an equal share."""
    losses: Losses | None
    """The losses of that share."""
    film: Film | None


class StandardRating(Record):
    """What one standard says of a drive, where several stand side by side."""

    method: str
    verdict: Verdict
    gears: ByRole[GearRating]
    allowable_torque: float | None
    limited_by: str | None


class Rating(Record):
    """The result of `rate`.

    A gear that has two meshes gets the root of the one in which its root is weaker, and likewise the
    flank.
    """

    name: str
    verdict: Verdict
    method: str
    torque: float
    speed: float | None
    power: float | None
    """The power, in kW."""
    life: float | None
    """The required running time, in hours."""
    gears: ByRole[GearRating]
    allowable_torque: float | None
    """The driver's torque at which the first safety falls to the required one."""
    limited_by: str | None
    """What sets the allowable torque, such as "pinion.flank" or "mesh.deflection"."""
    sun_mesh: MeshRating
    """A drive of several meshes has a key `<name>_mesh` for each. These two are a planetary set's."""
    ring_mesh: MeshRating
    forces: ShaftForces | None
    """The forces under the nominal torque. A drive of several meshes has them with each mesh."""
    output_torque: float | None
    """The torque on the output. It is None for a rack, or if the drive has no single output."""
    output_force: float | None
    """A rack's thrust in N, in place of a torque."""
    losses: Losses | None
    """The losses of the whole drive. They are None without a speed or a friction."""
    film: Film | None
    """The thinnest oil film of any mesh, on metal flanks that have a speed and a lubricant."""
    standards: dict[str, StandardRating]
    """The ratings under "iso" and "agma". It is there only if `compare` was asked for."""
    not_rated: list[str]
    """The ways to fail that the method leaves out."""
    warnings: list[DesignWarning]
    notes: list[str]
    """A sentence on each thing that was assumed."""

    _design: Design
    _maps: dict[str, Any] = {}  # the fields of the finite elements, by role

    @property
    def _mode_keys(self) -> list[str]:
        """The keys of the ways to fail that were rated, such as "root" and "flank"."""
        keys = dict.fromkeys(key for gear in self.gears.values() for key in gear)
        return [
            key
            for key in keys
            if any(isinstance(gear.get(key), dict) for gear in self.gears.values())
        ]


class Candidate(FurtherSafeties):
    """One pair that `size` proposes. Each list holds the pinion's value and the wheel's."""

    module: float
    diametral_pitch: float | None
    teeth: list[int]
    ratio: float
    face_width: float
    helix_angle: float
    profile_shift: list[float]
    tip_relief: list[float]
    center_distance: float
    volume: float
    """The volume of the two pitch cylinders, in cm³."""
    root_safety: float | None
    flank_safety: float | None
    efficiency: float | None
    verdict: Verdict
    tables: dict[str, Any]
    """The content of its design file."""
    design: Design
    """The pair as a design. This is only an attribute, and not a key."""


class AngledCandidate(Candidate):
    """One bevel or worm pair that `size` proposes. `face_width` is the wheel's."""

    pitch_diameters: list[float]


class PlanetaryCandidate(Candidate):
    """One planetary set that `size` proposes.

    Each list holds the sun's value, the planet's and the ring's. `volume` is that within the ring's
    outside.
    """

    planets: int
    outer_diameter: float


class Sizing(Record):
    """The result of `size`. A planetary set that is sized without a load has no torque or safeties."""

    ratio: float
    torque: float | None
    root_safety: float | None
    flank_safety: float | None
    candidates: list[Candidate]
    notes: list[str]
