"""When a standalone run starts, steps, writes and ends."""

import datetime
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import cftime

from esm_chem_component.configuration.configuration import Configuration
from esm_chem_component.foundation.errors import InputError

DEFAULT_DURATION = 86400.0  # s

_ROUND_OFF = 1e-9


@dataclass(frozen=True)
class Schedule:
    """Times are in seconds from `start`, a cftime date."""

    start: Any
    duration: float
    time_step: float
    steps_per_record: int

    @property
    def step_count(self) -> int:
        return max(1, math.ceil(self.duration / self.time_step - _ROUND_OFF))

    def steps(self) -> Iterator[tuple[float, float, bool]]:
        """The beginning and end of each step, and whether a record is due then. The last step may be shorter."""
        for number in range(1, self.step_count):
            yield (number - 1) * self.time_step, number * self.time_step, number % self.steps_per_record == 0
        yield (self.step_count - 1) * self.time_step, self.duration, True

    def time(self, seconds: float) -> Any:
        """The date that many seconds after the start."""
        return self.start + datetime.timedelta(seconds=seconds)


def as_model_time(time: datetime.datetime, calendar: str = "standard") -> Any:
    """A UTC datetime as the cftime date that is written alike."""
    return cftime.datetime(*time.timetuple()[:6], calendar=calendar)


def make_schedule(
    configuration: Configuration, default_step: float, first: Any = None, last: Any = None, is_limit: bool = True
) -> Schedule:
    """The configuration's period, completed from the `first` and `last` time of its data, and checked against them."""
    period, place = configuration.settings.run, configuration.place / "run"
    if period.start is None and first is None:
        undated = f", since {files[0]} has no time" if (files := configuration.settings.meteorology.files) else ""
        text = f"the run needs a start{undated}. Add, for example, 'run: {{start: 2024-07-01 00:00Z}}'."
        raise InputError(place.message(text))
    calendar = getattr(first, "calendar", "standard")
    try:
        start = as_model_time(period.start, calendar) if period.start else first
    except ValueError:
        text = f"the {calendar} calendar of the meteorology has no such day. Choose another."
        raise InputError((place / "start").message(text)) from None
    available = (last - start).total_seconds() if last is not None else math.inf
    duration = period.duration or (DEFAULT_DURATION if last is None else available)
    if last is not None and (duration <= 0 or (is_limit and not (start >= first and duration <= available))):
        wanted = f"the run of {max(duration, 0) / 3600:g} h from {start}"
        source = "meteorology, which covers" if is_limit else "observations, from"
        text = f"{wanted} goes outside the {source} {first} to {last}. Change start or duration."
        raise InputError(place.message(text, at_key=True))

    interval = configuration.settings.output.interval
    time_step = period.time_step or interval / math.ceil(interval / default_step)
    steps_per_record = round(interval / time_step)
    if abs(steps_per_record * time_step - interval) > _ROUND_OFF * interval:
        text = f"the output interval of {interval:g} s is not a whole number of time steps of {time_step:g} s."
        raise InputError((place / "time_step").message(f"{text} Change one of them."))
    return Schedule(start, duration, time_step, steps_per_record)
