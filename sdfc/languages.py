"""The languages: how a file's is chosen, and how its front end is made."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from cards.card import Card, Columns, read_cards
from cards.diagnostics import Diagnostic, Diagnostics, Mistake, SourceError
from cards.limits import deep_recursion
from cards.source import Position, Source
from fortran_backend.frontend import FrontEnd
from sdf.deck import has_main_block
from sdfc.preprocess import to_fortran
from sdfc.reading import read_source

SourceReader = Callable[[str], Source]

EXTENSIONS = {
    "sdf": (".sdf", ".sdf1", ".sdf2", ".sdf3"),
    "fortran": (".f", ".for", ".ftn", ".f77"),
    "simplefortran": (".sf",),
    "simplepascal": (".sp",),
    "pasc600": (".p600",),
    "dana": (".dana", ".dna"),
    "ir": (".ir",),
}
_EITHER_PASCAL = (".p", ".pas")
_LARGEST_COURSE_PROGRAM = 200_000
ON_CARDS = ("sdf", "fortran")
"""The languages whose files can make one program together."""


def language_of(source: Source) -> str:
    extension = os.path.splitext(source.name)[1].lower()
    for language, extensions in EXTENSIONS.items():
        if extension in extensions:
            return language
    if extension in _EITHER_PASCAL:
        from course_languages.pascal.frontend import dialect_of

        with deep_recursion():
            return dialect_of(source).name.lower()
    return "sdf" if has_main_block(source) else "fortran"


@contextmanager
def suggesting_simplefortran(sources: Sequence[tuple[Source, str]]) -> Iterator[None]:
    """The course names its files .f, and their errors as FORTRAN would only mislead."""
    try:
        yield
    except SourceError:
        from course_languages.simplefortran.frontend import parses

        for source, language in sources:
            if (
                language == "fortran"
                and len(sources) == 1
                and sum(map(len, source.lines)) < _LARGEST_COURSE_PROGRAM
                and parses(source)
                and not _is_on_cards(source)
            ):
                text = "this is not FORTRAN, but it reads as SimpleFortran: use -x simplefortran"
                raise SourceError(Diagnostic("error", Position(source, 1), text)) from None
        raise


def _is_on_cards(source: Source) -> bool:
    try:
        front_end([(source, "fortran")], read_source, Diagnostics()).tree()
    except SourceError:
        return False
    return True


def cards_of(source: Source, language: str, diagnostics: Diagnostics) -> Iterable[Card]:
    if language == "sdf":
        return (card for card, _ in to_fortran(source, diagnostics))
    return read_cards(source, Columns.BYTES)


def front_end(
    sources: Sequence[tuple[Source, str]], read: SourceReader, diagnostics: Diagnostics
) -> FrontEnd:
    """Each front end is imported only when it is wanted."""
    source, language = sources[0]
    match language:
        case "simplefortran":
            from course_languages.simplefortran.frontend import SimpleFortran

            return SimpleFortran(source, diagnostics)
        case "simplepascal" | "pasc600":
            from course_languages.pascal.dialects import PASC600, SIMPLEPASCAL
            from course_languages.pascal.frontend import Pascal

            return Pascal(PASC600 if language == "pasc600" else SIMPLEPASCAL, source, diagnostics)
        case "dana":
            from course_languages.dana.frontend import Dana

            return Dana(source, diagnostics)
    return _fortran(sources, read, diagnostics)


def _fortran(
    sources: Sequence[tuple[Source, str]], read: SourceReader, diagnostics: Diagnostics
) -> FrontEnd:
    from fortran_backend.f77.frontend import Fortran

    def read_include(name: str, at: Position) -> Source:
        beside = os.path.join(os.path.dirname(at.source.name), name)
        try:
            return read(beside if os.path.exists(beside) else name)
        except SourceError as error:
            raise Mistake(at, f"{name}: {error.diagnostics[0].text}") from None

    files = {source: cards_of(source, language, diagnostics) for source, language in sources}
    return Fortran(files, read_include, diagnostics)
