"""Finding a mechanism file and turning it into a Mechanism."""

import os
import re
from collections import Counter
from pathlib import Path

from esm_chem_component.foundation.document import Place, read_document
from esm_chem_component.foundation.errors import InputError, raise_all, suggest
from esm_chem_component.foundation.resources import find_shipped_or_file, shipped_files
from esm_chem_component.foundation.schema import check_format_version, validate
from esm_chem_component.mechanism.aqueous.model import SCHEME_CONDITIONS
from esm_chem_component.mechanism.aqueous.resolve import resolve_scheme
from esm_chem_component.mechanism.elements import ATOMIC_WEIGHTS
from esm_chem_component.mechanism.equation_parser import PHOTONS, SPECIES_NAME
from esm_chem_component.mechanism.file_schema import FORMAT_VERSION, MechanismFile
from esm_chem_component.mechanism.formats.overlay import load_imported
from esm_chem_component.mechanism.formats.recognition import Reader, foreign_reader
from esm_chem_component.mechanism.model import CONDITIONS, Mechanism, NamedInput
from esm_chem_component.mechanism.resolve_reactions import resolve_reactions
from esm_chem_component.mechanism.resolve_species import resolve_channel, resolve_compounds, resolve_species
from esm_chem_component.mechanism.variants import Draft

_TABLES_OF_NAMES = "species", "photolysis", "inputs", "coefficients", "sums", "settings", "totals", "ratios", "mixtures"


def built_in_mechanisms() -> dict[str, Path]:
    """The file of each shipped mechanism, by name."""
    return shipped_files("mechanisms", "*/*.yaml")


def find_mechanism(name: str | os.PathLike[str], directory: Path = Path()) -> Path:
    """The file of a built-in mechanism, or a path taken relative to `directory`. MUSICA's may be a folder."""
    if name not in built_in_mechanisms() and os.path.isdir(directory / name) and foreign_reader(directory / name):  # noqa: PTH112
        return directory / name
    return find_shipped_or_file(name, built_in_mechanisms(), "built-in mechanism", directory)


def load_mechanism(name: str | os.PathLike[str]) -> Mechanism:
    """Load a built-in mechanism by name, or by path a file of ours, of KPP, of FACSIMILE or of MUSICA.

    Raises InputError with every fault of the file, each with its line.

    >>> load_mechanism("cb05")
    <Mechanism cb05: 58 species, 156 reactions>
    """
    draft = Draft()
    layers, path, reader = _read_with_parents(find_mechanism(name))
    if reader:
        return load_imported(path, reader, layers, _resolve)
    for file, root in reversed(layers):
        draft.add_layer(file, root)
    if not draft.species or not draft.reactions:
        draft.problems.append(layers[0][1].message("a mechanism needs 'species' and 'reactions'."))
    return _resolve(draft)


def _resolve(draft: Draft) -> Mechanism:
    _check_names(draft)
    if draft.phases:
        return resolve_scheme(draft, draft.phases)
    properties = {species: resolve_species(draft, species) for species in draft.species}
    mechanism = Mechanism(
        name=draft.name,
        properties=properties,
        channels={channel: resolve_channel(draft, channel) for channel in draft.photolysis},
        compounds=resolve_compounds(draft, properties),
        reactions=resolve_reactions(draft),
        sums=draft.sums,
        inputs={key: NamedInput(entry.units, entry.description) for key, entry in draft.inputs.items()},
        balanced_elements=draft.balanced_elements,
        description=draft.description,
        source=draft.source,
    )
    raise_all(draft.problems)
    return mechanism


def _read_with_parents(path: Path) -> tuple[list[tuple[MechanismFile, Place]], Path, Reader | None]:
    """Our own files, the last variant first; and the first ancestor, with its reader if it is another program's."""
    layers: list[tuple[MechanismFile, Place]] = []
    seen = set()
    while True:
        if reader := foreign_reader(path):
            return layers, path, reader
        seen.add(path.resolve())
        document = read_document(path)
        check_format_version(document, FORMAT_VERSION)
        file, root = validate(MechanismFile, document), Place(document)
        layers.append((file, root))
        if file.parent is None:
            return layers, path, None
        try:
            path = find_mechanism(file.parent, path.parent)
        except InputError as error:
            raise InputError((root / "parent").message(str(error))) from None
        if path.resolve() in seen:
            raise InputError((root / "parent").message(f"{path} is its own ancestor. Name another parent."))


def _check_names(draft: Draft) -> None:
    """Every name must be well formed and mean one thing, since formulas draw on all the tables."""
    taken: dict[str, Place] = {}
    for table in _TABLES_OF_NAMES:
        for name in getattr(draft, table):
            place = draft.places[table, name]
            text = ""
            if name in CONDITIONS or name in PHOTONS or (draft.phases and name in SCHEME_CONDITIONS):
                text = f"'{name}' is built in and cannot be declared. Remove the entry, or rename it."
            elif not re.fullmatch(SPECIES_NAME, name):
                text = f"'{name}' is not a valid name. Start with a letter, and use letters, digits, '_' and '-'."
            elif name in taken:
                text = f"'{name}' is declared at {taken[name]} too. Rename one."
            if text:
                draft.problems.append(place.message(text, at_key=True))
            taken[name] = place
    for name, members in draft.sums.items():
        for member, count in Counter(members).items():
            if member not in draft.species:
                text = f"sum {name} lists undeclared species '{member}'.{suggest(member, draft.species)}"
                draft.problems.append(draft.places["sums", name].message(text, word=member))
            elif count > 1:
                text = f"sum {name} lists {member} more than once. Keep one."
                draft.problems.append(draft.places["sums", name].message(text, word=member))
    for element in draft.balanced_elements:
        if element not in ATOMIC_WEIGHTS:
            place = draft.places["balanced_elements", element]
            draft.problems.append(place.message(f"'{element}' is not the symbol of an element.", word=element))
