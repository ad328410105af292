"""esm-chem box"""

from pathlib import Path

import click

from esm_chem_component.cli.options import mechanism_option, output_option, overwrite_option
from esm_chem_component.cli.terminal import show_log, show_summary


@click.command()
@click.argument("config")
@output_option
@mechanism_option
@overwrite_option
def box(config: str, output: Path | None, mechanism: str | None, overwrite: bool) -> None:
    """Run one cell through some days, to netCDF or to a name ending in .csv.

    CONFIG is a file, or the shipped example box_demo.
    """
    from esm_chem_component.configuration.configuration import load_configuration
    from esm_chem_component.driver.box import box_settings, run_box
    from esm_chem_component.driver.box_output import box_variables, write_box
    from esm_chem_component.driver.report import box_lines
    from esm_chem_component.foundation.atomic import check_writable

    show_log()
    configuration = load_configuration(config, mechanism)
    box_settings(configuration)
    variables = box_variables(configuration)
    path = output or configuration.default_output
    check_writable(path, overwrite, configuration.input_files)
    result = run_box(configuration)
    write_box(path, configuration, variables, result)
    show_summary(box_lines(configuration.mechanism, result) | {"Output": str(path)})
