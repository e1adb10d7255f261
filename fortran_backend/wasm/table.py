"""The table of indirect calls, made so that any call fits any routine.

WebAssembly stops a call whose signature is not its target's, and old programs make such calls. So
the table has a row for each routine whose address is taken, and a column for each signature that a
call assumes. An address is the start of a row, and a call adds its column. Where the two signatures
differ, the entry is an adapter.

An adapter passes what MIPS's registers would: the integers in their order, and the reals in theirs.
What the caller does not give is zero. As an address, that is memory which nothing else uses.
"""

from collections.abc import Iterable
from typing import NamedTuple

from fortran_backend.wasm import system
from fortran_backend.wasm.code import Inst, Routine, Signature, get, number, plain

_ZEROS: dict[str, Inst] = {
    "i32": number(0),
    "f32": ("f32.const", bytes(4)),
    "f64": ("f64.const", bytes(8)),
}
_SAME_REGISTER = {
    ("f64", "f32"): plain("i64.reinterpret_f64", "i32.wrap_i64", "f32.reinterpret_i32"),
    ("f32", "f64"): plain("i32.reinterpret_f32", "i64.extend_i32_u", "f64.reinterpret_i64"),
}
"""A single is the low word of a double."""


class Table(NamedTuple):
    entries: list[str]
    """From `system.HOST_SLOT` on. The slot before it is empty, so no routine's address is 0."""
    rows: dict[str, int]
    columns: dict[Signature, int]
    added: list[Routine]

    @property
    def slots(self) -> int:
        return system.HOST_SLOT + len(self.entries)


def build_table(routines: Iterable[Routine]) -> Table:
    by_name = {routine.name: routine for routine in routines}
    code = [inst for routine in by_name.values() for inst in routine.code]
    taken = dict.fromkeys(place[0] for op, place in code if op == "address" and place[0] in by_name)
    assumed = dict.fromkeys(each for op, each in code if op == "column")
    columns = {each: column for column, each in enumerate(assumed)}
    table = Table([system.NO_HOST.name], {}, columns, [system.NO_HOST])
    for name in taken:
        routine = by_name[name]
        table.rows[name] = table.slots
        for each, column in (columns or {routine.signature: 0}).items():
            if each == routine.signature:
                table.entries.append(name)
            else:
                table.added.append(_adapter(f"{name}%{column}", each, routine))
                table.entries.append(table.added[-1].name)
    return table


def _adapter(name: str, assumed: Signature, routine: Routine) -> Routine:
    (given, wanted_results), (wanted, results) = assumed, routine.signature
    parameters = [f"%p{place}" for place in range(len(given))]
    arguments = list(zip(parameters, given, strict=True))
    integers = (each for each in arguments if each[1] == "i32")
    reals = (each for each in arguments if each[1] != "i32")
    code: list[Inst] = []
    for type_ in wanted:
        if argument := next(integers if type_ == "i32" else reals, None):
            code += [get(argument[0]), *_taken_as(argument[1], type_)]
        else:
            code.append(_ZEROS[type_])
    code.append(("call", routine.name))
    if results and wanted_results:
        code += _taken_as(results[0], wanted_results[0])
    elif results:
        code += plain("drop")
    elif wanted_results:
        code.append(_ZEROS[wanted_results[0]])
    return Routine(name, assumed, parameters, {}, code)


def _taken_as(actual: str, wanted: str) -> list[Inst]:
    if actual == wanted:
        return []
    return _SAME_REGISTER.get((actual, wanted)) or [*plain("drop"), _ZEROS[wanted]]
