"""Which of MUSICA's types of reaction, with which parameters in mol m-3, gives a rate constant."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from esm_chem_component.mechanism.expression import Expression, Operation, multiply
from esm_chem_component.mechanism.formats.musica.contents import MOLECULES_PER_MOLE_UNIT
from esm_chem_component.mechanism.formats.musica.rate_laws import REFERENCE_TEMPERATURE
from esm_chem_component.mechanism.rate_forms import PowerLaw, as_falloff, as_power_law, factors

_THIRD_BODY_COUNTS = (0.0, 1.0, 2.0)


@dataclass(frozen=True)
class TypedRate:
    """The keys of a reaction's entry, and how many M must join both of its sides."""

    keys: dict[str, Any]
    third_bodies: int = 0


@lru_cache(maxsize=4096)
def typed_rate(formula: Expression, order: float) -> TypedRate | None:
    """For a formula of T, P and M, in a reaction of this order; None if MUSICA has no type for it."""
    if law := as_power_law(formula):
        count, rest = law.power_of("M"), law.without("M")
        if count in _THIRD_BODY_COUNTS and rest.is_arrhenius:
            keys = {"type": "ARRHENIUS", **_arrhenius(rest, order + count), "D": REFERENCE_TEMPERATURE}
            return TypedRate(keys, int(count))
        if count in _THIRD_BODY_COUNTS and not rest.powers:
            factor = in_moles(rest.factor, order + count)
            return TypedRate(
                {"type": "TUNNELING", "A": factor, "B": -rest.activation, "C": rest.tunnelling}, int(count)
            )
        return None
    return _typed_falloff(formula, order) or _with_pressure_term(formula, order)


def in_moles(constant: float, order: float) -> float:
    """A rate constant in molecule cm-3 as one in mol m-3, without the noise of converting in its last digit."""
    return float(f"{constant * MOLECULES_PER_MOLE_UNIT ** (order - 1):.15g}")


def _typed_falloff(formula: Expression, order: float) -> TypedRate | None:
    troe = as_falloff(formula)
    if troe is None:
        return None
    count, low, high = troe.low.power_of("M"), troe.low.without("M"), troe.high.without("M")
    if count not in (-1.0, *_THIRD_BODY_COUNTS) or not (low.is_arrhenius and high.is_arrhenius and low.factor > 0.0):
        return None
    kind = "TERNARY_CHEMICAL_ACTIVATION" if count < 0 else "TROE"
    limits = _arrhenius(low, order + count + 1, "k0_") | _arrhenius(high, order + count, "kinf_")
    # MUSICA divides the squared logarithm by N, where Troe divides by N squared.
    return TypedRate({"type": kind, **limits, "Fc": troe.broadening, "N": troe.width**2}, max(0, int(count)))


def _with_pressure_term(formula: Expression, order: float) -> TypedRate | None:
    """An Arrhenius law times (a + b P)."""
    rest, slopes = PowerLaw(), []
    for factor, power in factors(formula):
        if law := as_power_law(factor):
            rest *= law**power
            continue
        match factor:
            case Operation("+", (float(constant), term)) | Operation("+", (term, float(constant))) if power > 0:
                slope = as_power_law(multiply(term, 1.0 / constant))
                if slope is None or slope != PowerLaw(slope.factor, powers=(("P", 1.0),)):
                    return None
                rest *= PowerLaw(constant)
                slopes.append(slope.factor)
            case _:
                return None
    if len(slopes) != 1 or not rest.is_arrhenius or not math.isfinite(rest.factor):
        return None
    return TypedRate({"type": "ARRHENIUS", **_arrhenius(rest, order), "D": REFERENCE_TEMPERATURE, "E": slopes[0]})


def _arrhenius(law: PowerLaw, order: float, prefix: str = "") -> dict[str, float]:
    power = law.power_of("T")
    factor = in_moles(law.factor * REFERENCE_TEMPERATURE**power, order)
    return {f"{prefix}A": factor, f"{prefix}B": power, f"{prefix}C": law.activation}
