"""Which instructions of a stretch of straight code must come after which, and how long after."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from fortran_backend.mips import opcodes
from fortran_backend.mips.machine import Inst
from fortran_backend.mips.registers import FIRST_VIRTUAL
from fortran_backend.mips.timing import ADDRESS_DELAY, TIMINGS

Followers = list[dict[int, int]]
"""For each instruction by number: those that must follow it, each by so many cycles."""
Heirs = Mapping[int, Sequence[int]]
"""For a virtual register, those whose machine register it should take over."""


def may_overlap(one: Inst, other: Inst) -> bool:
    """Whether two loads or stores may touch the same byte."""
    if one.access and other.access:
        return one.access.may_overlap(other.access)
    if one.access or other.access:
        return False  # The program has no address of a spill, an argument or a float constant.
    return one.ref == other.ref


def latency_of(inst: Inst) -> int:
    is_copy = inst.opcode in opcodes.MOVES and inst.target >= FIRST_VIRTUAL
    return 0 if is_copy else TIMINGS[inst.opcode].latency  # Allocation removes most copies.


def find_dependences(code: Sequence[Inst], heirs: Heirs) -> Followers:
    followers: Followers = [{} for _ in code]
    _through_registers(code, heirs, followers)
    _through_memory(code, followers)
    return followers


def _through_registers(code: Sequence[Inst], heirs: Heirs, followers: Followers) -> None:
    writer: dict[int, int] = {}
    readers: dict[int, list[int]] = defaultdict(list)
    """Since the last write."""
    for number, inst in enumerate(code):
        opcode = inst.opcode
        read = (*inst.sources, *opcode.flags_read)
        for register in read:
            if register in writer:
                earlier = writer[register]
                wait = latency_of(code[earlier])
                if (opcode.is_load or opcode.is_store) and register == inst.sources[0]:
                    wait += ADDRESS_DELAY
                followers[earlier][number] = max(wait, followers[earlier].get(number, 0))
        if inst.target >= FIRST_VIRTUAL:
            # Not for safety: if both values were live at once, a copy between them would stay.
            for replaced in inst.sources if opcode in opcodes.MOVES else heirs.get(inst.target, ()):
                for earlier in readers[replaced]:
                    followers[earlier].setdefault(number, 0)
        for register in read:
            readers[register].append(number)
        for register in (inst.target, *opcode.flags_written):
            if not register:
                continue
            for earlier in readers.pop(register, ()):
                if earlier != number:
                    followers[earlier].setdefault(number, 0)
            if register in writer:
                followers[writer[register]].setdefault(number, 0)
            writer[register] = number


def _through_memory(code: Sequence[Inst], followers: Followers) -> None:
    """A check guards the accesses after it, and checks fail in their own order.

    An access may sink below a check, since nothing sees memory once the program has failed.
    """
    loads: list[int] = []
    stores: list[int] = []
    last_check = None
    for number, inst in enumerate(code):
        opcode = inst.opcode
        if not (opcode.is_load or opcode.is_store or opcode.transfers):
            continue
        if last_check is not None and (inst.access or opcode.transfers):
            followers[last_check].setdefault(number, 0)
        if opcode.transfers:
            last_check = number
            continue
        for earlier in stores + loads if opcode.is_store else stores:
            if may_overlap(code[earlier], inst):
                followers[earlier].setdefault(number, 0)
        (stores if opcode.is_store else loads).append(number)
