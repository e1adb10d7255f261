"""What a front end says of the program's variables, for the memory checks of `--check-all`.

A fact is an instruction, so that it has a place and operands. It does nothing. Facts are made only
if the module asks for them, and `checking/memory/` replaces them all before any other stage runs.
"""

from enum import Enum, auto

from fortran_backend.ir import ops
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import Instruction, Value, integer


class Says(Enum):
    """The operands are an address and a number of bytes, unless others are given here."""

    READS = auto()
    """The value that is there is used."""
    CHANGES = auto()
    """The program means to store there."""
    SETS = auto()
    """A value has been stored there."""
    CLEARS = auto()
    """From now on, there is no value there."""
    COPIES_FROM = auto()
    """What is there, set or not, has been copied to the address that is the third operand."""
    COPIES_TO = auto()
    """It has been copied back."""
    HOLDS = auto()
    """It is the variable of a loop, which the next call must not change."""
    RECEIVES = auto()
    """On entry: a dummy surely stands for these bytes. A third operand is 1 for an array."""
    RECEIVES_TEXT = auto()
    """On entry: a dummy is a string this long. A third operand is the length that was passed."""
    PASSES = auto()
    """It is an argument, with this many bytes to its variable's end. The result is the address."""
    PASSES_ON = auto()
    """The same with no size, where the variable is itself a dummy."""
    PASSES_VALUE = auto()
    """As `PASSES`, for the place of a constant or an expression's value."""
    LENDS = auto()
    """The library will set a part of it. The result is its shadow's address; it has no size."""
    KEEPS = auto()
    """A word of memory is given the address that is the second operand."""
    RECALLS = auto()
    """The second operand is an address that was loaded from such a word. So is the result."""


class Fact(Instruction):
    __slots__ = ("alignment", "name", "says")
    says: Says
    name: str
    """Of the variable, as a message should give it."""
    alignment: int
    """The address is a multiple of this."""


def state(
    b: ProgramBuilder, says: Says, name: str, *operands: Value | int, alignment: int = 1
) -> Value:
    """Gives what is to stand for the address, for the facts that have a result."""
    args = [integer(each) if isinstance(each, int) else each for each in operands]
    if not b.module.wants_facts:
        return given_address(says, args)
    fact = Fact(ops.FACT, I32, args, b.position, b.block)
    fact.says, fact.name, fact.alignment = says, name, alignment
    b.block.code.append(fact)
    return fact


def keep_address(b: ProgramBuilder, word: Value, address: Value) -> None:
    """Store the address of a variable."""
    b.store(word, address)
    state(b, Says.KEEPS, "", word, address)


def recall_address(b: ProgramBuilder, word: Value) -> Value:
    """Load what `keep_address` has stored."""
    return state(b, Says.RECALLS, "", word, b.load(I32, word))


def given_address(says: Says, operands: list[Value]) -> Value:
    return operands[1] if says is Says.RECALLS else operands[0]


def is_passing(value: Value) -> bool:
    passing = (Says.PASSES, Says.PASSES_ON, Says.PASSES_VALUE)
    return isinstance(value, Fact) and value.says in passing


def root_and_steps(address: Value) -> tuple[Value, list[Value]]:
    """What an address is made from, and the offsets that are added to that."""
    steps = []
    while address.op is ops.OFFSET or is_passing(address):
        if address.op is ops.OFFSET:
            steps.append(address.args[1])
        address = address.args[0]
    return address, steps[::-1]
