"""Gathering the values of a constructor."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fortran_backend.f77.arrays import Sequence
from fortran_backend.f77.lower import data
from fortran_backend.f77.lower.arrays.views import Buffer, View, element_count, selected
from fortran_backend.f77.lower.data import Text
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import ZERO, Value, integer

if TYPE_CHECKING:
    from fortran_backend.f77.lower.expressions import Lowering


class Collector:
    """Unless its size is constant, the storage doubles as it fills: no item is evaluated twice.

    Strings whose length is not constant all take the length of the first.
    """

    def __init__(self, unit: Lowering, sequence: Sequence) -> None:
        b = unit.b
        self._unit, self._sequence = unit, sequence
        (extent,), size = sequence.shape, sequence.type.size
        self._count = b.variable(ZERO, "count")
        self._fixed: Buffer | None = None
        if extent is not None and size >= 0:
            self._fixed = Buffer.new(unit, sequence, integer(size), [integer(extent)])
        else:
            self._address = b.variable(ZERO, "values")
            self._room = b.variable(ZERO, "room")
            self._size = b.variable(ZERO, "length")

    def append(self, item: View) -> None:
        unit, b = self._unit, self._unit.b
        if self._fixed is None:
            self._make_room(element_count(b, item.extents), item.size)
        buffer = self._buffer()
        with selected(unit, item.extents, None) as position:
            value, count = unit.value(item.element(position)), b.load(I32, self._count)
            buffer.store([count], value)
            b.store(self._count, b.add(count, 1))

    def finish(self) -> View:
        return self._buffer().view

    def _buffer(self) -> Buffer:
        if self._fixed:
            return self._fixed
        b, size = self._unit.b, self._sequence.type.size
        length = integer(size) if size >= 0 else b.load(I32, self._size)
        address, count = b.load(I32, self._address), b.load(I32, self._count)
        return Buffer(self._unit, self._sequence, address, length, [count])

    def _make_room(self, more: Value, length: Value) -> None:
        unit, b = self._unit, self._unit.b
        count = b.load(I32, self._count)
        with b.when(b.compare("==", count, ZERO)):
            b.store(self._size, length)
        needed = b.add(count, more)
        with b.when(b.compare(">", needed, b.load(I32, self._room))):
            old, room = self._buffer(), b.add(needed, count)
            new = Buffer.new(unit, self._sequence, old.size, [room])
            used = b.multiply(count, old.size)
            data.assign_text(b, Text(new.address, used), Text(old.address, used))
            b.store(self._address, new.address)
            b.store(self._room, room)
