"""The conditions of `#if` and `#elif`: C's integer expressions, in 64 bits."""

import operator
import re
from collections.abc import Callable
from typing import NamedTuple

from cards.diagnostics import Mistake
from cards.limits import MAX_NESTING, too_deep
from cards.preprocessor.lines import QUOTED, Line, joined, made_at
from cards.preprocessor.macros import NAME, Macros
from cards.source import printable

_BITS = 64
_DEFINED = re.compile(rf"\bdefined\b\s*(?:({NAME.pattern})|\(\s*({NAME.pattern})\s*\))?")
_TOKEN = re.compile(rf"[A-Za-z0-9_.]+|{QUOTED}|<<|>>|[<>=!]=|&&|\|\||\S")
_INTEGER = re.compile(r"(0x[0-9a-f]{1,16}|0b[01]{1,64}|0[0-7]{0,22}|[1-9][0-9]{0,19})(u?l*|l+u)")
_CHARACTER = re.compile(r"'([^'\\])'|'\\([0nt'\\])'")
_ESCAPES = {"0": "\0", "n": "\n", "t": "\t"}
_LOOSEST_FIRST = ("||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %")
_PRECEDENCE = {mark: n for n, marks in enumerate(_LOOSEST_FIRST, 1) for mark in marks.split()}


class _Value(NamedTuple):
    number: int
    is_unsigned: bool = False


def _wrapped(number: int, is_unsigned: bool) -> _Value:
    least = 0 if is_unsigned else -(1 << _BITS - 1)
    return _Value((number - least) % (1 << _BITS) + least, is_unsigned)


def _quotient(a: int, b: int) -> int:
    size = abs(a) // abs(b)
    return size if (a < 0) == (b < 0) else -size


_COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt,
    ">=": operator.ge, "&&": lambda a, b: bool(a and b), "||": lambda a, b: bool(a or b),
}  # fmt: skip
_ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "|": operator.or_, "^": operator.xor, "&": operator.and_, "+": operator.add, "-": operator.sub,
    "*": operator.mul, "/": _quotient, "%": lambda a, b: a - b * _quotient(a, b),
}  # fmt: skip
_UNARY: dict[str, Callable[[int], int]] = {"+": operator.pos, "-": operator.neg, "~": operator.inv}


def holds(condition: Line, macros: Macros) -> bool:
    parser = _Parser(macros.expanded(_with_defined_answered(condition, macros)))
    value = parser.conditional(is_used=True, depth=0)
    parser.expect("", "an operator")
    return value.number != 0


def _with_defined_answered(line: Line, macros: Macros) -> Line:
    parts = []
    kept = 0
    for found in _DEFINED.finditer(line.text):
        at, name = line.position(found.start()), found[1] or found[2]
        if name is None:
            raise Mistake(at, "write defined NAME or defined(NAME)")
        parts += [line.part(kept, found.start()), made_at(" 1 " if name in macros else " 0 ", at)]
        kept = found.end()
    return joined([*parts, line.part(kept)])


class _Parser:
    """Evaluates as it reads. An operand that C skips is not `is_used`, and may divide by zero."""

    def __init__(self, line: Line) -> None:
        self._line = line
        self._tokens = _TOKEN.finditer(line.text)
        self._next, self._index = "", 0
        self._take()

    def _take(self) -> str:
        taken, found = self._next, next(self._tokens, None)
        self._next = found[0] if found else ""
        self._index = found.start() if found else len(self._line.text.rstrip())
        return taken

    def _expected(self, what: str) -> Mistake:
        found = f"`{printable(self._next)}`" if self._next else "the end of the line"
        return Mistake(self._line.position(self._index), f"expected {what}, not {found}")

    def expect(self, token: str, what: str) -> None:
        if self._next != token:
            raise self._expected(what)
        self._take()

    def conditional(self, is_used: bool, depth: int) -> _Value:
        test = self._binary(1, is_used, depth)
        if self._next != "?":
            return test
        self._take()
        if_true = self.conditional(is_used and test.number != 0, depth + 1)
        self.expect(":", "`:`")
        if_false = self.conditional(is_used and test.number == 0, depth + 1)
        chosen = if_true if test.number else if_false
        return _wrapped(chosen.number, if_true.is_unsigned or if_false.is_unsigned)

    def _binary(self, loosest: int, is_used: bool, depth: int) -> _Value:
        left = self._unary(is_used, depth)
        while _PRECEDENCE.get(self._next, 0) >= loosest:
            index, mark = self._index, self._take()
            is_decided = (mark == "&&" and left.number == 0) or (mark == "||" and left.number != 0)
            right = self._binary(_PRECEDENCE[mark] + 1, is_used and not is_decided, depth)
            if mark in ("/", "%") and right.number == 0:
                if is_used:
                    raise Mistake(self._line.position(index), "this divides by zero")
                right = right._replace(number=1)
            left = _apply(mark, left, right)
        return left

    def _unary(self, is_used: bool, depth: int) -> _Value:
        if depth > MAX_NESTING:
            raise too_deep(self._line.position(self._index))
        if self._next not in ("(", "!", *_UNARY):
            return self._operand()
        mark = self._take()
        if mark == "(":
            value = self.conditional(is_used, depth + 1)
            self.expect(")", "`)`")
            return value
        value = self._unary(is_used, depth + 1)
        if mark == "!":
            return _Value(int(value.number == 0))
        return _wrapped(_UNARY[mark](value.number), value.is_unsigned)

    def _operand(self) -> _Value:
        if integer := _INTEGER.fullmatch(self._next.lower()):
            digits, suffix = integer.groups()
            is_octal = digits.startswith("0") and digits.isdigit()
            value = _wrapped(int(digits, 8 if is_octal else 0), "u" in suffix)
        elif character := _CHARACTER.fullmatch(self._next):
            value = _Value(ord(character[1] or _ESCAPES.get(character[2], character[2])))
        elif NAME.fullmatch(self._next):
            value = _Value(0)  # It is no macro, or it would be gone.
        else:
            raise self._expected("an integer or a name")
        self._take()
        return value


def _apply(mark: str, left: _Value, right: _Value) -> _Value:
    if mark in ("<<", ">>"):
        leftwards = right.number if mark == "<<" else -right.number
        distance = min(abs(leftwards), _BITS)
        shifted = left.number << distance if leftwards > 0 else left.number >> distance
        return _wrapped(shifted, left.is_unsigned)
    is_unsigned = left.is_unsigned or right.is_unsigned
    a, b = _wrapped(left.number, is_unsigned).number, _wrapped(right.number, is_unsigned).number
    if mark in _COMPARISONS:
        return _Value(int(_COMPARISONS[mark](a, b)))
    return _wrapped(_ARITHMETIC[mark](a, b), is_unsigned)
