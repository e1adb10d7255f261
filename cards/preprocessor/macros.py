"""Macros without parameters, and putting their text in place of their names."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from cards.diagnostics import Mistake
from cards.preprocessor.lines import QUOTED, Line, joined, made_at
from cards.source import Position, from_display

NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
MAX_EXPANSION = 10_000
"""Characters that macros may put in one line, counting those that are replaced in turn."""

_QUOTED_OR_NAME = re.compile(rf"{QUOTED}|{NAME.pattern}")
_CALL = re.compile(r"\s*\(")
_PREDEFINED = {"__SDFC__": "1", "__GFORTRAN__": "1", "_LANGUAGE_FORTRAN": "1"}
_OF_THE_PLACE = ("__FILE__", "__LINE__")


class _Macro(NamedTuple):
    text: str
    parameters: Position | None = None
    """Where they are, if it has any. Headers often have such macros, and seldom use them."""


class Macros:
    def __init__(self, given: Iterable[tuple[str, str]]) -> None:
        texts = dict.fromkeys(_OF_THE_PLACE, "") | _PREDEFINED | dict(given)
        self._macros = {name: _Macro(from_display(text)) for name, text in texts.items()}
        self._room = MAX_EXPANSION

    def __contains__(self, name: str) -> bool:
        return name in self._macros

    def define(self, name: str, rest: Line) -> None:
        parameters = rest.start if rest.text.startswith("(") else None
        self._macros[name] = _Macro(rest.text.strip(" \t"), parameters)

    def undefine(self, name: str) -> None:
        self._macros.pop(name, None)

    def expanded(self, line: Line, start: int = 0) -> Line:
        """With the names from `start` on replaced. A macro's text has the position of its name."""
        self._room = MAX_EXPANSION
        parts = []
        kept = 0
        for found in _QUOTED_OR_NAME.finditer(line.text, start):
            if found[0] in self._macros:
                at = line.position(found.start())
                parts += [line.part(kept, found.start()), made_at(self._text(found, at, set()), at)]
                kept = found.end()
        return joined([*parts, line.part(kept)]) if parts else line

    def _text(self, found: re.Match[str], at: Position, inside: set[str]) -> str:
        """Each level of this recursion uses up room, so `MAX_EXPANSION` bounds its depth."""
        name = found[0]
        macro = self._macros.get(name)
        if macro is None or name in inside:
            return name
        if name in _OF_THE_PLACE:
            return str(at.line) if name == "__LINE__" else f'"{from_display(at.source.name)}"'
        if macro.parameters:
            if not _CALL.match(found.string, found.end()):
                return name
            text = f"the macro {name} has parameters, which are not supported; run cpp first"
            raise Mistake(macro.parameters, text, (at, "it is used here"))
        self._room -= len(macro.text)
        if self._room < 0:
            raise Mistake(at, f"macros make this line longer than the limit of {MAX_EXPANSION:,}")
        inside.add(name)
        pieces = []
        kept = 0
        for inner in _QUOTED_OR_NAME.finditer(macro.text):
            pieces += [macro.text[kept : inner.start()], self._text(inner, at, inside)]
            kept = inner.end()
        inside.remove(name)
        return "".join([*pieces, macro.text[kept:]])


def uses_predefined(text: str) -> bool:
    """Whether a line names, outside quotes, a macro that needs no definition."""
    names = _QUOTED_OR_NAME.findall(text) if "_" in text else ()
    return any(name in _PREDEFINED or name in _OF_THE_PLACE for name in names)


def parse_definition(option: str) -> tuple[str, str]:
    """The name and the text of `-D NAME` or `-D NAME=TEXT`."""
    name, has_text, text = option.partition("=")
    if not NAME.fullmatch(name):
        raise ValueError(f"{name!r} is not the name of a macro without parameters")
    return name, text if has_text else "1"
