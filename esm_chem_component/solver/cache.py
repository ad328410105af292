"""Compiled code on disk. The cache only saves time: whatever is wrong with it, the code is compiled anew."""

import hashlib
import logging
import os
from pathlib import Path

from esm_chem_component.foundation.atomic import replacing
from esm_chem_component.foundation.version import __version__
from esm_chem_component.solver.processor import this_processor

logger = logging.getLogger(__name__)


def cache_directory() -> Path:
    """The folder for this version and processor, under ESM_CHEM_CACHE or else the user's cache folder."""
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 - never raises
    root = Path(os.environ.get("ESM_CHEM_CACHE") or Path(user_cache) / "esm-chem")
    return root / __version__ / this_processor().key


def read_cached(key: str) -> bytes | None:
    """What was stored under the key, if it is there and whole."""
    try:
        stored = (cache_directory() / key).read_bytes()
    except OSError:
        return None
    checksum, content = stored[:32], stored[32:]
    return content if checksum == _checksum(key, content) else None


def write_cached(key: str, content: bytes) -> None:
    """Store content under a key, atomically, so that ranks may race."""
    directory = cache_directory()
    try:
        directory.mkdir(parents=True, exist_ok=True)
        with replacing(directory / key) as temporary:
            temporary.write_bytes(_checksum(key, content) + content)
    except OSError as error:
        logger.warning(
            "Cannot write the kernel cache in %s (%s), so each run compiles anew. Set ESM_CHEM_CACHE to a writable "
            "folder.",
            directory,
            error.strerror,
        )


def _checksum(key: str, content: bytes) -> bytes:
    return hashlib.sha256(key.encode() + content).digest()
