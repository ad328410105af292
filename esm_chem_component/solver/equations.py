"""A mechanism as differential equations, split into what a step changes and what it does not."""

from collections.abc import Iterator
from dataclasses import dataclass

from esm_chem_component.mechanism.expression import Expression, Operation, apply, multiply, substitute, symbols
from esm_chem_component.mechanism.model import CONDITIONS, Mechanism


@dataclass(frozen=True)
class Equations:
    """d(variable)/dt = sum over reactions of yield * speed.

    `parameters` are formulas of the `inputs` alone, worked out once for a cell. `definitions` and `speeds` are worked
    out at every stage of every step, from the variables, the sums, the parameters and earlier definitions. A speed is
    a polynomial in those: whatever is costlier is a definition, and so is worked out once however many rates use it.
    """

    variables: tuple[str, ...]
    sums: dict[str, tuple[int, ...]]  # the variables in each
    inputs: tuple[str, ...]  # conditions and named inputs, then channels, then fixed species
    parameters: dict[str, Expression]
    definitions: dict[str, Expression]
    #: The residual of the mechanism's `Balance`, if it has one, by its unknown. That unknown is a parameter too, whose
    #: formula is the first guess.
    residuals: dict[str, Expression]
    speeds: tuple[Expression, ...]
    yields: tuple[dict[int, float], ...]  # for each reaction, by variable
    tolerance_scales: tuple[Expression, ...]  # for each variable, a factor on the absolute tolerance
    overdrawn: tuple[int, ...]  # the variables that may rightly fall below zero


def build_equations(mechanism: Mechanism) -> Equations:
    """The equations of a mechanism."""
    variables = {name: index for index, name in enumerate(_names(mechanism, fixed=False))}
    # A negative yield can push its species far below zero. That debt must not react: it would run the species' own
    # reactions backwards and make their products negative too.
    meanings: dict[str, Expression] = {
        name: apply("max", name, 0.0) for name in mechanism.overdrawn_species if name in variables
    }
    used = {name for reaction in mechanism.reactions for name in (*symbols(reaction.rate), *reaction.reactants)}
    sums = {}
    for name, members in mechanism.sums.items():
        if name in used:
            sums[name] = tuple(variables[member] for member in members if member in variables)
            meanings[name] = name
            for member in members:
                if member not in variables:
                    meanings[name] = apply("+", meanings[name], member)
    balances = [mechanism.balance] if mechanism.balance else []
    splitter = _Splitter(frozenset([*variables, *sums, *(it.unknown for it in balances)]))
    residuals = {it.unknown: splitter.split(it.residual) for it in balances}
    speeds = []
    for reaction in mechanism.reactions:
        reactants = [name for name, count in reaction.reactants.items() for _ in range(int(count))]
        constant = substitute(multiply(reaction.rate, *(it for it in reactants if it not in variables)), meanings)
        speeds.append(splitter.speed(constant, [meanings.get(it, it) for it in reactants if it in variables]))
    scales = tuple(splitter.split(mechanism.tolerance_scales.get(name, 1.0)) for name in variables)
    return Equations(
        variables=tuple(variables),
        sums=sums,
        inputs=(*CONDITIONS, *mechanism.inputs, *mechanism.channels, *_names(mechanism, fixed=True)),
        parameters={name: it for it, name in splitter.parameters.items()} | {it.unknown: it.guess for it in balances},
        definitions=splitter.definitions,
        residuals=residuals,
        speeds=tuple(speeds),
        tolerance_scales=scales,
        overdrawn=tuple(sorted(variables[name] for name in mechanism.overdrawn_species if name in variables)),
        yields=tuple(
            {variables[name]: amount for name, amount in reaction.net_yields.items() if name in variables}
            for reaction in mechanism.reactions
        ),
    )


def _names(mechanism: Mechanism, fixed: bool) -> list[str]:
    return [name for name, species in mechanism.properties.items() if species.fixed == fixed]


class _Splitter:
    """Turns formulas into polynomials, of parameters for what does not change within a step and of definitions."""

    def __init__(self, changing: frozenset[str]) -> None:
        self._changing = changing
        self._defined: dict[Expression, str] = {}
        self._products: dict[Expression, Expression] = {}
        self.parameters: dict[Expression, str] = {}
        self.definitions: dict[str, Expression] = {}

    def speed(self, constant: Expression, reactants: list[Expression]) -> Expression:
        """`split` of their product. A large mechanism has far fewer constants than reactions."""
        if not reactants or constant == 0.0:
            return self.split(constant)
        if constant not in self._products:
            self._products[constant] = self._product(constant)
        return multiply(self._products[constant], *map(self._name, reactants))

    def split(self, expression: Expression) -> Expression:
        if not isinstance(expression, Operation) or not self._changes(expression):
            return self._name(expression)
        if expression.name in ("+", "-"):
            return apply(expression.name, *map(self.split, expression.operands))
        return self._product(expression)

    def _product(self, expression: Expression) -> Expression:
        factors = list(self._factors(expression))
        steady = multiply(*(factor for factor in factors if not self._changes(factor)))
        return multiply(self._name(steady), *(self._name(factor) for factor in factors if self._changes(factor)))

    def _name(self, expression: Expression) -> Expression:
        """A number or a symbol that stands for the expression. No name in a mechanism can start with '#' or '$'."""
        if isinstance(expression, float):
            return expression
        if not self._changes(expression):
            return self.parameters.setdefault(expression, f"#{len(self.parameters)}")
        if isinstance(expression, str):
            return expression
        if expression not in self._defined:
            formula = self._define(expression)
            self._defined[expression] = name = f"${len(self.definitions)}"
            self.definitions[name] = formula
        return self._defined[expression]

    def _define(self, expression: Operation) -> Expression:
        first, last = expression.operands[0], expression.operands[-1]
        if expression.name in ("+", "-", "*"):
            return self.split(expression)
        if expression.name == "/" and first != 1.0:  # The reciprocal is often shared.
            return multiply(self.split(first), self._name(apply("/", 1.0, last)))
        return apply(expression.name, *map(self._name, expression.operands))

    def _factors(self, expression: Expression) -> Iterator[Expression]:
        if isinstance(expression, Operation) and expression.name == "*":
            for operand in expression.operands:
                yield from self._factors(operand)
        else:
            yield expression

    def _changes(self, expression: Expression) -> bool:
        return not self._changing.isdisjoint(symbols(expression))
