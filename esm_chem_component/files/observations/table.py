"""What every format is read into: columns, whose text becomes numbers only if they are used."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from esm_chem_component.foundation.errors import InputError
from esm_chem_component.foundation.text import parse_number, plain_typography

GAPS = frozenset({"", "nan", "-nan", "na", "n/a", "n.a.", "#n/a", "<na>", "null", "none", "-", "--", "---", "\u2014"})


@dataclass(eq=False)
class Column:
    """One quantity, as text or as numbers with NaN in the gaps."""

    header: str
    #: The header without its units.
    name: str
    units: str
    cells: Sequence[str] | np.ndarray
    scale: float = 1.0
    #: What each value that is no measurement stands for, before scaling.
    flags: dict[float, str] = field(default_factory=dict)
    standard_name: str = ""


@dataclass
class Table:
    """The columns of a file."""

    path: Path
    columns: list[Column]
    #: The line of each row, in a text file.
    lines: Sequence[int] | None = None
    decimal_comma: bool = False
    #: The column of times and its zone, where the format lays them down.
    time_column: Column | None = None
    default_zone: str | None = None
    notes: list[str] = field(default_factory=list)

    def where(self, row: int) -> str:
        """The file and line of a row."""
        return f"{self.path}, record {row + 1}" if self.lines is None else f"{self.path}:{self.lines[row]}"

    def error(self, column: Column, row: int, text: str) -> InputError:
        """An error about one cell, whose `text` goes on from the cell's value."""
        return InputError(f"{self.where(row)}: '{column.cells[row]}' in column '{column.header}' {text}")

    def named(self, name: str) -> list[Column]:
        """The columns with this header, or else with this name before their units."""
        wanted = " ".join(plain_typography(name).split())
        return [it for it in self.columns if it.header == wanted] or [it for it in self.columns if it.name == wanted]

    def numbers(self, column: Column) -> np.ndarray:
        """The values as written, with NaN in the gaps."""
        if isinstance(column.cells, np.ndarray):
            return column.cells.astype(float)
        cells = ["" if cell.lower() in GAPS else cell for cell in column.cells]
        if self.decimal_comma:
            # Swapped, so that a point (which would separate thousands here) is refused.
            swap = str.maketrans(",.", ".,")
            cells = [cell.translate(swap) for cell in cells]
        # Python would also take "inf" and "1_0", so only plain digits go the fast way.
        if not re.search(r"[^-+.0-9eE]", "".join(cells)):
            with suppress(ValueError):
                values = np.array([float(cell or "nan") for cell in cells])
                if not np.isinf(values).any():
                    return values
        return np.array([self._number(column, row, cell) for row, cell in enumerate(cells)])

    def _number(self, column: Column, row: int, cell: str) -> float:
        if not cell:
            return np.nan
        try:
            return parse_number(cell)
        except ValueError:
            if "," in cell:
                remedy = "Use one decimal mark throughout the file, best a point, and no thousands separator."
            else:
                remedy = "Correct it, leave the cell empty for a gap, or set the column to 'ignore' under 'columns'."
            raise self.error(column, row, f"is not a number. {remedy}") from None


def split_header(header: str) -> tuple[str, str]:
    """The name and the units.

    >>> split_header("NO2 (ppb)"), split_header("j(NO2) [s-1]"), split_header("j(NO2)")
    (('NO2', 'ppb'), ('j(NO2)', 's-1'), ('j(NO2)', ''))
    """
    parts = re.fullmatch(r"(.+?)[ _,/]*\[([^\[\]]*)\]", header) or re.fullmatch(r"(.+?)[ _,/]*\(([^()]*)\)", header)
    if not parts or parts[1] in ("j", "J"):
        return header, ""
    return parts[1], parts[2].strip()
