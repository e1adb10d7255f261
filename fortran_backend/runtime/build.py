"""Compiling the library, with the same stages as any SDF program."""

from collections.abc import Iterable
from pathlib import Path

from cards.card import Card
from cards.decoding import decode
from cards.diagnostics import Diagnostics, Mistake, SourceError
from cards.source import Position, Source
from fortran_backend.backend import Target
from fortran_backend.f77.frontend import Fortran
from fortran_backend.frontend import Settings
from fortran_backend.ir.memory import Memory
from fortran_backend.ir.places import UNKNOWN, WORLD
from fortran_backend.ir.program import Behaviour, Module
from fortran_backend.ir.types import align
from fortran_backend.opt.passes import optimise
from fortran_backend.runtime.compact import make_compact
from fortran_backend.runtime.interface import CONSTANTS
from fortran_backend.runtime.library import Entry, Library
from fortran_backend.runtime.summaries import summaries
from sdf import kinds
from sdf.deck import Block, Deck, read_deck
from sdf.expand import expand
from sdf.operators import Operator
from sdf.translate import translate


def source_paths(target: Target) -> list[Path]:
    """The routines for checks come last, so they change no label in a program without them."""
    here = Path(__file__).parent
    system = [here / "systems" / f"{name}.sdf" for name in target.system_files]
    return [*sorted(here.glob("*.sdf")), *system, *sorted(here.glob("checking/*.sdf"))]


def build_library(target: Target) -> Library:
    sources = [decode(path.name, path.read_bytes()) for path in source_paths(target)]
    module = lower_library(sources)
    make_compact(module)
    for_checks = {path.name for path in source_paths(target) if path.parent.name == "checking"}
    for function in module.defined_functions():
        assert function.position
        function.is_for_checks = function.position.source.name in for_checks
    for data in module.data.values():
        data.size = align(data.size, data.alignment)  # Then the assembly needs no `.align` between.
    module.processor = target.processor
    optimise(module)
    behaviours = _behaviours(module)
    signatures = {name: function.signature for name, function in module.functions.items()}
    said = summaries(sources)
    references, code = target.back_end.compile_library(module)
    entries = {
        name: Entry(signatures[name], tuple(behaviours[name]), named, said[name])
        for name, named in references.items()
    }
    return Library(entries, module.data, code)


def _behaviours(module: Module) -> dict[str, Behaviour]:
    """What each routine does, as far as a program can tell."""
    memory = Memory(module)
    own_state = (memory.ever_written - UNKNOWN - memory.atlas.slots) | WORLD
    behaviours = {}
    for name, function in module.functions.items():
        summary = memory.summaries[function]
        parameters = list(enumerate(map(memory.place, function.parameters)))
        read, written, kept = (
            None
            if places.meets(UNKNOWN)
            else frozenset(n for n, p in parameters if p.meets(places))
            for places in summary
        )
        has_state = (summary.reads | summary.writes).meets(own_state)
        behaviours[name] = Behaviour(read, written, kept, has_state)
    return behaviours


def lower_library(sources: Iterable[Source]) -> Module:
    """The files make one deck, so a block in one may be pasted in another."""
    diagnostics = Diagnostics()
    parts: list[Block | Card] = []
    for source in sources:
        parts += read_deck(source, diagnostics).parts
    blocks = [part for part in parts if isinstance(part, Block)]
    assert len({each.name for each in blocks}) == len(blocks), "two blocks have the same name"
    for block in blocks:
        _check_selections(block, diagnostics)
    cards = (card for card, _ in expand(translate(Deck(parts), diagnostics), diagnostics))
    files = {Source("runtime", []): cards}
    settings = Settings()
    module = Fortran(files, _refuse_include, diagnostics, settings, is_library=True).lower(settings)
    if diagnostics.found:
        raise SourceError(*diagnostics.found)
    return module


def _check_selections(block: Block, diagnostics: Diagnostics) -> None:
    """*SELECT numbers its names by their places, which must suit those that are shared numbers."""
    for item in block.body:
        if not isinstance(item, Operator) or item.kind is not kinds.SELECT:
            continue
        if not any(name.text in CONSTANTS for name in item.names):
            continue
        for place, name in enumerate(item.names, 1):
            if CONSTANTS.get(name.text) != place:
                text = f"{name.text} is not the shared name of {place}, which is its place here"
                diagnostics.error(item.statement.position(name.at), text)


def _refuse_include(name: str, at: Position) -> list[Card]:
    raise Mistake(at, f"the library pastes blocks with *CALL; it does not include {name}")
