"""What to offer for a key that does not exist.

Gear terms look alike, so the nearest spelling is often another quantity: tip_diameter is two letters
from pin_diameter. A key is offered only for a slip of the hand or for another name of the same thing.
"""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import lru_cache

_LEAST_NAME_SIMILARITY = 0.86  # difflib's ratio, for names with their underscores taken out
_LEAST_WORD_SIMILARITY = 0.72  # difflib's ratio, for one word of a name


def _keys_by_name(groups: dict[str, str]) -> dict[str, list[str]]:
    """Expand {"name name": "key key"} into the list of keys for each name."""
    return {name: keys.split() for names, keys in groups.items() for name in names.split()}


# Other names of a key. The first of the keys that the owner has is meant.
_SYNONYMS = _keys_by_name(
    {
        "tooth z n num_teeth n_teeth number_of_teeth teeth_number tooth_count": "teeth starts",
        "teeth_count tooth_number no_of_teeth": "teeth starts",
        "teeth threads num_starts number_of_starts": "starts",
        "threads_per_inch": "tpi",
        "m mod modulus": "module",
        "dp diameter_pitch diametrical_pitch": "diametral_pitch",
        "pressure alpha": "pressure_angle",
        "helix beta helical_angle": "helix_angle",
        "width face tooth_width gear_width": "face_width",
        "x shift shift_coefficient profile_shift_coefficient": "profile_shift",
        "addendum_modification": "profile_shift",
        "addendum_coefficient addendum_factor": "addendum",
        "dedendum_coefficient dedendum_factor": "dedendum",
        "bore_diameter bore_size hole hole_diameter": "bore",
        "hub": "boss",
        "key keyseat": "keyway",
        "handedness helix_hand": "hand",
        "double_helix double_helical": "herringbone",
        "crowning": "lead_crowning",
        "ball_diameter wire_diameter": "pin_diameter",
        "outside_diameter od outer_diameter": "outer_diameter tip_diameter",
        "rim_diameter": "outer_diameter",
        "tip_circle addendum_diameter throat_diameter head_diameter": "tip_diameter",
        "root_circle dedendum_diameter": "root_diameter",
        "cp circle_pitch": "circular_pitch",
        "circular_thickness arc_thickness normal_thickness": "tooth_thickness",
        "base_tangent_length span_measurement span_length": "span",
        "teeth_spanned": "span_teeth",
        "inside_diameter": "inner_diameter",
        "reference_diameter": "pitch_diameter",
        "distance center": "center_distance",
        "young elastic_modulus": "youngs_modulus",
        "poisson poissons_ratio": "poisson_ratio",
        "friction_coefficient": "friction",
        "oil lube lubrication oil_type": "lubricant",
        "oil_grade viscosity_grade iso_vg vg": "viscosity",
        "ambient air_temperature room_temperature": "ambient_temperature",
        "sump_temperature": "oil_temperature",
        "duty": "duty_cycle",
        "fan": "cooling",
        "fzg fzg_stage": "scuffing_stage",
        "max_torque maximum_torque stall_torque": "peak_torque",
        "load_spectrum": "spectrum",
        "time fraction": "share",
        "rpm n1 rotational_speed": "speed",
        "hours lifetime service_life": "life",
        "k_a ka k_o ko service_factor overload_factor": "application_factor",
        "k_v kv": "dynamic_factor",
        "k_hbeta": "face_load_factor",
        "k_halpha": "transverse_load_factor",
        "sigma_flim": "root_limit",
        "sigma_hlim": "flank_limit",
        "cone_angle pitch_cone_angle delta": "pitch_angle",
        "helix_angle mean_spiral_angle": "spiral_angle",
        "shaper_teeth": "cutter_teeth",
        "sigma axis_angle crossing_angle": "shaft_angle",
        "offset hypoid_offset axis_offset": "center_distance_error",
        "shaft_angle_error": "vertical_misalignment",
        "pinion_offset": "pinion_axial_offset",
        "type": "kind",
    }
)

# Sizes that follow from other keys, and those keys. A kind that has the size as a key is offered that.
_DERIVED_SIZES = _keys_by_name(
    {
        "tip_diameter tip_radius tip_circle outside_diameter outside_radius outer_diameter od"
        " outer_radius addendum_diameter major_diameter throat_diameter head_diameter": (
            "module teeth pitch_diameter profile_shift addendum"
        ),
        "root_diameter root_circle dedendum_diameter minor_diameter": (
            "module teeth pitch_diameter profile_shift dedendum"
        ),
        "pitch_diameter pitch_radius pitch_circle reference_diameter pcd diameter": "module teeth",
        "base_diameter base_radius base_circle base_pitch": "module teeth pressure_angle",
        "pitch axial_pitch": "module diametral_pitch circular_pitch",
        "normal_module transverse_module axial_module": "module module_system",
        "tooth_depth tooth_height whole_depth working_depth clearance tip_clearance": (
            "addendum dedendum"
        ),
        "tooth_thickness tip_thickness span": "profile_shift backlash",
        "threads_per_inch": "circular_pitch",
        "lead lead_angle": "helix_angle starts pitch_diameter",
        "fillet fillet_radius root_fillet root_fillet_radius": "root_radius",
        "inner_diameter inside_diameter": "bore",
        "cone_distance": "module teeth pitch_angle",
        "cutter_radius": "cutter_diameter",
        "hub_diameter hub_length boss_diameter boss_length": "boss",
        "shaft_diameter shaft_length": "shaft bore",
        "keyway_width keyway_depth key_width": "keyway",
        "shaft_angle misalignment": "horizontal_misalignment vertical_misalignment",
    }
)

# A word that is short for one key, and a slip for another.
_AMBIGUOUS_WORDS = {"tip": ("tip_diameter", "tpi")}

# A word of the trade is meant as it stands, however near it is to another.
_GEAR_TERMS = {word for name in (*_SYNONYMS, *_DERIVED_SIZES) for word in name.split("_")}
_GEAR_TERMS |= {
    "external",
    "internal",
    "pin",
    "pinion",
    "top",
    "end",
    "cone",
    "core",
    "land",
    "band",
}
_GEAR_TERMS |= {"load", "weight", "height", "chamfer", "cutter", "sphere", "spiral", "ring"}


def key_advice(word: str, keys: Iterable[str]) -> str | None:
    """Return a sentence on which of `keys` to give in place of `word`, or None if none fits."""
    known = list(keys)
    meanings = [key for key in _AMBIGUOUS_WORDS.get(word, ()) if key in known]
    if meanings:
        return f"Did you mean {' or '.join(meanings)}?"

    names = [name for name in (*known, *_SYNONYMS, *_DERIVED_SIZES) if _is_mistyped(word, name)]
    nearest = [key for key in known if key in names and _differs_by_one_letter(word, key)]
    if len(nearest) > 1:
        return f"Did you mean {' or '.join(nearest)}?"

    names.sort(key=lambda name: (not _differs_by_one_letter(word, name), -_similarity(word, name)))
    for name in names:
        for key in (name, *_SYNONYMS.get(name, ())):
            if key in known:
                return f"Did you mean {key}?"
        causes = [key for key in _DERIVED_SIZES.get(name, ()) if key in known]
        if len(causes) == 1:
            return f"It is set through {causes[0]}: give that instead."
        if causes:
            *others, last = causes
            return f"It is set through {', '.join(others)} and {last}: give those instead."
    return None


def key_suggestion(word: str, keys: Iterable[str]) -> str:
    """Return advice on an unknown key, or else a sentence that lists the known ones."""
    known = list(keys)
    return key_advice(word, known) or f"Choose from: {', '.join(known)}."


def _is_mistyped(word: str, name: str) -> bool:
    """Say whether `word` is `name` mistyped, with none of its words exchanged for another."""
    typed_words = _words(word)
    meant_words = _words(name)
    typed = "".join(typed_words)
    meant = "".join(meant_words)
    if typed == meant or sorted(typed_words) == sorted(meant_words):
        return True
    if len(typed_words) == len(meant_words):
        return all(map(_is_same_word, typed_words, meant_words))
    # An underscore is missing or astray, and maybe a letter too.
    return (
        typed.startswith(meant[0])
        and abs(len(typed) - len(meant)) <= 1
        and _is_similar(typed, meant, _LEAST_NAME_SIMILARITY)
    )


def _is_same_word(typed: str, meant: str) -> bool:
    """Say whether one word of a key is the plural, the start or a misspelling of another."""
    if typed.rstrip("s") == meant.rstrip("s"):
        return True
    if typed in _GEAR_TERMS or len(meant) < 3:
        return False
    is_cut_short = len(typed) >= 3 and meant.startswith(typed)
    return (
        is_cut_short
        or _differs_by_one_letter(typed, meant)
        or _is_similar(typed, meant, _LEAST_WORD_SIMILARITY)
    )


def _differs_by_one_letter(typed: str, meant: str) -> bool:
    """Say whether one letter is wrong or missing, or the right ones are out of order."""
    if len(typed) != len(meant):
        return any(typed == meant[:at] + meant[at + 1 :] for at in range(len(meant)))
    return sum(map(str.__ne__, typed, meant)) <= 1 or sorted(typed) == sorted(meant)


@lru_cache(maxsize=1024)  # each word is set against several hundred names
def _words(name: str) -> tuple[str, ...]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", "_", name[:100])
    return tuple(re.findall(r"[^\W_]+", spaced.casefold().replace("centre", "center")))


def _is_similar(one: str, other: str, least: float) -> bool:
    """Say whether the similarity is at least `least`. A cheap bound rules out most names first."""
    shared_letters = sum(map(other.__contains__, one))
    upper_bound = 2 * shared_letters / (len(one) + len(other))
    return upper_bound >= least and _similarity(one, other) >= least


def _similarity(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other).ratio()
