"""Finding and wording the differences between two mechanisms, A and B."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from esm_chem_component.mechanism.comparison.pairing import Pathway, pair_pathways, pair_species, pathways
from esm_chem_component.mechanism.comparison.samples import PRESSURES, TEMPERATURES, Samples, pair_outside_values
from esm_chem_component.mechanism.expression import symbols
from esm_chem_component.mechanism.model import Mechanism
from esm_chem_component.mechanism.notation import UniqueNames, equation_text

_HEADINGS = (
    "Species only in A",
    "Species only in B",
    "Species that differ",
    "Sums that differ",
    "Reactions only in A",
    "Reactions only in B",
    "Yields that differ",
    "Rate constants that differ",
)
_MASS_TOLERANCE = 1e-3  # Tables of atomic weights differ by less.


@dataclass
class Differences:
    """Lines of text under each heading."""

    found: dict[str, list[str]] = field(default_factory=lambda: {heading: [] for heading in _HEADINGS})
    #: How names were matched. These are not differences.
    notes: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return any(self.found.values())


def compare_mechanisms(first: Mechanism, second: Mechanism, tolerance: float = 1e-9) -> Differences:
    """What differs by more than the relative tolerance in species, yields and rate constants."""
    return _Comparison(first, second, tolerance).differences


class _Comparison:
    def __init__(self, first: Mechanism, second: Mechanism, tolerance: float) -> None:
        self.differences = Differences()
        self._found, self._mechanisms, self._tolerance = self.differences.found, (first, second), tolerance
        species = pair_species(first, second)
        self._names = _common_names(first, second, species)
        self._compare_species(species)
        self._compare_sums()
        inert = {
            name for name, other in species.items() if first.properties[name].fixed and second.properties[other].fixed
        }
        ours, theirs = pathways(first, self._names[0], inert), pathways(second, self._names[1], inert)
        groups = [(ours.get(reactants, []), theirs.get(reactants, [])) for reactants in ours | theirs]
        pairs = [pair_pathways(*group) for group in groups]
        self._outside = pair_outside_values(self._mechanisms, (pair for group in pairs for pair in group.items()))
        self._samples = Samples(self._mechanisms, self._names, self._outside)
        self._note_outside_values()
        for group, paired in zip(groups, pairs, strict=True):
            if not self._add_up_alike(group):
                self._compare_group(group, paired)

    def _compare_species(self, pairs: Mapping[str, str]) -> None:
        first, second = (mechanism.properties for mechanism in self._mechanisms)
        for heading, own, other, paired in (
            ("Species only in A", first, second, pairs.keys()),
            ("Species only in B", second, first, set(pairs.values())),
        ):
            self._found[heading] += [
                f"{name} ({species.compound})" if name in other and species.compound else name
                for name, species in own.items()
                if name not in paired
            ]
        for name, partner in pairs.items():
            ours, theirs = first[name], second[partner]
            if ours.fixed != theirs.fixed:
                self._found["Species that differ"].append(f"{name} is fixed only in {'A' if ours.fixed else 'B'}")
            masses = ours.molar_mass or 0.0, theirs.molar_mass or 0.0
            if all(masses) and not math.isclose(*masses, rel_tol=max(_MASS_TOLERANCE, self._tolerance)):
                text = f"{name} has {1e3 * masses[0]:g} g mol-1 in A and {1e3 * masses[1]:g} in B"
                self._found["Species that differ"].append(text)
        self._note("Species taken to be the same", (f"{a} = {b}" for a, b in pairs.items() if a != b))

    def _compare_sums(self) -> None:
        first, second = self._mechanisms
        used = {name for it in self._mechanisms for reaction in it.reactions for name in symbols(reaction.rate)}
        shared = set(self._names[0].values()) & set(self._names[1].values())
        for name in sorted(first.sums.keys() & second.sums.keys() & used):
            members = [{self._names[side][it] for it in self._mechanisms[side].sums[name]} for side in (0, 1)]
            for side, letter in enumerate("AB"):
                if extra := sorted((members[side] - members[1 - side]) & shared):
                    self._found["Sums that differ"].append(f"{name} holds {', '.join(extra)} only in {letter}")

    def _note_outside_values(self) -> None:
        self._note(
            "Channels and inputs taken to be the same", (f"{a} = {b}" for a, b in self._outside.items() if a != b)
        )
        fits = [{name for name, channel in it.channels.items() if channel.clear_sky} for it in self._mechanisms]
        self._note(
            "Only one has a clear-sky frequency for these channels, so only the factors before them are compared",
            (name for name, partner in self._outside.items() if (name in fits[0]) != (partner in fits[1])),
        )

    def _note(self, text: str, items: Iterable[str]) -> None:
        if listed := ", ".join(items):
            self.differences.notes.append(f"{text}: {listed}.")

    def _add_up_alike(self, group: tuple[list[Pathway], list[Pathway]]) -> bool:
        """Whether branches that one writes apart, and the other together, lose and make each species as fast."""
        if len(group[0]) == len(group[1]) == 1 or not all(group):
            return False
        speeds: dict[str, list[np.ndarray]] = defaultdict(lambda: [np.zeros(len(TEMPERATURES))] * 2)
        for side, listed in enumerate(group):
            for pathway in listed:
                constants = self._samples.constants(side, pathway)
                for name, amount in {"": 1.0, **pathway.products}.items():
                    total = speeds[name]
                    total[side] = total[side] + amount * constants
        used = [frozenset().union(*(pathway.symbols for pathway in listed)) for listed in group]
        return not self._other_sources(*used) and all(
            _deviations(*both).max() <= self._tolerance for both in speeds.values()
        )

    def _compare_group(self, group: tuple[list[Pathway], list[Pathway]], pairs: Mapping[Pathway, Pathway]) -> None:
        for side, paired in enumerate((pairs.keys(), set(pairs.values()))):
            self._found[f"Reactions only in {'AB'[side]}"] += [
                f"{reaction.label}: {equation_text(reaction.reactants, reaction.products, pathway.is_photolysis)}"
                for pathway in group[side]
                if pathway not in paired
                for reaction in pathway.reactions
            ]
        for ours, theirs in pairs.items():
            labels = ours.labels if ours.labels == theirs.labels else f"{ours.labels} | {theirs.labels}"
            sample = ours.reactions[0]
            title = f"{labels}: {equation_text(sample.reactants, sample.products, ours.is_photolysis)}"
            amounts = {
                name: (ours.products.get(name, 0.0), theirs.products.get(name, 0.0))
                for name in {**ours.products, **theirs.products}
            }
            if changed := [
                f"{name} {_pair_text(*both)}"
                for name, both in amounts.items()
                if not math.isclose(*both, rel_tol=self._tolerance)
            ]:
                self._found["Yields that differ"].append(f"{title}\n  {', '.join(changed)}")
            if text := self._constants_text(ours, theirs):
                self._found["Rate constants that differ"].append(f"{title}\n  {text}")

    def _other_sources(self, ours: frozenset[str], theirs: frozenset[str]) -> str:
        """The channels and inputs that two rates use, if they are not the same."""
        used = [
            sorted(name for name in names if name in mechanism.channels or name in mechanism.inputs)
            for names, mechanism in zip((ours, theirs), self._mechanisms, strict=True)
        ]
        if {self._outside.get(name) for name in used[0]} == set(used[1]):
            return ""
        return "uses " + " | ".join(", ".join(names) or "no channel or input" for names in used)

    def _constants_text(self, ours: Pathway, theirs: Pathway) -> str:
        constants = self._samples.constants(0, ours), self._samples.constants(1, theirs)
        deviations = _deviations(*constants)
        parts = [text] if (text := self._other_sources(ours.symbols, theirs.symbols)) else []
        if deviations.max() > self._tolerance:
            worst = int(deviations.argmax())
            for index in [0, worst] if deviations[worst] > 1.01 * deviations[0] else [0]:
                first, second = constants[0][index], constants[1][index]
                change = f" ({100 * (second / first - 1.0):+.3g} %)" if first and np.isfinite(first) else ""
                conditions = f"{TEMPERATURES[index]:g} K, {PRESSURES[index] / 100:.0f} hPa"
                parts.append(f"{_pair_text(first, second)}{change} at {conditions}")
        return "; ".join(parts)


def _common_names(
    first: Mechanism, second: Mechanism, pairs: Mapping[str, str]
) -> tuple[dict[str, str], dict[str, str]]:
    """Each species' name in the comparison: A's, unless A lacks the species."""
    unique, partners = UniqueNames(), {theirs: ours for ours, theirs in pairs.items()}
    ours = {name: unique.claim(name) for name in first.properties}
    return ours, {
        name: partners.get(name) or unique.claim(f"{name}(B)" if name in ours else name) for name in second.properties
    }


def _deviations(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The difference over the larger. Values that are not finite differ from all but their like."""
    with np.errstate(all="ignore"):
        relative = np.abs(first - second) / np.maximum(np.abs(first), np.abs(second))
    is_same = (first == second) | (np.isnan(first) & np.isnan(second))
    return np.where(is_same, 0.0, np.nan_to_num(relative, nan=np.inf))


def _pair_text(first: float, second: float) -> str:
    """Two numbers, with enough digits to tell them apart."""
    digits = next((count for count in range(4, 13) if f"{first:.{count}g}" != f"{second:.{count}g}"), 4)
    return f"{first:.{digits}g} | {second:.{digits}g}"
