"""The kinds of mistake that `--check-all` looks for."""

from collections.abc import Iterable
from enum import StrEnum


class Kind(StrEnum):
    """Each has the name that `--no-check` takes and that its message ends with."""

    UNSET = "unset"
    OVERRUN = "overrun"
    LENGTH = "length"
    CONSTANT = "constant"
    DO_VARIABLE = "do-variable"
    ALIAS = "alias"
    RECURSION = "recursion"
    OVERFLOW = "overflow"
    CONVERSION = "conversion"
    REAL_OVERFLOW = "real-overflow"
    REAL_DIVISION = "real-division"
    INVALID = "invalid"


Kinds = frozenset[Kind]
NO_KINDS: Kinds = frozenset()
ALL_KINDS: Kinds = frozenset(Kind)
MEMORY_KINDS: Kinds = frozenset(
    {Kind.UNSET, Kind.OVERRUN, Kind.LENGTH, Kind.CONSTANT, Kind.DO_VARIABLE, Kind.ALIAS}
)
KIND_NAMES = [kind.value for kind in Kind]


def chosen_kinds(check_all: bool, no_check: Iterable[str]) -> Kinds:
    """What the two options ask for. Raises `ValueError` if they make no sense."""
    refused = set(no_check)
    if unknown := sorted(refused.difference(KIND_NAMES)):
        raise ValueError(f"{unknown[0]} is no kind of check; they are: {', '.join(KIND_NAMES)}")
    if not check_all:
        if refused:
            raise ValueError("--no-check needs --check-all")
        return NO_KINDS
    return ALL_KINDS - {Kind(name) for name in refused}
