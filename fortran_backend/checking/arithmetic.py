"""Checking the operations that a front end has noted as the program's own.

%s = add %i, 1          check_range %i, -2147483648, 2147483646, "integer overflow in ..."
                        %s = add %i, 1
"""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

from fortran_backend.checking import integers, reals
from fortran_backend.checking.conversions import check_conversion
from fortran_backend.checking.kinds import Kind, Kinds
from fortran_backend.ir.insertion import Inserter
from fortran_backend.ir.operations import Operation, Point
from fortran_backend.ir.program import Function, Module

_Plan = dict[Point, list[tuple[Operation, Callable[[], None]]]]
"""What to build at each point, in order, and for which operation."""


def check_arithmetic(module: Module, kinds: Kinds) -> None:
    for function in module.defined_functions():
        if function.operations:
            b = Inserter(module, function)
            _carry_out(_plan(b, function, kinds), b)


def _plan(b: Inserter, function: Function, kinds: Kinds) -> _Plan:
    plan: _Plan = defaultdict(list)
    groups = reals.tested_together(function) if kinds & reals.KINDS else {}
    for number, operation in enumerate(function.operations):
        if operation.result[0].type.is_float:
            if group := groups.get(number):
                plan[operation.end].append((operation, partial(reals.check_group, b, group, kinds)))
        elif operation.operands[0][0].type.is_float:
            if Kind.CONVERSION in kinds:
                plan[operation.start].append((operation, partial(check_conversion, b, operation)))
        else:
            check_operands = partial(integers.check_operands, b, operation, kinds)
            plan[operation.start].append((operation, check_operands))
            if Kind.OVERFLOW in kinds:
                check_result = partial(integers.check_result, b, operation)
                plan[operation.end].append((operation, check_result))
    return plan


def _carry_out(plan: _Plan, b: Inserter) -> None:
    for block in b.function.blocks.copy():
        point: Point = block
        for instruction in b.before_each(block):
            for operation, build in plan.get(point, ()):
                b.position = operation.position
                build()
            point = instruction
    b.finish()
