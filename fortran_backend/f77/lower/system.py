"""The intrinsic procedures that ask or tell the system: arguments, clocks, files and chance.

The library works in default types and in temporaries. Each answer is then assigned to its
argument, which may so have any kind and any address.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from fortran_backend.f77 import types
from fortran_backend.f77.arrays import shape_of
from fortran_backend.f77.check.arrays.sections import as_array
from fortran_backend.f77.expressions import Expression, SystemCall, Variable
from fortran_backend.f77.later_intrinsics import DATE
from fortran_backend.f77.lower import data
from fortran_backend.f77.lower.arrays.expressions import view_of
from fortran_backend.f77.lower.arrays.statements import each_element
from fortran_backend.f77.lower.arrays.views import computed_integer
from fortran_backend.f77.lower.data import Datum, Text
from fortran_backend.f77.lower.wide import words
from fortran_backend.f77.lower.wide.conversions import to_wide
from fortran_backend.f77.lower.wide.words import Wide
from fortran_backend.f77.numeric_model import huge_integer
from fortran_backend.ir import ops
from fortran_backend.ir.arithmetic import precision
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import F32, F64, I32, INT_MAX
from fortran_backend.ir.values import ONE, ZERO, Address, Value, floating, integer
from fortran_backend.runtime.interface import Clock

if TYPE_CHECKING:
    from fortran_backend.f77.lower.expressions import Lowering

_WORD = types.INTEGER.size
_NO_ARGUMENT, _NO_VARIABLE, _TOO_SHORT = 42, 1, -1
"""gfortran's statuses."""
_DATE_VALUES, _MOMENT_PARTS, _SEED_WORDS = 8, 9, 8
"""The sizes of the arrays of DATE_AND_TIME, LTIME and RANDOM_SEED, which the library fills."""
_TICKS_IN_A_SECOND = 1000
_MICROSECONDS, _NANOSECONDS = 10**6, 10**9


class _Call:
    """The arguments of one call, by the names of their dummies."""

    def __init__(self, unit: Lowering, call: SystemCall) -> None:
        self.unit = unit
        self.b: ProgramBuilder = unit.b
        names = [dummy.name for dummy in call.dummies]
        self.arguments: dict[str, Expression] = dict(zip(names, call.arguments, strict=True))
        self._sizes = {dummy.name: dummy.least_size for dummy in call.dummies}

    def number(self, name: str, absent: Value = ZERO) -> Value:
        return self.unit.scalar(self.arguments[name]) if name in self.arguments else absent

    def text(self, name: str) -> tuple[Value, Value]:
        return self.unit.text(self.arguments[name])[:2]

    def answer_place(self, name: str) -> tuple[Value, Value]:
        return self.unit.answer_place(self.arguments[name])[:2]

    def ask(self, routine: str, *args: Value | int) -> Value:
        return self.b.runtime(routine, *args, result=I32)

    def answer(self, name: str, value: Value | Text) -> Value | Text:
        """Assigns it, if the argument is there."""
        if name in self.arguments:
            self.assign(self.arguments[name], value)
        return value

    def answer_each(self, name: str, values: Sequence[Datum]) -> None:
        if name in self.arguments:
            for element, value in zip(self.elements(name), values, strict=True):
                self.assign(element, value)

    def assign(self, target: Expression, value: Datum) -> None:
        assert isinstance(target, Variable)
        if isinstance(value, Value):
            value = self.b.convert(value, data.machine_type(target.type))
        self.unit.assign(target, value)

    def elements(self, name: str) -> list[Expression]:
        """As many as the dummy has. A whole array may be of assumed size."""
        array, indices = self.arguments[name], map(integer, range(self._sizes[name]))
        if not isinstance(array, Variable):
            view = view_of(self.unit, array)
            is_enough = self.b.compare(">=", view.extents[0], integer(self._sizes[name]))
            self.b.check(is_enough, f"the array for {name} is too small")
            return [view.element([index]) for index in indices]
        lower = self.unit.shape(array.symbol)[0].lower
        subscripts = [computed_integer(array.at, self.b.add(lower, index)) for index in indices]
        return [replace(array, subscripts=[subscript]) for subscript in subscripts]

    def words(self, routine: str, count: int, *args: Value) -> tuple[Address, list[Value]]:
        """An array that a subroutine of the library fills: its address and its elements."""
        array = self.b.temporary(_WORD * count)
        self.b.runtime(routine, *args, array)
        return array, [self.b.load(I32, array.plus(_WORD * n)) for n in range(count)]

    def spelt(self, routine: str, length: int, *args: Value) -> Text:
        """A string that a subroutine of the library fills."""
        text = Text(self.b.temporary(length), integer(length), length)
        self.b.runtime(routine, *args, text.address, text.length)
        return text


def lower_system_call(unit: Lowering, call: SystemCall) -> Datum:
    """The result, which for a subroutine means nothing."""
    result = _ROUTINES[call.operation](_Call(unit, call)) or ZERO
    if call.type.is_real and isinstance(result, Value):
        return unit.b.convert(result, data.machine_type(call.type))
    return result


def _answer_string(call: _Call, name: str, string: Value, if_missing: int) -> Value:
    """`string` ends in a zero byte, or is 0 for none."""
    b = call.b
    length = call.ask("string_length", string)
    status: Value = ZERO
    if name in call.arguments:
        address, room = call.answer_place(name)
        data.assign_text(b, Text(address, room), Text(string, length))
        status = b.select(b.compare(">", length, room), integer(_TOO_SHORT), ZERO)
    status = b.select(b.compare("==", string, ZERO), integer(if_missing), status)
    call.answer("LENGTH", length)
    call.answer("STATUS", status)
    return status


def _argument(call: _Call, number: str) -> Value:
    return _answer_string(call, "VALUE", call.ask("argument_at", call.number(number)), _NO_ARGUMENT)


def _environment_variable(call: _Call) -> Value:
    name, length = call.text("NAME")
    trims = call.number("TRIM_NAME", absent=ONE)
    length = call.b.select(trims, call.ask("trimmed_length", name, length), length)
    return _answer_string(call, "VALUE", call.ask("find_variable", name, length), _NO_VARIABLE)


def _processor_times(call: _Call, routine: str) -> Datum:
    """All of it counts as the user's time; both are -1 where there is no clock."""
    b = call.b
    seconds, none = b.convert(b.runtime(routine, result=F64), F32), floating(F32, 0.0)
    call.answer_each("VALUES", [seconds, b.select(b.compare("<", seconds, none), seconds, none)])
    return call.answer("TIME", seconds)


def _present(call: _Call) -> list[Value]:
    """The VALUES of DATE_AND_TIME, with -1 where there is no clock."""
    b = call.b
    _, values = call.words("present_time", _DATE_VALUES)
    has_clock = b.compare(">=", values[0], ZERO)
    return [b.select(has_clock, value, integer(-1)) for value in values]


def _date_parts(call: _Call) -> None:
    year, month, day, *_ = _present(call)
    call.answer_each("VALUES", [day, month, year])
    call.answer("MONTH", month)
    call.answer("DAY", day)
    if "YEAR" in call.arguments:
        call.answer("YEAR", call.b.binary(ops.REM, year, 100))


def _or_missing(call: _Call, has_clock: Value, value: Value | Wide, type_: types.Type) -> Datum:
    """Where there is no clock, -HUGE."""
    b, missing = call.b, words.constant(-huge_integer(type_))
    if isinstance(value, Wide) or type_.is_wide:
        return words.select(b, has_clock, words.extended(b, value), missing)
    return b.select(has_clock, value, missing.low)


def _time_parts(call: _Call) -> None:
    *_, hour, minute, second, _millisecond = _present(call)
    call.answer_each("VALUES", [hour, minute, second])


def _date_and_time(call: _Call) -> None:
    b = call.b
    array, values = call.words("present_time", _DATE_VALUES)
    if target := call.arguments.get("VALUES"):
        has_clock = b.compare(">=", values[0], ZERO)
        call.answer_each("VALUES", [_or_missing(call, has_clock, v, target.type) for v in values])
    lengths = {"DATE": 8, "TIME": 10, "ZONE": 5}
    if lengths.keys() & call.arguments.keys():
        address = call.spelt("spell_values", sum(lengths.values()), array).address
        for name, length in lengths.items():
            call.answer(name, Text(address, integer(length)))
            address = b.offset(address, length)


def _time_of_day(call: _Call) -> None:
    date = _present_date(call)
    call.answer(
        "TIME", Text(call.b.offset(date.address, len("Www Mmm dd ")), integer(len("hh:mm:ss")))
    )


def _present_date(call: _Call) -> Text:
    return call.spelt("spell_present", DATE.size)


def _system_clock(call: _Call) -> None:
    """As in gfortran, there is no clock for an INTEGER*1 or an INTEGER*2."""
    b = call.b
    narrowest = min((each.type.size for each in call.arguments.values()), default=_WORD)
    if narrowest > _WORD:
        _fine_clock(call)
        return
    count = call.ask("clock_count") if narrowest >= _WORD else integer(-1)
    has_clock = b.compare(">=", count, ZERO)
    if target := call.arguments.get("COUNT"):
        call.assign(target, _or_missing(call, has_clock, count, target.type))
    call.answer("COUNT_RATE", b.select(has_clock, integer(_TICKS_IN_A_SECOND), ZERO))
    call.answer("COUNT_MAX", b.select(has_clock, integer(INT_MAX), ZERO))


def _fine_clock(call: _Call) -> None:
    """SYSTEM_CLOCK counts nanoseconds where every argument has 8 bytes."""
    b = call.b
    count = _ticks(call, _NANOSECONDS, "clock_seconds", Clock.STEADY)
    has_clock = b.compare(">=", count.high, ZERO)
    if target := call.arguments.get("COUNT"):
        call.assign(target, _or_missing(call, has_clock, count, target.type))
    call.answer("COUNT_RATE", b.select(has_clock, integer(_NANOSECONDS), ZERO))
    if target := call.arguments.get("COUNT_MAX"):
        most = words.constant(huge_integer(target.type))
        call.assign(target, words.select(b, has_clock, most, words.constant(0)))


def _ticks(call: _Call, in_a_second: int, routine: str, *args: int) -> Wide:
    """The routine gives seconds. Both it and this give -1 where there is no clock."""
    b = call.b
    seconds = b.runtime(routine, *args, result=F64)
    ticks = b.binary(ops.FMUL, seconds, floating(F64, in_a_second))
    return to_wide(b, b.select(b.compare("<", seconds, floating(F64, 0)), seconds, ticks))


def _split(call: _Call, routine: str) -> None:
    call.answer_each("VALUES", call.words(routine, _MOMENT_PARTS, call.number("TIME"))[1])


def _abort(call: _Call) -> None:
    call.b.runtime("abort_program", *call.b.place())
    call.b.unreachable()


def _random_number(call: _Call) -> None:
    harvest = call.arguments["HARVEST"]
    type_ = data.machine_type(harvest.type)
    routine = f"{precision(type_)}_random"
    if not shape_of(harvest):
        call.assign(harvest, call.b.runtime(routine, result=type_))
        return
    with each_element(call.unit, as_array(harvest)) as element:
        call.assign(element, call.b.runtime(routine, result=type_))


def _random_seed(call: _Call) -> None:
    b, size = call.b, _SEED_WORDS
    call.answer("SIZE", integer(size))
    if "PUT" in call.arguments:
        seed = b.temporary(_WORD * size)
        for number, element in enumerate(call.elements("PUT")):
            b.store(seed.plus(_WORD * number), call.unit.scalar(element))
        b.runtime("put_seed", seed)
    if "GET" in call.arguments:
        call.answer_each("GET", call.words("get_seed", size)[1])
    if not call.arguments:
        b.runtime("seed_by_clock")


_ROUTINES: dict[str, Callable[[_Call], Datum | None]] = {
    "argument_count": lambda c: c.ask("argument_count"),
    "getarg": lambda c: _argument(c, "POS"),
    "get_command_argument": lambda c: _argument(c, "NUMBER"),
    "get_command": lambda c: _answer_string(c, "COMMAND", c.ask("command_line"), _NO_ARGUMENT),
    "getenv": _environment_variable,
    "getlog": lambda c: _answer_string(c, "C", c.ask("user_name"), _NO_VARIABLE),
    "hostnm": lambda c: _answer_string(c, "C", c.ask("host_name"), _NO_VARIABLE),
    "getpid": lambda c: c.ask("process_number"),
    "etime": lambda c: _processor_times(c, "processor_time"),
    "dtime": lambda c: _processor_times(c, "processor_lap"),
    "mclock": lambda c: c.ask("processor_ticks"),
    "mclock8": lambda c: _ticks(c, _MICROSECONDS, "processor_time"),
    "time8": lambda c: _ticks(c, 1, "clock_seconds", Clock.CALENDAR),
    "secnds": lambda c: c.b.runtime("seconds_since", c.b.convert(c.number("X"), F32), result=F32),
    "time": lambda c: c.b.convert(c.b.runtime("clock_seconds", Clock.CALENDAR, result=F64), I32),
    "date": lambda c: c.answer("DATE", c.spelt("spell_today", len("dd-Mmm-yy"))),
    "time_of_day": _time_of_day,
    "fdate": lambda c: c.answer("DATE", _present_date(c)),
    "ctime": lambda c: c.answer("RESULT", c.spelt("spell_moment", DATE.size, c.number("TIME"))),
    "idate": _date_parts,
    "dec_idate": _date_parts,
    "itime": _time_parts,
    "ltime": lambda c: _split(c, "split_in_zone"),
    "gmtime": lambda c: _split(c, "split_time"),
    "date_and_time": _date_and_time,
    "system_clock": _system_clock,
    "flush": lambda c: c.b.runtime("write_what_is_due", c.number("UNIT"), int(not c.arguments)),
    "abort": _abort,
    "sleep": lambda c: c.b.runtime("sleep_for", c.number("SECONDS")),
    "unlink": lambda c: c.answer("STATUS", c.ask("unlink_status", *c.text("PATH"))),
    "rename": lambda c: c.answer(
        "STATUS", c.ask("rename_status", *c.text("PATH1"), *c.text("PATH2"))
    ),
    "access": lambda c: c.ask("access_status", *c.text("NAME"), *c.text("MODE")),
    "getcwd": lambda c: c.answer("STATUS", c.ask("tell_folder", *c.answer_place("C"))),
    "rand": lambda c: c.b.runtime("next_rand", c.number("FLAG"), result=F32),
    "irand": lambda c: c.ask("next_irand", c.number("FLAG")),
    "srand": lambda c: c.b.runtime("seed_rand", c.number("SEED")),
    "random_number": _random_number,
    "random_seed": _random_seed,
}
