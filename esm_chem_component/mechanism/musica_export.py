"""A mechanism as a MUSICA configuration, version 1, in that format's mol m-3."""

from dataclasses import dataclass
from typing import Any

from esm_chem_component.foundation.constants import AVOGADRO, NITROGEN_FRACTION, OXYGEN_FRACTION
from esm_chem_component.foundation.errors import raise_all
from esm_chem_component.mechanism.expression import Expression, multiply, substitute, symbols
from esm_chem_component.mechanism.model import AIR, Mechanism, Reaction
from esm_chem_component.mechanism.rate_forms import PowerLaw, as_falloff, as_power_law

#: molecule cm-3 in 1 mol m-3.
MOLECULES_PER_MOLE_UNIT = 1e-6 * AVOGADRO

_REFERENCE_TEMPERATURE = 300.0  # K, in MUSICA's (T / 300)**B
_CONSTANT_AIR = {"O2": multiply(OXYGEN_FRACTION, "M"), "N2": multiply(NITROGEN_FRACTION, "M")}


@dataclass(frozen=True)
class MusicaExport:
    """A configuration, and the rate parameters that MICM's caller must set for each cell."""

    configuration: dict[str, Any]
    #: By MICM's name for it, a formula of our conditions and channels that gives the value in MICM's units.
    rate_parameters: dict[str, Expression]


def export_musica(mechanism: Mechanism) -> MusicaExport:
    """Arrhenius, Troe and photolysis rates become MUSICA's own types; any other is left to MICM's caller."""
    changing = {*mechanism.sums, *mechanism.properties}
    raise_all(
        f"{reaction.origin}: MUSICA cannot express reaction {reaction.label}, whose rate depends on {name}."
        for reaction in mechanism.reactions
        for name in sorted(symbols(reaction.rate) & changing)
    )
    species = [{"name": name} for name in mechanism.species]
    rate_parameters: dict[str, Expression] = {}
    configuration = {
        "version": "1.0.0",
        "name": mechanism.name,
        "species": [*species, {"name": "M", "is third body": True}],
        "phases": [{"name": "gas", "species": [*species, {"name": "M"}]}],
        "reactions": [_reaction(mechanism, reaction, rate_parameters) for reaction in mechanism.reactions],
    }
    return MusicaExport(configuration, rate_parameters)


def _reaction(mechanism: Mechanism, reaction: Reaction, rate_parameters: dict[str, Expression]) -> dict[str, Any]:
    reactants = {name: count for name, count in reaction.reactants.items() if name not in AIR}
    # MICM has no fixed species: one is given back as it reacts, and never made.
    products = {name: count for name, count in reactants.items() if mechanism.properties[name].fixed}
    products |= {
        name: amount
        for name, amount in reaction.products.items()
        if name not in AIR and not mechanism.properties[name].fixed
    }
    air = (name for name, count in reaction.reactants.items() if name in AIR for _ in range(int(count)))
    rate = substitute(multiply(reaction.rate, *air), _CONSTANT_AIR)
    order = sum(reactants.values())
    law, troe = as_power_law(rate), as_falloff(rate)
    if law and _depends_only_on(law, "T", "M") and dict(law.powers).get("M", 0.0) in (0.0, 1.0, 2.0):
        if third_bodies := dict(law.powers).get("M", 0.0):
            reactants["M"] = products["M"] = third_bodies
        entry = {"type": "ARRHENIUS", **_arrhenius(law, order + third_bodies), "D": _REFERENCE_TEMPERATURE}
    elif troe and _depends_only_on(troe.low, "T") and _depends_only_on(troe.high, "T"):
        limits = _arrhenius(troe.low, order + 1, "k0_") | _arrhenius(troe.high, order, "kinf_")
        # MUSICA divides the squared logarithm by N, where Troe divides by N squared.
        entry = {"type": "TROE", **limits, "Fc": troe.broadening, "N": troe.width**2}
    else:
        is_photolysis = order == 1 and not symbols(rate).isdisjoint(mechanism.channels)
        entry = {"type": "PHOTOLYSIS" if is_photolysis else "USER_DEFINED"}
        name = f"{'PHOTO' if is_photolysis else 'USER'}.{reaction.label}"
        rate_parameters[name] = multiply(rate, MOLECULES_PER_MOLE_UNIT ** (order - 1))
    sides = {"reactants": _side(reactants), "products": _side(products)}
    return {"name": reaction.label, **entry, "gas phase": "gas", **sides}


def _depends_only_on(law: PowerLaw, *names: str) -> bool:
    return all(name in names for name, _ in law.powers)


def _arrhenius(law: PowerLaw, order: float, prefix: str = "") -> dict[str, float]:
    power = dict(law.powers).get("T", 0.0)
    factor = law.factor * _REFERENCE_TEMPERATURE**power * MOLECULES_PER_MOLE_UNIT ** (order - 1)
    return {f"{prefix}A": factor, f"{prefix}B": power, f"{prefix}C": law.activation}


def _side(terms: dict[str, float]) -> list[dict[str, Any]]:
    return [{"species name": name, "coefficient": coefficient} for name, coefficient in terms.items()]
