"""Keeping Python's cycle collector from going through a large mechanism again and again."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_NEW_OBJECTS = 100_000


@contextmanager
def rare_collections() -> Iterator[None]:
    """For a block or a function that makes very many objects. At its usual pace the collector doubles their cost."""
    usual, *older = gc.get_threshold()
    if not 0 < usual < _NEW_OBJECTS:  # It is off, or another block has seen to it.
        yield
        return
    gc.set_threshold(_NEW_OBJECTS, *older)
    try:
        yield
    finally:
        gc.set_threshold(usual, *older)
