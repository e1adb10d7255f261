"""A profile as text."""

from collections.abc import Iterator

from cards.source import from_display
from sdfc.profile.counts import NEVER, Profile, shown


def write_listing(profile: Profile) -> bytes:
    lines = [*_procedures(profile), *_sources(profile)]
    return "".join(f"{line}\n" for line in lines).encode("latin-1")


def _procedures(profile: Profile) -> Iterator[str]:
    rows = [("Lines run", "Share", "Calls", "Procedure", "")]
    for each in profile.procedures:
        numbers = (f"{each.lines_run:,}", profile.share(each), shown(each.calls))
        rows.append((*numbers, each.name, from_display(each.at.file_and_line)))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for *figures, name, place in rows:
        cells = [*map(str.rjust, figures, widths), name.ljust(widths[len(figures)]), place]
        yield "  ".join(cells).rstrip()


def _sources(profile: Profile) -> Iterator[str]:
    width = max(len(NEVER), len(shown(max(profile.lines.values(), default=0))))
    for name, source in profile.sources.items():
        yield from ("", from_display(name))
        digits = len(str(len(source.lines)))
        for number, text in enumerate(source.lines, 1):
            count = shown(profile.lines.get((name, number)))
            yield f"{count:>{width}}  {number:>{digits}}|{text}"
