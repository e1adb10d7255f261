"""What the units of a program share: its data, and the signatures of its procedures.

Arguments are addresses. The place for a result of two parts comes before them, and so do the place
and length of a CHARACTER one; the lengths of CHARACTER arguments follow them. A subroutine with
alternate returns gives the number of the one to take.
"""

from functools import partial

from fortran_backend.f77 import intrinsics, types
from fortran_backend.f77.lower import data
from fortran_backend.f77.lower.intrinsics import apply
from fortran_backend.f77.lower.operations import noted
from fortran_backend.f77.statements import Format
from fortran_backend.f77.symbols import Area, Procedure, Program, Role, Symbol
from fortran_backend.ir.facts import Says, state
from fortran_backend.ir.program import ENTRY_NAME, LIBRARY_PREFIX, Data, Function, Module
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32, VOID, Type
from fortran_backend.ir.values import Address, Parameter, Value

_ABSENT_BYTES = 64


def has_result_place(result: types.Type) -> bool:
    return result.is_complex or result.is_wide or result.is_character


def returned_type(result: types.Type) -> Type:
    """The IR result of a function of this FORTRAN type."""
    is_in_memory = result is types.UNTYPED or has_result_place(result)
    return VOID if is_in_memory else data.machine_type(result)


def result_parameters(result: types.Type) -> list[Parameter]:
    place = [Parameter("result", I32, is_unaliased=True)]
    if result.is_character:
        return [*place, Parameter("result_length", I32)]
    return place if has_result_place(result) else []


def dummy_parameters(dummies: list[Symbol]) -> list[Parameter]:
    values = [
        Parameter(ir_name(dummy.name), data.machine_type(dummy.type))
        if dummy.is_by_value
        else Parameter(ir_name(dummy.name), I32, is_unaliased=is_unaliased(dummy))
        for dummy in dummies
    ]
    lengths = [Parameter(f"{ir_name(d.name)}_length", I32) for d in dummies if d.type.is_character]
    return values + lengths


def is_unaliased(dummy: Symbol) -> bool:
    return dummy.role is Role.VARIABLE and not dummy.may_have_alias


def ir_name(name: str) -> str:
    return name.lower().replace("$", ".")


class Linkage:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.module = Module(program.is_library)
        self.functions: dict[Procedure, Function] = {}
        self.closures: dict[Procedure, tuple[Function, Data]] = {}
        """For each internal procedure that is passed: its wrapper, and that one's record."""
        self.areas: dict[Area, Data] = {}
        self._wrappers: dict[str, Function] = {}
        self._input_formats: dict[Format, Data] = {}
        self._absent: Data | None = None
        for scope in program.scopes:
            for procedure in scope.procedures if scope.kind != "BLOCK DATA" else ():
                self.functions[procedure] = self.module.add_function(self._declare(procedure))

    def global_name(self, name: str) -> str:
        return LIBRARY_PREFIX + ir_name(name) if self.program.is_library else f"{ir_name(name)}_"

    def _declare(self, procedure: Procedure) -> Function:
        position = procedure.header.at.position
        if procedure.scope.kind == "PROGRAM":
            return Function(ENTRY_NAME, [], VOID, position)
        result = procedure.result.type if procedure.result else types.UNTYPED
        parameters = result_parameters(result) + dummy_parameters(procedure.passed_dummies)
        returned = I32 if None in procedure.dummies else returned_type(result)
        return Function(self.global_name(procedure.link_name), parameters, returned, position)

    def storage(self, area: Area, owner: Function) -> Data:
        if area not in self.areas:
            name = f"{owner.name}.{ir_name(area.name)}"
            if area.is_common:
                name = f"{self.global_name(area.name or 'blank')}.common"
            contents = bytes(area.contents)
            self.areas[area] = self.module.add_data(Data(name, area.size, area.alignment, contents))
            self.areas[area].initialised = area.initialised
            if self.module.is_library:  # A program's units may each have other names for them.
                self.areas[area].members = area.members
        return self.areas[area]

    def format_table(self, statement: Format) -> Address:
        """Input to an H field changes its table, so a format that may be read by has its own."""
        if not statement.is_for_input:
            return self.module.constant(statement.table, 4, "format")
        if statement not in self._input_formats:
            table = Data(".input_format", len(statement.table), 4, statement.table)
            self._input_formats[statement] = self.module.add_data(table)
        return self._input_formats[statement].address()

    def absent_argument(self) -> Address:
        """What a dummy gets when its caller has nothing for it."""
        self._absent = self._absent or self.module.add_data(
            Data("absent.argument", _ABSENT_BYTES, 8)
        )
        return self._absent.address()

    def procedure_address(self, symbol: Symbol) -> Address:
        if symbol.role is Role.EXTERNAL:
            return self.functions[self.program.procedures[symbol.link_name]].address()
        if symbol.name not in self._wrappers:
            self._wrappers[symbol.name] = self._wrap_intrinsic(symbol)
        return self._wrappers[symbol.name].address()

    def _wrap_intrinsic(self, symbol: Symbol) -> Function:
        """An intrinsic as a procedure of its specific type, to be passed as an argument."""
        intrinsic = self.program.intrinsic(symbol.name)
        assert intrinsic
        type_ = intrinsics.LETTERS.get(intrinsic.accepts[:1], types.UNTYPED)
        result = intrinsics.result_type(intrinsic, type_, type_)
        places = result_parameters(result)
        addresses = [Parameter("argument", I32) for _ in range(intrinsic.least)]
        lengths = [Parameter("length", I32) for _ in addresses if type_.is_character]
        name, parameters = f"{ir_name(symbol.name)}.intrinsic", places + addresses + lengths
        function = Function(name, parameters, returned_type(result), symbol.at.position)
        b = ProgramBuilder(self.module, self.module.add_function(function))
        texts: list[data.Datum] = [*map(data.Text, addresses, lengths)]
        for address in addresses if not type_.is_character else ():
            state(b, Says.READS, f"the argument of {symbol.name}", address, type_.size)
        # One wrapper serves every caller, so its arguments may be at any address.
        args = texts or [data.load(b, at, type_, alignment=1) for at in addresses]
        compute = partial(apply, b, intrinsic.operation, args)
        value = noted(b, intrinsic.operation, args, result, compute)
        if isinstance(value, Value):
            b.return_(value)
        else:
            data.store(b, places[0], value, result)
            b.return_()
        b.finish()
        return function
