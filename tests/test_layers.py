"""Imports point one way."""

import re
from pathlib import Path

PACKAGE = Path(__file__).parent.parent / "esm_chem_component"
LAYERS = [
    ["foundation"],
    ["mechanism"],
    ["solver"],
    ["processes"],
    ["files"],
    ["configuration"],
    ["component"],
    ["driver", "coupling"],
    ["analysis"],
    ["cli"],
]


def test_no_folder_imports_from_above_or_beside_itself():
    height = {folder: index for index, layer in enumerate(LAYERS) for folder in layer}
    wrong = [
        f"{path.relative_to(PACKAGE)} imports {imported}"
        for path in PACKAGE.glob("*/**/*.py")
        for own in [path.relative_to(PACKAGE).parts[0]]
        for imported in re.findall(r"(?:from|import) esm_chem_component\.(\w+)", path.read_text(encoding="utf-8"))
        if imported != own and height[imported] >= height[own]
    ]
    assert wrong == []
