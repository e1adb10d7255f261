"""Characters that look like others: naming them, and seeing through them."""

from collections.abc import Iterator

from cards.source import to_display

_EIGHT_BIT_ENCODINGS = ("CP1251", "KOI8-R", "CP1253", "Latin-1")
_STRAY_BYTES = 0xDC00
_AS_ASCII = str.maketrans("АВЕІМаеіΑΒΕΙΜΝ\u00a0", "ABEIMaeiABEIMN ")
"""Enough for the words that begin an SDF block, which is elsewhere taken for commentary."""


def describe_character(text: str, index: int) -> str:
    """Name the character at a byte index, for one that may be invisible or look like another."""
    character = to_display(text[index : index + 4])[0]
    if character.isascii() and character.isprintable():
        return f"character '{character}'"
    import unicodedata  # Only this error needs the large table.

    byte = ord(character) - _STRAY_BYTES
    if not 0x80 <= byte <= 0xFF:
        name = unicodedata.name(character, "(a control character)")
        return f"character U+{ord(character):04X} {name}"
    encodings: dict[str, list[str]] = {}
    for encoding in _EIGHT_BIT_ENCODINGS:
        if reading := bytes([byte]).decode(encoding, "ignore"):
            encodings.setdefault(unicodedata.name(reading, ""), []).append(encoding)
    names = (f"{name} in {' or '.join(where)}" for name, where in encodings.items() if name)
    return f"byte 0x{byte:02X} ({'; '.join(names)})"


def as_it_may_look(text: str) -> Iterator[str]:
    """A byte string in each likely encoding, with ASCII for what only looks like it."""
    for encoding in ("UTF-8", *_EIGHT_BIT_ENCODINGS):
        yield text.encode("latin-1").decode(encoding, "replace").translate(_AS_ASCII)


def may_look_like(text: str, word: str) -> bool:
    """Whether UTF-8 text begins with this ASCII word, but for letters of the scripts that share
    shapes with Latin, and for marks that take no room. Half of its letters must be the word's."""
    import regex  # Slow to import, and only a line that is not ASCII comes here.

    letters = regex.sub(r"^\p{Zs}+|\p{Cf}", "", to_display(text))
    alike = "".join(rf"(?:({letter})|[\p{{Cyrillic}}\p{{Greek}}])" for letter in word)
    found = regex.match(rf"(?i){alike}\p{{Zs}}", letters)
    return found is not None and 2 * found.groups().count(None) <= len(word)
