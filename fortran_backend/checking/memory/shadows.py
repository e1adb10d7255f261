"""Where the shadow of each address is, and how it comes to a function with an argument.

Storage has a twin of the same size and alignment, so an access finds its shadow by the same offsets
from the twin. With each address, a function gets the shadow's and the number of bytes that the
actual argument has from there on. These two come as further parameters. A call through a dummy may
not match its target, so a function whose address is taken finds them in a static table instead.
"""

from typing import NamedTuple

from cards.diagnostics import Diagnostic, SourceError
from cards.limits import MAX_STATIC_BYTES
from fortran_backend.checking.memory import marks
from fortran_backend.checking.memory.marks import Span
from fortran_backend.checking.memory.survey import Survey, passed_by, root_of
from fortran_backend.ir import ops
from fortran_backend.ir.facts import Fact, Says, root_and_steps
from fortran_backend.ir.insertion import Inserter
from fortran_backend.ir.program import ENTRY_NAME, Data, Function, Module, Slot, Storage
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32, INT_MAX
from fortran_backend.ir.values import ZERO, Address, Instruction, Int, Parameter, Value, integer
from fortran_backend.runtime.interface import BufferPair, Shadow

_WORD = I32.size
_LARGEST_ALIGNMENT = 8
_MOST_IN_FILE = 1 << 16
"""Marks beyond so many bytes of a twin are made when the program starts, to keep its file short."""
_MOST_FILLS = 100
"""But each run of them takes a call, so if there are more they are in the file after all."""


class Twin(NamedTuple):
    shadow: Value
    room: Value | None = None
    """For an address in an actual argument, the bytes from it to the argument's end."""


class Statics:
    """What all functions share. Making it gives them their further parameters."""

    def __init__(self, module: Module, survey: Survey) -> None:
        self._module = module
        self._twins: dict[Data, Data] = {}
        self._fills: list[Address] = []
        self.described: dict[Function, list[int]] = {}
        """The numbers of the parameters that come with a twin."""
        self.parameters: dict[Value, Twin] = {}
        for function, facts in survey.facts.items():
            texts = {root_of(each) for each in facts if each.says is Says.RECEIVES_TEXT}
            own = enumerate(function.parameters)
            self.described[function] = [n for n, p in own if p in survey.used or p in texts]
            if function not in survey.graph.indirect:
                self._add_parameters(function)
        self.table_length = max((len(each.parameters) for each in survey.graph.indirect), default=0)
        self._table = self._data("arguments", _WORD * (1 + 2 * self.table_length))
        self.count = self._table.address(0, 0, _WORD)
        """How many rows of the table the last call has filled."""
        self.nothing = Twin(self._data("nothing", marks.MOST_IN_LINE).address(), ZERO)
        """For an argument that is missing, or is no data."""
        self.values = self._data("values", BufferPair.SIZE).address()
        """The buffer that is the shadow of every long value."""

    def _add_parameters(self, function: Function) -> None:
        for number in self.described[function]:
            own = function.parameters[number]
            # Shadows overlap only where their variables do.
            shadow = Parameter(f"{own.name}_shadow", I32, own.is_unaliased)
            room = Parameter(f"{own.name}_room", I32)
            function.parameters += [shadow, room]
            self.parameters[own] = Twin(shadow, room)

    def _data(self, name: str, size: int) -> Data:
        return self._module.add_data(Data(f"shadow.{name}", size, _LARGEST_ALIGNMENT))

    def row(self, number: int) -> tuple[Address, Address]:
        start = _WORD * (1 + 2 * number)
        row = self._table.address(start, start, start + 2 * _WORD)
        return row, row.plus(_WORD)

    def twin_of(self, data: Data) -> Data:
        if data not in self._twins:
            runs = _initialised(data)
            late = [each for each in runs if each.stop > _MOST_IN_FILE]
            if len(late) > _MOST_FILLS:
                late = []
            contents = _marked_as_set(runs[: len(runs) - len(late)])
            twin = Data(f"{data.name}.Shadow", data.size, data.alignment, contents)
            self._twins[data] = self._module.add_data(twin)
            self._fills += [twin.address(each.start, each.start, each.stop) for each in late]
        return self._twins[data]

    def mark_large_data(self) -> None:
        """For when every twin has been made."""
        b = Inserter(self._module, self._module.functions[ENTRY_NAME])
        b.block = b.function.entry
        code, b.block.code = b.block.code, []
        for run in self._fills:
            b.runtime("fill_bytes", run, Shadow.SET, run.high - run.low)
        b.block.code += code

    def check_total_size(self) -> None:
        if sum(data.size for data in self._module.data.values()) > MAX_STATIC_BYTES:
            text = (
                f"with the marks of --check-all, the variables take more than the limit of "
                f"{MAX_STATIC_BYTES >> 20} MiB"
            )
            where = self._module.functions[ENTRY_NAME].position
            raise SourceError(Diagnostic("error", where or "sdfc", text))


def _initialised(data: Data) -> list[range]:
    """The runs of bytes that have initial values: in order, and apart."""
    if data.is_constant:
        return [range(data.size)]
    runs: list[range] = []
    for each in sorted(data.initialised, key=lambda each: each.start):
        if runs and each.start <= runs[-1].stop:
            runs[-1] = range(runs[-1].start, max(runs[-1].stop, each.stop))
        else:
            runs.append(each)
    return runs


def _marked_as_set(runs: list[range]) -> bytes:
    contents = bytearray(runs[-1].stop if runs else 0)
    for each in runs:
        contents[each.start : each.stop] = bytes([Shadow.SET]) * len(each)
    return bytes(contents)


class Shadows:
    """Of one function. Each method adds its code where the builder is."""

    def __init__(self, b: ProgramBuilder, statics: Statics, survey: Survey) -> None:
        self._b = b
        self._statics = statics
        self._survey = survey
        self.missing = statics.nothing.shadow
        """The shadow of a dummy that has no actual argument."""
        self._slots: dict[Slot, Slot] = {}
        self._roots: dict[Value, Twin] = {}

    def enter(self) -> None:
        """For the start of the function, where no slot has a value."""
        b, function = self._b, self._b.function
        for number in self._statics.described[function]:
            parameter = function.parameters[number]
            self._roots[parameter] = self._statics.parameters.get(parameter) or self._fetch(number)
        for slot in function.slots.copy():
            if not self._survey.used.isdisjoint(slot.addresses()):
                twin = function.new_slot(f"{slot.name}_shadow", slot.size, slot.alignment)
                self._slots[slot] = twin
                marks.fill(b, Span(twin.address(), integer(slot.size), slot.alignment), Shadow(0))

    def _fetch(self, number: int) -> Twin:
        b, statics = self._b, self._statics
        is_given = b.compare("<", integer(number), b.load(I32, statics.count))
        shadow, room = (b.load(I32, cell) for cell in statics.row(number))
        return Twin(
            b.select(is_given, shadow, statics.nothing.shadow), b.select(is_given, room, ZERO)
        )

    def take(self, call: Instruction) -> None:
        """Follows the call that has taken scratch storage. Its twin is released with it."""
        b, size = self._b, call.args[1]
        shadow = b.runtime("take_scratch", size, result=I32)
        b.check(b.select(call, shadow, integer(1)), "out of memory for the checks of an array")
        marks.fill(b, Span(shadow, b.select(call, size, ZERO), 1), Shadow(0))
        self._roots[call] = Twin(shadow)

    def keep(self, fact: Fact) -> None:
        """The shadow of a word that holds an address is the address of that one's shadow."""
        self._b.store(self.shadow(fact.args[0]), self.shadow(fact.args[1]))

    def recall(self, fact: Fact) -> None:
        self._roots[fact] = Twin(self._b.load(I32, self.shadow(fact.args[0])))

    def _twin(self, root: Value) -> Twin:
        if not isinstance(root, Address):
            return self._roots[root]
        storage = root.symbol
        assert isinstance(storage, Slot | Data)
        twin: Storage
        twin = self._slots[storage] if isinstance(storage, Slot) else self._statics.twin_of(storage)
        return Twin(twin.address(root.offset, root.low, root.high))

    def shadow(self, address: Value) -> Value:
        root, steps = root_and_steps(address)
        shadow = self._twin(root).shadow
        for step in steps:
            shadow = self._b.offset(shadow, step)
        return shadow

    def span(self, fact: Fact) -> Span:
        return Span(self.shadow(fact.args[0]), fact.args[1], fact.alignment)

    def place_in_actual(self, address: Value) -> tuple[Value, Value] | None:
        """Its distance from the start of an actual argument, and that one's size."""
        root, steps = root_and_steps(address)
        room = self._twin(root).room
        if room is None:
            return None
        distance: Value = ZERO
        for step in steps:
            distance = self._b.add(distance, step)
        return distance, room

    def describe_arguments(self, call: Instruction) -> None:
        """Goes just before the call."""
        b, statics, target = self._b, self._statics, self._survey.targets[call]
        passed = passed_by(call)

        def described(number: int) -> list[Value]:
            shadow, room = self._actual(passed[number]) if number in passed else statics.nothing
            # No end is known for an address that was kept in memory.
            return [shadow, room or integer(INT_MAX)]

        if target and target not in self._survey.graph.indirect:
            for number in statics.described.get(target, ()):
                call.args += described(number)
        elif not target or statics.described.get(target):
            count = min(len(call.args) - 1, statics.table_length)
            b.store(statics.count, integer(count))
            for number in range(count):
                for cell, value in zip(statics.row(number), described(number), strict=True):
                    b.store(cell, value)

    def _actual(self, fact: Fact) -> Twin:
        address = fact.args[0]
        if fact.says is Says.PASSES_VALUE:
            return Twin(self._of_value(fact.args[1]), fact.args[1])
        room = fact.args[1] if fact.says is Says.PASSES else None
        if place := self.place_in_actual(address):
            # What is part of a dummy ends where that one's actual argument does, if not sooner.
            b, (distance, size) = self._b, place
            left = b.subtract(size, distance)
            if distance is not ZERO:
                left = b.select(b.binary(ops.LT_UNSIGNED, size, distance), ZERO, left)
            room = b.select(b.compare("<", room, left), room, left) if room else left
        return Twin(self.shadow(address), room)

    def _of_value(self, size: Value) -> Value:
        b = self._b
        if not isinstance(size, Int) or size.value > marks.MOST_IN_LINE:
            return b.runtime("shadow_of_value", self._statics.values, size, result=I32)
        shadow = b.temporary(max(size.value, 1), _LARGEST_ALIGNMENT, "value_shadow")
        marks.fill(b, Span(shadow, size, _LARGEST_ALIGNMENT), Shadow.SET | Shadow.CONSTANT)
        return shadow
