"""Where static data goes: near $gp, where one instruction reaches it, or far."""

from collections.abc import Hashable

from fortran_backend.ir.program import Data, Module
from fortran_backend.ir.types import align
from fortran_backend.ir.values import Address, Float
from fortran_backend.mips.target import Target

NEAR_MARGIN = 2048
"""An address may lie this far outside a near object, as `A(I-1)`'s constant part does."""
NEAR_BYTES = 0x10000 - 2 * NEAR_MARGIN - 64
FAR_ALIGNMENT = 0x10000
_KEPT_FOR_CONSTANTS = 3072


class Placement:
    """Gives the smallest objects the room near $gp.

    The far objects of a program lie at known distances from a 64 KiB boundary, so that one `lui`
    serves all its neighbours. Text, and whatever is added later, is placed by the linker.
    """

    def __init__(self, module: Module, target: Target, room: int = NEAR_BYTES) -> None:
        self.module = module
        self.near: set[str] = set()
        self.far_offsets: dict[str, int] = {}
        self._room = 0 if target.is_simulator else room
        ends = {True: 0, False: 0}
        for data in sorted(module.data.values(), key=lambda each: each.size):
            is_text = data.is_constant and data.size > 1
            if is_text or self._take_room(data, _KEPT_FOR_CONSTANTS) or module.is_library:
                continue
            is_zero = not data.contents
            self.far_offsets[data.name] = align(ends[is_zero], data.alignment)
            ends[is_zero] = self.far_offsets[data.name] + data.size

    def _take_room(self, data: Data, leaving: int = 0) -> bool:
        if align(data.size, 8) > self._room - leaving:
            return False
        self._room -= align(data.size, 8)
        self.near.add(data.name)
        return True

    def of_constant(self, constant: Float) -> Address:
        address = self.module.constant(constant.image, len(constant.image), "real")
        data = address.symbol
        assert isinstance(data, Data)
        if data.name not in self.near and data.name not in self.far_offsets:
            self._take_room(data)
        return address

    def is_near(self, address: Address) -> bool:
        data = address.symbol
        return (
            isinstance(data, Data)
            and data.name in self.near
            and -NEAR_MARGIN <= address.offset <= data.size + NEAR_MARGIN
        )

    def window(self, address: Address) -> Hashable:
        """Equal for addresses that are reached from the same register."""
        data = address.symbol
        if self.is_near(address):
            return "near"
        if isinstance(data, Data) and data.name in self.far_offsets:
            return not data.contents, (self.far_offsets[data.name] + address.offset + 0x8000) >> 16
        return data.name, address.offset
