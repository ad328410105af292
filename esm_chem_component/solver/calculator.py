"""Working out formulas for many cells on the vector kernel, with the same bits in any batch."""

from collections.abc import Sequence

import numpy as np

from esm_chem_component.mechanism.expression import Expression
from esm_chem_component.mechanism.model import Balance, Mechanism, NamedInput, Reaction, Species
from esm_chem_component.solver.integrator import Integrator
from esm_chem_component.solver.methods import DEFAULT_METHOD


class Calculator:
    """Formulas of the conditions, of `inputs` and `species`, and of the unknown of a balance if there is one."""

    def __init__(
        self, formulas: Sequence[Expression], species: Sequence[str], inputs: Sequence[str], balance: Balance | None
    ) -> None:
        # They are the speeds of reactions that change nothing.
        mechanism = Mechanism(
            "formulas",
            properties=dict.fromkeys(species, Species(fixed=True)),
            reactions=tuple(Reaction(str(index), {}, {}, formula) for index, formula in enumerate(formulas)),
            inputs=dict.fromkeys(inputs, NamedInput("")),
            balance=balance,
        )
        self._integrator = Integrator(mechanism, 1.0, 1.0, DEFAULT_METHOD, 1, ())

    def __call__(self, concentrations: np.ndarray, conditions: np.ndarray) -> np.ndarray:
        """(formula, cell), from (species, cell) and from (the conditions and then the inputs, cell)."""
        return self._integrator.speeds(self._integrator.cells(concentrations, conditions, conditions[:0]))
