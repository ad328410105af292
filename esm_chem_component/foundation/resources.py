"""Where the shipped mechanisms and example configurations are."""

from pathlib import Path


def data_directory(name: str) -> Path:
    """The shipped folder of that name: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    installed = package / "data" / name
    return installed if installed.is_dir() else package.parent / name
