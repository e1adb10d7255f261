"""Obeying the directives of a file, to give the lines that are to be compiled."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from cards.card import FIELD_START, LABEL_WIDTH
from cards.diagnostics import Diagnostics, Mistake
from cards.limits import MAX_INCLUDE_DEPTH, MAX_SOURCE_LINES
from cards.preprocessor.conditions import holds
from cards.preprocessor.lines import Line, LineReader, Originals, logical_lines
from cards.preprocessor.macros import NAME, Macros
from cards.source import Position, Source, printable, to_display

FileFinder = Callable[[str, Position], Source]
"""Gives the file that is named at a place, or raises a `Mistake`."""

_DIRECTIVE = re.compile(r"#\s*([A-Za-z_]*)\s*")
_FILE_NAME = re.compile(r'"([^"]+)"|<([^>]+)>')
_IGNORED = ("pragma", "ident")


@dataclass
class _Choice:
    """An `#if` whose `#endif` is still to come."""

    at: Position
    is_settled: bool
    """Whether no later arm can be chosen: one has been, or the whole `#if` is skipped."""
    is_chosen: bool = False
    has_else: bool = False


class Preprocessor:
    """For one file and all that it includes."""

    def __init__(
        self,
        definitions: Iterable[tuple[str, str]],
        find_file: FileFinder,
        originals: Originals,
        diagnostics: Diagnostics,
    ) -> None:
        self.lines: list[Line] = []
        self._macros = Macros(definitions)
        self._find_file = find_file
        self._originals = originals
        self._diagnostics = diagnostics
        self._lines_included = 0

    def read(self, source: Source, included_by: Position | None = None, depth: int = 0) -> None:
        """Raises a `Mistake` at the first, since what follows it would be read wrongly."""
        reader = LineReader(source, included_by, self._originals)
        choices: list[_Choice] = []
        for line in logical_lines(reader):
            is_skipped = bool(choices) and not choices[-1].is_chosen
            directive = _DIRECTIVE.match(line.text)
            if directive is None:
                if not is_skipped:
                    self._keep(line)
                continue
            word, rest = directive[1], line.part(directive.end())
            if word in ("if", "ifdef", "ifndef"):
                choices.append(_Choice(line.start, is_settled=is_skipped))
                self._begin_arm(choices[-1], word, rest)
            elif word in ("elif", "else", "endif"):
                self._end_arm(choices, word, rest, line.start)
            elif not is_skipped and not reader.follow_marker(line):
                self._obey(word, rest, line.start, depth)
        if choices:
            raise Mistake(choices[-1].at, "this has no #endif")

    def _keep(self, line: Line) -> None:
        text = line.text
        if text.startswith(("C", "c", "*", "!")):
            return
        # A continuation mark is neither part of a name nor the start of a constant.
        has_plain_margin = text.startswith(" " * LABEL_WIDTH)
        self.lines.append(self._macros.expanded(line, FIELD_START if has_plain_margin else 0))

    def _end_arm(self, choices: list[_Choice], word: str, rest: Line, at: Position) -> None:
        if not choices:
            raise Mistake(at, f"this #{word} has no #if")
        if word == "endif":
            choices.pop()
        elif choices[-1].has_else:
            raise Mistake(at, f"#{word} cannot follow #else", (choices[-1].at, "the #if is here"))
        else:
            self._begin_arm(choices[-1], word, rest)

    def _begin_arm(self, choice: _Choice, word: str, rest: Line) -> None:
        choice.has_else = word == "else"
        if choice.is_settled:
            choice.is_chosen = False
            return
        if word == "else":
            choice.is_chosen = True
        elif word == "ifdef":
            choice.is_chosen = _name(rest) in self._macros
        elif word == "ifndef":
            choice.is_chosen = _name(rest) not in self._macros
        else:
            choice.is_chosen = holds(rest, self._macros)
        choice.is_settled = choice.is_chosen

    def _obey(self, word: str, rest: Line, at: Position, depth: int) -> None:
        message = f"#{word} {printable(rest.text)}".rstrip()
        if word == "define":
            name = _name(rest)
            self._macros.define(name, rest.part(len(name)))
        elif word == "undef":
            self._macros.undefine(_name(rest))
        elif word == "include":
            self._include(rest, at, depth)
        elif word == "error":
            raise Mistake(at, message)
        elif word == "warning":
            self._diagnostics.warning(at, message)
        elif word == "line":
            raise Mistake(at, 'write #line NUMBER or #line NUMBER "FILE"')
        elif word not in _IGNORED and message != "#":
            raise Mistake(at, "this is not a directive that the preprocessor knows")

    def _include(self, rest: Line, at: Position, depth: int) -> None:
        named = _FILE_NAME.match(rest.text) or _FILE_NAME.match(self._macros.expanded(rest).text)
        if named is None:
            raise Mistake(rest.start, 'expected "FILE" or <FILE>')
        if depth == MAX_INCLUDE_DEPTH:
            text = f"#include files nest deeper than the limit of {MAX_INCLUDE_DEPTH}"
            raise Mistake(at, f"{text}; does one include itself?")
        source = self._find_file(to_display(named[1] or named[2]), at)
        self._lines_included += len(source.lines)
        if self._lines_included > MAX_SOURCE_LINES:
            raise Mistake(at, f"this includes more than the limit of {MAX_SOURCE_LINES:,} lines")
        self.read(source, at, depth + 1)


def _name(rest: Line) -> str:
    name = NAME.match(rest.text)
    if name is None:
        raise Mistake(rest.start, "expected the name of a macro")
    return name[0]
