"""What `--emit` can ask for, each as the bytes of a file.

A writer imports what only it needs, since importing is much of a small program's compile time.
"""

import os
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from cards.source import from_display, printable
from cards.trees import outline
from sdfc.formats import FORMATS
from sdfc.pipeline import Compilation

if TYPE_CHECKING:
    from sdfc.profile.counts import Profile

Writer = Callable[[Compilation, str | None], list[bytes]]
"""Takes the name of the output file too, if there is one."""
LISTINGS = ("tokens", "ast", "symbols")
"""What a front end can show of a program, even of a wrong one."""


def _text(lines: Iterable[str]) -> list[bytes]:
    return ["".join(f"{line}\n" for line in lines).encode(errors="surrogateescape")]


def _columns(rows: list[tuple[str, ...]], indent: str = "") -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield (indent + "  ".join(map(str.ljust, row, widths))).rstrip()


def _sdf2(compilation: Compilation, _: str | None) -> list[bytes]:
    from sdfc.preprocess import encoded, sdf2_lines

    decks = (sdf2_lines(source, compilation.diagnostics) for source, _ in compilation.sources)
    return encoded(line for lines in decks for line in lines)


def _fortran(compilation: Compilation, _: str | None) -> list[bytes]:
    from sdfc.preprocess import encoded, fortran_lines

    files = (
        fortran_lines(source, compilation.diagnostics) if language == "sdf" else source.lines
        for source, language in compilation.sources
    )
    return encoded(line for lines in files for line in lines)


def _tokens(compilation: Compilation, _: str | None) -> list[bytes]:
    tokens = compilation.front_end().tokens()
    return _text(_columns([(str(at), kind, printable(text)) for at, kind, text in tokens]))


def _symbols(compilation: Compilation, _: str | None) -> list[bytes]:
    lines: list[str] = []
    for title, rows in compilation.front_end().symbols():
        lines += [title, *_columns(rows, "  "), ""]
    return _text(lines[:-1])


def _ir(compilation: Compilation, _: str | None) -> list[bytes]:
    from fortran_backend.ir.printer import print_module

    return [print_module(compilation.module()).encode()]


def _assembly_name(compilation: Compilation) -> str:
    stem = os.path.splitext(os.path.basename(compilation.sources[0][0].name))[0]
    return f"{stem.strip('<>')}{compilation.options.target.back_end.text_suffix}"


def _assembly(compilation: Compilation, output: str | None) -> list[bytes]:
    name = os.path.basename(output) if output and output != "-" else _assembly_name(compilation)
    lines = compilation.options.target.back_end.text(compilation.program(), name)
    return ["".join(f"{text}\n" for text, _ in lines).encode("ascii", "replace")]


def write_page_of(compilation: Compilation, profile: "Profile | None" = None) -> list[bytes]:
    from sdfc.page.writer import write_page

    return [write_page(compilation, from_display(_assembly_name(compilation)), profile).encode()]


WRITERS: dict[str, Writer] = {
    "sdf2": _sdf2,
    "fortran": _fortran,
    "tokens": _tokens,
    "ast": lambda compilation, _: _text(outline(compilation.front_end().tree())),
    "symbols": _symbols,
    "ir": _ir,
    "asm": _assembly,
    **dict.fromkeys(FORMATS, lambda compilation, _: [compilation.executable()]),
    "html": lambda compilation, _: write_page_of(compilation),
}


def applies(kind: str, language: str) -> bool:
    if kind in ("sdf2", "fortran"):
        return language in ("sdf", kind)
    return language != "ir" or kind not in LISTINGS
