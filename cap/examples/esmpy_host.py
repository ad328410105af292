"""A Python host that steps the component on esmpy Fields, in place: mpiexec -n 2 python esmpy_host.py

Its emissions are on a finer grid, and are regridded conservatively. Use the mpiexec of ESMF's MPI library.
"""

import datetime

import esmpy  # first, so that mpi4py finds ESMF's MPI library loaded, and uses it
import numpy as np

from esm_chem_component import Component

EARTH_RADIUS = 6.371e6  # m
PRESSURES = np.array([990e2, 950e2, 850e2, 700e2, 500e2, 300e2])  # Pa
TIME_STEP = 900.0  # s


def globe(columns: int, rows: int) -> esmpy.Grid:
    """A latitude-longitude grid with corners, which ESMF divides among the ranks."""
    locations = [esmpy.StaggerLoc.CENTER, esmpy.StaggerLoc.CORNER]
    grid = esmpy.Grid(
        np.array([columns, rows]), staggerloc=locations, num_peri_dims=1, coord_sys=esmpy.CoordSys.SPH_DEG
    )
    for location, offset in zip(locations, (0.5, 0.0), strict=True):
        i, j = np.meshgrid(*map(np.arange, grid.lower_bounds[location], grid.upper_bounds[location]), indexing="ij")
        grid.get_coords(0, location)[...] = (i + offset) * 360.0 / columns
        grid.get_coords(1, location)[...] = (j + offset) * 180.0 / rows - 90.0
    return grid


def field(grid: esmpy.Grid, values: float | np.ndarray, on_levels: bool = False) -> esmpy.Field:
    made = esmpy.Field(grid, ndbounds=[len(PRESSURES)] if on_levels else None)
    made.data[...] = values
    return made


def main() -> None:
    esmpy.Manager()  # starts MPI
    from mpi4py import MPI

    def total(flux: esmpy.Field) -> float:
        """A flux per square metre, summed over the globe."""
        area = esmpy.Field(flux.grid)
        area.get_area()
        return MPI.COMM_WORLD.allreduce(EARTH_RADIUS**2 * float(np.sum(flux.data * area.data)))

    grid, fine = globe(36, 18), globe(100, 50)
    distance = np.hypot(fine.get_coords(0) - 15.0, fine.get_coords(1) - 45.0)
    inventory = field(fine, 5e-11 * np.exp(-((distance / 6.0) ** 2)))  # kg m-2 s-1
    emission = field(grid, 0.0)
    esmpy.Regrid(inventory, emission, regrid_method=esmpy.RegridMethod.CONSERVE)(inventory, emission)

    species = {"O3": field(grid, 35e-9, True), "NO": field(grid, 0.0, True), "NO2": field(grid, 5e-11, True)}
    imports = species | {
        "longitude": field(grid, grid.get_coords(0)),
        "latitude": field(grid, grid.get_coords(1)),
        "surface_pressure": field(grid, 1e5),
        "air_pressure": field(grid, PRESSURES, True),
        "air_temperature": field(grid, 292.0 * (PRESSURES / 1e5) ** 0.19, True),
        "specific_humidity": field(grid, 0.01 * (PRESSURES / 1e5) ** 3, True),
        "NO_surface_emission": emission,
    }
    exports = species | {"O3_dry_deposition_flux": field(grid, 0.0)}
    background = {"methane": "1900 ppb", "carbon_monoxide": "120 ppb", "isoprene": "0.5 ppb"}
    component = Component({"mechanism": "cb05", "internal_species": "all", "initial": background}, MPI.COMM_WORLD)
    component.initialize(imports, exports, level_axis=-1)
    for step in range(16):
        now = datetime.datetime(2024, 7, 1, 8) + datetime.timedelta(seconds=step * TIME_STEP)
        component.run(imports, exports, now, TIME_STEP)
    component.finalize()

    findings = {
        "NO emitted in the inventory [kg s-1]": total(inventory),
        "NO emitted on the model's grid [kg s-1]": total(emission),
        "Ozone deposited [kg s-1]": total(exports["O3_dry_deposition_flux"]),
        "Highest ozone [ppb]": 1e9 * MPI.COMM_WORLD.allreduce(species["O3"].data.max(), MPI.MAX),
    }
    if esmpy.local_pet() == 0:
        print("\n".join(f"{name}: {value:.12g}" for name, value in findings.items()))


if __name__ == "__main__":
    main()
