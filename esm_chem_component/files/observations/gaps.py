"""Numbers that stand for no measurement."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from esm_chem_component.files.observations.table import Column, Table

_FRACTIONS = (0.0, 0.9, 0.99, 0.999, 0.9999)
_USUAL = [
    *(-(10.0**digits - 1 + fraction) for digits in range(3, 11) for fraction in _FRACTIONS),
    *(-float(digit * length) for digit in "78" for length in range(4, 8)),  # ICARTT's flags, in exported files
]
# These could be measurements, so they are only pointed out.
_DOUBTFUL = [-99.0, -99.9, -99.99, *(10.0**digits - 1 + it for digits in range(4, 8) for it in _FRACTIONS)]
_HUGE = 1e30  # netCDF's default fill value and its like


@dataclass
class GapFinder:
    """Turns fill values and flags into NaN, and keeps count."""

    table: Table
    fill_values: Sequence[float] = ()
    _found: dict[str, dict[str, int]] = field(default_factory=dict)

    def values(self, column: Column) -> np.ndarray:
        """The scaled values of a column, with NaN in the gaps."""
        values = self.table.numbers(column)
        marks = {value: f"{value:.12g} is taken for a fill value" for value in (*_USUAL, *self.fill_values)}
        for value, meaning in (marks | column.flags).items():
            values[self._count(f"Gaps where {meaning}", column, self._equal(column, values, value))] = np.nan
        values[self._count(f"Gaps where values exceed {_HUGE:g}", column, np.abs(values) > _HUGE)] = np.nan
        for value in _DOUBTFUL:
            remark = f"Kept, unless you add it to 'fill_values', is {value:.12g}"
            self._count(remark, column, self._equal(column, values, value))
        return values * column.scale

    def notes(self) -> list[str]:
        """A line for each kind of gap that was found."""
        return [
            f"{remark}: {', '.join(f'{count} in {name}' for name, count in counts.items())}."
            for remark, counts in self._found.items()
        ]

    @staticmethod
    def _equal(column: Column, values: np.ndarray, mark: float) -> np.ndarray:
        # Single precision holds -999.9 only roughly.
        return np.abs(values - mark) <= abs(mark) * (1e-7 if isinstance(column.cells, np.ndarray) else 1e-14)

    def _count(self, remark: str, column: Column, found: np.ndarray) -> np.ndarray:
        if found.any():
            self._found.setdefault(remark, {})[column.name] = int(found.sum())
        return found
