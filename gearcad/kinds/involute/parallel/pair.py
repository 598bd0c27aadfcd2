"""Involute gears on parallel axes, with all the strategies that they name."""

import math
from typing import ClassVar

from gearcad.analysis.rating.methods.method import StressMethod
from gearcad.analysis.rating.methods.parallel import ParallelMethod
from gearcad.analysis.rating.running.involutes import InvoluteRubbing
from gearcad.analysis.rating.running.state import Running
from gearcad.kinds.involute.parallel.axes import ParallelAxes
from gearcad.kinds.involute.parallel.checks import ParallelChecks
from gearcad.kinds.involute.parallel.solver import ParallelSolver
from gearcad.standards.stresses import StandardMesh


def parallel_method(mesh: ParallelAxes) -> StressMethod:
    """Return the method of ISO 6336-2 and -3 for a pair, with its figures in the standard's terms."""
    pinion = mesh.pinion.proportions
    wheel = mesh.wheel.proportions
    sign = mesh.wheel.outward
    is_rack = not mesh.wheel.base_radius
    path = mesh.path_limits()
    standard = StandardMesh(
        module=pinion.module,
        # A tilted rack cuts straight teeth whose sections have another angle than its own.
        pressure_angle=pinion.transverse_pressure_angle if pinion.tilt else pinion.pressure_angle,
        helix_angle=abs(pinion.helix_angle),
        working_angle=mesh.mating.working_pressure_angle(float(mesh.center_distance)),
        teeth=(mesh.pinion.count, math.inf if is_rack else sign * mesh.wheel.count),
        shifts=(pinion.shift / pinion.module, sign * wheel.shift / pinion.module),
        path_start=path.start,
        path_end=path.end,
        overlap_ratio=mesh.overlap_ratio,
        dedendum=(mesh.pinion.gear.dedendum + mesh.wheel.gear.dedendum) / 2,
    )

    def section_at(z: float) -> StandardMesh:
        there = mesh.path_limits(z)
        return standard._replace(path_start=there.start, path_end=there.end)

    return ParallelMethod(mesh, standard, section_at)


def _agma_part(running: Running) -> object:
    from gearcad.analysis.rating.agma.cylindrical import Agma2101  # only if it is asked for

    return Agma2101(running)


class ParallelPair(ParallelAxes):
    solver = ParallelSolver
    checks: ClassVar[type[ParallelChecks]] = ParallelChecks
    stress_method = parallel_method
    rubbing = InvoluteRubbing
    agma_part = _agma_part
