"""The panes as HTML, with its style and script inside."""

from collections.abc import Iterator
from html import escape
from importlib.resources import files
from pathlib import PurePath

from cards.card import CARD_WIDTH, SEQUENCE_WIDTH
from cards.source import Position, from_display, printable
from sdfc.page.colours import coloured
from sdfc.page.panes import Pane, Places, Text, panes_of
from sdfc.pipeline import Compilation

_COLUMNS = CARD_WIDTH + SEQUENCE_WIDTH
_RULER = "".join(f"....+....{tens}" for tens in range(1, _COLUMNS // 10 + 1))
_WIDEST_SOURCE = 100
_MOST_IN_A_ROW = 3
_MOST_CALLS = 20
"""Of a line's chain of `*CALL`s, so that a deep chain cannot make the page huge."""


def write_page(compilation: Compilation, assembly_name: str) -> str:
    panes, places = panes_of(compilation, assembly_name), Places(compilation)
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
    return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} - sdfc</title>
<style>
{(assets / "page.css").read_text("utf-8")}</style>
<header><h1>{title}</h1>
<p>sdfc {"-O" if options.optimise else "-O0"} --target {options.target.name}.
Point at a line to follow it. Click or select to hold it; arrow keys move, Escape lets go.</p>
<nav>{switches}</nav></header>
<main>
{"".join(part for row in rows for part in _row(row, places))}</main>
<script>
{(assets / "page.js").read_text("utf-8")}</script>
</html>
"""


def _row(panes: list[Pane], places: Places) -> Iterator[str]:
    yield '<div class="row">\n'
    for pane in panes:
        yield from _section(pane, places)
    yield "</div>\n"


def _section(pane: Pane, places: Places) -> Iterator[str]:
    is_code = pane.title in ("IR", "MIPS")
    kinds = ["pasted"] * pane.is_pasted + ["cards"] * pane.has_ruler + ["code"] * is_code
    lines = (line for text in pane.files.values() for line, _ in text.lines)
    longest = max((len(line.expandtabs()) for line in lines), default=0)
    columns = _COLUMNS if pane.has_ruler else min(longest, _WIDEST_SOURCE)
    yield f'<section class="{" ".join(kinds)}" style="--columns: {columns}"><h2>{pane.title}</h2>'
    yield '<div class="text" tabindex="0">\n'
    if pane.has_ruler:
        yield f'<div class="ruler" aria-hidden="true">{_RULER}</div>\n'
    for name, text in pane.files.items():
        if len(pane.files) > 1:
            yield f"<h3>{_text(from_display(name))}</h3>\n"
        yield "<ol>\n"
        yield from _items(text, places)
        yield "</ol>\n"
    yield "</div></section>\n"


def _items(text: Text, places: Places) -> Iterator[str]:
    is_commentary = [bool(at and at.line in text.commentary) for _, at in text.lines]
    lines = [printable(line) for line, _ in text.lines]
    for number, stretches in enumerate(coloured(lines, text.language)):
        spans = "".join(
            f'<span class="{kind}">{escape(piece)}</span>' if kind else escape(piece)
            for kind, piece in (
                [("comment", lines[number])] if is_commentary[number] else stretches
            )
        )
        yield f"<li{_origin(text.lines[number][1], places)}>{spans}</li>\n"


def _origin(at: Position | None, places: Places) -> str:
    """The line's own place, and then those of the calls that pasted it."""
    chain: list[str] = []
    while at and len(chain) <= _MOST_CALLS:
        chain.append(str(places.number(at)))
        at = at.pasted_by
    return f' data-at="{" ".join(chain)}"' if chain else ""


def _text(text: str) -> str:
    return escape(printable(text))
