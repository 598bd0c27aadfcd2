"""What results say of a mesh: its figures, its warnings and its notes."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import ClassVar

from gearcad.analysis.contact.solution import UnloadedContact
from gearcad.analysis.contact.solvers.solver import true_contact_ratio
from gearcad.analysis.contact.whole_mesh import backlash, tip_clearance
from gearcad.analysis.faults import mesh_warnings
from gearcad.analysis.forces import Wrench, mean_normal, wrenches_of
from gearcad.analysis.load.load_report import LoadReport
from gearcad.analysis.load.loading import loading_of
from gearcad.analysis.pairs.geometry import PairGeometry
from gearcad.analysis.results.contact import PairDetails
from gearcad.analysis.results.sizes import GearSizes, PairFigures, ShaftForces
from gearcad.model.strength.load import Load
from gearcad.model.warnings import DesignWarning

_MM_PER_M = 1000


class PairChecks:
    """The figures and warnings that a search finds for any pair. A pair may name a subclass."""

    # The advice for a contact ratio that is too low.
    more_contact: ClassVar[str] = (
        "Use more teeth, a longer addendum or a smaller pressure angle or centre distance."
    )
    # The result of `contact` takes its unloaded entries from the first class, and its loaded ones from
    # the second. It holds `contact_details` under the key, if there is one.
    solution: ClassVar[type[UnloadedContact]] = UnloadedContact
    load_report: ClassVar[type[LoadReport]] = LoadReport
    details_key: ClassVar[str] = ""

    def __init__(self, mesh: PairGeometry) -> None:
        self.mesh = mesh

    def handbook_figures(self, load: Load | None) -> PairFigures:
        """Return the `contact_ratio`, and whatever else a handbook gives for this pair."""
        return PairFigures(contact_ratio=true_contact_ratio(self.mesh))

    def contact_details(self, solution: UnloadedContact, load: Load | None) -> PairDetails | None:
        """Return what only this pair has to say of its contact."""
        return None

    def wrenches(self, load: Load) -> list[Wrench]:
        """Return what a unit of normal force does to the pinion and to the wheel."""
        mesh = self.mesh
        point, normal = mesh.load_line()
        loading = loading_of(mesh, load) if self.force_wanders() else None
        if loading:
            normal = mean_normal(loading.through_pitch)
        return wrenches_of(mesh, point, normal, mesh.friction(load))

    def force_wanders(self) -> bool:
        """Say whether the force's direction has to be taken from the loaded contact."""
        return self.mesh.mounting.is_out_of_line

    def judged_ratios(self, figures: PairFigures) -> tuple[float, float]:
        """Return the contact ratio that the verdict rests on, and the overlap that adds to it."""
        return figures.contact_ratio, figures.get("overlap_ratio", 0.0)

    def ratio_warnings(self, ratio: float, overlap: float) -> Iterable[DesignWarning]:
        """Yield a warning if the contact ratio, with the overlap ratio, is too low."""
        return mesh_warnings.ratio_warnings(self.mesh, ratio, overlap, self.more_contact)

    def collision_warnings(self) -> Iterable[DesignWarning]:
        """Yield the warnings about teeth that run into each other."""
        return mesh_warnings.collision_warnings(self.mesh)

    def flank_warnings(self) -> Iterable[DesignWarning]:
        """Yield the warnings about a tip that runs past the end of its mate's flank."""
        return mesh_warnings.fillet_warnings(self.mesh)

    def face_warnings(self) -> Iterable[DesignWarning]:
        """Yield the warnings about how the two faces overlap."""
        return mesh_warnings.face_warnings(self.mesh)

    def wear_warnings(self, figures: PairFigures) -> Iterable[DesignWarning]:
        """Yield the warnings about sliding, which `check` adds from its handbook figures."""
        return ()

    def notes(self, sizes: Mapping[str, GearSizes]) -> Iterable[str]:
        """Say what fitting did to the gears, whose `sizes` are given by role."""
        return ()


def checks_of(mesh: PairGeometry) -> PairChecks:
    """Return the checks that a mesh names, or else those for any pair."""
    checks: PairChecks = (mesh.checks or PairChecks)(mesh)
    return checks


def meshing_warnings(
    mesh: PairGeometry, load: Load | None, figures: PairFigures | None = None
) -> Iterator[DesignWarning]:
    """Yield all that follows from how the two shapes meet. Only the `load`'s friction counts.

    `figures` are the handbook's, and may be given if they are at hand.
    """
    checks = checks_of(mesh)
    figures = figures or checks.handbook_figures(load)
    yield from mesh_warnings.fit_warnings(mesh)
    yield from checks.collision_warnings()
    yield from checks.flank_warnings()
    teeth_meet = math.isfinite(backlash(mesh))
    if teeth_meet:
        yield from checks.ratio_warnings(*checks.judged_ratios(figures))
        efficiency = figures.get("efficiency")
        if efficiency:
            yield from mesh_warnings.locking_warnings(
                efficiency["worm_driving"], figures["friction"]
            )
    yield from checks.face_warnings()
    yield from mesh_warnings.doubling_warnings(mesh)


def pair_figures(mesh: PairGeometry, load: Load | None) -> PairFigures:
    """Return the figures that every pair has, and those of its handbook."""
    clearance = tip_clearance(mesh)
    normal_backlash = backlash(mesh)
    handbook = checks_of(mesh).handbook_figures(load)
    efficiency = handbook["efficiency"]["worm_driving"] if "efficiency" in handbook else 1.0
    common = {
        "center_distance": mesh.center_distance,
        "ratio": mesh.wheel.count / mesh.pinion.count,
        "backlash": normal_backlash,
        "circumferential_backlash": normal_backlash / mesh.cos_helix,
        "tip_clearance": clearance,
        "forces": _shaft_forces(mesh, load),
        # The wheel of a mesh within a set need not be the set's output.
        **output_load(mesh, load if mesh.place.is_whole_drive else None, efficiency),
        "losses": None,  # until the mesh is rated
    }
    figures = type(handbook)(common | handbook)
    # A record may carry table rows as attributes, where their labels name the gears' roles.
    vars(figures).update(vars(handbook))
    return figures


def _shaft_forces(mesh: PairGeometry, load: Load | None) -> ShaftForces | None:
    """Return the forces on both gears under the nominal torque, if the load has one."""
    if load is None or load._torque is None:
        return None
    torque = _MM_PER_M * load._torque
    pinion_role, wheel_role = mesh.gears
    forces = {}
    for name, flanks in (("drive", mesh), ("coast", mesh.other_flanks())):
        on_pinion, on_wheel = checks_of(flanks).wrenches(load)
        normal_force = torque / on_pinion.torque
        forces[name] = {
            pinion_role: on_pinion.times(normal_force),
            wheel_role: on_wheel.times(normal_force),
        }
    return ShaftForces(forces)


def output_load(
    mesh: PairGeometry, load: Load | None, efficiency: float
) -> dict[str, float | None]:
    """Return the wheel's torque in N·m, or a rack's thrust in N, under the pinion's `load`."""
    output: dict[str, float | None] = {"output_torque": None, "output_force": None}
    if load is None or load._torque is None:
        return output
    is_rack = not mesh.wheel.diameter(1.0)
    if is_rack:  # its ratio is in mm for each radian of the pinion
        output["output_force"] = _MM_PER_M * load._torque * efficiency / mesh.ratio
    else:
        output["output_torque"] = load._torque * efficiency / mesh.ratio
    return output
