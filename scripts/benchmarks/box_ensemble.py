"""Time two days of RACM in a box, once and with 1,000 Monte Carlo members, on one core."""

import logging
import os
import time
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from esm_chem_component import run_box

EXAMPLES = Path(__file__).resolve().parents[2] / "run_configs"
ENSEMBLE = {"uncertainty": {"propagation": False, "members": 1000}}


def two_days(example: str) -> dict[str, Any]:
    """The example with RACM, under the moving sun."""
    settings: dict[str, Any] = YAML(typ="base").load(EXAMPLES / f"{example}.yaml")
    settings["box"].pop("zenith_angle", None)
    settings["run"]["duration"] = "2 days"
    return settings | {"mechanism": "racm_mim_gk"}


def seconds(settings: dict[str, Any]) -> float:
    start = time.perf_counter()
    run_box(settings)
    return time.perf_counter() - start


if __name__ == "__main__":
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    logging.disable()
    for name in ("radical_budget", "box_demo"):
        for label, extra in (("one run", {}), ("1000 members", ENSEMBLE)):
            first, again = (seconds(two_days(name) | extra) for _ in range(2))
            print(f"{name}, {label}: {again:.2f} s; {first:.2f} s the first time")
