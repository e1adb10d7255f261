"""The text of each stage, with the place in the source that each line stands for."""

from collections.abc import Iterable
from typing import NamedTuple

from cards.card import Columns, read_cards
from cards.source import Position, Source
from cards.statement import Statement, join_statements
from fortran_backend.ir.printer import module_lines
from fortran_backend.mips.assembly import assembly_lines
from sdf.expand import expand, image
from sdfc.languages import ON_CARDS
from sdfc.pipeline import Compilation
from sdfc.preprocess import to_sdf2

Line = tuple[str, Position | None]
"""The text is a byte string."""


class Pane(NamedTuple):
    title: str
    files: dict[str, list[Line]]
    is_pasted: bool
    """Whether each `*CALL` and INCLUDE has by now become a copy of what it names."""
    has_ruler: bool = False


def panes_of(compilation: Compilation, assembly_name: str) -> list[Pane]:
    module = compilation.module()
    # Generating the code uses the module up, so it is printed first.
    ir = [(text, shown.position if shown else None) for text, shown in module_lines(module)]
    assembly = list(assembly_lines(compilation.program(module), assembly_name))
    return [
        *_front_panes(compilation, (at for _, at in ir if at)),
        Pane("IR", {"": ir}, is_pasted=True),
        Pane("MIPS", {"": assembly}, is_pasted=True),
    ]


def _front_panes(compilation: Compilation, compiled: Iterable[Position]) -> list[Pane]:
    languages = {language for _, language in compilation.sources}
    if languages == {"ir"}:
        return []
    sources = {source.name: source for source, _ in compilation.sources}
    sources |= {at.source.name: at.source for at in compiled}  # Adds the included files.
    written = {name: _lines_of(source) for name, source in sources.items()}
    if "sdf" not in languages:
        return [Pane("Source", written, is_pasted=False, has_ruler="fortran" in languages)]
    sdf2: dict[str, list[Line]] = {}
    cards: dict[str, list[Line]] = {}
    for source in (source for source, language in compilation.sources if language == "sdf"):
        deck = to_sdf2(source, compilation.diagnostics)
        sdf2[source.name] = [(card.image, card.position()) for card in deck.cards()]
        numbered = expand(deck, compilation.diagnostics)
        cards[source.name] = [(image(each), each[0].position()) for each in numbered]
    return [
        Pane("SDF/3" if languages == {"sdf"} else "Source", written, is_pasted=False),
        Pane("SDF/2", sdf2, is_pasted=False),
        Pane("Cards", cards, is_pasted=True, has_ruler=True),
    ]


def _lines_of(source: Source) -> list[Line]:
    return [(text, Position(source, number)) for number, text in enumerate(source.lines, 1)]


class Places:
    """Numbers the places that lines stand for. All the cards of a statement are one place."""

    def __init__(self, compilation: Compilation) -> None:
        self._is_on_cards = compilation.sources[0][1] in ON_CARDS
        self._initial_lines: dict[Source, dict[int, int]] = {}
        self._numbers: dict[tuple[str, int], int] = {}

    def number(self, at: Position) -> int:
        if self._is_on_cards and at.source not in self._initial_lines:
            self._initial_lines[at.source] = _initial_lines(at.source)
        line = self._initial_lines.get(at.source, {}).get(at.line, at.line)
        return self._numbers.setdefault((at.source.name, line), len(self._numbers))


def _initial_lines(source: Source) -> dict[int, int]:
    """For each continuation card of a statement. SDF's commentary may look like one."""
    items = join_statements(read_cards(source, Columns.BYTES), Columns.BYTES)
    return {
        card.position().line: item.cards[0].position().line
        for item in items
        if isinstance(item, Statement)
        for card in item.cards[1:]
        if card.text.startswith((" " * 5, "\t"))
    }
