"""The units of measured columns, in the spellings of campaign files."""

import math
import re
from functools import cache
from typing import NamedTuple

from esm_chem_component.configuration.quantities import MOLE_FRACTION, NUMBER_DENSITY, measure
from esm_chem_component.foundation.text import plain_typography

MASS_CONCENTRATION = "kg m-3"
AMOUNTS = (MOLE_FRACTION, NUMBER_DENSITY, MASS_CONCENTRATION)

_CHARACTERS = str.maketrans("\u207b\u00b9\u00b2\u00b3\u00b5\u03bc\u039c\u00ba", "-123uuu\u00b0", "^{}")
# UDUNITS does not know these, or means something else by them: "mb" is a millibarn, and "C" a coulomb.
_SPELLINGS = {
    r"(?:\u00b0|deg(?:rees?)?)?[ _]?c(?:elsius)?|\u2103": "degC",
    r"(?:\u00b0|deg(?:rees?)?)?[ _]?f(?:ahrenheit)?": "degF",
    r"(?:\u00b0|deg(?:rees?)?)?[ _]?k(?:elvin)?": "K",
    r"mb|mbar|hpa": "hPa",
    r"1? ?/ ?s(?:ec)?|s(?:ec)?-1|per[ _]second": "s-1",
    r"(?:molec(?:ules?)?\.?|#|1)?[ _]?(?:cm-3|/ ?(?:cm3|cc))": NUMBER_DENSITY,
    r"ppmv?": "ppm",
    r"ppbv?": "ppb",
    r"pptv?": "ppt",
    r"v/v|vmr": MOLE_FRACTION,
    r"percent|pct|% ?rh": "%",
    r"m[ _]?(?:a\.?s\.?l\.?|a?msl)": "m",
    r"ug[ _/]?m-?3": "ug m-3",
}
_DEGREES = r"(?:\u00b0|(?:decimal[ _])?deg(?:rees?|s)?)"
# To UDUNITS all of these are plain numbers, and so alike.
_PLAIN_NUMBERS = {
    "1": {"%": 0.01, "1|fraction": 1.0},
    "degree": {_DEGREES: 1.0, "rad(?:ians?)?": 180 / math.pi},
    "degree_north": {rf"{_DEGREES}?[ _]?(?:n|north)?": 1.0, rf"{_DEGREES}[ _]?(?:s|south)": -1.0},
    "degree_east": {rf"{_DEGREES}?[ _]?(?:e|east)?": 1.0, rf"{_DEGREES}[ _]?(?:w|west)": -1.0},
}


class Conversion(NamedTuple):
    """A value in `units` is `scale` times the one that was written, plus `offset`."""

    scale: float
    offset: float
    units: str


@cache
def find_conversion(units: str, *targets: str) -> Conversion | None:
    """The way to the first of the targets that fits, if any does.

    >>> find_conversion("1e6 molec/cm3", *AMOUNTS)
    Conversion(scale=1000000.0, offset=0.0, units='molecule cm-3')
    """
    text, factor = " ".join(plain_typography(units).split()), 1.0
    if power := re.fullmatch(r"[x*]? ?(?:1(?:\.0)?[eE]|10\^|10\*\*|10(?=-))([-+]?\d\d?)[ *]+(.+)", text):
        text, factor = power[2], 10.0 ** int(power[1])
    text = text.translate(_CHARACTERS)
    text = next((plain for form, plain in _SPELLINGS.items() if re.fullmatch(form, text, re.IGNORECASE)), text)
    for target in targets:
        if target in _PLAIN_NUMBERS:
            for form, scale in _PLAIN_NUMBERS[target].items():
                if re.fullmatch(form, text, re.IGNORECASE):
                    return Conversion(factor * scale, 0.0, target.partition("_")[0])
        elif text[:1].isalpha() or text[:1] in ("%", "\u00b0"):
            # UDUNITS would read the "ppb" in "ppb cm-3", or the "%" in "% K", as a factor.
            if target != MOLE_FRACTION and re.search(r"%|pp[mbt]", text):
                continue
            try:
                offset, high = (measure(f"{value} {text}", "", target).value for value in (0, 1024))
            except ValueError:
                continue
            return Conversion(factor * (high - offset) / 1024, offset, target)
    return None
