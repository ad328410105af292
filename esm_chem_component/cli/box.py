"""esm-chem box"""

from pathlib import Path

import click

from esm_chem_component.cli.options import mechanism_option, output_option, overwrite_option
from esm_chem_component.cli.terminal import show_log, show_summary
from esm_chem_component.foundation.errors import InputError


@click.command()
@click.argument("config")
@output_option
@mechanism_option
@overwrite_option
def box(config: str, output: Path | None, mechanism: str | None, overwrite: bool) -> None:
    """Run one cell, free or held to observations, to netCDF or to a name ending in .csv.

    CONFIG is a file, or a shipped example: box_demo, four_mechanisms, isopleths or radical_budget.
    """
    from esm_chem_component.analysis.box.output import box_lines, write_box
    from esm_chem_component.analysis.box.run import analyse, prepare
    from esm_chem_component.configuration.configuration import load_configuration
    from esm_chem_component.foundation.atomic import check_writable

    show_log()
    configuration = load_configuration(config, mechanism)
    setup = prepare(configuration)
    path = output or configuration.default_output
    if configuration.settings.sweep and path.suffix.lower() == ".csv":
        raise InputError(f"{path}: a sweep does not fit in a table by time. End the name in .nc.")
    check_writable(path, overwrite, configuration.input_files)
    dataset = analyse(setup)
    write_box(path, dataset, configuration)
    show_summary(box_lines(dataset, configuration) | {"Output": str(path)})
