"""Tokens, and the cursor that the course languages' parsers read them through."""

from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from cards.diagnostics import Diagnostics, Mistake, Note
from cards.limits import MAX_CHAIN, MAX_NESTING, too_deep, too_long
from cards.source import Position, printable
from fortran_backend.frontend import TokenRow

NAME, LIST_FUNCTION = "name", "list function"
INTEGER, REAL, LOGICAL = "integer constant", "real constant", "logical constant"
CHARACTER, STRING = "character constant", "string constant"
END_OF_FILE = "end of file"
INVALID = "invalid"
"""Stands for text that the scanner has refused, so that the parser says no more of it."""

_Item = TypeVar("_Item")


class Token(NamedTuple):
    """The `kind` of a keyword or a mark is itself, in lower case."""

    kind: str
    text: str
    position: Position
    value: int | float | str = 0

    @property
    def end(self) -> Position:
        """Just after its last character; a string may run over several lines."""
        at = self.position
        *earlier, last = self.text.split("\n")
        start = 0 if earlier else at.offset
        return at._replace(line=at.line + len(earlier), offset=start + len(last))

    def mistake(self, text: str, *notes: Note) -> Mistake:
        return Mistake(self.position, text, *notes)

    def __str__(self) -> str:
        return printable(self.text)


def token_rows(tokens: list[Token], keywords: Container[str]) -> Iterator[TokenRow]:
    for kind, text, position, _ in tokens:
        is_mark = not kind[0].isalpha()
        yield position, "keyword" if kind in keywords else "operator" if is_mark else kind, text


class Abandoned(Exception):
    """The parser gives up a construct whose error has been reported."""


class Cursor:
    def __init__(self, tokens: list[Token], diagnostics: Diagnostics) -> None:
        self.diagnostics = diagnostics
        self._tokens = tokens
        self._index = 0
        self._depth = 0
        self._chain = 0
        self._resumed_at = -1
        self._construct_start = 0

    @property
    def token(self) -> Token:
        return self._tokens[self._index]

    def ahead(self) -> Iterator[Token]:
        """The tokens from the current one on."""
        return (self._tokens[index] for index in range(self._index, len(self._tokens)))

    def peek(self, distance: int = 1) -> Token:
        return self._tokens[min(self._index + distance, len(self._tokens) - 1)]

    def advance(self) -> Token:
        token = self.token
        self._index += token.kind != END_OF_FILE
        return token

    def accept(self, *kinds: str) -> Token | None:
        return self.advance() if self.token.kind in kinds else None

    def expect(self, kind: str, what: str = "") -> Token:
        if self.token.kind != kind:
            raise self.expected(what or f"'{kind}'")
        return self.advance()

    def expected(self, what: str) -> Exception:
        """What is missing at the end of a line is reported there, not at the next token.

        The first token of a construct that `recovering` guards continues nothing, so it is blamed.
        """
        if self._index == self._construct_start or not self.starts_line():
            return self.unexpected(what)
        if self._is_excused():
            return Abandoned()
        before = self.peek(-1)
        return Mistake(before.end, f"expected {what} after '{before}'")

    def unexpected(self, what: str) -> Exception:
        """Blames the current token, wherever it is."""
        if self._is_excused():
            return Abandoned()
        token = self.token
        found = "the end of the file" if token.kind == END_OF_FILE else f"'{token}'"
        return token.mistake(f"expected {what}, but found {found}")

    def starts_line(self) -> bool:
        return self._index == 0 or self.peek(-1).end.line < self.token.position.line

    def _is_excused(self) -> bool:
        return self.token.kind == INVALID or self._index == self._resumed_at

    def parenthesised(self, item: Callable[[], _Item]) -> _Item:
        self.expect("(")
        value = item()
        self.expect(")")
        return value

    def list_of(self, item: Callable[[], _Item]) -> list[_Item]:
        items = [item()]
        while self.accept(","):
            items.append(item())
        return items

    def list_closed_by(
        self, closer: str, item: Callable[[], _Item], may_be_empty: bool = False
    ) -> list[_Item]:
        items = [] if may_be_empty and self.token.kind == closer else self.list_of(item)
        self.expect(closer, f"',' or '{closer}'")
        return items

    def start_chain(self) -> None:
        self._chain = 0

    def extend_chain(self, operator: Token, steps: int = 1) -> None:
        self._chain += steps
        if self._chain > MAX_CHAIN:
            self.diagnostics.stop(too_long(operator.position))

    @contextmanager
    def nested(self) -> Iterator[None]:
        if self._depth == MAX_NESTING:
            self.diagnostics.stop(too_deep(self.token.position))
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1

    @contextmanager
    def skipping_to(self, stops: Container[str]) -> Iterator[None]:
        """After an error inside, go on at a token of these kinds, and blame that for nothing."""
        try:
            yield
        except (Mistake, Abandoned) as error:
            if isinstance(error, Mistake):
                self.diagnostics.add(error.diagnostic)
            while self.token.kind not in stops and self.token.kind != END_OF_FILE:
                self.advance()
            self._resumed_at = self._index

    @contextmanager
    def recovering(self, stops: Container[str]) -> Iterator[None]:
        """After an error inside, go on at the next line or the next token of these kinds."""
        start = self._construct_start = self._index
        try:
            yield
        except (Mistake, Abandoned) as error:
            if isinstance(error, Mistake):
                self.diagnostics.add(error.diagnostic)
            if self._index == start:
                self.advance()
            line = self._tokens[max(self._index - 1, 0)].position.line
            while self.token.position.line == line and self.token.kind not in stops:
                if self.advance().kind == END_OF_FILE:
                    break
