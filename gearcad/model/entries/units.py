"""The units that a value may carry, and what each is worth in the unit of its key."""

import math
import re
import unicodedata
from itertools import product
from typing import NamedTuple

from gearcad.standards.keyways import INCH

_GRAVITY = 9.80665  # m/s², which defines the kilogram-force
_POUND_FORCE = 0.45359237 * _GRAVITY  # N
_PSI = _POUND_FORCE / INCH**2  # MPa
_ABSOLUTE_ZERO = -273.15  # °C


class Measure(NamedTuple):
    """Something that keys measure, with the units that it may be written in."""

    name: str
    usual_units: str
    """The units that an error lists."""
    sizes: dict[str, float]
    """Each unit's size in the key's unit, by its spelling in lower case without spaces or signs."""
    cased_sizes: dict[str, float] = {}
    """The sizes of units whose case matters, as in mW and MW. Milli comes first and mega last."""
    zeros: dict[str, float] = {}
    """Where a unit's zero lies, if it is not at the key's."""


def _by_spelling(sizes: dict[str, float]) -> dict[str, float]:
    """Expand {"name name": size} into an entry for each name."""
    return {name: size for names, size in sizes.items() for name in names.split()}


def _metre_spellings(prefix: str) -> str:
    return " ".join(prefix + ending for ending in ("meter", "meters", "metre", "metres"))


_METRIC_LENGTHS = _by_spelling({
    f"mm {_metre_spellings('milli')}": 1.0,
    f"cm {_metre_spellings('centi')}": 10.0,
    f"m {_metre_spellings('')}": 1000.0,
})  # fmt: skip
_INCH_LENGTHS = _by_spelling({"in ins inch inches": INCH, "ft foot feet": 12 * INCH})
_OTHER_LENGTHS = _by_spelling({
    f"μm um micron microns {_metre_spellings('micro')}": 1e-3, "dm": 100.0,
    "\" ′′ '' ”": INCH, "' ′ ’": 12 * INCH, "yd yard yards": 36 * INCH,
    "thou thous mil mils": INCH / 1000, "μin uin microinch microinches": INCH / 1e6,
})  # fmt: skip

_NEWTONS = _by_spelling(
    {"n newton newtons": 1.0, "kn kilonewton": 1e3, "dan": 10.0, "dn": 0.1, "cn": 0.01}
)
_METRIC_WEIGHTS = _by_spelling(
    {"kg kgs kgf kp kilogram": _GRAVITY, "g gf gm gram": _GRAVITY / 1000}
)
_INCH_WEIGHTS = _by_spelling({
    "lb lbs lbf pound pounds poundforce": _POUND_FORCE, "oz ozs ozf ounce ounces": _POUND_FORCE / 16,
    "kip kips": 1000 * _POUND_FORCE,
})  # fmt: skip


def _torques() -> dict[str, float]:
    """Return the size in N·m of every product of a force and a length, by spelling."""
    torques = _by_spelling({"μnm unm": 1e-6, _metre_spellings("millinewton"): 1e-3})
    for (force, newtons), (arm, length) in product(_NEWTONS.items(), _METRIC_LENGTHS.items()):
        torques[force + arm] = newtons * length / 1000
    # A weight may come first or last, and listings of motors often put a stroke between the two.
    for weights, arms in ((_METRIC_WEIGHTS, _METRIC_LENGTHS), (_INCH_WEIGHTS, _INCH_LENGTHS)):
        for (force, newtons), (arm, length) in product(weights.items(), arms.items()):
            for name in (force + arm, arm + force, f"{force}/{arm}", f"{arm}/{force}"):
                torques[name] = newtons * length / 1000
    for name in ("gm", "mg", "gmm", "mgm", "mgram"):  # these are masses too, or have two readings
        del torques[name]
    return torques


_LENGTH = Measure(
    "length",
    "mm, cm, m, µm, in, ft or thou",
    _METRIC_LENGTHS | _INCH_LENGTHS | _OTHER_LENGTHS,
    {"nm": 1e-6},
)

# By the unit that a key is declared in.
MEASURES = {
    "mm": _LENGTH,
    "N·m": Measure(
        "torque", "N·m, N·cm, N·mm, mN·m, kN·m, kgf·cm, gf·cm, lbf·ft, lbf·in or oz·in", _torques(),
        {"mNm": 1e-3, "mNM": 1e-3, "MNm": 1e6},
    ),
    "degrees": Measure("angle", "°, rad, mrad, arcmin or arcsec", _by_spelling({
        "° o deg degs degree degrees": 1.0, "rad rads radian radians": 180 / math.pi,
        "mrad": 0.18 / math.pi, "μrad urad": 0.18e-3 / math.pi,
        "arcmin arcmins arcminute arcminutes ' ′": 1 / 60,
        "arcsec arcsecs arcsecond arcseconds \" ′′": 1 / 3600,
    })),
    "MPa": Measure("stress", "MPa, GPa, N/mm², kgf/mm², psi or ksi", _by_spelling({
        "mpa n/mm2": 1.0, "gpa kn/mm2": 1e3, "kpa": 1e-3, "pa n/m2": 1e-6, "bar": 0.1,
        "kgf/mm2 kg/mm2 kp/mm2": _GRAVITY, "kgf/cm2 kg/cm2 kp/cm2": _GRAVITY / 100,
        "psi lbf/in2 lb/in2": _PSI, "ksi kpsi": 1e3 * _PSI, "msi mpsi": 1e6 * _PSI,
    })),
    "kW": Measure("power", "W, kW, mW, MW, hp or PS", _by_spelling({
        "kw kilowatt kilowatts": 1.0, "w watt watts": 1e-3, "milliwatt milliwatts": 1e-6,
        "megawatt megawatts": 1e3, "hp bhp horsepower": 550 * _POUND_FORCE * 12 * INCH / 1e6,
        "ps cv": 75 * _GRAVITY / 1000,
    }), {"mW": 1e-6, "MW": 1e3}),
    "rpm": Measure("speed", "rpm, rev/s, rad/s or °/s", _by_spelling({
        "rpm /min 1/min min1 r/min rev/min revs/min u/min tr/min": 1.0, "krpm": 1e3,
        "hz rps r/s rev/s revs/s rev/sec": 60.0, "rph rev/h": 1 / 60,
        "rad/s rad/sec rads1": 30 / math.pi, "rad/min": 0.5 / math.pi, "°/s deg/s deg/sec": 1 / 6,
    })),
    "hours": Measure("time", "h, min, s, days or years", _by_spelling({
        "h hr hrs hour hours": 1.0, "min mins minute minutes": 1 / 60,
        "s sec secs second seconds": 1 / 3600, "day days": 24.0, "week weeks": 168.0,
        "yr yrs year years": 8760.0,
    })),
    "µm": Measure(
        "roughness", "µm or µin", {name: 1000 * size for name, size in _LENGTH.sizes.items()}
    ),
    "°C": Measure(
        "temperature", "°C, °F or K", _by_spelling({"°c oc c degc k": 1.0, "°f of f degf": 5 / 9}),
        zeros=_by_spelling({"°f of f degf": -32 * 5 / 9, "k": _ABSOLUTE_ZERO}),
    ),
    "mm²/s": Measure("viscosity", "mm²/s or cSt", _by_spelling({"mm2/s cst centistokes": 1.0})),
    "m²": Measure("area", "m², cm², mm², in² or ft²", _by_spelling({
        "m2": 1.0, "dm2": 1e-2, "cm2": 1e-4, "mm2": 1e-6, "in2 sqin": (INCH / 1000) ** 2,
        "ft2 sqft": (12 * INCH / 1000) ** 2,
    })),
    "of the time": Measure("share", "%, or as a number up to 1", {"%": 0.01, "percent": 0.01}),
    "per inch": Measure("diametral pitch", "DP", _by_spelling({"dp /in 1/in perinch": 1.0})),
    "threads per inch": Measure("count of threads", "TPI", _by_spelling({"tpi /in perinch": 1.0})),
    "modules": Measure("number of modules", "modules", _by_spelling({"module modules": 1.0})),
}  # fmt: skip


def compact_unit(unit: str) -> str:
    """Return a unit without the spaces and signs that people put between its parts."""
    return re.sub(r"[\s·⋅•∙×*.^_()‐‑–−-]", "", unicodedata.normalize("NFKC", unit))


def convert_unit(number: float, written: str, unit: str) -> float | None:
    """Return a `number` of the unit `written` in the declared `unit`, or None if they do not fit."""
    measure = MEASURES.get(unit)
    name = compact_unit(written)
    if measure is None:
        return None
    size = measure.cased_sizes.get(name) or measure.sizes.get(name.casefold())
    if size is None:
        return None
    exact = number * size + measure.zeros.get(name.casefold(), 0.0)
    return number if exact == number else rounded(exact)


def unit_advice(written: str, unit: str) -> str:
    """Say what to write in place of a unit that does not fit.

    The nearest spelling is never offered, because it is as a rule a unit of another size.
    """
    if unit not in MEASURES:
        return "It takes no unit, so give a plain number."
    if unit == "modules":
        return "It counts in modules: divide a length by the module, and give that number alone."
    measure = MEASURES[unit]
    name = compact_unit(written).casefold()
    spellings = [cased for cased in measure.cased_sizes if cased.casefold() == name]
    if len(spellings) > 1:
        milli, *_, mega = spellings
        return f"Its case decides its size: write {milli} for milli, or {mega} for mega."
    return f"Give the {measure.name} in {measure.usual_units}."


def rounded(value: float) -> float:
    """Remove the noise of a conversion, so that 0.75 in is the 19.05 mm that people write."""
    return float(f"{value:.14g}")
