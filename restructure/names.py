"""What a unit's declarations tell about its expressions. When in doubt, each answer is no."""

from __future__ import annotations

from cards.trees import nodes_in
from fortran_backend.f77 import intrinsics, later_intrinsics, specifiers, types
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.expressions import (
    Binary,
    Constant,
    Expression,
    Literal,
    LoopControl,
    Reference,
    Unary,
    references_in,
)
from fortran_backend.f77.signatures import Intrinsic
from fortran_backend.f77.types import Type

_INTRINSICS = intrinsics.STANDARD | intrinsics.EXTENSIONS
_ARITHMETIC = ("+", "-", "*", "/", "**")


class Names:
    def __init__(
        self, unit: tree.Unit, host: Names | None, has_unread_file: bool, has_macros: bool
    ) -> None:
        self.has_macros = has_macros
        """If so, a name may stand for any text, and a declaration may be one of several."""
        self.has_unread_file = has_unread_file
        self._is_complete = not (has_unread_file or has_macros)
        self._implicit: dict[str, Type] = dict.fromkeys("IJKLMN", types.INTEGER)
        self._types: dict[str, Type] = {}
        self._arrays: set[str] = set()
        self._procedures: set[str] = set()
        """Names that do not mean the intrinsic, if there is one."""
        self._formulas: dict[str, bool] = {}
        """Whether each statement function is pure."""
        self._unknown = {each.header.name.text for each in unit.internals if each.header.name}
        self._absent: set[str] = _dummies_of_only_some_entries(unit)
        self.has_long_reals: bool = any(map(_may_declare_long_real, (unit.header, *unit.body)))
        """Whether a value may be too small for DOUBLE PRECISION to tell from zero."""
        if host:
            self._absent |= host._absent
            self.has_long_reals |= host.has_long_reals
            self._implicit |= host._implicit
            self._unknown |= host._unknown
        for statement in (unit.header, *unit.body):
            self._declare(statement)
        if host:
            self._inherit(host)
        for statement in unit.body:
            if isinstance(statement, tree.Assignment) and self.defines_function(statement):
                self._formulas[statement.at.text] = self.is_pure(statement.value)

    def _declare(self, statement: tree.Statement) -> None:
        match statement:
            case tree.Header():
                self._procedures.update(dummy.text for dummy in statement.dummies)
                if name := statement.result_name or statement.name:
                    self._procedures.add(name.text)
                    if statement.result:
                        self._types[name.text] = statement.result.base
            case tree.Implicit():
                for rule in statement.rules:
                    self._implicit |= dict.fromkeys(rule.letters, rule.type.base)
            case tree.Declaration():
                self._arrays.update(each.name for each in statement.declarators if each.bounds)
                for declarator in statement.declarators if statement.type else ():
                    assert statement.type
                    self._types[declarator.name] = statement.type.base
                for attribute in statement.attributes:
                    self._declare(attribute)
            case tree.Common():
                for group in statement.groups:
                    self._arrays.update(each.name for each in group.members if each.bounds)
            case tree.Attribute(kind="EXTERNAL"):
                self._procedures.update(name.text for name in statement.names)
            case tree.Interface():
                self._unknown.update(b.header.name.text for b in statement.bodies if b.header.name)
            case tree.Parameter() if not statement.at.statement.text.startswith("PARAMETER("):
                # Without parentheses, a constant takes the type of its value.
                self._unknown.update(each.at.text for each in statement.definitions)

    def _inherit(self, host: Names) -> None:
        own = self._types.keys() | self._arrays | self._procedures
        self._arrays |= host._arrays - own
        self._procedures |= (host._procedures | host._formulas.keys()) - own
        self._types |= {name: type_ for name, type_ in host._types.items() if name not in own}
        # An undeclared name may be the host's, and so have its type by the host's rules.
        self._implicit = {
            letter: type_
            for letter, type_ in self._implicit.items()
            if host._implicit.get(letter) == type_
        }

    def defines_function(self, assignment: tree.Assignment) -> bool:
        target = assignment.target
        if not isinstance(target, Reference) or target.arguments is None or target.substring:
            return False
        return self._is_complete and target.name not in self._arrays

    def is_integer(self, expression: Expression) -> bool:
        return self._type(expression).is_integer

    def is_never_nan(self, expression: Expression) -> bool:
        type_ = self._type(expression)
        return type_.is_integer or type_.is_character or type_ == types.HOLLERITH

    def is_pure(self, expression: Expression) -> bool:
        """Whether evaluating it changes nothing, and gives the same value twice running."""
        for reference in references_in([expression]):
            name = reference.name
            if reference.arguments is None or name in self._arrays or self._formulas.get(name):
                continue
            intrinsic = self._intrinsic(name)
            if intrinsic is None or intrinsic.is_system:
                return False
        return not self.has_macros

    def is_harmless(self, expression: Expression) -> bool:
        """Whether it may be evaluated where the program would have skipped it.

        A subscript may be out of bounds, a divisor zero, a dummy not among those of the entry that
        was called, and a function may do anything.
        """
        for part in nodes_in(expression):
            if isinstance(part, Reference) and (part.arguments is not None or part.substring):
                return False
            if isinstance(part, Reference) and part.name in self._absent:
                return False
            if isinstance(part, Binary) and part.operator in ("/", "**"):
                return False
        return not self.has_macros

    def _intrinsic(self, name: str) -> Intrinsic | None:
        is_own = name in self._procedures or name in self._formulas or name in self._unknown
        if is_own or not self._is_complete:
            return None
        # sdfc calls a program's own procedure in place of an extension of the same name.
        return intrinsics.STANDARD.get(name)

    def _type(self, expression: Expression) -> Type:
        """Right in its base, or else UNTYPED."""
        match expression:
            case Constant():
                return expression.type
            case Literal(constant=Constant() as constant):
                return constant.type
            case Unary():
                return self._type(expression.operand)
            case Binary(operator="//"):
                return types.character(types.UNKNOWN_LENGTH)
            case Binary() if expression.operator in _ARITHMETIC:
                if self.is_integer(expression.left) and self.is_integer(expression.right):
                    return types.INTEGER
            case Reference() if not self.has_macros and expression.name not in self._unknown:
                return self._reference_type(expression)
        return types.UNTYPED

    def _reference_type(self, reference: Reference) -> Type:
        name = reference.name
        implicit = self._implicit.get(name[0]) if self._is_complete else None
        declared = self._types.get(name) or implicit or types.UNTYPED
        if reference.arguments is None or name in self._arrays:
            return declared
        if name in self._procedures or name in self._formulas:
            return declared
        if intrinsic := _INTRINSICS.get(name):
            if intrinsic.result == "i":
                gives_integer = True
            else:
                follows_arguments = intrinsic.result in ("same", "part")
                gives_integer = follows_arguments and all(map(self.is_integer, reference.arguments))
            # If it may be the program's own function instead, that must be an integer too.
            is_sure = self._intrinsic(name) is not None or declared.is_integer
            return types.INTEGER if gives_integer and is_sure else types.UNTYPED
        return types.UNTYPED if name in later_intrinsics.LACKING else declared


def _dummies_of_only_some_entries(unit: tree.Unit) -> set[str]:
    headers = [unit.header, *(each for each in unit.body if isinstance(each, tree.Header))]
    lists = [{dummy.text for dummy in header.dummies} for header in headers]
    return set.union(*lists) - set.intersection(*lists)


def _may_declare_long_real(statement: tree.Statement) -> bool:
    sizes: list[Expression | None] = []
    match statement:
        case tree.Header(result=tree.TypeName() as name) if name.base.is_real:
            sizes = [name.length, name.kind]
        case tree.Declaration(type=tree.TypeName() as name) if name.base.is_real:
            sizes = [name.length, name.kind, *(each.length for each in statement.declarators)]
        case tree.Implicit():
            names = [rule.type for rule in statement.rules if rule.type.base.is_real]
            sizes = [size for name in names for size in (name.length, name.kind)]
    return any(size is not None and size.at.text not in ("4", "8") for size in sizes)


def redefined_by(statement: tree.Statement) -> set[str]:
    """The names that may not be those of the DO loops around a statement; perhaps more."""
    names = {part.variable.at.text for part in nodes_in(statement) if isinstance(part, LoopControl)}
    changed: list[Expression] = []
    match statement:
        case tree.LogicalIf():
            return redefined_by(statement.action)
        case tree.Assignment():
            changed = [statement.target]
        case tree.Assign():
            changed = [statement.variable]
        case tree.Call(call=Reference(arguments=list() as arguments)):
            changed = arguments
        case tree.InputOutput():
            for name, value in statement.specifiers.items():
                changed += [value] if specifiers.is_answer(statement.kind, name) else []
            changed += references_in(statement.items) if statement.kind == "READ" else []
    return names | {each.at.text for each in changed}
