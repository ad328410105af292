"""esm-chem run"""

import sys
import traceback
from pathlib import Path

import click

from esm_chem_component.cli.options import mechanism_option, output_option, overwrite_option, with_list_option
from esm_chem_component.cli.signals import watch_signals
from esm_chem_component.cli.terminal import progress_display, show_log, show_summary
from esm_chem_component.foundation.errors import ChemistryError


@click.command(cls=with_list_option("--meteorology"))
@click.argument("config")
@output_option
@click.option("--meteorology", multiple=True, metavar="FILE...", help="CF netCDF files, WRF output or MCIP files.")
@mechanism_option
@overwrite_option
def run(config: str, output: Path | None, meteorology: tuple[str, ...], mechanism: str | None, overwrite: bool) -> None:
    """Run on a grid, alone or under mpiexec.

    CONFIG is a file, or a shipped example: global_demo or regional.
    """
    from esm_chem_component.component.ranks import Ranks
    from esm_chem_component.configuration.configuration import load_configuration
    from esm_chem_component.driver.gridded_run import run_grid
    from esm_chem_component.driver.launcher import world_communicator

    ranks = Ranks(world_communicator())
    stop_if_signalled = watch_signals(ranks.combine, leave_at_once=ranks.size == 1)
    show_log()
    try:
        with ranks.together():
            configuration = load_configuration(config, mechanism, meteorology)
        path = output or configuration.default_output
        with progress_display(visible=ranks.rank == 0) as progress:

            def after_step(done: int, total: int, model_time: str) -> None:
                stop_if_signalled()
                progress(done, total, model_time)

            summary = run_grid(configuration, ranks, path, overwrite, after_step)
    except ChemistryError as error:
        # All ranks hold this error. One prints it, and the others wait, or the launcher might end it too early.
        if ranks.rank == 0:
            click.echo(f"Error: {error}", err=True)
        ranks.combine(0, max)
        sys.exit(1)
    except Exception:
        if ranks.size > 1:  # The others know nothing of it, and would wait for this rank for ever.
            traceback.print_exc()
            ranks.communicator.Abort(1)
        raise
    if ranks.rank == 0:
        show_summary(summary | {"Output": str(path)})
