"""Instructions as 32-bit words."""

from collections.abc import Mapping

from fortran_backend.mips import opcodes
from fortran_backend.mips.machine import Inst, Link, fits_signed, fits_unsigned
from fortran_backend.mips.program import GP_LABEL


def encode(inst: Inst, address: int, labels: Mapping[str, int]) -> int:
    word, form = inst.opcode.bits, inst.opcode.form
    if form.target is not None:
        word |= (inst.target & 31) << form.target
    for source, shift in zip(inst.sources, form.sources):  # noqa: B905 - a keyword is slow here
        word |= (source & 31) << shift
    if not form.immediate:
        return word
    value = inst.value
    if isinstance(inst.ref, Link):
        value = _linked(inst.ref, value, labels)
    match form.immediate:
        case "half":
            return word | value & 0xFFFF
        case "shift":
            return word | value << 6
        case "constant":
            return word | _constant(value)
        case "branch":
            distance = (value - address - 4) >> 2
            assert fits_signed(distance), "a branch is out of reach"
            return word | distance & 0xFFFF
        case "jump":
            return word | value >> 2 & 0x3FFFFFF
        case _:
            return word | inst.target << 16


def _linked(link: Link, offset: int, labels: Mapping[str, int]) -> int:
    address = labels[link.name] + offset
    if link.part == "hi":
        return (address + 0x8000) >> 16
    if link.part == "gp_rel":
        assert fits_signed(address - labels[GP_LABEL]), "near data is out of reach"
        return address - labels[GP_LABEL]
    return address


def _constant(value: int) -> int:
    """The one instruction that `li` stands for."""
    if fits_signed(value):
        return opcodes.ADDIU.bits | value & 0xFFFF
    if fits_unsigned(value):
        return opcodes.ORI.bits | value
    return opcodes.LUI.bits | value >> 16 & 0xFFFF
