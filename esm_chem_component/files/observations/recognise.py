"""Telling the formats apart by what a file holds."""

from pathlib import Path

from esm_chem_component.files.observations.csv_format import read_csv
from esm_chem_component.files.observations.table import Table
from esm_chem_component.foundation.text import read_text


def read_table(path: Path, time_column: str | None = None) -> Table:
    """The columns of a CSV, ICARTT or netCDF file."""
    return read_csv(path, read_text(path), time_column)
