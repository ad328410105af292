"""esm-chem mechanism export, and esm-chem mechanism diff"""

import math
import sys
import textwrap
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from esm_chem_component.cli.options import overwrite_option, with_list_option
from esm_chem_component.foundation.errors import InputError

if TYPE_CHECKING:
    from esm_chem_component.mechanism.model import Mechanism

_LINES_LISTED = 50


@click.command(cls=with_list_option("--precursors"))
@click.argument("name")
@click.option(
    "--to",
    "target",
    type=click.Choice(["yaml", "kpp", "musica"], case_sensitive=False),
    required=True,
    help="Our own format, one file for KPP, or a MUSICA configuration of version 1.",
)
@click.option("-o", "--output", type=click.Path(path_type=Path), help="File to write. Default: standard output.")
@click.option(
    "--precursors",
    multiple=True,
    metavar="SPECIES...",
    help="Keep only the chemistry that can follow from these species or compounds and the inorganic ones.",
)
@overwrite_option
def export(name: str, target: str, output: Path | None, precursors: tuple[str, ...], overwrite: bool) -> None:
    """Write NAME, a built-in mechanism or a file, in another format.

    Fails, and writes nothing, if the format cannot express all of it. MUSICA's is JSON, unless the output's name ends
    in .yaml or .yml.
    """
    from esm_chem_component.foundation.atomic import check_writable, replacing, write_errors
    from esm_chem_component.mechanism.export.kpp_file import kpp_file
    from esm_chem_component.mechanism.export.musica_file import musica_file
    from esm_chem_component.mechanism.export.yaml_file import yaml_file
    from esm_chem_component.mechanism.loader import find_mechanism

    source = find_mechanism(name)
    if output:
        check_writable(output, overwrite, [source])
    mechanism = _gas_mechanism(name)
    if output:
        holders = {Path(reaction.origin.rpartition(":")[0]) for reaction in mechanism.reactions}
        check_writable(output, overwrite, holders)
    if precursors:
        mechanism = _cut_down(mechanism, [word for words in precursors for word in words.replace(",", " ").split()])
    if target == "musica":
        exported = musica_file(mechanism, as_yaml=output is not None and output.suffix.lower() in (".yaml", ".yml"))
    else:
        exported = kpp_file(mechanism) if target == "kpp" else yaml_file(mechanism)
    if output:
        with replacing(output) as temporary, write_errors(output):
            temporary.write_text(exported.text, encoding="utf-8", newline="\n")
        click.echo(f"Wrote {output}: {len(mechanism.species)} species, {len(mechanism.reactions)} reactions")
    else:
        click.echo(exported.text, nl=False)
    lost = [f"The initial values of {mechanism.name} are not written."] if mechanism.initial and target != "kpp" else []
    for note in (*mechanism.notes, *lost, *exported.notes):
        click.echo(f"Note: {note}", err=True)


def _gas_mechanism(name: str) -> "Mechanism":
    from esm_chem_component.mechanism.aqueous.model import Scheme
    from esm_chem_component.mechanism.loader import load_mechanism

    mechanism = load_mechanism(name)
    if isinstance(mechanism, Scheme):
        cause = "whose phases, transfers and equilibria neither export nor diff can express"
        raise InputError(
            f"{mechanism.name} is an aqueous scheme, {cause}. Compare its 'mechanism rates --csv' instead."
        )
    return mechanism


def _cut_down(whole: "Mechanism", names: list[str]) -> "Mechanism":
    from esm_chem_component.mechanism.reachable import background_species, cut_down, precursor_species

    precursors, background = precursor_species(whole, names), background_species(whole)
    part = cut_down(whole, [*precursors, *background])
    reacting = {name for reaction in part.reactions for name in reaction.reactants}
    inert = ", ".join(name for name in precursors if name not in reacting)
    if not names or not part.reactions:
        raise InputError(f"{whole.name}: no reaction follows from --precursors. Name what they react with, too.")
    notes = [
        f"Kept {len(part.species)} of {len(whole.species)} species, and {len(part.reactions)} of "
        f"{len(whole.reactions)} reactions. Also taken as present: {', '.join(background) or 'only the air'}.",
        *([f"Nothing that is present reacts with {inert}."] if inert else []),
    ]
    for note in notes:
        click.echo(f"Note: {note}", err=True)
    return replace(part, description=f"{whole.description or whole.name}; cut down to {', '.join(names)}")


@click.command()
@click.argument("first", metavar="A")
@click.argument("second", metavar="B")
@click.option(
    "--tolerance", type=click.FloatRange(0, 1), default=1e-9, show_default=True, help="Relative difference to ignore."
)
@click.option("--verbose", is_flag=True, help=f"List all differences, not only {_LINES_LISTED} of each kind.")
@click.option("--exit-code", is_flag=True, help="Exit with 1 if the mechanisms differ.")
def diff(first: str, second: str, tolerance: float, verbose: bool, exit_code: bool) -> None:
    """Show what differs in species, yields and constants.

    A and B are built-in mechanisms or files of any format. Labels and the order of reactions do not count.
    """
    from esm_chem_component.mechanism.comparison.differences import compare_mechanisms

    if math.isnan(tolerance):
        raise click.BadParameter("nan is not a number.", param_hint="--tolerance")
    mechanisms = _gas_mechanism(first), _gas_mechanism(second)
    for letter, name, loaded in zip("AB", (first, second), mechanisms, strict=True):
        click.echo(f"{letter}: {name}, {len(loaded.species)} species, {len(loaded.reactions)} reactions")
    differences = compare_mechanisms(*mechanisms, tolerance)
    for note in differences.notes:
        click.echo(f"Note: {note}")
    for heading, lines in differences.found.items():
        if lines:
            listed = lines if verbose else lines[:_LINES_LISTED]
            click.echo(f"\n{heading} ({len(lines)}):")
            click.echo(textwrap.indent((", " if heading.startswith("Species only") else "\n").join(listed), "  "))
            if len(listed) < len(lines):
                click.echo(f"  ... and {len(lines) - len(listed)} more; --verbose lists them.")
    if not differences:
        click.echo("No differences in species, yields or constants.")
    if differences and exit_code:
        sys.exit(1)
