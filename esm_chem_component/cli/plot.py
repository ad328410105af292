"""esm-chem plot"""

from pathlib import Path

import click

from esm_chem_component.cli.options import overwrite_option


@click.group()
def plot() -> None:
    """Draw the output of a run."""


@plot.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Picture to write. Default: FILE, with .png.")
@overwrite_option
def overview(file: Path, output: Path | None, overwrite: bool) -> None:
    """Map surface ozone, OH, and dry and wet deposition from a gridded run's FILE."""
    from esm_chem_component.analysis.overview import plot_overview
    from esm_chem_component.foundation.atomic import check_writable

    picture = output or file.parent / f"{file.stem}.png"
    check_writable(picture, overwrite, [file])
    plot_overview(file, picture)
    click.echo(f"Picture: {picture}")
