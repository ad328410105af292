"""Version 0: a list of files, each with a list of typed entries. Rate constants are in molecule cm-3."""

from esm_chem_component.mechanism.formats.musica.contents import DIFFUSIVITY, MOLAR_MASS, Contents, Process, refuse_type
from esm_chem_component.mechanism.formats.musica.entries import Entry
from esm_chem_component.mechanism.formats.musica.rate_laws import LAWS

_SYNONYMS = {"BRANCHED": "BRANCHED_NO_RO2", "WENNBERG_NO_RO2": "BRANCHED_NO_RO2", "WENNBERG_TUNNELING": "TUNNELING"}
_SPECIES_KEYS = ("name", "type", "tracer type", "absolute tolerance", "description", DIFFUSIVITY, MOLAR_MASS)
_SPECIES_OF_A_TYPE = {
    "BRANCHED_NO_RO2": ("reactants", "alkoxy products", "nitrate products"),
    "SURFACE": ("gas-phase reactant", "gas-phase products"),
    "EMISSION": ("species", "products"),
    "FIRST_ORDER_LOSS": ("species",),
}


def read_version_0(top: Entry) -> Contents:
    """The contents of the files that `top` lists, or of `top` itself if it holds the entries."""
    contents = Contents(unit=1.0)
    files = [top]
    if "camp-files" in top:
        top.allow(("camp-files",))
        files = top.reading.open_listed(top / "camp-files")
    for file in files:
        if file.allow(("camp-data",)):
            _read_entries(file / "camp-data", contents)
    return contents


def _read_entries(entries: Entry, contents: Contents) -> None:
    for entry in entries.items():
        kind = (entry / "type").text()
        if kind == "CHEM_SPEC":
            entry.allow(_SPECIES_KEYS)
            contents.declare(entry)
        elif kind == "MECHANISM":
            entry.allow(("type", "name", "reactions"))
            contents.name = (entry / "name").text("")
            _read_entries(entry / "reactions", contents)
        elif kind == "RELATIVE_TOLERANCE":
            entry.allow(("type", "value"))
        elif kind in LAWS or kind in _SYNONYMS:
            contents.add(_process(entry, _SYNONYMS.get(kind, kind), contents))
        elif kind:
            refuse_type(entry, kind, [*LAWS, *_SYNONYMS, "CHEM_SPEC", "MECHANISM", "RELATIVE_TOLERANCE"])


def _process(entry: Entry, kind: str, contents: Contents) -> Process:
    first, *others = _SPECIES_OF_A_TYPE.get(kind, ("reactants", "products"))
    time_unit = () if LAWS[kind].prefix else ("time unit",)
    entry.allow(("type", "MUSICA name", first, *others, *LAWS[kind].keys, *time_unit))

    def side(key: str) -> dict[str, float]:
        terms: dict[str, float] = {}
        if key in ("species", "gas-phase reactant"):
            contents.add_term(terms, (entry / key).text(), entry / key, None, reacts=True)
            return terms
        amount = "qty" if key == "reactants" else "yield"
        for name, member in (entry / key).members().items():
            if member.value is not None:
                member.allow((amount,))
            contents.add_term(terms, name, member, member / amount, reacts=key == "reactants")
        return terms

    reactants, branches = side(first), {"": dict[str, float]()}
    if kind == "EMISSION":
        reactants, branches = {}, {"": reactants}
        if "products" in entry and side("products") not in ({}, branches[""]):
            entry.reading.notes.append(f"{entry.place}: as in MICM, only 'species' is emitted, and not 'products'.")
    elif len(others) > 1:
        branches = {f"_{key.split()[0]}": side(key) for key in others}
    elif others:
        branches = {"": side(others[0])}
    return Process(entry, kind, (entry / "MUSICA name").text(""), reactants, branches)
