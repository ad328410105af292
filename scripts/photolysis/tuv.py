"""TUV-x from the musica package, in its TUV 5.4 set-up, on a column of our choosing."""

import contextlib
import json
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import numpy as np
from musica.tuvx import TUVX, Grid, GridMap, Profile, ProfileMap, Radiator, RadiatorMap, v54

from esm_chem_component.foundation.constants import BOLTZMANN, OXYGEN_FRACTION

DOBSON = 2.687e16  # molecule cm-2
DATA = Path(v54.config_file_path()).parent

_DENSITY = "molecule cm-3"
_ACROLEIN = "CH2CHCHO+hv->Products"
_GLYOXAL = ("CHOCHO+hv->HCO+HCO", "CHOCHO+hv->H2+CO+CO", "CHOCHO+hv->CH2O+CO")

#: The reactions of TUV-x that add up to each process of mechanisms/photolysis.yaml.
REACTIONS = {
    "o2": ("O2+hv->O+O",),
    "o3_o1d": ("O3+hv->O2+O(1D)",),
    "o3_o3p": ("O3+hv->O2+O(3P)",),
    "h2o2": ("H2O2+hv->OH+OH",),
    "no2": ("NO2+hv->NO+O(3P)",),
    "no3_no": ("NO3+hv->NO+O2",),
    "no3_no2": ("NO3+hv->NO2+O(3P)",),
    "hono": ("HNO2+hv->OH+NO",),
    "hno3": ("HNO3+hv->OH+NO2",),
    "ho2no2": ("HNO4+hv->HO2+NO2",),
    "n2o5": ("N2O5+hv->NO2+NO3",),
    "hcho_radical": ("CH2O+hv->H+HCO",),
    "hcho_molecular": ("CH2O+hv->H2+CO",),
    "acetaldehyde": ("CH3CHO+hv->CH3+HCO",),
    "propanal": ("C2H5CHO+hv->C2H5+HCO",),
    "glycolaldehyde": ("HOCH2CHO+hv->CH2OH+HCO",),
    "methacrolein": ("CH2=C(CH3)CHO+hv->Products",),
    "acrolein_absorption": (_ACROLEIN,),
    "acetone": ("CH3COCH3+hv->CH3CO+CH3",),
    "methyl_ethyl_ketone": ("CH3COCH2CH3+hv->CH3CO+CH2CH3",),
    "methyl_vinyl_ketone": ("MVK+hv->Products",),
    "glyoxal": _GLYOXAL,
    "glyoxal_molecular": _GLYOXAL[1:2],
    "glyoxal_radical": _GLYOXAL[:1],
    "methylglyoxal": ("CH3COCHO+hv->CH3CO+HCO",),
    "ch3ooh": ("CH3OOH+hv->CH3O+OH",),
    "n_propyl_nitrate": ("nC3H7ONO2+hv->C3H7O+NO2",),
    "isopropyl_nitrate": ("CH3CHONO2CH3+hv->CH3CHOCH3+NO2",),
    "pan": ("PAN+hv->CH3CO(OO)+NO2", "PAN+hv->CH3CO(O)+NO3"),
    "peracetic_acid": ("CH3COOOH+hv->Products",),
}


@dataclass(frozen=True)
class Column:
    """Values at the edges of the layers, from the ground up, and amounts in the layers."""

    height: np.ndarray  # km
    pressure: np.ndarray  # Pa
    temperature: np.ndarray  # K
    air: np.ndarray  # molecule cm-2
    ozone: np.ndarray  # DU
    aerosol: np.ndarray  # optical depth (wavelength, layer)

    @property
    def overhead_ozone(self) -> np.ndarray:
        """Above each edge [DU]."""
        return _above(self.ozone)

    def on(self, height: np.ndarray) -> Self:
        """The same air between other edges [km]. What lies under the lowest is cut off."""

        def in_layers(amounts: np.ndarray) -> np.ndarray:
            return -np.diff(np.exp(np.interp(height, self.height, np.log(_above(amounts) + 1e-30))))

        return replace(
            self,
            height=height,
            pressure=np.exp(np.interp(height, self.height, np.log(self.pressure))),
            temperature=np.interp(height, self.height, self.temperature),
            air=in_layers(self.air),
            ozone=in_layers(self.ozone),
            aerosol=np.array([in_layers(depths) for depths in self.aerosol]),
        )


def _above(amounts: np.ndarray) -> np.ndarray:
    return np.append(np.cumsum(amounts[::-1])[::-1], 0.0)


def standard_column() -> Column:
    """The US Standard Atmosphere with 300 DU of ozone, and the continental aerosol of TUV 5.4."""
    grid = v54.height_grid()
    air, ozone, temperature = (v54.profile(name, grid) for name in ("air", "O3", "temperature"))
    aerosol = v54.radiator("aerosol", grid, v54.wavelength_grid())
    return Column(
        height=np.array(grid.edges),
        pressure=1e6 * air.edge_values * BOLTZMANN * temperature.edge_values,
        temperature=np.array(temperature.edge_values),
        air=np.array(air.layer_densities),
        ozone=ozone.layer_densities / DOBSON,
        aerosol=np.array(aerosol.optical_depths),
    )


class Calculator:
    """TUV-x for columns of one number of layers. Setting it up takes as long as 30 runs."""

    def __init__(self, layer_count: int) -> None:
        heights, wavelengths = Grid(name="height", units="km", num_sections=layer_count), v54.wavelength_grid()
        heights.edges = np.linspace(0.0, 120.0, layer_count + 1)
        heights.midpoints = _middles(heights.edges)
        grids, profiles, radiators = GridMap(), ProfileMap(), RadiatorMap()
        grids["height", "km"], grids["wavelength", "nm"] = heights, wavelengths
        for name, units in (("air", _DENSITY), ("O3", _DENSITY), ("O2", _DENSITY), ("temperature", "K")):
            profiles[name, units] = Profile(name=name, units=units, grid=heights)
        for name, units in (("surface albedo", "none"), ("extraterrestrial flux", "photon cm-2 s-1")):
            profiles[name, units] = v54.profile(name, wavelengths)
        ones = np.ones((wavelengths.num_sections, layer_count))
        for name, scattered, asymmetry in (("aerosol", 0.99, 0.61), ("cloud", 0.9999, 0.85)):
            radiators[name] = Radiator(
                name=name,
                height_grid=heights,
                wavelength_grid=wavelengths,
                optical_depths=0.0 * ones,
                single_scattering_albedos=scattered * ones,
                asymmetry_factors=asymmetry * ones,
            )
        with contextlib.chdir(DATA):  # The configuration names its files from there.
            self._tuv = TUVX(grids, profiles, radiators, config_string=json.dumps(_configuration()))

    def frequencies(
        self,
        column: Column,
        zenith_angle: float,
        albedo: float,
        cloud: np.ndarray | float = 0.0,
        local_temperature: float | None = None,
    ) -> np.ndarray:
        """(process, edge) [s-1] at 1 AU, for an angle in degrees and the cloud's optical depth in each layer.

        `local_temperature` [K] is that of the molecules photolysed, and leaves the light as it is: TUV-x takes the
        first from the edges, and the second from the layers.
        """
        grid, profiles = self._tuv.get_grid_map()["height", "km"], self._tuv.get_profile_map()
        grid.edges, grid.midpoints = column.height, _middles(column.height)
        local = column.temperature if local_temperature is None else np.full(column.height.size, local_temperature)
        temperature = profiles["temperature", "K"]
        temperature.edge_values, temperature.midpoint_values = local, _middles(column.temperature)
        density = 1e-6 * column.pressure / (BOLTZMANN * local)
        for name, amounts in (("air", column.air), ("O2", OXYGEN_FRACTION * column.air), ("O3", DOBSON * column.ozone)):
            profile = profiles[name, _DENSITY]
            profile.edge_values = density * np.interp(column.height, grid.midpoints, amounts / column.air)
            profile.midpoint_values = amounts / (1e5 * np.diff(column.height))
            profile.layer_densities = amounts
            profile.calculate_exo_layer_density(8.0)
        surface = profiles["surface albedo", "none"]
        surface.edge_values = np.full(surface.edge_values.size, albedo)
        surface.midpoint_values = np.full(surface.midpoint_values.size, albedo)
        radiators = self._tuv.get_radiator_map()
        radiators["aerosol"].optical_depths = column.aerosol
        radiators["cloud"].optical_depths = cloud * np.ones(column.aerosol.shape)
        rates = self._tuv.run(np.radians(zenith_angle), 1.0).photolysis_rate_constants.values
        rows = self._tuv.photolysis_rate_names
        return np.array([sum(rates[rows[name]] for name in names) for names in REACTIONS.values()])


def _middles(edges: np.ndarray) -> np.ndarray:
    return 0.5 * (edges[1:] + edges[:-1])


def _configuration() -> dict[str, Any]:
    """That of TUV 5.4 with only our reactions, and with a quantum yield of 1 for acrolein."""
    configuration = json.loads(Path(v54.config_file_path()).read_text())
    del configuration["dose rates"]
    wanted = {name for names in REACTIONS.values() for name in names}
    reactions = {it["name"]: it for it in configuration["photolysis"]["reactions"] if it["name"] in wanted}
    reactions[_ACROLEIN]["quantum yield"] = {"type": "base", "constant value": 1.0}
    configuration["photolysis"]["reactions"] = list(reactions.values())
    return configuration
