"""Checking the body of a unit, and finding whether control can reach its end."""

from cards.diagnostics import Diagnostics
from cards.spelling import did_you_mean
from course_languages.dana import tree
from course_languages.dana.check_expressions import ExpressionChecker
from course_languages.dana.symbols import Unit
from course_languages.dana.types import TEXT, UNTYPED
from course_languages.layout import Damage


class BodyChecker(ExpressionChecker):
    def __init__(
        self, unit: Unit, diagnostics: Diagnostics, damage: Damage, undeclared: set[str]
    ) -> None:
        super().__init__(unit, diagnostics, damage, undeclared)
        self._loops: list[tree.Loop] = []
        self._broken: set[tree.Loop] = set()
        self._unknown_loops: set[str] = set()
        self._is_reachable = True
        self._has_return = False

    def check(self) -> None:
        self._block(self.unit.body)
        if self.damage.may_hide_statements_of(self.unit.at):
            return
        name = self.unit.at
        if self.unit.result and not self._has_return:
            self.error(name, f"the function {name} has no 'return'")
        elif self.unit.result and self._is_reachable:
            text = f"the function {name} can reach its end without a 'return'"
            self.diagnostics.warning(name.position, text)

    def _block(self, body: list[tree.Statement]) -> None:
        for before, statement in zip([None, *body], body, strict=False):
            if isinstance(before, tree.Jump) and self._names_a_loop(statement):
                self.error(statement.at, f"write '{before.at}: {statement.at}'")
            else:
                self._statement(statement)
            if isinstance(statement, tree.Exit | tree.Return | tree.Jump):
                self._is_reachable = False

    def _names_a_loop(self, statement: tree.Statement) -> bool:
        """Without its colon, the name after a `break` parses as a call."""
        name = statement.at.text
        is_loop = any(loop.name == name for loop in self._loops)
        return isinstance(statement, tree.ProcedureCall) and is_loop and not self.unit.find(name)

    def _statement(self, statement: tree.Statement) -> None:
        match statement:
            case tree.Assignment():
                self._assignment(statement)
            case tree.ProcedureCall():
                self.call(statement.call, "procedure")
            case tree.Exit() if self.unit.result:
                text = f"{self.unit.name} is a function: leave it by 'return: value', not 'exit'"
                self._has_return = True
                self.error(statement.at, text)
            case tree.Return():
                self._return(statement)
            case tree.If():
                self._if(statement)
            case tree.Loop():
                self._loop(statement)
            case tree.Jump():
                self._jump(statement)

    def _assignment(self, assignment: tree.Assignment) -> None:
        wanted = self.type_of(assignment.target)
        if wanted.bounds:
            advice = "strcpy copies a string" if TEXT.accepts(wanted) else "assign its elements"
            wanted = self.error(assignment.at, f"an array cannot be assigned to; {advice}")
        self.expect(assignment.value, wanted, "the assigned value")

    def _return(self, statement: tree.Return) -> None:
        name, result = self.unit.name, self.unit.result
        self._has_return = True
        self.expect(statement.value, result or UNTYPED, f"the result of {name}")
        if not result and not self.unit.is_unread:
            self.error(statement.at, f"{name} has no result: leave it by 'exit', not 'return'")

    def _if(self, statement: tree.If) -> None:
        is_entered = self._is_reachable
        is_left = is_entered and statement.arms[-1].condition is not None
        for arm in statement.arms:
            if arm.condition:
                self.condition(arm.condition)
            self._is_reachable = is_entered
            self._block(arm.body)
            is_left |= self._is_reachable
        self._is_reachable = is_left

    def _loop(self, loop: tree.Loop) -> None:
        namesakes = [outer for outer in self._loops if loop.name and outer.name == loop.name]
        if namesakes:
            text = f"this loop is named {loop.name}, like one around it, which it hides"
            note = (namesakes[-1].at.position, "the outer loop is here")
            self.diagnostics.warning(loop.at.position, text, note)
        self._loops.append(loop)
        self._block(loop.body)
        self._is_reachable = self._loops.pop() in self._broken

    def _jump(self, jump: tree.Jump) -> None:
        loops = [loop for loop in self._loops if not jump.name or loop.name == jump.name.text]
        if loops:
            jump.loop = loops[-1]
            if isinstance(jump, tree.Break) and self._is_reachable:
                self._broken.add(jump.loop)
        elif self.damage.may_hide_statements_of(self.unit.at):
            return  # The loop may be among them.
        elif not jump.name:
            self.error(jump.at, f"this '{jump.at}' is not within a loop")
        elif jump.name.text not in self._unknown_loops:
            self._unknown_loops.add(jump.name.text)
            guess = did_you_mean(jump.name.text, (loop.name for loop in self._loops if loop.name))
            text = f"this '{jump.at}' is not within a loop named {jump.name}{guess}"
            self.error(jump.name, text)
