"""The errors that users are meant to read."""

import difflib
from collections.abc import Iterable


class ChemistryError(Exception):
    """A failure whose message says the cause and the remedy, and needs no traceback."""


class InputError(ChemistryError, ValueError):
    """A file, setting, argument or field is wrong."""


_LOOKALIKES = str.maketrans("01l", "OII")


def suggest(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the known name nearest to a misspelt one, with a leading space; or nothing.

    >>> suggest("03", ["NO", "O3"])
    " Did you mean 'O3'?"
    """
    by_shape = {candidate.translate(_LOOKALIKES).upper(): candidate for candidate in known}
    nearest = difflib.get_close_matches(name.translate(_LOOKALIKES).upper(), by_shape, n=1)
    return f" Did you mean '{by_shape[nearest[0]]}'?" if nearest else ""


def raise_all(problems: Iterable[str], most: int = 30) -> None:
    """Raise one InputError that lists the problems, if there are any."""
    messages = list(dict.fromkeys(problems))
    if len(messages) > most:
        messages[most:] = [f"... and {len(messages) - most} more."]
    if messages:
        raise InputError("\n".join(messages))
