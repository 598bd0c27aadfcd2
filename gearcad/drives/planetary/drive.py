"""How a planetary set works: its meshes, the poses of its parts, and what `check` says of it."""

import cmath
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from gearcad.analysis.results.drives import Pin, PlanetaryFigures
from gearcad.analysis.results.sizes import GearSizes
from gearcad.drives.planetary.notes import assembly_notes, fitting_notes
from gearcad.drives.planetary.set import Planetary
from gearcad.drives.planetary.spacing import neighbour_gap, places_of_planets
from gearcad.geometry.motions import rotation_matrix, translation_matrix
from gearcad.geometry.teeth import validated_tooth
from gearcad.model.assembly.drive import Drive, Summary
from gearcad.model.assembly.pairs import PairInDrive
from gearcad.model.assembly.places import LoadCase, MeshPlace, PlacedPart
from gearcad.model.errors import DesignError
from gearcad.model.strength.load import Load
from gearcad.model.warnings import DesignWarning, warning
from gearcad.standards import planets as rules

_LEAST_GAP = 0.25  # modules between two planets
_X_AXIS, _Y_AXIS, _Z_AXIS = range(3)


class PlanetaryDrive(Drive[Planetary]):
    """A planetary set at work. Its two meshes are those of one planet, as the carrier sees them."""

    describes = Planetary
    checks_collisions = True

    def __init__(self, subject: Planetary) -> None:
        super().__init__(subject)
        self.driver = subject.driver or ("ring" if subject.held == "sun" else "sun")

    def pairs(self) -> list[PairInDrive]:
        return [self._pair_with("sun"), self._pair_with("ring")]

    def _pair_with(self, mate: str) -> PairInDrive:
        """Return a planet's mesh with the sun or the ring.

        The planet is the pinion of both, so a pin that leans is one misalignment of both. The sun presses
        on the planet's -Y flanks, unless the carrier drives. The ring takes the other flanks.
        """
        planetary = self.subject
        sun_torque = self._torque_ratios["sun"]
        sense_at_sun = 1 if sun_torque > 0 else -1
        torque_per_planet = abs(sun_torque) / planetary.planets
        load_case = LoadCase(
            sense=sense_at_sun if mate == "sun" else -sense_at_sun,
            torque=torque_per_planet * planetary.planet.teeth / planetary.sun.teeth,
            speed=abs(self._speed_ratios["planet_on_pin"]),
            mesh_load_factor=rules.default_mesh_load_factor(planetary.planets),
            loadings_per_turn=(1, planetary.planets),
            is_idler=(True, False),
            pinion_drives=self._sun_feeds_planets(self.driver) == (mate == "ring"),
        )
        # Planets go in along their axes, so it does not matter that they could not go in radially.
        waived = ("trimming_interference",)
        return PairInDrive(
            planetary.planet,
            self.gears[mate],
            roles=("planet", mate),
            place=MeshPlace(mate, load_case, shares_distance=True, waived_warnings=waived),
            is_fitted=True,
            center_distance=planetary._distance,
            center_distance_tolerance=planetary.center_distance_tolerance,
            horizontal_misalignment=planetary.horizontal_misalignment,
            vertical_misalignment=planetary.vertical_misalignment,
        )

    def _sun_feeds_planets(self, driver: str) -> bool:
        return rules.sun_feeds_planets(self.subject._given.teeth, self.subject.held, driver)

    def efficiencies(self, of_meshes: Mapping[str, tuple[float, float]]) -> tuple[float, float]:
        teeth = self.subject._given.teeth
        held = self.subject.held
        (output,) = set(rules.MEMBERS) - {held, self.driver}
        on_carrier = math.prod(forward for forward, _ in of_meshes.values())
        return (
            rules.efficiency(teeth, held, self.driver, on_carrier),
            rules.efficiency(teeth, held, output, on_carrier),
        )

    @property
    def _speed_ratios(self) -> dict[str, float]:
        return rules.speed_ratios(self.subject._given.teeth, self.subject.held, self.driver)

    @property
    def _torque_ratios(self) -> dict[str, float]:
        return rules.torque_ratios(self.subject._given.teeth, self.driver)

    @property
    def _places(self) -> list[float]:
        """Each planet's angle on the carrier, in turns."""
        return places_of_planets(self.subject._given.teeth, self.subject.planets)

    @property
    def _ring_angle_at_rest(self) -> float:
        """Half a pitch, in radians, for a planet of odd count, which has a tooth where others have a gap."""
        is_odd = self.subject.planet.teeth % 2 == 1
        return math.pi / self.subject.ring.teeth if is_odd else 0.0

    def _planet_angle(self, pin_angle: float, sun_angle: float) -> float:
        """Return the direction of a planet's tooth 0, given those of its pin and the sun's tooth 0.

        All are in radians. A gap of the planet faces the sun when the sun's tooth 0 points at the pin.
        """
        teeth = self.subject._given.teeth
        rolled = (teeth.sun * (pin_angle - sun_angle) - math.pi) / teeth.planet
        return pin_angle + math.pi + rolled

    def poses(self, angle: float) -> list[PlacedPart]:
        planetary = self.subject
        angles = {member: -angle * ratio for member, ratio in self._speed_ratios.items()}
        ring_angle = angles["ring"] + self._ring_angle_at_rest
        parts = [
            PlacedPart("sun", "sun", rotation_matrix(_Z_AXIS, angles["sun"])),
            PlacedPart("ring", "ring", rotation_matrix(_Z_AXIS, ring_angle)),
        ]
        skew = rotation_matrix(_X_AXIS, -math.radians(planetary.horizontal_misalignment))
        tilt = rotation_matrix(_Y_AXIS, math.radians(planetary.vertical_misalignment))
        lean = skew @ tilt
        # In the frame of a mesh, the sun lies on the planet's +X side.
        out_to_pin = translation_matrix(_X_AXIS, -planetary._distance)
        for number, place in enumerate(self._places, start=1):
            pin_angle = 2 * math.pi * place + angles["carrier"]
            pin_frame = rotation_matrix(_Z_AXIS, pin_angle + math.pi) @ out_to_pin @ lean
            angle_on_pin = self._planet_angle(pin_angle, angles["sun"]) - pin_angle - math.pi
            pose = pin_frame @ rotation_matrix(_Z_AXIS, angle_on_pin)
            parts.append(PlacedPart(f"planet_{number}", "planet", pose))
        return parts

    def poses_on_bed(self) -> list[PlacedPart]:
        widths = [2 * validated_tooth(gear).half_width for gear in self.gears.values()]
        if max(widths) - min(widths) > 1e-6:
            raise DesignError(
                "the narrower gears would float above the bed. Give all three one face_width.",
                key="face_width",
            )
        if any(getattr(gear, "bottom_boss", None) for gear in self.gears.values()):
            raise DesignError(
                "a bottom_boss would lift the gears above the bed. Give it as boss, on the top.",
                key="bottom_boss",
            )
        aligned = replace(
            self.subject,
            **self.subject._given._asdict(),
            horizontal_misalignment=0,
            vertical_misalignment=0,
        )
        return PlanetaryDrive(aligned).poses(0.0)

    def summary(self, sizes: Mapping[str, GearSizes], load: Load | None) -> Summary:
        figures = self._figures(load)
        notes = [
            *fitting_notes(self.subject, sizes),
            *assembly_notes(self.subject, figures),
            *self.load_notes(load),
        ]
        return Summary({"planetary": figures}, list(self._warnings(figures)), notes)

    def _figures(self, load: Load | None) -> PlanetaryFigures:
        planetary = self.subject
        teeth = planetary._given.teeth
        planets = planetary.planets
        distance = planetary._distance
        speed_ratios = self._speed_ratios
        torque_ratios = self._torque_ratios
        (output,) = set(rules.MEMBERS) - {planetary.held, self.driver}
        is_equally_spaced = rules.fit_equally_spaced(teeth.sun, teeth.ring, planets)

        # What follows from a speed or a torque is None without one.
        speed = load and load._speed
        torque = load and load._torque  # N·m
        carrier_torque = torque and abs(torque * torque_ratios["carrier"])
        return PlanetaryFigures(
            ratio=1 / speed_ratios[output],
            held=planetary.held,
            driver=self.driver,
            output=output,
            planets=planets,
            center_distance=distance,
            spacing="equal" if is_equally_spaced else "unequal",
            phasing=rules.phasing(teeth.sun, teeth.ring, planets),
            neighbour_clearance=neighbour_gap(
                self._places, distance, planetary._planet_outer_radius
            ),
            speed_ratios=speed_ratios,
            torque_ratios=torque_ratios,
            speeds=speed and {member: speed * ratio for member, ratio in speed_ratios.items()},
            torques=torque and {member: torque * ratio for member, ratio in torque_ratios.items()},
            output_torque=torque and abs(torque * torque_ratios[output]),
            efficiency=None,
            reverse_efficiency=None,
            pin_force=carrier_torque and 1000 * carrier_torque / distance / planets,
            ring_turn=math.degrees(self._ring_angle_at_rest),
            pins=self._pins(),
        )

    def _pins(self) -> list[Pin]:
        """Describe each planet's pin, with the sun and the carrier at angle 0."""
        teeth = self.subject._given.teeth
        exact_places = rules.planet_turns(teeth.sun, teeth.ring, self.subject.planets)
        phases = rules.mesh_phases(teeth.sun, exact_places)
        pins = []
        for place, phase in zip(self._places, phases, strict=True):
            pin_angle = 2 * math.pi * place
            center = cmath.rect(self.subject._distance, pin_angle)
            planet_angle = math.degrees(self._planet_angle(pin_angle, 0.0))
            pin = Pin(
                angle=360 * place,
                x=round(center.real, 9),
                y=round(center.imag, 9),
                phase=float(phase),
                turn=round(planet_angle, 9) % 360,
            )
            pins.append(pin)
        return pins

    def _warnings(self, figures: PlanetaryFigures) -> Iterator[DesignWarning]:
        gap = figures.neighbour_clearance
        least = _LEAST_GAP * self.subject.planet._module
        if gap is not None and gap < least:
            yield warning(
                "close_planets",
                f"only {gap:.3f} mm is left between two planets.",
                "Use fewer, or a larger sun.",
                role="assembly",
                key="planets",
                figures={"gap": gap, "least": least},
            )

    def load_notes(self, load: Load | None) -> Iterator[str]:
        if load and load._torque and self.subject.planets > 1:
            factor = load.mesh_load_factor or rules.default_mesh_load_factor(self.subject.planets)
            advice = "" if load.mesh_load_factor else " Give mesh_load_factor for another."
            yield (
                f"the heaviest planet is rated for {factor:.3g} times an equal share of the load, and its"
                f" teeth are bent both ways.{advice}"
            )
