"""Which references may run off their variable, into its neighbours in COMMON or EQUIVALENCE.

    COMMON /C/ A(3), B(3), I, J
    DO 10 K = 1, 6
 10 A(K) = 0                        every reference to A may run upward
    CALL CLEAR(I, 2)                this one to I may, if it comes to an array dummy

Any other reference is promised to stay within its variable. So a doubt counts as an overrun, but
only a sure one gets a warning.
"""

from collections import defaultdict

from cards.diagnostics import Diagnostics
from fortran_backend.f77.check.bindings import Binding
from fortran_backend.f77.check.linear import DOWN, UP, Linear, is_bounded, visible_extreme
from fortran_backend.f77.check.uses import Action, Use, leaves
from fortran_backend.f77.expressions import Constant, Expression, Overrun, Variable
from fortran_backend.f77.symbols import Symbol


def find_overruns(uses: list[Use], bindings: list[Binding], diagnostics: Diagnostics) -> None:
    for use in uses:
        variable, symbol = use.variable, use.variable.symbol
        if use.action is Action.SCAN:
            variable.overrun |= Overrun.UPWARD
        if symbol.is_dummy and variable.overrun:
            symbol.overrun |= variable.overrun
        if (variable.subscripts or variable.substring) and (symbol.is_dummy or symbol.is_shared):
            overrun = _visible_overrun(use)
            symbol.overrun |= overrun
            if overrun and symbol.is_shared and not symbol.is_declared_one:
                _warn(use, diagnostics)
    _follow_arguments(bindings)


def _visible_overrun(use: Use) -> Overrun:
    """A reference stays within its variable if each subscript and substring bound stays in its."""
    variable, overrun = use.variable, Overrun.NONE
    for subscript, (lower, upper) in zip(
        variable.subscripts, variable.symbol.dimensions, strict=False
    ):
        overrun |= _outside(use, subscript, _constant(lower), _constant(upper))
    if part := variable.substring:
        length = variable.symbol.type.size
        if part.first:
            overrun |= _outside(use, part.first, 1, None)
        if part.last:
            overrun |= _outside(use, part.last, None, length if length >= 0 else None)
    return overrun


def _constant(limit: Expression | None) -> int | None:
    return limit.value if isinstance(limit, Constant) and isinstance(limit.value, int) else None


def _outside(use: Use, index: Expression, lower: int | None, upper: int | None) -> Overrun:
    form = use.linear(index)
    if form is None:
        # Something like I*I is not worked out, so with constant loop bounds it might be anything.
        is_visible = all(is_bounded(use.linear(leaf), use.nest) for leaf in leaves(index))
        return Overrun.EITHER if is_visible else Overrun.NONE
    overrun = Overrun.NONE
    if lower is not None:
        least = visible_extreme(form, use.nest, DOWN)
        if least and least.value < lower:
            overrun |= Overrun.DOWNWARD
    if upper is not None:
        greatest = visible_extreme(form, use.nest, UP)
        if greatest and greatest.value > upper:
            overrun |= Overrun.UPWARD
    return overrun


def _warn(use: Use, diagnostics: Diagnostics) -> None:
    """Not of a subscript that only runs into the next column."""
    symbol = use.variable.symbol
    count = symbol.element_count or 0
    for direction, edge in ((UP, "past the end"), (DOWN, "before the start")):
        extreme = visible_extreme(_element_number(use, direction), use.nest, direction)
        if extreme is None or not extreme.is_sure or not use.variable.subscripts:
            continue
        excess = extreme.value - (count - 1) if direction == UP else -extreme.value
        if excess > 0:
            elements = "1 element" if excess == 1 else f"{excess} elements"
            text = f"this reaches {elements} {edge} of {symbol.name}"
            diagnostics.warning(use.variable.at.position, text)


def _element_number(use: Use, direction: int) -> Linear:
    """From 0. A subscript that is not visible is taken to go the least way in this direction."""
    number, stride = Linear(0), 1
    dimensions = use.variable.symbol.dimensions
    for subscript, dimension in zip(use.variable.subscripts, dimensions, strict=False):
        lower, upper = dimension.constant_bounds or (1, 1)
        form = use.linear(subscript)
        if form is None or visible_extreme(form, use.nest, direction) is None:
            form = Linear(lower if direction == UP else upper)
        number = number.plus(form.minus(Linear(lower)), stride)
        stride *= dimension.extent or 0
    return number


def _follow_arguments(bindings: list[Binding]) -> None:
    """An argument runs wherever its dummy does, and so then does a dummy that is passed on."""
    arguments: dict[Symbol, list[Variable]] = defaultdict(list)
    for binding in bindings:
        for dummy, argument in binding.variables:
            arguments[dummy].append(argument)
    pending = list(arguments)
    while pending:
        dummy = pending.pop()
        for argument in arguments.get(dummy, ()):
            argument.overrun |= dummy.overrun
            # The size that an array dummy declares is often a fiction; another type may be longer.
            if dummy.dimensions or dummy.type != argument.type:
                argument.overrun |= Overrun.UPWARD
            passed_on = argument.symbol
            if passed_on.is_dummy and argument.overrun not in passed_on.overrun:
                passed_on.overrun |= argument.overrun
                pending.append(passed_on)
