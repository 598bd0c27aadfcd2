"""Tooth contact analysis, as one result whose parts are worked out when they are first read."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from gearcad.analysis import advice, marks
from gearcad.analysis.bounded import first_touch
from gearcad.analysis.coupling import coupling_of, shaft_angle
from gearcad.analysis.engagement import ARCSECONDS, Engagement
from gearcad.analysis.loading import Loading, load_warnings
from gearcad.analysis.meshing import worm_efficiency
from gearcad.analysis.path import Path, flank_range, solve_path
from gearcad.analysis.pattern import COMPOUND, GapMap, gap_map, semi_axes
from gearcad.analysis.record import Record, warning
from gearcad.analysis.rolling import (
    Rolling,
    backlash,
    lead_extremes,
    pitch_angles,
    roll,
    tip_clearance,
)
from gearcad.analysis.undercut import undercut_line
from gearcad.geometry.numerics import Array, Values
from gearcad.geometry.worm import WormTooth
from gearcad.model.design import Design, Load, Subject, as_design, as_drive
from gearcad.model.errors import DesignError
from gearcad.model.parameters import Parameter

MOST_ANGLES = 10_001

_ANGLE = Parameter("angle", "", "", low=-3600, high=3600, unit="degrees")
_COMPOUND = Parameter("length", "", "", low=1e-4, high=0.5, unit="mm")
_FLANK = Parameter("choice", "", "", choices=("drive", "coast"))


def contact(
    pair: Subject,
    *,
    angles: Iterable[float] | None = None,
    compound: float = COMPOUND,
    flank: str = "drive",
    load: Load | None = None,
) -> "Contact":
    """How a pair or a coupling meshes with its assembly errors.

    `angles` are the pinion angles of the path, in degrees; by default they span the real tooth.
    `compound` is the marking compound's thickness in mm, and `flank` is "drive" or "coast".
    """
    as_drive(pair, "contact")
    design = as_design(pair) if load is None else replace(as_design(pair), load=load)
    sense = 1 if _FLANK.accept("flank", flank) == "drive" else -1
    return Contact(design, _accept_angles(angles), _COMPOUND.accept("compound", compound), sense)


def _accept_angles(angles: Iterable[float] | None) -> Array | None:
    if angles is None:
        return None
    if isinstance(angles, str) or not np.iterable(angles):
        raise DesignError(f"angles must be a list of degrees, such as [-5, 0, 5], not {angles!r}.")
    if isinstance(angles, np.ndarray) and angles.dtype == float and angles.ndim == 1:
        is_sound = 0 < len(angles) <= MOST_ANGLES and np.all(np.abs(angles) <= _ANGLE.high)
        if is_sound:
            return angles.copy()
    values = [_ANGLE.accept("angles", angle) for angle in islice(angles, MOST_ANGLES + 1)]
    if not 0 < len(values) <= MOST_ANGLES:
        raise DesignError(f"angles must hold 1 to {MOST_ANGLES:,} values. Change their step.")
    return np.array(values)


class Contact(Mapping[str, Any]):
    """The keys of `gearcad contact --json`, as attributes and as a read-only mapping."""

    def __init__(self, design: Design, degrees: Array | None, compound: float, sense: int) -> None:
        self._design, self._asked, self.compound = design, degrees, compound
        self._mesh = Engagement(as_drive(design, "contact"), sense)
        self._torque = design.load and design.load.torque
        self.name, self.flank = design.name, "drive" if sense > 0 else "coast"

    def __iter__(self) -> Iterator[str]:
        yield from ("name", "flank", "compound", "contact_type", "contact_ratio", "edge_contact")
        yield from ("backlash", "path", "mesh", "pattern", "undercut_line")
        yield from ("worm",) * self._mesh.is_worm + ("coupling",) * self._mesh.is_coupling
        yield from ("load",) * (self._torque is not None)
        yield "warnings"

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, key: str) -> Any:
        if key not in list(self):
            raise KeyError(key)
        return getattr(self, key)

    def __repr__(self) -> str:
        return f"<Contact of {self.name!r}: {', '.join(self)}>"

    def to_dict(self) -> Record:
        """Everything, as plain data that `json.dumps` takes."""
        return Record(self)

    @cached_property
    def contact_type(self) -> str:
        """ "point" or "line", at the pitch point."""
        if self._mesh.is_coupling:
            return "point" if shaft_angle(self._mesh) else "line"
        return "line" if self._solve(np.array([self._look_angle])).is_line[0] else "point"

    @cached_property
    def contact_ratio(self) -> float:
        """The pitches for which one pair touches flank to flank; on a coupling, the teeth that do."""
        if self._mesh.is_coupling:
            lead = self._rolling.touch.lead
            gaps = (self._rolling.lead - lead) * self._mesh.wheel.lever if self._meets else np.inf
            return float(np.sum(gaps < self.compound) / lead.shape[1])
        start, stop = self._range or (0.0, 0.0)
        return (stop - start) / self._mesh.pinion.pitch

    @cached_property
    def edge_contact(self) -> bool:
        """Whether the contact lies on an end of the face anywhere along its path."""
        rolling = self._rolling
        if not self._meets or self.contact_type == "line":
            return False
        if np.any(rolling.on_edge[rolling.carrier, np.arange(len(rolling.angles))]):
            return True
        if self._mesh.is_coupling:
            return False
        ends = () if self._mesh.is_worm else self._range or ()
        return bool(self._solve(np.array([self._look_angle, *ends])).on_edge.any())

    @cached_property
    def backlash(self) -> float | None:
        """The least play that is left, in mm; negative where the teeth jam."""
        return self._play if math.isfinite(self._play) else None

    @cached_property
    def path(self) -> list[Record]:
        """One tooth pair at each angle. An angle with no solution is left out, with a warning."""
        mesh, (degrees, path, zero) = self._mesh, self._path
        error = self._arcseconds(path.touch.lead - zero)
        turn = degrees * mesh.ratio / mesh.wheel_radian + error / 3600
        columns = (degrees, turn, error, *path.touch[1:5], *semi_axes(path, self.compound))
        rows, row = [], Record.of_plain
        for values, on_flank, on_edge in zip(
            (np.transpose(columns) + 0.0).tolist(),
            path.on_flank.tolist(),
            path.on_edge.tolist(),
            strict=True,
        ):
            angle, wheel_angle, arcseconds, radius, z, mate_radius, mate_z, major, minor = values
            if not math.isnan(arcseconds):
                rows.append(row(
                    pinion_angle=angle, wheel_angle=wheel_angle, transmission_error=arcseconds,
                    on_flank=on_flank, on_edge=on_edge,
                    pinion=row(radius=radius, z=z), wheel=row(radius=mate_radius, z=mate_z),
                    ellipse=None if math.isnan(major) else row(semi_major=major, semi_minor=minor),
                ))  # fmt: skip
        if self._loading is not None:
            angles = np.radians([step.pinion_angle for step in rows])
            loaded = self._loading.along(angles, lambda lead: self._arcseconds(lead - zero))
            rows = [Record(step | more) for step, more in zip(rows, loaded, strict=True)]
        return rows

    @cached_property
    def mesh(self) -> Record:
        """The real transmission error over one pitch, and the pair that carries at each angle."""
        mesh, rolling = self._mesh, self._rolling
        if not np.isfinite(rolling.lead).all():
            return Record(peak_to_peak=None, steps=[])
        least, most = lead_extremes(mesh, rolling)
        errors = self._arcseconds(rolling.lead - rolling.lead[0])
        steps = [
            Record(
                pinion_angle=np.degrees(angle), pair=rolling.pairs[pair], transmission_error=error
            )
            for angle, pair, error in zip(rolling.angles, rolling.carrier, errors, strict=True)
        ]
        return Record(peak_to_peak=abs(self._arcseconds(most - least)), steps=steps)

    @cached_property
    def pattern(self) -> Record:
        """The marks that a compound shows: at the pitch point, along the path, and swept."""
        mesh, compound = self._mesh, self.compound
        degrees, path, _ = self._path
        whole = self._solve(np.linspace(*self._range, 101)) if self._range else None
        look = np.array([self._look_angle])
        return Record(
            pitch_point=marks.single_mark(mesh, look, self._solve(look), compound),
            mean_axis_ratio=whole and marks.mean_axis_ratio(whole),
            marks=marks.path_marks(mesh, degrees, path, compound),
            swept={role: marks.swept_mark(gaps, compound) for role, gaps in self._gap_maps.items()},
        )

    @cached_property
    def undercut_line(self) -> Record:
        teeth = (self._mesh.pinion, self._mesh.wheel)
        return Record(dict(zip(self._design.gears, map(undercut_line, teeth), strict=True)))

    @cached_property
    def worm(self) -> Record | None:
        """The gap map over the wheel's flank, the gaps where oil enters and leaves, and efficiency."""
        worm, gaps = self._mesh.pinion, self._gap_maps.get("wheel")
        if not isinstance(worm, WormTooth):
            return None
        values = worm_efficiency(worm, self._design.load)
        return Record(values | (marks.worm_gaps(gaps, self._mesh.sense) if gaps else {}))

    @cached_property
    def coupling(self) -> Record | None:
        if not (self._mesh.is_coupling and self._meets):
            return None
        return coupling_of(self._mesh, self._rolling, self._play, self.compound)

    @cached_property
    def load(self) -> Record | None:
        """Forces, pressures and the loaded transmission error, if the design has a torque."""
        if self._torque is None:
            return None
        if self._loading is None:
            cause = "a worm pair is not covered" if self._mesh.is_worm else "the teeth do not meet"
            return Record(
                covered=False, torque=self._torque, reason=f"no pressure is given: {cause}."
            )
        zero = self._rolling.lead[0] if np.isfinite(self._rolling.lead[0]) else 0.0
        return self._loading.summary(self._look_angle, lambda lead: self._arcseconds(lead - zero))

    @cached_property
    def warnings(self) -> list[Record]:
        mesh = self._mesh
        play = self._play if self._meets else math.inf
        found = list(advice.fit_warnings(play, tip_clearance(mesh), mesh.module))
        found += advice.pair_warnings(mesh)
        if self._meets and not mesh.is_coupling:
            found += advice.ratio_warnings(self.contact_ratio)
        if self.edge_contact:
            found.append(warning(
                "edge_contact",
                "the contact runs on an end of the face, where the edge takes the whole load."
                " Crown a gear more, widen the face, or reduce the assembly errors.",
            ))  # fmt: skip
        if missing := len(self._path[0]) - len(self.path):
            found.append(warning(
                "unsolved_angles",
                f"{missing} of the angles are left out of the path: the flanks have no contact"
                " there, even when extended. Ask for angles nearer to the mesh.",
            ))  # fmt: skip
        return [*found, *load_warnings(self.load)]

    @cached_property
    def _loading(self) -> Loading | None:
        load = self._design.load
        if load is None or load.torque is None or self._mesh.is_worm or not self._meets:
            return None
        return Loading(self._mesh, load)

    @cached_property
    def _rolling(self) -> Rolling:
        return roll(self._mesh, pitch_angles(self._mesh, 48))

    @property
    def _meets(self) -> bool:
        return bool(np.isfinite(self._rolling.lead).any())

    @cached_property
    def _play(self) -> float:
        return backlash(self._mesh, self._rolling) if self._meets else math.inf

    @cached_property
    def _range(self) -> tuple[float, float] | None:
        return None if self._mesh.is_coupling else flank_range(self._mesh)

    @cached_property
    def _look_angle(self) -> float:
        """The pitch point, or failing that the middle of the path. A coupling's nearest tooth."""
        mesh = self._mesh
        if mesh.is_coupling:
            return float(self._rolling.pairs[self._rolling.carrier[0]] * mesh.pinion.pitch)
        angle = mesh.pitch_angle(np.array([mesh.middle]))
        if mesh.pinion.twist_rate and not mesh.is_worm:
            path = self._solve(angle)
            if np.isfinite(path.touch.lead[0]) and not path.is_line[0]:
                angle = mesh.pitch_angle(np.abs(path.touch.z) if mesh.middle else path.touch.z)
        if self._solve(angle).on_flank[0] or self._range is None:
            return float(angle[0])
        return sum(self._range) / 2

    @cached_property
    def _path(self) -> tuple[Array, Path, float]:
        """The angles in degrees, the path, and the lead at angle 0."""
        degrees = self._asked
        if degrees is None and self._mesh.is_coupling:
            degrees = np.linspace(-180, 180, 73)
        elif degrees is None:
            degrees = np.degrees(np.linspace(*self._range, 41)) if self._range else np.zeros(0)
        path = self._solve(np.radians(np.append(0.0, degrees)))
        solved = path.touch.lead[np.isfinite(path.touch.lead)]
        return degrees, path.take(slice(1, None)), float(solved[0]) if solved.size else 0.0

    @cached_property
    def _gap_maps(self) -> dict[str, GapMap]:
        return {
            role: gap_map(self._mesh, self._rolling, on_wheel=bool(index))
            for index, role in enumerate(self._design.gears)
            if self._meets and role != "worm"
        }

    def _arcseconds(self, lead: Values) -> Array:
        return np.asarray(self._mesh.sense * lead * ARCSECONDS / self._mesh.wheel_radian)

    def _solve(self, angles: Array) -> Path:
        if not self._mesh.is_coupling:
            return solve_path(self._mesh, angles)
        # Hub and sleeve have the same profile, so only their bounded flanks have a first touch.
        touch, on_edge = first_touch(self._mesh, angles)
        real, nothing = np.isfinite(touch.lead), np.full((2, len(angles), 3), np.nan)
        touch = touch._replace(lead=np.where(real, touch.lead, np.nan))
        return Path(touch, real, np.zeros_like(real), on_edge, nothing[..., 0], nothing)
