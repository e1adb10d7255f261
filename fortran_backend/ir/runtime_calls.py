"""A builder that can call the run-time library, and note the program's own arithmetic."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from cards.source import from_display
from fortran_backend.ir.builder import Builder
from fortran_backend.ir.operations import Operation, Parts, Point, parts_of
from fortran_backend.ir.program import LIBRARY_PREFIX, Function, Module
from fortran_backend.ir.types import VOID, Type
from fortran_backend.ir.values import Parameter, Value, integer

_Number = TypeVar("_Number", bound=Value | Parts)


class ProgramBuilder(Builder):
    def __init__(self, module: Module, function: Function) -> None:
        super().__init__(function)
        self.module = module
        self._assigned = ""

    def runtime(self, name: str, *args: Value | int, result: Type = VOID) -> Value:
        """Call a routine of the library; the linker checks the signature that this implies."""
        values = [integer(arg) if isinstance(arg, int) else arg for arg in args]
        routine = self.module.functions.get(LIBRARY_PREFIX + name)
        if routine is None:
            parameters = [Parameter("", value.type) for value in values]
            routine = self.module.add_function(Function(LIBRARY_PREFIX + name, parameters, result))
        return self.call(routine, *values)

    def operation(
        self,
        name: str,
        operands: Sequence[Value | Parts],
        compute: Callable[[], _Number],
        bits: int = 32,
    ) -> _Number:
        """Compute an operation that the user wrote, and note it as such."""
        start, result = self._point(), compute()
        numbers = [parts_of(each) for each in operands]
        noted = Operation(
            name,
            numbers,
            parts_of(result),
            bits,
            start,
            self._point(),
            self.position,
            self._assigned,
        )
        self.function.operations.append(noted)
        return result

    @contextmanager
    def assigning(self, variable: str) -> Iterator[None]:
        """The operations inside are for an assignment to this variable."""
        self._assigned = variable
        yield
        self._assigned = ""

    def _point(self) -> Point:
        return self.block.code[-1] if self.block.code else self.block

    def place(self) -> tuple[Value, Value]:
        """The current file's name, ending in a zero byte, and line: for a run-time error."""
        at = self.position
        name = from_display(at.source.name if at else "").encode("latin-1")
        return self.module.constant(name + b"\0"), integer(at.line if at else 0)
