"""The specification statements of a unit."""

from fortran_backend.f77 import intrinsics, types
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.check.constants import converted, evaluate, folded, integer_value
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.expressions import (
    Binary,
    Constant,
    Conversion,
    Expression,
    IntrinsicCall,
    ProcedureCall,
    Reference,
    Star,
    Unary,
    Variable,
)
from fortran_backend.f77.symbols import Dimension, Procedure, Role, Symbol
from fortran_backend.f77.tokens import Token
from fortran_backend.f77.types import Type

MAX_RANK = 7
MAX_CHARACTER_LENGTH = 1 << 24
MAX_STATEMENT_FUNCTION_SIZE = 50_000


class Declarations:
    def __init__(self, typer: Typer) -> None:
        self._typer = typer
        self._scope = typer.scope
        self._bounds: dict[Symbol, tree.Declarator] = {}
        self._lettered: set[str] = set()
        self._declared: dict[Symbol, Token] = {}
        self._saved_blocks: list[Token] = []
        self.common: dict[str, list[Symbol]] = {}
        self._in_common: set[Symbol] = set()
        self.equivalences: list[list[Expression]] = []
        self.initial: list[tree.DataSet] = []

    def procedure(self, header: tree.Header) -> None:
        """A unit's first statement, or an ENTRY."""
        scope = self._scope
        procedure = Procedure(header, scope)
        scope.procedures.append(procedure)
        if header.kind == "ENTRY" and scope.kind not in ("FUNCTION", "SUBROUTINE"):
            raise header.at.mistake("ENTRY belongs in a FUNCTION or a SUBROUTINE")
        if scope.kind == "FUNCTION" and header.name:
            procedure.result = scope.decide(header.result_name or header.name, Role.VARIABLE)
            procedure.result.is_result = True
        elif scope.unit.header.is_recursive and header.name:
            scope.decide(header.name, Role.EXTERNAL)
        for name in header.dummies:
            if name.kind == "*" and procedure.result:
                raise name.mistake("a FUNCTION cannot have an alternate return")
            dummy = None if name.kind == "*" else scope.symbol(name)
            if dummy and (
                dummy in (*procedure.dummies, procedure.result) or dummy.name == procedure.name
            ):
                raise name.mistake(f"{dummy.name} appears twice in this statement")
            if dummy:
                dummy.is_dummy = True
            procedure.dummies.append(dummy)

    def declare(self, statement: tree.Specification) -> None:
        match statement:
            case tree.Implicit():
                self._implicit(statement)
            case tree.Declaration():
                self.initial += statement.initial
                for declarator in statement.declarators:
                    with self._typer.diagnostics.recovering:
                        self._declarator(declarator, statement.type)
            case tree.Common():
                for group in statement.groups:
                    for declarator in group.members:
                        with self._typer.diagnostics.recovering:
                            member = self._member(declarator)
                            self.common.setdefault(group.name, []).append(member)
            case tree.Equivalence():
                self.equivalences += statement.groups
            case tree.Parameter():
                for definition in statement.definitions:
                    self._parameter(definition)
            case tree.Attribute():
                self._attribute(statement)

    def _type(self, name: tree.TypeName, length: Expression | None) -> Type:
        base = name.base
        if length is None:
            return base
        if isinstance(length, Star):
            size = types.UNKNOWN_LENGTH
        else:
            size = integer_value(self._typer.value(length), "a length")
            if base.is_character and not 0 < size <= MAX_CHARACTER_LENGTH:
                raise length.at.mistake(f"a length is from 1 to {MAX_CHARACTER_LENGTH:,}")
        if not base.is_character and size not in types.SIZES.get(base.base, ()):
            sizes = " or ".join(f"{base.base}*{each}" for each in types.SIZES.get(base.base, ()))
            raise length.at.mistake(f"this size is not supported; use {sizes or 'a type'}")
        return Type(base.base, size)

    def _implicit(self, statement: tree.Implicit) -> None:
        if not self._scope.implicit or (self._lettered and not statement.rules):
            raise statement.at.mistake("IMPLICIT NONE must be the unit's only IMPLICIT statement")
        if not statement.rules:
            self._scope.implicit = {}
        for rule in statement.rules:
            for letter in rule.letters:
                if letter in self._lettered:
                    raise rule.at.mistake(f"the letter {letter} already has an IMPLICIT type")
                self._lettered.add(letter)
                self._scope.implicit[letter] = self._type(rule.type, rule.type.length)

    def _set_type(self, symbol: Symbol, type_: Type, at: Token) -> None:
        if symbol in self._declared:
            note = (self._declared[symbol].position, "first here")
            raise at.mistake(f"the type of {symbol.name} is declared twice", note)
        if symbol.type not in (types.UNTYPED, type_):
            raise at.mistake(f"{symbol.name} has already been used as {symbol.type}")
        self._declared[symbol], symbol.type = at, type_

    def _declarator(self, declarator: tree.Declarator, type_name: tree.TypeName | None) -> None:
        at = declarator.at
        symbol = self._scope.symbol(at)
        if type_name:
            type_ = type_name.base
            with self._typer.diagnostics.recovering:
                type_ = self._type(type_name, declarator.length or type_name.length)
            self._set_type(symbol, type_, at)
        elif declarator.length:
            raise declarator.length.at.mistake("a length belongs in a type statement")
        if declarator.bounds:
            self._scope.decide(at, Role.VARIABLE)
            if self._bounds.setdefault(symbol, declarator) is not declarator:
                note = (self._bounds[symbol].at.position, "first here")
                raise at.mistake(f"the bounds of {symbol.name} are declared twice", note)
            # Stands in until the bounds can be worked out, after every declaration.
            one = Constant(at, 1, type=types.INTEGER)
            symbol.dimensions = [Dimension(one, one)] * len(declarator.bounds)

    def _member(self, declarator: tree.Declarator) -> Symbol:
        symbol = self._scope.decide(declarator.at, Role.VARIABLE)
        refuse_argument(symbol, declarator.at, "COMMON")
        if symbol in self._in_common:
            raise declarator.at.mistake(f"{symbol.name} is already in COMMON")
        self._in_common.add(symbol)
        self._declarator(declarator, None)
        return symbol

    def _parameter(self, definition: tree.Assignment) -> None:
        at = definition.at
        symbol = self._scope.symbol(at)
        if symbol.role is not Role.UNDECIDED or symbol.is_dummy:
            note = (symbol.at.position, "it first appears here")
            raise at.mistake(
                f"{symbol.name} already has a meaning, so it cannot be a constant", note
            )
        type_ = self._scope.type_of(symbol, at)
        value = self._typer.assignable(self._typer.value(definition.value), type_)
        constant = folded(value, "the value of a PARAMETER")
        if type_.is_character and type_.size != types.UNKNOWN_LENGTH:
            constant = Constant(at, converted(constant.value, type_), type=type_)
        symbol.role, symbol.type, symbol.definition = Role.CONSTANT, constant.type, constant

    def _attribute(self, statement: tree.Attribute) -> None:
        scope, kind = self._scope, statement.kind
        if kind == "VALUE" and not self._typer.program.is_library:
            raise statement.at.mistake("VALUE is not FORTRAN 77, and is not supported")
        scope.saves_everything |= not statement.names and not statement.blocks
        self._saved_blocks += statement.blocks
        for name in statement.names:
            role = {"EXTERNAL": Role.EXTERNAL, "INTRINSIC": Role.INTRINSIC}.get(kind, Role.VARIABLE)
            if role is Role.EXTERNAL and self._is_supplied(name):
                role = Role.INTRINSIC
            symbol = scope.decide(name, role)
            symbol.is_by_value |= kind == "VALUE"
            if kind in ("SAVE", "INTRINSIC"):
                refuse_argument(symbol, name, kind)
                symbol.is_saved = kind == "SAVE"
            tables = (intrinsics.STANDARD, intrinsics.EXTENSIONS, intrinsics.SUBROUTINES)
            if kind == "INTRINSIC" and not any(symbol.name in table for table in tables):
                raise name.mistake(f"{symbol.name} is not an intrinsic procedure")

    def _is_supplied(self, name: Token) -> bool:
        """FORTRAN 66 has no INTRINSIC: there, EXTERNAL SIN names the compiler's own function."""
        typer = self._typer
        is_own = name.text in typer.defined or self._scope.symbol(name).is_dummy
        is_known = name.text in intrinsics.STANDARD or name.text in intrinsics.EXTENSIONS
        if is_own or not is_known or typer.program.is_library:
            return False
        text = f"the program does not define {name}, so this is the intrinsic function"
        typer.diagnostics.warning(name.position, text)
        return True

    def finish(self) -> None:
        """Work out what had to wait for every declaration."""
        recovering = self._typer.diagnostics.recovering
        header, result = self._scope.unit.header, self._scope.procedures[0].result
        if header.result and result:
            with recovering:
                self._set_type(result, self._type(header.result, header.result.length), result.at)
        if header.name and header.result_name and result:
            with recovering:
                self._scope.symbol(header.name).type = self._scope.type_of(result, result.at)
        for symbol, declarator in self._bounds.items():
            with recovering:
                symbol.dimensions = self._dimensions(symbol, declarator)
        for name in self._saved_blocks:
            if name.text not in self.common:
                self._typer.diagnostics.error(name.position, f"this unit has no COMMON /{name}/")

    def _dimensions(self, symbol: Symbol, declarator: tree.Declarator) -> list[Dimension]:
        if len(declarator.bounds) > MAX_RANK:
            raise declarator.at.mistake(f"an array has at most {MAX_RANK} dimensions")
        if symbol.is_result:
            raise declarator.at.mistake("the result of a function cannot be an array")
        dimensions = []
        for bounds in declarator.bounds:
            lower = self._bound(symbol, bounds.lower or Constant(symbol.at, 1, type=types.INTEGER))
            is_assumed = isinstance(bounds.upper, Star) and bounds is declarator.bounds[-1]
            upper = None if is_assumed and symbol.is_dummy else self._bound(symbol, bounds.upper)
            dimensions.append(Dimension(lower, upper))
            if dimensions[-1].extent == 0:
                text = f"{symbol.name} has no elements: this bound is below the lower one"
                self._typer.diagnostics.warning(bounds.upper.at.position, text)
        return dimensions

    def _bound(self, array: Symbol, written: Expression) -> Expression:
        if isinstance(written, Star):
            raise written.at.mistake("* can be only the last upper bound of a dummy array")
        bound = self._typer.integer(written)
        if evaluate(bound) is not None:
            return Constant(bound.at, integer_value(bound, "a bound"), type=types.INTEGER)
        if not array.is_dummy:
            raise bound.at.mistake(f"{array.name} is not a dummy, so its bounds must be constant")
        pending = [bound]
        while pending:
            match part := pending.pop():
                case Binary():
                    pending += part.left, part.right
                case Unary() | Conversion():
                    pending.append(part.operand)
                case IntrinsicCall():
                    pending += part.arguments
                case Variable(symbol=symbol) if symbol.is_dummy or symbol in self._in_common:
                    if len(symbol.dimensions) > 1 or symbol is array:
                        raise part.at.mistake(f"a bound cannot use an element of {symbol.name}")
                    pending += part.subscripts
                case Variable() | ProcedureCall():
                    raise part.at.mistake("a bound can use only constants, dummies and COMMON")
        return bound

    def statement_function(self, statement: tree.Assignment) -> bool:
        """Define a statement function, if that is what this statement does."""
        scope, typer, target = self._scope, self._typer, statement.target
        if not isinstance(target, Reference) or target.arguments is None or target.substring:
            return False
        names = [a.at for a in target.arguments if isinstance(a, Reference) and a.arguments is None]
        symbol = scope.symbol(target.at)
        is_free = symbol.role is Role.UNDECIDED and not symbol.is_dummy
        is_view = typer.program.is_library and symbol.name in intrinsics.MEMORY_VIEWS
        if not is_free or is_view or len(names) < len(target.arguments):
            return False
        outer = {name.text: scope.symbols.get(name.text) for name in names}
        if len(outer) < len(names):
            raise target.at.mistake(f"{symbol.name} has the same dummy argument twice")
        typer.expansion_size = 0
        try:
            symbol.formals = [self._formal(name) for name in names]
            type_ = scope.type_of(symbol, target.at)
            value = typer.assignable(typer.value(statement.value), type_)
        finally:
            for name, meaning in outer.items():
                scope.symbols.pop(name, None)
                scope.symbols.update({name: meaning} if meaning else {})
        if symbol.role is not Role.UNDECIDED:
            raise target.at.mistake(f"the statement function {symbol.name} refers to itself")
        if any(each.type.size == types.UNKNOWN_LENGTH for each in (symbol, *symbol.formals)):
            raise target.at.mistake("the lengths in a statement function must be constant")
        if typer.expansion_size > MAX_STATEMENT_FUNCTION_SIZE:
            limit = f"the limit of {MAX_STATEMENT_FUNCTION_SIZE:,} terms"
            raise target.at.mistake(f"{symbol.name} expands to more than {limit}")
        symbol.role, symbol.definition = Role.STATEMENT_FUNCTION, value
        symbol.expansion_size = typer.expansion_size
        return True

    def _formal(self, name: Token) -> Symbol:
        formal = Symbol(name)
        formal.role, formal.type = Role.VARIABLE, self._scope.symbol(name).type
        self._scope.symbols[name.text] = formal
        self._scope.type_of(formal, name)
        return formal


def refuse_argument(symbol: Symbol, at: Token, statement: str) -> None:
    if symbol.is_dummy or symbol.is_result:
        what = "a dummy argument" if symbol.is_dummy else "the result of a function"
        raise at.mistake(f"{symbol.name} is {what}, so it cannot appear in {statement}")
