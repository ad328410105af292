"""The public component."""

import logging
import math
import operator
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from esm_chem_component.component.block import Block
from esm_chem_component.component.fallbacks import announcements
from esm_chem_component.component.fields import export_fields, import_fields
from esm_chem_component.component.host_arrays import Geometry
from esm_chem_component.component.import_checks import name_problems
from esm_chem_component.component.ranks import Ranks
from esm_chem_component.component.sources import idle_sources
from esm_chem_component.component.summary import Summary, timing
from esm_chem_component.configuration.configuration import Configuration, ConfigurationSource, load_configuration
from esm_chem_component.foundation.errors import ChemistryError, InputError, raise_all
from esm_chem_component.processes.sun import locate_sun

logger = logging.getLogger(__name__)


class Component:
    """Chemistry, emission and deposition on the columns of one rank of a host model.

    Every call is collective over `comm`, also for a rank with no column, and an error on one rank is raised on all.

    Parameters
    ----------
    config : the path of a configuration, the name of a shipped example, or a mapping with a configuration's keys
    comm : an mpi4py communicator, the only one that is used; None for one process without MPI

    Attributes
    ----------
    mechanism : the configuration's mechanism
    import_fields, export_fields : what a host may pass and ask for, by name
    """

    def __init__(self, config: ConfigurationSource | Configuration, comm: Any = None) -> None:
        self._ranks = Ranks(comm)
        with self._ranks.together():
            self._configuration = config if isinstance(config, Configuration) else load_configuration(config)
            self.import_fields = import_fields(self._configuration)
            self.export_fields = export_fields(self._configuration)
        self.mechanism = self._configuration.mechanism
        self._block: Block | None = None
        self._summary = Summary()

    def initialize(
        self,
        imports: Mapping[str, ArrayLike],
        exports: Mapping[str, np.ndarray],
        *,
        level_axis: int = 0,
        top_down: bool = False,
        column_index: ArrayLike | None = None,
    ) -> None:
        """Learn which fields the host has and how it lays them out. No value is read, so the arrays may be empty yet.

        Parameters
        ----------
        imports, exports : arrays by field name, with one or two horizontal axes; float32 or float64, of any strides
        level_axis : 0 if levels are the first axis, -1 if the last
        top_down : whether the first level is the highest
        column_index : the host's global number for each column, used in messages; by default they count from 0
        """
        with self._ranks.together():
            if self._block is not None:
                raise InputError("initialize was called twice. Call finalize in between, or make another Component.")
            raise_all(name_problems(imports, exports, self.import_fields, self.export_fields))
            geometry = _geometry(np.shape(imports["air_temperature"]), level_axis, top_down)
            block = Block(
                self._configuration,
                geometry,
                {name: field for name, field in self.import_fields.items() if name in imports},
                {name: field for name, field in self.export_fields.items() if name in exports},
                _column_numbers(column_index, geometry),
            )
            block.bind(imports, exports)
        self._block, self._summary = block, Summary()
        if self._ranks.rank == 0:
            fallbacks = announcements(self.import_fields, imports)
            for note in [*self._configuration.notes, *fallbacks, *idle_sources(self._configuration, imports)]:
                logger.warning("%s", note)

    def run(
        self, imports: Mapping[str, ArrayLike], exports: Mapping[str, np.ndarray], time: Any, time_step: float
    ) -> None:
        """Advance from `time` by `time_step` [s], and fill the exports.

        `time` is a datetime (UTC unless it has a zone) or a cftime date. The fields are those given to `initialize`,
        in the same or in other arrays. Imports are never written, unless one is passed as an export too. If any
        import is impossible, InputError is raised before anything is written.
        """
        with self._ranks.together(), timing(self._summary.seconds, "fields and budgets"):
            block = self._initialized_block("run")
            if not isinstance(time_step, Real) or not 0 < time_step < math.inf:
                raise InputError(f"time_step must be a positive number of seconds, not {time_step!r}.")
            if not all(hasattr(time, part) for part in ("year", "hour", "timetuple")):
                raise InputError(f"time must be a datetime or a cftime date, not {time!r}.")
            sun = locate_sun(time, offset=0.5 * float(time_step))
            block.bind(imports, exports)
            block.check_values()
        with self._ranks.together():
            summary = block.advance(sun, float(time_step))
        if summary.failed_cells:
            summary.first_failure += f", in the step from {time}"
        self._summary += summary
        self._count_failures(summary)

    def finalize(self) -> Summary:
        """Release the host's arrays, and return the totals of all ranks."""
        with self._ranks.together():
            self._initialized_block("finalize")
        self._block = None
        summary: Summary = self._ranks.combine(self._summary, operator.add)
        return summary

    def _initialized_block(self, call: str) -> Block:
        if self._block is None:
            raise InputError(f"{call} was called before initialize, or after finalize.")
        return self._block

    def _count_failures(self, step: Summary) -> None:
        own = Summary(failed_cells=step.failed_cells, first_failure=step.first_failure), self._summary.failed_cells
        failures, total = self._ranks.combine(own, lambda first, second: tuple(map(operator.add, first, second)))
        if not failures.failed_cells:
            return
        text = f"The chemistry failed in {failures.failed_cells} cell(s), the first in {failures.first_failure}"
        limit = self._configuration.settings.max_failed_cells
        if total > limit:
            raise ChemistryError(
                f"{text}. That makes {total}, over max_failed_cells ({limit}). Check the mechanism and the imports."
            )
        if self._ranks.rank == 0:
            logger.warning("%s. They are left unchanged by it.", text)


def _geometry(shape: tuple[int, ...], level_axis: int, top_down: bool) -> Geometry:
    if len(shape) not in (2, 3):
        raise InputError(f"air_temperature has the shape {shape}. It needs levels, and one or two horizontal axes.")
    if level_axis not in (0, -1, len(shape) - 1):
        raise InputError(f"level_axis must be 0 or -1, not {level_axis!r}. Pass views made with numpy.moveaxis.")
    if shape[level_axis] == 0:
        raise InputError(f"air_temperature has the shape {shape}, with no level. Check level_axis.")
    columns = shape[1:] if level_axis == 0 else shape[:-1]
    return Geometry(columns, shape[level_axis], levels_last=level_axis != 0, top_down=bool(top_down))


def _column_numbers(column_index: ArrayLike | None, geometry: Geometry) -> np.ndarray:
    if column_index is None:
        return np.arange(geometry.column_count)
    numbers = np.array(column_index)
    if numbers.shape != geometry.columns or (numbers.size and numbers.dtype.kind not in "iu"):
        raise InputError(f"column_index must hold whole numbers in the shape {geometry.columns}.")
    return numbers.ravel()
