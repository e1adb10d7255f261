"""The specification statements of a unit."""

from fortran_backend.f77 import intrinsics, later_intrinsics, types
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.arrays import shape_of
from fortran_backend.f77.check.array_values import array_value
from fortran_backend.f77.check.arrays.elementwise import scalar
from fortran_backend.f77.check.arrays.functions import ARRAY_FUNCTIONS
from fortran_backend.f77.check.constants import converted, folded, integer_value
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.check.extents import Extents
from fortran_backend.f77.check.namelists import declare_groups
from fortran_backend.f77.expressions import (
    Constant,
    Expression,
    Reference,
    Star,
)
from fortran_backend.f77.symbols import Procedure, Role, Symbol
from fortran_backend.f77.tokens import Token
from fortran_backend.f77.types import Type

MAX_STATEMENT_FUNCTION_SIZE = 50_000


class Declarations:
    def __init__(self, typer: Typer) -> None:
        self._typer = typer
        self._scope = typer.scope
        self._lettered: set[str] = set()
        self._has_implicit_none = False
        self._declared: dict[Symbol, Token] = {}
        self._saved_blocks: list[Token] = []
        self.common: dict[str, list[Symbol]] = {}
        self._in_common: set[Symbol] = set()
        self._extents = Extents(typer, self._in_common)
        self.equivalences: list[list[Expression]] = []
        self.initial: list[tree.DataSet | tree.InitialValue] = []
        implicit = self._scope.implicit
        implicit |= {letter: typer.program.default(each) for letter, each in implicit.items()}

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
                self._declaration(statement)
            case tree.Common():
                for group in statement.groups:
                    for declarator in group.members:
                        with self._typer.diagnostics.recovering:
                            member = self._member(declarator)
                            self.common.setdefault(group.name, []).append(member)
            case tree.Namelist():
                declare_groups(statement, self._typer)
            case tree.Equivalence():
                self.equivalences += statement.groups
            case tree.Parameter():
                for definition in statement.definitions:
                    self._parameter(definition.at, definition.value)
            case tree.Attribute():
                self._attribute(statement)

    def _type(self, name: tree.TypeName) -> Type:
        """The type that a word and its kind give, before any length."""
        if name.kind is None:
            return self._typer.program.default(name.base)
        self._extents.settle_for(name.kind)
        return self._typer.kinds.of_kind(name.base, self._typer.value(name.kind))

    def _sized(self, base: Type, length: Expression | None, owner: Symbol | None = None) -> Type:
        if length is None:
            return base
        if base.is_character and owner:
            return self._extents.declare_length(owner, length)
        if base.is_character:
            return self._extents.constant_length(length)
        size = types.UNKNOWN_LENGTH
        if not isinstance(length, Star):
            size = integer_value(self._extents.checked(length), "a length")
        return self._typer.kinds.of_size(base, size, length.at)

    def _implicit(self, statement: tree.Implicit) -> None:
        if self._has_implicit_none or (self._lettered and not statement.rules):
            raise statement.at.mistake("IMPLICIT NONE must be the unit's only IMPLICIT statement")
        if not statement.rules:
            self._scope.implicit, self._has_implicit_none = {}, True
        for rule in statement.rules:
            type_ = self._sized(self._type(rule.type), rule.type.length)
            for letter in rule.letters:
                if letter in self._lettered:
                    raise rule.at.mistake(f"the letter {letter} already has an IMPLICIT type")
                self._lettered.add(letter)
                self._scope.implicit[letter] = type_

    def _set_type(self, symbol: Symbol, type_: Type, at: Token) -> None:
        if symbol in self._declared:
            note = (self._declared[symbol].position, "first here")
            raise at.mistake(f"the type of {symbol.name} is declared twice", note)
        if symbol.type not in (types.UNTYPED, type_):
            raise at.mistake(f"{symbol.name} has already been used as {symbol.type}")
        self._declared[symbol], symbol.type = at, type_

    def _declaration(self, statement: tree.Declaration) -> None:
        recovering, name = self._typer.diagnostics.recovering, statement.type
        self.initial += statement.initial
        base = name.base if name else types.UNTYPED
        with recovering:
            base = self._type(name) if name else base
        attributes = [each for each in statement.attributes if each.kind != "PARAMETER"]
        is_constant = len(attributes) < len(statement.attributes)
        for declarator in statement.declarators:
            symbol, type_ = self._scope.symbol(declarator.at), base
            with recovering:
                if name is None:
                    self._untyped(declarator)
                    continue
                with recovering:
                    type_ = self._sized(base, declarator.length or name.length, symbol)
                self._set_type(symbol, type_, declarator.at)
                self._bounds(declarator)
                self._value(declarator, is_constant)
        for attribute in attributes:
            with recovering:
                self._attribute(attribute)

    def _untyped(self, declarator: tree.Declarator) -> None:
        """In DIMENSION or COMMON."""
        if declarator.length:
            raise declarator.length.at.mistake("a length belongs in a type statement")
        self._bounds(declarator)

    def _bounds(self, declarator: tree.Declarator) -> None:
        if declarator.bounds:
            symbol = self._scope.decide(declarator.at, Role.VARIABLE)
            self._extents.declare_bounds(symbol, declarator)

    def _value(self, declarator: tree.Declarator, is_constant: bool) -> None:
        at, value = declarator.at, declarator.value
        if value is None:
            if is_constant:
                raise at.mistake(f"the constant {at} needs a value, as in {at} = 1")
        elif is_constant:
            self._parameter(at, value)
        else:
            self._scope.decide(at, Role.VARIABLE)
            self.initial.append(tree.InitialValue(Reference(at, at.text, None, None), value))

    def _member(self, declarator: tree.Declarator) -> Symbol:
        symbol = self._scope.decide(declarator.at, Role.VARIABLE)
        refuse_argument(symbol, declarator.at, "COMMON")
        if symbol in self._in_common:
            raise declarator.at.mistake(f"{symbol.name} is already in COMMON")
        self._in_common.add(symbol)
        self._untyped(declarator)
        return symbol

    def _parameter(self, at: Token, written: Expression) -> None:
        symbol = self._scope.symbol(at)
        self._extents.settle_for(written)
        is_plain_array = symbol.role is Role.VARIABLE and bool(symbol.dimensions)
        is_stored = symbol.is_dummy or symbol.is_saved or symbol in self._in_common
        if is_stored or not (is_plain_array or symbol.role is Role.UNDECIDED):
            note = (symbol.at.position, "it first appears here")
            raise at.mistake(
                f"{symbol.name} already has a meaning, so it cannot be a constant", note
            )
        value = self._typer.any_rank(written)
        self._extents.settle_constant(symbol, shape_of(value))
        type_, what = self._scope.type_of(symbol, at), "the value of a PARAMETER"
        constant: Expression
        if symbol.dimensions:
            constant = array_value(self._typer, symbol, value, what)
        else:
            constant = folded(self._typer.assignable(scalar(value), type_), what)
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
            if kind in ("EXTERNAL", "INTRINSIC"):
                self._procedure_name(name, kind)
            else:
                _qualify(scope.decide(name, Role.VARIABLE), kind, name)

    def _procedure_name(self, name: Token, kind: str) -> None:
        is_intrinsic = kind == "INTRINSIC" or self._is_supplied(name)
        symbol = self._scope.decide(name, Role.INTRINSIC if is_intrinsic else Role.EXTERNAL)
        if kind == "INTRINSIC":
            refuse_argument(symbol, name, kind)
            tables = (intrinsics.STANDARD, intrinsics.EXTENSIONS, intrinsics.SUBROUTINES)
            if symbol.name in later_intrinsics.LACKING:
                raise name.mistake(f"{symbol.name} is an intrinsic procedure that is not supported")
            if not any(symbol.name in table for table in (*tables, ARRAY_FUNCTIONS)):
                raise name.mistake(f"{symbol.name} is not an intrinsic procedure")

    def _is_supplied(self, name: Token) -> bool:
        """FORTRAN 66 has no INTRINSIC: there, EXTERNAL SIN names the compiler's own function."""
        typer = self._typer
        is_own = name.text in typer.defined or self._scope.symbol(name).is_dummy
        function = typer.program.intrinsic(name.text)
        if is_own or typer.program.is_library:
            return False
        if name.text in later_intrinsics.SUBROUTINES or (function and function.is_system):
            # Other compilers have these in a library, so EXTERNAL is no mistake.
            return True
        if function is None:
            return name.text in intrinsics.SUBROUTINES
        text = f"the program does not define {name}, so this is the intrinsic function"
        typer.diagnostics.warning(name.position, text)
        return True

    def finish(self) -> None:
        """Work out what had to wait for every declaration."""
        recovering = self._typer.diagnostics.recovering
        header, result = self._scope.unit.header, self._scope.procedures[0].result
        if header.result and result:
            with recovering:
                type_ = self._sized(self._type(header.result), header.result.length, result)
                self._set_type(result, type_, result.at)
        self._extents.settle_all()
        if header.name and header.result_name and result:
            with recovering:
                self._scope.symbol(header.name).take_type_of(result, self._scope)
        for name in self._saved_blocks:
            if name.text not in self.common:
                self._typer.diagnostics.error(name.position, f"this unit has no COMMON /{name}/")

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
        earlier = len(scope.calls)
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
        symbol.calls = scope.calls[earlier:]
        del scope.calls[earlier:]
        return True

    def _formal(self, name: Token) -> Symbol:
        formal = Symbol(name)
        formal.role, formal.type = Role.VARIABLE, self._scope.symbol(name).type
        self._scope.symbols[name.text] = formal
        self._scope.type_of(formal, name)
        return formal


def _qualify(variable: Symbol, attribute: str, at: Token) -> None:
    if attribute == "SAVE":
        refuse_argument(variable, at, attribute)
        variable.is_saved = True
    elif attribute == "VALUE":
        variable.is_by_value = True
    elif attribute in ("TARGET", "VOLATILE"):
        # With no pointers, threads or signals, only another name can change it unseen.
        variable.may_have_alias = True
    elif not variable.is_dummy:
        raise at.mistake(f"{variable.name} is not a dummy argument, so it cannot have an INTENT")
    elif variable.intent:
        raise at.mistake(f"the INTENT of {variable.name} is declared twice")
    else:
        variable.intent = attribute.removeprefix("INTENT").strip("()")


def refuse_argument(symbol: Symbol, at: Token, statement: str) -> None:
    if symbol.is_automatic:
        raise at.mistake(f"the size of {symbol.name} varies, so it cannot appear in {statement}")
    if symbol.is_dummy or symbol.is_result:
        what = "a dummy argument" if symbol.is_dummy else "the result of a function"
        raise at.mistake(f"{symbol.name} is {what}, so it cannot appear in {statement}")
