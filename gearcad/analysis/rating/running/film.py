"""The flash temperature and the oil film at each loaded slice of metal flanks."""

from typing import NamedTuple

import numpy as np

from gearcad.analysis.load.sliding import flank_speeds
from gearcad.analysis.rating.running.rubbing import angular_speed
from gearcad.analysis.rating.running.state import Running
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.analysis.results.running import Film
from gearcad.geometry.numerics import Array
from gearcad.standards.capacity import lubricants


class FlankFilm(NamedTuple):
    """Figures at the factored load. Arrays are (rows, slices), and 0 where a slice carries nothing."""

    flash: Array  # in kelvin
    thickness: Array  # in mm
    summary: Film


def flank_film(running: Running, rated: RatedMesh) -> FlankFilm | None:
    """Return the film by ISO/TS 6336-22 on the loaded contact, if oiled or greased metal flanks roll."""
    load = rated.load
    lubrication = running.lubrication(load)
    if lubrication.steady_friction or not (load._speed and running.rubbing.rolls):
        return None
    loaded = rated.factored.through_pitch
    state = running.state(load, rated.sample)
    carries = (loaded.force > 0) & (loaded.pressures.peak > 0)
    to_metres_per_second = angular_speed(load) / 1000
    sliding, on_pinion, on_wheel, entraining = (
        to_metres_per_second * speeds[carries] for speeds in flank_speeds(loaded)
    )
    pressure = loaded.pressures.peak[carries]
    half_width = loaded.pressures.half_width[carries]
    flash = lubricants.flash_temperature(
        state.friction, pressure, half_width, sliding, (on_pinion, on_wheel)
    )

    rise = lubricants.film_bulk_rise(state.watts / 1000, running.size, running.method.width)
    bulk = state.surroundings + rise
    radius = 1 / loaded.slices.curvature[carries]
    contact = lubricants.FilmContact(radius, pressure, entraining, 2 * loaded.bodies.modulus)
    thickness = lubricants.film_thickness(contact, lubrication.oil, bulk, flash)

    def on_slices(values: Array) -> Array:
        spread = np.zeros(carries.shape)
        spread[carries] = values
        return spread

    summary = Film(
        thickness=thickness.min(),
        ratio=1000 * thickness.min() / running.rubbing.roughness,
        flash_temperature=flash.max(),
        bulk_temperature=bulk,
    )
    return FlankFilm(on_slices(flash), on_slices(thickness), summary)
