"""Input and output statements."""

from fortran_backend.f77 import statements as tree
from fortran_backend.f77 import types
from fortran_backend.f77.check.arrays.statements import changed
from fortran_backend.f77.check.control import Control
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.check.loops import check_loop_control
from fortran_backend.f77.expressions import (
    Constant,
    Expression,
    ImpliedDo,
    Label,
    Star,
    Unary,
    Variable,
)
from fortran_backend.f77.formats import FormatError, compile_format_string
from fortran_backend.f77.specifiers import (
    INQUIRED_NUMBERS,
    INQUIRED_TEXTS,
    LOGICAL_INQUIRIES,
    OPTIONS,
    is_answer,
)

_ALWAYS = ("UNIT", "ERR", "IOSTAT")
_ALLOWED = {
    "READ": ("FMT", "REC", "END"),
    "WRITE": ("FMT", "REC"),
    "OPEN": (*OPTIONS, "RECL"),
    "CLOSE": ("STATUS",),
    "INQUIRE": ("FILE", *INQUIRED_NUMBERS, *INQUIRED_TEXTS),
}


def check_input_output(statement: tree.InputOutput, typer: Typer, control: Control) -> None:
    specifiers = statement.specifiers
    for name, value in specifiers.items():
        if name not in _ALWAYS and name not in _ALLOWED.get(statement.kind, ()):
            raise value.at.mistake(f"{statement.kind} has no specifier {name}=")
        specifiers[name] = _specifier(statement.kind, name, value, typer, control)
    if statement.kind == "INQUIRE" and ("UNIT" in specifiers) == ("FILE" in specifiers):
        raise statement.at.mistake("INQUIRE needs either a unit or FILE=")
    if statement.kind != "INQUIRE" and "UNIT" not in specifiers:
        raise statement.at.mistake(f"{statement.kind} needs a unit")
    unit, format_ = specifiers.get("UNIT"), specifiers.get("FMT")
    if unit and not unit.type.is_integer and (format_ is None or "REC" in specifiers):
        raise unit.at.mistake("this unit is for formatted, sequential input and output only")
    if "REC" in specifiers and ("END" in specifiers or isinstance(format_, Star)):
        raise specifiers["REC"].at.mistake("REC= cannot go with END= or a list-directed format")
    statement.items = _items(statement.items, statement.kind == "READ", typer, control)


def _specifier(
    kind: str, name: str, value: Expression, typer: Typer, control: Control
) -> Expression:
    is_transfer = kind in ("READ", "WRITE")
    if isinstance(value, Label):
        if name == "FMT":
            control.use_format(value, is_input=kind == "READ")
        else:
            control.jump(value)
        return value
    if isinstance(value, Star) and is_transfer and name in ("UNIT", "FMT"):
        return value
    if name == "FMT":
        return _format(typer.value_or_array(value), control)
    if name == "UNIT" and is_transfer:
        unit = typer.value_or_array(value)
        is_array = isinstance(unit, Variable) and unit.is_whole_array
        if unit.type.is_integer and not is_array:
            return unit
        if unit.type.is_character and isinstance(unit, Variable) and not unit.symbol.definition:
            return _sized(unit)
        raise unit.at.mistake("a unit is an INTEGER, a CHARACTER variable or *")
    base = "CHARACTER" if name in (*OPTIONS, *INQUIRED_TEXTS) else "INTEGER"
    base = "LOGICAL" if name in LOGICAL_INQUIRIES else base
    if is_answer(kind, name):
        checked: Expression = control.change(typer.variable(value))
    else:
        checked = typer.value(value)
    if checked.type.base != base:
        raise checked.at.mistake(f"{name}= takes {base}, but this is {checked.type}")
    return checked


def _format(format_: Expression, control: Control) -> Expression:
    if isinstance(format_, Constant) and isinstance(format_.value, str):
        try:
            return Constant(format_.at, compile_format_string(format_.value), type=types.UNTYPED)
        except FormatError as error:
            raise format_.at.mistake(f"in this format: {error.text}") from None
    if format_.type.is_character:
        return format_
    if isinstance(format_, Variable) and format_.symbol.dimensions:
        return format_
    if isinstance(format_, Variable) and format_.type == types.INTEGER:
        control.use_assigned_format(format_)
        return format_
    raise format_.at.mistake(
        "a format is a label, *, a CHARACTER, an array or an ASSIGNed variable"
    )


def _items(
    items: list[Expression], is_input: bool, typer: Typer, control: Control
) -> list[Expression]:
    checked: list[Expression] = []
    for item in items:
        # FORTRAN 66 lets a list of one item, too, stand in parentheses.
        while isinstance(item, Unary) and item.operator == "()":
            item = item.operand
        if isinstance(item, ImpliedDo):
            check_loop_control(item.control, typer, control)
            item.items = _items(item.items, is_input, typer, control)
            checked.append(item)
        else:
            value = changed(item, typer, control) if is_input else typer.any_rank(item)
            if value.type == types.HOLLERITH:
                value = typer.assignable(value, types.character(types.UNKNOWN_LENGTH))
            checked.append(_sized(value))
    return checked


def _sized(item: Expression) -> Expression:
    if isinstance(item, Variable) and item.is_whole_array and not item.symbol.dimensions[-1].upper:
        raise item.at.mistake(
            f"the size of {item.symbol.name} is not known here; use an implied DO"
        )
    return item
