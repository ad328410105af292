"""A mechanism as differential equations, split into what a step changes and what it does not."""

from collections.abc import Iterator
from dataclasses import dataclass

from esm_chem_component.mechanism.expression import Expression, Operation, apply, multiply, substitute, symbols
from esm_chem_component.mechanism.model import CONDITIONS, Mechanism


@dataclass(frozen=True)
class Equations:
    """d(variable)/dt = sum over reactions of yield * speed.

    `parameters` are formulas of the `inputs` alone, worked out once for a cell. `speeds` are formulas of the
    variables, the sums and the parameters, and are worked out at every stage of every step.
    """

    variables: tuple[str, ...]
    sums: dict[str, tuple[int, ...]]  # the variables in each
    inputs: tuple[str, ...]  # conditions and named inputs, then channels, then fixed species
    parameters: dict[str, Expression]
    speeds: tuple[Expression, ...]
    yields: tuple[dict[int, float], ...]  # for each reaction, by variable


def build_equations(mechanism: Mechanism) -> Equations:
    """The equations of a mechanism."""
    variables = {name: index for index, name in enumerate(_names(mechanism, fixed=False))}
    speeds = [
        multiply(reaction.rate, *(name for name, count in reaction.reactants.items() for _ in range(int(count))))
        for reaction in mechanism.reactions
    ]
    # A negative yield can push its species far below zero. That debt must not react: it would run the species' own
    # reactions backwards and make their products negative too.
    meanings: dict[str, Expression] = {
        name: apply("max", name, 0.0) for name in mechanism.overdrawn_species if name in variables
    }
    used = frozenset().union(*map(symbols, speeds))
    sums = {}
    for name, members in mechanism.sums.items():
        if name in used:
            sums[name] = tuple(variables[member] for member in members if member in variables)
            meanings[name] = name
            for member in members:
                if member not in variables:
                    meanings[name] = apply("+", meanings[name], member)
    splitter = _Splitter(frozenset([*variables, *sums]))
    split_speeds = tuple(splitter.split(substitute(speed, meanings)) for speed in speeds)
    return Equations(
        variables=tuple(variables),
        sums=sums,
        inputs=(*CONDITIONS, *mechanism.inputs, *mechanism.channels, *_names(mechanism, fixed=True)),
        parameters={name: formula for formula, name in splitter.parameters.items()},
        speeds=split_speeds,
        yields=tuple(
            {variables[name]: amount for name, amount in reaction.net_yields.items() if name in variables}
            for reaction in mechanism.reactions
        ),
    )


def _names(mechanism: Mechanism, fixed: bool) -> list[str]:
    return [name for name, species in mechanism.properties.items() if species.fixed == fixed]


class _Splitter:
    """Replaces the largest parts of a formula that do not change within a step by parameters."""

    def __init__(self, changing: frozenset[str]) -> None:
        self._changing = changing
        self.parameters: dict[Expression, str] = {}

    def split(self, expression: Expression) -> Expression:
        if isinstance(expression, float):
            return expression
        if not self._changes(expression):
            # No name in a mechanism can start with '#'.
            return self.parameters.setdefault(expression, f"#{len(self.parameters)}")
        if isinstance(expression, str):
            return expression
        if expression.name != "*":
            return apply(expression.name, *map(self.split, expression.operands))
        factors = list(_factors(expression))
        steady = multiply(*(factor for factor in factors if not self._changes(factor)))
        return multiply(self.split(steady), *(self.split(factor) for factor in factors if self._changes(factor)))

    def _changes(self, expression: Expression) -> bool:
        return not self._changing.isdisjoint(symbols(expression))


def _factors(expression: Expression) -> Iterator[Expression]:
    if isinstance(expression, Operation) and expression.name == "*":
        for operand in expression.operands:
            yield from _factors(operand)
    else:
        yield expression
