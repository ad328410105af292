"""Output files and observations with values that are easy to reckon with."""

import numpy as np
import xarray

from esm_chem_component.foundation.document import yaml_text

DENSITY = 2.5e19  # cm-3
FRACTION = {"units": "mol mol-1"}
PRESSURES = np.array([95000.0, 70000.0, 30000.0, 4000.0])  # The last is above the chemistry top.
AIR_AMOUNTS = np.array([44525.0, 1e5, 1e5, 3e4])  # mol m-2; the first puts the ground at 101325 Pa


def _write(path, variables, hours, mechanism, settings, changes):
    time = ("time", 3600.0 * np.asarray(hours, float), {"units": "seconds since 2024-07-01 00:00:00"})
    configuration = {"mechanism": mechanism, "run": {"start": "2024-07-01T00:00:00Z"}} | settings
    attributes = {"esm_chem_version": "0", "mechanism": mechanism, "configuration": yaml_text(configuration)}
    variables = {name: it for name, it in (variables | changes | {"time": time}).items() if it is not None}
    xarray.Dataset(variables, attrs=attributes).to_netcdf(path, engine="netcdf4")
    return path


def write_box(path, hours=range(5), mechanism="cb05", settings=None, **changes):
    """At 0 N, 90 E. Ozone is 10 ppb for each hour, and OH 1e6 cm-3 for each hour."""
    hour = np.asarray(hours, float)
    variables = {
        "latitude": 0.0,
        "longitude": 90.0,
        "O3": ("time", 1e-8 * hour, FRACTION),
        "OH": ("time", 1e6 * hour / DENSITY, FRACTION),
        "air_number_density": ("time", np.full(hour.size, DENSITY), {"units": "cm-3"}),
    }
    return _write(path, variables, hours, mechanism, settings or {}, changes)


def write_grid(path, latitude=(10, 11, 12), longitude=(179, 180, 181, 182), hours=(1, 2), area=1e10, **changes):
    """The digits of ozone in ppb are the hour, and the indices of level, row and column. OH is 1e6 cm-3 a level."""
    latitude, longitude = np.asarray(latitude, float), np.asarray(longitude, float)
    if latitude.ndim == 1:
        horizontal, shape = ("latitude", "longitude"), (latitude.size, longitude.size)
        place = {"latitude": latitude, "longitude": longitude}
    else:
        horizontal, shape = ("y", "x"), latitude.shape[-2:]
        dimensions = ("time", *horizontal)[-latitude.ndim :]
        place = {"latitude": (dimensions, latitude), "longitude": (dimensions, longitude)}
    record, level, row, column = np.indices((len(hours), 4, *shape))
    ones, dimensions = np.ones(level.shape), ("time", "level", *horizontal)
    variables = place | {
        "cell_area": (horizontal, area * np.ones(shape)),
        "O3": (dimensions, 1e-9 * (1000 * np.array(hours)[record] + 100 * level + 10 * row + column), FRACTION),
        "OH": (dimensions, 1e6 * (level + 1) / DENSITY, FRACTION),
        "CH4": (dimensions, 2e-6 * ones, FRACTION),
        "air_pressure": (dimensions, PRESSURES[level], {"units": "Pa"}),
        "air_temperature": (dimensions, 272.0 * ones, {"units": "K"}),
        "air_number_density": (dimensions, DENSITY * ones, {"units": "cm-3"}),
        "air_amount": (dimensions, AIR_AMOUNTS[level], {"units": "mol m-2"}),
    }
    return _write(path, variables, hours, "cb05", {"chemistry_top": "5000.0 Pa"}, changes)


def write_observations(path, header, *rows):
    """A CSV file. Each row starts with hours since 2024-07-01 00:00 UTC."""
    start = np.datetime64("2024-07-01T00:00:00")
    lines = [
        ",".join([f"{start + np.timedelta64(round(3600 * hour), 's')}Z", *map(str, values)]) for hour, *values in rows
    ]
    path.write_text("\n".join([f"time,{header}", *lines, ""]), encoding="utf-8")
    return path
