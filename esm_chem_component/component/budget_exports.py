"""Exports that are weighted sums of the reactions' rates."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from esm_chem_component.component.fields import Field
from esm_chem_component.configuration.configuration import Configuration
from esm_chem_component.mechanism.budgets import TERMS, sparse_yields
from esm_chem_component.solver.compilation import compiled


class BudgetTable(NamedTuple):
    """One entry for each reaction in each export."""

    exports: np.ndarray
    reactions: np.ndarray
    weights: np.ndarray


def budget_table(configuration: Configuration, exports: Collection[Field]) -> BudgetTable:
    """The table of those exports that are budgets, numbered in their order."""
    reactions = configuration.mechanism.reactions
    budgets = [field for field in exports if field.is_budget]
    families, positions = configuration.families, {reaction.label: index for index, reaction in enumerate(reactions)}
    members = [families.get(it.subject, {it.subject: 1.0}) if it.quantity in TERMS else {} for it in budgets]
    yields = sparse_yields(reactions, members)
    entries: list[tuple[int, int, float]] = []
    for row, field in enumerate(budgets):
        if field.quantity in TERMS:
            sign = TERMS[field.quantity]
            entries += [(row, reaction, sign * it) for reaction, it in yields.of(row).items() if sign * it > 0.0]
        else:
            entries.append((row, positions[field.subject], 1.0))
    rows, columns, weights = np.array(entries).reshape(-1, 3).T
    return BudgetTable(rows.astype(np.int64), columns.astype(np.int64), weights.copy())


@compiled
def fill_budgets(table: BudgetTable, integrated_rates: np.ndarray, scale: np.ndarray, budgets: np.ndarray) -> None:
    """Fill `budgets` (export, cell) from `integrated_rates` (reaction, cell), times each cell's `scale`."""
    budgets[:] = 0.0
    for entry, weight in enumerate(table.weights):
        for cell in range(scale.size):
            budgets[table.exports[entry], cell] += weight * integrated_rates[table.reactions[entry], cell] * scale[cell]
