"""A configuration's emission sources as the table that the emission kernel takes."""

import numpy as np

from esm_chem_component.configuration.configuration import Configuration
from esm_chem_component.configuration.schema import SURFACES
from esm_chem_component.processes.emission import FOLLOWS_CONVECTIVE_RAIN, FOLLOWS_SUNLIGHT, STEADY, SourceTable
from esm_chem_component.processes.land import LAND_TYPES

_FOLLOWS = {None: STEADY, "sunlight": FOLLOWS_SUNLIGHT, "convective_rain": FOLLOWS_CONVECTIVE_RAIN}


def source_table(configuration: Configuration) -> SourceTable:
    """The sources, with compounds turned into the mechanism's species."""
    sources, species = configuration.settings.emissions, configuration.mechanism.species
    table = SourceTable(
        fluxes=np.zeros((len(sources), len(species))),
        land_types=np.zeros((len(sources), len(LAND_TYPES))),
        latitudes=np.zeros((len(sources), 2)),
        heights=np.zeros((len(sources), 2)),
        follows=np.array([_FOLLOWS[source.follows] for source in sources], dtype=np.int64),
    )
    for index, source in enumerate(sources):
        fluxes = configuration.mole_fluxes(source.flux)
        table.fluxes[index] = [fluxes.get(name, 0.0) for name in species]
        table.land_types[index] = [any(land in SURFACES[surface] for surface in source.over) for land in LAND_TYPES]
        table.latitudes[index], table.heights[index] = source.latitudes, source.heights
    return table
