"""What is known of the alignment of each dummy, from every argument that may be passed to it.

Old programs carve DOUBLE PRECISION arrays out of REAL work space, at any word. Only the dummies
that can be given such an address pay for it, by being loaded a word at a time.
"""

from math import gcd

from fortran_backend.f77 import types
from fortran_backend.f77.check.storage import element_number
from fortran_backend.f77.expressions import Constant, Expression, Label, ProcedureName, Variable
from fortran_backend.f77.symbols import Program, Symbol

_BEST = 8


def propagate_alignment(program: Program) -> None:
    passed = {
        program.procedures[symbol.name]: None
        for scope in program.scopes
        for symbol, _ in scope.passed_procedures
        if symbol.name in program.procedures and not symbol.is_dummy
    }
    flows: dict[Symbol, list[Symbol]] = {}
    pending: list[tuple[Symbol, int]] = []
    for call in (call for scope in program.scopes for call in scope.calls):
        arguments = [each for each in call.arguments if not isinstance(each, Label)]
        if call.symbol.is_dummy:
            callees = [each for each in passed if len(each.passed_dummies) == len(arguments)]
        else:
            callees = [program.procedures[call.symbol.name]]
        for callee in callees:
            for argument, dummy in zip(arguments, callee.passed_dummies, strict=False):
                pending.append((dummy, _own_alignment(argument)))
                if isinstance(argument, Variable):
                    flows.setdefault(argument.symbol, []).append(dummy)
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
    step = max(symbol.type.size, 1) if argument.subscripts else 0
    constants = [each.value for each in argument.subscripts if isinstance(each, Constant)]
    numbers = [each for each in constants if isinstance(each, int)]
    if len(numbers) == len(argument.subscripts) and symbol.element_count is not None:
        step *= element_number(symbol, numbers)
    return gcd(symbol.alignment, step)
