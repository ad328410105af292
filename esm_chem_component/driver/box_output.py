"""Writing a box's result as netCDF or CSV."""

from dataclasses import replace
from pathlib import Path

from esm_chem_component.component.fields import export_fields
from esm_chem_component.configuration.configuration import Configuration
from esm_chem_component.driver.box import GRID_SECTIONS, BoxResult, box_settings
from esm_chem_component.driver.recording import choose_variables, describe_file
from esm_chem_component.files.csv_output import write_csv
from esm_chem_component.files.netcdf_output import netcdf_output
from esm_chem_component.files.output_variable import OutputVariable
from esm_chem_component.foundation.atomic import replacing, write_errors
from esm_chem_component.foundation.errors import raise_all


def box_variables(configuration: Configuration) -> list[OutputVariable]:
    """The variables that the configuration asks for. A box has mole fractions, the sun and photolysis to offer."""
    output, place = configuration.settings.output, configuration.place / "output" / "species"
    raise_all(
        (place / quantity).message(f"a box does not write '{quantity}'. Remove it.", at_key=True)
        for quantity in sorted(output.species.model_fields_set - {"mole_fraction"})
        if getattr(output.species, quantity)
    )
    offered = {
        name: field
        for name, field in export_fields(configuration).items()
        if field.quantity in ("mole_fraction", "photolysis") or name in ("cos_zenith", "air_number_density")
    }
    variables, lacking = choose_variables(configuration, offered, ["air_temperature", "air_pressure"])
    raise_all(
        (configuration.place / "output" / "fields").message(f"a box has no '{name}'.", word=name) for name in lacking
    )
    return [replace(variable, has_levels=False, comment="") for variable in variables]


def write_box(path: Path, configuration: Configuration, variables: list[OutputVariable], result: BoxResult) -> None:
    """Write CSV if the name ends in .csv, and netCDF otherwise."""
    series = {variable.name: result.series[variable.name] for variable in variables}
    if path.suffix.lower() != ".csv":
        box, description = box_settings(configuration), describe_file(configuration, result.schedule, GRID_SECTIONS)
        with netcdf_output(path, description, (box.latitude, box.longitude), variables) as writer:
            writer.append(result.seconds, result.seconds, series)
        return
    header = ["time", *(f"{variable.name} ({variable.units})" for variable in variables)]
    times = [f"{result.schedule.time(seconds).isoformat()}Z" for seconds in result.seconds]
    with write_errors(path), replacing(path) as temporary, temporary.open("w", newline="", encoding="utf-8") as file:
        write_csv(file, [header, *zip(times, *(values.tolist() for values in series.values()), strict=True)])
