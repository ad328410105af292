"""What the user has chosen: which observations, how to read them, a site, and the hours that count."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Selection:
    """What is left as None comes from the configuration, which by default is the output's own."""

    observations: Path | None = None
    configuration: str | None = None
    time_zone: str | None = None
    date: str | None = None
    site: tuple[float, float] | None = None  # degrees north and east
    local_time: str | None = None  # a zone, or "solar"
    #: Local hours: from the first up to but not including the second, through midnight if that is the smaller.
    hours: tuple[float, float] | None = None
    daylight: bool = False

    @property
    def site_text(self) -> str:
        return "{:g} °N, {:g} °E".format(*self.site) if self.site else ""
