"""The Python API: the commands' work, on text in memory."""

import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from cards.card import CARD_WIDTH
from cards.decoding import decode
from cards.diagnostics import Diagnostics, SourceError
from cards.fixed_form import checked_form
from cards.limits import deep_recursion
from cards.source import Source
from fortran_backend.backend import Target
from fortran_backend.checking.kinds import chosen_kinds
from fortran_backend.frontend import Settings
from fortran_backend.hosting.runs import Invocation
from fortran_backend.mips.target import EMULATOR, LINUX
from fortran_backend.targets import RUNNABLE, TARGETS
from sdfc.collector import seldom_collecting
from sdfc.fort2sdf import restructured
from sdfc.languages import CHECKED_ON_REQUEST, EXTENSIONS, language_of
from sdfc.outputs import WRITERS
from sdfc.pipeline import Compilation, Options
from sdfc.preprocess import encoded, fortran_lines, sdf2_lines
from sdfc.reading import read_source

__all__ = ["Result", "SourceError", "compile", "expand", "restructure", "run", "translate"]

_NAME = "<source>"


class Result(NamedTuple):
    status: int
    stdout: str
    stderr: str


def translate(source: str | bytes, *, name: str = _NAME) -> str:
    """SDF/3 as SDF/2."""
    return _text(encoded(sdf2_lines(_source(source, name), Diagnostics())))


def expand(
    source: str | bytes,
    *,
    name: str = _NAME,
    sequence: bool = True,
    punch_unit: int | None = None,
    structured: bool = False,
    free_form: bool = False,
) -> str:
    """SDF of any level as FORTRAN cards, or as free-form source."""
    program = _source(source, name)
    lines = fortran_lines(program, Diagnostics(), sequence, punch_unit, structured, free_form)
    return _text(encoded(lines))


def restructure(
    source: str | bytes,
    *,
    name: str = _NAME,
    line_length: int = CARD_WIDTH,
    include: Sequence[str | os.PathLike[str]] = (),
) -> str:
    """FORTRAN as SDF/3."""
    form = checked_form(line_length, False, _texts(include), ())
    with deep_recursion():
        units = restructured(_source(source, name), form, Diagnostics())
    return _text(encoded(line for unit in units for line in unit.lines))


def compile(  # noqa: A001 - it is used as sdfc.compile
    source: str | bytes,
    *,
    name: str = _NAME,
    language: str | None = None,
    optimise: bool = False,
    check: bool = False,
    check_all: bool = False,
    no_check: Sequence[str] = (),
    assume_overlap: bool = False,
    real_8: bool = False,
    line_length: int = CARD_WIDTH,
    d_lines: bool = False,
    include: Sequence[str | os.PathLike[str]] = (),
    define: Sequence[str] = (),
    target: str = "spim",
    debug: bool = False,
) -> str:
    """A program as assembly."""
    if target not in TARGETS:
        raise ValueError(f"the target is one of: {', '.join(TARGETS)}")
    if debug and TARGETS[target] is not LINUX:
        raise ValueError("debug needs the target linux")
    form = checked_form(line_length, d_lines, _texts(include), _texts(define))
    check, kinds = check or check_all, chosen_kinds(check_all, _texts(no_check))
    settings = Settings(check, assume_overlap=assume_overlap, real_8=real_8, form=form, kinds=kinds)
    options = Options(TARGETS[target], optimise, settings, debug=debug)
    with _compiling(_source(source, name), language, options) as compilation:
        return _text(WRITERS["asm"](compilation, None))


def run(
    source: str | bytes,
    stdin: str | bytes = "",
    *,
    name: str = _NAME,
    language: str | None = None,
    optimise: bool = False,
    check: bool = False,
    check_all: bool = False,
    no_check: Sequence[str] = (),
    assume_overlap: bool = False,
    real_8: bool = False,
    line_length: int = CARD_WIDTH,
    d_lines: bool = False,
    include: Sequence[str | os.PathLike[str]] = (),
    define: Sequence[str] = (),
    args: Sequence[str] = (),
    environment: Mapping[str, str] | None = None,
    target: str = "linux",
) -> Result:
    """Compile a program and run it in the current folder."""
    if target not in RUNNABLE:
        raise ValueError(f"the target is one of: {', '.join(RUNNABLE)}")
    form = checked_form(line_length, d_lines, _texts(include), _texts(define))
    check, kinds = check or check_all, chosen_kinds(check_all, _texts(no_check))
    settings = Settings(check, assume_overlap=assume_overlap, real_8=real_8, form=form, kinds=kinds)
    program = _source(source, name)
    runner = RUNNABLE[target]
    with _compiling(program, language, Options(runner, optimise, settings)) as compilation:
        executable = compilation.executable()
    is_unchecked = not check and (language or language_of(program)) in CHECKED_ON_REQUEST
    return run_executable(
        executable, _bytes(stdin), name, _texts(args), environment, is_unchecked, runner
    )


def run_executable(
    executable: bytes,
    stdin: bytes,
    name: str,
    args: Sequence[str] = (),
    environment: Mapping[str, str] | None = None,
    is_unchecked: bool = False,
    target: Target = EMULATOR,
) -> Result:
    with (
        tempfile.TemporaryFile() as given,
        tempfile.TemporaryFile() as output,
        tempfile.TemporaryFile() as errors,
    ):
        given.write(stdin)
        given.seek(0)
        streams = (given.fileno(), output.fileno(), errors.fileno())
        outcome = target.back_end.run(executable, Invocation(streams, [name, *args], environment))
        output.seek(0)
        errors.seek(0)
        trap = f"{name}: error: {outcome.explanation(is_unchecked)}\n" if outcome.trap else ""
        return Result(outcome.status, _text([output.read()]), _text([errors.read()]) + trap)


@contextmanager
def _compiling(source: Source, language: str | None, options: Options) -> Iterator[Compilation]:
    if language is not None and language not in EXTENSIONS:
        raise ValueError(f"the language is one of: {', '.join(EXTENSIONS)}")
    sources = [(source, language or language_of(source))]
    if options.settings.kinds and sources[0][1] == "ir":
        raise ValueError("check_all needs a program's source, not its IR")
    if options.debug and sources[0][1] == "ir":
        raise ValueError("debug needs a program's source, not its IR")
    with deep_recursion(), seldom_collecting():
        yield Compilation(sources, options, read_source, Diagnostics())


def _source(source: str | bytes, name: str) -> Source:
    return decode(name, _bytes(source))


def _texts(items: Sequence[str | os.PathLike[str]]) -> list[str]:
    if isinstance(items, str):
        raise TypeError(f"give a list, such as [{items!r}]")
    return [os.fspath(item) for item in items]


def _bytes(text: str | bytes) -> bytes:
    return text.encode(errors="surrogateescape") if isinstance(text, str) else text


def _text(chunks: list[bytes]) -> str:
    return b"".join(chunks).decode(errors="surrogateescape")
