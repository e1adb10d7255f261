"""Input and output statements, as sequences of calls of the run-time library."""

from fortran_backend.f77 import statements as tree
from fortran_backend.f77 import types
from fortran_backend.f77.arrays import ArrayOperation
from fortran_backend.f77.expressions import Constant, Expression, ImpliedDo, Label, Star, Variable
from fortran_backend.f77.lower import data
from fortran_backend.f77.lower.arrays.statements import each_element
from fortran_backend.f77.lower.expressions import Lowering
from fortran_backend.f77.lower.loops import CountedLoop
from fortran_backend.f77.specifiers import INQUIRED_NUMBERS, INQUIRED_TEXTS, OPTIONS
from fortran_backend.ir import ops
from fortran_backend.ir.program import Block
from fortran_backend.ir.types import I32, INT_MAX
from fortran_backend.ir.values import ONE, ZERO, Value, integer
from fortran_backend.runtime.interface import INPUT_UNIT, OUTPUT_UNIT, Handling, Mode

_STANDARD_UNITS = {"READ": INPUT_UNIT, "WRITE": OUTPUT_UNIT}
_ITEM_KINDS = {"CHARACTER": "text"}
_HIGHEST_LABEL = 99999


def lower_input_output(unit: Lowering, statement: tree.InputOutput) -> Value:
    """Gives the statement's status, which is negative for an end of file."""
    b, specifiers = unit.b, statement.specifiers
    catches = sum(
        flag
        for name, flag in (("ERR", Handling.CATCH_ERRORS), ("END", Handling.CATCH_END))
        if name in specifiers or "IOSTAT" in specifiers
    )
    b.runtime("begin_io", *b.place(), catches)
    if statement.kind in _STANDARD_UNITS:
        _Transfer(unit, statement, bool(catches)).lower()
    elif statement.kind == "INQUIRE":
        _inquire(unit, specifiers)
    else:
        for name, number in OPTIONS.items():
            if name in specifiers:
                b.runtime("set_option", number, *unit.text(specifiers[name])[:2])
        args = [unit.scalar(specifiers["UNIT"])]
        if statement.kind == "OPEN":
            has_length = "RECL" in specifiers
            args += [integer(has_length), unit.scalar(specifiers["RECL"]) if has_length else ZERO]
        b.runtime(f"{statement.kind.lower()}_unit", *args)
    status = b.runtime("end_io", result=I32)
    if isinstance(variable := specifiers.get("IOSTAT"), Variable):
        unit.assign(variable, status)
    return status


def _inquire(unit: Lowering, specifiers: dict[str, Expression]) -> None:
    b = unit.b
    if "UNIT" in specifiers:
        b.runtime("inquire_unit", unit.scalar(specifiers["UNIT"]))
    else:
        b.runtime("inquire_file", *unit.text(specifiers["FILE"])[:2])
    for name, variable in specifiers.items():
        if name in INQUIRED_TEXTS:
            b.runtime("inquired_text", INQUIRED_TEXTS[name], *unit.text(variable)[:2])
        elif name in INQUIRED_NUMBERS and isinstance(variable, Variable):
            answer = b.runtime("inquired_number", INQUIRED_NUMBERS[name], result=I32)
            unit.assign(variable, answer)


class _Transfer:
    def __init__(self, unit: Lowering, statement: tree.InputOutput, can_fail: bool) -> None:
        self._unit = unit
        self._statement = statement
        self._verb = statement.kind.lower()
        format_ = statement.specifiers.get("FMT")
        self._style = (
            "listed" if isinstance(format_, Star) else "formatted" if format_ else "unformatted"
        )
        self._abandoned: Block | None = unit.b.new_block() if can_fail else None

    def lower(self) -> None:
        b, format_ = self._unit.b, self._statement.specifiers.get("FMT")
        self._select_unit()
        table = [self._format(format_)] if format_ and self._style == "formatted" else []
        b.runtime(f"start_{self._style}_{self._verb}", *table)
        self._items(self._statement.items, is_repeated=False)
        if self._abandoned:
            b.continue_at(self._abandoned)
        b.runtime(f"finish_{self._style}_{self._verb}")

    def _select_unit(self) -> None:
        unit, b, specifiers = self._unit, self._unit.b, self._statement.specifiers
        mode = Mode.WRITING if self._verb == "write" else Mode(0)
        if self._style != "unformatted":
            mode |= Mode.FORMATTED
        named = specifiers["UNIT"]
        if isinstance(named, Star):
            b.runtime("select_unit", _STANDARD_UNITS[self._statement.kind], mode)
        elif isinstance(named, Variable) and named.type.is_character:
            b.runtime("select_internal", *unit.text(named)[:2], unit.element_count(named), mode)
        elif "REC" in specifiers:
            b.runtime("select_record", unit.scalar(named), mode, unit.scalar(specifiers["REC"]))
        else:
            b.runtime("select_unit", unit.scalar(named), mode)

    def _format(self, format_: Expression) -> Value:
        unit, b = self._unit, self._unit.b
        if isinstance(format_, Label):
            statement = unit.scope.labels[format_.number]
            assert isinstance(statement, tree.Format)
            return unit.linkage.format_table(statement)
        if isinstance(format_, Constant) and isinstance(format_.value, bytes):
            return b.module.constant(format_.value, 4, "format")
        variable = format_ if isinstance(format_, Variable) else None
        if variable and variable.type == types.INTEGER and not variable.symbol.dimensions:
            table = unit.scalar(variable)
            is_table = b.compare(">", table, integer(_HIGHEST_LABEL))
            b.check(is_table, f"{variable.symbol.name} has not been ASSIGNed a format")
            return table
        address, length = unit.argument(format_)
        if variable and (variable.is_whole_array or not variable.type.is_character):
            # The parser stops at the last parenthesis; a dummy's declared size may be a fiction.
            is_sized = variable.symbol.area is not None and variable.is_whole_array
            length = integer(variable.symbol.size if is_sized else INT_MAX)
        return b.runtime("parsed_format", address, length, result=I32)

    def _items(self, items: list[Expression], is_repeated: bool) -> None:
        b = self._unit.b
        for item in items:
            if isinstance(item, ImpliedDo):
                loop = CountedLoop(self._unit, item.control, one_trip=False)
                self._items(item.items, is_repeated=True)
                loop.close()
            elif isinstance(item, ArrayOperation):
                with self._unit.scratch.lifetime(), each_element(self._unit, item) as element:
                    self._item(element)
            else:
                with self._unit.scratch.lifetime():
                    self._item(item)
        if is_repeated and self._abandoned:
            # Programs read up to an end of file, and then ask the loop's variable how far they got.
            with b.when(b.runtime("io_status", result=I32)):
                b.jump(self._abandoned)

    def _item(self, item: Expression) -> None:
        unit, b, type_ = self._unit, self._unit.b, item.type
        if not isinstance(item, Variable):
            self._transfer(type_, *unit.argument(item), ONE)
        elif not type_.is_character and not item.is_whole_array:
            self._transfer_copy(item, unit.address(item))
        elif self._style == "unformatted" or _suits_library(item):
            count = unit.element_count(item)
            self._transfer(type_, *unit.argument(item), count)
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
        copy = data.in_temporary(b, data.load(b, home, type_, alignment), type_)
        self._transfer(type_, copy, integer(type_.size), ONE)
        if self._verb == "read":
            data.store(b, home, data.load(b, copy, type_), type_, alignment)

    def _transfer(self, type_: types.Type, address: Value, size: Value, count: Value) -> None:
        b = self._unit.b
        if self._style == "unformatted":
            b.runtime(f"{self._verb}_unformatted", address, b.multiply(count, size))
            return
        kind = _ITEM_KINDS.get(type_.base, type_.base.lower())
        if type_.is_complex and self._style == "formatted":
            kind, size, count = "real", integer(type_.part.size), b.binary(ops.SHL, count, 1)
        b.runtime(f"{self._verb}_{self._style}_{kind}", address, size, count)


def _suits_library(array: Variable) -> bool:
    """The library edits a number in place a word at a time, and anything shorter by bytes."""
    word = types.INTEGER.size
    return array.type.alignment < word or array.symbol.alignment >= word
