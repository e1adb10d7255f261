"""Finding, by indentation, the `end` or `begin` that a program lacks, and putting it in.

    begin                        begin
      if a then begin              if a then begin
        b;                 =>        b end;
      c                            c
    end                          end

Counting says that one is missing, but pairs the wrong ones from there on. So the blame is moved
inwards for as long as that makes more pairs line up. A program whose counts agree is left alone.
"""

import re
from dataclasses import dataclass, field

from cards.diagnostics import MAX_ERRORS, Diagnostics
from cards.source import Position
from course_languages.tokens import END_OF_FILE, Token

_MARGIN = re.compile(r"[ \t]+")
_SUBPROGRAMS = ("procedure", "function")
_BEFORE_A_BODY = ("then", "else", "do")
_DECLARING = (*_SUBPROGRAMS, "program", "const", "type", "var")


@dataclass
class _Pair:
    """The indices of an opener and of the `end` that counting gives it."""

    opener: int
    end: int = 0
    inner: list["_Pair"] = field(default_factory=list)


def balanced(tokens: list[Token], diagnostics: Diagnostics) -> list[Token]:
    """The tokens with those that are missing, each of which is reported."""
    nesting = _Nesting(tokens, diagnostics)
    nesting.match()
    mended = []
    for index, token in enumerate(tokens):
        mended += [*nesting.missing.get(index, ()), token]
    return mended


def _indentation(token: Token) -> int:
    """That of its line."""
    margin = _MARGIN.match(token.position.line_text)
    return len(margin[0].expandtabs()) if margin else 0


class _Nesting:
    def __init__(self, tokens: list[Token], diagnostics: Diagnostics) -> None:
        self._tokens = tokens
        self._diagnostics = diagnostics
        self.missing: dict[int, list[Token]] = {}
        """What goes before the token of each index."""

    def match(self) -> None:
        closed: list[_Pair] = []
        still_open: list[_Pair] = []
        surplus_ends = 0
        for index, token in enumerate(self._tokens):
            if self._is_used_as_name(index):
                continue
            if token.kind in ("begin", "record") or self._starts_case(index):
                still_open.append(_Pair(index))
            elif token.kind == "end" and still_open:
                pair = still_open.pop()
                pair.end = index
                (still_open[-1].inner if still_open else closed).append(pair)
            elif token.kind == "end" and surplus_ends < MAX_ERRORS:
                surplus_ends += 1
                self._supply_begin(self._unopened(index, closed))
                closed = []
            elif token.kind in (*_SUBPROGRAMS, END_OF_FILE):
                for pair in reversed(still_open):
                    self._supply_end(self._unclosed(pair), index)
                closed, still_open = [], []

    def _is_used_as_name(self, index: int) -> bool:
        return self._tokens[index].kind == "end" and self._tokens[index + 1].kind in (",", ":")

    def _starts_case(self, index: int) -> bool:
        """Standard Pascal's, which is refused, but has an `end`."""
        if self._tokens[index].text.lower() != "case":
            return False
        line = self._tokens[index].position.line
        following = self._tokens[index + 1 : index + 20]
        kinds = [each.kind for each in following if each.position.line == line]
        return "of" in kinds and kinds[0] not in (":", ",", "=")

    def _lines_up(self, opener: int, end: int) -> bool:
        first, last = self._tokens[opener], self._tokens[end]
        if first.position.line == last.position.line:
            return True
        if self._starts_line(end) and first.position.offset == last.position.offset:
            return True
        return _indentation(first) == _indentation(last)

    def _starts_line(self, index: int) -> bool:
        return self._tokens[index - 1].end.line < self._tokens[index].position.line

    def _unclosed(self, pair: _Pair) -> _Pair:
        """An inner pair is to blame if it has taken an `end` that lines up with the outer."""
        while thief := next((p for p in pair.inner if self._has_end_of(p, pair)), None):
            pair = thief
        return pair

    def _has_end_of(self, inner: _Pair, outer: _Pair) -> bool:
        end = inner.end
        return self._lines_up(outer.opener, end) and not self._lines_up(inner.opener, end)

    def _unopened(self, end: int, before: list[_Pair]) -> int:
        """An earlier `end` is to blame if it has taken an opener that lines up with this one."""
        while before:
            misfits = [p for p in before if not self._lines_up(p.opener, p.end)]
            if not misfits or not self._lines_up(misfits[-1].opener, end):
                break
            end, before = misfits[-1].end, misfits[-1].inner
        return end

    def _supply_end(self, pair: _Pair, limit: int) -> None:
        tokens, opener = self._tokens, self._tokens[pair.opener]
        index = self._end_of_indented_text(pair, pair.end or limit)
        at = self._place_before(index, _indentation(opener))
        if tokens[index - 1].position.line == opener.position.line:
            at = tokens[index - 1].end
        text = f"expected 'end' to close the '{opener}' of line {opener.position.line}"
        note = (opener.position, f"by the indentation, this '{opener}' is the one left open")
        self._diagnostics.error(at, text, note)
        if tokens[index - 1].kind == ";" and tokens[index].kind not in (";", ".", "else"):
            index -= 1
        self.missing.setdefault(index, []).append(Token("end", "end", at))
        if tokens[index].kind == END_OF_FILE and tokens[index - 1].kind != ".":
            self.missing[index].append(Token(".", ".", at))

    def _end_of_indented_text(self, pair: _Pair, limit: int) -> int:
        """The first token, outside the inner pairs, that is not set in from the opener's line."""
        tokens = self._tokens
        margin = _indentation(tokens[pair.opener])
        index = pair.opener + 1
        # Some write the statements flush with their `begin`.
        is_flush = self._starts_line(index) and _indentation(tokens[index]) == margin
        ends = {each.opener: each.end for each in pair.inner}
        while index < limit:
            kind = tokens[index].kind
            if kind == "." and tokens[index + 1].kind == END_OF_FILE:
                break
            is_next_type = kind != END_OF_FILE and tokens[index + 1].kind == "="
            if is_next_type and tokens[pair.opener].kind == "record":
                break
            if self._starts_line(index):
                depth = _indentation(tokens[index]) - margin
                if depth < 0 or kind == ";" or (depth == 0 and not is_flush):
                    break
            index = ends.get(index, index) + 1
        return index

    def _place_before(self, index: int, margin: int) -> Position:
        token, after_last = self._tokens[index], self._tokens[index - 1].end
        if token.kind in (";", "."):
            return token.position
        next_line = after_last._replace(line=after_last.line + 1, offset=margin)
        has_room = next_line.line < token.position.line and not next_line.line_text.strip()
        if has_room and self._tokens[index - 1].kind != ";":
            return next_line
        return token.position if token.kind == "else" and self._starts_line(index) else after_last

    def _supply_begin(self, end: int) -> None:
        """After the `then`, `else` or `do` that it is set under. The parser finds the others."""
        tokens, header = self._tokens, None
        margin = _indentation(tokens[end])
        for index in range(end - 1, 0, -1):
            token = tokens[index]
            if token.kind in _DECLARING:
                return
            if _indentation(token) > margin:
                continue
            if token.kind in _BEFORE_A_BODY and tokens[index + 1].kind != "begin":
                header = index
                break
            if self._starts_line(index) and token.position.line < tokens[end].position.line:
                return
        if header is None:
            return
        at = self._place_before(header + 1, margin)
        text = f"expected 'begin' after '{tokens[header]}'"
        note = (tokens[end].position, "by the indentation, this 'end' would close it")
        self._diagnostics.error(at, text, note)
        self.missing.setdefault(header + 1, []).append(Token("begin", "begin", at))
