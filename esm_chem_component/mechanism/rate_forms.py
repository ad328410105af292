"""Recognising standard rate laws in formulas, for programs that take parameters and not formulas."""

import math
from dataclasses import dataclass

from esm_chem_component.mechanism.expression import Expression, Operation, falloff


@dataclass(frozen=True)
class PowerLaw:
    """factor * exp(activation / T) * the product of each symbol to its power."""

    factor: float = 1.0
    activation: float = 0.0  # K
    powers: tuple[tuple[str, float], ...] = ()

    def __mul__(self, other: "PowerLaw") -> "PowerLaw":
        powers = dict(self.powers)
        for name, power in other.powers:
            powers[name] = powers.get(name, 0.0) + power
        remaining = tuple(sorted((name, power) for name, power in powers.items() if power))
        return PowerLaw(self.factor * other.factor, self.activation + other.activation, remaining)

    def __pow__(self, exponent: float) -> "PowerLaw":
        powers = tuple((name, power * exponent) for name, power in self.powers)
        return PowerLaw(self.factor**exponent, self.activation * exponent, powers)


@dataclass(frozen=True)
class Falloff:
    """Troe's law. `low` is the low-pressure limit per unit of M."""

    low: PowerLaw
    high: PowerLaw
    broadening: float
    width: float


def as_power_law(formula: Expression) -> PowerLaw | None:
    """The formula as a power law, which covers Arrhenius' law and scaled photolysis; None if it is not one."""
    if isinstance(formula, str):
        return PowerLaw(powers=((formula, 1.0),))
    if not isinstance(formula, Operation):
        return PowerLaw(formula)
    first, last = as_power_law(formula.operands[0]), as_power_law(formula.operands[-1])
    if first is None or last is None:
        return None
    if formula.name == "*":
        return first * last
    if formula.name == "/" and last.factor != 0.0:
        return first * last**-1.0
    if formula.name == "**" and isinstance(formula.operands[1], float) and first.factor > 0.0:
        return first**last.factor
    if formula.name == "exp" and first.powers == (("T", -1.0),) and not first.activation:
        return PowerLaw(activation=first.factor)
    return None


def as_falloff(formula: Expression) -> Falloff | None:
    """The formula as a call of `troe` whose limits are power laws; None if it is not one."""
    match formula:
        case Operation(
            "*",
            (
                Operation("/", (Operation("*", (low, "M")), Operation("+", (1.0, Operation("/", (_, high)))))),
                Operation("**", (float(broadening), Operation("/", (_, Operation("+", (_, squared)))))),
            ),
        ):
            match squared:
                case Operation("**", (Operation("/", (_, float(scale))), 2.0)):
                    width = round(scale / math.log(10.0), 12)
                    low_law, high_law = as_power_law(low), as_power_law(high)
                    if low_law and high_law and formula == falloff(low, high, broadening, width):
                        return Falloff(low_law, high_law, broadening, width)
    return None
