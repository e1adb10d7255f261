"""The languages: how a file's is chosen, and how its front end is made."""

import os
from collections.abc import Callable, Iterable, Sequence

from cards.card import Card, Columns, read_cards
from cards.diagnostics import Diagnostics, Mistake, SourceError
from cards.source import Position, Source
from fortran_backend.frontend import FrontEnd
from sdf.deck import has_main_block
from sdfc.preprocess import to_fortran

SourceReader = Callable[[str], Source]

EXTENSIONS = {
    "sdf": (".sdf", ".sdf1", ".sdf2", ".sdf3"),
    "fortran": (".f", ".for", ".ftn", ".f77"),
    "ir": (".ir",),
}
ON_CARDS = ("sdf", "fortran")
"""The languages whose files can make one program together."""


def language_of(source: Source) -> str:
    extension = os.path.splitext(source.name)[1].lower()
    for language, extensions in EXTENSIONS.items():
        if extension in extensions:
            return language
    return "sdf" if has_main_block(source) else "fortran"


def cards_of(source: Source, language: str, diagnostics: Diagnostics) -> Iterable[Card]:
    if language == "sdf":
        return (numbered.card for numbered in to_fortran(source, diagnostics))
    return read_cards(source, Columns.BYTES)


def front_end(
    sources: Sequence[tuple[Source, str]], read_source: SourceReader, diagnostics: Diagnostics
) -> FrontEnd:
    """Each front end is imported only when it is wanted."""
    from fortran_backend.f77.frontend import Fortran

    def read_include(name: str, at: Position) -> Source:
        beside = os.path.join(os.path.dirname(at.source.name), name)
        try:
            return read_source(beside if os.path.exists(beside) else name)
        except SourceError as error:
            raise Mistake(at, f"{name}: {error.diagnostics[0].text}") from None

    files = {source.name: cards_of(source, language, diagnostics) for source, language in sources}
    return Fortran(files, read_include, diagnostics)
