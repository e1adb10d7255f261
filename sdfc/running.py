"""`sdfc --run`: a program's arguments, and running it in this process."""

from collections.abc import Sequence
from typing import NamedTuple

import click

from cards.diagnostics import Diagnostic, SourceError
from fortran_backend.backend import Target
from fortran_backend.hosting.runs import Invocation, Outcome, Unavailable, Unloadable
from sdfc import console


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


class Run(NamedTuple):
    target: Target
    name: str
    arguments: Sequence[str]
    is_unchecked: bool
    """Whether it is known that `--check` would add checks to the program."""
    is_from_file: bool = False
    """Whether the executable was written earlier."""

    def outcome(self, executable: bytes, wanted: str = "") -> Outcome:
        """Says why, if the program had to be stopped."""
        invocation = Invocation(arguments=[self.name, *self.arguments], wanted=wanted)
        with console.reporting():
            back_end = self.target.back_end
            try:
                ready = back_end.load(executable) if self.is_from_file else executable
                outcome = back_end.run(ready, invocation)
            except Unloadable as error:
                raise SourceError(Diagnostic("error", self.name, str(error))) from None
            except Unavailable as error:
                notes = "".join(f"\nnote: {each}" for each in error.advice)
                console.fail(f"{error}{notes}", console.SOURCE_ERROR)
        if outcome.trap:
            console.say(f"{self.name}: error: {outcome.explanation(self.is_unchecked)}")
        return outcome
