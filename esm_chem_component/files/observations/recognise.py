"""Telling the formats apart by what a file holds."""

from pathlib import Path

from esm_chem_component.files.observations.csv_format import read_csv
from esm_chem_component.files.observations.icartt_format import is_icartt, read_icartt
from esm_chem_component.files.observations.table import Table
from esm_chem_component.foundation.errors import InputError
from esm_chem_component.foundation.text import read_text

_NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_PACKED = (b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0")


def read_table(path: Path, time_column: str | None = None) -> Table:
    """The columns of a CSV, ICARTT or netCDF file."""
    try:
        with path.open("rb") as file:
            beginning = file.read(4)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', error)}. Check the path.") from None
    if beginning.startswith(_PACKED):
        raise InputError(f"{path}: is a workbook or an archive. Save the sheet as CSV, or unpack the file.")
    if beginning.startswith(_NETCDF):
        # Imported here, so that text files do not wait for the library to load.
        from esm_chem_component.files.observations.netcdf_format import read_netcdf

        return read_netcdf(path, time_column)
    text = read_text(path)
    return read_icartt(path, text) if is_icartt(text) else read_csv(path, text, time_column)
