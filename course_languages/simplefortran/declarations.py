"""Declarations: variables, parameters, common blocks and initial values."""

import struct

from cards.diagnostics import Diagnostics
from cards.limits import MAX_INITIALISED_BYTES
from cards.spelling import did_you_mean
from course_languages.simplefortran import tree, types
from course_languages.simplefortran.symbols import (
    AlreadyReported,
    Area,
    Program,
    Scope,
    Subprogram,
    Symbol,
    recovering,
)
from course_languages.strings import LONGEST_STRING
from course_languages.tokens import INTEGER, Token
from fortran_backend.ir.types import INT_MAX, INT_MIN, wrap


def declare_parameters(owner: Subprogram, diagnostics: Diagnostics) -> None:
    if owner.result and owner.result.type.base == "string":
        diagnostics.error(owner.unit.at.position, "the result of a function cannot be a string")
    for declarator in owner.unit.parameters:
        symbol = _declare(declarator, owner.scopes[0], diagnostics, is_parameter=True)
        is_compound = bool(symbol.dimensions) or symbol.type.is_list
        symbol.is_by_reference = is_compound or symbol.type == types.STRING
        owner.parameters.append(symbol)


def declare_body(body: tree.Body, scope: Scope, program: Program, diagnostics: Diagnostics) -> None:
    ends: dict[Area, int] = {}
    initial: list[tuple[Symbol, tree.Data]] = []
    for each in body.declarations:
        with recovering(diagnostics):
            if isinstance(each, tree.Declarator):
                symbol = _declare(each, scope, diagnostics, is_parameter=False)
                symbol.area = Area(symbol.name, each.at, symbol.size)
                symbol.area.holds_lists = symbol.type.is_list
            elif scope.parent:
                word = type(each).__name__.lower()
                raise each.at.mistake(f"{word} is allowed only in the outermost scope of a unit")
            elif isinstance(each, tree.Common):
                _common(each, scope, program, ends)
            else:
                initial.append((_static(each.at, scope, program, "data"), each))
    # A variable may join a common block after its data.
    for symbol, data in initial:
        with recovering(diagnostics):
            _initialise(symbol, data)


def _declare(
    declarator: tree.Declarator, scope: Scope, diagnostics: Diagnostics, is_parameter: bool
) -> Symbol:
    at, errors = declarator.at, diagnostics.error_count
    symbol = Symbol(at, declarator.type)
    for size in declarator.dimensions:
        symbol.dimensions.append(1)
        with recovering(diagnostics):
            symbol.dimensions[-1] = _dimension(size, scope, is_parameter)
    if (first := scope.symbols.setdefault(symbol.name, symbol)) is not symbol:
        first.is_faulty = first.full_type != symbol.full_type
        note = (first.at.position, "first here")
        diagnostics.error(at.position, f"{at} is declared twice in this scope", note)
    if symbol.type.is_list and symbol.dimensions:
        diagnostics.error(at.position, f"{at} cannot be both a list and an array")
    if symbol.type == types.Type("string", is_list=True):
        diagnostics.error(at.position, "the elements of a list cannot be strings")
    symbol.is_faulty = diagnostics.error_count > errors
    return symbol


def _dimension(size: Token, scope: Scope, is_parameter: bool) -> int | Symbol:
    if size.kind == INTEGER:
        if int(size.value) < 1:
            raise size.mistake("a dimension has at least one element")
        return int(size.value)
    if not is_parameter:
        raise size.mistake("only a parameter can have a name as a dimension")
    bound = scope.symbols.get(str(size.value))
    if bound is None or bound.type != types.INTEGER or bound.dimensions:
        raise size.mistake(f"{size} must be an integer parameter that comes before the array")
    return bound


def _static(name: Token, scope: Scope, program: Program, word: str) -> Symbol:
    symbol = scope.symbols.get(str(name.value))
    damage = program.damage
    may_be_lost = damage.may_hide_name(str(name.value)) or name.value in damage.doubtful_names
    if symbol.is_faulty if symbol else may_be_lost:
        raise AlreadyReported
    if symbol is None:
        damage.doubtful_names.add(str(name.value))
        guess = did_you_mean(str(name.value), scope.symbols)
        raise name.mistake(f"{name} must be declared before it appears in {word}{guess}")
    if symbol.area is None:
        raise name.mistake(f"{name} is a parameter, so it cannot appear in {word}")
    return symbol


def _common(block: tree.Common, scope: Scope, program: Program, ends: dict[Area, int]) -> None:
    if other := program.subprograms.get(block.name):
        note = (other.unit.at.position, "the subprogram is here")
        raise block.at.mistake(f"{block.at} names both a common block and a subprogram", note)
    area = program.blocks.setdefault(block.name, Area(block.name, block.at))
    for name in block.members:
        symbol = _static(name, scope, program, "common")
        if symbol.block:
            raise name.mistake(f"{name} is already in the common block {symbol.block}")
        end = ends.get(area, 0)
        symbol.area, symbol.block, symbol.offset = (
            area,
            block.name,
            end + -end % symbol.type.alignment,
        )
        ends[area] = symbol.offset + symbol.size
        area.size = max(area.size, ends[area])
        area.holds_lists |= symbol.type.is_list


def _initialise(symbol: Symbol, data: tree.Data) -> None:
    area, size = symbol.area, symbol.type.size
    assert area
    if area.size > MAX_INITIALISED_BYTES:
        limit = f"the limit of {MAX_INITIALISED_BYTES >> 20} MiB"
        raise data.at.mistake(f"storage with initial values is larger than {limit}")
    fills = [value for value in data.values if value.repeat is None]
    if len(fills) > 1:
        raise fills[1].at.mistake("only one value can have * without a count")
    count = symbol.size // size
    spare = max(0, count - sum(value.repeat or 0 for value in data.values))
    image = b""
    for value in data.values:
        if value.repeat is not None and value.repeat < 1:
            raise value.at.mistake("a repeat count must be positive")
        image += _image(value, symbol.type) * min(value.repeat or spare, count - len(image) // size)
    area.contents += bytes(max(0, symbol.offset - len(area.contents)))
    area.contents[symbol.offset : symbol.offset + symbol.size] = image.ljust(symbol.size, b"\0")


def _image(given: tree.DataValue, type_: types.Type) -> bytes:
    constant, value = given.constant, given.constant.value
    if given.sign and constant.type not in types.NUMBERS:
        raise given.sign.mistake(f"a {constant.type} value cannot have a sign")
    if type_.is_list:
        if constant.type != types.INTEGER or value != 0:
            raise constant.at.mistake("the only initial value of a list is 0")
        return bytes(type_.size)
    if not types.is_assignable(constant.type, type_):
        raise constant.at.mistake(f"a {constant.type} value cannot be given to {type_}")
    if isinstance(value, str):
        check_string_length(constant)
        return value.encode("latin-1").ljust(type_.size, b"\0")
    number = -value if given.sign and given.sign.kind == "-" else value
    if type_ in (types.REAL, types.COMPLEX):
        return struct.pack("<2f", number.real, number.imag)[: type_.size]
    if constant.type == types.REAL and not INT_MIN <= number.real <= INT_MAX:
        raise constant.at.mistake("this value does not fit in an integer")
    return wrap(int(number.real)).to_bytes(type_.size, "little", signed=True)


def check_string_length(constant: tree.Constant) -> None:
    if isinstance(constant.value, str) and len(constant.value) > LONGEST_STRING:
        raise constant.at.mistake(f"a string has at most {LONGEST_STRING} characters")
