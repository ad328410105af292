"""Feeding cells through the lanes of a kernel. This code is the same for every mechanism."""

import math
from typing import NamedTuple

import numpy as np

from esm_chem_component.mechanism.model import CONDITIONS
from esm_chem_component.solver.compilation import call_routine, compiled
from esm_chem_component.solver.layout import (
    ABSOLUTE_TOLERANCE,
    ERROR,
    GROWTH,
    RELATIVE_TOLERANCE,
    STATE,
    STEP,
    Layout,
)

_IDLE = -1


class Routines(NamedTuple):
    """The addresses of a kernel's entry points."""

    prepare: int
    speeds: int
    attempt: int


class Cells(NamedTuple):
    """What is known of the cells; the last axis of the first three arrays is the cell."""

    concentrations: np.ndarray
    conditions: np.ndarray  # T, P, the air and named inputs
    photolysis: np.ndarray
    variable_rows: np.ndarray  # of `concentrations`
    fixed_rows: np.ndarray


class Control(NamedTuple):
    """How to integrate. Times are in s, and the absolute tolerance in molecule cm-3."""

    duration: float
    relative_tolerance: float
    absolute_tolerance: float
    first_step: float
    most_steps: int


class Outcome(NamedTuple):
    """Where results go. Only cells that succeed are written, apart from `steps`, which is added to."""

    concentrations: np.ndarray
    ok: np.ndarray
    clipped: np.ndarray
    steps: np.ndarray
    integrated_rates: np.ndarray


@compiled
def integrate(
    routines: Routines,
    layout: Layout,
    work: np.ndarray,
    waiting: np.ndarray,
    cells: Cells,
    selection: np.ndarray,
    control: Control,
    outcome: Outcome,
) -> None:
    """Advance the selected cells. Each has its own lane and step size, and a free lane takes the next cell at once.

    `waiting` is a second work array, in which the rate constants of the next cells are worked out a vector at a time.
    """
    lanes = work.shape[1]
    occupant = np.full(lanes, _IDLE)
    elapsed = np.zeros(lanes)
    attempts = np.zeros(lanes, np.int64)
    rejected = np.zeros(lanes, np.bool_)
    for lane in range(lanes):
        work[RELATIVE_TOLERANCE, lane] = control.relative_tolerance
        work[ABSOLUTE_TOLERANCE, lane] = control.absolute_tolerance
    taken = busy = 0
    while True:
        for lane in range(lanes):
            while occupant[lane] == _IDLE and taken < selection.size:
                if taken % lanes == 0:
                    _load_inputs(layout, waiting, cells, selection, taken)
                    call_routine(routines.prepare, waiting.ctypes.data)
                usable = _enter(layout, waiting, taken % lanes, work, lane, cells, selection[taken])
                if usable and control.duration == 0.0:
                    _leave(layout, work, lane, cells, selection[taken], outcome)
                elif usable:
                    occupant[lane], elapsed[lane], attempts[lane], rejected[lane] = selection[taken], 0.0, 0, False
                    work[STEP, lane] = min(control.first_step, control.duration)
                    busy += 1
                taken += 1
        if busy == 0:
            return
        call_routine(routines.attempt, work.ctypes.data)
        for lane in range(lanes):
            if occupant[lane] == _IDLE:
                continue
            attempts[lane] += 1
            step, growth = work[STEP, lane], work[GROWTH, lane]
            accepted = work[ERROR, lane] <= 1.0
            finished = accepted and step >= control.duration - elapsed[lane]
            if accepted:
                elapsed[lane] += step
            next_step = step * (min(growth, 1.0) if rejected[lane] else growth)
            rejected[lane] = not accepted
            if finished or elapsed[lane] >= control.duration:
                _leave(layout, work, lane, cells, occupant[lane], outcome)
            elif attempts[lane] < control.most_steps and elapsed[lane] + next_step > elapsed[lane]:
                work[STEP, lane] = min(next_step, control.duration - elapsed[lane])
                continue
            outcome.steps[occupant[lane]] += attempts[lane]
            occupant[lane] = _IDLE
            busy -= 1


@compiled
def evaluate_speeds(routines: Routines, layout: Layout, work: np.ndarray, cells: Cells, speeds: np.ndarray) -> None:
    """Fill `speeds` (reaction, cell) [molecule cm-3 s-1]."""
    lanes, selection = work.shape[1], np.arange(speeds.shape[1])
    for first in range(0, selection.size, lanes):
        count = min(lanes, selection.size - first)
        _load_inputs(layout, work, cells, selection, first)
        for variable, row in enumerate(cells.variable_rows):
            for lane in range(count):
                work[STATE + variable, lane] = cells.concentrations[row, first + lane]
        call_routine(routines.prepare, work.ctypes.data)
        call_routine(routines.speeds, work.ctypes.data)
        for reaction in range(speeds.shape[0]):
            for lane in range(count):
                speeds[reaction, first + lane] = work[layout.speeds + reaction, lane]


@compiled
def _load_inputs(layout: Layout, work: np.ndarray, cells: Cells, selection: np.ndarray, first: int) -> None:
    for lane in range(min(work.shape[1], selection.size - first)):
        cell, slot = selection[first + lane], layout.inputs
        for row in range(cells.conditions.shape[0]):
            work[slot, lane] = cells.conditions[row, cell]
            slot += 1
        for row in range(cells.photolysis.shape[0]):
            work[slot, lane] = cells.photolysis[row, cell]
            slot += 1
        for row in cells.fixed_rows:
            work[slot, lane] = cells.concentrations[row, cell]
            slot += 1


@compiled
def _enter(
    layout: Layout, waiting: np.ndarray, waiting_lane: int, work: np.ndarray, lane: int, cells: Cells, cell: int
) -> bool:
    """Put a cell in a lane. False if something in it is not finite, or is negative where that has no meaning."""
    usable = True
    for slot in range(layout.parameters, layout.speeds):
        value = waiting[slot, waiting_lane]
        work[slot, lane] = value
        usable &= math.isfinite(value)
    for variable, row in enumerate(cells.variable_rows):
        value = cells.concentrations[row, cell]
        work[STATE + variable, lane] = max(value, 0.0)
        usable &= math.isfinite(value)
    for slot in range(layout.integrals, layout.means):
        work[slot, lane] = 0.0
    first_channel = layout.inputs + cells.conditions.shape[0]
    for slot in range(layout.inputs, layout.integrals):
        value = waiting[slot, waiting_lane]
        is_named_input = layout.inputs + len(CONDITIONS) <= slot < first_channel
        usable &= math.isfinite(value) and (value >= 0.0 or is_named_input)
    return usable


@compiled
def _leave(layout: Layout, work: np.ndarray, lane: int, cells: Cells, cell: int, outcome: Outcome) -> None:
    finite = True
    for variable, row in enumerate(cells.variable_rows):
        value = work[STATE + variable, lane]
        finite &= math.isfinite(value)
        shortfall = max(-value, 0.0) + max(-cells.concentrations[row, cell], 0.0)
        outcome.concentrations[row, cell] = max(value, 0.0)
        if shortfall > 0.0:  # Rare, and pages of zeros that are never written cost nothing.
            outcome.clipped[row, cell] = shortfall
    for row in cells.fixed_rows:
        outcome.concentrations[row, cell] = cells.concentrations[row, cell]
    for reaction in range(outcome.integrated_rates.shape[0] if finite else 0):
        outcome.integrated_rates[reaction, cell] = work[layout.integrals + reaction, lane]
    outcome.ok[cell] = finite
