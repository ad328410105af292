"""A box's dataset as a netCDF file.

xarray would fill each variable as it defines it. The library then goes through all earlier variables each time, which
takes a minute for the thousands of species of a large mechanism. Here all are defined first.
"""

from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from esm_chem_component.configuration.schema import Output
from esm_chem_component.files.netcdf_library import netCDF4


def write_dataset(path: Path, dataset: xr.Dataset, output: Output) -> None:
    """Write data in the precision that `output` asks for, and coordinates as they are."""
    coordinates = set(dataset.coords)
    labels = {str(name): set(dataset.variables[name].dims) for name in coordinates if name not in dataset.dims}
    file: Any
    with netCDF4.Dataset(path, "w") as file:
        file.setncatts(dataset.attrs)
        for dimension, size in dataset.sizes.items():
            file.createDimension(dimension, size)
        contents = []
        for name, variable in dataset.variables.items():
            if name in coordinates:
                contents.append(_define_coordinate(file, str(name), variable))
                continue
            stored = file.createVariable(
                name,
                "f4" if output.precision == "single" else "f8",
                variable.dims,
                compression="zlib" if variable.ndim > 1 and output.compression else None,
                complevel=output.compression,
                fill_value=np.nan,
            )
            own_labels = sorted(label for label, dimensions in labels.items() if dimensions.issubset(variable.dims))
            stored.setncatts(variable.attrs | {"coordinates": " ".join(own_labels)})
            contents.append((stored, variable.values))
        for stored, values in contents:
            stored.set_auto_maskandscale(False)
            stored[...] = values


def _define_coordinate(file: Any, name: str, variable: xr.Variable) -> tuple[Any, np.ndarray]:
    if variable.dtype.kind == "M":
        variable = xr.coders.CFDatetimeCoder().encode(variable, name)
        variable = variable.astype(variable.encoding["dtype"])
    is_text = variable.dtype.kind in "UO"
    stored = file.createVariable(name, str if is_text else variable.dtype, variable.dims)
    stored.setncatts(variable.attrs)
    return stored, variable.values.astype(object) if is_text else variable.values
