"""The command `danac`: the interface that the Dana course asks of a compiler."""

import os
import re
from functools import partial

import click

from fortran_backend.frontend import Settings
from fortran_backend.mips.assembly import write_assembly
from fortran_backend.mips.program import Program
from fortran_backend.mips.target import SPIM
from sdfc import console
from sdfc.checking import checking_options, kinds_to_check
from sdfc.cli import announce_library_build
from sdfc.pipeline import Compilation, Options
from sdfc.quadruples import write_quadruples
from sdfc.reading import read_source
from sdfc.status import StatusLine

_LABEL_BEFORE_INSTRUCTION = re.compile(r"^([\w.]+:)\n((?:#.*\n)*)(?=\t)", re.MULTILINE)


@console.command("danac")
@click.argument("file", required=False)
@click.option("-O", "optimise", is_flag=True, help="Optimise.")
@click.option("-i", "intermediate", is_flag=True, help="Read standard input; print quadruples.")
@click.option("-f", "final", is_flag=True, help="Read standard input; print assembly.")
@click.option("--check", is_flag=True, help="Check subscripts and strings at run time.")
@checking_options
def danac(
    file: str | None,
    optimise: bool,
    intermediate: bool,
    final: bool,
    check: bool,
    check_all: bool,
    no_check: tuple[str, ...],
) -> None:
    """Compile the Dana program in FILE to quadruples (.imm) and MIPS assembly (.asm), beside it.

    \b
    Examples:
      danac -O primes.dana && spim -file primes.asm
      danac -i < primes.dana
    """
    file = None if file == "-" else file
    if intermediate + final + (file is not None) != 1:
        raise click.UsageError("give one of FILE, -i and -f; the last two read standard input")
    stem = os.path.splitext(file or "program")[0]
    listing, assembly = f"{stem}.imm", f"{stem}.asm"
    for output in (listing, assembly) if file else ():
        console.refuse_overwriting(output, [file or "-"])
    status = StatusLine("danac")
    announce = partial(announce_library_build, status)
    settings = Settings(check or check_all, kinds=kinds_to_check(check_all, no_check))
    options = Options(SPIM, optimise, settings, None, announce, progress=status.show)
    texts: dict[str, str] = {}
    with console.reporting() as diagnostics, status:
        sources = [(read_source("-" if file is None else file), "dana")]
        compilation = Compilation(sources, options, read_source, diagnostics)
        module = compilation.module()
        if not final:
            texts[listing] = write_quadruples(module)
        if not intermediate:
            texts[assembly] = _assembly(compilation.program(module), os.path.basename(assembly))
    for output, text in texts.items():
        console.write_output(output if file else None, [text.encode("ascii", "replace")])


def _assembly(program: Program, file_name: str) -> str:
    """The course wants a label on the line of its instruction, and nothing after the operands."""
    text = write_assembly(program, file_name, has_remarks=False)
    return _LABEL_BEFORE_INSTRUCTION.sub(r"\2\1", text)


def main() -> None:
    console.launch(danac)
