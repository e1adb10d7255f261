"""Which loads can be made at any time, whether or not the program would have made them.

Such a load must not fault, so its bytes must exist and be aligned. They must also lie within the
address's extent: beyond it, stores to the neighbour are not seen to conflict, and a later load of
the neighbour could be given the stale value. None of this makes a store safe.
"""

from math import gcd
from typing import NamedTuple

from fortran_backend.ir import ops
from fortran_backend.ir.addresses import split
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.program import Module, Storage
from fortran_backend.ir.values import Address, Instruction, Value


class _Room(NamedTuple):
    """What is sure to be at an address."""

    size: int
    alignment: int


_NO_ROOM = _Room(0, 1)


class Accessible:
    def __init__(self, module: Module, calls: CallGraph) -> None:
        self._behind: dict[object, _Room] = {}
        """The least that any caller gives each parameter. Nothing is known of one not yet here."""
        if module.is_library:
            return  # Most of its callers are in programs, and may give less.
        for function in reversed(calls.callees_first()):
            sites = calls.sites[function]
            if function in calls.indirect:
                continue
            for number, parameter in enumerate(function.parameters, 1):
                given = [call.args[number] for _, call in sites]
                # A function that passes its parameter on to itself passes what it was given.
                rooms = [self._room(arg) for arg in given if arg is not parameter]
                if rooms:
                    size = min(room.size for room in rooms)
                    self._behind[parameter] = _Room(size, min(room.alignment for room in rooms))

    def _room(self, address: Value) -> _Room:
        if isinstance(address, Address):
            storage = address.symbol
            if not isinstance(storage, Storage) or address.offset < address.low:
                return _NO_ROOM
            end = min(storage.size, address.high)
            return _Room(end - address.offset, gcd(storage.alignment, address.offset))
        base, distance = split(address)
        if distance < 0:
            return _NO_ROOM
        room = self._behind.get(base, _NO_ROOM)
        return _Room(room.size - distance, gcd(room.alignment, distance))

    def covers(self, access: Instruction) -> bool:
        """Whether the bytes of this load or store could be loaded at any time."""
        room = self._room(access.args[0])
        is_unaligned = access.op in (ops.LOAD_UNALIGNED, ops.STORE_UNALIGNED)
        alignment = 1 if is_unaligned else access.access_size
        return room.size >= access.access_size and room.alignment >= alignment
