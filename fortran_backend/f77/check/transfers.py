"""Input and output statements."""

from fortran_backend.f77 import statements as tree
from fortran_backend.f77 import types
from fortran_backend.f77.check.arrays.statements import changed
from fortran_backend.f77.check.control import Control
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.check.loops import check_loop_control
from fortran_backend.f77.check.namelists import group_items, named_group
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
from fortran_backend.f77.specifiers import BUFFER_LENGTH, FLAGS, base_type, is_allowed, is_answer

_TRANSFER_RIVALS = (("FMT", "NML"), ("NML", "REC"), ("REC", "POS"), ("REC", "ADVANCE"))
_RIVALS = {
    "READ": _TRANSFER_RIVALS,
    "WRITE": _TRANSFER_RIVALS,
    "OPEN": (("UNIT", "NEWUNIT"), ("READONLY", "ACTION")),
    "CLOSE": (("STATUS", "DISPOSE"),),
}
"""The specifiers that cannot stand together."""


def check_input_output(statement: tree.InputOutput, typer: Typer, control: Control) -> None:
    kind, specifiers = statement.kind, statement.specifiers
    if "NML" not in specifiers and named_group(specifiers.get("FMT"), typer):
        specifiers["NML"] = specifiers.pop("FMT")
    for name, value in specifiers.items():
        if not is_allowed(kind, name):
            spelling = name if name in FLAGS else f"{name}="
            raise value.at.mistake(f"{kind} has no specifier {spelling}")
        if name == "NML":
            specifiers[name] = _group(statement, value, typer)
        elif name == "UNIT" and BUFFER_LENGTH in specifiers:
            specifiers[name] = _buffer(value, kind == "WRITE", typer, control)
        else:
            specifiers[name] = _specifier(kind, name, value, typer, control)
    _check_unit(statement)
    _check_combination(statement)
    if "NML" not in specifiers:
        statement.items = _items(statement.items, kind == "READ", typer, control)
    if "READONLY" in specifiers:
        specifiers["ACTION"] = _text(specifiers["READONLY"], "READ")
    if kind != "INQUIRE":
        typer.program.specifiers.update(specifiers)


def _check_unit(statement: tree.InputOutput) -> None:
    kind, specifiers = statement.kind, statement.specifiers
    if "IOLENGTH" in specifiers:
        if len(specifiers) > 1 or not statement.items:
            raise statement.at.mistake("IOLENGTH= takes a list, and no other specifier")
    elif kind == "INQUIRE":
        if ("UNIT" in specifiers) == ("FILE" in specifiers):
            raise statement.at.mistake("INQUIRE needs either a unit or FILE=")
    elif "NEWUNIT" in specifiers:
        if "FILE" not in specifiers and "STATUS" not in specifiers:
            raise statement.at.mistake("NEWUNIT= needs FILE= or STATUS='SCRATCH'")
    elif "UNIT" not in specifiers:
        raise statement.at.mistake(f"{kind} needs a unit")
    unit = specifiers.get("UNIT")
    if unit is None or (unit.type.is_integer and BUFFER_LENGTH not in specifiers):
        return
    is_formatted = "FMT" in specifiers or "NML" in specifiers
    if not is_formatted or "REC" in specifiers or "POS" in specifiers:
        raise unit.at.mistake("this unit is for formatted, sequential input and output only")
    if "ADVANCE" in specifiers and not isinstance(unit, Star):
        raise specifiers["ADVANCE"].at.mistake("ADVANCE= cannot go with an internal file")


def _check_combination(statement: tree.InputOutput) -> None:
    specifiers = statement.specifiers
    if statement.kind == "INQUIRE":
        return
    for one, other in _RIVALS.get(statement.kind, ()):
        if one in specifiers and other in specifiers:
            raise specifiers[other].at.mistake(f"{one} cannot go with {other}")
    format_ = specifiers.get("FMT")
    if "REC" in specifiers and ("END" in specifiers or isinstance(format_, Star)):
        raise specifiers["REC"].at.mistake("REC= cannot go with END= or a list-directed format")
    if "ADVANCE" in specifiers and (format_ is None or isinstance(format_, Star)):
        raise specifiers["ADVANCE"].at.mistake("ADVANCE= needs a format other than *")
    for name in ("EOR", "SIZE"):
        if name in specifiers and "ADVANCE" not in specifiers:
            raise specifiers[name].at.mistake(f"{name}= needs ADVANCE='NO'")


def _group(statement: tree.InputOutput, mention: Expression, typer: Typer) -> Expression:
    """Gives the group's name, and makes its members the statement's list."""
    group = named_group(mention, typer)
    if group is None:
        raise mention.at.mistake("NML= takes the name of a NAMELIST group")
    if statement.items:
        raise mention.at.mistake("a statement with a NAMELIST group cannot have a list")
    statement.items = group_items(group, mention, typer)
    return _text(mention, group.name)


def _text(source: Expression, text: str) -> Expression:
    return Constant(source.at, text, type=types.character(len(text)))


def _buffer(written: Expression, is_changed: bool, typer: Typer, control: Control) -> Expression:
    """Of ENCODE or DECODE: the storage of any type that begins at a variable."""
    buffer = typer.variable(written, True)
    return control.change(buffer) if is_changed else buffer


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
    base = base_type(name)
    if is_answer(kind, name):
        checked: Expression = control.change(typer.variable(value))
    else:
        checked = typer.value(value)
    if checked.type.base != base:
        what = "the length is" if name == BUFFER_LENGTH else f"{name}= takes"
        raise checked.at.mistake(f"{what} {base}, but this is {checked.type}")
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
