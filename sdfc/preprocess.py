"""The SDF stages, from a source to the lines of their output."""

from collections.abc import Iterable, Iterator
from itertools import islice

from cards.card import Card
from cards.diagnostics import Diagnostics
from cards.source import Source
from sdf.deck import Deck, read_deck
from sdf.expand import NumberedCard, expand, image
from sdf.translate import translate

_LINES_PER_CHUNK = 10_000


def to_sdf2(source: Source, diagnostics: Diagnostics) -> Deck:
    return translate(read_deck(source, diagnostics), diagnostics)


def to_fortran(
    source: Source, diagnostics: Diagnostics, punch_unit: int | None = None
) -> Iterator[NumberedCard]:
    return expand(to_sdf2(source, diagnostics), diagnostics, punch_unit)


def sdf2_lines(source: Source, diagnostics: Diagnostics) -> Iterator[str]:
    return (card.image for card in to_sdf2(source, diagnostics).cards())


def fortran_lines(
    source: Source,
    diagnostics: Diagnostics,
    sequence: bool = True,
    punch_unit: int | None = None,
    structured: bool = False,
    free_form: bool = False,
) -> Iterator[str]:
    """The later forms are imported only when they are wanted."""
    if structured:
        from sdf.structured.writer import expand_structured

        numbered = expand_structured(read_deck(source, diagnostics), diagnostics, punch_unit)
    else:
        numbered = to_fortran(source, diagnostics, punch_unit)
    if free_form:
        return _free_form(source, (card for card, _ in numbered), diagnostics)
    return map(image, numbered) if sequence else (card.text for card, _ in numbered)


def _free_form(source: Source, cards: Iterable[Card], diagnostics: Diagnostics) -> Iterator[str]:
    from cards.fixed_form import CardReader, Form
    from cards.free_form import free_form_lines
    from sdfc.includes import IncludedFiles
    from sdfc.reading import read_source

    reader = CardReader(Form(), IncludedFiles((), [source], read_source).find, diagnostics)
    return free_form_lines(cards, reader, diagnostics)


def encoded(lines: Iterable[str]) -> list[bytes]:
    """Byte strings as the contents of a file, in chunks."""
    remaining = iter(lines)
    chunks = []
    while some := list(islice(remaining, _LINES_PER_CHUNK)):
        chunks.append("\n".join([*some, ""]).encode("latin-1"))
    return chunks
