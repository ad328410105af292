"""Delimited text, with whatever titles, comments and rows of units stand above the data."""

import csv
import io
import itertools
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from esm_chem_component.files.observations.stamps import looks_like_stamp
from esm_chem_component.files.observations.table import GAPS, Column, Table, split_header
from esm_chem_component.files.observations.time_columns import time_role
from esm_chem_component.foundation.errors import InputError
from esm_chem_component.foundation.text import plain_typography

# The comma is last, since files with the others may have it in their numbers.
_DELIMITERS = "\t;|,"
_COMMENT = re.compile(r"(?:#(?!N/A)|%(?=[ %A-Za-z])|!|//)[#%! ]*")
_NUMBER = re.compile(r"[-+]?[.,]?\d[\d.,]*(?:[eEdD][-+]?\d+)?")
_LONGEST_PREAMBLE = 1000  # rows


class _Row(NamedTuple):
    line: int
    cells: list[str]
    comment: bool


def read_csv(path: Path, text: str, time_column: str | None = None) -> Table:
    """The table in this text. The name of the time column, if known, helps to find the header."""
    text = plain_typography(text)
    delimiter, header, units = _find_header(path, text, time_column)
    columns = _columns(header, units)
    rows, previous = [], 0
    for row in _rows(path, text, delimiter):
        # Files that were joined end to end repeat their header.
        if row.comment or row.line <= (units or header).line or row.cells in (header.cells, units and units.cells):
            continue
        if len(row.cells) < len(columns) or any(row.cells[len(columns) :]):
            raise InputError(
                f"{path}:{row.line}: has {len(row.cells)} cells, but the header on line {header.line} has "
                f"{len(columns)}. Give every row one cell for each column, or start the line with '#'."
            )
        # A quoted remark may run over several lines, but not over whole rows.
        if row.line > previous + 1 and (swallowed := _swallowed_lines(row, delimiter)):
            raise InputError(f"{path}:{row.line}: ends a quote that has taken in {swallowed} rows above. Close it.")
        previous = row.line
        rows.append(row)
    for column, cells in zip(columns, zip(*(row.cells for row in rows), strict=False), strict=False):
        column.cells = cells
    table = Table(path, columns, [row.line for row in rows])
    table.decimal_comma = _has_decimal_commas(table, delimiter)
    return table


def _rows(path: Path, text: str, delimiter: str) -> Iterator[_Row]:
    # A stray quote in a comment would swallow the lines after it.
    lines = (line.replace('"', "") if line.startswith(("#", "!", "//")) else line for line in io.StringIO(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for raw in reader:
            cells = [cell.strip() for cell in raw]
            if not any(cells):
                continue
            if mark := _COMMENT.match(cells[0]):
                cells[0] = cells[0][mark.end() :]
            yield _Row(reader.line_num, cells, bool(mark))
    except csv.Error:
        raise InputError(f"{path}:{reader.line_num}: a cell does not end. Look for an open quote above.") from None


def _swallowed_lines(row: _Row, delimiter: str) -> int:
    return sum(line.count(delimiter) >= len(row.cells) - 1 for cell in row.cells for line in cell.split("\n")[1:])


def _has_values(row: _Row, besides: str = "") -> bool:
    return any(cell != besides and (_NUMBER.fullmatch(cell) or looks_like_stamp(cell)) for cell in row.cells)


def _find_header(path: Path, text: str, time_column: str | None) -> tuple[str, _Row, _Row | None]:
    found = []
    for delimiter in filter(text.__contains__, _DELIMITERS):
        rows = list(itertools.islice(_rows(path, text, delimiter), _LONGEST_PREAMBLE))
        plain = [row for row in rows if not row.comment]
        for header in rows:
            if len(header.cells) < 2 or _has_values(header):
                continue
            below = list(itertools.islice((row for row in plain if row.line > header.line), 2))
            units = below.pop(0) if below and _is_units(below[0], header) else None
            if not below or not _has_values(below[0]) or len(below[0].cells) < 2:
                continue
            names_time = any(
                time_column in (cell, split_header(cell)[0]) or time_role(split_header(cell)[0])
                for cell in header.cells
            )
            if header.comment and not (names_time and len(header.cells) == len(below[0].cells)):
                continue
            if sum(map(bool, header.cells)) >= 2 or (not header.cells[0] and looks_like_stamp(below[0].cells[0])):
                # Of comments, the last is the likeliest to be the header.
                rank = (not names_time, header.comment, -header.line if header.comment else header.line)
                found.append((rank, delimiter, header, units))
    if not found:
        raise InputError(
            f"{path}: has no header followed by data. Write a row such as 'time,O3 [ppb]' above the values, "
            "with commas, semicolons or tabs between the columns."
        )
    return min(found, key=lambda candidate: candidate[0])[1:]


def _is_units(row: _Row, header: _Row) -> bool:
    names = [split_header(cell) for cell in row.cells]
    is_header = any(units or re.search(r"(?i)^(date|time)", name) for name, units in names)
    # "1" is a unit too, but not that of a time.
    is_data = _has_values(row, besides="1") or any(
        cell == "1" and (index == 0 or time_role(split_header(name)[0]))
        for index, (name, cell) in enumerate(zip(header.cells, row.cells, strict=False))
    )
    return len(row.cells) > 1 and not is_header and not is_data


def _columns(header: _Row, units: _Row | None) -> list[Column]:
    headers = [" ".join(cell.split()) for cell in header.cells]
    while not headers[-1]:
        headers.pop()
    columns = []
    for index, text in enumerate(headers):
        text = text or f"column {index + 1}"
        name, own = split_header(text)
        below = units.cells[index] if units and index < len(units.cells) else ""
        below = "" if below.lower() in GAPS else re.sub(r"^[\[(](.*)[\])]$", r"\1", below).strip()
        # Where both places say something, the brackets are part of the name, as in "O3 (inlet 2)" or "time (UTC)".
        columns.append(Column(text, text if below and own not in ("", below) else name, below or own, ()))
    return columns


def _has_decimal_commas(table: Table, delimiter: str) -> bool:
    texts = ["\n".join(column.cells) for column in table.columns]
    with_comma = [
        number for text in texts if "," in text for number in re.findall(r"(?m)^[-+]?\d*,\d+(?:[eE][-+]?\d+)?$", text)
    ]
    if not with_comma:
        return False
    if any(not re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", number) for number in with_comma):
        return True
    # Every comma could separate thousands. Only semicolons, with no decimal point anywhere, say that none does.
    return delimiter == ";" and not any(re.search(r"(?m)^[-+]?\d*\.\d+$", text) for text in texts)
