"""Four maps of a gridded run: surface ozone and OH at its end, and its dry and wet deposition."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cftime
import numpy as np

from esm_chem_component.files.netcdf_library import netCDF4
from esm_chem_component.foundation.atomic import replacing, write_errors
from esm_chem_component.foundation.errors import ChemistryError, InputError
from esm_chem_component.mechanism import shared_tables

_MILLIGRAMS_A_DAY = 1e6 * 86400.0  # in 1 kg s-1


@dataclass(frozen=True)
class _Panel:
    title: str
    units: str
    values: np.ndarray
    colours: str
    from_zero: bool = True


def plot_overview(source: Path, picture: Path) -> None:
    """Draw the maps of an output file of `esm-chem run`."""
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise ChemistryError("Plots need matplotlib. Run: pip install 'esm-chem[plot]'") from None
    figure = Figure(layout="constrained")
    if picture.suffix[1:].lower() not in figure.canvas.get_supported_filetypes():
        raise InputError(f"{picture}: is no known kind of picture. End the name in .png, .pdf or .svg.")
    with _open(source) as dataset:
        panels = _panels(dataset, source)
        longitude, latitude = (_last_position(dataset[name]) for name in ("longitude", "latitude"))
        land = dataset["land_fraction"][-1] if "land_fraction" in dataset.variables else None
        title = f"{dataset.title} ({dataset.mechanism})"
    if longitude.ndim == 2:  # A regional grid may cross the date line.
        longitude = np.unwrap(np.unwrap(longitude, period=360.0, axis=0), period=360.0)
    is_global = np.ptp(longitude) > 300.0
    figure.set_size_inches((12.0, 5.8) if is_global else (10.5, 8.4))
    figure.suptitle(title, parse_math=False)
    for axes, panel in zip(figure.subplots(2, 2, sharex=True, sharey=True).flat, panels, strict=True):
        low, high = np.percentile(panel.values, [0.2, 99.8])
        from_zero = panel.from_zero and not 0.5 * high < low < high  # or a nearly even field would be one colour
        limits: dict[str, Any] = {"vmin": 0.0 if from_zero else low, "vmax": high or panel.values.max() or 1.0}
        mesh = axes.pcolormesh(longitude, latitude, panel.values, cmap=panel.colours, rasterized=True, **limits)
        if land is not None and min(land.shape) > 1 and land.min() < 0.5 < land.max():
            axes.contour(longitude, latitude, land, [0.5], colors="0.45", linewidths=0.6)
        axes.set_title(panel.title, fontsize=11)
        axes.set(xlabel="Longitude (°E)", ylabel="Latitude (°N)")
        axes.locator_params(axis="x", nbins=6)  # Longitudes have long labels.
        axes.label_outer()
        figure.colorbar(mesh, label=panel.units, extend="max" if from_zero else "both", pad=0.02)
    with write_errors(picture), replacing(picture) as temporary:
        figure.savefig(temporary, format=picture.suffix[1:].lower(), dpi=110)


def _open(source: Path) -> netCDF4.Dataset:
    try:
        if not source.is_file():  # netCDF would take other text for an address.
            raise FileNotFoundError(2, "No such file")
        dataset = netCDF4.Dataset(source)
    except OSError as error:
        raise InputError(f"{source}: cannot be read: {error.strerror}. Give the output of 'esm-chem run'.") from None
    if "esm_chem_version" not in dataset.ncattrs() or "level" not in dataset.dimensions:
        dataset.close()
        raise InputError(f"{source}: is not the output of a gridded run. Give a file written by 'esm-chem run'.")
    dataset.set_auto_mask(False)
    return dataset


def _last_position(variable: Any) -> np.ndarray:
    return np.asarray(variable[-1] if variable.ndim == 3 else variable[:])


def _panels(dataset: netCDF4.Dataset, source: Path) -> list[_Panel]:
    def find(compound: str, suffix: str = "") -> Any:
        for alias in shared_tables.compounds()[compound].aliases:
            if alias + suffix in dataset.variables:
                return dataset[alias + suffix]
        quantity = suffix[1:] or "mole_fraction"
        raise InputError(f"{source}: has no {quantity} of {compound}. List it under output.species, and run again.")

    def mean_flux(variable: Any) -> np.ndarray:
        lengths = np.diff(dataset["time_bounds"][:])[:, 0]
        return _MILLIGRAMS_A_DAY * np.average(variable[:], axis=0, weights=lengths)

    time = dataset["time"]
    end = cftime.num2date(time[-1], time.units, time.calendar).strftime("%Y-%m-%d %H:%M UTC")
    # The cells of a moving nest are drawn where they ended, and their means are not those of that place.
    period = "mean in the moving nest" if dataset["latitude"].ndim == 3 else "mean of the run"
    hydroxyl = find("hydroxyl_radical")[-1, 0] * dataset["air_number_density"][-1, 0]
    dry, wet = mean_flux(find("ozone", "_dry_deposition_flux")), mean_flux(find("nitric_acid", "_wet_deposition_flux"))
    return [
        _Panel(f"Surface ozone, {end}", "ppb", 1e9 * find("ozone")[-1, 0], "viridis", from_zero=False),
        _Panel(f"Surface OH, {end}", "10⁶ molecule cm⁻³", 1e-6 * hydroxyl, "inferno"),
        _Panel(f"Ozone dry deposition, {period}", "mg m⁻² day⁻¹", dry, "YlGn"),
        _Panel(f"Nitric acid wet deposition, {period}", "mg m⁻² day⁻¹", wet, "Blues"),
    ]
