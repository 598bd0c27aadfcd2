"""The pairs and the printed reports on which friction, heat and AGMA are tested."""

import json
import math

from published import DATA

import gearcad as gc

EXAMPLES = json.loads((DATA / "running.json").read_text())


def spurs(teeth=(24, 72), materials=("case_hardened",) * 2, assembly=None, **keys):
    keys = {"module": 3, "face_width": 30, "backlash": 0.1} | keys
    gears = [
        gc.SpurGear(teeth=count, material=material, **keys)
        for count, material in zip(teeth, materials, strict=True)
    ]
    return gc.Pair(*gears, **assembly or {})


def pom_pair(**keys):
    return spurs((23, 69), ("POM", "POM"), **{"module": 1.5, "face_width": 21} | keys)


def worm_pair(material="nickel_bronze", teeth=41, face_width=30, **keys):
    worm = {"module": 4, "starts": 2, "pitch_diameter": 36, "length": 60, "flank": "ZI"} | keys
    wheel = gc.WormWheel(teeth=teeth, face_width=face_width, backlash=0.1, material=material)
    return gc.Pair(gc.Worm(**worm), wheel)


def rated(subject, **load):
    return gc.rate(subject, load=gc.Load(**load))


def checked(subject, **load):
    return gc.check(gc.Design(subject, load=gc.Load(**load)))


def codes(result):
    return [warning.code for warning in result.warnings]


def reported_pair(given, material="case_hardened"):
    """The pair of a report, from its shifts and tip diameters."""
    gears = []
    for index, hand in enumerate(("right", "left")):
        own = {
            key: value[index] if isinstance(value, list) else value for key, value in given.items()
        }
        module, helix = own.get("mn", own.get("m")), own.get("beta", 0)
        height = own["da"] / module - own["z"] / math.cos(math.radians(helix))
        keys = {
            "module": module,
            "teeth": own["z"],
            "face_width": own["b"],
            "pressure_angle": own.get("alpha_n", 20),
            "profile_shift": own["x"],
            "addendum": height / 2 - own["x"],
            "dedendum": own.get("hfP", 1.25),
            "root_radius": own.get("rhofP"),
            "iso_class": own.get("grade"),
            "bore": own.get("di", 0),
            "backlash": 0.01 * module,
            "material": material,
        }
        if "root_relief_um" in own:
            keys["tip_relief"] = own["tip_relief_um"] / 1000
            keys["root_relief"] = own["root_relief_um"] / 1000
        helical = {"helix_angle": helix, "hand": hand}
        gears.append(gc.HelicalGear(**keys, **helical) if helix else gc.SpurGear(**keys))
    return gc.Pair(*gears, center_distance=given["a"], shorten_tips=False)


def reported_load(given, **changes):
    keys = {
        "power": given["P_kW"],
        "speed": given["n1"],
        "application_factor": given["K_A"],
        "dynamic_factor": given["K_v"],
        "face_load_factor": given["K_Bbeta"],
        "transverse_load_factor": given["K_Balpha"],
        "viscosity": given["nu40"],
        "oil_temperature": given["oil_C"],
        "scuffing_stage": given["FZG_stage"],
    }
    return gc.Load(**keys | changes)
