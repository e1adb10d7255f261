"""The values of constant expressions, as the running program would compute them."""

import math
import operator

from course_languages.pascal import tree, types
from course_languages.pascal.expressions import check_string_length
from course_languages.pascal.parse_expressions import RELATIONS
from fortran_backend.ir.evaluate import quotient
from fortran_backend.ir.types import F32, wrap
from fortran_backend.ir.values import floating

Scalar = int | float | str
_Edges = frozenset[int]
"""A set, as the numbers at which membership changes."""

_RELATIONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_ARITHMETIC = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "div": quotient,
    "mod": lambda left, right: left - quotient(left, right) * right,
    "and": operator.and_,
    "or": operator.or_,
}
_ON_MEMBERS = {"+": operator.or_, "*": operator.and_, "-": operator.gt}


def fold(expression: tree.Expression) -> Scalar:
    match expression:
        case tree.Constant():
            return expression.value
        case tree.Unary(operator="length", operand=operand) if operand.type is types.STRING:
            return len(str(fold(operand)))
        case tree.Unary(operator="length", operand=tree.Collection(items=items)):
            return len([fold(item) for item in items])
        case tree.Unary(operator="not"):
            return not fold(expression.operand)
        case tree.Unary(operator="-"):
            value = fold(expression.operand)
            return wrap(-value) if isinstance(value, int) else -float(value)
        case tree.Unary(operator="+" | "()"):
            return fold(expression.operand)
        case tree.Binary(right=right) if isinstance(right.type, types.Set):
            return _compare_sets(expression)
        case tree.Binary():
            return _binary(expression)
    raise tree.start_of(expression).mistake("this is not a constant")


def _binary(binary: tree.Binary) -> Scalar:
    left, right = fold(binary.left), fold(binary.right)
    if types.REAL in (binary.type, binary.left.type, binary.right.type):
        left, right = (floating(F32, float(each)).value for each in (left, right))
    if binary.operator in RELATIONS:
        return bool(_RELATIONS[binary.operator](left, right))
    if binary.operator in ("/", "div", "mod") and not right:
        raise binary.at.mistake("division by zero")
    result = _ARITHMETIC[binary.operator](left, right)
    if isinstance(result, str):
        check_string_length(result, binary.at)
        return result
    if isinstance(result, int):
        return wrap(result)
    if math.isinf(rounded := floating(F32, result).value):
        raise binary.at.mistake("this result is too large for a real")
    return rounded


def _compare_sets(binary: tree.Binary) -> bool:
    right = _set(binary.right)
    if binary.operator == "in":
        member = int(fold(binary.left))
        return sum(edge <= member for edge in right) % 2 == 1
    left = _set(binary.left)
    surplus, lack = bool(_combined("-", left, right)), bool(_combined("-", right, left))
    # Sets that each have something that the other lacks are not ordered.
    if surplus and lack:
        return binary.operator == "<>"
    return bool(_RELATIONS[binary.operator](surplus, lack))


def _set(expression: tree.Expression) -> _Edges:
    match expression:
        case tree.Unary():
            return _set(expression.operand)
        case tree.Binary():
            return _combined(expression.operator, _set(expression.left), _set(expression.right))
        case tree.Collection():
            edges: _Edges = frozenset()
            for low, high in map(tree.ends_of, expression.items):
                first, last = int(fold(low)), int(fold(high))
                edges = _combined("+", edges, frozenset({first, last + 1} if first <= last else ()))
            return edges
    raise tree.start_of(expression).mistake("this is not a constant")


def _combined(sign: str, left: _Edges, right: _Edges) -> _Edges:
    edges: list[int] = []
    in_left = in_right = False
    for edge in sorted(left | right):
        in_left, in_right = in_left ^ (edge in left), in_right ^ (edge in right)
        if _ON_MEMBERS[sign](in_left, in_right) != len(edges) % 2:
            edges.append(edge)
    return frozenset(edges)
