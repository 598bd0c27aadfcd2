"""How the flanks of one kind of pair rub on each other. A pair may name a subclass."""

import math
from collections.abc import Iterable
from typing import ClassVar

import numpy as np

from gearcad.analysis.faults.mesh_warnings import parted_error
from gearcad.analysis.load.load_sharing import LoadedMesh, share_load
from gearcad.analysis.load.sliding import flank_speeds, loss_factor
from gearcad.analysis.rating.methods.limits import rated_material
from gearcad.analysis.rating.methods.method import ContactSample, StressMethod
from gearcad.model.strength.load import Load
from gearcad.model.strength.lubrication import Lubrication
from gearcad.model.warnings import DesignWarning
from gearcad.standards.capacity import plastics
from gearcad.standards.capacity.lubricants import (
    RollingContact,
    flash_temperature,
    rolling_friction,
)

_FULLY_LOADED_LINE = 0.25  # of the heaviest line's force; a lighter line counts less in a mean
_PROFILE_LENGTH = 2.1  # modules, of the part of a full-depth profile that meets its mate
_ROUGH_POSITIONS = 12
_ROUGH_SLICES = 16
_TINY = 1e-12  # no figure of a sample may be 0, as the search for a torque scales them


def angular_speed(load: Load) -> float:
    """Return the pinion's speed in rad/s, or 0 if the load has none."""
    return (load._speed or 0.0) * math.pi / 30


class Rubbing:
    """By default the flanks roll, and every figure comes from the loaded contact."""

    rolls: ClassVar[bool] = True  # whether the contact passes over the flanks, so that a film forms
    knows_friction_at_no_speed: ClassVar[bool] = False  # whether one is assumed without a speed
    has_housing: ClassVar[bool] = False  # whether its oil is always balanced against a housing
    has_formula: ClassVar[bool] = False  # whether its `heating_loss_factor` is a closed form
    scuffing_basis: ClassVar[str] = "the integral temperature of the loaded contact"

    def __init__(self, method: StressMethod) -> None:
        self.method = method
        self.mesh = method.mesh

    def with_figures(self, sample: ContactSample, loaded: LoadedMesh) -> ContactSample:
        """Return the sample with what this class needs to know of a solution."""
        force = loaded.force
        speeds = flank_speeds(loaded)
        with np.errstate(all="ignore"):
            flash = flash_temperature(
                1.0,
                loaded.pressures.peak,
                loaded.pressures.half_width,
                speeds.sliding / 1000,
                (speeds.on_pinion / 1000, speeds.on_wheel / 1000),
            )
        # The standard takes its mean along the path, so each line of contact counts alike.
        line_force = force.sum(axis=1)
        by_line = np.sum(force * np.nan_to_num(flash), axis=1) / np.maximum(line_force, _TINY)
        weights = np.minimum(line_force / (_FULLY_LOADED_LINE * line_force.max()), 1.0)
        return sample._replace(
            loss_factor=max(loss_factor(loaded), _TINY),
            line_load=float(np.average(loaded.line_load, weights=force)),
            entraining_speed=max(float(np.average(speeds.entraining, weights=force)), _TINY),
            mean_flash=max(float(np.average(by_line, weights=weights)), _TINY),
        )

    def rough_sample(self, load: Load) -> ContactSample:
        """Return a sample that is good enough for the heat that this mesh gives to a housing."""
        loaded = share_load(self.mesh, self.mesh.positions(_ROUGH_POSITIONS), load, _ROUGH_SLICES)
        if loaded is None:
            raise parted_error(self.mesh)
        return self.with_figures(self.method.sample(loaded), loaded)

    @property
    def roughness(self) -> float:
        """The mean Ra of both flanks, in µm."""
        materials = [rated_material(gear) for gear in self.mesh.gears.values()]
        return sum(material.mean_flank_roughness for material in materials) / 2

    def oiled_friction(
        self, load: Load, sample: ContactSample, lubrication: Lubrication, celsius: float
    ) -> float:
        """Return the coefficient of friction of metal flanks, with their oil at this temperature."""
        contact = self._rolling_contact(load, sample)
        return rolling_friction(contact, lubrication.oil, celsius, self.roughness)

    def _rolling_contact(self, load: Load, sample: ContactSample) -> RollingContact:
        return RollingContact(
            line_load=sample.line_load * (load.face_load_factor or 1.0),
            velocity=self.method.velocity(load) or 0.0,
            rolling_ratio=sample.entraining_speed / self.mesh.pinion.pitch_radius,
            radius=1 / sample.curvature,
        )

    def efficiencies(self, friction: float, loss_factor: float) -> tuple[float, float]:
        """Return the efficiency with the pinion driving, and that with the wheel driving."""
        efficiency = max(1 - friction * loss_factor, 0.0)
        return efficiency, efficiency

    def heating_loss_factor(self, sample: ContactSample) -> float:
        """Return the H_V from which heat and wear are worked out."""
        return sample.loss_factor

    def mean_flash(self, load: Load, sample: ContactSample, friction: float) -> float:
        """Return the mean flash temperature along the path of contact, in kelvin."""
        by_given_factor = (load.face_load_factor or 1.0) ** 0.75
        return float(
            friction * sample.mean_flash * math.sqrt(angular_speed(load)) * by_given_factor
        )

    def seizing_limit(self, lubrication: Lubrication) -> float | None:
        """Return the p·v in MPa·m/s at which the flanks seize, if that takes the place of scuffing."""
        return None

    def housing_conductance(self, load: Load) -> float:
        """Return the heat that the housing sheds, in W/(m²·K)."""
        return 1 / plastics.CLOSED_HOUSING

    def heated_teeth(self, index: int) -> int:
        """Return the number of teeth among which a gear's share of the heat is spread."""
        return self.method.flanks[index].tooth.count

    def profile_length(self, index: int) -> float:
        """Return the length of a gear's profile that wears, in mm."""
        return _PROFILE_LENGTH * self.mesh.module

    def tip_deflection(self, load: Load) -> float | None:
        """Return the deflection of a tip by VDI 2736 in mm, on the pairs for which it has a formula."""
        return None

    def warnings(self, load: Load, lubrication: Lubrication) -> Iterable[DesignWarning]:
        """Yield the cautions that only this pair has."""
        return ()

    def notes(self, load: Load, lubrication: Lubrication) -> Iterable[str]:
        """Say what only this pair assumes."""
        return ()
