"""The proof that a unit and its restructured text do the same.

The text is expanded as `sdf2fort` would, and both are read afresh. They are then walked side by
side from each entry. At every pair of places, both must take the same action or ask the same
question, and each way on from there leads to another such pair. So every run of one is a run of the
other. Nothing that the restructuring decided is trusted.
"""

from collections import Counter
from collections.abc import Hashable, Iterable

from cards.card import Card
from cards.diagnostics import Mistake
from cards.source import Position
from cards.statement import Statement
from fortran_backend.f77 import statements as tree
from restructure.behaviour import Behaviour, State, Test, whole_key
from restructure.flow import is_action, read_flow
from restructure.layout import comment_line, remarks_of
from restructure.names import Names
from restructure.steps import Step


class Disproved(Mistake):
    """Where in the original the two part."""


def prove_same(old: tree.Unit, new: tree.Unit, names: Names, temporary: str) -> None:
    """`temporary` is a name that the old one does not use."""
    at = old.header.at.position
    if _declarations(old, names, temporary) != _declarations(new, names, temporary):
        raise Disproved(at, "its declarations differ")
    end_returns = old.header.kind != "PROGRAM"
    first = Behaviour(read_flow(old, names), names, temporary, end_returns)
    second = Behaviour(read_flow(new, names), names, temporary, end_returns)
    pending: list[tuple[State, State]] = [(first.start, second.start)]
    seen = set()
    while pending:
        one, other = pending.pop()
        pair = (first.settled(one), second.settled(other))
        if pair in seen:
            continue
        seen.add(pair)
        following = _following(first, second, *pair)
        if following is None:
            raise Disproved(_position(pair[0]) or at, "here the result would do something else")
        pending += following


def _following(
    first: Behaviour, second: Behaviour, one: State, other: State
) -> list[tuple[State, State]] | None:
    """The pairs that come next; None if the two differ here."""
    if isinstance(one, Test) and isinstance(other, Test):
        if one.question.key != other.question.key:
            return None
        answers = sorted(one.question.answers)
        return [(_answered(first, one, a), _answered(second, other, a)) for a in answers]
    if isinstance(one, Step) and isinstance(other, Step):
        ways, other_ways = first.ways(one), second.ways(other)
        if first.action(one) != second.action(other) or len(ways) != len(other_ways):
            return None
        return list(zip(ways, other_ways, strict=True))
    return [] if one is other else None


def _answered(behaviour: Behaviour, test: Test, answer: str) -> State:
    """Where control goes. A pure question that is asked again at once gets the same answer."""
    known = {test.also_answers, test.question.key if test.question.is_pure else None}
    asked = set()
    state = behaviour.settled(test.ways[answer])
    while isinstance(state, Test) and state.question.key in known:
        if state in asked:
            return None
        asked.add(state)
        state = behaviour.settled(state.ways[answer])
    return state


def _position(state: State) -> Position | None:
    step = state.step if isinstance(state, Test) else state
    return step.statement.at.position if step else None


def _declarations(unit: tree.Unit, names: Names, temporary: str) -> list[Hashable]:
    """In their order, but for DATA. Formats are compared where they are used."""
    statements: list[tree.Statement] = [unit.header] if unit.header.name else []
    statements += [each for each in unit.body if not is_action(each, names)]
    added = (f"DOUBLEPRECISION{temporary}", ())
    ordered = (s for s in statements if not isinstance(s, tree.Format | tree.Data))
    data = Counter(whole_key(each) for each in statements if isinstance(each, tree.Data))
    return [*(key for key in map(whole_key, ordered) if key != added), frozenset(data.items())]


def prove_comments_kept(old: Iterable[Statement | Card], new: Iterable[Statement | Card]) -> None:
    written = Counter(text for text, _ in _comments(new))
    for text, card in _comments(old):
        written[text] -= 1
        if written[text] < 0:
            raise Disproved(card.position(), "this comment would be lost")


def _comments(lines: Iterable[Statement | Card]) -> Iterable[tuple[str, Card]]:
    for line in lines:
        for card in [line] if isinstance(line, Card) else line.all_cards:
            if card.is_comment:
                yield comment_line(card).strip(" \t"), card
        if isinstance(line, Statement):
            yield from ((remark, line.cards[0]) for remark in remarks_of(line))
