"""MICM, from the musica package, solving one of our mechanisms."""

import json
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from musica.micm import MICM, RosenbrockSolverParameters, SolverState, SolverType

from esm_chem_component.mechanism.expression import evaluate
from esm_chem_component.mechanism.model import Mechanism
from esm_chem_component.mechanism.musica_export import MOLECULES_PER_MOLE_UNIT, export_musica
from esm_chem_component.mechanism.rates import air_conditions

#: MICM's vector-ordered and plain Rosenbrock solvers with 3, 4 and 6 stages: Ros3, Rodas3 and Rodas4.
SOLVER_TYPES = tuple(
    f"rosenbrock{stages}{order}" for stages in ("", "_dae4", "_dae6") for order in ("", "_standard_order")
)


class Setting(NamedTuple):
    """How MICM is run. It takes one step size, and one error norm, for all the cells of a batch."""

    solver_type: str
    batch: int
    first_step: float  # s
    rtol: float
    atol: float  # molecule cm-3


def solve_with_micm(
    mechanism: Mechanism, concentrations: np.ndarray, duration: float, air: dict[str, Any], setting: Setting
) -> tuple[np.ndarray, float]:
    """The concentrations after `duration` [s], NaN where MICM failed; and the seconds spent in its solve alone.

    Rate constants that MUSICA has no type for are worked out beforehand, outside the timing.
    """
    export = export_musica(mechanism)
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory) / "mechanism.json"
        path.write_text(json.dumps(export.configuration))
        micm = MICM(config_path=str(path), solver_type=getattr(SolverType, setting.solver_type))
    # MICM's own absolute tolerance is 1e-3 mol m-3, more than any trace gas amounts to.
    tolerances = [setting.atol / MOLECULES_PER_MOLE_UNIT] * len(mechanism.species)
    micm.set_solver_parameters(
        RosenbrockSolverParameters(setting.rtol, tolerances, h_start=setting.first_step, max_number_of_steps=100_000)
    )
    values = air_conditions(air["temperature"], air["pressure"], air["water_vapor"])
    values |= dict(zip(mechanism.channels, air["photolysis"], strict=True))
    count = concentrations.shape[1]
    parameters = {
        name: np.broadcast_to(evaluate(formula, values.__getitem__), count)
        for name, formula in export.rate_parameters.items()
    }

    result, seconds = np.full_like(concentrations, np.nan), 0.0
    state = micm.create_state(setting.batch)
    for first in range(0, count, setting.batch):
        cells = np.arange(first, first + setting.batch)
        state.set_conditions(
            values["T"][cells].tolist(),
            values["P"][cells].tolist(),
            (values["M"][cells] / MOLECULES_PER_MOLE_UNIT).tolist(),
        )
        moles = concentrations[:, cells] / MOLECULES_PER_MOLE_UNIT
        state.set_concentrations(dict(zip(mechanism.species, moles.tolist(), strict=True)))
        state.set_user_defined_rate_parameters({name: value[cells].tolist() for name, value in parameters.items()})
        start = time.perf_counter()
        outcome = micm.solve(state, duration)
        seconds += time.perf_counter() - start
        if outcome.state == SolverState.Converged:
            solved = state.get_concentrations()
            result[:, cells] = MOLECULES_PER_MOLE_UNIT * np.array([solved[name] for name in mechanism.species])
    return result, seconds
