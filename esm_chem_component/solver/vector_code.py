"""Writing straight-line vector code as LLVM IR, with Python's operators.

Only slot numbers and the bits of constants reach the code: no text of a mechanism does.
"""

import struct
from collections import OrderedDict
from collections.abc import Iterable
from dataclasses import dataclass

#: Instructions after which a routine goes on in a new function. LLVM's time grows faster than a function's length,
#: so this keeps the build in proportion to the mechanism.
FUNCTION_LENGTH = 600

#: How many values last loaded or stored are reused. Any more would not stay in registers, and be stored twice.
REMEMBERED_VALUES = 24


@dataclass(frozen=True)
class Vector:
    """One double for each lane."""

    routine: "Routine"
    name: str

    def __add__(self, other: "Value") -> "Vector":
        return self.routine.arithmetic("fadd", self, other)

    def __sub__(self, other: "Value") -> "Vector":
        return self.routine.arithmetic("fsub", self, other)

    def __rsub__(self, other: float) -> "Vector":
        return self.routine.arithmetic("fsub", other, self)

    def __mul__(self, other: "Value") -> "Vector":
        return self if other == 1.0 else self.routine.arithmetic("fmul", self, other)

    def __truediv__(self, other: "Value") -> "Vector":
        return self.routine.arithmetic("fdiv", self, other)

    def __rtruediv__(self, other: float) -> "Vector":
        return self.routine.arithmetic("fdiv", other, self)

    __radd__ = __add__
    __rmul__ = __mul__


Value = Vector | float


def weighted_sum(terms: Iterable[tuple[float, Value]], start: Value = 0.0) -> Value:
    """start + the sum of weight * value, with no operation spent on a weight of 0, 1 or -1."""
    total = start
    for weight, value in terms:
        if weight == 0.0:
            continue
        if total == 0.0:
            total = weight * value
        elif weight == -1.0:
            total = total - value
        else:
            total = total + weight * value
    return total


@dataclass(frozen=True)
class Area:
    """Consecutive slots behind one of a routine's pointers. Indexing it loads and stores."""

    routine: "Routine"
    pointer: str
    start: int

    def __getitem__(self, index: int) -> Vector:
        return self.routine.load(self.pointer, self.start + index)

    def __setitem__(self, index: int, value: Value) -> None:
        self.routine.store(self.pointer, self.start + index, value)


class Routine:
    """A routine of the work array and, if it `has_argument`, of one area within it that callers choose.

    A Vector is valid only until the next `may_split` or `call`: what must last longer has to be stored.
    """

    def __init__(self, name: str, lanes: int, has_argument: bool = False) -> None:
        self.name = name
        self._lanes = lanes
        self._double = f"<{lanes} x double>"
        self._integer = f"<{lanes} x i64>"
        self._mask = f"<{lanes} x i1>"
        self._pointers = "ptr noalias %work" + (", ptr noalias %argument" if has_argument else "")
        self._finished: list[str] = []
        self._calls: list[str] = []
        self._lines: list[str] = []
        self._results: dict[str, str] = {}
        self._memory: OrderedDict[tuple[str, int], Vector] = OrderedDict()

    def area(self, start: int) -> Area:
        """The slots of the work array from `start` on."""
        return Area(self, "%work", start)

    @property
    def argument(self) -> Area:
        """The area that the caller chose. The routine must not also reach it through `area`."""
        return Area(self, "%argument", 0)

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
        """A value as a vector, even if it is a constant."""
        return Vector(self, self._operand(value))

    def arithmetic(self, instruction: str, first: Value, second: Value) -> Vector:
        # "contract" lets a product and a sum fuse. LLVM decides that once, for all lanes alike.
        return self._compute(f"{instruction} contract {self._double} {self._operand(first)}, {self._operand(second)}")

    def function(self, name: str, value: Value) -> Vector:
        """`sqrt` or `fabs`, which every processor has."""
        return self._compute(
            f"call {self._double} @llvm.{name}.v{self._lanes}f64({self._double} {self._operand(value)})"
        )

    def where(self, left: Value, comparison: str, right: Value, then: Value, otherwise: Value) -> Vector:
        """`then` in the lanes where the comparison holds. With a NaN it never does."""
        predicate = {"<": "olt", "<=": "ole", ">": "ogt", ">=": "oge", "==": "oeq"}[comparison]
        mask = self._compute(f"fcmp {predicate} {self._double} {self._operand(left)}, {self._operand(right)}")
        choices = f"{self._double} {self._operand(then)}, {self._double} {self._operand(otherwise)}"
        return self._compute(f"select {self._mask} {mask.name}, {choices}")

    def on_bits(self, value: Vector, *steps: tuple[str, int]) -> Vector:
        """Apply integer instructions (`add`, `and`, `or`, `shl`, `lshr`) with constants to a value's bits."""
        bits = self._compute(f"bitcast {self._double} {value.name} to {self._integer}")
        for instruction, constant in steps:
            bits = self._compute(f"{instruction} {self._integer} {bits.name}, {self._splat(f'i64 {constant}')}")
        return self._compute(f"bitcast {self._integer} {bits.name} to {self._double}")

    def may_split(self) -> None:
        """Mark a point where no Vector is still needed."""
        if len(self._lines) > FUNCTION_LENGTH:
            self._end_function()

    def call(self, routine: "Routine", argument_start: int) -> None:
        """Run another routine, on the area that begins at a slot of the work array."""
        self._end_function()
        address = f"%area{len(self._calls)}"
        self._calls.append(f"{address} = getelementptr inbounds {self._double}, ptr %work, i64 {argument_start}")
        self._calls.append(f"call void @{routine.name}(ptr %work, ptr {address})")

    def repeat(self, routine: "Routine", flag_slot: int, most: int) -> None:
        """Run a routine on this one's pointers until it leaves a slot zero in every lane, or `most` times."""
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
        return self._compute(f"getelementptr inbounds {self._double}, ptr {pointer}, i64 {slot}").name

    def _remember(self, pointer: str, slot: int, value: Vector) -> None:
        self._memory[pointer, slot] = value
        self._memory.move_to_end((pointer, slot))
        if len(self._memory) > REMEMBERED_VALUES:
            self._memory.popitem(last=False)

    def _operand(self, value: Value) -> str:
        if isinstance(value, Vector):
            return value.name
        return self._splat(f"double 0x{struct.pack('>d', value).hex()}")

    def _splat(self, element: str) -> str:
        return f"<{', '.join([element] * self._lanes)}>"


def module_text(routines: Iterable[Routine], lanes: int) -> str:
    """The LLVM IR of a module that holds the routines."""
    double = f"<{lanes} x double>"
    declarations = [f"declare {double} @llvm.{name}.v{lanes}f64({double})" for name in ("sqrt", "fabs")]
    # Without these, LLVM halves 512-bit vectors on Intel processors.
    width = f'"min-legal-vector-width"="{64 * lanes}" "prefer-vector-width"="{64 * lanes}"'
    return "\n".join(
        [*(routine.text() for routine in routines), *declarations, f"attributes #0 = {{ nounwind {width} }}"]
    )
