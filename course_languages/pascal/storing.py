"""Lowering loads and assignments, with their conversions and range checks.

The value of a string, an array or a record is its address, and that of a list its first cell's.
"""

from course_languages import lists, strings
from course_languages.pascal import sets, types
from course_languages.pascal.types import Array, Fit, List, Record, Set, Type
from fortran_backend.ir import ops
from fortran_backend.ir import types as ir
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.values import Address, Value, integer

_LARGEST_COPIED_BY_FIELDS = 32


def machine_type(type_: Type) -> ir.Type:
    return ir.F32 if type_ is types.REAL else ir.I32


def field_address(b: ProgramBuilder, record: Value, field: types.Field) -> Value:
    if not isinstance(record, Address):
        return b.offset(record, field.offset)
    start = ir.wrap(record.offset + field.offset)
    return record.symbol.address(start, start, start + field.type.size)


def load(b: ProgramBuilder, address: Value, type_: Type) -> Value:
    if not types.is_scalar(type_) and not isinstance(type_, List):
        return address
    return b.load(machine_type(type_), address, ops.LOAD_U8 if type_.size == 1 else ops.LOAD)


def store(b: ProgramBuilder, address: Value, value: Value, type_: Type) -> None:
    """Of a scalar or a list that is known to fit."""
    b.store(address, value, ops.STORE_8 if type_.size == 1 else ops.STORE)


def converted(b: ProgramBuilder, value: Value, source: Type, target: Type) -> Value:
    """A scalar or a list, made fit for the target."""
    if isinstance(source, List) and isinstance(target, List):
        return _converted_list(b, value, source.element, target.element)
    value = b.convert(value, machine_type(target))
    if isinstance(target, types.Subrange):
        b.check_range(value, target.low, target.high, target.complaint("the value"))
    return value


def _converted_list(b: ProgramBuilder, head: Value, source: Type, target: Type) -> Value:
    match types.fit(source, target):
        case Fit.CONVERT:
            return lists.copied(
                b, head, target.size, lambda new, old: _copy(b, new, old, source, target)
            )
        case Fit.CHECK:
            with lists.each_cell(b, head) as (_, content):
                _copy(b, content, content, source, target)
    return head


def assign(b: ProgramBuilder, address: Value, value: Value, source: Type, target: Type) -> None:
    fit = types.fit(source, target)
    match source, target:
        case Record(), Record() if fit is not Fit.COPY or target.size <= _LARGEST_COPIED_BY_FIELDS:
            for old, new in zip(source.fields.values(), target.fields.values(), strict=True):
                to = field_address(b, address, new)
                _copy(b, to, field_address(b, value, old), old.type, new.type)
        case Array(element=old_element), Array(element=new_element) if fit is not Fit.COPY:
            with b.repeat(integer(target.count)) as number:
                to = b.offset(address, b.multiply(number, new_element.size))
                origin = b.offset(value, b.multiply(number, old_element.size))
                _copy(b, to, origin, old_element, new_element)
        case Array() | Record(), _:
            b.runtime("move_bytes", address, value, target.size)
        case Set(), Set():
            sets.store(b, sets.Stored(address, target), sets.Stored(value, source))
        case _ if target is types.STRING:
            strings.assign(b, address, value)
        case _:
            store(b, address, converted(b, value, source, target), target)


def _copy(b: ProgramBuilder, to: Value, origin: Value, source: Type, target: Type) -> None:
    """A part of a structure. One that has never been set is zero, and may be out of its range."""
    value = load(b, origin, source)
    if types.is_scalar(source) and types.fit(source, target) is Fit.COPY:
        store(b, to, value, target)
    else:
        assign(b, to, value, source, target)
