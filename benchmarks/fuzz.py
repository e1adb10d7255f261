"""Compile seeded mutants of the project's own programs. Each must end in code or a located error.

With no LANGUAGE, tries them all.
"""

import sys
import traceback
from collections import Counter
from functools import cache
from pathlib import Path
from random import Random

import click

from benchmarks.mutation import mutated
from cards.decoding import decode
from cards.diagnostics import Diagnostics, SourceError
from cards.limits import deep_recursion
from cards.source import Source
from fortran_backend.ir.printer import print_module
from fortran_backend.ir.verifier import verify
from fortran_backend.targets import TARGETS
from sdfc.formats import FORMATS
from sdfc.languages import EXTENSIONS
from sdfc.outputs import WRITERS, applies
from sdfc.pipeline import Compilation, Options
from sdfc.reading import read_source

_ROOT = Path(__file__).parent.parent
_FOLDERS = ("examples", "benchmarks", "tests")
_LARGEST_SEED_PROGRAM = 8000
_SHARE_TAKEN_FURTHER = 0.2
"""Of the mutants that compile to IR; the rest of the compiler is much slower."""


@cache
def _programs(language: str) -> list[list[str]]:
    if language == "ir":
        modules = (
            _compilation(each, "pasc600", Options()).module() for each in _programs("pasc600")
        )
        return [print_module(module).splitlines() for module in modules]
    paths = sorted(path for folder in _FOLDERS for path in (_ROOT / folder).rglob("*.*"))
    suffixes = EXTENSIONS[language] + (".pas",) * ("pas" in language)
    return [
        read_source(str(path)).lines
        for path in paths
        if path.suffix in suffixes and path.stat().st_size <= _LARGEST_SEED_PROGRAM
    ]


def _compilation(lines: list[str], language: str, options: Options) -> Compilation:
    return Compilation([(Source("mutant", lines), language)], options, read_source, Diagnostics())


def mutant(language: str, seed: int) -> bytes:
    random = Random(seed)
    lines = mutated(random.choice(_programs(language)), language, random)
    return "".join(f"{line}\n" for line in lines).encode("latin-1")


def outcome(language: str, seed: int) -> str:
    """`compiled` or `refused`; anything else raises an exception."""
    random = Random(f"stages {seed}")
    try:
        lines = decode("mutant", mutant(language, seed)).lines
    except SourceError:
        return "refused"  # As empty or binary, which is no line's fault.
    try:
        with deep_recursion():
            verify(_compilation(lines, language, Options()).module())
            if random.random() < _SHARE_TAKEN_FURTHER:
                kind = random.choice([kind for kind in WRITERS if applies(kind, language)])
                target = TARGETS[FORMATS[kind].target if kind in FORMATS else "spim"]
                WRITERS[kind](_compilation(lines, language, Options(target, optimise=True)), None)
    except SourceError as error:
        if any(isinstance(each.where, str) for each in error.diagnostics):
            raise
        str(error)  # Laying the messages out must work too.
        return "refused"
    return "compiled"


@click.command(help=__doc__)
@click.argument("languages", nargs=-1, type=click.Choice(list(EXTENSIONS)))
@click.option("--count", default=20_000, show_default=True, help="Mutants for each language.")
@click.option("--first", default=0, help="The first seed.")
@click.option("--show", is_flag=True, help="Print the mutant of the first seed.")
def main(languages: tuple[str, ...], count: int, first: int, show: bool) -> None:
    faults = 0
    for language in languages or EXTENSIONS:
        if show:
            sys.stdout.buffer.write(mutant(language, first))
            continue
        outcomes: Counter[str] = Counter()
        for seed in range(first, first + count):
            try:
                outcomes[outcome(language, seed)] += 1
            except Exception as error:
                at = traceback.extract_tb(error.__traceback__)[-1]
                click.echo(f"{language} {seed}: {at.name}, line {at.lineno}: {error!r:.150}")
                outcomes["faults"] += 1
        faults += outcomes["faults"]
        click.echo(f"{language}: {', '.join(f'{n:,} {what}' for what, n in outcomes.items())}")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
