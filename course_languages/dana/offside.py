"""The off-side rule, which ends a block that has no `begin`.

The block's *guide* is its `def`, `if`, `elif`, `else` or `loop`. A token is *off side* if it is
the first on its line and no further right than the guide. The parser sees `AUTO_END` in its place
for as long as that block is the innermost, so one token can end several.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from cards.diagnostics import Diagnostics
from cards.source import Position, to_display
from course_languages.tokens import END_OF_FILE, Abandoned, Cursor, Token

AUTO_END = "end of block"
_TAB_STOP = 8


class OffsideCursor(Cursor):
    def __init__(self, tokens: list[Token], diagnostics: Diagnostics) -> None:
        super().__init__(tokens, diagnostics)
        self.guide: Token | None = None
        """Of the innermost block; None within `begin` and `end`, and outside all blocks."""
        self._columns: dict[Position, int] = {}
        self._blamed: Position | None = None

    @property
    def token(self) -> Token:
        token = self.peek(0)
        return (
            token._replace(kind=AUTO_END) if self.guide and self.is_offside(self.guide) else token
        )

    def is_offside(self, guide: Token) -> bool:
        token = self.peek(0)
        if token.kind == END_OF_FILE or token.position.line == self.peek(-1).position.line:
            return False
        return self._column(token.position) <= self._column(guide.position)

    def _column(self, at: Position) -> int:
        if at not in self._columns:
            self._columns[at] = len(to_display(at.line_text[: at.offset]).expandtabs(_TAB_STOP))
        return self._columns[at]

    @contextmanager
    def guided_by(self, guide: Token | None) -> Iterator[None]:
        outer, self.guide = self.guide, guide
        try:
            yield
        finally:
            self.guide = outer

    def expected(self, what: str) -> Exception:
        """A token that cuts one construct short is not blamed again for the next."""
        if self._blamed == self.token.position:
            return Abandoned()
        self._blamed = self.token.position
        if self.guide and self.token.kind == AUTO_END:
            return self.token.mistake(
                f"expected {what}, but '{self.token}' ends the block: it is not indented beyond "
                f"the '{self.guide}' of line {self.guide.position.line}"
            )
        return super().expected(what)
