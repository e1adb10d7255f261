"""How a message names an operation."""

from fortran_backend.ir.operations import CONVERT, NEGATE, Operation

_PHRASES = {
    "+": "an addition",
    "-": "a subtraction",
    "*": "a multiplication",
    "/": "a division",
    "**": "a power",
    NEGATE: "a negation",
    CONVERT: "a conversion",
}


def in_operation(mistake: str, operation: Operation) -> str:
    phrase = _PHRASES.get(operation.name) or operation.name.upper()
    return in_statement(f"{mistake} in {phrase}", operation)


def in_statement(mistake: str, operation: Operation) -> str:
    return f"{mistake}, assigning to {operation.assigned}" if operation.assigned else mistake
