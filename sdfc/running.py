"""`sdfc --run`: a program's arguments, and running it in this process."""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, NoReturn

import click

from cards.diagnostics import Diagnostic, SourceError
from sdfc import console

if TYPE_CHECKING:
    from fortran_backend.emulator import Outcome

_WITHOUT_UNICORN = (
    'note: pip install "unicorn>=2.1.4,<2.2" adds it, which may need CMake and a C compiler\n'
    "note: or leave out --run, and run the assembly in SPIM or MARS"
)


class CommandWithArgs(click.Command):
    """Takes all that follows `--args`, even what looks like an option, as that option's values."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        for at, word in enumerate(args):
            option, has_first, first = word.partition("=")
            if option == "--args":
                rest = super().parse_args(ctx, args[:at])
                others = args[at + 1 :]
                ctx.params["arguments"] = (first, *others) if has_first else tuple(others)
                return rest
        return super().parse_args(ctx, args)


def load(file: bytes, name: str) -> bytes:
    """An ELF file that was written earlier, made ready to run."""
    from fortran_backend.mips.loading import Unloadable, for_emulator

    try:
        return for_emulator(file)
    except Unloadable as error:
        raise SourceError(Diagnostic("error", name, str(error))) from None


def run(executable: bytes, name: str, arguments: Sequence[str], is_unchecked: bool) -> NoReturn:
    sys.exit(emulate(executable, name, arguments, is_unchecked).status)


def emulate(
    executable: bytes,
    name: str,
    arguments: Sequence[str],
    is_unchecked: bool,
    wanted: range = range(0),
) -> "Outcome":
    """Says why, if the program had to be stopped."""
    from fortran_backend import emulator

    with console.reporting():
        try:
            outcome = emulator.run(executable, arguments=[name, *arguments], wanted=wanted)
        except emulator.Unavailable as error:
            console.fail(f"{error}\n{_WITHOUT_UNICORN}", console.SOURCE_ERROR)
    if outcome.trap:
        console.say(f"{name}: error: {outcome.explanation(is_unchecked)}")
    return outcome
