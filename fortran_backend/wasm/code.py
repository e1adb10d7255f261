"""WebAssembly code in which locals, labels, routines and data still have names."""

from operator import itemgetter
from typing import Any, NamedTuple

from fortran_backend.ir.program import Function
from fortran_backend.ir.types import VOID, Type
from fortran_backend.ir.values import Value

Inst = tuple[str, Any]
"""An operation and its immediate, or None. `opcodes.py` says which kind each takes.

It is a plain pair so that the library's can be cached as they are. Until `locals.py` has named
it, a local may be given as the value that it holds.
"""
Signature = tuple[tuple[str, ...], tuple[str, ...]]
"""The names of the types of the parameters, and of the result if there is one."""

END: Inst = ("end", None)
UNREACHABLE: Inst = ("unreachable", None)
STACK_POINTER = "stack_pointer"
"""The one global that changes."""


class Routine(NamedTuple):
    name: str
    signature: Signature
    parameters: list[str]
    locals: dict[str, str]
    """The others, with the names of their types."""
    code: list[Inst]
    frame_bytes: int = 0

    def sorted_locals(self) -> list[tuple[str, str]]:
        """Those of one type are declared together."""
        return sorted(self.locals.items(), key=itemgetter(1))

    def references(self) -> set[str]:
        """The routines and data that it names."""
        called = {name for op, name in self.code if op == "call"}
        return called | {place[0] for op, place in self.code if op == "address"}


def signature(parameters: list[Type], result: Type) -> Signature:
    return tuple(each.name for each in parameters), () if result is VOID else (result.name,)


def signature_of(function: Function) -> Signature:
    return signature([parameter.type for parameter in function.parameters], function.result)


def plain(*operations: str) -> list[Inst]:
    return [(operation, None) for operation in operations]


def number(value: int) -> Inst:
    return "i32.const", value


def get(local: str | Value) -> Inst:
    return "local.get", local


def put(local: str | Value) -> Inst:
    return "local.set", local


def tee(local: str | Value) -> Inst:
    return "local.tee", local
