"""The flash temperature and the oil film over a pinion's flank, as images."""

from typing import NamedTuple

import numpy as np

from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.analysis.rating_analysis import film_of
from gearcad.geometry.numerics import Array
from gearcad.report.viewer.flank_maps import level_map

_THICKEST_SHOWN = 4.0  # times the thinnest film; beyond it the colour stays the same


class FilmMap(NamedTuple):
    """One image of the flank. Its `colors` darken towards the `worst` value."""

    key: str
    title: str
    unit: str
    image: Array  # (rows, columns), with NaN where nothing touches
    mildest: float
    worst: float
    colors: tuple[str, ...]


def film_maps(rated: RatedMesh) -> list[FilmMap]:
    """Return the highest flash temperature and the thinnest film at each place, if the mesh has a film."""
    film = film_of(rated)
    if film is None:
        return []
    carries = film.thickness > 0
    thinness = np.divide(1, 1000 * film.thickness, out=np.zeros(carries.shape), where=carries)
    thinnest = level_map(rated.factored, 0, thinness)
    touches = thinnest > 0
    thickness = np.divide(1, thinnest, out=np.full(touches.shape, np.nan), where=touches)
    least = 1000 * film.summary.thickness
    return [
        FilmMap(
            key="flash_temperature",
            title="flash temperature",
            unit="K",
            image=np.where(touches, level_map(rated.factored, 0, film.flash), np.nan),
            mildest=0.0,
            worst=film.summary.flash_temperature,
            colors=("#fff2b3", "#ffc14d", "#f0761a", "#b8300c", "#571000"),
        ),
        FilmMap(
            key="film_thickness",
            title="oil film",
            unit="µm",
            image=thickness,
            mildest=min(
                float(np.nanmax(thickness, initial=1.001 * least)), _THICKEST_SHOWN * least
            ),
            worst=least,
            colors=("#d9f3ee", "#86d3c9", "#2f9fa8", "#17618a", "#0b2550"),
        ),
    ]
