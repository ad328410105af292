"""Time Solver.advance beside MICM, on the same mechanism and cells, one core each."""

import argparse
import itertools
import os
import time
from typing import Any

import numpy as np

from esm_chem_component import Solver, load_mechanism
from esm_chem_component.solver.methods import DEFAULT_METHOD, METHODS
from esm_chem_component.solver.processor import lane_count, this_processor
from scripts.benchmarks.cells import error, varied_cells
from scripts.benchmarks.micm import SOLVER_TYPES, Setting, solve_with_micm

DURATION = 900.0  # s
RTOL, ATOL = 1e-3, 1e2
BATCHES = (1, 4, 8, 16, 64, 256)
FIRST_STEPS = (1e-5, 1.0, 10.0)  # s
TRIAL_CELLS = 256
REPEATS = 3


def time_ours(solver: Solver, concentrations: np.ndarray, air: dict[str, Any]) -> tuple[np.ndarray, float]:
    """The result, and the seconds of the quickest of some calls."""
    seconds = []
    for _ in range(5 * REPEATS):
        start = time.perf_counter()
        result = solver.advance(concentrations, DURATION, **air)
        seconds.append(time.perf_counter() - start)
    return np.where(result.ok, result.concentrations, np.nan), min(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mechanism", default="cb05")
    parser.add_argument("--cells", type=int, default=4096, help=f"rounded up to a multiple of {TRIAL_CELLS}")
    arguments = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

    mechanism = load_mechanism(arguments.mechanism)
    count = TRIAL_CELLS * max(1, -(-arguments.cells // TRIAL_CELLS))
    concentrations, air = varied_cells(mechanism, count, DURATION)
    print(f"{mechanism.name}, {count} cells, {DURATION:g} s, rtol {RTOL:g}, atol {ATOL:g} molecule cm-3")
    print(f"One core of {this_processor().name}, {lane_count()} lanes")

    reference = Solver(mechanism, 1e-9, 1e-3, method="rodas4").advance(concentrations, DURATION, **air).concentrations
    trial = concentrations[:, :TRIAL_CELLS], DURATION, {name: value[..., :TRIAL_CELLS] for name, value in air.items()}
    tight, _ = solve_with_micm(mechanism, *trial, Setting("rosenbrock_standard_order", 1, 1e-5, 1e-9, 1e-3))
    agreement = error(tight, reference[:, :TRIAL_CELLS], 100.0)
    print(f"Reference: rtol 1e-9. MICM at that tolerance differs from it by {agreement:.1e} at most.\n")

    print(f"MICM, µs a cell on {TRIAL_CELLS} cells, with the best of the first steps {FIRST_STEPS} s")
    print(f"{'cells in a batch':<32}" + "".join(f"{batch:>8}" for batch in BATCHES))
    trials = {}
    for solver_type in SOLVER_TYPES:
        for batch, first_step in itertools.product(BATCHES, FIRST_STEPS):
            setting = Setting(solver_type, batch, first_step, RTOL, ATOL)
            result, seconds = solve_with_micm(mechanism, *trial, setting)
            trials[setting] = seconds if np.isfinite(result).all() else np.inf
        best = [min(seconds for it, seconds in trials.items() if it[:2] == (solver_type, batch)) for batch in BATCHES]
        print(f"{solver_type:<32}" + "".join(f"{1e6 * seconds / TRIAL_CELLS:>8.1f}" for seconds in best), flush=True)

    finalists = sorted(trials, key=trials.__getitem__)[:3]
    runs = [(*solve_with_micm(mechanism, concentrations, DURATION, air, it), it) for it in finalists * REPEATS]
    micm_result, micm_seconds, setting = min(runs, key=lambda run: run[1])
    print(f"Quickest: {setting.solver_type}, {setting.batch} in a batch, first step {setting.first_step:g} s\n")

    rows = {"MICM": (micm_result, micm_seconds)}
    for method in METHODS:
        name = f"esm-chem {method}" + (" (default)" if method == DEFAULT_METHOD else "")
        rows[name] = time_ours(Solver(mechanism, RTOL, ATOL, method=method), concentrations, air)
    print(f"{'':<28}{'µs a cell':>10}{'error, 99 %':>13}{'error, worst':>14}{'times MICM':>12}")
    for name, (result, seconds) in rows.items():
        errors = f"{error(result, reference):>13.1e}{error(result, reference, 100.0):>14.1e}"
        print(f"{name:<28}{1e6 * seconds / count:>10.2f}{errors}{micm_seconds / seconds:>12.1f}")


if __name__ == "__main__":
    main()
