"""The keys of a configuration that only a box reads."""

from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainSerializer, PlainValidator, model_validator

from esm_chem_component.configuration.quantities import (
    MASS_CONCENTRATION,
    MOLE_FRACTION,
    Amount,
    Course,
    Duration,
    Flux,
    Latitude,
    Measure,
    Names,
    Velocity,
    amount,
    course_text,
    measure,
    measure_or_course,
)
from esm_chem_component.foundation.schema import Number, Positive, Section
from esm_chem_component.foundation.text import parse_number

OBSERVED = "observed"

#: A constant, a course in time, or the word `observed`.
Driver = Measure | Course | Literal["observed"]


def _in_range(text: Any, units: str, example: str, low: float, high: float) -> Measure:
    value = measure(text, example, units)
    if not low <= value.value <= high:
        raise ValueError(f"'{text}' is {value.value:g} {units}, outside the range {low:g} to {high:g} {units}.")
    return value


def _or_observed(units: str, example: str, low: float, high: float) -> tuple[PlainValidator, PlainSerializer]:
    def convert(given: Any) -> Driver:
        if given == OBSERVED:
            return "observed"
        return measure_or_course(given, lambda text: _in_range(text, units, example, low, high))

    return PlainValidator(convert), PlainSerializer(course_text)


def _constant(units: str, example: str, low: float, high: float) -> tuple[PlainValidator, PlainSerializer]:
    return PlainValidator(lambda text: _in_range(text, units, example, low, high)), PlainSerializer(str)


def _varying(convert: Callable[[Any], Measure], spell: Callable[[Any], str] = str) -> tuple[Any, Any]:
    return PlainValidator(lambda it: measure_or_course(it, convert)), PlainSerializer(lambda it: course_text(it, spell))


def _liquid(text: Any) -> Measure:
    # To UDUNITS, ppm and % would pass for a share of the air's mass too.
    by_mass = ["kg kg-1"] if "g" in str(text) else []
    value = measure(text, "0.3 g m-3", MASS_CONCENTRATION, *by_mass)
    if value.value > 0.02:
        raise ValueError(f"'{text}' is more water than any cloud holds. Write it as in '0.3 g m-3' or '0.3 g kg-1'.")
    return value


def _ph(text: Any) -> Measure:
    value = parse_number(str(text))
    if not -3.0 <= value <= 14.0:
        raise ValueError(f"'{text}' is outside the range -3 to 14.")
    return Measure(value, "pH")


def _held(text: Any) -> Measure | Literal["observed"]:
    if text == OBSERVED:
        return "observed"
    try:
        value = measure(str(text).lstrip("- "), "8e-3 s-1", "s-1")
    except ValueError:
        return amount(text)
    if value.value and (value.value > 1.0 or str(text).lstrip().startswith("-")):
        raise ValueError(f"'{text}' is no photolysis frequency. Those are from 0 to 1 s-1, as in '8e-3 s-1'.")
    return value if str(text).strip() != "0" else amount(text)


def _uncertainty(text: Any) -> float | Measure:
    if "%" in str(text):
        raise ValueError(f"'{text}' could be a share of the value or of the air. Give a factor, such as 1.2 for 20 %.")
    try:
        factor = parse_number(str(text))
    except ValueError:
        return measure(text, "1 ppb", MOLE_FRACTION)
    if factor < 1.0:
        raise ValueError(f"'{text}' is below 1. Give a factor, such as 1.2 for 20 %, or 1 for no uncertainty.")
    return factor


#: Units, an example, and the range of each condition; observations are held to the same range.
CONDITION_RANGES = {
    "temperature": ("K", "298 K", 100.0, 400.0),
    "pressure": ("Pa", "1000 hPa", 1.0, 1.2e5),
    "water_vapor": (MOLE_FRACTION, "1.5 %", 0.0, 0.15),
    "relative_humidity": ("1", "60 %", 0.0, 1.1),
    "mixing_height": ("m", "1000 m", 1e-3, 1e5),
    "zenith_angle": ("degree", "30 degree", 0.0, 180.0),
}

Held = Annotated[Measure | Literal["observed"], PlainValidator(_held), PlainSerializer(str)]
Factor = Annotated[Number, Field(ge=1)]
GasUncertainty = Annotated[float | Measure, PlainValidator(_uncertainty), PlainSerializer(str)]


class Dilution(Section):
    lifetime: Duration | None = None
    entrainment: bool = False  # also by the growth of the mixing height
    background: dict[str, Amount] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _dilutes(self) -> Self:
        if self.lifetime is None and not self.entrainment:
            raise ValueError("give a lifetime, or 'entrainment: true'.")
        return self


class BoxWater(Section):
    amount: Annotated[Measure | Course, *_varying(_liquid)]
    radius: Annotated[Measure | Course, *_varying(lambda it: _in_range(it, "m", "10 um", 1e-9, 1e-3))] | None = None
    pH: Annotated[Measure | Course, *_varying(_ph, lambda it: repr(it.value))] | None = None


class Box(Section):
    latitude: Latitude
    longitude: Annotated[Number, Field(ge=-180, le=360)]
    temperature: Annotated[Driver, *_or_observed(*CONDITION_RANGES["temperature"])]
    pressure: Annotated[Driver, *_or_observed(*CONDITION_RANGES["pressure"])]
    water_vapor: Annotated[Driver, *_or_observed(*CONDITION_RANGES["water_vapor"])] | None = None
    relative_humidity: Annotated[Driver, *_or_observed(*CONDITION_RANGES["relative_humidity"])] | None = None
    mixing_height: Annotated[Driver, *_or_observed(*CONDITION_RANGES["mixing_height"])] | None = None
    zenith_angle: Annotated[Driver, *_or_observed(*CONDITION_RANGES["zenith_angle"])] | None = None
    inputs: dict[str, Number] = Field(default_factory=dict)
    waters: dict[str, BoxWater] = Field(default_factory=dict)
    repeat: Duration | None = None
    initial_from_mechanism: bool = False

    hold: dict[str, Held] = Field(default_factory=dict)
    hold_observed: bool = False
    leave_out: Names = ()
    total_nox: Held | None = None
    photolysis_scale: Annotated[Number, Field(ge=0)] = 1.0
    scale_to_jno2: bool = False
    total_ozone: Annotated[Measure, *_constant("DU", "300 DU", 50.0, 800.0)] | None = None
    ultraviolet_albedo: Annotated[Number, Field(ge=0, le=1)] | None = None
    surface_pressure: Annotated[Measure, *_constant("Pa", "1000 hPa", 2.5e4, 1.15e5)] | None = None

    emissions: dict[str, Flux] = Field(default_factory=dict)
    deposition_velocities: dict[str, Velocity] = Field(default_factory=dict)
    deposition_lifetime: Duration | None = None
    dilution: Dilution | None = None

    spin_up_days: Annotated[int, Field(ge=0, le=1000)] = 0
    steady_state: bool = False

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        entrains = self.dilution is not None and self.dilution.entrainment
        if (self.emissions or self.deposition_velocities or entrains) and self.mixing_height is None:
            raise ValueError("emissions, deposition_velocities and entrainment need a mixing_height. Add one.")
        if (self.water_vapor is None) == (self.relative_humidity is None):
            raise ValueError("give one of water_vapor and relative_humidity.")
        if self.leave_out and not self.hold_observed:
            raise ValueError("leave_out lists exceptions to hold_observed. Add 'hold_observed: true', or remove it.")
        if self.steady_state and (self.spin_up_days or entrains):
            raise ValueError("a steady state has no past. Remove spin_up_days and entrainment.")
        sections: list[Section] = [self, *self.waters.values()]
        given = [it for section in sections for _, it in section if isinstance(it, Course)]
        if self.repeat and not given:
            raise ValueError("repeat is for values that are given by time, and none is. Remove it.")
        if self.repeat and any(course.seconds[-1] > self.repeat for course in given):
            raise ValueError("a time lies beyond 'repeat'. Give one period, from 0 s on.")
        if self.repeat and any(
            it.seconds[-1] - it.seconds[0] == self.repeat and it.values[0] != it.values[-1] for it in given
        ):
            raise ValueError("a course that repeats must end with the value that it starts with.")
        if self.scale_to_jno2 and self.photolysis_scale != 1.0:
            raise ValueError("give photolysis_scale or scale_to_jno2, not both.")
        return self


class Factors(Section):
    """One standard deviation of each parameter. The defaults are Table S7 of Lu et al. (2012)."""

    rate_constants: Factor = 1.3
    photolysis: Factor = 1.1
    deposition: Factor = 2.0
    temperature: Factor = 1.005
    pressure: Factor = 1.005
    water_vapor: Factor = 1.1
    #: The table has this for hydrocarbons of 3 to 12 carbon atoms; for the rest it is our choice.
    other_gases: Factor = 1.2
    gases: dict[str, GasUncertainty] = Field(default_factory=dict)
    reactions: dict[str, Factor] = Field(default_factory=dict)


class Uncertainty(Section):
    of: Names = ()
    propagation: bool = True
    members: Annotated[int, Field(ge=0, le=100_000)] = 0
    seed: Annotated[int, Field(ge=0)] = 0
    factors: Factors = Field(default_factory=Factors)

    @model_validator(mode="after")
    def _has_a_method(self) -> Self:
        if not self.propagation and not self.members:
            raise ValueError("with no propagation and no members there is nothing to do. Give a number of members.")
        return self


class SweepAxis(Section):
    scale: Annotated[Names, Field(min_length=1)]
    factors: tuple[Positive, Positive]
    count: Annotated[int, Field(ge=2, le=300)] = 20

    @model_validator(mode="after")
    def _rises(self) -> Self:
        if self.factors[0] >= self.factors[1]:
            raise ValueError("give the smallest factor first, then the largest.")
        return self
