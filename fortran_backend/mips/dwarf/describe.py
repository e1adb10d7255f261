"""One description of a linked program, for both of the ways to write it."""

from typing import NamedTuple

from fortran_backend.ir.descriptions import Description, Notation, Procedure
from fortran_backend.mips import opcodes, registers
from fortran_backend.mips.dwarf.encoding import Op, Piece
from fortran_backend.mips.dwarf.lines import Files, Line, failed_checks, line_changes
from fortran_backend.mips.dwarf.locations import LocationLists, Locator, in_register, known
from fortran_backend.mips.dwarf.tracking import Given, State, Tracker, Words, holders, named
from fortran_backend.mips.dwarf.tree import Entry, Offset, Tag, encode_unit
from fortran_backend.mips.dwarf.unwinding import Change, frame_changes, only_return_addresses
from fortran_backend.mips.dwarf.variables import Types, add_variables
from fortran_backend.mips.program import Program
from fortran_backend.runtime.endings import FAULT_ROUTINE

_LANGUAGES = {Notation.C: 0x0C, Notation.FORTRAN: 0x08, Notation.PASCAL: 0x09}
_FAILED_CHECK = "failed_check"
"""What the code that reports one is called, so that one breakpoint catches them all."""
_IS_INLINED = 1


class RoutineNotes(NamedTuple):
    """The lists say at which instruction each item begins to hold."""

    length: int
    lines: list[tuple[int, Line]]
    frame: list[tuple[int, Change]]


class Debugging(NamedTuple):
    files: list[str]
    routines: dict[str, RoutineNotes]
    sections: dict[str, list[Piece]]
    """Those that an assembler does not make from directives."""


def describe(program: Program, source: Description, folder: str) -> Debugging:
    """`folder` is where the names of the source files start from."""
    return _Describer(program, source).run(folder)


class _Describer:
    def __init__(self, program: Program, source: Description) -> None:
        self._start_up = program.routines[0].name
        self._program = {routine.name: Words(routine) for routine in program.routines}
        self._data = {data.name for data in program.objects()}
        self._source = source
        self._originals = source.by_position()
        self._files = Files()
        self._lists = LocationLists()
        self._unit = Entry(Tag.COMPILE_UNIT, producer="sdfc", language=_LANGUAGES[source.notation])
        self._types = Types(self._unit)
        self._failed_check = self._unit.add(Tag.SUBPROGRAM, name=_FAILED_CHECK, inline=_IS_INLINED)

    def run(self, folder: str) -> Debugging:
        return_addresses = only_return_addresses(self._program.values())
        notes = {}
        for name, words in self._program.items():
            tracker = Tracker(words, self._program, self._given(name))
            lines = list(line_changes(words, self._files))
            frame = list(frame_changes(words, tracker, return_addresses.get(name)))
            notes[name] = RoutineNotes(len(words.code), lines, frame)
            if words.routine.homes:
                self._add_procedure(words, tracker, dict(lines))
        # The linker puts the program's own routines together. The library's have no lines, so
        # that a debugger steps over them.
        own = [words for words in self._program.values() if words.routine.homes]
        files = list(self._files.numbers)
        self._unit.attributes |= {
            "name": files[0] if files else "",
            "comp_dir": folder,
            "low_pc": own[0].address(0),
            "high_pc": own[-1].address(len(own[-1].code)),
            "stmt_list": Offset(0),
        }
        info, abbreviations = encode_unit(self._unit)
        sections: dict[str, list[Piece]] = {
            ".debug_info": info,
            ".debug_abbrev": [abbreviations],
            ".debug_loc": self._lists.pieces,
        }
        return Debugging(files, notes, sections)

    def _given(self, name: str) -> State:
        state: State = {register: Given(register) for register in registers.INTEGER_ORDER}
        if name in (self._start_up, FAULT_ROUTINE):
            del state[registers.RA]  # No call leads to these.
        return state

    def _add_procedure(self, words: Words, tracker: Tracker, lines: dict[int, Line]) -> None:
        name, homes = words.routine.name, words.routine.homes
        assert homes
        at = homes.function.position
        procedure = self._source.procedures.get(homes.function)
        if procedure is None:
            original = self._originals.get(at) if homes.is_optimised else None
            procedure = original or Procedure(name)
        heading = self._files.line(at) if at else None
        # The optimiser may leave a result out, if no caller uses it.
        result = None if homes.is_optimised else procedure.result
        entry = self._unit.add(
            Tag.SUBPROGRAM,
            name=procedure.name,
            external=True,
            main_subprogram=procedure.is_main,
            decl_file=heading and heading.file,
            decl_line=heading and heading.number,
            type=self._types.entry(result) if result else None,
            low_pc=words.address(0),
            high_pc=words.address(len(words.code)),
            frame_base=Op.CALLERS_STACK(),
        )
        if not homes.is_optimised:
            locator = Locator(name, homes, tracker, self._data, self._lists)
            add_variables(entry, procedure.variables, locator, self._types)
            for number in tracker.passed:
                self._add_call(entry, words, tracker, number)
        line = None
        stubs = {stub.start: stub for stub in failed_checks(words)}
        for number in sorted({*lines, *stubs}):
            line = lines.get(number, line)
            if line and number in stubs:
                entry.add(
                    Tag.INLINED_SUBROUTINE,
                    abstract_origin=self._failed_check,
                    low_pc=words.address(number),
                    high_pc=words.address(stubs[number].stop),
                    call_file=line.file,
                    call_line=line.number,
                )

    def _add_call(self, caller: Entry, words: Words, tracker: Tracker, number: int) -> None:
        """What a call passes, in terms of what the caller still has while the callee runs."""
        call, passed = words.code[number], tracker.passed[number]
        held = holders(tracker.before[number + 1])
        if call.opcode is opcodes.JALR:
            target = known(tracker.before[number].get(call.sources[0]), held)
        elif (callee := self._program[named(call)]).routine.homes:
            target = Op.ADDRESS(callee.address(0))
        else:
            return
        site = caller.add(
            Tag.GNU_CALL_SITE, low_pc=words.address(number + 2), call_site_target=target
        )
        for register in registers.INTEGER_ARGUMENTS:
            if register in call.sources and (value := known(passed.get(register), held)):
                location = in_register(register)
                site.add(Tag.GNU_CALL_SITE_PARAMETER, location=location, call_site_value=value)
