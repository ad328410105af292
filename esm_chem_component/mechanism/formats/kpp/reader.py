"""Reading a KPP mechanism from any of its files."""

import re
from collections.abc import Collection
from pathlib import Path

from esm_chem_component.foundation.errors import InputError
from esm_chem_component.mechanism.formats.assembly import Assembly, check_count, declare_from_use
from esm_chem_component.mechanism.formats.fortran.host import Host
from esm_chem_component.mechanism.formats.fortran.interpreter import Interpreter
from esm_chem_component.mechanism.formats.kpp.declarations import declare_species, entries, initial_values
from esm_chem_component.mechanism.formats.kpp.inline import follow_inline_code
from esm_chem_component.mechanism.formats.kpp.scanner import Scanner
from esm_chem_component.mechanism.formats.mcm import Mcm
from esm_chem_component.mechanism.formats.names import Names
from esm_chem_component.mechanism.formats.source import Span, blanked
from esm_chem_component.mechanism.model import AIR, Mechanism

_EQUATION = re.compile(r"(?:<(?P<label>[^<>=:]*+)>)?(?P<left>[^=:]*+)=(?P<right>[^=:]*+):(?P<rate>.*)", re.DOTALL)
# Older files number their reactions in a comment, as in {1.} or {001:J01}.
_NUMBER_IN_COMMENT = re.compile(r"(?:^|[;\n])[^\S\n]*+\{[^\S\n]*+([A-Za-z]{0,3}[0-9]\w{0,12})\b[^{}\n]*\}[^\S\n]*\Z")
_TOO_SMALL_FOR_SINGLE = re.compile(r"(?<![0-9.])[0-9.]++[eE]-0*+(?:4[5-9]|[5-9][0-9]|[1-9][0-9]{2})(?![0-9_])")
# KPP's own take the air to be 1e6 CFACTOR.
_FUNCTIONS_OF_CFACTOR = {("EP2", 6), ("EP3", 4), ("FALL", 7)}
_PPM = 1e6


def read_kpp(path: Path, overlaid: Collection[str] = ()) -> Mechanism:
    """The mechanism as the file has it, with no compounds matched. Raises InputError with all its faults.

    Rates are taken to be in molecule cm-3 and s. Names in `overlaid` become inputs even where the file defines them.
    """
    scanner = _scan_with_companions(path, overlaid)
    names = scanner.names
    if scanner.is_incomplete:
        names.problems.raise_if_any()
    statements = [entry for _, entry in entries(scanner, "EQUATIONS")]
    check_count(statements, names)
    equations = [parts for statement in statements if (parts := _split_equation(statement, names))]
    if not statements:
        names.problems.raise_if_any()
        raise InputError(f"{path}: has no reactions. Name the file that holds #EQUATIONS, or one that includes it.")
    varying_air = declare_species(scanner)
    if not scanner.has("DEFVAR", "DEFFIX"):
        declare_from_use([side for _, left, right, _ in equations for side in (left, right)], names)
    initial, factor = initial_values(scanner)

    code = "\n".join([*(rate.text for *_, rate in equations), *(span.text for _, span in scanner.inline)])
    host = Host(names, Mcm("\n".join(source.text for source in scanner.sources.values()), code))
    interpreter = Interpreter(host)
    interpreter.globals.values |= {"CFACTOR": factor, "ASSOC": 1, "DISSOC": 2}
    follow_inline_code(scanner, interpreter)
    assembly = Assembly(interpreter)
    for number, equation in enumerate(equations, 1):
        interpreter.globals.set_element("RCONST", str(number), assembly.add(*equation))

    initial |= interpreter.initial
    if host.functions_used & _FUNCTIONS_OF_CFACTOR:
        names.note("EP2, EP3 and FALL use the run's air density, where KPP uses 1e6 CFACTOR.")
        initial = ({"M": _PPM * factor} if factor > 1.0 else {}) | initial
    assembly.note_changes_to(varying_air if scanner.has("DEFVAR", "DEFFIX") else AIR)
    if tiny := _TOO_SMALL_FOR_SINGLE.findall("\n".join(rate.text for *_, rate in equations)):
        names.note(
            "Read in double precision, though they are zero if Fortran is compiled in single precision: {}.", *tiny
        )
    return assembly.mechanism(path, "KPP", initial)


def _scan_with_companions(path: Path, overlaid: Collection[str]) -> Scanner:
    """A .eqn or .spc file is only a part. The rest is in the files of the same name beside it."""
    scanner = Scanner(Names(overlaid))
    scanner.scan(path)
    if scanner.is_incomplete or (scanner.has("EQUATIONS") and scanner.has("DEFVAR", "DEFFIX")):
        return scanner
    for whole in (path.with_suffix(".kpp"), path.with_suffix(".def")):
        if whole != path and whole.is_file():
            other = Scanner(Names(overlaid))
            other.scan(whole)
            if path.resolve() in other.sources:
                other.names.note(f"{path.name} is read as a part of {whole.name}.")
                return other
    companion = path.with_suffix(".spc" if scanner.has("EQUATIONS") else ".eqn")
    if companion.is_file() and companion.resolve() not in scanner.sources:
        scanner.scan(companion)
        scanner.names.note(f"{path.name} is read together with {companion.name}.")
    return scanner


def _split_equation(statement: Span, names: Names) -> tuple[str, Span, Span, Span] | None:
    """The label, the two sides and the rate."""
    match = _EQUATION.fullmatch(statement.text)
    if match is None:
        names.problems.add(statement, "cannot read this as a reaction. Write it as in '<R1> A + B = C : 1.0e-12;'.")
        return None
    label = "".join((match["label"] or "").split())
    if match["label"] is None:
        before = statement.source.text[max(0, statement.start - 80) : statement.start]
        number = _NUMBER_IN_COMMENT.search(before, max(0, before.rfind("\n"))) if "}" in before else None
        label = number[1] if number else ""
    rate = statement.part(*match.span("rate"))
    if "&" in rate.text or "!" in rate.text:  # These pass through KPP into the Fortran.
        rate = rate._replace(text=re.sub(r"!(?!=).*|&", blanked, rate.text))
    return label, statement.part(*match.span("left")), statement.part(*match.span("right")), rate.stripped()
