"""The panes as HTML, with its style and script inside."""

from collections.abc import Iterator
from html import escape
from importlib.resources import files
from pathlib import PurePath

from cards.card import CARD_WIDTH, SEQUENCE_WIDTH
from cards.source import Position, from_display, printable
from sdfc.page.colours import coloured
from sdfc.page.heat import Heat
from sdfc.page.panes import Pane, Places, Text, panes_of
from sdfc.pipeline import Compilation
from sdfc.profile.counts import Profile

_COLUMNS = CARD_WIDTH + SEQUENCE_WIDTH
_RULER = "".join(f"....+....{tens}" for tens in range(1, _COLUMNS // 10 + 1))
_WIDEST_SOURCE = 100
_MOST_IN_A_ROW = 3
_MOST_CALLS = 20
"""Of a line's chain of `*CALL`s, so that a deep chain cannot make the page huge."""


def write_page(compilation: Compilation, assembly_name: str, profile: Profile | None = None) -> str:
    panes = panes_of(compilation, assembly_name, profile.sources.values() if profile else ())
    places, heat = Places(compilation), Heat(profile) if profile else None
    title = ", ".join(
        _text(from_display(PurePath(source.name).name)) for source, _ in compilation.sources
    )
    options = compilation.options
    switches = "".join(
        f'<label><input type="checkbox" checked>{pane.title}</label>' for pane in panes
    )
    # Five panes take two rows, of which the first has the two kinds of SDF.
    rows = [panes[:2], panes[2:]] if len(panes) > _MOST_IN_A_ROW else [panes]
    assets = files(__package__)
    styles = ["page.css", "heat.css"] if heat else ["page.css"]
    return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} - sdfc</title>
<style>
{"".join((assets / name).read_text("utf-8") for name in styles)}</style>
<header><h1>{title}</h1>
<p>sdfc {"-O" if options.optimise else "-O0"} --target {options.target.name}.
Point at a line to follow it. Click or select to hold it; arrow keys move, Escape lets go.</p>
<nav>{switches}</nav></header>
{"".join(heat.procedures()) if heat else ""}<main>
{"".join(part for row in rows for part in _row(row, places, heat))}</main>
<script>
{(assets / "page.js").read_text("utf-8")}</script>
</html>
"""


def _row(panes: list[Pane], places: Places, heat: Heat | None) -> Iterator[str]:
    yield '<div class="row">\n'
    for pane in panes:
        yield from _section(pane, places, heat)
    yield "</div>\n"


def _section(pane: Pane, places: Places, heat: Heat | None) -> Iterator[str]:
    kinds = ["pasted"] * pane.is_pasted + ["cards"] * pane.has_ruler + ["code"] * pane.is_code
    lines = (line for text in pane.files.values() for line, _ in text.lines)
    longest = max((len(line.expandtabs()) for line in lines), default=0)
    columns = _COLUMNS if pane.has_ruler else min(longest, _WIDEST_SOURCE)
    style = f"--columns: {columns}"
    if heat and pane.is_written:
        kinds.append("counted")
        style = f"--columns: {columns + heat.columns}; --count-columns: {heat.columns}"
    yield f'<section class="{" ".join(kinds)}" style="{style}"><h2>{pane.title}</h2>'
    yield '<div class="text" tabindex="0">\n'
    if pane.has_ruler:
        yield f'<div class="ruler" aria-hidden="true">{_RULER}</div>\n'
    for name, text in pane.files.items():
        if len(pane.files) > 1:
            yield f"<h3>{_text(from_display(name))}</h3>\n"
        yield "<ol>\n"
        yield from _items(text, places, heat, pane.is_written)
        yield "</ol>\n"
    yield "</div></section>\n"


def _items(text: Text, places: Places, heat: Heat | None, has_counts: bool) -> Iterator[str]:
    is_commentary = [bool(at and at.line in text.commentary) for _, at in text.lines]
    lines = [printable(line) for line, _ in text.lines]
    for number, stretches in enumerate(coloured(lines, text.language)):
        spans = "".join(
            f'<span class="{kind}">{escape(piece)}</span>' if kind else escape(piece)
            for kind, piece in (
                [("comment", lines[number])] if is_commentary[number] else stretches
            )
        )
        at = text.lines[number][1]
        shade = heat.attributes(at, has_counts) if heat else ""
        yield f"<li{_origin(at, places)}{shade}>{spans}</li>\n"


def _origin(at: Position | None, places: Places) -> str:
    """The line's own place, and then those of the calls that pasted it."""
    chain: list[str] = []
    while at and len(chain) <= _MOST_CALLS:
        chain.append(str(places.number(at)))
        at = at.pasted_by
    return f' data-at="{" ".join(chain)}"' if chain else ""


def _text(text: str) -> str:
    return escape(printable(text))
