"""Reading MUSICA configurations: version 0, as CAMP has it, and version 1; in JSON or YAML."""

from esm_chem_component.mechanism.formats.musica.reader import is_musica, read_musica

__all__ = ["is_musica", "read_musica"]
