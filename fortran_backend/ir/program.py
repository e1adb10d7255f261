"""Modules, static data, functions and basic blocks."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from cards.source import Position
from fortran_backend.ir import ops
from fortran_backend.ir.operations import Operation
from fortran_backend.ir.processor import IN_ORDER
from fortran_backend.ir.types import VOID, Type
from fortran_backend.ir.values import Address, Instruction, Parameter, Symbol, Value

if TYPE_CHECKING:
    from fortran_backend.ir.counters import Counters
    from fortran_backend.ir.descriptions import Description
    from fortran_backend.ir.memory import Memory

ENTRY_NAME = "main_program"
"""The function that the start-up code calls."""
LIBRARY_PREFIX = "__"
UNNAMED_MAIN = "the main program"


class Storage(Symbol):
    __slots__ = ("alignment", "size")

    def __init__(self, name: str, size: int, alignment: int) -> None:
        super().__init__(name)
        self.size = size
        self.alignment = alignment


class Slot(Storage):
    """Memory in one activation of a function; it starts with any contents."""

    __slots__ = ()


class Data(Storage):
    """Static memory, which starts as `contents` followed by zeros."""

    __slots__ = ("contents", "initialised", "is_constant", "members")

    def __init__(
        self, name: str, size: int, alignment: int, contents: bytes = b"", is_constant: bool = False
    ) -> None:
        super().__init__(name, size, alignment)
        self.contents = contents.rstrip(b"\0")
        self.is_constant = is_constant
        self.initialised: list[range] = []
        """The bytes to which the program gives an initial value; only for the memory checks."""
        self.members: dict[int, str] = {}
        """The names of the variables in it, by offset; only for the reader of the assembly."""


class Block:
    """Phis, then `code`, whose last instruction alone is a terminator.

    No block has the same successor twice, and the entry block has no predecessor.
    """

    __slots__ = ("code", "phis", "predecessors", "successors")

    def __init__(self) -> None:
        self.phis: list[Instruction] = []
        self.code: list[Instruction] = []
        self.predecessors: list[Block] = []
        self.successors: list[Block] = []

    @property
    def terminator(self) -> Instruction:
        return self.code[-1]


class Behaviour(NamedTuple):
    """What a function that is compiled elsewhere does; the defaults assume the worst."""

    reads: frozenset[int] | None = None
    """The parameters through which it reads; None if it may use any address that it can get."""
    writes: frozenset[int] | None = None
    keeps: frozenset[int] | None = None
    """The parameters whose value it may remember, or use other than as a plain address."""
    has_state: bool = True
    """Whether it does input or output, or keeps anything from one call to the next."""


class Function(Symbol):
    """A function; without blocks, the declaration of one in the run-time library."""

    __slots__ = (
        "analysed_graph", "analyses", "behaviour", "blocks", "is_compact", "is_for_checks",
        "is_seldom_called", "is_traced", "may_recur", "operations", "parameters",
        "position", "result", "slots", "source_name",
    )  # fmt: skip

    def __init__(
        self,
        name: str,
        parameters: list[Parameter],
        result: Type = VOID,
        position: Position | None = None,
    ) -> None:
        super().__init__(name)
        self.parameters = parameters
        self.result = result
        self.position = position
        self.blocks: list[Block] = []
        self.slots: list[Slot] = []
        self.behaviour = Behaviour()
        self.analyses: dict[Callable[[Function], object], object] = {}
        self.analysed_graph: tuple[Block, dict[Block, list[Block]]] | None = None
        """The entry and edges of which `analyses` hold. Only `kept.py` uses these two."""
        self.is_for_checks = False
        """Of a library routine: only checked programs link it, so it must affect no other."""
        self.is_compact = False
        """Whether few instructions matter more than speed, since its code is there to be read."""
        self.is_seldom_called = False
        self.source_name = ""
        """The procedure's name, for messages; empty for a function that the compiler made up."""
        self.may_recur = True
        self.is_traced = False
        """Whether its calls go into the chain that follows an error."""
        self.operations: list[Operation] = []
        """The program's own arithmetic, in order. This holds only of the code as it was lowered."""

    @property
    def entry(self) -> Block:
        return self.blocks[0]

    @property
    def signature(self) -> str:
        return f"({', '.join(each.type.name for each in self.parameters)}) {self.result}"

    def new_block(self) -> Block:
        block = Block()
        self.blocks.append(block)
        return block

    def new_slot(self, name: str, size: int, alignment: int) -> Slot:
        slot = Slot(name, size, alignment)
        self.slots.append(slot)
        return slot

    def instructions(self) -> list[Instruction]:
        instructions: list[Instruction] = []
        for block in self.blocks:
            instructions += block.phis
            instructions += block.code
        return instructions

    def calls(self) -> list[Instruction]:
        return [each for block in self.blocks for each in block.code if each.op is ops.CALL]

    @property
    def can_return(self) -> bool:
        return any(block.terminator.op is ops.RETURN for block in self.blocks)

    @property
    def size(self) -> int:
        return sum(len(block.code) for block in self.blocks)

    def substitute(self, replacements: Mapping[Value, Value]) -> None:
        """Replace every use of each key, following chains of replacements."""
        if not replacements:
            return
        for instruction in self.instructions():
            for arg in instruction.args:
                if arg in replacements:
                    instruction.args = [resolve(each, replacements) for each in instruction.args]
                    break

    def users(self) -> dict[Value, list[Instruction]]:
        """The instructions that use each value, once for each use."""
        users: dict[Value, list[Instruction]] = {}
        for instruction in self.instructions():
            for arg in instruction.args:
                if arg in users:
                    users[arg].append(instruction)
                else:
                    users[arg] = [instruction]
        return users


def resolve(value: Value, replacements: Mapping[Value, Value]) -> Value:
    while value in replacements:
        value = replacements[value]
    return value


def callee(call: Instruction) -> Function | None:
    """The function that a call names; None for an indirect call.

    An indirect call whose target has become known stays indirect if it does not fit that target.
    """
    target = call.args[0]
    if not isinstance(target, Address) or not isinstance(function := target.symbol, Function):
        return None
    if not function.blocks:
        return function
    if len(call.args) != len(function.parameters) + 1 or call.type is not function.result:
        return None
    for place, parameter in enumerate(function.parameters, 1):
        if call.args[place].type is not parameter.type:
            return None
    return function


class Module:
    """A whole program, or the run-time library.

    Names are labels in assembly, so front ends make them of letters, digits, `_` and `.`, with at
    least one of the last two. A name that begins with `__` belongs to the library.
    """

    def __init__(self, is_library: bool = False) -> None:
        self.functions: dict[str, Function] = {}
        self.data: dict[str, Data] = {}
        self.is_library = is_library
        self.wants_facts = False
        """Whether the front end is to state those of `facts.py`."""
        self.processor = IN_ORDER
        """What the optimiser tunes for."""
        self.kept_memory: Memory | None = None
        """What `memory_of` found, until a pass runs that may outdate it."""
        self.description: Description | None = None
        self.counters: Counters | None = None
        """The front end makes these two only if it is asked to."""
        self.checks_stack = False
        """Whether the stack is to be checked even on a machine that would stop the program."""
        self._constants: dict[tuple[bytes, int], Data] = {}
        self._suffixes: dict[str, int] = {}

    @property
    def is_traced(self) -> bool:
        return any(function.is_traced for function in self.functions.values())

    def defined_functions(self) -> list[Function]:
        return [function for function in self.functions.values() if function.blocks]

    def unused_name(self, name: str) -> str:
        tried = name
        while tried in self.functions or tried in self.data:
            self._suffixes[name] = self._suffixes.get(name, 1) + 1
            tried = f"{name}.{self._suffixes[name]}"
        return tried

    def add_function(self, function: Function) -> Function:
        """Add a function, renaming it if its name is taken."""
        function.name = self.unused_name(function.name)
        self.functions[function.name] = function
        return function

    def add_data(self, data: Data) -> Data:
        if self.is_library and not data.name.startswith(LIBRARY_PREFIX):
            data.name = LIBRARY_PREFIX + data.name  # Else a program could have the same name.
        data.name = self.unused_name(data.name)
        self.data[data.name] = data
        return data

    def constant(self, contents: bytes, alignment: int = 1, name: str = "text") -> Address:
        """The address of read-only bytes."""
        key = (contents, alignment)
        if key not in self._constants:
            name = f".{name}{len(self._constants) + 1}"
            data = Data(name, len(contents), alignment, contents, is_constant=True)
            self._constants[key] = self.add_data(data)
        data = self._constants[key]
        self.data[data.name] = data  # It may have been dropped as unused.
        return data.address()
