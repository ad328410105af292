"""The `observations` section of a configuration."""

import datetime
import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, PlainSerializer, PlainValidator

from esm_chem_component.configuration.quantities import Duration
from esm_chem_component.files.observations.zones import parse_zone
from esm_chem_component.foundation.schema import Number, Section
from esm_chem_component.foundation.text import parse_number, plain_typography


def _day(value: Any) -> str:
    text = plain_typography(str(value)).strip()
    try:
        return datetime.date.fromisoformat(text if re.fullmatch(r"\d{4}-\d\d-\d\d", text) else "").isoformat()
    except ValueError:
        raise ValueError(f"'{value}' is not a day in ISO order. Write it as in '2013-06-30'.") from None


def _zone(text: str) -> str:
    parse_zone(text)
    return text


def _meaning(value: Any) -> str | dict[str, float]:
    if isinstance(value, str):
        return value.strip()
    if not isinstance(value, dict) or not value:
        raise ValueError("should be a name, 'ignore', or species with factors, as in {OLE: 1, PAR: 2}.")
    factors = {str(name): parse_number(str(factor)) for name, factor in value.items()}
    if min(factors.values()) <= 0.0:
        raise ValueError("every factor must be above zero.")
    return factors


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float) else value


ColumnMeaning = Annotated[str | dict[str, float], PlainValidator(_meaning), PlainSerializer(lambda value: value)]


class ObservationSettings(Section):
    """A file of measurements, and what the file itself does not say about them."""

    file: Annotated[str, Field(min_length=1)]
    time_column: str | None = None
    #: An IANA name, or an offset such as UTC-5.
    time_zone: Annotated[str, AfterValidator(_zone)] | None = None
    #: The day that times of day or hours count from.
    date: Annotated[str, BeforeValidator(_day)] | None = None
    day_first: bool | None = None
    fill_values: Annotated[tuple[Number, ...], BeforeValidator(_as_list)] = ()
    #: By column, where the header has none or wrong ones.
    units: dict[str, str] = Field(default_factory=dict)
    #: By column: a species, compound, channel, photolysis process or condition; species with factors; or `ignore`.
    columns: dict[str, ColumnMeaning] = Field(default_factory=dict)
    interpolation: Literal["linear", "steps"] = "linear"
    longest_gap: Duration | None = None
    extrapolate: bool = False
    #: The period after which the data repeat, as for a mean day.
    repeat: Duration | None = None
