"""Calling the routines of `runtime/wide.sdf`, which take and give an INTEGER*8 in memory."""

from fortran_backend.f77.lower.wide.words import Wide
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import Address, Value


def stored(b: ProgramBuilder, value: Wide) -> Address:
    place = _new_place(b)
    store_at(b, place, value)
    return place


def store_at(b: ProgramBuilder, place: Address, value: Wide) -> None:
    b.store(place, value.low)
    b.store(place.plus(I32.size), value.high)


def loaded(b: ProgramBuilder, place: Address) -> Wide:
    return Wide(b.load(I32, place), b.load(I32, place.plus(I32.size)))


def wide_function(b: ProgramBuilder, name: str, *args: Value | Wide) -> Wide:
    place = _new_place(b)
    b.runtime(name, place, *(stored(b, arg) if isinstance(arg, Wide) else arg for arg in args))
    return loaded(b, place)


def _new_place(b: ProgramBuilder) -> Address:
    return b.temporary(2 * I32.size, 2 * I32.size)
