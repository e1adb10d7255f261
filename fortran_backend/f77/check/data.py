"""Writing initial values into storage, from DATA and from type statements."""

from collections.abc import Iterator
from itertools import accumulate
from operator import mul
from typing import NamedTuple

from cards.limits import MAX_INITIALISED_BYTES
from fortran_backend.f77 import statements as tree
from fortran_backend.f77 import types
from fortran_backend.f77.arrays import Section, shape_of
from fortran_backend.f77.check.array_values import array_image, array_value
from fortran_backend.f77.check.arrays.constants import constant_elements
from fortran_backend.f77.check.arrays.elementwise import scalar
from fortran_backend.f77.check.constants import folded, image, integer_value
from fortran_backend.f77.check.conversions import as_assigned
from fortran_backend.f77.check.declarations import refuse_argument
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.check.storage import area_of, element_number
from fortran_backend.f77.expressions import Constant, Expression, ImpliedDo, Variable
from fortran_backend.f77.symbols import Area, Role, Symbol
from fortran_backend.f77.tokens import Token
from fortran_backend.f77.types import Type

MAX_IMPLIED_DO_TURNS = 1_000_000


class _Run(NamedTuple):
    """Adjacent elements that take values in turn."""

    at: Token
    area: Area
    offset: int
    type: Type
    length: int


class _Layout(NamedTuple):
    """What is the same on every turn of a loop over a table."""

    area: Area
    elements: int
    origin: int
    """The number of the element whose subscripts are all zero."""
    strides: list[int]


def initialise(data: tree.DataSet | tree.InitialValue, typer: Typer) -> None:
    if isinstance(data, tree.DataSet):
        _data_set(data, typer)
        return
    at = data.target.at
    symbol = typer.scope.symbol(at)
    if symbol.is_dummy or symbol.is_result or symbol.is_automatic:
        raise at.mistake(f"{symbol.name} is made anew by each call, so it has no initial value")
    (run,) = _Targets(typer).runs([data.target])
    value, what = typer.any_rank(data.value), "an initial value"
    if symbol.dimensions and shape_of(value):
        _write(run, run.offset, array_image(array_value(typer, symbol, value, what)), 1)
    else:
        element = folded(typer.assignable(scalar(value), run.type), what)
        _write(run, run.offset, image(element.value, run.type), run.length)


def _data_set(data: tree.DataSet, typer: Typer) -> None:
    checked = [_value(value, typer) for value in data.values]
    values, last = iter(checked), checked[-1][1]
    left, constant = 0, None
    images: dict[Type, bytes] = {}
    for run in _Targets(typer).runs(data.targets):
        offset, count = run.offset, run.length
        while count:
            if not left:
                left, constant = next(values, (0, None))
                images = {}
            if constant is None:
                if count == run.length:
                    raise run.at.mistake(f"this DATA list has no value left for {run.at.text}")
                text = f"this DATA list fills only part of {run.at.text}"
                typer.diagnostics.warning(run.at.position, text)
                break
            if count > left == 1 and constant is last and _spreads(constant, run.type):
                whole = types.character(count * run.type.size)
                run, count = run._replace(type=whole, length=1), 1
            if run.type not in images:
                # Here, quoted text may stand for Hollerith data.
                value = as_assigned(constant, run.type, typer.diagnostics)
                images[run.type] = image(folded(value, "an initial value").value, run.type)
            taken = min(left, count)
            _write(run, offset, images[run.type], taken)
            offset, count, left = offset + taken * run.type.size, count - taken, left - taken
    extra = constant if left else next(values, (0, None))[1]
    if extra:
        typer.diagnostics.warning(
            extra.at.position, "this DATA list has more values than variables"
        )


def _spreads(constant: Constant, element: Type) -> bool:
    """FORTRAN 66 compilers let one long Hollerith constant fill the rest of a numeric array."""
    text = constant.value
    return isinstance(text, str | bytes) and not element.is_character and len(text) > element.size


def _value(value: tree.DataValue, typer: Typer) -> tuple[int, Constant]:
    repeat = integer_value(typer.value(value.repeat), "a repeat count") if value.repeat else 1
    if value.repeat and repeat < 1:
        raise value.repeat.at.mistake("a repeat count must be positive")
    return repeat, folded(typer.value(value.value), "an initial value")


def _write(run: _Run, offset: int, element: bytes, count: int) -> None:
    contents, end = run.area.contents, offset + len(element) * count
    known = run.area.initialised
    start = known.pop().start if known and known[-1].stop == offset else offset
    known.append(range(start, end))
    if not any(element):
        end = min(end, len(contents))
        contents[offset:end] = bytes(max(0, end - offset))
        return
    if max(end, run.area.size) > MAX_INITIALISED_BYTES:
        limit = f"the limit of {MAX_INITIALISED_BYTES >> 20} MiB"
        raise run.at.mistake(f"an array or COMMON block with initial values is larger than {limit}")
    contents += bytes(max(0, offset - len(contents)))
    contents[offset:end] = element * count


class _Targets:
    def __init__(self, typer: Typer) -> None:
        self._typer = typer
        self._known: dict[Symbol, int] = {}
        self._checked: dict[Expression, Expression] = {}
        self._counters: dict[str, Symbol] = {}
        """The variables of the loops that are running."""
        self._counter_of: dict[ImpliedDo, Symbol] = {}
        self._layouts: dict[Variable, _Layout] = {}
        self._turns = 0

    def runs(self, targets: list[Expression]) -> Iterator[_Run]:
        for target in targets:
            if isinstance(target, ImpliedDo):
                yield from self._loop(target)
            elif isinstance(checked := self._check(target, is_target=True), Section):
                yield from map(self._run, constant_elements(checked, self._known))
            else:
                yield self._run(checked)

    def _check(self, expression: Expression, is_target: bool = False) -> Expression:
        """Check an expression once, with the loops' variables hiding the unit's own."""
        if expression not in self._checked:
            scope, typer = self._typer.scope, self._typer
            hidden = {name: scope.symbols[name] for name in self._counters if name in scope.symbols}
            scope.symbols.update(self._counters)
            try:
                checked = typer.designator(expression) if is_target else typer.value(expression)
            finally:
                for name in self._counters:
                    del scope.symbols[name]
                scope.symbols.update(hidden)
            self._checked[expression] = checked
        return self._checked[expression]

    def _loop(self, loop: ImpliedDo) -> Iterator[_Run]:
        control = loop.control
        name = control.variable.at
        one = Constant(name, 1, type=types.INTEGER)
        first, last, step = (
            integer_value(self._check(part), "a loop bound", self._known)
            for part in (control.first, control.last, control.step or one)
        )
        if step == 0:
            raise loop.at.mistake("the step of this loop is zero")
        if name.text in self._counters:
            raise name.mistake(f"{name} already counts an enclosing loop")
        counter = self._counters[name.text] = self._counter_of.setdefault(loop, Symbol(name))
        counter.role, counter.type = Role.VARIABLE, types.INTEGER
        turns = range(first, last + (1 if step > 0 else -1), step)
        self._turns += len(turns)
        if self._turns > MAX_IMPLIED_DO_TURNS:
            limit = f"the limit of {MAX_IMPLIED_DO_TURNS:,} turns"
            raise loop.at.mistake(f"the loops of this DATA list take more than {limit}")
        for turn in turns:
            self._known[counter] = turn
            yield from self.runs(loop.items)
        del self._counters[name.text]

    def _layout(self, at: Token, symbol: Symbol) -> _Layout:
        refuse_argument(symbol, at, "DATA")
        if symbol.role is not Role.VARIABLE or symbol in self._known:
            raise at.mistake(f"{symbol.name} cannot be given a value here")
        area = area_of(symbol, self._typer.scope)
        area.is_saved = True
        origin = element_number(symbol, [0] * len(symbol.dimensions))
        extents = (dimension.extent or 0 for dimension in symbol.dimensions)
        strides = list(accumulate(extents, mul, initial=1))
        return _Layout(area, symbol.element_count or 0, origin, strides)

    def _run(self, variable: Expression) -> _Run:
        assert isinstance(variable, Variable)
        at, symbol = variable.at, variable.symbol
        if variable not in self._layouts:
            self._layouts[variable] = self._layout(at, symbol)
        area, count, origin, strides = self._layouts[variable]
        type_ = symbol.type
        if variable.is_whole_array:
            return _Run(at, area, symbol.offset, type_, count)
        subscripts = [
            integer_value(each, "a subscript", self._known) for each in variable.subscripts
        ]
        number = origin + sum(map(mul, subscripts, strides))
        if not 0 <= number < count:
            raise at.mistake(f"this element lies outside {symbol.name}")
        offset = symbol.offset + number * type_.size
        if substring := variable.substring:
            first, last = (
                integer_value(bound, "a substring bound", self._known) if bound else default
                for bound, default in ((substring.first, 1), (substring.last, type_.size))
            )
            if not 1 <= first <= last <= type_.size:
                raise at.mistake(f"this substring lies outside {symbol.name}")
            offset, type_ = offset + first - 1, types.character(last - first + 1)
        return _Run(at, area, offset, type_, 1)
