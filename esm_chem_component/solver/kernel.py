"""Compiling generated code, or finding it in the cache, and loading it into the process."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import llvmlite
import llvmlite.binding as llvm
import numpy as np

from esm_chem_component.mechanism import expression
from esm_chem_component.solver.cache import read_cached, write_cached
from esm_chem_component.solver.equations import Equations
from esm_chem_component.solver.generator import Generator
from esm_chem_component.solver.layout import Layout
from esm_chem_component.solver.methods import Method
from esm_chem_component.solver.processor import this_processor

_ALIGNMENT = 64  # bytes


class MachineCode:
    """Object code, loaded. Its addresses are valid for as long as this lives."""

    def __init__(self, object_code: bytes) -> None:
        # llvmlite's own memory manager keeps code and constants together, as the small code model needs.
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _target_machine(), use_lmm=True)
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(object_code))
        self._engine.finalize_object()

    def address(self, name: str) -> int:
        """Where the routine of that name starts."""
        return int(self._engine.get_function_address(name))


@dataclass(frozen=True)
class Kernel:
    """The routines of a `Generator`, ready to call."""

    code: MachineCode
    layout: Layout
    lanes: int


def compile_module(text: str) -> bytes:
    """Object code from LLVM IR. The optimiser is skipped: it takes long, and straight-line code gains nothing."""
    machine = _target_machine()
    module = llvm.parse_assembly(text)
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    module.verify()
    return bytes(machine.emit_object(module))


def load_kernel(equations: Equations, method: Method, lanes: int, integrated: tuple[int, ...] = ()) -> Kernel:
    """The kernel of these equations, compiled only if the cache lacks it."""
    key = _cache_key(equations, method, lanes, integrated)
    stored = read_cached(key)
    if stored is None:
        generator = Generator(equations, method, lanes, integrated)
        stored = json.dumps(generator.layout).encode() + b"\n" + compile_module(generator.module())
        write_cached(key, stored)
    layout, _, object_code = stored.partition(b"\n")
    return Kernel(MachineCode(object_code), Layout(*json.loads(layout)), lanes)


def work_array(slot_count: int, lanes: int) -> np.ndarray:
    """Zeros of shape (slot, lane), aligned as generated code requires."""
    memory = np.zeros(slot_count * lanes + _ALIGNMENT // 8)
    start = -memory.ctypes.data % _ALIGNMENT // 8
    return memory[start : start + slot_count * lanes].reshape(slot_count, lanes)


def _cache_key(*arguments: object) -> str:
    digest = hashlib.sha256(repr((arguments, llvmlite.__version__)).encode())
    # The source too, since a checkout changes between versions.
    for path in [*sorted(Path(__file__).parent.glob("*.py")), Path(expression.__file__)]:
        digest.update(path.read_bytes())
    return f"{digest.hexdigest()[:32]}.kernel"


def _target_machine() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    processor = this_processor()
    return llvm.Target.from_triple(processor.triple).create_target_machine(
        cpu=processor.name, features=processor.features, opt=2, reloc="pic", codemodel="small", jit=True
    )
