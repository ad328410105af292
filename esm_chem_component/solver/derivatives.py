"""The chain rule through the definitions of a system of equations."""

from collections.abc import Collection, Mapping

from esm_chem_component.mechanism.expression import Expression, Operation, apply, differentiate, multiply, symbols


class Derivatives:
    """Differentiates formulas by the unknowns, directly and through the definitions that they use.

    Attributes
    ----------
    slopes : for each unknown, the formulas of the definitions' derivatives by it, by name and in the order in which
        they can be worked out
    """

    def __init__(self, definitions: Mapping[str, Expression], unknowns: Collection[str]) -> None:
        self._unknowns = unknowns
        self.slopes: dict[str, dict[str, Expression]] = {}
        self._of_definition: dict[str, dict[str, Expression]] = {}
        for name, formula in definitions.items():
            derivatives = {unknown: _shortened(it, formula, name) for unknown, it in self.of(formula).items()}
            for unknown, derivative in derivatives.items():
                if isinstance(derivative, Operation):
                    derivatives[unknown] = slope = f"{name} by {unknown}"
                    self.slopes.setdefault(unknown, {})[slope] = derivative
            self._of_definition[name] = derivatives

    def of(self, formula: Expression) -> dict[str, Expression]:
        """The derivative by each unknown that the formula depends on."""
        derivatives: dict[str, Expression] = {}
        for name in sorted(symbols(formula)):
            inner = {name: 1.0} if name in self._unknowns else self._of_definition.get(name, {})
            outer = differentiate(formula, name) if inner else 0.0
            for unknown, slope in inner.items():
                derivatives[unknown] = apply("+", derivatives.get(unknown, 0.0), multiply(outer, slope))
        return derivatives

    def depends(self, definition: str, unknown: str) -> bool:
        """Whether a definition changes with an unknown."""
        return unknown in self._of_definition[definition]


def _shortened(derivative: Expression, formula: Expression, name: str) -> Expression:
    """The derivative of an exponential, a root or a quotient holds the formula itself, whose value is known."""
    if not isinstance(derivative, Operation):
        return derivative
    if derivative == formula:
        return name
    return apply(derivative.name, *(_shortened(operand, formula, name) for operand in derivative.operands))
