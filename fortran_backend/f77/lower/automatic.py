"""Arrays and strings whose sizes are fixed on entry. The local ones last until the unit returns."""

from fortran_backend.f77.lower import data
from fortran_backend.f77.lower.expressions import Lowering


def fix_sizes(unit: Lowering) -> None:
    """The dummies have their addresses. A size may use the sizes that come before it."""
    b = unit.b
    header = b.position
    for symbol in unit.scope.sized_on_entry:
        b.position = symbol.at.position
        if symbol.length:
            unit.lengths[symbol] = data.at_least_zero(b, unit.on_entry(symbol.length))
        axes = unit.shape(symbol)
        if symbol.is_automatic:
            counts = [unit.extent(lower, upper) for lower, upper, _ in axes if upper]
            size = unit.length(symbol)
            unit.addresses[symbol] = unit.scratch.take(size, *counts, what=symbol.name)
    b.position = header
