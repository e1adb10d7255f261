"""Input and output statements, as sequences of calls of the run-time library."""

from collections.abc import Callable, Iterator

from fortran_backend.f77 import statements as tree
from fortran_backend.f77 import types
from fortran_backend.f77.arrays import ArrayOperation
from fortran_backend.f77.expressions import Constant, Expression, ImpliedDo, Label, Star, Variable
from fortran_backend.f77.formats import has_dollar, has_extended_reals
from fortran_backend.f77.lower import data
from fortran_backend.f77.lower.arrays.statements import each_element
from fortran_backend.f77.lower.expressions import Lowering
from fortran_backend.f77.lower.files import give_answer, lower_file_statement, set_options
from fortran_backend.f77.lower.loops import begin_loop
from fortran_backend.f77.lower.namelists import describe_group
from fortran_backend.f77.lower.transfer_facts import TransferFacts
from fortran_backend.f77.specifiers import BUFFER_LENGTH, TRANSFER_MODES
from fortran_backend.ir import ops
from fortran_backend.ir.program import Block
from fortran_backend.ir.types import I32, INT_MAX
from fortran_backend.ir.values import ONE, ZERO, Value, integer
from fortran_backend.runtime.interface import (
    AT_END,
    END_OF_RECORD,
    INPUT_UNIT,
    OUTPUT_UNIT,
    Handling,
    Mode,
)

_STANDARD_UNITS = {"READ": INPUT_UNIT, "WRITE": OUTPUT_UNIT}
_ITEM_KINDS = {"CHARACTER": "text"}
_HIGHEST_LABEL = 99999
_CATCHES = {"ERR": Handling.CATCH_ERRORS, "END": Handling.CATCH_END, "EOR": Handling.CATCH_EOR}
_JUMP_CONDITIONS = {"END": ("==", AT_END), "EOR": ("==", END_OF_RECORD), "ERR": (">", 0)}


def lower_input_output(unit: Lowering, statement: tree.InputOutput) -> Value:
    """Gives the statement's status."""
    b, specifiers = unit.b, statement.specifiers
    if "IOLENGTH" in specifiers:
        total = b.variable(ZERO, "total")
        _List(unit, _measurer(unit, total)).lower(statement.items)
        give_answer(unit, specifiers["IOLENGTH"], b.load(I32, total))
        return ZERO
    catches = sum(
        flag for name, flag in _CATCHES.items() if name in specifiers or "IOSTAT" in specifiers
    )
    b.runtime("begin_io", *b.place(), catches)
    if statement.kind in _STANDARD_UNITS:
        _Transfer(unit, statement, bool(catches)).lower()
    else:
        lower_file_statement(unit, statement)
    if "IOMSG" in specifiers:
        b.runtime("give_message", *unit.answer_place(specifiers["IOMSG"])[:2])
    status = b.runtime("end_io", result=I32)
    if "IOSTAT" in specifiers:
        give_answer(unit, specifiers["IOSTAT"], status)
    return status


def jumps_after(
    unit: Lowering, statement: tree.InputOutput, status: Value
) -> Iterator[tuple[Value, Label]]:
    """Each label that the statement may go to, with the condition for that."""
    for name, (relation, bound) in _JUMP_CONDITIONS.items():
        if isinstance(label := statement.specifiers.get(name), Label):
            yield unit.b.compare(relation, status, integer(bound)), label


def _measurer(unit: Lowering, total: Value) -> Callable[[Expression], None]:
    b = unit.b

    def measure(item: Expression) -> None:
        size = _length_of(unit, item) if item.type.is_character else integer(item.type.size)
        count = unit.element_count(item) if isinstance(item, Variable) else ONE
        b.store(total, b.add(b.load(I32, total), b.multiply(size, count)))

    return measure


def _length_of(unit: Lowering, string: Expression) -> Value:
    with unit.facts.silence():
        return unit.text(string).length


class _List:
    """Goes through an input or output list, and gives each scalar or whole array to `take`."""

    def __init__(
        self, unit: Lowering, take: Callable[[Expression], None], abandoned: Block | None = None
    ) -> None:
        self._unit = unit
        self._take = take
        self._abandoned = abandoned

    def lower(self, items: list[Expression]) -> None:
        unit = self._unit
        for item in items:
            if isinstance(item, ImpliedDo):
                loop = begin_loop(unit, item.control, one_trip=False)
                self.lower(item.items)
                self._leave_after_failure()
                loop.close()
            elif isinstance(item, ArrayOperation):
                with unit.scratch.lifetime(), each_element(unit, item) as element:
                    self._take(element)
            else:
                with unit.scratch.lifetime():
                    self._take(item)

    def _leave_after_failure(self) -> None:
        """Programs read up to an end of file, and then ask the loop's variable how far they got."""
        b = self._unit.b
        if self._abandoned:
            with b.when(b.runtime("io_status", result=I32)):
                b.jump(self._abandoned)


class _Transfer:
    """The library has a plain routine for each step, and fuller ones for the later features.

    A fuller one is called only where the statement or the program may need it.
    """

    def __init__(self, unit: Lowering, statement: tree.InputOutput, can_fail: bool) -> None:
        self._unit = unit
        self._statement = statement
        self._specifiers = statement.specifiers
        self._verb = statement.kind.lower()
        self._can_fail = can_fail
        self._style = _style(statement.specifiers)
        self._facts = TransferFacts(unit, self._verb == "read", self._style)

    def lower(self) -> None:
        unit, b, specifiers = self._unit, self._unit.b, self._specifiers
        self._select_unit()
        if any(name in specifiers for name in TRANSFER_MODES):
            set_options(unit, specifiers, TRANSFER_MODES)
            b.runtime("set_transfer_modes")
        if self._style == "group":
            describe_group(unit, specifiers["NML"], self._statement.items)
            if any(member.type.is_wide for member in self._statement.items):
                b.runtime(f"allow_wide_{self._verb}")
            self._facts.transfer_group(self._statement.items)
            return
        table = [self._format(specifiers["FMT"])] if self._style == "formatted" else []
        b.runtime(f"start_{self._style}_{self._verb}", *table)
        abandoned = b.new_block() if self._can_fail else None
        _List(unit, self._item, abandoned).lower(self._statement.items)
        if abandoned:
            b.continue_at(abandoned)
        is_partial = "ADVANCE" in specifiers or (
            self._verb == "read" and self._format_may(has_dollar)
        )
        b.runtime(f"finish_{'partial' if is_partial else self._style}_{self._verb}")
        self._facts.finish()
        if "SIZE" in specifiers:
            give_answer(unit, specifiers["SIZE"], b.runtime("characters_read", result=I32))

    def _select_unit(self) -> None:
        unit, b, specifiers = self._unit, self._unit.b, self._specifiers
        mode = Mode.WRITING if self._verb == "write" else Mode(0)
        if self._style != "unformatted":
            mode |= Mode.FORMATTED
        named = specifiers["UNIT"]
        if isinstance(named, Star):
            b.runtime("select_unit", _STANDARD_UNITS[self._statement.kind], mode)
        elif isinstance(named, Variable) and BUFFER_LENGTH in specifiers:
            length, start = unit.scalar(specifiers[BUFFER_LENGTH]), unit.argument(named)[0]
            self._facts.begin_internal(named, start, length)
            b.runtime("select_buffer", start, length, self._room(named, start), mode)
        elif isinstance(named, Variable) and named.type.is_character:
            start, length = unit.argument(named)
            self._facts.begin_internal(named, start, length)
            b.runtime("select_internal", start, length, unit.element_count(named), mode)
        elif "REC" in specifiers:
            b.runtime("select_record", unit.scalar(named), mode, unit.scalar(specifiers["REC"]))
        elif "POS" in specifiers:
            b.runtime("select_position", unit.scalar(named), mode, unit.scalar(specifiers["POS"]))
        else:
            b.runtime("select_unit", unit.scalar(named), mode)

    def _room(self, buffer: Variable, start: Value) -> Value:
        """The bytes from a buffer's start to the end of the storage that it lies in."""
        b, symbol = self._unit.b, buffer.symbol
        if symbol.area is None:
            return integer(INT_MAX)
        before = b.subtract(start, self._unit.base(symbol))
        return b.subtract(integer(symbol.area.size - symbol.offset), before)

    def _format_may(self, have: Callable[[bytes], bool]) -> bool:
        """Whether the statement's format has a property, or is not known and so might."""
        if self._style != "formatted":
            return False
        scope, format_ = self._unit.scope, self._specifiers["FMT"]
        if isinstance(format_, Constant) and isinstance(format_.value, bytes):
            return have(format_.value)
        if isinstance(format_, Label):
            statements = [scope.labels[format_.number]]
        elif _is_assigned_format(format_):
            statements = [scope.labels[number] for number in scope.assigned_labels]
        else:
            return True
        return any(isinstance(each, tree.Format) and have(each.table) for each in statements)

    def _format(self, format_: Expression) -> Value:
        unit, b = self._unit, self._unit.b
        if isinstance(format_, Label):
            statement = unit.scope.labels[format_.number]
            assert isinstance(statement, tree.Format)
            return unit.linkage.format_table(statement)
        if isinstance(format_, Constant) and isinstance(format_.value, bytes):
            return b.module.constant(format_.value, 4, "format")
        variable = format_ if isinstance(format_, Variable) else None
        if variable and _is_assigned_format(variable):
            table = unit.scalar(variable)
            is_table = b.compare(">", table, integer(_HIGHEST_LABEL))
            b.check(is_table, f"{variable.symbol.name} has not been ASSIGNed a format")
            return table
        address, length = unit.argument(format_)
        if variable and (variable.is_whole_array or not variable.type.is_character):
            # The parser stops at the last parenthesis; a dummy's declared size may be a fiction.
            is_sized = variable.symbol.area is not None and variable.is_whole_array
            length = integer(variable.symbol.size if is_sized else INT_MAX)
        table = b.runtime("parsed_format", address, length, result=I32)
        self._facts.parsed_format(format_, address, length)
        return table

    def _item(self, item: Expression) -> None:
        unit, b, type_ = self._unit, self._unit.b, item.type
        if not isinstance(item, Variable):
            self._transfer(type_, *unit.argument(item), ONE)
        elif not type_.is_character and not item.is_whole_array:
            self._transfer_copy(item, unit.address(item))
        elif self._facts.need_single_items:
            start, size = unit.argument(item)
            with b.repeat(unit.element_count(item)) as number:
                address = b.offset(start, b.multiply(number, size))
                if type_.is_character:
                    with self._facts.item(item, address, size):
                        self._transfer(type_, address, size, ONE)
                else:
                    self._transfer_copy(item, address)
        elif self._style == "unformatted" or _suits_library(item):
            count = unit.element_count(item)
            start, size = unit.argument(item)
            with self._facts.item(item, start, unit.facts.size_of(item, size)):
                self._transfer(type_, start, size, count)
        else:
            start, count = unit.address(item), unit.element_count(item)
            done = b.variable(ZERO, "done")
            top = b.new_block()
            b.continue_at(top)
            number = b.load(I32, done)
            with b.when(b.compare("<", number, count)):
                self._transfer_copy(item, b.offset(start, b.multiply(number, type_.size)))
                b.store(done, b.add(number, 1))
                b.jump(top)

    def _transfer_copy(self, variable: Variable, home: Value) -> None:
        """The library sees only an aligned copy, and the variable can live in a register."""
        b, type_, alignment = self._unit.b, variable.type, variable.symbol.alignment
        with self._facts.item(variable, home, integer(type_.size)):
            copy = data.in_temporary(b, data.load(b, home, type_, alignment), type_)
            self._transfer(type_, copy, integer(type_.size), ONE)
            if self._verb == "read":
                data.store(b, home, data.load(b, copy, type_), type_, alignment)

    def _transfer(self, type_: types.Type, address: Value, size: Value, count: Value) -> None:
        b, in_program = self._unit.b, self._unit.linkage.program.specifiers
        if self._style == "unformatted":
            length = b.multiply(count, size)
            if "CONVERT" in in_program and not type_.is_character:
                b.runtime(f"{self._verb}_converted", address, length, type_.part.size)
            else:
                b.runtime(f"{self._verb}_unformatted", address, length)
            return
        kind = _ITEM_KINDS.get(type_.base, type_.base.lower())
        if type_.is_wide:
            kind = f"wide_{kind}"
        if type_.is_complex and self._style == "formatted":
            kind, size, count = "real", integer(type_.part.size), b.binary(ops.SHL, count, 1)
        routine = f"{self._verb}_{self._style}_{kind}"
        if routine == "write_formatted_real" and self._format_may(has_extended_reals):
            routine = "write_extended_real"
        elif routine == "write_listed_text" and "DELIM" in in_program:
            routine = "write_delimited_text"
        b.runtime(routine, address, size, count)


def _style(specifiers: dict[str, Expression]) -> str:
    if "NML" in specifiers:
        return "group"
    if "FMT" not in specifiers:
        return "unformatted"
    return "listed" if isinstance(specifiers["FMT"], Star) else "formatted"


def _is_assigned_format(format_: Expression) -> bool:
    is_scalar = isinstance(format_, Variable) and not format_.symbol.dimensions
    return is_scalar and format_.type == types.INTEGER


def _suits_library(array: Variable) -> bool:
    """The library edits a number in place a word at a time, and anything shorter by bytes."""
    word = types.INTEGER.size
    return array.type.alignment < word or array.symbol.alignment >= word
