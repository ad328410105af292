"""The uncertainty of a box's results: by the propagation of Lu et al. (2012), and by Monte Carlo."""

import logging
import math
from collections.abc import Sequence

import numpy as np
import xarray as xr

from esm_chem_component.analysis.box.ensemble import Setup, run_members
from esm_chem_component.analysis.box.parameters import GROUPS, Parameter, uncertain_parameters
from esm_chem_component.configuration.box_schema import Uncertainty
from esm_chem_component.driver.box.forcing import Key

logger = logging.getLogger(__name__)

PERCENTILES = (2.5, 16.0, 50.0, 84.0, 97.5)

#: By which a parameter with no uncertainty is varied, for its sensitivity.
_PROBE = 1.1

#: Parameters times members in one batch. All at once, the full MCM would need over 10 GB.
_MOST_FACTORS = 2**22


def add_uncertainty(dataset: xr.Dataset, setup: Setup, settings: Uncertainty, quantities: Sequence[str]) -> None:
    """Add the results for each of the dataset's `quantities`."""
    parameters = uncertain_parameters(setup, settings.factors)
    if settings.propagation:
        _propagate(dataset, setup, parameters, quantities)
    if settings.members:
        # Log-normal, since the uncertainties are factors and nothing may turn negative.
        draws = np.random.default_rng(settings.seed).standard_normal((settings.members, len(parameters))).T
        factors = np.array(
            [
                np.maximum(1.0 + (it.factor - 1.0) * row, 0.0) if it.is_additive else it.factor**row
                for it, row in zip(parameters, draws, strict=True)
            ]
        )
        dataset.coords["percentile"] = "percentile", list(PERCENTILES), {"long_name": "percentile", "units": "%"}
        for name, values in run_members(setup, _members(parameters, factors), quantities).items():
            attributes = {"long_name": f"{name} over {settings.members} members", "units": dataset[name].units}
            dataset[f"{name}_monte_carlo"] = (
                ("percentile", "time"),
                np.percentile(values, PERCENTILES, axis=0),
                attributes,
            )


def _propagate(dataset: xr.Dataset, setup: Setup, parameters: list[Parameter], quantities: Sequence[str]) -> None:
    """Raise each parameter alone by one standard deviation; add squares within a group, and the groups linearly."""
    is_uncertain = np.array([parameter.factor > 1.0 for parameter in parameters])
    steps = np.where(is_uncertain, [parameter.factor for parameter in parameters], _PROBE)
    groups = np.array([[parameter.group == group for parameter in parameters] for group in GROUPS], dtype=float)
    dataset.coords["parameter_name"] = "parameter", [it.name for it in parameters], {"long_name": "parameter"}
    dataset.coords["group_name"] = "group", list(GROUPS), {"long_name": "group of parameters"}
    for name, values in _raise_each(setup, parameters, steps, quantities).items():
        response = (values[1:] - values[0]) * is_uncertain[:, None]
        by_group = np.sqrt(groups @ response**2)
        with np.errstate(all="ignore"):  # What is zero, or changes its sign, has no logarithmic sensitivity.
            sensitivity = np.log(values[1:] / values[0]) / np.log(steps)[:, None]
        sensitivity[~np.isfinite(sensitivity)] = np.nan
        for suffix, dimensions, data, text, units in (
            ("uncertainty", (), by_group.sum(axis=0), "standard uncertainty of {}", dataset[name].units),
            ("group_uncertainty", ("group",), by_group, "standard uncertainty of {} by group", dataset[name].units),
            ("response", ("parameter",), response, "change of {} for one standard deviation", dataset[name].units),
            ("sensitivity", ("parameter",), sensitivity, "d ln({}) / d ln(parameter)", "1"),
        ):
            dataset[f"{name}_{suffix}"] = (*dimensions, "time"), data, {"long_name": text.format(name), "units": units}


def _raise_each(
    setup: Setup, parameters: list[Parameter], steps: np.ndarray, quantities: Sequence[str]
) -> dict[str, np.ndarray]:
    """Each quantity as (member, record). Member 0 is left as it is, to compare the others with."""
    raised, batches = np.arange(-1, steps.size), []
    for batch in np.array_split(raised, math.ceil(raised.size * steps.size / _MOST_FACTORS)):
        if batch.size < raised.size:
            logger.info("Raising each of %d parameters: %d done", steps.size, max(batch[0], 0))
        factors = np.where(raised[1:, None] == batch, steps[:, None], 1.0)
        batches.append(run_members(setup, _members(parameters, factors), quantities))
    return {name: np.vstack([results[name] for results in batches]) for name in batches[0]}


def _members(parameters: list[Parameter], factors: np.ndarray) -> dict[Key, np.ndarray]:
    """From the factors (parameter, member)."""
    return {key: row**power for it, row in zip(parameters, factors, strict=True) for key, power in it.powers.items()}
