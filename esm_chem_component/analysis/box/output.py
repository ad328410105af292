"""Writing a box's dataset, and summing it up in a few lines."""

from pathlib import Path

import numpy as np
import xarray as xr

from esm_chem_component.analysis.box.netcdf import write_dataset
from esm_chem_component.configuration.configuration import Configuration
from esm_chem_component.files.csv_output import write_csv
from esm_chem_component.files.netcdf_output import netcdf_errors
from esm_chem_component.foundation.atomic import replacing, write_errors

_PARAMETERS_LISTED = 8


def write_box(path: Path, dataset: xr.Dataset, configuration: Configuration) -> None:
    """Write netCDF; or, if the name ends in .csv, the variables that depend on time alone."""
    with replacing(path) as temporary:
        if path.suffix.lower() == ".csv":
            with write_errors(path), temporary.open("w", newline="", encoding="utf-8") as file:
                write_csv(file, _rows(dataset))
            return
        with netcdf_errors(path):
            write_dataset(temporary, dataset, configuration.settings.output)


def _rows(dataset: xr.Dataset) -> list[tuple[str | float, ...]]:
    # Not as DataArrays, each of which xarray makes by going through all the variables.
    data = {name: dataset.variables[name] for name in dataset.data_vars}
    columns = {f"{name} ({it.attrs['units']})": it.values for name, it in data.items() if it.dims == ("time",)}
    for name, variable in data.items():
        if variable.dims == ("percentile", "time"):
            units = variable.attrs["units"]
            columns |= {f"{name}_{float(it.percentile):g} ({units})": it.values for it in dataset[name]}
    whole_seconds = (dataset.time.values == dataset.time.values.astype("datetime64[s]")).all()
    times = np.datetime_as_string(dataset.time.values, "s" if whole_seconds else "us", "UTC").tolist()
    return [("time", *columns), *zip(times, *(values.tolist() for values in columns.values()), strict=True)]


def box_lines(dataset: xr.Dataset, configuration: Configuration) -> dict[str, str]:
    """The findings by heading."""
    mechanism = configuration.mechanism
    first, last = np.char.replace(np.datetime_as_string(dataset.time.values[[0, -1]], "s"), "T", " ")
    lines = {"Period": f"{first} to {last} UTC, with {mechanism.name}"}
    if (ozone := mechanism.species_of("ozone")) in dataset:
        ppb = 1e9 * dataset[ozone].values
        lines["Ozone"] = f"from {ppb[0]:.1f} to {ppb[-1]:.1f} ppb, {ppb.max():.1f} ppb at most"
    if (hydroxyl := mechanism.species_of("hydroxyl_radical")) in dataset:
        amounts = dataset[hydroxyl].values * dataset.air_number_density.values
        lines["OH"] = (
            f"{amounts.mean():.3g} molecule cm-3 on average, {amounts.max():.3g} at most, {amounts[-1]:.3g} at the end"
        )
        lines["OH reactivity"] = f"{dataset.OH_reactivity.values.mean():.3g} s-1 on average"
    ranked = [str(name).removesuffix("_response") for name in dataset.data_vars if str(name).endswith("_response")]
    if ranked and ranked[0] in dataset:
        lines["Uncertainty"] = _ranking(dataset, ranked[0])
    return lines | {"Clipped": dataset.attrs["clipped"]}


def _ranking(dataset: xr.Dataset, name: str) -> str:
    """The parameters that matter most, at the record where the quantity is largest."""
    if not (dataset[name] > 0).any():
        return f"{name} is never above zero"
    peak = dataset.isel(time=int(np.nanargmax(dataset[name].values)))
    shares = 100 * peak[f"{name}_response"].values / float(peak[name])
    total = 100 * float(peak[f"{name}_uncertainty"] / peak[name])
    lines = [f"{total:.0f} % of {name} at its peak. For one standard deviation of each, {name} changes by"]
    for index in np.argsort(-np.abs(shares))[:_PARAMETERS_LISTED]:
        sensitivity = peak[f"{name}_sensitivity"].values[index]
        lines.append(f"{shares[index]:+22.1f} %  (sensitivity {sensitivity:+.2f})  {peak.parameter_name.values[index]}")
    return "\n".join(lines)
