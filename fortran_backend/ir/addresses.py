"""What can be told from the form of an address."""

from fortran_backend.ir import ops
from fortran_backend.ir.types import wrap
from fortran_backend.ir.values import Address, Instruction, Int, Parameter, Symbol, Value

Root = Address | Parameter | None
"""What an address is made from by `offset` and phis alone; None if it could be anything."""

_LARGEST_WEB = 20


def split(address: Value) -> tuple[Value | Symbol, int]:
    """An address as a base and a constant."""
    if isinstance(address, Address):
        return address.symbol, address.offset
    if address.op in (ops.OFFSET, ops.ADD) and isinstance(step := address.args[1], Int):
        return address.args[0], step.value
    return address, 0


def are_apart(one: Instruction, other: Instruction) -> bool:
    """Whether two accesses are at a fixed distance that keeps them from overlapping."""
    base, start = split(one.args[0])
    other_base, other_start = split(other.args[0])
    if base is not other_base:
        return False
    distance = wrap(other_start - start)
    return distance >= one.access_size or -distance >= other.access_size


def without_offsets(address: Value) -> Value:
    while address.op is ops.OFFSET:
        address = address.args[0]
    return address


def root_of_phi(phi: Value) -> Root:
    """A phi has a root if every value that enters its web of phis has the same one.

    Addresses with the same symbol and extent count as the same, since they reach the same bytes.
    """
    roots: dict[object, Address | Parameter] = {}
    web, pending = {phi}, [phi]
    while pending:
        for value in map(without_offsets, pending.pop().args):
            if isinstance(value, Address):
                roots[value.symbol, value.low, value.high] = value
            elif isinstance(value, Parameter):
                roots[value] = value
            elif value.op is not ops.PHI or len(web) > _LARGEST_WEB:
                return None
            elif value not in web:
                web.add(value)
                pending.append(value)
    return next(iter(roots.values())) if len(roots) == 1 else None
