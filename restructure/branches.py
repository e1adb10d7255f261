"""Making two-way tests of arithmetic IFs, and one test of two that go the same way."""

from collections import Counter

from fortran_backend.f77 import statements as tree
from restructure.conditions import Condition, Either, Never, Not, Relation, Written, parts_of
from restructure.names import Names
from restructure.steps import Kind, Step, reached
from restructure.units import Unfit

_LONGEST_JOINED = 90
"""Characters of a joined condition, blanks apart."""


def compares_terms(statement: tree.ArithmeticIf, names: Names) -> bool:
    """Whether it only asks if two integers are equal, as `IF (I-J) 1,2,1` does.

    Their difference is zero just when they are, even if it overflows. Its sign is another matter.
    """
    negative, _, positive = (label.number for label in statement.targets)
    value = Written.of(statement, statement.value).bare
    is_difference = value.operator == "-" and value.expression.at.index > value.start
    return negative == positive and is_difference and names.is_integer(statement.value)


def lower_signs(start: Step, names: Names, temporary: str) -> bool:
    """Returns whether `temporary` is used. As with gfortran, a NaN takes the third way."""
    is_used = False
    for step in reached([start]):
        if step.kind is not Kind.SIGN:
            continue
        statement = step.statement
        assert isinstance(statement, tree.ArithmeticIf)
        value = Written.of(statement, statement.value)
        negative, zero, positive = step.next
        if negative is positive:
            is_difference = compares_terms(statement, names)
            _make_test(step, Relation(value, "==", is_difference=is_difference), zero, positive)
        elif zero is positive:
            _make_test(step, Relation(value, "<"), negative, positive)
        elif negative is zero:
            _make_test(step, Relation(value, "<="), zero, positive)
        elif names.is_pure(statement.value):
            _test_twice(step, Relation(value, ""), names.is_integer(statement.value))
        elif names.has_long_reals:
            raise Unfit(statement.at.position, "this value may not fit in DOUBLE PRECISION")
        else:
            is_used = True
            test = Step(Kind.SIGN, statement, step.rank, step.loop, step.next)
            step.kind, step.temporary, step.next = Kind.ACT, temporary, [test]
            _test_twice(test, Relation(value, "", temporary), is_integer=False)
    return is_used


def _make_test(step: Step, condition: Condition, if_so: Step, if_not: Step) -> None:
    step.kind, step.condition, step.next = Kind.TEST, condition, [if_so, if_not]


def _test_twice(step: Step, relation: Relation, is_integer: bool) -> None:
    """Ask first for the way that comes first in the text."""
    ways = dict(zip(("<", "==", ">"), step.next, strict=True))
    # `>` does not hold for a NaN, so that way can only be what is left.
    askable = [operator for operator in ways if is_integer or operator != ">"]
    first, second = sorted(askable, key=lambda operator: ways[operator].rank)[:2]
    (rest,) = ways.keys() - {first, second}
    other = Step(Kind.TEST, step.statement, ways[second].rank, step.loop)
    last = relation._replace(operator=second, otherwise=rest if is_integer else "")
    _make_test(other, last, ways[second], ways[rest])
    _make_test(step, relation._replace(operator=first), ways[first], other)


def join_tests(start: Step, names: Names) -> None:
    """`IF (A) GO TO 1` and then `IF (B) GO TO 1` is `IF (A .OR. B) GO TO 1`."""
    steps = reached([start])
    ways_in = Counter(other for step in steps for other in (*step.next, *step.named, step.join))
    for step in steps:
        while _is_joinable(step) and _join(step, ways_in, names):
            pass


def _is_joinable(step: Step) -> bool:
    is_own_form = isinstance(step.statement, tree.BlockIf | tree.Else | tree.Do)
    is_test = step.kind is Kind.TEST and not isinstance(step.condition, Never)
    return is_test and not is_own_form and step.next[0] is not step.next[1]


def _join(step: Step, ways_in: Counter[Step | None], names: Names) -> bool:
    for second, shared in (step.next, step.next[::-1]):
        if ways_in[second] > 1 or not _is_joinable(second) or shared not in second.next:
            continue
        # A comment starts a new thought, unless only joining keeps the two paths from meeting.
        if second.notes.comments and ways_in[shared] > 2:
            continue
        first_part, second_part = _leading_to(shared, step), _leading_to(shared, second)
        if not _may_join(first_part, second_part, names):
            continue
        (other,) = (each for each in second.next if each is not shared)
        _make_test(step, Either(first_part, second_part), shared, other)
        step.notes += second.notes
        second.kind = Kind.PASS
        ways_in[shared] -= 1
        return True
    return False


def _leading_to(target: Step, test: Step) -> Condition:
    assert test.condition
    return test.condition if test.next[0] is target else Not(test.condition)


def _may_join(first: Condition, second: Condition, names: Names) -> bool:
    """FORTRAN may evaluate both operands of .OR., and in either order. So the first must change
    nothing, and the second must be safe where the first would have skipped it."""
    firsts, seconds = list(parts_of(first)), list(parts_of(second))
    return (
        sum(part.end - part.start for part in firsts + seconds) <= _LONGEST_JOINED
        and all(names.is_pure(part.expression) for part in firsts)
        and all(names.is_harmless(part.expression) for part in seconds)
    )
