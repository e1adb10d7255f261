"""The types that the binary operators take and give."""

from course_languages.pascal import tree
from course_languages.pascal.brackets import as_set, assignable, common_element
from course_languages.pascal.parse_expressions import RELATIONS
from course_languages.pascal.types import (
    BOOLEAN,
    INTEGER,
    NOTHING,
    NUMBERS,
    REAL,
    STRING,
    List,
    Ordinal,
    Set,
    Type,
    Unsettled,
    are_same,
)

_SET_OPERATORS = ("+", "-", "*", *RELATIONS)


def binary_type(binary: tree.Binary) -> Type:
    """Settles the operands, if the operator tells sets from lists."""
    operands = f"{binary.left.type} and {binary.right.type}"
    result = _result(binary.operator, binary.left, binary.right)
    if result is None:
        raise binary.at.mistake(f"{binary.at} cannot combine {operands}{_advice(binary)}")
    return BOOLEAN if binary.operator in RELATIONS else result


def _advice(binary: tree.Binary) -> str:
    if binary.operator in ("and", "or"):
        return "; put comparisons in parentheses"
    compares_list = binary.operator in RELATIONS and isinstance(binary.left.type, List)
    return "; lists cannot be compared, but an empty one has length 0" if compares_list else ""


def _result(operator: str, left: tree.Expression, right: tree.Expression) -> Type | None:
    one, other = left.type.base, right.type.base
    pair = {one, other}
    if operator == "in":
        members = as_set(right).type
        holds_it = isinstance(members, Set) and members.element.base in (one, NOTHING)
        return BOOLEAN if holds_it and isinstance(one, Ordinal) else None
    if operator in ("and", "or"):
        return BOOLEAN if pair == {BOOLEAN} else None
    if operator in ("div", "mod"):
        return INTEGER if pair == {INTEGER} else None
    if pair <= set(NUMBERS):
        return REAL if REAL in pair or operator == "/" else INTEGER
    if pair == {STRING}:
        return STRING if operator == "+" or operator in RELATIONS else None
    if one is other and isinstance(one, Ordinal):
        return one if operator in RELATIONS else None
    if operator == "+" and all(isinstance(each, List | Unsettled) for each in pair):
        return _joined(left, right)
    if operator in _SET_OPERATORS and all(isinstance(each, Set | Unsettled) for each in pair):
        return _of_sets(as_set(left).type, as_set(right).type)
    return None


def _joined(left: tree.Expression, right: tree.Expression) -> Type | None:
    match left.type, right.type:
        case Unsettled(element=one), Unsettled(element=other):
            element = REAL if {one, other} == {*NUMBERS} else common_element(one, other)
            return element and Unsettled(element)
        case List(element=one), List(element=other):
            return left.type if are_same(one, other) else None
        case List(), _:
            return assignable(right, left.type).type
    return assignable(left, right.type).type


def _of_sets(one: Type, other: Type) -> Type | None:
    assert isinstance(one, Set) and isinstance(other, Set)
    element = common_element(one.element.base, other.element.base)
    return Set("", element) if isinstance(element, Ordinal) else None
