"""What every source of meteorology offers to a driver."""

from dataclasses import dataclass
from typing import Protocol

import cftime
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Fields = dict[str, Array]

#: The area [m2] given to each column of a list that states none.
UNKNOWN_AREA = 1.0


@dataclass(frozen=True)
class Grid:
    """The columns on which a source gives its fields.

    Attributes
    ----------
    shape : rows (y) and columns (x)
    level_count : layers in a column
    latitude, longitude : (y, x) cell centres at the first time [degrees north, degrees east]
    cell_area : (y, x) true area, map factors included, at the first time [m2]
    regular : whether this is a plain latitude-longitude grid
    moving : whether the cells change place with time, as in a nest that follows a storm
    """

    shape: tuple[int, int]
    level_count: int
    latitude: Array
    longitude: Array
    cell_area: Array
    regular: bool = False
    moving: bool = False


class Meteorology(Protocol):
    """Weather on a grid, at any time of a period.

    Attributes
    ----------
    start, end : the period covered; `end` is None if one time is held constant or there is no limit, and `start` too
        if that time has no date
    origins : where each field comes from, such as "PSFC in wrfout.nc"; the keys are exactly the fields supplied
    notes : one sentence for each assumption made, for the log
    description : one line, such as "WRF output, 4 times"
    """

    grid: Grid
    start: cftime.datetime | None
    end: cftime.datetime | None
    origins: dict[str, str]
    notes: list[str]
    description: str

    def fields_at(self, time: cftime.datetime) -> Fields:
        """Each field in `origins`, shaped (y, x) or (level, y, x) with the surface level first."""
        ...

    def close(self) -> None:
        """Release any open files."""
        ...
