"""A program as assembly text: one file for both SPIM and MARS, or one for GNU as."""

import re
from collections.abc import Iterator, Mapping
from itertools import zip_longest
from pathlib import PurePath

from cards.source import Position
from fortran_backend.backend import Line
from fortran_backend.ir.program import LIBRARY_PREFIX, Data
from fortran_backend.ir.types import align
from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.directives import object_lines
from fortran_backend.mips.machine import Inst, Link, Routine, fits_signed, fits_unsigned
from fortran_backend.mips.placement import FAR_ALIGNMENT, NEAR_MARGIN
from fortran_backend.mips.program import DATA_END_LABEL, SPIM_DATA_BYTES, Program, data_bytes
from fortran_backend.mips.remarks import remarks_on
from fortran_backend.mips.short_labels import SHORT_LABEL, with_short_labels
from fortran_backend.mips.target import Target

_SPIM_TEXT_BYTES = 0x10000
_SPIM_OWN_TEXT_BYTES = 64
_SPIM_DATA_LIMIT = 0x100000
_SPIM_DATA_START = 0x10000
"""Where `.data` begins within SPIM's data segment."""
_HEAP_ALLOWANCE = 0x80000
_UPPER_HALF = 0x8000
_LIBRARY_MARK = "# ---- The run-time library begins here: only the routines that are needed ----"
_DATA_MARK = "# ---- Data. The names that begin with __ are the library's ----"
_REMARK_COLUMN = 32


def write_assembly(program: Program, file_name: str, has_remarks: bool = True) -> str:
    return "".join(f"{text}\n" for text, _ in assembly_lines(program, file_name, has_remarks))


def assembly_lines(program: Program, file_name: str, has_remarks: bool = True) -> Iterator[Line]:
    """Each line, with the position of the source that it was made from."""
    program = with_short_labels(program)
    is_simulator = program.target.is_simulator
    heading = _simulator_heading(program, file_name) if is_simulator else _gnu_heading(file_name)
    for text in (*heading, "\t.text", f"\t.globl\t{program.routines[0].name}"):
        yield text, None
    among: Mapping[int, list[str]] = {}
    if debugging := program.debugging:
        from fortran_backend.mips.dwarf import directives

        yield from ((text, None) for text in directives.heading(debugging))
    objects = {data.name: data for data in program.objects()}
    in_library = False
    for number, routine in enumerate(program.routines):
        yield "", None
        if number > 0 and routine.name.startswith(LIBRARY_PREFIX) and not in_library:
            in_library = True
            yield from ((_LIBRARY_MARK, None), ("", None))
        remarks = remarks_on(routine, program.target, objects) if has_remarks else {}
        if debugging:
            among = directives.among_instructions(routine.name, debugging.routines[routine.name])
        yield from _routine_lines(routine, program.target, remarks, among)
    yield from (("", None), (_DATA_MARK, None))
    for text in _simulator_data(program) if is_simulator else _gnu_data(program):
        yield text, None
    if debugging:
        yield from ((text, None) for text in directives.section_lines(debugging))


def _routine_lines(
    routine: Routine, target: Target, remarks: Mapping[Inst, str], among: Mapping[int, list[str]]
) -> Iterator[Line]:
    """`among` has the directives that follow so many instructions."""
    if routine.summary:
        yield f"# {routine.summary}", None
    yield f"{routine.name}:", None
    shown = None
    label = ""
    count = 0
    for inst, following in zip_longest(routine.code, routine.code[1:]):
        at = inst.position
        if at and at[:2] != shown:
            shown = at[:2]
            yield _source_comment(at), at
        if among and inst.opcode is not opcodes.LABEL:
            yield from ((directive, at) for directive in among.get(count, ()))
            count += 1
        text = instruction_text(inst, target)
        if SHORT_LABEL.fullmatch(text) and following and following.opcode is not opcodes.LABEL:
            label = text
            continue
        if remark := remarks.get(inst):
            text += " " * max(_REMARK_COLUMN - len(text.lstrip().expandtabs()), 2) + f"# {remark}"
        yield label + text, at
        label = ""
    yield from ((directive, None) for directive in among.get(count, ()))


def instruction_text(inst: Inst, target: Target) -> str:
    opcode, name = inst.opcode, inst.opcode.mnemonic
    operand = _operand(inst, target)
    if opcode is opcodes.LABEL:
        return f"{operand}:"
    form, result, sources = opcode.form.text, inst.target, list(inst.sources)
    if not target.is_simulator:
        form = "$zero, " + form if opcode in (opcodes.DIV, opcodes.DIVU) else form
    elif opcode is opcodes.MFHC1:
        name, sources[0] = "mfc1", sources[0] + 1
    elif opcode is opcodes.MTHC1:
        name, result = "mtc1", result + 1
    elif inst.ref and sources[:1] == [registers.ZERO]:
        form = form.replace("({0})", "")
    names = registers.NAMES
    flag = "0" if target.is_simulator else "$fcc0"
    operands = form.format(
        *(names[each] for each in sources), t=names[result], i=operand, flag=flag
    )
    return f"\t{name}\t{operands}".rstrip()


def _operand(inst: Inst, target: Target) -> str:
    link = inst.ref
    if not isinstance(link, Link):
        return str(inst.value)
    text, offset = link.name, inst.value
    if link.part == "gp_rel" and offset >= _UPPER_HALF:
        text, offset = f"{text}.upper", offset - _UPPER_HALF
    if offset:
        # MARS reads `label + -4` but not `label-4`, and takes the end of `table+4` for an exponent.
        text += f" + {offset}" if target.is_simulator else f"{offset:+}"
    return text if link.part == "whole" else f"%{link.part}({text})"


def _source_comment(at: Position) -> str:
    text = " ".join(f"{PurePath(at.source.name).name}:{at.line}: {at.line_text[:72]}".split())
    return "# " + re.sub(r"[^ -~]+", "?", text)


def _simulator_heading(program: Program, file_name: str) -> list[str]:
    text = 4 * sum(_simulator_words(i) for routine in program.routines for i in routine.code)
    tables = 4 * sum(len(table) + 1 for table in program.tables().values())
    initialised = data_bytes(program.far) + tables
    total = _SPIM_DATA_START + initialised + data_bytes(program.far_zero)
    options = ""
    if text + _SPIM_OWN_TEXT_BYTES > _SPIM_TEXT_BYTES:
        options += f" -stext {align(text + _SPIM_OWN_TEXT_BYTES, 0x1000)}"
    if initialised > SPIM_DATA_BYTES:
        # Never a multiple of 64 KiB, which the program could take for a sign of QtSpim.
        options += f" -sdata {align(_SPIM_DATA_START + initialised, 0x1000) | 0x1000}"
    if total + _HEAP_ALLOWANCE > _SPIM_DATA_LIMIT:
        options += f" -ldata {align(total + _SPIM_DATA_LIMIT, 0x1000)}"
    return [
        f"# spim{options} -file {file_name}",
        f"# java -jar Mars.jar nc me sm ae2 se3 {file_name}",
    ]


def _simulator_words(inst: Inst) -> int:
    """At most how many instructions SPIM makes of a line."""
    if inst.opcode is opcodes.LABEL:
        return 0
    if inst.ref and not inst.opcode.transfers:
        return 3 if inst.sources and inst.sources[0] != registers.ZERO else 2
    return 1 if fits_unsigned(inst.value) or (fits_signed(inst.value) and inst.sources) else 2


def _gnu_heading(file_name: str) -> list[str]:
    return [
        f"# mipsel-linux-gnu-as -o program.o {file_name} && mipsel-linux-gnu-ld program.o",
        "\t.module\tarch=mips32r2",
        "\t.set\tnoreorder",
        "\t.set\tnoat",
    ]


def _simulator_data(program: Program) -> Iterator[str]:
    yield "\t.data"
    yield from object_lines(program.far)
    yield from _tables(program)
    yield from object_lines([*program.far_zero, Data(DATA_END_LABEL, 8, 8)])


def _gnu_data(program: Program) -> Iterator[str]:
    yield from ("\t.data", f"\t.balign\t{FAR_ALIGNMENT}")
    yield from object_lines(program.far)
    yield from _tables(program)
    yield from ("", "\t.sdata", f"\t.space\t{NEAR_MARGIN}")
    yield from object_lines(program.near)
    yield from ("", '\t.section\t.sbss,"aw",@nobits')
    yield from object_lines(program.near_zero)
    yield from _near_symbols([*program.near, *program.near_zero])
    yield from ("", "\t.bss", f"\t.balign\t{FAR_ALIGNMENT}")
    yield from object_lines(program.far_zero)


def _near_symbols(objects: list[Data]) -> Iterator[str]:
    """GNU as has 16 signed bits for the distance from a global symbol, or else from the section."""
    for data in objects:
        yield f"\t.globl\t{data.name}"
        if data.size + NEAR_MARGIN >= _UPPER_HALF:
            yield f"\t.globl\t{data.name}.upper"
            yield f"{data.name}.upper = {data.name} + {_UPPER_HALF}"


def _tables(program: Program) -> Iterator[str]:
    for name, labels in program.tables().items():
        yield from ("\t.align\t2", f"{name}:")
        yield from (f"\t.word\t{each}" for each in labels)
