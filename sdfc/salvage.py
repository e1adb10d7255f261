"""What is sound in a wrong SDF program, for `--keep-going`.

SDF's stages cannot go on after an error, so they are run again without the lines that are blamed.
"""

from cards.card import Card
from cards.diagnostics import Diagnostics, SourceError
from cards.source import Position, Source
from sdfc.preprocess import to_fortran

_MOST_ATTEMPTS = 10


def salvaged_cards(source: Source, diagnostics: Diagnostics) -> list[Card]:
    """The FORTRAN cards. Only the first attempt reports, since the others see a changed program."""
    for attempt in range(_MOST_ATTEMPTS):
        trial = Diagnostics()
        try:
            return [card for card, _ in to_fortran(source, trial)]
        except SourceError:
            source = _without_blamed_lines(source, trial)
        finally:
            if attempt == 0:
                for diagnostic in trial.found:
                    diagnostics.add(diagnostic)
                if trial.error_count:
                    diagnostics.stop_if_errors()
    return []


def _without_blamed_lines(source: Source, diagnostics: Diagnostics) -> Source:
    places = (each.where for each in diagnostics.found if each.severity == "error")
    blamed = {at.line for at in places if isinstance(at, Position)}
    lines = ["" if number in blamed else line for number, line in enumerate(source.lines, 1)]
    return Source(source.name, lines)
