"""The plan of linear memory, from the lowest address:

    unused | stack, which grows down | data | heap, which grows up

So a stack that overflows soon wraps round to addresses that do not exist, and harms nothing. A wild
address is stopped only if it lies outside all this, so the stack is no larger than the program can
need. That is known unless a recursive procedure has a frame.
"""

from collections.abc import Iterable
from typing import NamedTuple

from fortran_backend.hosting.runs import MOST_HEAP_BYTES, MOST_STACK_BYTES
from fortran_backend.ir.program import Data
from fortran_backend.ir.types import align
from fortran_backend.runtime.interface import WASM_PAGE, WASM_STACK_BOTTOM

PAGE = WASM_PAGE
STACK_BOTTOM = WASM_STACK_BOTTOM
_SPARE_STACK_BYTES = 32 << 10
"""For the library, which comes round again if closing a file fails."""
_LEAST_ROOM = 1 << 20
_LIMIT = 2**31 - PAGE
"""The library compares addresses as signed numbers."""
_LONGEST_GAP = 64
"""Of zeros between the contents of two objects that are written as one segment."""


class MemoryMap(NamedTuple):
    stack_top: int
    addresses: dict[str, int]
    """In rising order."""
    pages: int
    most_pages: int


def lay_out(objects: Iterable[Data], stack_bytes: int | None) -> MemoryMap:
    """`stack_bytes` is the most that the frames can take at once, if that is known."""
    offsets, end = {}, 0
    # The largest come last, where running off their end is most likely to be stopped.
    for data in sorted(objects, key=lambda each: (not each.contents, each.size)):
        offsets[data.name] = align(end, data.alignment)
        end = offsets[data.name] + data.size
    # Very large variables leave less room, which the stack and the heap then share.
    room = (_LIMIT - STACK_BOTTOM - align(end, PAGE)) // 2 & -PAGE
    needed = MOST_STACK_BYTES if stack_bytes is None else stack_bytes + _SPARE_STACK_BYTES
    top = STACK_BOTTOM + min(align(needed, PAGE), MOST_STACK_BYTES, room)
    pages = align(top + end, PAGE) // PAGE
    addresses = {name: top + offset for name, offset in offsets.items()}
    return MemoryMap(top, addresses, pages, pages + min(MOST_HEAP_BYTES, room) // PAGE)


def fits(objects: Iterable[Data]) -> bool:
    return sum(data.size + data.alignment for data in objects) + _LEAST_ROOM < _LIMIT


def segments(objects: Iterable[Data], addresses: dict[str, int]) -> list[tuple[int, bytearray]]:
    """The initial contents of memory, each stretch with its address."""
    found: list[tuple[int, bytearray]] = []
    end = 0
    for data in sorted(
        (each for each in objects if each.contents), key=lambda d: addresses[d.name]
    ):
        address = addresses[data.name]
        if address - end > _LONGEST_GAP:
            found.append((address, bytearray()))
            end = address
        found[-1][1].extend(bytes(address - end) + data.contents)
        end = address + len(data.contents)
    return found
