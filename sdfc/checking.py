"""The options `--check-all` and `--no-check`, which `sdfc` and `danac` share."""

from collections.abc import Callable

import click

from fortran_backend.checking.kinds import KIND_NAMES, Kinds, chosen_kinds

_check_all = click.option(
    "--check-all",
    is_flag=True,
    help="--check, and look for unset values, overruns, overflow and more.",
)
_no_check = click.option(
    "--no-check",
    multiple=True,
    metavar="KIND",
    help=f"With --check-all, allow one of: {', '.join(KIND_NAMES)}.",
)


def checking_options(command: Callable[..., None]) -> Callable[..., None]:
    return _check_all(_no_check(command))


def kinds_to_check(check_all: bool, no_check: tuple[str, ...]) -> Kinds:
    try:
        return chosen_kinds(check_all, no_check)
    except ValueError as error:
        raise click.UsageError(str(error)) from None
