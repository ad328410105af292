"""Formulas on vectors against numpy's, through rate constants."""

import numpy as np
import pytest

from esm_chem_component import Solver
from tests.solver.support import AIR, small_mechanism

SPECIAL = [0.0, 1.0, -1.0, np.inf, -np.inf, np.nan, 1e-300, 1e300, 800.0, -800.0]
FORMULAS = {
    "exp(X)": (np.exp, 2),
    "log(X)": (np.log, 2),
    "log10(X)": (np.log10, 3),
    "sqrt(X)": (np.sqrt, 0),
    "X**3": (lambda x: x**3, 2),
    "X**-2": (lambda x: 1 / (x * x), 2),
    "abs(X)": (np.abs, 0),
    "max(1, X)": (lambda x: np.maximum(1, x), 0),
    "min(X, 1)": (lambda x: np.minimum(1, x), 0),
}


@pytest.mark.parametrize("lanes", ["2", "4", "8"])
def test_functions_match_numpy_to_the_last_places(tmp_path, monkeypatch, lanes):
    monkeypatch.setenv("ESM_CHEM_LANES", lanes)
    mechanism = small_mechanism(tmp_path, "A", [("-> A", formula) for formula in FORMULAS], "inputs: {X: {units: '1'}}")
    random = np.random.default_rng(3)
    wide = 10.0 ** random.uniform(-90, 90, 20_000)
    x = np.concatenate([SPECIAL, random.uniform(-700, 700, 20_000), random.uniform(0.5, 2, 20_000), wide])
    x = x[(np.abs(x) < 707) | (np.abs(x) > 746) | np.isnan(x)]  # exp gives no subnormal numbers
    results = Solver(mechanism).reaction_rates(np.zeros((1, x.size)), inputs={"X": x}, **AIR)
    for result, (formula, (function, last_places)) in zip(results, FORMULAS.items(), strict=True):
        with np.errstate(all="ignore"):
            np.testing.assert_allclose(result, function(x), rtol=last_places * 2.3e-16, atol=0, err_msg=formula)


def test_general_powers(tmp_path):
    reactions = [("-> A", "X**Y"), ("-> A", "0.6**Y"), ("-> A", "X**-2.6")]
    mechanism = small_mechanism(tmp_path, "A", reactions, "inputs: {X: {units: '1'}, Y: {units: '1'}}")
    x, y = np.array([0.0, 0.0, 0.7, 300.0, 2.5e19]), np.array([0.0, 1.5, -3.3, 0.0, 0.4])
    results = Solver(mechanism).reaction_rates(np.zeros((1, 5)), inputs={"X": x, "Y": y}, **AIR)
    with np.errstate(divide="ignore"):
        np.testing.assert_allclose(results, [x**y, 0.6**y, x**-2.6], rtol=1e-13)
