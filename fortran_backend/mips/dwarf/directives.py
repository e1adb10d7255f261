"""The description as directives for GNU as."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from fortran_backend.mips.dwarf.describe import Debugging, RoutineNotes
from fortran_backend.mips.dwarf.encoding import Label, string
from fortran_backend.mips.dwarf.tracking import Cell
from fortran_backend.mips.dwarf.unwinding import Change, FrameSize

_BYTES_PER_LINE = 20
_ABSOLUTE = 0


def heading(debugging: Debugging) -> Iterator[str]:
    yield "\t.cfi_sections\t.debug_frame"
    for number, name in enumerate(debugging.files, 1):
        yield f'\t.file\t{number} "{"".join(map(_character, string(name)[:-1]))}"'


def _character(code: int) -> str:
    is_plain = " " <= chr(code) <= "~" and chr(code) not in '"\\'
    return chr(code) if is_plain else f"\\{code:03o}"


def among_instructions(name: str, notes: RoutineNotes) -> dict[int, list[str]]:
    """What stands before the instruction of each number, and after the last."""
    before: dict[int, list[str]] = defaultdict(list)
    before[0] += [f"\t.type\t{name}, @function", "\t.cfi_startproc"]
    for number, change in notes.frame:
        before[number].append(_frame_directive(change))
    for number, line in notes.lines:
        before[number].append(f"\t.loc\t{line.file} {line.number}")
    before[notes.length] += ["\t.cfi_endproc", f"\t.size\t{name}, . - {name}"]
    return before


def _frame_directive(change: Change) -> str:
    if isinstance(change, FrameSize):
        return f"\t.cfi_def_cfa_offset\t{change.size}"
    register, where = change
    match where:
        case None:
            return f"\t.cfi_undefined\t{register}"
        case Cell():
            return f"\t.cfi_offset\t{register}, {where.offset}"
        case Label():
            return f"\t.cfi_val_encoded_addr\t{register}, {_ABSOLUTE}, {_address(where)}"
        case _ if where == register:
            return f"\t.cfi_same_value\t{register}"
        case _:
            return f"\t.cfi_register\t{register}, {where}"


def _address(label: Label) -> str:
    return f"{label.name}{label.offset:+}" if label.offset else label.name


def section_lines(debugging: Debugging) -> Iterator[str]:
    for name, pieces in debugging.sections.items():
        yield from ("", f'\t.section\t{name},"",@progbits')
        for _, group in groupby(pieces, type):
            alike = list(group)
            yield from (f"\t.4byte\t{_address(each)}" for each in alike if isinstance(each, Label))
            contents = b"".join(each for each in alike if isinstance(each, bytes))
            for at in range(0, len(contents), _BYTES_PER_LINE):
                yield f"\t.byte\t{','.join(map(str, contents[at : at + _BYTES_PER_LINE]))}"
