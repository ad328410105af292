"""The box model: one cell under the clear-sky sun."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from esm_chem_component.configuration.configuration import Configuration
from esm_chem_component.configuration.initial_state import initial_mole_fractions
from esm_chem_component.configuration.schema import Box
from esm_chem_component.driver.schedule import Schedule, make_schedule
from esm_chem_component.foundation.constants import AVOGADRO
from esm_chem_component.foundation.errors import ChemistryError, InputError, raise_all, suggest
from esm_chem_component.mechanism.model import AIR
from esm_chem_component.mechanism.naming import find_substance
from esm_chem_component.mechanism.rates import air_conditions, clear_sky_frequencies
from esm_chem_component.processes.sun import cosine_of_zenith, locate_sun
from esm_chem_component.solver.solver import Solver

logger = logging.getLogger(__name__)

DEFAULT_TIME_STEP = 60.0  # s

#: Sections that only a gridded or coupled run reads.
GRID_SECTIONS = (
    "chemistry_top",
    "internal_species",
    "max_failed_cells",
    "emissions",
    "dry_deposition",
    "wet_deposition",
    "coupling",
    "meteorology",
)


@dataclass(frozen=True)
class BoxResult:
    """A box at its start and at each output time."""

    schedule: Schedule
    seconds: np.ndarray
    #: By the name of the field: the mole fraction of each species, the air, the sun and each photolysis frequency.
    series: dict[str, np.ndarray]
    #: What was added over the run to raise negative values to zero [mol mol-1], for each species that needed it.
    clipped: dict[str, float]


def run_box(configuration: Configuration) -> BoxResult:
    """Step the box. Within each step the sun stands where it is at the middle."""
    box, mechanism, settings = box_settings(configuration), configuration.mechanism, configuration.settings
    schedule = make_schedule(configuration, DEFAULT_TIME_STEP)
    for note in configuration.notes:
        logger.warning("%s", note)
    solver = Solver(mechanism, settings.solver.rtol, settings.solver.atol, method=settings.solver.method)
    density = air_conditions(box.temperature, box.pressure, box.water_vapor, box.inputs)["M"]
    state = density * initial_mole_fractions(
        configuration, mechanism.species, np.array([box.pressure]), np.array([density])
    )
    source, loss = _surface_exchange(configuration, box)
    latitude, longitude = np.array([box.latitude]), np.array([box.longitude])

    def cos_zenith(seconds: float) -> float:
        return float(cosine_of_zenith(locate_sun(schedule.start, seconds), latitude, longitude)[0])

    times, states, clipped = [0.0], [state], np.zeros_like(state)
    for begin, end, is_record in schedule.steps():
        length = end - begin
        result = solver.advance(
            _emit_and_deposit(state, source, loss, length),
            length,
            temperature=box.temperature,
            pressure=box.pressure,
            water_vapor=box.water_vapor,
            photolysis=list(clear_sky_frequencies(mechanism, cos_zenith(0.5 * (begin + end))).values()),
            inputs=box.inputs,
        )
        if not result.ok.all():
            remedy = f"Run 'esm-chem mechanism check {settings.mechanism}', and check the initial values."
            raise ChemistryError(f"The chemistry failed in the step from {schedule.time(begin)}. {remedy}")
        state, clipped = result.concentrations, clipped + result.clipped
        if is_record:
            times.append(end)
            states.append(state)

    sun = np.array([cos_zenith(seconds) for seconds in times])
    air = {"air_temperature": box.temperature, "air_pressure": box.pressure, "air_number_density": density}
    series = dict(zip(mechanism.species, np.hstack(states) / density, strict=True))
    series |= {name: np.full(len(times), value) for name, value in air.items()}
    series |= {"cos_zenith": sun} | clear_sky_frequencies(mechanism, sun)
    amounts = {
        name: float(amount) for name, amount in zip(mechanism.species, clipped[:, 0] / density, strict=True) if amount
    }
    return BoxResult(schedule, np.array(times), series, amounts)


def box_settings(configuration: Configuration) -> Box:
    """The `box` section, if the configuration is fit for a box."""
    settings, place, mechanism = configuration.settings, configuration.place, configuration.mechanism
    if settings.box is None:
        remedy = "Use 'esm-chem run' for a grid, or see the example box_demo."
        raise InputError(f"{configuration.name} has no 'box' section. {remedy}")
    problems = [
        (place / key).message(f"'{key}' has no effect on a box. Remove it, or use its like under 'box'.", at_key=True)
        for key in GRID_SECTIONS
        if key in settings.model_fields_set
    ]
    problems += [
        f"{mechanism.name}: the channel {name} has no clear-sky frequency, which a box needs. Give it 'clear_sky'."
        for name, channel in mechanism.channels.items()
        if not channel.clear_sky
    ]
    raise_all(
        [*problems, *_input_problems(configuration, settings.box), *_velocity_problems(configuration, settings.box)]
    )
    return settings.box


def _input_problems(configuration: Configuration, box: Box) -> Iterator[str]:
    mechanism, place = configuration.mechanism, configuration.place / "box" / "inputs"
    known = [*mechanism.inputs, *AIR]
    for name, value in box.inputs.items():
        if name not in known:
            remedy = suggest(name, known) or f" Its inputs are: {', '.join(known)}."
            yield (place / name).message(f"'{name}' is no input of {mechanism.name}.{remedy}", at_key=True)
        elif name in AIR and (value < 0.0 or (name == "M" and value == 0.0)):
            yield (place / name).message(f"{name} cannot be {value:g}. Give its concentration in molecule cm-3.")
    for name, entry in mechanism.inputs.items():
        if name not in box.inputs:
            yield place.message(f"{mechanism.name} needs {name}, in {entry.units}. Add it under the box's 'inputs'.")


def _velocity_problems(configuration: Configuration, box: Box) -> Iterator[str]:
    """Fluxes of compounds that share a lumped species add up, but their velocities cannot."""
    velocities, place = box.deposition_velocities, configuration.place / "box" / "deposition_velocities"
    first_name: dict[str, str] = {}
    for name, velocity in velocities.items():
        for species in find_substance(configuration.mechanism, name).species:
            if velocities[first_name.setdefault(species, name)] != velocity:
                text = f"{name} and {first_name[species]} give {species} different velocities. Keep one."
                yield (place / name).message(text, at_key=True)


def _emit_and_deposit(state: np.ndarray, source: np.ndarray, loss: np.ndarray, length: float) -> np.ndarray:
    """The exact solution of dc/dt = source - loss c, so that their balance does not depend on the step [s]."""
    seconds_kept = np.divide(-np.expm1(-loss * length), loss, out=np.full_like(loss, length), where=loss > 0.0)
    return state * np.exp(-loss * length) + source * seconds_kept


def _surface_exchange(configuration: Configuration, box: Box) -> tuple[np.ndarray, np.ndarray]:
    """Each species' source [molecule cm-3 s-1] and first-order loss [s-1], as (species, 1)."""
    mechanism, depth = configuration.mechanism, box.mixing_height or np.inf
    fluxes = configuration.mole_fluxes(box.emissions)
    velocities = {
        species: velocity
        for name, velocity in box.deposition_velocities.items()
        for species in find_substance(mechanism, name).species
    }
    source = [[1e-6 * AVOGADRO * fluxes.get(name, 0.0) / depth] for name in mechanism.species]
    return np.array(source), np.array([[velocities.get(name, 0.0) / depth] for name in mechanism.species])
