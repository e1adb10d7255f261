"""Storage layout: COMMON, EQUIVALENCE, and an area for every other variable."""

from math import gcd

from cards.diagnostics import Diagnostics
from cards.limits import MAX_STATIC_BYTES
from fortran_backend.f77 import types
from fortran_backend.f77.arrays import ArrayConstant
from fortran_backend.f77.check.array_values import array_image
from fortran_backend.f77.check.constants import integer_value
from fortran_backend.f77.check.declarations import Declarations, refuse_argument
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.expressions import Expression, Overrun, Reference
from fortran_backend.f77.symbols import Area, Program, Role, Scope, Symbol
from fortran_backend.f77.tokens import Token

_STORAGE_UNIT = 4

Group = dict[Symbol, int]
"""Variables that share storage, and their offsets from some common point."""


def lay_out_shared(declarations: Declarations, typer: Typer) -> None:
    scope, recovering = typer.scope, typer.diagnostics.recovering
    groups: dict[Symbol, Group] = {}
    blocks: dict[Symbol, Area] = {}
    for name, members in declarations.common.items():
        area = typer.program.common.setdefault(name, Area(name, members[0].at, is_common=True))
        blocks[members[0]] = area
        group: Group = {}
        end = 0
        for member in members:
            with recovering:
                _check_size(member, scope)
            # The standard allows no padding between numbers, even before a DOUBLE PRECISION one.
            end += -end % min(member.type.alignment or 1, _STORAGE_UNIT)
            group[member], groups[member] = end, group
            end += member.size
        if members[-1].dimensions:
            # Another unit may declare the block longer.
            members[-1].overrun |= Overrun.UPWARD
    for items in declarations.equivalences:
        with recovering:
            places = [_place(item, typer) for item in items]
            for item, place in zip(items[1:], places[1:], strict=True):
                _join(groups, places[0], place, item.at, blocks)
    for group in {id(group): group for group in groups.values()}.values():
        _settle(group, blocks)


def lay_out_locals(scope: Scope, diagnostics: Diagnostics) -> None:
    for symbol in scope.symbols.values():
        if symbol.is_dummy and symbol.role is Role.UNDECIDED:
            symbol.role = Role.VARIABLE
        if isinstance(symbol.definition, ArrayConstant):
            # It may have subscripts that vary, or be an argument.
            area = area_of(symbol, scope)
            area.contents, area.is_saved = bytearray(array_image(symbol.definition)), True
            area.initialised = [range(len(area.contents))]
        if symbol.role is Role.VARIABLE:
            with diagnostics.recovering:
                scope.type_of(symbol, symbol.at)
                if symbol.is_automatic and symbol.length is None:
                    _check_size(symbol, scope)
                if not (symbol.is_dummy or symbol.is_result or symbol.is_automatic):
                    area_of(symbol, scope).is_saved |= symbol.is_saved or scope.saves_everything


def area_of(symbol: Symbol, scope: Scope) -> Area:
    if symbol.area is None:
        _check_size(symbol, scope)
        symbol.area = Area(symbol.name, symbol.at)
        symbol.area.size = symbol.size
        if symbol.size <= _STORAGE_UNIT:
            symbol.alignment = symbol.area.alignment = _STORAGE_UNIT
    return symbol.area


def check_total_size(program: Program, diagnostics: Diagnostics) -> None:
    areas = {s.area: None for scope in program.scopes for s in scope.symbols.values() if s.area}
    if sum(area.size for area in areas) > MAX_STATIC_BYTES:
        largest = max(areas, key=lambda area: area.size)
        text = f"the program's variables take more than the limit of {MAX_STATIC_BYTES >> 20} MiB"
        diagnostics.error(largest.at.position, text)


def _check_size(symbol: Symbol, scope: Scope) -> None:
    if scope.type_of(symbol, symbol.at).size == types.UNKNOWN_LENGTH:
        symbol.type = types.character(1)
        raise symbol.at.mistake("only a dummy, a function or a constant can have the length (*)")


def _place(item: Expression, typer: Typer) -> tuple[Symbol, int]:
    """The variable of an EQUIVALENCE item, and the item's offset in it."""
    assert isinstance(item, Reference)
    symbol = typer.scope.decide(item.at, Role.VARIABLE)
    refuse_argument(symbol, item.at, "EQUIVALENCE")
    _check_size(symbol, typer.scope)
    subscripts = [integer_value(typer.value(each), "a subscript") for each in item.arguments or ()]
    rank = len(symbol.dimensions)
    # FORTRAN 66 lets one subscript count through an array of any rank.
    if item.arguments is not None and (not rank or len(subscripts) not in (1, rank)):
        raise item.at.mistake(f"the number of subscripts of {symbol.name} is {rank}")
    offset = element_number(symbol, subscripts) * symbol.type.size
    if item.substring and not symbol.type.is_character:
        raise item.at.mistake(f"{symbol.name} is {symbol.type}; only a CHARACTER has substrings")
    if item.substring and item.substring.first:
        offset += integer_value(typer.value(item.substring.first), "a substring bound") - 1
    return symbol, offset


def element_number(array: Symbol, subscripts: list[int]) -> int:
    """Which element of an array with constant bounds this is, from 0."""
    number, stride = 0, 1
    for subscript, dimension in zip(subscripts, array.dimensions, strict=False):
        lower, _ = dimension.constant_bounds or (1, 1)
        number += (subscript - lower) * stride
        stride *= dimension.extent or 0
    return number


def _join(
    groups: dict[Symbol, Group],
    one: tuple[Symbol, int],
    other: tuple[Symbol, int],
    at: Token,
    blocks: dict[Symbol, Area],
) -> None:
    kept, moved = (groups.setdefault(symbol, {symbol: 0}) for symbol, _ in (one, other))
    shift = kept[one[0]] + one[1] - moved[other[0]] - other[1]
    if kept is moved:
        if shift:
            raise at.mistake(f"this EQUIVALENCE would put {at.text} in two places")
        return
    joined = kept | {symbol: offset + shift for symbol, offset in moved.items()}
    firsts = [symbol for symbol in blocks if symbol in joined]
    if len(firsts) > 1:
        raise at.mistake("this EQUIVALENCE would join two COMMON blocks")
    if firsts and min(joined.values()) < joined[firsts[0]]:
        raise at.mistake("this EQUIVALENCE would extend a COMMON block backwards")
    groups.update(dict.fromkeys(joined, joined))


def _settle(group: Group, blocks: dict[Symbol, Area]) -> None:
    first = next(iter(group))
    area = next(
        (blocks[symbol] for symbol in group if symbol in blocks), Area(first.name, first.at)
    )
    start = min(group.values())
    if not area.is_common:
        # A free group can begin wherever the fewest of its members are misaligned.
        def misaligned(origin: int) -> int:
            return sum((at - origin) % each.type.alignment != 0 for each, at in group.items())

        start = min(range(start, start - area.alignment, -1), key=misaligned)
    area.is_shared = True
    for symbol, offset in group.items():
        symbol.area, symbol.offset = area, offset - start
        area.members[symbol.offset] = symbol.name
        symbol.alignment = gcd(area.alignment, symbol.offset)
        if symbol.is_declared_one:
            symbol.overrun = Overrun.EITHER
        area.size = max(area.size, symbol.offset + symbol.size)
