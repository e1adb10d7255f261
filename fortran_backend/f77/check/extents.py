"""The bounds of arrays and the lengths of strings, constant or known only on entry.

They are worked out after every declaration, since old programs give a dummy its type after the
bounds that use it. Only those that a constant expression asks about are worked out sooner.
"""

from collections.abc import Iterable, Iterator, Set
from dataclasses import replace

from fortran_backend.f77 import statements as tree
from fortran_backend.f77 import types
from fortran_backend.f77.arrays import (
    ArrayOperation,
    Element,
    Range,
    Reduction,
    Section,
    Shape,
    parts_of,
)
from fortran_backend.f77.check.constants import evaluate, integer_value
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.expressions import (
    Binary,
    Constant,
    Conversion,
    Expression,
    ImpliedDo,
    IntrinsicCall,
    LoopControl,
    ProcedureCall,
    Reference,
    Star,
    Unary,
    Variable,
    references_in,
)
from fortran_backend.f77.symbols import Dimension, Role, Symbol
from fortran_backend.f77.types import Type
from fortran_backend.ir.types import INT_MAX, INT_MIN
from fortran_backend.runtime.interface import MAX_RANK

MAX_CHARACTER_LENGTH = 1 << 24
_INQUIRIES = ("len", "size", "lbound", "ubound")


class Extents:
    def __init__(self, typer: Typer, in_common: Set[Symbol]) -> None:
        self._typer = typer
        self._scope = typer.scope
        self._in_common = in_common
        self._declarators: dict[Symbol, tree.Declarator] = {}
        self._lengths: dict[Symbol, Expression] = {}
        self._unsettled: dict[Symbol, None] = {}
        """In the order of their declarations."""
        self._constant_shapes: dict[Symbol, Shape] = {}
        self._read_by_size: dict[Symbol, list[Symbol]] = {}
        """The variables that the bounds and the length of each variable use."""
        self._checked: dict[Expression, Expression] = {}

    def declare_bounds(self, symbol: Symbol, declarator: tree.Declarator) -> None:
        first = self._declarators.setdefault(symbol, declarator)
        if first is not declarator:
            note = (first.at.position, "first here")
            raise declarator.at.mistake(f"the bounds of {symbol.name} are declared twice", note)
        # Until it is settled it has its rank, and no size that anything could rely on.
        symbol.dimensions = [Dimension(_one(symbol), None)] * len(declarator.bounds)
        self._unsettled[symbol] = None

    def declare_length(self, symbol: Symbol, length: Expression) -> Type:
        """The type that a CHARACTER has for now."""
        if all(each and each.role is Role.CONSTANT for each in self._named_in([length])):
            return self.constant_length(length)
        self._lengths[symbol] = length
        self._unsettled[symbol] = None
        return types.character(types.UNKNOWN_LENGTH)

    def constant_length(self, written: Expression) -> Type:
        if isinstance(written, Star):
            return types.character(types.UNKNOWN_LENGTH)
        length = integer_value(self.checked(written), "a length")
        if length > MAX_CHARACTER_LENGTH:
            raise written.at.mistake(f"a length is at most {MAX_CHARACTER_LENGTH:,}")
        return types.character(max(length, 0))

    def checked(self, written: Expression) -> Expression:
        """Checking changes a tree, and several names may share one; so it is done once."""
        if written not in self._checked:
            self._checked[written] = Constant(written.at, 1, type=types.INTEGER)
            self._checked[written] = self._typer.value(written)
        return self._checked[written]

    def settle_for(self, *expressions: Expression) -> None:
        """Settle the variables that these name, and those that their extents name in turn."""
        wanted: set[Symbol] = set()
        pending = list(self._named_in(expressions))
        while pending:
            symbol = pending.pop()
            if symbol and symbol in self._unsettled and symbol not in wanted:
                wanted.add(symbol)
                pending += self._named_in(
                    [self._declarators.get(symbol), self._lengths.get(symbol)]
                )
        for symbol in [each for each in self._unsettled if each in wanted] if wanted else ():
            self._settle(symbol)

    def settle_constant(self, symbol: Symbol, shape: Shape) -> None:
        """Of a name that is being given a constant of this shape, which a bound of * takes."""
        self._constant_shapes[symbol] = shape
        self.settle_for(Reference(symbol.at, symbol.name, None, None))
        if symbol.is_automatic:
            raise symbol.at.mistake(f"the size of {symbol.name} varies, so it cannot be a constant")

    def settle_all(self) -> None:
        for symbol in list(self._unsettled):
            self._settle(symbol)

    def _named_in(self, trees: Iterable[object]) -> Iterator[Symbol | None]:
        """None for a name that has no symbol yet."""
        return (self._scope.find(each.name) for each in references_in(trees))

    def _settle(self, symbol: Symbol) -> None:
        recovering = self._typer.diagnostics.recovering
        if length := self._lengths.get(symbol):
            type_ = types.character(1)
            with recovering:
                type_ = self._length(symbol, length)
            symbol.type = type_
            del self._lengths[symbol]
        declarator = self._declarators.get(symbol)
        if declarator and not symbol.dimensions[0].upper:
            dimensions = [Dimension(_one(symbol), _one(symbol))] * len(declarator.bounds)
            with recovering:
                dimensions = self._dimensions(symbol, declarator)
            symbol.dimensions = dimensions
        del self._unsettled[symbol]
        if symbol.length or symbol.element_count is None:
            self._scope.sized_on_entry.append(symbol)

    def _length(self, symbol: Symbol, written: Expression) -> Type:
        length = self._extent(symbol, written, "length")
        if isinstance(length, Constant):
            return self.constant_length(written)
        if symbol.role is Role.EXTERNAL:
            raise written.at.mistake("a function whose length varies is declared by an INTERFACE")
        if symbol.is_result and self._has_entries:
            raise written.at.mistake("with ENTRY, a function's length must be constant or (*)")
        self._scope.decide(symbol.at, Role.VARIABLE)
        symbol.length = length
        return types.character(types.UNKNOWN_LENGTH)

    def _dimensions(self, symbol: Symbol, declarator: tree.Declarator) -> list[Dimension]:
        if len(declarator.bounds) > MAX_RANK:
            raise declarator.at.mistake(f"an array has at most {MAX_RANK} dimensions")
        if symbol.is_result:
            raise declarator.at.mistake("the result of a function cannot be an array")
        dimensions: list[Dimension] = []
        shape = self._constant_shapes.get(symbol, ())
        for axis, bounds in enumerate(declarator.bounds):
            lower = self._extent(symbol, bounds.lower or _one(symbol), "bound")
            is_assumed = isinstance(bounds.upper, Star) and bounds is declarator.bounds[-1]
            if is_assumed and symbol.is_dummy:
                return [*dimensions, Dimension(lower, None)]
            implied = shape[axis] if isinstance(bounds.upper, Star) and axis < len(shape) else None
            if implied is None:
                upper = self._extent(symbol, bounds.upper, "bound")
            else:
                last = integer_value(lower, "a bound") + implied - 1
                upper = Constant(bounds.upper.at, last, type=types.INTEGER)
            dimensions.append(Dimension(lower, upper))
            if dimensions[-1].extent == 0:
                text = f"{symbol.name} has no elements: this bound is below the lower one"
                self._typer.diagnostics.warning(bounds.upper.at.position, text)
        return dimensions

    def _extent(self, owner: Symbol, written: Expression, what: str) -> Expression:
        """A bound or a length: a `Constant`, or what a procedure can work out on entry."""
        if isinstance(written, Star):
            raise written.at.mistake("* can be only the last upper bound of a dummy array")
        extent = self.checked(written)
        if not extent.type.is_integer:
            raise written.at.mistake(f"expected an INTEGER, but this is {extent.type}")
        if evaluate(extent) is not None:
            number = integer_value(extent, f"a {what}")
            if not INT_MIN <= number <= INT_MAX:
                raise extent.at.mistake(f"this {what} is out of range for INTEGER")
            return Constant(extent.at, number, type=types.INTEGER)
        if reason := self._reason_for_fixed_size(owner):
            raise extent.at.mistake(f"{owner.name} is {reason}, so this {what} must be constant")
        self._require_known_on_entry(owner, extent, what)
        return extent

    def _reason_for_fixed_size(self, symbol: Symbol) -> str | None:
        if self._scope.kind not in ("SUBROUTINE", "FUNCTION"):
            return "not in a procedure"
        if symbol in self._in_common:
            return "in COMMON"
        return "in SAVE" if symbol.is_saved else None

    def _require_known_on_entry(self, owner: Symbol, extent: Expression, what: str) -> None:
        pending = [extent]
        counters: set[Symbol] = set()
        while pending:
            match part := pending.pop():
                case Binary():
                    pending += part.left, part.right
                case Unary() | Conversion():
                    pending.append(part.operand)
                case Variable(symbol=symbol) if self._is_sized_later(symbol):
                    raise part.at.mistake(f"{symbol.name} must be declared before this {what}")
                case IntrinsicCall(arguments=[Variable(symbol=symbol) as asked, *rest]) if (
                    part.operation in _INQUIRIES and not self._is_sized_later(symbol)
                ):
                    self._read_by_size.setdefault(owner, []).append(symbol)
                    pending += [*_selectors(asked), *rest]
                case IntrinsicCall():
                    pending += part.arguments
                case Variable(symbol=symbol) if self._has_value_on_entry(symbol):
                    if self._size_depends_on(symbol, owner):
                        raise part.at.mistake(f"a {what} cannot use an element of {symbol.name}")
                    self._read_by_size.setdefault(owner, []).append(symbol)
                    pending += _selectors(part)
                case Variable(symbol=symbol) if symbol in counters:
                    pass  # It has its values from the constructor that it is in.
                case Variable():
                    raise part.at.mistake(f"a {what} can use only constants, dummies and COMMON")
                case ProcedureCall() if self._has_entries:
                    # Every entry works out every size, even from dummies that it was not given.
                    raise part.at.mistake(f"with ENTRY, a {what} cannot call {part.symbol.name}")
                case ProcedureCall():
                    pending += part.arguments
                case Reduction(operation="size", array=Section() as section) if (
                    not self._is_sized_later(section.element.symbol)
                ):
                    self._read_by_size.setdefault(owner, []).append(section.element.symbol)
                    pending += _section_selectors(section)
                    pending += [part.dimension] if part.dimension else []
                case Section(element=element):
                    pending += [*_section_selectors(part), replace(element, subscripts=[])]
                case Element():
                    pending.append(part.operand)
                case ArrayOperation():
                    pending += parts_of(part)
                case ImpliedDo(control=loop):
                    assert isinstance(loop.variable, Variable)
                    counters.add(loop.variable.symbol)
                    pending += [*part.items, *_limits(loop)]

    def _size_depends_on(self, symbol: Symbol, other: Symbol) -> bool:
        """Finding an element takes its array's bounds, so bounds must not go round in a circle."""
        reached, pending = {symbol}, [symbol]
        while pending:
            new = set(self._read_by_size.get(pending.pop(), ())) - reached
            reached |= new
            pending += new
        return other in reached

    @property
    def _has_entries(self) -> bool:
        return len(self._scope.procedures) > 1

    def _is_sized_later(self, symbol: Symbol) -> bool:
        """Lengths and local arrays are made on entry in the order in which they are settled."""
        is_local_array = symbol in self._unsettled and not self._has_value_on_entry(symbol)
        return is_local_array or symbol in self._lengths

    def _has_value_on_entry(self, symbol: Symbol) -> bool:
        is_outside = symbol in self._in_common or self._scope.is_hosts(symbol)
        return symbol.is_dummy or is_outside or symbol.role is Role.CONSTANT


def _one(symbol: Symbol) -> Constant:
    return Constant(symbol.at, 1, type=types.INTEGER)


def _selectors(variable: Variable) -> list[Expression]:
    ends = (variable.substring.first, variable.substring.last) if variable.substring else ()
    return [*variable.subscripts, *(end for end in ends if end)]


def _section_selectors(section: Section) -> list[Expression]:
    """What is written in its parentheses. An omitted bound was checked with its declaration."""
    ranges = [axis for axis in section.axes if isinstance(axis, Range)]
    limits = [limit for axis in ranges for limit in _limits(axis)]
    implied = [axis.variable for axis in ranges]
    implied += [bound for each in section.element.symbol.dimensions for bound in each if bound]
    return [each for each in (*limits, *_selectors(section.element)) if each not in implied]


def _limits(loop: LoopControl) -> list[Expression]:
    return [limit for limit in (loop.first, loop.last, loop.step) if limit]
