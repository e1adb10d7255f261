"""What is known of the alignment of each dummy, from every argument that may be passed to it.

Old programs carve DOUBLE PRECISION arrays out of REAL work space, at any word. Only the dummies
that can be given such an address pay for it, by being loaded a word at a time.
"""

from math import gcd

from fortran_backend.f77 import types
from fortran_backend.f77.check.bindings import Binding
from fortran_backend.f77.check.storage import element_number
from fortran_backend.f77.expressions import Constant, Expression, ProcedureName, Variable
from fortran_backend.f77.symbols import Symbol

_BEST = 8


def propagate_alignment(bindings: list[Binding]) -> None:
    flows: dict[Symbol, list[Symbol]] = {}
    pending: list[tuple[Symbol, int]] = []
    for binding in bindings:
        for dummy, argument in binding.arguments.items():
            if not dummy.is_by_value:
                pending.append((dummy, _own_alignment(argument)))
        for dummy, variable in binding.variables:
            flows.setdefault(variable.symbol, []).append(dummy)
    while pending:
        dummy, alignment = pending.pop()
        if alignment < dummy.alignment:
            dummy.alignment = alignment
            pending += [(further, alignment) for further in flows.get(dummy, ())]


def _own_alignment(argument: Expression) -> int:
    if isinstance(argument, ProcedureName) or argument.type == types.HOLLERITH:
        return _BEST
    if not isinstance(argument, Variable):
        return argument.type.alignment
    if argument.substring:
        return 1
    symbol = argument.symbol
    if symbol.area is None and not symbol.is_dummy:
        # A function's result, or a statement function's dummy, is in a temporary.
        return symbol.type.alignment
    step = max(symbol.type.size, 1) if argument.subscripts else 0
    constants = [each.value for each in argument.subscripts if isinstance(each, Constant)]
    numbers = [each for each in constants if isinstance(each, int)]
    if len(numbers) == len(argument.subscripts) and symbol.element_count is not None:
        step *= element_number(symbol, numbers)
    return gcd(symbol.alignment, step)
