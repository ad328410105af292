"""Ending a run on a signal, with no half-written file and no rank left waiting."""

import signal
import sys
from collections.abc import Callable
from typing import Any

from esm_chem_component.foundation.errors import ChemistryError


def exit_on_signals() -> None:
    """End by an exception, so that a half-written file is removed on the way out."""
    _handle(_leave)


def watch_signals(combine: Callable[[Any, Any], Any], leave_at_once: bool) -> Callable[[], None]:
    """Note signals. The function returned is collective, and raises on all ranks if any has had one.

    One of several ranks must not leave at once: the others would wait inside MPI, where Python's handlers cannot run.
    A lone process may, yet needs the note too, since a library can swallow the exception. `combine` folds a value
    over the ranks.
    """
    received = [0]

    def note(number: int, frame: Any) -> None:
        received.append(number)
        if leave_at_once:
            _leave(number, frame)

    def stop_if_signalled() -> None:
        if number := combine(received[-1], max):
            raise ChemistryError(f"Stopped by {signal.Signals(number).name}. No output was written.")

    _handle(note)
    return stop_if_signalled


def _leave(number: int, frame: Any) -> None:
    if number == signal.SIGINT:
        raise KeyboardInterrupt
    sys.exit(128 + number)


def _handle(handler: Callable[[int, Any], None]) -> None:
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        # Windows has no SIGHUP, and under nohup it must stay ignored.
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), handler)
