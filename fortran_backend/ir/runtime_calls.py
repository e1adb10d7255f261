"""A builder that can call the run-time library."""

from cards.source import from_display
from fortran_backend.ir.builder import Builder
from fortran_backend.ir.program import LIBRARY_PREFIX, Function, Module
from fortran_backend.ir.types import VOID, Type
from fortran_backend.ir.values import Parameter, Value, integer


class ProgramBuilder(Builder):
    def __init__(self, module: Module, function: Function) -> None:
        super().__init__(function)
        self.module = module

    def runtime(self, name: str, *args: Value | int, result: Type = VOID) -> Value:
        """Call a routine of the library; the linker checks the signature that this implies."""
        values = [integer(arg) if isinstance(arg, int) else arg for arg in args]
        routine = self.module.functions.get(LIBRARY_PREFIX + name)
        if routine is None:
            parameters = [Parameter("", value.type) for value in values]
            routine = self.module.add_function(Function(LIBRARY_PREFIX + name, parameters, result))
        return self.call(routine, *values)

    def place(self) -> tuple[Value, Value]:
        """The current file's name, ending in a zero byte, and line: for a run-time error."""
        at = self.position
        name = from_display(at.source.name if at else "").encode("latin-1")
        return self.module.constant(name + b"\0"), integer(at.line if at else 0)
