"""What checking finds out: symbols, storage, procedures and the whole program."""

from __future__ import annotations

from enum import Enum
from math import prod
from typing import NamedTuple

from cards.spelling import did_you_mean
from fortran_backend.f77.expressions import BitPattern, Constant, Expression, Overrun, ProcedureCall
from fortran_backend.f77.intrinsics import EXTENSIONS, STANDARD
from fortran_backend.f77.real_8 import widened
from fortran_backend.f77.signatures import Intrinsic
from fortran_backend.f77.statements import Header, Statement, Unit
from fortran_backend.f77.tokens import Token
from fortran_backend.f77.types import INTEGER, REAL, UNTYPED, Type

ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"


class Role(Enum):
    UNDECIDED = "name"
    VARIABLE = "variable"
    CONSTANT = "named constant"
    EXTERNAL = "procedure"
    INTRINSIC = "intrinsic procedure"
    STATEMENT_FUNCTION = "statement function"
    NAMELIST = "NAMELIST group"
    MEMORY = "view of memory"


class Dimension(NamedTuple):
    lower: Expression
    upper: Expression | None
    """None for an assumed size."""

    @property
    def constant_bounds(self) -> tuple[int, int] | None:
        if not (isinstance(self.lower, Constant) and isinstance(self.upper, Constant)):
            return None
        lower, upper = self.lower.value, self.upper.value
        return (lower, upper) if isinstance(lower, int) and isinstance(upper, int) else None

    @property
    def extent(self) -> int | None:
        bounds = self.constant_bounds
        return max(0, bounds[1] - bounds[0] + 1) if bounds else None


class Area:
    """Storage: a COMMON block, a group of equivalenced variables, or one variable."""

    def __init__(self, name: str, at: Token, is_common: bool = False) -> None:
        self.name = name
        self.at = at
        self.is_common = is_common
        self.size = 0
        self.alignment = 8
        self.contents = bytearray()
        self.initialised: list[range] = []
        """The bytes that have an initial value, even if that is zero."""
        self.members: dict[int, str] = {}
        """A name that shared storage has at each offset."""
        self.is_saved = is_common
        self.is_shared = is_common


class Symbol:
    def __init__(self, at: Token) -> None:
        self.name = at.text
        self.link_name = at.text
        """For a procedure, its key in the program. An internal one's has its host's name too."""
        self.at = at
        self.role = Role.UNDECIDED
        self.type = UNTYPED
        self.dimensions: list[Dimension] = []
        self.is_dummy = False
        self.is_result = False
        self.is_by_value = False
        self.is_saved = False
        self.intent = ""
        self.length: Expression | None = None
        """For a CHARACTER, a length that is worked out on entry."""
        self.calls: list[ProcedureCall] = []
        """For a statement function, those that it makes. They are the unit's once it is used."""
        self.gives_length = False
        """For a function, whether it works out the length of its own result."""
        self.is_subroutine: bool | None = None
        """For a procedure, how this unit has called it."""
        self.area: Area | None = None
        self.offset = 0
        self.alignment = 8
        """Its address is known to be a multiple of this."""
        self.overrun = Overrun.NONE
        """Of every reference to it."""
        self.may_have_alias = False
        """For a dummy, whether its storage may also be reached in another way during a call."""
        self.definition: Expression | None = None
        """The value of a named constant, or the expression of a statement function."""
        self.formals: list[Symbol] = []
        self.is_used = False
        """Of a statement function."""
        self.members: list[Symbol] = []
        """Of a NAMELIST group."""
        self.expansion_size = 0

    def take_type_of(self, result: Symbol, scope: Scope) -> None:
        """For the name by which a function is called. `result` is the variable in its `scope`."""
        self.type = scope.type_of(result, result.at)
        self.gives_length = result.length is not None

    @property
    def is_shared(self) -> bool:
        """Whether it is in COMMON or EQUIVALENCE."""
        return self.area is not None and self.area.is_shared

    @property
    def is_automatic(self) -> bool:
        """Whether it is a local whose size is worked out on entry."""
        is_adjustable = any(each.upper and each.extent is None for each in self.dimensions)
        return not self.is_dummy and (is_adjustable or self.length is not None)

    @property
    def is_declared_one(self) -> bool:
        """Old programs write a last bound of 1 for an array of any size."""
        return bool(self.dimensions) and self.dimensions[-1].extent == 1

    @property
    def element_count(self) -> int | None:
        extents = [dimension.extent for dimension in self.dimensions]
        return None if None in extents else prod(extent or 0 for extent in extents)

    @property
    def size(self) -> int:
        """In bytes, of a variable whose size is constant."""
        return (self.element_count or 0) * self.type.size


class Procedure:
    """The main program, a subprogram, or an ENTRY. An alternate return's dummy is None."""

    def __init__(self, header: Header, scope: Scope) -> None:
        self.header = header
        self.scope = scope
        self.name = header.name.text if header.name else ""
        self.link_name = scope.link_name or self.name
        self.dummies: list[Symbol | None] = []
        self.result: Symbol | None = None

    @property
    def passed_dummies(self) -> list[Symbol]:
        return [dummy for dummy in self.dummies if dummy]

    @property
    def gives_length(self) -> bool:
        """Whether it is a function that works out the length of its result on entry."""
        return self.result is not None and self.result.length is not None


class Scope:
    """One program unit."""

    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        self.kind = unit.header.kind
        self.symbols: dict[str, Symbol] = {}
        self.implicit = {letter: INTEGER if "I" <= letter <= "N" else REAL for letter in ALPHABET}
        self.procedures: list[Procedure] = []
        self.body: list[Statement] = []
        """The executable statements and ENTRYs."""
        self.labels: dict[int, Statement] = {}
        self.jump_targets: set[int] = set()
        self.assigned_labels: dict[int, None] = {}
        self.calls: list[ProcedureCall] = []
        self.passed_procedures: list[tuple[Symbol, Token]] = []
        self.saves_everything = False
        self.sized_on_entry: list[Symbol] = []
        self.bit_patterns: list[BitPattern] = []
        self.internals: list[Scope] = []
        self.host: Scope | None = None
        """Of an internal procedure, for which alone the rest of these matter."""
        self.link_name = ""
        self.own_names: set[str] = set()
        """Those that it declares, which hide its host's."""
        self.borrowed: set[Symbol] = set()
        """The host's symbols that it names."""
        self.captured: list[Symbol] = []
        """The host's variables that it gets as hidden arguments."""

    @property
    def procedures_used(self) -> list[tuple[Symbol, Token]]:
        """Each that it passes or calls, with the place."""
        return [*self.passed_procedures, *((call.symbol, call.at) for call in self.calls)]

    def find(self, name: str) -> Symbol | None:
        """What a name means so far, here or in the host."""
        symbol = self.symbols.get(name)
        if symbol or self.host is None or name in self.own_names:
            return symbol
        if symbol := self.host.find(name):
            self.borrowed.add(symbol)
        return symbol

    def is_hosts(self, symbol: Symbol) -> bool:
        return self.host is not None and self.host.symbols.get(symbol.name) is symbol

    def symbol(self, name: Token) -> Symbol:
        return self.find(name.text) or self.symbols.setdefault(name.text, Symbol(name))

    def type_of(self, symbol: Symbol, at: Token) -> Type:
        """The symbol's type, which from now on is fixed."""
        if symbol.type is UNTYPED:
            if self.host and self.is_hosts(symbol):
                return self.host.type_of(symbol, at)
            symbol.type = self.implicit.get(symbol.name[0], INTEGER)
            if symbol.name[0] not in self.implicit:
                typed = (name for name, each in self.symbols.items() if each.type is not UNTYPED)
                guess = did_you_mean(symbol.name, typed)
                raise at.mistake(f"{symbol.name} has no type, and IMPLICIT NONE is in force{guess}")
        return symbol.type

    def decide(self, name: Token, role: Role) -> Symbol:
        """The symbol of a name, which must have this role if it has one yet."""
        symbol = self.symbol(name)
        if symbol.role not in (Role.UNDECIDED, role):
            text = f"{symbol.name} is {with_article(symbol.role)}, not {with_article(role)}"
            raise name.mistake(text, (symbol.at.position, f"{symbol.name} first appears here"))
        symbol.role = role
        return symbol


def with_article(role: Role) -> str:
    return f"{'an' if role is Role.INTRINSIC else 'a'} {role.value}"


class Program:
    def __init__(self, is_library: bool, real_8: bool = False) -> None:
        self.is_library = is_library
        """The run-time library has no main program, and the dialect of docs/library.md."""
        self.scopes: list[Scope] = []
        self.procedures: dict[str, Procedure] = {}
        self.common: dict[str, Area] = {}
        self.specifiers: set[str] = set()
        """The names of those that its input and output statements have, apart from INQUIRE's."""
        self.real_8 = real_8
        self.asks_for_quadruple = False

    def intrinsic(self, name: str) -> Intrinsic | None:
        """The intrinsic function of this name, with the types that it has in this program."""
        found = STANDARD.get(name) or EXTENSIONS.get(name)
        return widened(found) if found and self.real_8 else found

    def default(self, type_: Type) -> Type:
        """What a type means where no size or kind is written."""
        is_widened = self.real_8 and type_.part == REAL
        return Type(type_.base, 2 * type_.size) if is_widened else type_
