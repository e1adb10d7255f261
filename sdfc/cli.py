"""The command `sdfc`."""

import os
import sys

import click

from cards.source import Source
from fortran_backend.frontend import Settings
from fortran_backend.ir.printer import print_module
from fortran_backend.ir.program import Module
from fortran_backend.mips.target import EMULATOR, LINUX, SPIM, TARGETS, Target
from sdfc import console
from sdfc.languages import EXTENSIONS, ON_CARDS, language_of, suggesting_a_language
from sdfc.outputs import WRITERS, applies
from sdfc.pipeline import Compilation, Observer, Options
from sdfc.reading import read_source


@console.command("sdfc")
@click.argument("files", metavar="[FILE]...", nargs=-1)
@console.output_option
@click.option(
    "-x",
    "language",
    type=click.Choice(list(EXTENSIONS), case_sensitive=False),
    metavar="LANGUAGE",
    help=f"One of {', '.join(EXTENSIONS)}. By default, a file's extension says.",
)
@click.option("-O", "-O1", "-O2", "-O3", "optimise", flag_value=True, help="Optimise.")
@click.option(
    "-O0", "optimise", flag_value=False, default=False, help="Do not optimise (the default)."
)
@click.option("--target", type=click.Choice(list(TARGETS)), help="spim (the default) is MARS too.")
@click.option("--emit", type=click.Choice(list(WRITERS)), help="What to write; by default, asm.")
@click.option("--run", is_flag=True, help="Run the program, and exit with its status.")
@click.option("--check", is_flag=True, help="Check subscripts and substrings at run time.")
@click.option("--onetrip", is_flag=True, help="Run every DO loop at least once, as FORTRAN 66 did.")
@click.option(
    "--assume-overlap",
    is_flag=True,
    help="Allow for dummies that share storage, and subscripts that run on through COMMON.",
)
@click.option("--real-8", is_flag=True, help="Give REAL 8 bytes, and COMPLEX 16.")
@click.option(
    "--dump-after", metavar="PASS", help="With -O, show the IR after this pass, or `all`."
)
@click.option("--verify", is_flag=True, help="Check the IR after each pass, and the machine code.")
def sdfc(
    files: tuple[str, ...],
    output: str | None,
    language: str | None,
    optimise: bool,
    target: str | None,
    emit: str | None,
    run: bool,
    check: bool,
    onetrip: bool,
    assume_overlap: bool,
    real_8: bool,
    dump_after: str | None,
    verify: bool,
) -> None:
    """Compile the FILEs, or standard input, as one program for MIPS.

    \b
    Examples:
      sdfc -O --run primes.sdf
      sdfc main.f library.f -o program.s && spim -file program.s
    """
    if run and (emit or output):
        raise click.UsageError("--run writes no file, so it cannot go with --emit or -o")
    kind = "elf" if run else emit or "asm"
    if kind == "elf" and not run and output in (None, "-") and os.isatty(1):
        raise click.UsageError("an ELF file is not written to a terminal; use -o")
    options = Options(
        _target(target, kind, run),
        bool(optimise),
        Settings(check, onetrip, assume_overlap, real_8),
        _observer(dump_after, optimise),
        announce_library_build,
        verify=verify,
    )

    def read(path: str) -> Source:
        console.refuse_overwriting(output, [path])
        return read_source(path)

    with console.reporting() as diagnostics:
        sources = [(s, language or language_of(s)) for s in map(read, dict.fromkeys(files or "-"))]
        _check_languages([each for _, each in sources], kind)
        with suggesting_a_language(sources):
            chunks = WRITERS[kind](Compilation(sources, options, read, diagnostics), output)
    if run:
        _run(chunks[0], sources[0][0].name)
    console.write_output(output, chunks, is_executable=kind == "elf")


def announce_library_build() -> None:
    if os.isatty(2):
        console.say("sdfc: compiling the run-time library; this is needed only once")


def _target(name: str | None, kind: str, run: bool) -> Target:
    if kind == "elf" and name == SPIM.name:
        raise click.UsageError("--run and --emit elf are for --target linux")
    if run:
        return EMULATOR
    return LINUX if kind == "elf" else TARGETS[name or SPIM.name]


def _check_languages(languages: list[str], kind: str) -> None:
    for language in languages:
        if len(languages) > 1 and language not in ON_CARDS:
            raise click.UsageError("only SDF and FORTRAN programs can be in several files")
        if not applies(kind, language):
            raise click.UsageError(f"--emit {kind} does not apply to {language}")


def _observer(dump_after: str | None, optimise: bool) -> Observer | None:
    if dump_after:
        from fortran_backend.opt.passes import PASSES

        if not optimise or dump_after not in ("all", *PASSES):
            raise click.UsageError(f"--dump-after needs -O, and all or one of: {', '.join(PASSES)}")

    def observe(name: str, module: Module) -> None:
        if dump_after in (name, "all"):
            console.say(f"# after {name}\n{print_module(module)}")

    return observe if dump_after else None


def _run(executable: bytes, name: str) -> None:
    from fortran_backend import emulator

    with console.reporting():
        outcome = emulator.run(executable)
    if outcome.trap:
        console.say(f"{name}: error: {outcome.trap}")
    sys.exit(outcome.status)


def main() -> None:
    console.launch(sdfc)
