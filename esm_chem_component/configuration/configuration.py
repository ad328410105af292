"""Loading a configuration together with its mechanism, and checking the names that tie the two."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from esm_chem_component.configuration.name_checks import NameChecker
from esm_chem_component.configuration.quantities import MASS_FLUX, Measure
from esm_chem_component.configuration.schema import FORMAT_VERSION, MeteorologySettings, Settings
from esm_chem_component.foundation.document import Document, Place, read_document
from esm_chem_component.foundation.errors import InputError, raise_all
from esm_chem_component.foundation.resources import find_shipped_or_file, shipped_files
from esm_chem_component.foundation.schema import check_format_version, validate
from esm_chem_component.mechanism.formats.report import notes_for_a_run
from esm_chem_component.mechanism.loader import built_in_mechanisms, find_mechanism, load_mechanism
from esm_chem_component.mechanism.model import Mechanism
from esm_chem_component.mechanism.naming import find_substance

ConfigurationSource = str | os.PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class Configuration:
    """Settings whose species all exist in the mechanism."""

    name: str
    settings: Settings
    mechanism: Mechanism
    place: Place
    absent_compounds: tuple[str, ...]  # named in the settings, but not represented by the mechanism

    def mole_fluxes(self, fluxes: Mapping[str, Measure]) -> dict[str, float]:
        """Fluxes of species or compounds, as fluxes of species [mol m-2 s-1]."""
        totals: dict[str, float] = {}
        for name, flux in fluxes.items():
            substance = find_substance(self.mechanism, name)
            moles = (
                flux.value / substance.molar_mass if flux.units == MASS_FLUX and substance.molar_mass else flux.value
            )
            for species, factor in substance.species.items():
                totals[species] = totals.get(species, 0.0) + factor * moles
        return totals

    def species_named(self, names: Iterable[str]) -> list[str]:
        """The species that a list of species, compounds or `all` covers, in the mechanism's order."""
        chosen: set[str] = set()
        for name in names:
            chosen.update(self.mechanism.species if name == "all" else find_substance(self.mechanism, name).species)
        return [name for name in self.mechanism.species if name in chosen]

    @property
    def families(self) -> dict[str, dict[str, float]]:
        """The weight of each species in each family."""
        families: dict[str, dict[str, float]] = {}
        for family, members in self.settings.families.items():
            weights = families.setdefault(family, {})
            for name, weight in members.items():
                for species, factor in find_substance(self.mechanism, name).species.items():
                    weights[species] = weights.get(species, 0.0) + weight * factor
        return families

    @property
    def default_output(self) -> Path:
        """Where a standalone run writes, relative to the working folder, unless it is told otherwise."""
        return Path(self.settings.output.file or f"{self.name}.nc")

    @property
    def input_files(self) -> list[Path]:
        """The files that a standalone run reads, and so must not write."""
        names = [self.place.document.name, *self.settings.meteorology.files]
        names += [self.settings.observations.file] if self.settings.observations else []
        return [find_mechanism(self.settings.mechanism), *map(Path, names)]

    @property
    def notes(self) -> list[str]:
        """What the user should be told once."""
        absent = f"{self.mechanism.name} does not represent {', '.join(self.absent_compounds)}: left out."
        imported = notes_for_a_run(self.mechanism, bool(self.settings.box and self.settings.box.initial_from_mechanism))
        return [*imported, *([absent] if self.absent_compounds else [])]


def example_configurations() -> dict[str, Path]:
    """The file of each shipped example, by name."""
    return shipped_files("run_configs", "*.yaml")


def load_configuration(
    source: ConfigurationSource, mechanism: str | os.PathLike[str] | None = None, meteorology: Sequence[str] = ()
) -> Configuration:
    """Load a shipped example, a file or a mapping. `mechanism` and `meteorology` replace those that it names.

    Paths in a file are relative to that file.
    """
    if isinstance(source, Mapping):
        document, name, directory = Document("configuration", dict(source)), "esm_chem", Path()
    elif isinstance(source, str | os.PathLike):
        path = find_shipped_or_file(source, example_configurations(), "shipped example")
        document, name, directory = read_document(path), path.stem, path.parent
    else:
        raise InputError(f"a configuration is a path, an example's name or a mapping, not {type(source).__name__}.")
    check_format_version(document, FORMAT_VERSION)
    if mechanism is not None or isinstance(document.data.get("mechanism"), os.PathLike):
        document.data["mechanism"] = os.fspath(mechanism or document.data["mechanism"])
    settings, place = validate(Settings, document), Place(document)
    try:
        path = find_mechanism(settings.mechanism, directory if mechanism is None else Path())
    except InputError as error:
        raise InputError(str(error) if mechanism else (place / "mechanism").message(str(error))) from None
    if settings.mechanism not in built_in_mechanisms():
        settings = settings.model_copy(update={"mechanism": str(path.resolve())})
    if files := meteorology or [str(directory / file) for file in settings.meteorology.files]:
        settings = settings.model_copy(update={"meteorology": MeteorologySettings(files=tuple(files))})
    if settings.observations:
        observed = settings.observations.model_copy(update={"file": str(directory / settings.observations.file)})
        settings = settings.model_copy(update={"observations": observed})
    checker = NameChecker(load_mechanism(path))
    settings = checker.without_optional(settings)
    checker.check_settings(settings, place)
    raise_all(checker.problems)
    return Configuration(name, settings, checker.mechanism, place, tuple(dict.fromkeys(checker.absent)))
