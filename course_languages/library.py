"""The console and the program's entry, as calls of the run-time library."""

from collections.abc import Iterable

from fortran_backend.ir.program import ENTRY_NAME, Data, Function, Module
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.stack_checks import set_stack_limit
from fortran_backend.ir.types import F32, I32, Type
from fortran_backend.ir.values import Value
from fortran_backend.runtime.interface import NO_CLOSER


def show(b: ProgramBuilder, marks: str) -> None:
    b.runtime("show_string", b.module.constant(marks.encode() + b"\0"))


def read(b: ProgramBuilder, routine: str, *args: Value | int, result: Type = I32) -> Value:
    """Call a routine that reads, which takes the place for its errors first."""
    return b.runtime(routine, *b.place(), *args, result=result)


def read_real(b: ProgramBuilder, address: Value, closer: int = NO_CLOSER) -> None:
    b.store(address, read(b, "take_real", closer, result=F32))


def add_entry(module: Module, main: Function, roots: Iterable[Data]) -> None:
    """The program's entry, once all else is lowered. `roots` is the data that can hold lists."""
    b = ProgramBuilder(
        module, module.add_function(Function(ENTRY_NAME, [], position=main.position))
    )
    set_stack_limit(b)
    if "__new_cell" not in module.functions:
        b.call(main)
    else:
        for data in roots:
            b.runtime("add_roots", data.address(), data.size)
        # The library makes this call, so that the main program's frame lies below the library's.
        b.runtime("run_with_lists", main.address())
    b.return_()
    b.finish()


def static_word(module: Module, name: str) -> Value:
    return (module.data.get(name) or module.add_data(Data(name, 4, 4))).address()
