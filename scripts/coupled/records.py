"""The exchanges that the example host recorded, and the same run through Python alone."""

import datetime
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from esm_chem_component import Component

_HEADER = np.dtype([("name", "S64"), ("is_export", "i4"), ("step", "i4"), ("columns", "i4"), ("rows", "i4")])

#: For each step, arrays of (row, column) or (column,) by name.
Steps = list[dict[str, np.ndarray]]


@dataclass(frozen=True)
class Recording:
    """A run, with the columns of all PETs sorted by latitude and then longitude."""

    position: dict[str, np.ndarray]
    sent: Steps
    #: With the host's tracers as they were after it had applied the tendencies.
    received: Steps


def read_recording(folder: Path) -> Recording:
    """Read the files record.PET.bin."""
    pieces = defaultdict(list)
    for path in sorted(folder.glob("record.*.bin")):
        with path.open("rb") as file:
            while (header := np.fromfile(file, _HEADER, 1)).size:
                name, is_export, step, columns, rows = header[0].tolist()
                values = np.fromfile(file, float, rows * columns).reshape(rows, columns)
                pieces[step, bool(is_export), name.decode().strip()].append(values[0] if rows == 1 else values)
    order = np.lexsort([np.concatenate(pieces[0, True, name]) for name in ("longitude", "latitude")])
    steps: dict[tuple[int, bool], dict[str, np.ndarray]] = defaultdict(dict)
    for (step, is_export, name), parts in pieces.items():
        steps[step, is_export][name] = np.concatenate(parts, axis=-1)[..., order]
    numbers = range(1, max(step for step, _ in steps) + 1)
    return Recording(steps[0, True], [steps[n, True] for n in numbers], [steps[n, False] for n in numbers])


def replay(recording: Recording, configuration: Path, start: Any, time_step: float, dtype: type = float) -> Steps:
    """What the host would have received. Only its weather and its first tracers are taken from the recording."""
    component = Component(configuration)
    tracers = {name: values for name, values in recording.sent[0].items() if name in component.mechanism.species}
    wanted = {name: values.shape for name, values in recording.received[0].items() if name not in tracers}
    results = []
    for number, sent in enumerate(recording.sent):
        imports = {name: values.astype(dtype) for name, values in (sent | tracers).items()} | recording.position
        exports: dict[str, np.ndarray] = {name: np.empty(shape, dtype) for name, shape in wanted.items()}
        if number == 0:
            component.initialize(imports, exports)
        component.run(imports, exports, start + datetime.timedelta(seconds=number * time_step), time_step)
        received = {name: values.astype(float) for name, values in exports.items()}
        tracers = {name: imports[name] + time_step * received[f"{name}_tendency"] for name in tracers}
        results.append(received | tracers)
    component.finalize()
    return results
