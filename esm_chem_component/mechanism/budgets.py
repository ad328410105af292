"""What each reaction contributes to the budget of a species or a family."""

import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from esm_chem_component.mechanism.model import Reaction

#: The budget terms of a species or family, with the sign of the net yields that make up each.
TERMS = {"chemical_production": 1.0, "chemical_loss": -1.0}


def net_yields(reactions: Sequence[Reaction], families: Sequence[Mapping[str, float]]) -> np.ndarray:
    """(family, reaction): how much of each weighted sum of species one event makes; negative if it consumes some."""
    places: dict[str, list[tuple[int, float]]] = {}
    for row, members in enumerate(families):
        for name, weight in members.items():
            places.setdefault(name, []).append((row, weight))
    yields = np.zeros((len(families), len(reactions)))
    for column, reaction in enumerate(reactions):
        for name, change in reaction.net_yields.items():
            for row, weight in places.get(name, ()):
                yields[row, column] += weight * change
    # Yields that cancel within a family, such as 0.9 + 0.1 - 1, leave round-off.
    return np.where(np.abs(yields) > 1e-12, yields, 0.0)


def term_weights(reactions: Sequence[Reaction], members: Mapping[str, float], term: str) -> np.ndarray:
    """(reaction,): the weight of each reaction's rate in one of the `TERMS`, which are both positive."""
    return np.maximum(TERMS[term] * net_yields(reactions, [members])[0], 0.0)


def pathway_weights(reactions: Sequence[Reaction], members: Mapping[str, float], labels: Collection[str]) -> np.ndarray:
    """(reaction,): how much of a family one event makes, in the reactions with these labels alone."""
    return np.asarray(net_yields(reactions, [members])[0] * [reaction.label in labels for reaction in reactions])


def rate_field_name(label: str) -> str:
    """The name of the field that holds a reaction's rate. A label may be any text, and a field's name may not.

    >>> rate_field_name("J(NO2)")
    'reaction_rate_J_NO2_'
    """
    return f"reaction_rate_{re.sub(r'[^A-Za-z0-9]', '_', label)}"
