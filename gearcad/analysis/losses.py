"""The losses of each mesh and of the whole drive, as the results of `check` and `rate` hold them."""

from collections.abc import Mapping

from gearcad.analysis.pair_checks import output_load
from gearcad.analysis.rating.meshes import standard_of
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.analysis.results.running import Losses
from gearcad.analysis.results.sizes import PairFigures
from gearcad.model.design import Design
from gearcad.model.results import Record


def add_mesh_losses(figures: PairFigures, rated: RatedMesh) -> None:
    """Add a mesh's losses to its figures, and make its friction, efficiency and output agree with them."""
    losses = standard_of(rated).losses(rated)
    figures["losses"] = losses
    if losses is None:
        return
    if "efficiency" in figures:
        figures["friction"] = losses.friction
        figures["efficiency"].update(
            worm_driving=losses.efficiency, wheel_driving=losses.reverse_efficiency
        )
    mesh = rated.loading.mesh
    if mesh.place.is_whole_drive:
        figures.update(output_load(mesh, rated.load, losses.efficiency))


def drive_losses(design: Design, meshes: Mapping[str, PairFigures]) -> Losses | None:
    """Return the losses of the whole drive, given the figures of each mesh by its key."""
    by_mesh = {key: figures.losses for key, figures in meshes.items() if figures.losses}
    if not by_mesh or len(by_mesh) < len(meshes) or design.load is None:
        return None
    first, *others = by_mesh.values()
    if not others:
        return first
    efficiencies = design._drive.efficiencies(
        {key: (losses.efficiency, losses.reverse_efficiency) for key, losses in by_mesh.items()}
    )
    if efficiencies is None:
        return None
    forwards, backwards = efficiencies
    power = design.load._power
    return Losses(
        max(by_mesh.values(), key=lambda losses: losses.oil_temperature or 0.0),
        power=power and power * (1 - forwards),
        efficiency=forwards,
        reverse_efficiency=backwards,
        friction=sum(losses.friction for losses in by_mesh.values()) / len(by_mesh),
        loss_factor=None,
        power_by_formula=None,
    )


def add_drive_losses(figures: Record, losses: Losses) -> None:
    """Give a set's figures their efficiency, and take the losses off their output torque."""
    if "efficiency" in figures:
        figures.update(efficiency=losses.efficiency, reverse_efficiency=losses.reverse_efficiency)
    if figures.get("output_torque"):
        figures["output_torque"] *= losses.efficiency
