"""The text of each stage, with the place in the source that each line stands for."""

from collections.abc import Iterable, Mapping, Set
from pathlib import PurePath
from typing import NamedTuple

from cards.card import Card, Columns, read_cards
from cards.source import Position, Source, from_display
from cards.statement import Statement, join_statements
from fortran_backend.backend import Line
from fortran_backend.ir.printer import module_lines
from fortran_backend.ir.program import Data
from sdf.expand import expand, image
from sdfc.languages import ON_CARDS
from sdfc.pipeline import Compilation
from sdfc.preprocess import to_sdf2


class Text(NamedTuple):
    lines: list[Line]
    """Their texts are byte strings."""
    language: str
    commentary: Set[int] = frozenset()
    """The lines of an SDF source that are outside its blocks."""


class Pane(NamedTuple):
    title: str
    files: dict[str, Text]
    is_pasted: bool
    """Whether each `*CALL` and INCLUDE has by now become a copy of what it names."""
    has_ruler: bool = False
    is_written: bool = False
    """Whether its lines are the user's own."""
    is_code: bool = False
    """Whether it is what the compiler made of them, at the level of a machine."""


def panes_of(
    compilation: Compilation, assembly_name: str, included: Iterable[Source] = ()
) -> list[Pane]:
    """`included` has files to show even if none of their code is left."""
    module = compilation.module()
    sources = {source.name: source for source, _ in compilation.sources}
    sources |= {source.name: source for source in included}
    for function in module.defined_functions():  # Adds the included files.
        positions = (each.position for each in function.instructions())
        sources |= {at.source.name: at.source for at in positions if at}
    # Generating the code uses the module up, so it is printed first.
    _drop_folders(module.data.values(), sources)
    places = [(text, shown.position if shown else None) for text, shown in module_lines(module)]
    ir = [(_ir_text(text, at, len(sources) > 1), at) for text, at in places]
    program = compilation.program(module)
    back_end = compilation.options.target.back_end
    _drop_folders(back_end.objects(program), sources)
    assembly = list(back_end.text(program, PurePath(assembly_name).name))
    title = back_end.title
    return [
        *_front_panes(compilation, sources),
        Pane("IR", {"": Text(ir, "ir")}, is_pasted=True, is_code=True),
        Pane(title, {"": Text(assembly, title.lower())}, is_pasted=True, is_code=True),
    ]


def _drop_folders(objects: Iterable[Data], paths: Iterable[str]) -> None:
    """Shorten the zero-ended file names that run-time errors give. The page is never run."""
    names = {_bytes(path): _bytes(PurePath(path).name) for path in paths}
    for data in objects:
        first, zero, rest = data.contents.partition(b"\0")
        if data.is_constant and first in names and data.size > len(first):
            data.contents = names[first] + zero + rest
            data.size -= len(first) - len(names[first])


def _bytes(name: str) -> bytes:
    return from_display(name).encode("latin-1")


def _ir_text(text: str, at: Position | None, names_file: bool) -> str:
    if at is None or not text.startswith("  line "):
        return text
    file = f" of {from_display(PurePath(at.source.name).name)}" if names_file else ""
    return f"  line {at.line}{file}"


def _front_panes(compilation: Compilation, sources: Mapping[str, Source]) -> list[Pane]:
    given = {source.name: language for source, language in compilation.sources}
    languages = set(given.values())
    if languages == {"ir"}:
        return []
    written = {
        name: Text(_lines_of(source), given.get(name, "fortran"))
        for name, source in sources.items()
    }
    if "sdf" not in languages:
        return [
            Pane(
                "Source",
                written,
                is_pasted=False,
                has_ruler="fortran" in languages,
                is_written=True,
            )
        ]
    sdf2: dict[str, Text] = {}
    cards: dict[str, Text] = {}
    for source in (source for source, language in compilation.sources if language == "sdf"):
        name, deck = source.name, to_sdf2(source, compilation.diagnostics)
        commentary = {part.position().line for part in deck.parts if isinstance(part, Card)}
        written[name] = written[name]._replace(commentary=commentary)
        sdf2[name] = Text([(c.image, c.position()) for c in deck.cards()], "sdf", commentary)
        numbered = expand(deck, compilation.diagnostics)
        cards[name] = Text([(image(each), each[0].position()) for each in numbered], "fortran")
    return [
        Pane(
            "SDF/3" if languages == {"sdf"} else "Source", written, is_pasted=False, is_written=True
        ),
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
