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
    if statement.kind == "OPEN":
        _open(unit, specifiers)
        return
    number = unit.scalar(specifiers["UNIT"])
    set_options(unit, specifiers, OPTIONS)
    if "DISPOSE" in specifiers:
        b.runtime("close_with_modes", number)
    elif statement.kind == "FLUSH":
        b.runtime("flush_statement", number)
    else:
        b.runtime(f"{statement.kind.lower()}_unit", number)


def set_options(unit: Lowering, specifiers: dict[str, Expression], names: Iterable[str]) -> None:
    """The library has one table of options, which the statement of any function would use up.

    So all are evaluated before one is set, and the caller evaluates nothing until they are used.
    """
    texts = {name: unit.text(specifiers[name]) for name in names if name in specifiers}
    for name, text in texts.items():
        unit.b.runtime("set_option", OPTIONS[name], text.address, text.length)


def give_answer(unit: Lowering, variable: Expression, answer: Value) -> None:
    assert isinstance(variable, Variable)
    unit.assign(variable, answer)


def _open(unit: Lowering, specifiers: dict[str, Expression]) -> None:
    b = unit.b
    has_length = "RECL" in specifiers
    length = unit.scalar(specifiers["RECL"]) if has_length else ZERO
    given = unit.scalar(specifiers["UNIT"]) if "UNIT" in specifiers else None
    set_options(unit, specifiers, OPTIONS)
    number = b.runtime("unused_unit", result=I32) if given is None else given
    is_readonly = "READONLY" in specifiers
    if is_readonly or any(name in specifiers for name in OPEN_MODES):
        b.runtime("open_with_modes", number, integer(has_length), length, integer(is_readonly))
    else:
        b.runtime("open_unit", number, integer(has_length), length)
    if "NEWUNIT" in specifiers:
        with b.when(b.logical_not(b.runtime("io_status", result=I32))):
            give_answer(unit, specifiers["NEWUNIT"], number)


def _inquire(unit: Lowering, specifiers: dict[str, Expression]) -> None:
    """Nothing is evaluated among the questions, since a function could make an inquiry too."""
    b = unit.b
    texts = {
        name: unit.answer_place(variable)
        for name, variable in specifiers.items()
        if name in INQUIRED_TEXTS or name in INQUIRED_MODES
    }
    if "UNIT" in specifiers:
        b.runtime("inquire_unit", unit.scalar(specifiers["UNIT"]))
    else:
        b.runtime("inquire_file", *unit.text(specifiers["FILE"])[:2])
    numbers = {}
    for name in specifiers:
        if name in INQUIRED_TEXTS:
            b.runtime("inquired_text", INQUIRED_TEXTS[name], *texts[name][:2])
        elif name in INQUIRED_MODES:
            b.runtime("inquired_mode", INQUIRED_MODES[name], *texts[name][:2])
        elif name in INQUIRED_NUMBERS:
            numbers[name] = b.runtime("inquired_number", INQUIRED_NUMBERS[name], result=I32)
        elif name in INQUIRED_PLACES:
            numbers[name] = b.runtime(f"inquired_{name.lower()}", result=I32)
    for name, number in numbers.items():
        give_answer(unit, specifiers[name], number)
