"""Other names of the words that a key takes. Each is listed only if it can mean just one thing."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from gearcad.model.errors import quoted

# Each choice with its other names. Case, spaces, hyphens and points do not count.
_OTHER_NAMES = {
    "right": "r rh right_hand right_handed",
    "left": "l lh left_hand left_handed",
    "iso": "metric din din_6885 iso_773 iso_6336",
    "ansi": "inch imperial ansi_b17.1",
    "ZA": "a archimedean",
    "ZN": "n",
    "ZI": "i involute",
    "ZK": "k",
    "case_hardened": "case_hardened_steel carburized carburised carburized_steel carburised_steel",
    "nitrided": "nitrided_steel",
    "induction_hardened": "induction_hardened_steel",
    "through_hardened": "through_hardened_steel",
    "normalized": "normalised normalized_steel normalised_steel",
    "nodular_iron": "ductile_iron sg_iron nodular_cast_iron ductile_cast_iron",
    "grey_iron": "gray_iron grey_cast_iron gray_cast_iron",
    "bronze": "tin_bronze phosphor_bronze CuSn12",
    "nickel_bronze": "CuSn12Ni CuSn12Ni2",
    "brass": "C360 C36000 CuZn36Pb3",
    "aluminium": "aluminum alu al 6061 6061_T6 aluminium_6061 aluminum_6061",
    "POM": "acetal delrin polyacetal polyoxymethylene POM_C POM_H hostaform duracon celcon",
    "PA66": "nylon nylon_66 nylon_6/6 PA_6/6 polyamide polyamide_66",
    "mineral": "mineral_oil CLP",
    "PAO": "PAO_oil polyalphaolefin CLP_HC",
    "polyglycol": "polyglycol_oil PAG PG polyalkylene_glycol CLP_PG",
    "grease": "greased",
    "dry": "unlubricated",
    "agma": "AGMA_2101 AGMA_2001",
}
_REMARKS = {"PA66": " That is machined or moulded nylon: for a printed one, give PA6."}


class InterpretedWord(str):
    """A word that the user did not type as it stands. Its `note` says how it was arrived at."""

    note: str


def interpreted_word(word: str, note: str) -> InterpretedWord:
    """Return `word` with a note that says how it was arrived at."""
    marked = InterpretedWord(word)
    marked.note = note
    return marked


def word_meant(key: str, value: Any, choices: Iterable[str]) -> str | None:
    """Return the one of the `choices` that a value given for `key` names, if it names one."""
    if not isinstance(value, str):
        return None
    typed = bare_word(value)
    for choice in choices:
        if typed == bare_word(choice):
            return value if isinstance(value, InterpretedWord) else choice
        if typed in map(bare_word, _OTHER_NAMES.get(choice, "").split()):
            remark = _REMARKS.get(choice, "")
            return interpreted_word(choice, f"{key} = {quoted(value)} is read as {choice}.{remark}")
    return None


def bare_word(word: str) -> str:
    """Return a word in lower case, without its spaces, hyphens, underscores and points."""
    plain = unicodedata.normalize("NFKC", re.sub("[®™]", "", word))
    return re.sub(r"[\s_.‐–-]", "", plain.casefold())
