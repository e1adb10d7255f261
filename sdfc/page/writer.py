"""The panes as HTML, with its style and script inside."""

from collections.abc import Iterator
from html import escape
from importlib.resources import files

from cards.card import CARD_WIDTH, SEQUENCE_WIDTH
from cards.source import Position, from_display, printable
from sdfc.page.panes import Pane, Places, panes_of
from sdfc.pipeline import Compilation

_COLUMNS = CARD_WIDTH + SEQUENCE_WIDTH
_RULER = "".join(f"....+....{tens}" for tens in range(1, _COLUMNS // 10 + 1))
_MOST_CALLS = 20
"""Of a line's chain of `*CALL`s, so that a deep chain cannot make the page huge."""


def write_page(compilation: Compilation, assembly_name: str) -> str:
    panes, places = panes_of(compilation, assembly_name), Places(compilation)
    title = ", ".join(_text(from_display(source.name)) for source, _ in compilation.sources)
    options = compilation.options
    switches = "".join(
        f'<label><input type="checkbox" checked>{pane.title}</label>' for pane in panes
    )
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
{"".join(part for pane in panes for part in _section(pane, places))}</main>
<script>
{(assets / "page.js").read_text("utf-8")}</script>
</html>
"""


def _section(pane: Pane, places: Places) -> Iterator[str]:
    kinds = ["pasted"] * pane.is_pasted + ["cards"] * pane.has_ruler
    yield f'<section class="{" ".join(kinds)}"><h2>{pane.title}</h2>'
    yield '<div class="text" tabindex="0">\n'
    if pane.has_ruler:
        yield f'<div class="ruler" aria-hidden="true">{_RULER}</div>\n'
    for name, lines in pane.files.items():
        if len(pane.files) > 1:
            yield f"<h3>{_text(from_display(name))}</h3>\n"
        yield "<ol>\n"
        yield from (f"<li{_origin(at, places)}>{_text(text)}</li>\n" for text, at in lines)
        yield "</ol>\n"
    yield "</div></section>\n"


def _origin(at: Position | None, places: Places) -> str:
    """The line's own place, and then those of the calls that pasted it."""
    chain: list[str] = []
    while at and len(chain) <= _MOST_CALLS:
        chain.append(str(places.number(at)))
        at = at.pasted_by
    return f' data-at="{" ".join(chain)}"' if chain else ""


def _text(text: str) -> str:
    return escape(printable(text))
