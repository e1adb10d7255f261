"""The grammar of expressions, on a cursor over one statement's tokens."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from cards.diagnostics import Mistake
from cards.limits import MAX_CHAIN, MAX_NESTING, too_deep, too_long
from fortran_backend.f77 import types
from fortran_backend.f77.expressions import (
    Binary,
    BitPattern,
    ComplexConstant,
    Constant,
    Constructor,
    Expression,
    ImpliedDo,
    KeywordArgument,
    Label,
    Literal,
    LoopControl,
    Reference,
    Star,
    Substring,
    Triplet,
    Unary,
)
from fortran_backend.f77.numeric_model import exceeds, huge_integer, too_large
from fortran_backend.f77.tokens import Token
from fortran_backend.ir.types import INT_MAX, wrap

_Item = TypeVar("_Item")

_EQUIVALENCE, _OR, _AND, _NOT, _RELATION, _CONCATENATION, _SUM, _PRODUCT, _POWER = range(9)
_PRECEDENCE = {
    ".EQV.": _EQUIVALENCE,
    ".NEQV.": _EQUIVALENCE,
    ".OR.": _OR,
    ".AND.": _AND,
    **dict.fromkeys(("==", "!=", "<", "<=", ">", ">="), _RELATION),
    "//": _CONCATENATION,
    "+": _SUM,
    "-": _SUM,
    "*": _PRODUCT,
    "/": _PRODUCT,
    "**": _POWER,
}
_RADIXES = {"B": 2, "O": 8, "Z": 16, "X": 16}
_DEPTH_CHANGE = {"(": 1, ")": -1}
_MAX_LABEL = 99999


class ExpressionParser:
    def __init__(self, tokens: list[Token]) -> None:
        self._tokens = tokens
        self._index = 0
        self.token = tokens[0]
        self._depth = 0
        self._operators = 0
        self._open_constructors = 0

    def advance(self) -> Token:
        token = self.token
        if token.kind != "end":
            self._index += 1
            self.token = self._tokens[self._index]
        return token

    def peek(self, distance: int = 1) -> Token:
        return self._tokens[min(self._index + distance, len(self._tokens) - 1)]

    def accept(self, kind: str) -> Token | None:
        return self.advance() if self.token.kind == kind else None

    def accept_keyword(self, word: str) -> Token | None:
        return self.advance() if self.token.kind == "keyword" and self.token.text == word else None

    def expect(self, kind: str, what: str = "") -> Token:
        if self.token.kind != kind:
            raise self.expected(what or f"'{kind}'")
        return self.advance()

    def expected(self, what: str) -> Mistake:
        found = {"end": "the end of the statement", "text": "a character constant"}.get(
            self.token.kind, f"'{self.token.text}'"
        )
        if self.token.kind == "hollerith":
            found = "a Hollerith constant"
        return self.token.mistake(f"expected {what}, but found {found}")

    def name(self) -> Token:
        return self.expect("name", "a name")

    def label(self) -> Label:
        token = self.expect("integer", "a statement label")
        digits = token.text.lstrip("0")
        if not digits or len(digits) > len(str(_MAX_LABEL)):
            raise token.mistake(f"a statement label is a number from 1 to {_MAX_LABEL}")
        return Label(token, int(digits))

    def list_of(self, item: Callable[[], _Item]) -> list[_Item]:
        items = [item()]
        while self.accept(","):
            items.append(item())
        return items

    def parenthesised(self, inside: Callable[[], _Item]) -> _Item:
        self.expect("(")
        result = inside()
        self.expect(")")
        return result

    def after_parentheses(self) -> Token:
        """The token that follows the parentheses which open here."""
        depth = 0
        for index in range(self._index, len(self._tokens) - 1):
            depth += _DEPTH_CHANGE.get(self._tokens[index].kind, 0)
            if depth == 0:
                return self._tokens[index + 1]
        return self._tokens[-1]

    def expression(self, lowest: int = _EQUIVALENCE) -> Expression:
        self._descend()
        left = self._operand(lowest)
        while (level := _PRECEDENCE.get(self.token.kind, -1)) >= lowest:
            if self._open_constructors and self.token.kind == "/" and self.peek().kind == ")":
                break
            operator = self.advance()
            self._operators += 1
            if self._operators > MAX_CHAIN:
                raise too_long(operator.position)
            right = self.expression(level if level == _POWER else level + 1)
            left = Binary(operator, operator.kind, left, right)
        self._depth -= 1
        return left

    def _descend(self) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise too_deep(self.token.position)

    def expression_or_star(self) -> Expression:
        return Star(self.advance()) if self.token.kind == "*" else self.expression()

    def _operand(self, lowest: int) -> Expression:
        kind = self.token.kind
        if kind == "name":
            return self.primary()
        if kind in ("+", "-"):
            # As in gfortran, a sign may follow another operator: A*-B, A**-2.
            return Unary(self.advance(), kind, self.expression(max(lowest, _PRODUCT)))
        if kind == ".NOT.":
            return Unary(self.advance(), kind, self.expression(_NOT))
        return self.primary()

    def primary(self) -> Expression:
        token = self.token
        match token.kind:
            case "name" if token.text in _RADIXES and self.peek().kind == "text":
                return _bit_pattern(token, self.advance(), self.advance())
            case "text" if self.peek().kind == "name" and self.peek().text in _RADIXES:
                self.advance()
                return _bit_pattern(token, self.advance(), token)
            case "name" if token.text.endswith("_") and self.peek().kind == "text":
                return self._text_of_kind(_kind_before_text(self.advance()))
            case "integer" if self.peek().kind == "_" and self.peek(2).kind == "text":
                self.advance()
                self.advance()
                return self._text_of_kind(_integer(token))
            case "name":
                return self.reference()
            case "(" | "[" if self._opens_constructor(self._index):
                return self._constructor()
            case "(":
                return self._parenthesised_or_complex()
            case "integer":
                self.advance()
                kind = self._kind()
                constant = _integer(token, has_kind=kind is not None)
                return Literal(token, constant, kind) if kind else constant
            case "real":
                return Literal(self.advance(), None, self._kind())
            case "text":
                constant = _text(token)
            case "hollerith":
                constant = Constant(token, token.text.encode("latin-1"), type=types.HOLLERITH)
            case ".TRUE." | ".FALSE.":
                constant = Constant(token, token.kind == ".TRUE.", type=types.LOGICAL)
            case _:
                raise self.expected("an expression")
        self.advance()
        kind = None if token.kind in ("text", "hollerith") else self._kind()
        return Literal(token, constant, kind) if kind else constant

    def _text_of_kind(self, kind: Expression) -> Literal:
        text = self.advance()
        return Literal(text, _text(text), kind)

    def _kind(self) -> Expression | None:
        """The `_8` or `_WP` that may end a constant."""
        if not self.accept("_"):
            return None
        if self.token.kind == "integer":
            return _integer(self.advance())
        name = self.expect("name", "a kind")
        return Reference(name, name.text, None, None)

    def _parenthesised_or_complex(self) -> Expression:
        opening = self.advance()
        first = self.expression()
        second = self.expression() if self.accept(",") else None
        self.expect(")")
        return ComplexConstant(opening, first, second) if second else Unary(opening, "()", first)

    def _opens_constructor(self, index: int) -> bool:
        kind = self._tokens[index].kind
        return kind == "[" or (kind == "(" and self._tokens[index + 1].kind == "/")

    def _constructor(self) -> Constructor:
        opening = self.advance()
        closing = "]" if opening.kind == "[" else "/)"
        if opening.kind == "(":
            self.advance()
        self._open_constructors += 1
        type_name = self._constructor_type()
        is_empty = type_name is not None and self.token.kind == closing[0]
        items = [] if is_empty else self._constructor_items()
        self._open_constructors -= 1
        for kind in closing:
            self.expect(kind, f"',' or '{closing}'")
        return Constructor(opening, items, type_name)

    def _constructor_type(self) -> Reference | None:
        if self.token.kind != "name":
            return None
        name = self.advance()
        following = self.after_parentheses() if self.token.kind == "(" else self.token
        self._index -= 1
        self.token = name
        if following.kind not in (":", "::"):
            return None
        type_name = self.reference()
        if not self.accept("::"):
            self.expect(":", "'::'")
            self.expect(":", "'::'")
        return type_name

    def _constructor_items(self) -> list[Expression]:
        items = [self._constructor_item()]
        while self.token.kind == "," and self.peek(2).kind != "=":
            self.advance()
            items.append(self._constructor_item())
        return items

    def _constructor_item(self) -> Expression:
        if not any(token.kind == "=" for token in self._list_here()):
            return self.expression()
        self._descend()
        opening = self.advance()
        items = self._constructor_items()
        self.expect(",")
        loop = ImpliedDo(opening, items, self.loop_control())
        self.expect(")")
        self._depth -= 1
        return loop

    def reference(self) -> Reference:
        name = self.name()
        reference = Reference(name, name.text, None, None)
        if not self.accept("("):
            return reference
        arguments = [] if self.token.kind == ")" else self.list_of(self._argument)
        self.expect(")", "',' or ')'")
        if self.accept("("):
            first = None if self.token.kind == ":" else self.expression()
            self.expect(":")
            last = None if self.token.kind == ")" else self.expression()
            self.expect(")")
            return Reference(name, name.text, arguments, Substring(first, last))
        match arguments:
            case [Triplet(step=None) as only]:
                reference.substring = Substring(only.first, only.last)
            case _:
                reference.arguments = arguments
        return reference

    def _argument(self) -> Expression:
        at = self.token
        if at.kind in ("*", "&") and self.peek().kind == "integer":
            self.advance()
            return self.label()
        if at.kind == "name" and self.peek().kind == "=":
            self.advance()
            self.advance()
            return KeywordArgument(at, at.text, self.expression())
        first = None if at.kind in (":", "::") else self.expression()
        if first and self.token.kind not in (":", "::"):
            return first
        if self.advance().kind == "::":
            return Triplet(at, first, None, self.expression())
        last = None if self.token.kind in (":", ",", ")") else self.expression()
        return Triplet(at, first, last, self.expression() if self.accept(":") else None)

    def loop_control(self) -> LoopControl:
        name = self.name()
        self.expect("=")
        first = self.expression()
        self.expect(",")
        last = self.expression()
        step = self.expression() if self.accept(",") else None
        return LoopControl(Reference(name, name.text, None, None), first, last, step)

    def list_items(self, element: Callable[[], Expression]) -> list[Expression]:
        """An input, output or DATA list."""
        items = []
        while True:
            if self.token.kind == "(" and self._opens_sublist():
                items += self._sublist(element)
            else:
                items.append(element())
            if self.token.kind != "," or self.peek(2).kind == "=":
                return items
            self.advance()

    def _opens_sublist(self) -> bool:
        """Whether the parentheses here hold a loop or, as FORTRAN 66 allows, a plain list."""
        depth = commas = 0
        has_name, previous = False, "("
        for token in self._list_here(nested=True):
            if token.kind == "=":
                return True
            depth += _DEPTH_CHANGE.get(token.kind, 0)
            commas += depth == 0 and token.kind == ","
            has_name |= token.kind == "name" and previous != "_"
            previous = token.kind
        # Two numbers in parentheses are a complex constant.
        return commas > 1 or (commas == 1 and has_name)

    def _list_here(self, nested: bool = False) -> Iterator[Token]:
        """The tokens inside plain parentheses that open here, if any do.

        Argument lists and constructors are left out, and so are inner parentheses unless `nested`.
        """
        if self.token.kind != "(" or self._opens_constructor(self._index):
            return
        is_shown = [True]
        for index in range(self._index + 1, len(self._tokens) - 1):
            token = self._tokens[index]
            if token.kind in ("(", "["):
                follows_name = self._tokens[index - 1].kind == "name"
                is_plain = not follows_name and not self._opens_constructor(index)
                is_shown.append(is_shown[-1] and nested and is_plain)
            if token.kind in (")", "]") and len(is_shown) == 1:
                return
            if is_shown[-1]:
                yield token
            if token.kind in (")", "]"):
                is_shown.pop()

    def _sublist(self, element: Callable[[], Expression]) -> list[Expression]:
        self._descend()
        opening = self.advance()
        items = self.list_items(element)
        if self.accept(","):
            items = [ImpliedDo(opening, items, self.loop_control())]
        self.expect(")")
        self._depth -= 1
        return items


def _integer(token: Token, has_kind: bool = False) -> Constant:
    """Lets one number too many through, since a minus sign may bring it into range."""
    if exceeds(token.text, huge_integer(types.INTEGER_8) if has_kind else INT_MAX + 1):
        raise too_large(token)
    return Constant(token, int(token.text.lstrip("0") or "0"), type=types.INTEGER)


def _text(token: Token) -> Constant:
    return Constant(token, token.text, type=types.character(len(token.text)))


def _kind_before_text(word: Token) -> Reference:
    """In `ASCII_'text'`, the scanner takes the underscore for part of the name."""
    name = Token("name", word.text.removesuffix("_"), word.statement, word.index)
    return Reference(name, name.text, None, None)


def _bit_pattern(at: Token, letter: Token, quoted: Token) -> Constant:
    radix, digits = _RADIXES[letter.text], quoted.text.replace(" ", "").upper()
    if not digits or not set(digits) <= set("0123456789ABCDEF"[:radix]):
        raise quoted.mistake(f"expected digits in base {radix}")
    bits = int(digits, radix)
    if bits >> 64:
        raise quoted.mistake("this constant has more than 64 bits")
    return BitPattern(at, wrap(bits), bits, type=types.INTEGER)
