"""Format specifications, compiled to the table that the run-time library interprets.

A table is a list of entries, laid out as `Entry` says, and then the text of its constants.
`runtime/format.sdf` reads it; `runtime/format_parser.sdf` builds the same table for a format that
is known only at run time.
"""

import re
import struct
from collections.abc import Iterable, Iterator

from cards.literals import CONSTANT_MARK, scan, squeeze
from fortran_backend.runtime.interface import (
    ABSENT,
    MAX_FORMAT_NUMBER,
    MAX_GROUP_DEPTH,
    UNLIMITED,
    Control,
    Edit,
    Entry,
)

_WORD = struct.Struct("<i")

_ITEM = re.compile(r"([-+]?[0-9]+)?(TL|TR|SP|SS|BN|BZ|ES|EN|\*\(|.|$)")
_NUMBER = re.compile(r"[0-9]+")
_SWITCHES = {
    "S": (Control.S, 0),
    "SS": (Control.S, 0),
    "SP": (Control.S, 1),
    "BN": (Control.B, 0),
    "BZ": (Control.B, 1),
}
_MARKS = {":": Control.COLON, "$": Control.DOLLAR}
_TABS = {"T": Control.T, "TL": Control.TL, "TR": Control.X}
_DATA = {code.name: code for code in Edit}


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


def has_extended_reals(table: bytes) -> bool:
    """Whether a format edits reals in a way that only `runtime/extended_edit.sdf` knows."""
    for entry in _entries(table):
        code, width = entry[Entry.CODE], entry[Entry.WIDTH]
        if code == Edit.EN or (code == Edit.F and width == ABSENT):
            return True
        if Edit.E <= code <= Edit.G and (width in (ABSENT, 0) or entry[Entry.EXPONENT] == 0):
            return True
    return False


def has_dollar(table: bytes) -> bool:
    return any(entry[Entry.CODE] == Control.DOLLAR for entry in _entries(table))


def _entries(table: bytes) -> Iterator[dict[Entry, int]]:
    """Those before the format's end."""
    fields: list[Entry] = [field for field in Entry if field is not Entry.SIZE]
    for start in range(0, len(table), Entry.SIZE):
        entry = {field: _WORD.unpack_from(table, start + field)[0] for field in fields}
        if entry[Entry.CODE] == Control.END:
            return
        yield entry


class _Compiler:
    def __init__(self, text: str, start: int, constants: Iterable[str]) -> None:
        self._text = text
        self.at = start
        self._constants = iter(constants)
        self._entries: list[dict[Entry, int]] = []
        self._characters = ""
        self._open: list[int] = []
        self._reversion = 0

    def run(self) -> bytes:
        if not self._accept("("):
            raise FormatError(self.at, "a format begins with (")
        while self._item():
            pass
        table = bytearray(len(self._entries) * Entry.SIZE)
        for number, entry in enumerate(self._entries):
            if entry[Entry.CODE] is Control.TEXT:
                entry[Entry.DIGITS] += len(table)
            for offset, value in entry.items():
                _WORD.pack_into(table, number * Entry.SIZE + offset, value)
        return bytes(table) + self._characters.encode("latin-1")

    def _add(
        self, code: int, repeat: int = 1, width: int = 0, digits: int = 0, exponent: int = 0
    ) -> None:
        self._entries.append(
            {
                Entry.CODE: code,
                Entry.REPEAT: repeat,
                Entry.WIDTH: width,
                Entry.DIGITS: digits,
                Entry.EXPONENT: exponent,
            }
        )

    def _accept(self, character: str) -> bool:
        found = self._text.startswith(character, self.at)
        self.at += found
        return found

    def _number(self, what: str, least: int = 0) -> int:
        digits = _NUMBER.match(self._text, self.at)
        if digits is None or not least <= int(digits[0][:12]) <= MAX_FORMAT_NUMBER:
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
        if count and abs(int(count[:12])) > MAX_FORMAT_NUMBER:
            raise FormatError(start, "this number is too large")
        if word == "P" and count:
            self._add(Control.P, width=int(count))
            return True
        if count and (not count.isdigit() or int(count) == 0):
            raise FormatError(start, "a repeat count is a positive number without a sign")
        if word in _DATA:
            self._data(_DATA[word], int(count or 1))
        elif word == "X":
            self._add(Control.X, width=int(count or 1))
        elif word == "/":
            self._add(Control.SLASH, width=int(count or 1))
        elif word == "(":
            self._open_group(int(count or 1), start)
        elif count and word:
            raise FormatError(item.start(2), "expected an edit descriptor that takes a count")
        else:
            return self._unrepeated(word, start)
        return True

    def _unrepeated(self, word: str, start: int) -> bool:
        if word == ")" and not self._open:
            self._add(Control.END, width=self._reversion * Entry.SIZE)
            return False
        if word == ")":
            self._close_group(start)
        elif word == "*(":
            self._open_group(UNLIMITED, start)
        elif word == CONSTANT_MARK:
            text = next(self._constants)
            self._add(Control.TEXT, width=len(text), digits=len(self._characters))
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

    def _open_group(self, repeat: int, start: int) -> None:
        if len(self._open) == MAX_GROUP_DEPTH:
            raise FormatError(start, f"groups nest at most {MAX_GROUP_DEPTH} deep")
        self._open.append(len(self._entries))
        self._add(Control.OPEN, repeat)

    def _close_group(self, start: int) -> None:
        self._reversion = self._open.pop()
        opener, *inside = self._entries[self._reversion :]
        takes_item = any(isinstance(entry[Entry.CODE], Edit) for entry in inside)
        if opener[Entry.REPEAT] == UNLIMITED and not takes_item:
            raise FormatError(start, "an unlimited group needs a descriptor for an item")
        self._add(Control.CLOSE, width=self._reversion * Entry.SIZE)

    def _data(self, code: Edit, repeat: int) -> None:
        width = digits = exponent = ABSENT
        if code is not Edit.Q and _NUMBER.match(self._text, self.at):
            width = self._number(f"a width after {code.name}", 0 if code < Edit.L else 1)
        elif self._text.startswith(".", self.at):
            raise FormatError(self.at, f"expected a width after {code.name}")
        elif code is Edit.L:
            width = 1
        if code < Edit.L and self._accept("."):
            digits = self._number("a number of digits after the point")
            if code in (Edit.E, Edit.ES, Edit.EN, Edit.G) and self._accept("E"):
                exponent = self._number("a number of exponent digits")
        elif Edit.F <= code <= Edit.G and (code, width) != (Edit.G, 0):
            digits = 0
        self._add(code, repeat, width, digits, exponent)
