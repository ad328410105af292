"""Tying species into families by their equilibria, so that a family's total and the pH give every form."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from esm_chem_component.mechanism.aqueous.model import Form
from esm_chem_component.mechanism.expression import Expression, apply, multiply
from esm_chem_component.mechanism.model import Reaction, Species

_GRAMMAR = "one species on each side, and whole numbers of H+, OH- and H2O. Write any other as two reactions."


@dataclass(frozen=True)
class Ions:
    """The names of water's own ions, and their product [M2]."""

    hydrogen: str
    hydroxide: str
    product: Expression


def find_ions(properties: Mapping[str, Species], equilibria: Iterable[Reaction]) -> tuple[Ions, Reaction] | None:
    """The ions, known by formula and charge, and the equilibrium that makes them from water; None if any is missing."""
    hydrogen, hydroxide = (
        next((name for name, it in properties.items() if (it.atoms, it.charge) == wanted), "")
        for wanted in (({"H": 1.0}, 1), ({"O": 1.0, "H": 1.0}, -1))
    )
    for equilibrium in equilibria:
        if equilibrium.reactants == {"H2O": 1.0} and equilibrium.products == {hydrogen: 1.0, hydroxide: 1.0}:
            return Ions(hydrogen, hydroxide, equilibrium.rate), equilibrium
    return None


def tie_families(
    names: Iterable[str], equilibria: Iterable[Reaction], ions: Ions, report: Callable[[Reaction, str], None]
) -> list[tuple[Form, ...]]:
    """Every one of `names` in one family. Faulty equilibria are reported, and tie nothing."""
    families = {name: {name: Form(name, 1.0, 0)} for name in names}
    for equilibrium in equilibria:
        net = equilibrium.net_yields
        hydrogen, hydroxide, _ = (net.pop(name, 0.0) for name in (ions.hydrogen, ions.hydroxide, "H2O"))
        is_whole = hydrogen.is_integer() and hydroxide.is_integer() and abs(hydrogen) + abs(hydroxide) < 10
        if sorted(net.values()) != [-1.0, 1.0] or not is_whole or not net.keys() <= families.keys():
            report(equilibrium, f"must have {_GRAMMAR}")
            continue
        source, target = sorted(net, key=net.__getitem__)
        if families[source] is families[target]:
            report(equilibrium, f"ties {source} and {target}, which other equilibria tie already. Remove one.")
            continue
        # [target] / [source] = K / ([H+]**hydrogen [OH-]**hydroxide), and [OH-] = Kw / [H+].
        ratio = apply("/", equilibrium.rate, apply("**", ions.product, hydroxide)) if hydroxide else equilibrium.rate
        family, joining = families[source], families[target]
        scale = apply("/", multiply(family[source].weight, ratio), joining[target].weight)
        shift = family[source].protons + int(hydroxide - hydrogen) - joining[target].protons
        for name, form in joining.items():
            family[name], families[name] = Form(name, multiply(form.weight, scale), form.protons + shift), family
    return [_from_lowest_power(family.values()) for name, family in families.items() if name == next(iter(family))]


def _from_lowest_power(forms: Iterable[Form]) -> tuple[Form, ...]:
    lowest = min(form.protons for form in forms)
    return tuple(Form(form.name, form.weight, form.protons - lowest) for form in forms)
