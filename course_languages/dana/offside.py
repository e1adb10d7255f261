"""The off-side rule, which ends a block that has no `begin`.

The block's *guide* is its `def`, `if`, `elif`, `else` or `loop`. A token is *off side* if it is
the first on its line and no further right than the guide. The parser sees `AUTO_END` in its place
for as long as that block is the innermost, so one token can end several.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from cards.diagnostics import Diagnostics, Mistake, Note
from cards.source import Position, to_display
from course_languages.layout import TAB_STOP, LayoutCursor
from course_languages.tokens import END_OF_FILE, Abandoned, Token

AUTO_END = "end of block"


class OffsideCursor(LayoutCursor):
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
            self._columns[at] = len(to_display(at.line_text[: at.offset]).expandtabs(TAB_STOP))
        return self._columns[at]

    @contextmanager
    def guided_by(self, guide: Token | None) -> Iterator[None]:
        outer, self.guide = self.guide, guide
        try:
            yield
        finally:
            self.guide = outer

    def can_read(self, rule: Callable[[], object]) -> bool:
        blamed, self._blamed = self._blamed, None
        try:
            return super().can_read(rule)
        finally:
            self._blamed = blamed

    def expected(self, what: str) -> Exception:
        """A token that cuts one construct short is not blamed again for the next."""
        if self._blamed == self.token.position:
            return Abandoned()
        self._blamed = self.token.position
        if self.token.kind == AUTO_END:
            before = self.peek(-1)
            return Mistake(before.end, f"expected {what} after '{before}'", *self.why_block_ends())
        return super().expected(what)

    def why_block_ends(self) -> list[Note]:
        if not self.guide or self.token.kind != AUTO_END:
            return []
        guide = f"the '{self.guide}' of line {self.guide.position.line}"
        return [(self.token.position, f"this ends the block: it is not indented beyond {guide}")]
