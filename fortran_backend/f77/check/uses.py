"""Every use of a variable in a checked unit: what is done with it, and inside which loops."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from fortran_backend.f77 import statements as tree
from fortran_backend.f77.arrays import ArrayOperation, Element, Range, Section, parts_of
from fortran_backend.f77.check.linear import Linear, Loop, Nest, Values, linear
from fortran_backend.f77.expressions import (
    Binary,
    Conversion,
    Expression,
    ImpliedDo,
    IntrinsicCall,
    LoopControl,
    ProcedureCall,
    SystemCall,
    Unary,
    Variable,
)
from fortran_backend.f77.intrinsics import CHANGED_ARGUMENTS
from fortran_backend.f77.specifiers import BUFFER_LENGTH, is_answer
from fortran_backend.f77.symbols import Role, Scope


class Action(Enum):
    READ = auto()
    WRITE = auto()
    PASS = auto()
    """It is an actual argument, so the procedure decides."""
    SCAN = auto()
    """It is the start of something whose end is not declared: a format, a buffer, or LOC's."""


class Use(NamedTuple):
    variable: Variable
    action: Action
    nest: Nest
    formals: Values
    """The arguments of the statement function that it is in."""

    def linear(self, expression: Expression) -> Linear | None:
        return linear(expression, self.formals)


def uses_in(scope: Scope) -> list[Use]:
    walk = _Walk()
    for symbol in scope.symbols.values():
        walk.read(symbol.length)
        for dimension in symbol.dimensions if symbol.is_dummy or symbol.is_automatic else ():
            walk.read(*dimension)
    for statement in scope.body:
        walk.statement(statement)
        walk.leave_loops(statement.ends_loops)
    return walk.uses


def uses_of(statement: tree.Statement) -> list[Use]:
    """With no regard to the loops around it."""
    walk = _Walk()
    walk.statement(statement)
    return walk.uses


def leaves(expression: Expression) -> Iterator[Expression]:
    """What the operators and intrinsic functions of an expression are applied to."""
    pending = [expression]
    while pending:
        match part := pending.pop():
            case Binary():
                pending += part.right, part.left
            case Unary() | Conversion():
                pending.append(part.operand)
            case SystemCall():
                yield part
            case IntrinsicCall() if part.operation not in ("loc", "len"):
                pending += part.arguments
            case _:
                yield part


class _Walk:
    """Recurses as deep as the parser did, within the same limits."""

    def __init__(self) -> None:
        self.uses: list[Use] = []
        self._nest: Nest = ()
        self._formals: Values = {}

    def statement(self, statement: tree.Statement) -> None:
        match statement:
            case tree.Assignment():
                self.read(statement.value)
                self._use(statement.target, Action.WRITE)
            case tree.Where():
                for arm in statement.arms:
                    self.read(arm.mask)
                    for masked in arm.body:
                        self.statement(masked)
            case tree.LogicalIf():
                self._test(statement.condition)
                self.statement(statement.action)
            case tree.Do(control=LoopControl() as control):
                self._enter_loop(control)
            case tree.Do():
                self._test(statement.condition)
                self._nest += (Loop(None),)
            case tree.Call(call=SystemCall()):
                self.read(statement.call)
            case tree.Call(call=IntrinsicCall() as call):
                changed = CHANGED_ARGUMENTS.get(call.operation)
                for number, argument in enumerate(call.arguments):
                    self._use(argument, Action.WRITE if number == changed else Action.READ)
            case tree.Call():
                self.read(statement.call)
            case tree.BlockIf() | tree.Else():
                self._test(statement.condition)
            case tree.ArithmeticIf():
                self._test(statement.value)
            case tree.ComputedGoto() | tree.Select():
                self._test(statement.selector)
            case tree.InputOutput():
                self._input_output(statement)
            case tree.Assign():
                self._use(statement.variable, Action.WRITE)
            case tree.AssignedGoto():
                self.read(statement.variable)
            case tree.Halt():
                self.read(statement.code)
            case tree.Return():
                self.read(statement.alternate)

    def read(self, *expressions: Expression | None) -> None:
        for expression in expressions:
            for leaf in leaves(expression) if expression else ():
                match leaf:
                    case Variable() | Section():
                        self._use(leaf, Action.READ)
                    case Element():
                        self.read(leaf.operand)
                    case ArrayOperation():
                        self._items(parts_of(leaf), Action.READ)
                    case ProcedureCall() if leaf.symbol.role is Role.STATEMENT_FUNCTION:
                        self._statement_function(leaf)
                    case ProcedureCall():
                        for argument in leaf.arguments:
                            self._use(argument, Action.PASS)
                    case SystemCall():
                        for dummy, argument in zip(leaf.dummies, leaf.arguments, strict=True):
                            self._use(argument, Action.WRITE if dummy.is_changed else Action.READ)
                    case IntrinsicCall():
                        action = Action.SCAN if leaf.operation == "loc" else Action.READ
                        self._use(leaf.arguments[0], action)

    def leave_loops(self, count: int) -> None:
        self._nest = self._nest[: len(self._nest) - count]

    def _use(self, expression: Expression, action: Action) -> None:
        if isinstance(expression, Section):
            self._section(expression, action)
            return
        if not isinstance(expression, Variable):
            self.read(expression)
            return
        self.uses.append(Use(expression, action, self._nest, self._formals))
        self.read(*expression.subscripts)
        if expression.substring:
            self.read(expression.substring.first, expression.substring.last)

    def _section(self, section: Section, action: Action) -> None:
        """Its triplets are loops around its element."""
        ranges = [axis for axis in section.axes if isinstance(axis, Range)]
        for axis in ranges:
            self._enter_loop(axis)
        if action is not Action.PASS:
            self._use(section.element, action)
        elif section.start is None:
            # The procedure gets a copy, which is then copied back.
            self._use(section.element, Action.READ)
            self._use(section.element, Action.WRITE)
        self.leave_loops(len(ranges))
        if action is Action.PASS and section.start:
            self._use(section.start, action)

    def _statement_function(self, call: ProcedureCall) -> None:
        self.read(*call.arguments)
        outer = self._formals
        given = zip(call.symbol.formals, call.arguments, strict=True)
        self._formals = {formal: linear(argument, outer) for formal, argument in given}
        self.read(call.symbol.definition)
        self._formals = outer

    def _test(self, condition: Expression | None) -> None:
        """A test of a loop's variable may keep the rest of the loop from some of its values."""
        if condition and self._nest:
            tested = {leaf.symbol for leaf in leaves(condition) if isinstance(leaf, Variable)}
            self._nest = tuple(
                loop._replace(may_skip=True) if loop.variable in tested else loop
                for loop in self._nest
            )
        self.read(condition)

    def _enter_loop(self, control: LoopControl) -> None:
        self.read(control.first, control.last, control.step)
        self._use(control.variable, Action.WRITE)
        self._nest += (_loop(control),)

    def _input_output(self, statement: tree.InputOutput) -> None:
        for name, value in statement.specifiers.items():
            is_internal_file = name == "UNIT" and value.type.is_character
            if name == "UNIT" and BUFFER_LENGTH in statement.specifiers:
                self._use(value, Action.SCAN)
                self._use(value, Action.WRITE if statement.kind == "WRITE" else Action.READ)
            elif is_answer(statement.kind, name) or (
                is_internal_file and statement.kind == "WRITE"
            ):
                self._use(value, Action.WRITE)
            elif name == "FMT" and isinstance(value, Variable) and value.subscripts:
                self._use(value, Action.READ if value.type.is_character else Action.SCAN)
            else:
                self.read(value)
        self._items(statement.items, Action.WRITE if statement.kind == "READ" else Action.READ)

    def _items(self, items: list[Expression], action: Action) -> None:
        for item in items:
            if isinstance(item, ImpliedDo):
                self._enter_loop(item.control)
                self._items(item.items, action)
                self.leave_loops(1)
            else:
                self._use(item, action)


def _loop(control: LoopControl) -> Loop:
    assert isinstance(control.variable, Variable)
    variable = control.variable.symbol
    first, last = linear(control.first, {}), linear(control.last, {})
    step = linear(control.step, {}) if control.step else Linear(1)
    length = last.minus(first).value if first and last else None
    if step is None or not step.value:
        if length is None:
            return Loop(variable)
        return Loop(variable, first, last, 1 if length >= 0 else -1, may_skip=True)
    if first and length is not None and length * step.value > 0:
        last = first.plus(Linear(length - length % step.value))
    elif length:
        # It is empty, unless --onetrip gives it its first turn.
        return Loop(variable, first, first, step.value, may_skip=True)
    return Loop(variable, first, last, step.value)
