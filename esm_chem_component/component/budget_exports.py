"""Exports that are weighted sums of the reactions' rates."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from esm_chem_component.component.field import Field
from esm_chem_component.configuration.configuration import Configuration
from esm_chem_component.mechanism.budgets import TERMS, pathway_weights, term_weights
from esm_chem_component.solver.compilation import compiled


class BudgetTable(NamedTuple):
    """One entry for each reaction in each export."""

    exports: np.ndarray
    reactions: np.ndarray
    weights: np.ndarray


def budget_table(configuration: Configuration, exports: Collection[Field]) -> tuple[BudgetTable, list[int]]:
    """The table of those exports that are budgets, numbered in their order; and the reactions that it counts in."""
    reactions, attachment = configuration.reactions, configuration.attachment
    pathways = {name: (total, labels) for name, total, _, labels in attachment.pathways()} if attachment else {}
    budgets = [field for field in exports if field.is_budget]
    weights = np.zeros((len(budgets), len(reactions)))
    for row, field in enumerate(budgets):
        if field.quantity in TERMS:
            members = configuration.families.get(field.subject, {field.subject: 1.0})
            weights[row] = term_weights(reactions, members, field.quantity)
        elif attachment and field.name in pathways:
            total, labels = pathways[field.name]
            weights[row] = pathway_weights(reactions, attachment.total_weights(total, attachment.scheme.modes), labels)
        else:
            weights[row] = [reaction.label == field.subject for reaction in reactions]
    rows, columns = (np.array(indices) for indices in np.nonzero(weights))
    needed, positions = np.unique(columns, return_inverse=True)
    return BudgetTable(rows, positions, weights[rows, columns]), needed.tolist()


@compiled
def fill_budgets(table: BudgetTable, integrated_rates: np.ndarray, scale: np.ndarray, budgets: np.ndarray) -> None:
    """Fill `budgets` (export, cell) from `integrated_rates` (reaction, cell), times each cell's `scale`."""
    budgets[:] = 0.0
    for entry, weight in enumerate(table.weights):
        for cell in range(scale.size):
            budgets[table.exports[entry], cell] += weight * integrated_rates[table.reactions[entry], cell] * scale[cell]
