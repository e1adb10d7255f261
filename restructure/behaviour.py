"""For the proof: a procedure as the questions that it asks and the actions that it takes."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

from fortran_backend.f77 import statements as tree
from restructure import formulas
from restructure.branches import compares_terms
from restructure.conditions import Written
from restructure.flow import Flow
from restructure.formulas import All, Formula, Question, leaves, text_key
from restructure.names import Names
from restructure.spelling import selector_start
from restructure.steps import Kind, Step, labels_in

_RETURN = (("RETURN", ()),)
_MAY_DO_NOTHING = (Kind.PASS, Kind.JUMP, Kind.TEST)
"""Such a step that comes down to itself, as `10 GO TO 10` does, is a loop and not an action."""
_CONSTANTS: dict[Hashable, str] = {(".TRUE.", ()): formulas.TRUE, (".FALSE.", ()): formulas.FALSE}


@dataclass(eq=False)
class Test:
    question: Question
    ways: dict[str, State]
    """For each possible answer."""
    step: Step
    also_answers: Hashable = None
    """The question about the temporary that takes the value."""


State = Step | Test | None
"""None stands for a loop that does nothing for ever."""


class Behaviour:
    def __init__(self, flow: Flow, names: Names, temporary: str, end_returns: bool) -> None:
        self.start = flow.steps[0]
        self._formats = flow.formats
        self._names = names
        self._temporary = temporary
        self._end_returns = end_returns
        self._counts = {step.next[0]: step for step in flow.steps if step.kind is Kind.COUNT}
        self._meanings: dict[Step, State] = {}
        """What each step comes down to. For an action, that is itself."""

    def settled(self, state: State) -> State:
        """The first test or action that control comes to."""
        passed: set[Step] = set()
        while isinstance(state, Step):
            if state not in self._meanings:
                self._meanings[state] = self._stands_for(state)
            if self._meanings[state] is state and state.kind not in _MAY_DO_NOTHING:
                break
            if state in passed:
                state = None
                break
            passed.add(state)
            state = self._meanings[state]
        self._meanings |= dict.fromkeys(passed, state)
        return state

    def _stands_for(self, step: Step) -> State:
        statement = step.statement
        if step.kind in (Kind.PASS, Kind.JUMP):
            return step.next[0]
        if isinstance(step.condition, Written):
            if_so, if_not = step.next
            return self._test(formulas.formula_of(step.condition, self._names), if_so, if_not, step)
        if step.kind is Kind.SIGN:
            return self._sign(step)
        if isinstance(statement, tree.Assignment) and statement.at.text == self._temporary:
            start = statement.at.index + len(self._temporary) + 1
            value = Written(statement.value, start, len(statement.at.statement.text))
            question = formulas.comparison(value, None, self._names)
            stored = ((self._temporary, ()), formulas.ZERO)
            return Test(question, dict.fromkeys(question.answers, step.next[0]), step, stored)
        return step

    def _sign(self, step: Step) -> Test:
        statement = step.statement
        assert isinstance(statement, tree.ArithmeticIf)
        value = Written.of(statement, statement.value)
        if compares_terms(statement, self._names):
            question = formulas.comparison(*value.bare.sides, self._names)
        else:
            question = formulas.comparison(value, None, self._names)
        negative, zero, positive = step.next
        ways: dict[str, State] = {formulas.LESS: negative, formulas.EQUAL: zero}
        return Test(
            question, ways | {formulas.GREATER: positive, formulas.UNORDERED: positive}, step
        )

    def _test(self, formula: Formula, if_so: State, if_not: State, step: Step) -> State:
        if isinstance(formula, All):
            if formula.is_denied:
                if_so, if_not = if_not, if_so
            # Where nothing is changed, and a last operand cannot go wrong, it makes no difference
            # whether that one is evaluated with the rest or only if they leave the answer open.
            parts = list(formula.parts)
            is_pure = all(leaf.question.is_pure for leaf in leaves(formula))
            while is_pure and len(parts) > 1 and all(e.is_harmless for e in leaves(parts[-1])):
                if_so = self._test(parts.pop(), if_so, if_not, step)
            rest = parts[0] if len(parts) == 1 else formulas.as_one_question(tuple(parts))
            return self._test(rest, if_so, if_not, step)
        question, holds_for, _ = formula
        if question.key in _CONSTANTS:
            return if_so if _CONSTANTS[question.key] in holds_for else if_not
        answers = question.answers | {formulas.UNORDERED}
        return Test(question, {a: if_so if a in holds_for else if_not for a in answers}, step)

    def action(self, step: Step) -> Hashable:
        """Equal for two steps that do the same."""
        statement, cards = step.statement, step.statement.at.statement
        match step.kind:
            case Kind.START:
                return step.kind
            case Kind.END:
                return _RETURN if self._end_returns else step.kind
            case Kind.COUNT | Kind.TURN:
                assert isinstance(statement, tree.Do) and statement.control
                start = statement.control.variable.at.index
                return step.kind, text_key(cards, start, len(cards.text))
            case Kind.SWITCH:
                return step.kind, text_key(cards, selector_start(statement), len(cards.text))
            case Kind.CASES:
                cases = (part for part in step.parts if isinstance(part, tree.Case) and part.ranges)
                return tuple(whole_key(part) for part in (statement, *cases))
        parts: list[Hashable] = []
        done = statement.at.index
        for label in labels_in(statement):
            parts.append(text_key(cards, done, label.at.index))
            format_ = self._formats.get(label.number)
            parts.append(whole_key(format_) if format_ else label.number)
            done = label.at.index + len(label.at.text)
        return (*parts, text_key(cards, done, len(cards.text)))

    def ways(self, step: Step) -> list[Step]:
        """Where control may go after an action, in an order that its text fixes.

        A loop's next turn depends on how the loop began, so that counts as a way too.
        """
        if step.kind is Kind.START:
            return step.next + sorted(step.named, key=lambda e: e.statement.at.statement.text)
        began = [self._counts[step]] if step.kind is Kind.TURN else []
        return step.next + step.named + began


def whole_key(statement: tree.Statement) -> Hashable:
    cards = statement.at.statement
    return text_key(cards, 0, len(cards.text))
