"""The functions and variables that KPP, WRF-Chem and GEOS-Chem provide to rates."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from esm_chem_component.foundation.document import read_document
from esm_chem_component.foundation.resources import data_directory
from esm_chem_component.foundation.schema import Section, validate
from esm_chem_component.mechanism.expression import Expression, substitute
from esm_chem_component.mechanism.formula_parser import parse_formula


class _Dialect(Section):
    source: str
    variables: dict[str, str]
    functions: dict[str, str | tuple[str, ...]]


class _DialectFile(Section):
    format_version: int
    dialects: dict[str, _Dialect]


@dataclass(frozen=True)
class RateFunction:
    """A function of one dialect. It has several formulas if it returns an array."""

    dialect: str
    name: str
    parameters: tuple[str, ...]
    formulas: tuple[Expression, ...]

    def __call__(self, arguments: Sequence[Expression], conditions: Mapping[str, Expression]) -> tuple[Expression, ...]:
        meanings = {**conditions, **dict(zip(self.parameters, arguments, strict=True))}
        return tuple(substitute(formula, meanings) for formula in self.formulas)


@cache
def _dialects() -> Mapping[str, _Dialect]:
    return validate(_DialectFile, read_document(data_directory("mechanisms") / "kpp_dialects.yaml")).dialects


@cache
def rate_functions() -> Mapping[tuple[str, int], RateFunction]:
    """By name in capitals and number of arguments."""
    functions = {}
    for dialect, entry in _dialects().items():
        for signature, texts in entry.functions.items():
            name, *parameters = re.findall(r"\w+", signature)
            formulas = tuple(map(parse_formula, [texts] if isinstance(texts, str) else texts))
            functions[name.upper(), len(parameters)] = RateFunction(dialect, name, tuple(parameters), formulas)
    return functions


@cache
def host_variables() -> Mapping[str, Expression]:
    """What hosts call the conditions, by name in capitals."""
    return {name: parse_formula(text) for entry in _dialects().values() for name, text in entry.variables.items()}
