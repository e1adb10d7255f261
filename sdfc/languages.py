"""The languages: how a file's is chosen, and how its front end is made."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from cards.card import Card
from cards.diagnostics import Diagnostic, Diagnostics, SourceError
from cards.fixed_form import CardReader
from cards.limits import deep_recursion
from cards.progress import Progress, unheard
from cards.source import Position, Source
from fortran_backend.frontend import FrontEnd, Settings
from sdfc.includes import IncludedFiles, SourceReader
from sdfc.reading import read_source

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
_COURSE_LANGUAGES = {
    "simplefortran": "SimpleFortran",
    "pasc600": "PASC600",
    "simplepascal": "SimplePascal",
    "dana": "Dana",
}
_LARGEST_COURSE_PROGRAM = 200_000
ON_CARDS = ("sdf", "fortran")
"""The languages whose files can make one program together."""
CHECKED_ON_REQUEST = (*ON_CARDS, "dana")
"""The languages to which `--check` makes a difference."""


def has_source_extension(path: str) -> bool:
    extension = os.path.splitext(path)[1].lower()
    return any(extension in known for known in (*EXTENSIONS.values(), _EITHER_PASCAL))


def language_of(source: Source) -> str:
    extension = os.path.splitext(source.name)[1].lower()
    for language, extensions in EXTENSIONS.items():
        if extension in extensions:
            return language
    if extension in _EITHER_PASCAL:
        from course_languages.pascal.frontend import dialect_of

        with deep_recursion():
            return dialect_of(source).name.lower()
    from sdf.deck import has_main_block

    return "sdf" if has_main_block(source) else "fortran"


@contextmanager
def suggesting_a_language(sources: Sequence[tuple[Source, str]]) -> Iterator[None]:
    """A course's program may be named .f, or be piped in; its errors as FORTRAN would mislead."""
    try:
        yield
    except SourceError:
        (source, language), *others = sources
        is_small = sum(map(len, source.lines)) < _LARGEST_COURSE_PROGRAM
        if language == "fortran" and is_small and not others and not _parses(source, language):
            for guess, name in _COURSE_LANGUAGES.items():
                if _parses(source, guess):
                    text = f"this is not FORTRAN, but it reads as {name}: use -x {guess}"
                    raise SourceError(Diagnostic("error", Position(source, 1), text)) from None
        raise


def _parses(source: Source, language: str) -> bool:
    try:
        front_end([(source, language)], read_source, Diagnostics(), Settings()).tree()
    except SourceError:
        return False
    return True


def front_end(
    sources: Sequence[tuple[Source, str]],
    read: SourceReader,
    diagnostics: Diagnostics,
    settings: Settings,
    progress: Progress = unheard,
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
    return _fortran(sources, read, diagnostics, settings, progress)


def _cards_of_sdf(source: Source, diagnostics: Diagnostics) -> Iterable[Card]:
    from sdf.verbatim import refusing_verbatim
    from sdfc.preprocess import to_fortran
    from sdfc.salvage import salvaged_cards

    if diagnostics.keeps_going:
        return refusing_verbatim(salvaged_cards(source, diagnostics), diagnostics)
    return refusing_verbatim((card for card, _ in to_fortran(source, diagnostics)), diagnostics)


def _fortran(
    sources: Sequence[tuple[Source, str]],
    read: SourceReader,
    diagnostics: Diagnostics,
    settings: Settings,
    progress: Progress,
) -> FrontEnd:
    from fortran_backend.f77.frontend import Fortran

    included = IncludedFiles(settings.form.include_folders, (each for each, _ in sources), read)
    reader = CardReader(settings.form, included.find, diagnostics)

    def cards_of(source: Source, language: str) -> Iterable[Card]:
        return _cards_of_sdf(source, diagnostics) if language == "sdf" else reader.read(source)

    files = {source: cards_of(source, language) for source, language in sources}
    return Fortran(files, reader.read_include, diagnostics, settings, progress=progress)
