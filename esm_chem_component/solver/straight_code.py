"""Vector code as straight-line LLVM IR: the quickest to run, and slow to build."""

import struct
from collections import OrderedDict
from collections.abc import Iterable
from typing import Self

from esm_chem_component.solver.vector_code import ARGUMENT, COMPARISONS, WORK, Routine, Value, Vector

#: Instructions after which a routine goes on in a new function. LLVM's time grows faster than a function's length,
#: so this keeps the build in proportion to the mechanism.
FUNCTION_LENGTH = 600

#: How many values last loaded or stored are reused. Any more would not stay in registers, and be stored twice.
REMEMBERED_VALUES = 24


class StraightRoutine(Routine):
    """Writes a line of IR for each operation."""

    def __init__(self, lanes: int, name: str, has_argument: bool) -> None:
        super().__init__(name, has_argument)
        self._lanes = lanes
        self._double = f"<{lanes} x double>"
        self._integer = f"<{lanes} x i64>"
        self._mask = f"<{lanes} x i1>"
        self._pointers = f"ptr noalias {WORK}" + (f", ptr noalias {ARGUMENT}" if has_argument else "")
        self._finished: list[str] = []
        self._calls: list[str] = []
        self._lines: list[str] = []
        self._results: dict[str, str] = {}
        self._memory: OrderedDict[tuple[str, int], Vector] = OrderedDict()

    def load(self, pointer: str, slot: int) -> Vector:
        value = self._memory.get((pointer, slot))
        if value is None:
            address = self._address(pointer, slot)
            value = Vector(self, self._append(f"load {self._double}, ptr {address}, align {8 * self._lanes}"))
        self._remember(pointer, slot, value)
        return value

    def store(self, pointer: str, slot: int, value: Value) -> None:
        address = self._address(pointer, slot)
        self._lines.append(f"store {self._double} {self._operand(value)}, ptr {address}, align {8 * self._lanes}")
        self._remember(pointer, slot, self.vector(value))

    def vector(self, value: Value) -> Vector:
        return Vector(self, self._operand(value))

    def arithmetic(self, instruction: str, first: Value, second: Value) -> Vector:
        # "contract" lets a product and a sum fuse. LLVM decides that once, for all lanes alike.
        return self._compute(f"{instruction} contract {self._double} {self._operand(first)}, {self._operand(second)}")

    def function(self, name: str, value: Value) -> Vector:
        return self._compute(
            f"call {self._double} @llvm.{name}.v{self._lanes}f64({self._double} {self._operand(value)})"
        )

    def where(self, left: Value, comparison: str, right: Value, then: Value, otherwise: Value) -> Vector:
        predicate = COMPARISONS[comparison]
        mask = self._compute(f"fcmp {predicate} {self._double} {self._operand(left)}, {self._operand(right)}")
        choices = f"{self._double} {self._operand(then)}, {self._double} {self._operand(otherwise)}"
        return self._compute(f"select {self._mask} {mask.handle}, {choices}")

    def on_bits(self, value: Vector, *steps: tuple[str, int]) -> Vector:
        bits = self._compute(f"bitcast {self._double} {value.handle} to {self._integer}")
        for instruction, constant in steps:
            bits = self._compute(f"{instruction} {self._integer} {bits.handle}, {self._splat(f'i64 {constant}')}")
        return self._compute(f"bitcast {self._integer} {bits.handle} to {self._double}")

    def may_split(self) -> None:
        if len(self._lines) > FUNCTION_LENGTH:
            self._end_function()

    def call(self, routine: Self, argument_start: int) -> None:
        self._end_function()
        address = f"%area{len(self._calls)}"
        self._calls.append(f"{address} = getelementptr inbounds {self._double}, ptr %work, i64 {argument_start}")
        self._calls.append(f"call void @{routine.name}(ptr %work, ptr {address})")

    def repeat(self, routine: Self, flag_slot: int, most: int) -> None:
        self._end_function()
        name, bits = f"{self.name}.{len(self._finished)}", f"i{self._lanes}"
        loop = f"""start:
            br label %round
            round:
            %done = phi i64 [0, %start], [%count, %round]
            call void @{routine.name}({self._pointers})
            %slot = getelementptr inbounds {self._double}, ptr %work, i64 {flag_slot}
            %flags = load {self._double}, ptr %slot
            %mask = fcmp ogt {self._double} %flags, zeroinitializer
            %bits = bitcast {self._mask} %mask to {bits}
            %any = icmp ne {bits} %bits, 0
            %count = add i64 %done, 1
            %allowed = icmp slt i64 %count, {most}
            %again = and i1 %any, %allowed
            br i1 %again, label %round, label %end
            end:"""
        self._finished.append(self._define(name, [loop], "internal "))
        self._calls.append(f"call void @{name}({self._pointers})")

    def text(self) -> str:
        """The LLVM IR of the routine."""
        self._end_function()
        return "\n".join([*self._finished, self._define(self.name, self._calls)])

    def _end_function(self) -> None:
        if self._lines:
            name = f"{self.name}.{len(self._finished)}"
            self._finished.append(self._define(name, self._lines, "internal "))
            self._calls.append(f"call void @{name}({self._pointers})")
        self._lines, self._results = [], {}
        self._memory.clear()

    def _define(self, name: str, lines: list[str], linkage: str = "") -> str:
        return "\n  ".join([f"define {linkage}void @{name}({self._pointers}) #0 {{", *lines, "ret void"]) + "\n}"

    def _append(self, instruction: str) -> str:
        name = f"%v{len(self._lines)}"
        self._lines.append(f"{name} = {instruction}")
        return name

    def _compute(self, instruction: str) -> Vector:
        if instruction not in self._results:
            self._results[instruction] = self._append(instruction)
        return Vector(self, self._results[instruction])

    def _address(self, pointer: str, slot: int) -> str:
        return self._operand(self._compute(f"getelementptr inbounds {self._double}, ptr {pointer}, i64 {slot}"))

    def _remember(self, pointer: str, slot: int, value: Vector) -> None:
        self._memory[pointer, slot] = value
        self._memory.move_to_end((pointer, slot))
        if len(self._memory) > REMEMBERED_VALUES:
            self._memory.popitem(last=False)

    def _operand(self, value: Value) -> str:
        if isinstance(value, Vector):
            return str(value.handle)
        return self._splat(f"double 0x{struct.pack('>d', value).hex()}")

    def _splat(self, element: str) -> str:
        return f"<{', '.join([element] * self._lanes)}>"


def module_text(definitions: Iterable[str], lanes: int) -> str:
    """The LLVM IR of a module that holds these functions."""
    double = f"<{lanes} x double>"
    declarations = [f"declare {double} @llvm.{name}.v{lanes}f64({double})" for name in ("sqrt", "fabs")]
    # Without these, LLVM halves 512-bit vectors on Intel processors.
    width = f'"min-legal-vector-width"="{64 * lanes}" "prefer-vector-width"="{64 * lanes}"'
    return "\n".join([*definitions, *declarations, f"attributes #0 = {{ nounwind {width} }}"])
