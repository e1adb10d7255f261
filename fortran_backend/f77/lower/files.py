"""The statements that manage files, OPEN, CLOSE, INQUIRE and the like, as calls of the library."""

from collections.abc import Iterable

from fortran_backend.f77 import statements as tree
from fortran_backend.f77.expressions import Expression, Variable
from fortran_backend.f77.lower.expressions import Lowering
from fortran_backend.f77.specifiers import (
    INQUIRED_MODES,
    INQUIRED_NUMBERS,
    INQUIRED_PLACES,
    INQUIRED_TEXTS,
    OPEN_MODES,
    OPTIONS,
)
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import ZERO, Value, integer


def lower_file_statement(unit: Lowering, statement: tree.InputOutput) -> None:
    b, specifiers = unit.b, statement.specifiers
    if statement.kind == "INQUIRE":
        _inquire(unit, specifiers)
        return
    set_options(unit, specifiers, OPTIONS)
    if statement.kind == "OPEN":
        _open(unit, specifiers)
    elif "DISPOSE" in specifiers:
        b.runtime("close_with_modes", unit.scalar(specifiers["UNIT"]))
    elif statement.kind == "FLUSH":
        b.runtime("flush_statement", unit.scalar(specifiers["UNIT"]))
    else:
        b.runtime(f"{statement.kind.lower()}_unit", unit.scalar(specifiers["UNIT"]))


def set_options(unit: Lowering, specifiers: dict[str, Expression], names: Iterable[str]) -> None:
    for name in names:
        if name in specifiers:
            unit.b.runtime("set_option", OPTIONS[name], *unit.text(specifiers[name])[:2])


def give_answer(unit: Lowering, variable: Expression, answer: Value) -> None:
    assert isinstance(variable, Variable)
    unit.assign(variable, answer)


def _open(unit: Lowering, specifiers: dict[str, Expression]) -> None:
    b = unit.b
    has_length = "RECL" in specifiers
    length = unit.scalar(specifiers["RECL"]) if has_length else ZERO
    if "NEWUNIT" in specifiers:
        number = b.runtime("unused_unit", result=I32)
    else:
        number = unit.scalar(specifiers["UNIT"])
    is_readonly = "READONLY" in specifiers
    if is_readonly or any(name in specifiers for name in OPEN_MODES):
        b.runtime("open_with_modes", number, integer(has_length), length, integer(is_readonly))
    else:
        b.runtime("open_unit", number, integer(has_length), length)
    if "NEWUNIT" in specifiers:
        with b.when(b.logical_not(b.runtime("io_status", result=I32))):
            give_answer(unit, specifiers["NEWUNIT"], number)


def _inquire(unit: Lowering, specifiers: dict[str, Expression]) -> None:
    b = unit.b
    if "UNIT" in specifiers:
        b.runtime("inquire_unit", unit.scalar(specifiers["UNIT"]))
    else:
        b.runtime("inquire_file", *unit.text(specifiers["FILE"])[:2])
    for name, variable in specifiers.items():
        if name in INQUIRED_TEXTS:
            b.runtime("inquired_text", INQUIRED_TEXTS[name], *unit.text(variable)[:2])
        elif name in INQUIRED_MODES:
            b.runtime("inquired_mode", INQUIRED_MODES[name], *unit.text(variable)[:2])
        elif name in INQUIRED_NUMBERS:
            answer = b.runtime("inquired_number", INQUIRED_NUMBERS[name], result=I32)
            give_answer(unit, variable, answer)
        elif name in INQUIRED_PLACES:
            give_answer(unit, variable, b.runtime(f"inquired_{name.lower()}", result=I32))
