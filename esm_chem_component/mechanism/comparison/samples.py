"""The conditions in which two mechanisms' rate constants are compared, and the values of all else that rates use."""

import random
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from esm_chem_component.mechanism.comparison.pairing import Pathway, loose_name, pair_up
from esm_chem_component.mechanism.expression import evaluate
from esm_chem_component.mechanism.model import Mechanism
from esm_chem_component.mechanism.rates import air_conditions, clear_sky_frequencies

# From the ground to the stratopause. The first is the one that is quoted.
TEMPERATURES = np.array([298.0, 320.0, 273.0, 250.0, 220.0, 190.0, 230.0, 270.0])  # K
PRESSURES = np.array([101325.0, 1e5, 8e4, 5e4, 2e4, 1e4, 1e3, 1e2])  # Pa
_WATER_VAPOR = np.array([0.01, 0.04, 4e-3, 1e-3, 1e-4, 3e-6, 4e-6, 6e-6])
_COS_ZENITH = np.cos(np.radians([30.0, 0.0, 45.0, 60.0, 70.0, 80.0, 15.0, 85.0]))
# An input may be a radius or a count of particles, and each term of a rate must matter somewhere.
_INPUT_SIZES = 10.0 ** np.array([0, -2, -4, -6, -8, -12, 3, 8])
_TYPICAL_RADICAL = 1e7  # molecule cm-3


def pair_outside_values(
    mechanisms: tuple[Mechanism, Mechanism], pairs: Iterable[tuple[Pathway, Pathway]]
) -> dict[str, str]:
    """The second mechanism's channel or input for each of the first's: by name, or else by where they are used."""
    first, second = (dict.fromkeys([*it.channels, *it.inputs]) for it in mechanisms)
    paired = pair_up(first, second, lambda _, name: name, lambda _, name: loose_name(name))
    ours, theirs = first.keys() - paired.keys(), second.keys() - set(paired.values())
    votes: Counter[tuple[str, str]] = Counter()
    for one, other in pairs:
        used = sorted(one.symbols & ours), sorted(other.symbols & theirs)
        if len(used[0]) == len(used[1]):
            votes.update(zip(*used, strict=True))
    for (name, partner), _ in votes.most_common():
        if name in ours and partner in theirs:
            paired[name] = partner
            ours.remove(name)
            theirs.remove(partner)
    return paired


class Samples:
    """Gives both mechanisms the same values, where names mean the same."""

    def __init__(
        self,
        mechanisms: tuple[Mechanism, Mechanism],
        species: tuple[Mapping[str, str], Mapping[str, str]],
        outside: Mapping[str, str],
    ) -> None:
        self._values: list[dict[str, Any]] = []
        common_names = {partner: name for name, partner in outside.items()}
        sunlight = [
            {
                name: value
                for name, value in clear_sky_frequencies(it, _COS_ZENITH).items()
                if it.channels[name].clear_sky
            }
            for it in mechanisms
        ]
        for side, mechanism in enumerate(mechanisms):
            values = {name: _TYPICAL_RADICAL * _scatter(common) for name, common in species[side].items()}
            for name in mechanism.sums:
                # A sum's members are compared apart, so that one more does not show in every reaction that uses it.
                members = {species[it][member] for it in (0, 1) for member in mechanisms[it].sums.get(name, ())}
                values[name] = _TYPICAL_RADICAL * sum(map(_scatter, sorted(members)), np.zeros(len(TEMPERATURES)))
            for name in (*mechanism.channels, *mechanism.inputs):
                partner = (common_names if side else outside).get(name)
                if name in sunlight[side] and (partner is None or partner in sunlight[1 - side]):
                    values[name] = sunlight[side][name]
                else:
                    size = _INPUT_SIZES if name in mechanism.inputs else 1.0
                    values[name] = size * _scatter(partner if side and partner else name)
            self._values.append(values | air_conditions(TEMPERATURES, PRESSURES, _WATER_VAPOR))

    def constants(self, side: int, pathway: Pathway) -> np.ndarray:
        """The rate constant in each of the conditions, in molecule cm-3 and s."""
        with np.errstate(all="ignore"):
            parts = (evaluate(rate, self._values[side].__getitem__) for rate in pathway.rates)
            return sum(parts, np.zeros(len(TEMPERATURES)))


def _scatter(name: str) -> np.ndarray:
    """1 in the quoted conditions, and in the others values that belong to this name alone."""
    generator = random.Random(name)
    return np.array([1.0, *(10.0 ** generator.uniform(-1.0, 1.0) for _ in TEMPERATURES[1:])])
