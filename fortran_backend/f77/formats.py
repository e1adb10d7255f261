"""Format specifications, compiled to the table that the run-time library interprets.

A table is a list of entries of five words (code, repeat, width, digits, exponent digits), and then
the text of its constants. `runtime/format.sdf` reads it; `runtime/format_parser.sdf` builds the
same table for a format that is known only at run time.
"""

import re
import struct
from collections.abc import Iterable
from enum import IntEnum

from cards.literals import CONSTANT_MARK, scan, squeeze

MAX_GROUP_DEPTH = 30
ABSENT = -1
_ENTRY = struct.Struct("<5i")
_LARGEST_NUMBER = 99_999_999

Code = IntEnum("Code", "I O Z F E D ES G L A TEXT OPEN CLOSE END SLASH COLON DOLLAR X T TL P S B")

_ITEM = re.compile(r"([-+]?[0-9]+)?(TL|TR|SP|SS|BN|BZ|ES|.|$)")
_NUMBER = re.compile(r"[0-9]+")
_SWITCHES = {
    "S": (Code.S, 0),
    "SS": (Code.S, 0),
    "SP": (Code.S, 1),
    "BN": (Code.B, 0),
    "BZ": (Code.B, 1),
}
_MARKS = {":": Code.COLON, "$": Code.DOLLAR}
_TABS = {"T": Code.T, "TL": Code.TL, "TR": Code.X}
_DATA = {code.name: code for code in Code if code <= Code.A}


class FormatError(Exception):
    def __init__(self, index: int, text: str) -> None:
        super().__init__(text)
        self.index = index
        self.text = text


def compile_format(text: str, start: int, constants: Iterable[str]) -> tuple[bytes, int]:
    """The table of the format at an index of squeezed text, and the index just past it."""
    compiler = _Compiler(text, start, constants)
    return compiler.run(), compiler.at


def compile_format_string(characters: str) -> bytes:
    field = "FORMAT" + characters
    masked, constants, _ = scan(field, [len(field)])
    return compile_format(squeeze(masked), len("FORMAT"), (each.value for each in constants))[0]


class _Compiler:
    def __init__(self, text: str, start: int, constants: Iterable[str]) -> None:
        self._text = text
        self.at = start
        self._constants = iter(constants)
        self._entries: list[list[int]] = []
        self._characters = ""
        self._open: list[int] = []
        self._reversion = 0

    def run(self) -> bytes:
        if not self._accept("("):
            raise FormatError(self.at, "a format begins with (")
        while self._item():
            pass
        table_size = len(self._entries) * _ENTRY.size
        for entry in self._entries:
            entry[3] += table_size if entry[0] is Code.TEXT else 0
        table = b"".join(_ENTRY.pack(*entry) for entry in self._entries)
        return table + self._characters.encode("latin-1")

    def _add(
        self, code: int, repeat: int = 1, width: int = 0, digits: int = 0, exponent: int = 0
    ) -> None:
        self._entries.append([code, repeat, width, digits, exponent])

    def _accept(self, character: str) -> bool:
        found = self._text.startswith(character, self.at)
        self.at += found
        return found

    def _number(self, what: str, least: int = 0) -> int:
        digits = _NUMBER.match(self._text, self.at)
        if digits is None or not least <= int(digits[0][:12]) <= _LARGEST_NUMBER:
            raise FormatError(self.at, f"expected {what}")
        self.at = digits.end()
        return int(digits[0][:12])

    def _item(self) -> bool:
        """Compile one item; false after the format's last parenthesis."""
        start = self.at
        item = _ITEM.match(self._text, start)
        assert item
        count, word = item.groups()
        self.at = item.end()
        if count and abs(int(count[:12])) > _LARGEST_NUMBER:
            raise FormatError(start, "this number is too large")
        if word == "P" and count:
            self._add(Code.P, width=int(count))
            return True
        if count and (not count.isdigit() or int(count) == 0):
            raise FormatError(start, "a repeat count is a positive number without a sign")
        if word in _DATA:
            self._data(_DATA[word], int(count or 1))
        elif word == "X":
            self._add(Code.X, width=int(count or 1))
        elif word == "/":
            self._add(Code.SLASH, width=int(count or 1))
        elif word == "(":
            if len(self._open) == MAX_GROUP_DEPTH:
                raise FormatError(start, f"groups nest at most {MAX_GROUP_DEPTH} deep")
            self._open.append(len(self._entries))
            self._add(Code.OPEN, int(count or 1))
        elif count and word:
            raise FormatError(item.start(2), "expected an edit descriptor that takes a count")
        else:
            return self._unrepeated(word, start)
        return True

    def _unrepeated(self, word: str, start: int) -> bool:
        if word == ")" and not self._open:
            self._add(Code.END, width=self._reversion * _ENTRY.size)
            return False
        if word == ")":
            self._reversion = self._open.pop()
            self._add(Code.CLOSE, width=self._reversion * _ENTRY.size)
        elif word == CONSTANT_MARK:
            text = next(self._constants)
            self._add(Code.TEXT, width=len(text), digits=len(self._characters))
            self._characters += text
        elif word in _TABS:
            self._add(_TABS[word], width=self._number("a positive number of columns", 1))
        elif word in _SWITCHES:
            self._add(_SWITCHES[word][0], width=_SWITCHES[word][1])
        elif word in _MARKS:
            self._add(_MARKS[word])
        elif word != ",":
            problem = f"{word!a} is not an edit descriptor" if word else "the format is not closed"
            raise FormatError(start, problem)
        return True

    def _data(self, code: Code, repeat: int) -> None:
        width = digits = exponent = ABSENT
        if code is not Code.A or _NUMBER.match(self._text, self.at):
            width = self._number(f"a width after {code.name}", 0 if code <= Code.F else 1)
        if code < Code.L and self._accept("."):
            digits = self._number("a number of digits after the point")
        elif Code.F <= code <= Code.G:
            raise FormatError(
                self.at, f"expected a point and a number of digits, as in {code.name}12.4"
            )
        if code in (Code.E, Code.ES, Code.G) and self._accept("E"):
            exponent = self._number("a positive number of exponent digits", 1)
        self._add(code, repeat, width, digits, exponent)
