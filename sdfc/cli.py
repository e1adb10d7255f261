"""The command `sdfc`."""

import os
import sys
from functools import cache, partial

import click
from click.core import ParameterSource

from cards.fixed_form import checked_form
from fortran_backend.backend import Target
from fortran_backend.frontend import Settings
from fortran_backend.ir.program import Module
from fortran_backend.mips.target import LINUX, SPIM
from fortran_backend.targets import RUNNABLE, TARGETS
from sdfc import console, running
from sdfc.checking import checking_options, kinds_to_check
from sdfc.formats import FORMATS, Format
from sdfc.languages import (
    CHECKED_ON_REQUEST,
    EXTENSIONS,
    ON_CARDS,
    language_of,
    suggesting_a_language,
)
from sdfc.outputs import LISTINGS, WRITERS, applies
from sdfc.pipeline import Compilation, Observer, Options
from sdfc.reading import File, read_file
from sdfc.status import StatusLine

_FOR_ANY_RUN = ("files", "run", "target", "arguments", "is_quiet")
"""The parameters that make sense for a program that is already compiled."""


@console.command("sdfc", running.CommandWithArgs)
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
@click.option(
    "--target",
    type=click.Choice(list(TARGETS)),
    help="spim (the default) is MARS too; wasm runs at this machine's speed.",
)
@click.option("--emit", type=click.Choice(list(WRITERS)), help="What to write; by default, asm.")
@click.option(
    "--keep-going",
    is_flag=True,
    help="With --emit tokens, ast or symbols, list even a wrong program.",
)
@click.option("--run", is_flag=True, help="Run the program, or an executable from sdfc.")
@click.option(
    "--args",
    "arguments",
    type=click.UNPROCESSED,
    metavar="ARG...",
    help="With --run, give the program all that follows.",
)
@click.option(
    "--profile", metavar="FILE", help="With --run, write how often each line ran; .html for a page."
)
@click.option("--check", is_flag=True, help="Check subscripts and substrings at run time.")
@checking_options
@click.option("-g", "debug", is_flag=True, help="Add lines, frames and variables for gdb.")
@click.option("--onetrip", is_flag=True, help="Run every DO loop at least once, as FORTRAN 66 did.")
@click.option(
    "--assume-overlap",
    is_flag=True,
    help="Allow for dummies that share storage, and subscripts that run on through COMMON.",
)
@click.option("--real-8", is_flag=True, help="Give REAL 8 bytes, and COMPLEX 16.")
@console.line_length_option
@click.option("--d-lines", is_flag=True, help="Compile the lines that have D in column 1.")
@console.folders_option
@click.option(
    "-D", "macros", multiple=True, metavar="NAME[=TEXT]", help="Define a macro for .F files."
)
@click.option("-w", "is_quiet", is_flag=True, help="Show no warnings.")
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
    keep_going: bool,
    run: bool,
    arguments: tuple[str, ...] | None,
    profile: str | None,
    check: bool,
    check_all: bool,
    no_check: tuple[str, ...],
    debug: bool,
    onetrip: bool,
    assume_overlap: bool,
    real_8: bool,
    line_length: int,
    d_lines: bool,
    folders: tuple[str, ...],
    macros: tuple[str, ...],
    is_quiet: bool,
    dump_after: str | None,
    verify: bool,
) -> None:
    """Compile the FILEs, or standard input, as one program for MIPS or WebAssembly.

    \b
    Examples:
      sdfc -O --run primes.sdf
      sdfc -O --target wasm --run model.f
      sdfc main.f library.f -o program.s && spim -file program.s
      sdfc -O --emit elf *.f -o model && sdfc --run model --args input.dat
    """
    if run and (emit or output):
        raise click.UsageError("--run writes no file, so it cannot go with --emit or -o")
    if arguments is not None and not run:
        raise click.UsageError("--args needs --run")
    if profile is not None:
        from sdfc.profile.command import ProfiledProgram, check_destination

        if not run:
            raise click.UsageError("--profile needs --run")
        check_destination(profile)
    if keep_going and emit not in LISTINGS:
        raise click.UsageError("--keep-going needs --emit tokens, ast or symbols")
    kind = emit or "asm"
    if kind in FORMATS and output in (None, "-") and os.isatty(1):
        raise click.UsageError(f"{FORMATS[kind].noun} is not written to a terminal; use -o")
    try:
        form = checked_form(line_length, d_lines, folders, macros)
    except ValueError as error:
        raise click.UsageError(str(error)) from None
    check, kinds = check or check_all, kinds_to_check(check_all, no_check)
    status = StatusLine("sdfc")
    options = Options(
        _target(target, kind, run),
        bool(optimise),
        Settings(check, onetrip, assume_overlap, real_8, form, kinds),
        _observer(dump_after, optimise, status),
        partial(announce_library_build, status),
        verify=verify,
        progress=status.show,
        debug=debug,
        profile=profile is not None,
    )
    if debug and (run or kind not in ("asm", "elf") or options.target is not LINUX):
        raise click.UsageError("-g needs --emit elf, or assembly for --target linux")

    @cache  # A profile's page is made after the run, from the files as they were before it.
    def read(path: str) -> File:
        console.refuse_overwriting(output or profile, [path])
        return read_file(path)

    with console.reporting(warns=not is_quiet, keeps_going=keep_going) as diagnostics, status:
        given = [read(path) for path in dict.fromkeys(files or "-")]
        name = given[0].name
        if run and (compiled := next((file.format for file in given if file.format), None)):
            _check_already_compiled(given, compiled, target)
            # The file does not say whether it was compiled with checks.
            runner = RUNNABLE[compiled.target]
            wanted = running.Run(runner, name, arguments or (), False, is_from_file=True)
            chunks = [given[0].contents]
        else:
            sources = [(each, language or language_of(each)) for each in map(File.source, given)]
            _check_languages([each for _, each in sources], kind)
            for flag, is_given in (
                ("--check-all", check_all),
                ("-g", debug),
                ("--profile", profile),
            ):
                if is_given and sources[0][1] == "ir":
                    raise click.UsageError(f"{flag} needs a program's source, not its IR")
            is_unchecked = not check and sources[0][1] in CHECKED_ON_REQUEST
            wanted = running.Run(options.target, name, arguments or (), is_unchecked)
            compilation = Compilation(sources, options, lambda p: read(p).source(), diagnostics)
            with suggesting_a_language(sources):
                if profile is not None:
                    profiled = ProfiledProgram(compilation)
                elif run:
                    chunks = [compilation.executable()]
                else:
                    chunks = WRITERS[kind](compilation, output)
    if profile is not None:
        profiled.run(wanted, profile)
    if run:
        sys.exit(wanted.outcome(chunks[0]).status)
    console.write_output(output, chunks, is_executable=kind in FORMATS)
    if diagnostics.error_count:
        sys.exit(console.SOURCE_ERROR)


def announce_library_build(status: StatusLine) -> None:
    if os.isatty(2):
        status.erase()
        console.say("sdfc: compiling the run-time library; this is needed only once")


def _target(name: str | None, kind: str, run: bool) -> Target:
    if run:
        if name not in (None, *RUNNABLE):
            raise click.UsageError(f"--run is for --target {' or '.join(RUNNABLE)}")
        return RUNNABLE[name or LINUX.name]
    if kind not in FORMATS:
        return TARGETS[name or SPIM.name]
    implied = FORMATS[kind].target
    if name not in (None, implied):
        raise click.UsageError(f"--emit {kind} is for --target {implied}")
    return TARGETS[implied]


def _check_languages(languages: list[str], kind: str) -> None:
    for language in languages:
        if len(languages) > 1 and language not in ON_CARDS:
            raise click.UsageError("only SDF and FORTRAN programs can be in several files")
        if not applies(kind, language):
            raise click.UsageError(f"--emit {kind} does not apply to {language}")


def _check_already_compiled(files: list[File], compiled: Format, target: str | None) -> None:
    if len(files) > 1:
        raise click.UsageError(f"{compiled.noun} is run alone; its arguments go after --args")
    if target not in (None, compiled.target):
        raise click.UsageError(f"{files[0].name} is compiled for --target {compiled.target}")
    context = click.get_current_context()
    for parameter in context.command.params:
        source = context.get_parameter_source(parameter.name or "")
        if source is ParameterSource.COMMANDLINE and parameter.name not in _FOR_ANY_RUN:
            text = f"{parameter.opts[0]} is for compiling, but {files[0].name} is already compiled"
            raise click.UsageError(text)


def _observer(dump_after: str | None, optimise: bool, status: StatusLine) -> Observer | None:
    if dump_after:
        from fortran_backend.opt.passes import PASSES

        if not optimise or dump_after not in ("all", *PASSES):
            raise click.UsageError(f"--dump-after needs -O, and all or one of: {', '.join(PASSES)}")

    def observe(name: str, module: Module) -> None:
        if dump_after in (name, "all"):
            from fortran_backend.ir.printer import print_module

            status.erase()
            console.say(f"# after {name}\n{print_module(module)}")

    return observe if dump_after else None


def main() -> None:
    console.launch(sdfc)
