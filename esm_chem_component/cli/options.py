"""Options that several commands share."""

from pathlib import Path

import click

output_option = click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    help="File to write. Default: the configuration's name, with .nc.",
)
mechanism_option = click.option(
    "--mechanism", metavar="NAME", help="A built-in mechanism or a file, in place of the configuration's."
)
overwrite_option = click.option("--overwrite", is_flag=True, help="Replace the output file if it exists.")
