"""The special operators: statements that begin with `*`."""

from __future__ import annotations

import re
from typing import NamedTuple

from cards.diagnostics import Mistake
from cards.literals import closing_parenthesis, split_list
from cards.shapes import MAX_NAME_LENGTH, NAME
from cards.source import Position
from cards.spelling import did_you_mean
from cards.statement import Statement
from sdf import kinds
from sdf.kinds import Kind

MAX_BLOCK_NAME_LENGTH = 6
FORMAT_WORD = "*FORMAT"

Span = tuple[int, int]
"""A part of an operator's squeezed text."""


_KEYWORD = re.compile("|".join(re.escape(word) for word in sorted(kinds.BY_WORD, reverse=True)))
_BARE = {kind.word: kind for kind in (kinds.END, kinds.ELSE)}
_INSTEAD = {
    "*DO": "; a loop begins with *LOOP",
    "*FOR": "; a loop begins with *LOOP",
    "*WHILE": "; write *LOOP NAME, and leave it with *IF (...) *LEAVE NAME",
    "*EXIT": "; a loop is left with *LEAVE and its name",
    "*CYCLE": "; a loop's next turn is *SKIP and its name",
    "*THEN": "; it belongs on the card of its *IF",
}
_NAME = re.compile(NAME)
_BLOCK_NAME = re.compile(r"[A-Z][A-Z0-9]*")


class Name(NamedTuple):
    text: str
    at: int


_NO_NAME = Name("", 0)


class Operator:
    """A parsed special operator. Which parts it has depends on its kind."""

    __slots__ = ("kind", "name", "names", "span", "statement")

    def __init__(
        self,
        kind: Kind,
        statement: Statement,
        name: Name = _NO_NAME,
        span: Span | None = None,
        names: tuple[Name, ...] = (),
    ) -> None:
        self.kind = kind
        self.statement = statement
        self.name = name
        """Of a block, a loop, a loop's variable or a symbolic label."""
        self.span = span
        """A condition, a selector, a counted loop's control, or a transfer's `*FORMAT`."""
        self.names = names
        """Of cases."""

    @property
    def position(self) -> Position:
        return self.statement.position()

    @property
    def name_position(self) -> Position:
        return self.statement.position(self.name.at)

    @property
    def is_counted_loop(self) -> bool:
        return self.kind is kinds.LOOP and self.span is not None

    @property
    def ends_block(self) -> bool:
        return self.kind is kinds.END and self.statement.indent == 0


def parse_operator(statement: Statement) -> Operator:
    text = statement.text
    if kind := _BARE.get(text):
        return Operator(kind, statement)
    keyword = _KEYWORD.match(text)
    if keyword is None:
        raise _unknown_operator(statement)
    kind, at = kinds.BY_WORD[keyword[0]], keyword.end()
    match kind:
        case kinds.END | kinds.ELSE:
            raise Mistake(statement.position(at), f"nothing may follow {kind.word}")
        case kinds.MAIN | kinds.BEGIN | kinds.CALL:
            return Operator(kind, statement, _block_name(statement, at))
        case kinds.IF | kinds.ELSEIF:
            return _conditional(kind, statement, at)
        case kinds.SELECT:
            return _select(statement, at)
        case kinds.CASE:
            return Operator(kind, statement, names=_names(statement, at))
        case kinds.LOOP:
            return _loop(statement, at)
        case kinds.READ | kinds.WRITE | kinds.PRINT | kinds.PUNCH:
            return _transfer(kind, statement, at)
        case kinds.FORMAT:
            if _parenthesised(statement, at, "the format") < len(text):
                raise Mistake(statement.position(at), "the format must be one parenthesised list")
            return Operator(kind, statement)
        case _:
            return Operator(kind, statement, _name(statement, at, len(text)))


def _unknown_operator(statement: Statement) -> Mistake:
    found = re.match(r"\* *\w*", statement.masked.lstrip(" "))
    word = found[0].upper() if found else "*"
    advice = _INSTEAD.get(word.replace(" ", "")) or did_you_mean(word, kinds.BY_WORD)
    return Mistake(statement.position(), f"unknown operator {word}{advice}")


def _block_name(statement: Statement, at: int) -> Name:
    name = statement.text[at:]
    if not _BLOCK_NAME.fullmatch(name) or len(name) > MAX_BLOCK_NAME_LENGTH:
        text = "expected a block name: a letter and up to five letters or digits"
        if statement.text.startswith("*CALL") and "(" in name:
            text = "a block takes no arguments; a subroutine is called with CALL, without the *"
        raise Mistake(statement.position(at), text)
    return Name(name, at)


def _name(statement: Statement, start: int, end: int) -> Name:
    name = statement.text[start:end]
    if not _NAME.fullmatch(name):
        raise Mistake(statement.position(start), "expected a name")
    if len(name) > MAX_NAME_LENGTH:
        raise Mistake(statement.position(start), f"a name has at most {MAX_NAME_LENGTH} characters")
    return Name(name, start)


def _names(statement: Statement, at: int) -> tuple[Name, ...]:
    names = []
    for part in statement.text[at:].split(","):
        names.append(_name(statement, at, at + len(part)))
        at += len(part) + 1
    return tuple(names)


def _parenthesised(statement: Statement, at: int, what: str) -> int:
    """The index just past the parentheses that must open at `at`."""
    if not statement.text.startswith("(", at):
        raise Mistake(statement.position(at), f"expected {what} in parentheses")
    close = closing_parenthesis(statement.text, at)
    if close < 0:
        raise Mistake(statement.position(at), "this parenthesis is not closed")
    return close + 1


def _conditional(kind: Kind, statement: Statement, at: int) -> Operator:
    text = statement.text
    end = _parenthesised(statement, at, "a condition")
    if end == at + 2:
        raise Mistake(statement.position(at), "the condition is empty")
    if text[end:] == "*THEN":
        return Operator(kind, statement, span=(at, end))
    keyword = _KEYWORD.match(text, end)
    if kind is kinds.IF and keyword and kinds.BY_WORD[keyword[0]] in kinds.JUMPS:
        target = _name(statement, keyword.end(), len(text))
        return Operator(kinds.BY_WORD[keyword[0]], statement, target, (at, end))
    expected = "*THEN, *GOTO, *ENTER, *LEAVE or *SKIP" if kind is kinds.IF else "*THEN"
    advice = _after_condition(kind, text[end:])
    raise Mistake(statement.position(end), f"expected {expected} after the condition{advice}")


def _after_condition(kind: Kind, rest: str) -> str:
    if rest == "THEN":
        return "; write *THEN, with its *"
    if kind is not kinds.IF or not rest:
        return ""
    if rest.startswith("*"):
        return "; put this operator between *IF (...) *THEN and *END"
    if jump := re.match("(?:GOTO|ENTER|LEAVE|SKIP)(?=[A-Z][A-Z0-9]*$)", rest):
        return f"; write *{jump[0]}, with its *"
    return "; for one FORTRAN statement, write IF without the *"


def _select(statement: Statement, at: int) -> Operator:
    close = statement.text.rfind("/")
    if not statement.text.startswith("/", at) or close <= at + 1:
        raise Mistake(statement.position(at), "expected /variable/ and a list of case names")
    return Operator(
        kinds.SELECT, statement, _NO_NAME, (at + 1, close), _names(statement, close + 1)
    )


def _loop(statement: Statement, at: int) -> Operator:
    text = statement.text
    equals = text.find("=")
    if equals < 0:
        return Operator(kinds.LOOP, statement, _name(statement, at, len(text)))
    parameters = split_list(text[equals + 1 :])
    if len(parameters) not in (2, 3) or not all(parameters):
        raise Mistake(statement.position(equals + 1), "expected first,last or first,last,step")
    return Operator(kinds.LOOP, statement, _name(statement, at, equals), (at, len(text)))


def _transfer(kind: Kind, statement: Statement, at: int) -> Operator:
    text = statement.text
    if kind is not kinds.WRITE and text.startswith(FORMAT_WORD, at):
        return Operator(kind, statement, span=(at, at + len(FORMAT_WORD)))
    if kind in (kinds.PRINT, kinds.PUNCH):
        raise Mistake(statement.position(at), f"expected *FORMAT after {kind.word}")
    end = _parenthesised(statement, at, "a unit and *FORMAT")
    start = at + 1
    for specifier in split_list(text[start : end - 1]):
        start += len(specifier) + 1
        if specifier in (FORMAT_WORD, "FMT=" + FORMAT_WORD):
            return Operator(kind, statement, span=(start - 1 - len(FORMAT_WORD), start - 1))
    raise Mistake(statement.position(at), f"expected *FORMAT among the specifiers of {kind.word}")
