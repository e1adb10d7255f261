"""A cursor for the languages that have no mark between statements: SimpleFortran and Dana.

There a line that lacks a token runs on into the next, and a block that lacks its closer takes that
of the block around it. Lines and indentation show what was meant. They are consulted only where
the program is sure to be wrong, so a correct one can be laid out in any way.
"""

from collections import Counter
from collections.abc import Callable, Container
from dataclasses import dataclass, field
from itertools import takewhile

from cards.diagnostics import Diagnostics, Mistake
from cards.source import Position, printable
from course_languages.tokens import END_OF_FILE, INTEGER, NAME, Abandoned, Cursor, Token

TAB_STOP = 8


@dataclass
class Damage:
    """What syntax errors have cost the tree, so that checking does not report it again."""

    has_lost_statements: bool = False
    has_lost_names: bool = False
    """Any name may have been declared, for all that the parser can tell."""
    doubtful_names: set[str] = field(default_factory=set)
    """Those in a declaration that could not be read."""
    has_lost_scopes: bool = False
    """Where some block ends is a guess, and so is what can be seen from where."""
    declared_anywhere: set[str] = field(default_factory=set)
    possible_labels: set[int] = field(default_factory=set)
    """The numbers that may be labels, whatever the parser has made of them."""
    intact_units: set[Position] = field(default_factory=set)
    """The names of those that were read with no error, where each is defined."""

    def may_hide_statements_of(self, name: Token) -> bool:
        is_outline_sure = not (self.has_lost_names or self.has_lost_scopes)
        is_intact = is_outline_sure and name.position in self.intact_units
        return self.has_lost_statements and not is_intact

    def may_hide_name(self, name: str) -> bool:
        """Whether a name that cannot be found may be declared in the mended program."""
        return self.has_lost_names or (self.has_lost_scopes and name in self.declared_anywhere)

    def may_hide_label(self, number: int) -> bool:
        return self.has_lost_statements and number in self.possible_labels


class LayoutCursor(Cursor):
    def __init__(self, tokens: list[Token], diagnostics: Diagnostics) -> None:
        super().__init__(tokens, diagnostics)
        self.damage = Damage()
        self.reports = 0
        """How many constructs were found wrong, counting those that the scanner has blamed."""
        self._has_blamed_file_end = False
        self.unclosed: Counter[str] = Counter()
        """For each closer, by how many its openers outnumber it; below 0 if they are too few."""

    def is_on_same_line(self) -> bool:
        return not self.starts_line() and self.token.kind != END_OF_FILE

    def rest_of_line(self) -> list[Token]:
        line = self.token.position.line
        return list(takewhile(lambda token: token.position.line == line, self.ahead()))

    def text_since(self, first: Token) -> str:
        """As it was written, up to the last token that was read; on one line only."""
        start, end = first.position, self.peek(-1).end
        is_one_line = start.line == end.line
        return printable(start.line_text[start.offset : end.offset]) if is_one_line else "..."

    def past_brackets(self, distance: int, opener: str, closer: str, never_inside: str) -> int:
        """The distance of the first token, from this distance on, that is outside brackets."""
        depth = 0
        while (kind := self.peek(distance).kind) == opener or depth:
            if kind in (never_inside, END_OF_FILE):
                return 0
            depth += (kind == opener) - (kind == closer)
            distance += 1
        return distance

    def can_read(self, rule: Callable[[], object]) -> bool:
        """Tries a rule that reports only by raising, and goes back to where it began."""
        start = self._index
        try:
            rule()
        except (Mistake, Abandoned):
            return False
        finally:
            self._index = start
        return True

    def report(self, error: Exception) -> None:
        self.damage.has_lost_statements = True
        self.reports += 1
        if isinstance(error, Mistake) and not self._repeats_file_end(error):
            self.diagnostics.add(error.diagnostic)

    def _repeats_file_end(self, error: Mistake) -> bool:
        """A file that is cut short lacks the rest of every open construct, which is one fault."""
        where = error.diagnostic.where
        if self.peek(0).kind != END_OF_FILE or not isinstance(where, Position):
            return False
        last = self.peek(-1).end
        if (where.line, where.offset) < (last.line, last.offset):
            return False
        is_repeated, self._has_blamed_file_end = self._has_blamed_file_end, True
        return is_repeated

    def skip_line(self, stops: Container[str]) -> None:
        """What is left of the last token's line, up to a token of these kinds."""
        while self.is_on_same_line() and self.token.kind not in stops:
            self.advance()

    def doubt_names_since(self, start: int) -> None:
        names = (token for token in self._tokens[start : self._index] if token.kind == NAME)
        self.damage.doubtful_names.update(str(name.value) for name in names)

    def refuse_update_operator(self, target: Token, assigns: str) -> None:
        """`+=`, `++` and the like, after the variable that begins at `target`."""
        operator, second = self.token, self.peek()
        if operator.kind not in ("+", "-", "*", "/", "%") or second.position != operator.end:
            return
        variable = self.text_since(target)
        if second.kind == "=":
            amount = [token.text for token in self.rest_of_line()[2:] if token.text]
            operand = printable(amount[0]) if len(amount) == 1 else "(...)"
        elif second.kind == operator.kind and operator.kind in "+-":
            operand = "1"
        else:
            return
        right = f"{variable} {assigns} {variable} {operator} {operand}"
        raise operator.mistake(f"there is no '{operator}{second}': write {right}")

    def has_left(self, margin: int, closers: Container[str]) -> bool:
        """Whether this token is indented as if past a block whose heading is at `margin`."""
        token = self.peek(0)
        if not self.starts_line() or token.kind == INTEGER:  # A label may stand anywhere.
            return False
        here = indentation(token)
        return here < margin or (here == margin and token.kind not in closers)

    def first_within(self, margin: int) -> Token:
        """The next token that begins a line no further right than `margin`, labels aside."""
        line = self.peek(-1).position.line
        for token in self.ahead():
            is_first, line = token.position.line > line, token.position.line
            if is_first and token.kind != INTEGER and indentation(token) <= margin:
                break
        return token

    def missing_line(self) -> Position:
        """Where a line belongs that should have come before this token."""
        after, here = self.peek(-1).end, self.token.position
        if here.line > after.line + 1:
            return after._replace(line=after.line + 1, offset=0)
        return here

    def missing_closer(self, closer: str, opener: Token) -> Mistake:
        """A block that fits on its opener's line is closed there, and any other on a new line."""
        self.unclosed[closer] -= 1
        self.damage.has_lost_scopes = True
        last, line = self.peek(-1), opener.position.line
        text = f"expected '{closer}' for the '{opener}' of line {line}"
        if last.position.line == line and self.starts_line():
            return Mistake(last.end, text)
        return Mistake(self.missing_line(), text, (opener.position, "this is never closed"))


def indentation(token: Token) -> int:
    """Of its line."""
    text = token.position.line_text
    return len(text[: len(text) - len(text.lstrip(" \t"))].expandtabs(TAB_STOP))
