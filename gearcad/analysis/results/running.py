"""The results on friction, heat, scuffing and wear. Temperatures are in °C, and their rises in kelvin."""

from gearcad.model.results import Record, Row

LOSS_ROWS = {
    "losses.efficiency": Row("Efficiency", 2, "%"),
    "losses.power": Row("Power lost", 4, "kW"),
    "losses.friction": Row("Friction coefficient", 3),
}


class Losses(Record):
    """What friction between the teeth takes of the nominal load, without bearings, seals or churning."""

    power: float | None
    """The power that is lost, in kW. It is None without a speed."""
    efficiency: float
    """The output over the input, from 0 to 1."""
    reverse_efficiency: float
    """The same if the output drives. It is 0 where the drive locks."""
    friction: float
    """The mean coefficient. A drive of several meshes has the mean of theirs."""
    loss_factor: float | None
    """H_V of one mesh: its forces times their sliding speeds, over the input power."""
    power_by_formula: float | None
    """The loss with Ohlendorf's H_V for rigid teeth, as other programs give it. Only involutes on parallel
    axes have it."""
    lubricant: str
    oil_temperature: float | None
    oil_viscosity: float | None
    """The oil's viscosity at that temperature, in mm²/s."""


class Film(Record):
    """The worst figures anywhere on the loaded flanks."""

    thickness: float
    """The least thickness of the oil film, in mm."""
    ratio: float
    """λ: that thickness over the flanks' mean roughness Ra."""
    flash_temperature: float
    """The highest rise over `bulk_temperature`, within the contact."""
    bulk_temperature: float


class Scuffing(Record):
    """The safety against flanks that weld together. A worm pair has a p·v in place of temperatures."""

    safety: float
    limit: float
    """The highest integral temperature, or the highest p·v."""
    temperature: float | None
    """The integral temperature θ_int."""
    flash_temperature: float | None
    """The mean flash temperature θ_flaint along the path of contact."""
    bulk_temperature: float | None
    unloaded_temperature: float | None
    """What all these temperatures would be without load."""
    pressure_velocity: float | None
    """The mean pressure times the sliding speed, in MPa·m/s."""
    basis: str
    step: int
    """The worst step, counted from 1. It is there only under a spectrum."""


class Temperature(Record):
    """How hot a gear runs. A metal gear has the temperature of the inside of its housing."""

    safety: float
    """The limit over the flank's temperature, both in °C."""
    limit: float
    flank: float
    root: float
    unloaded_temperature: float
    basis: str
    step: int


class Depth(Record):
    """The wear of a plastic flank in its life, or the deflection of its tip, in mm."""

    safety: float
    limit: float
    depth: float
    basis: str
    step: int


class FurtherSafeties(Record):
    """The least safeties beside those of root and flank. Each is there only where it is rated."""

    scuffing_safety: float | None
    temperature_safety: float | None
    wear_safety: float | None
    deflection_safety: float | None
    peak_root_safety: float | None
    peak_flank_safety: float | None
