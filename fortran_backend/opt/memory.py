"""Which accesses may touch the same memory, and what each function and call may touch.

A set of places is a bit mask. There is a bit for each *region* (the bytes of a symbol that an
address may reach), one for each parameter of the function in question, one for whatever an
address of unknown origin reaches, and one for the world outside.
"""

from collections import defaultdict

from fortran_backend.ir import ops
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.program import Data, Function, Module, Slot, Storage, callee
from fortran_backend.ir.values import Address, Check, Instruction, Int, Parameter, Symbol, Value

UNKNOWN = 1
WORLD = 2
"""Written by whatever does input or output, or may end the program."""
_FIRST_PARAMETER = 2
_TRACKED_PARAMETERS = 60
PARAMETERS = (1 << _TRACKED_PARAMETERS) - 1 << _FIRST_PARAMETER
_DEEPEST_PHI = 20

Root = Address | Parameter | None


def split(address: Value) -> tuple[Value | Symbol, int]:
    """An address as a base and a constant."""
    if isinstance(address, Address):
        return address.symbol, address.offset
    if address.op in (ops.OFFSET, ops.ADD) and isinstance(step := address.args[1], Int):
        return address.args[0], step.value
    return address, 0


def are_apart(one: Instruction, other: Instruction) -> bool:
    """Whether two accesses are at a fixed distance that keeps them from overlapping."""
    (base, start), (other_base, other_start) = split(one.args[0]), split(other.args[0])
    return base is other_base and not -one.access_size < start - other_start < other.access_size


def parameter_bit(number: int) -> int:
    return 1 << _FIRST_PARAMETER + number if number < _TRACKED_PARAMETERS else UNKNOWN


class Memory:
    def __init__(self, module: Module) -> None:
        self.calls = CallGraph(module)
        self._roots: dict[Value, Root] = {}
        self._bits: dict[Root, int] = {None: UNKNOWN}
        self._regions: dict[Symbol, dict[tuple[int, int], int]] = defaultdict(dict)
        self._next_bit = 1 << _FIRST_PARAMETER + _TRACKED_PARAMETERS
        self._plain: dict[Function, int] = {}
        self._conflicts: dict[Root, int] = {}
        self._escaped = self._passed = self.slots = 0
        self.reads: dict[Function, int] = {}
        self.writes: dict[Function, int] = {}
        self.keeps: dict[Function, int] = {}
        """The parameters that each function lets escape."""
        self.ever_read = self.ever_written = 0
        for function in module.functions.values():
            self._start(function)
        for group in self.calls.components:
            for function in group:
                self._scan(function)
            while [f for f in group if self._add_calls(f)] and group[0] in self.calls.recursive:
                pass
        self._escaped = self._with_overlaps(self._escaped)
        self._exposed = self._with_overlaps(self._passed) & ~self.slots | self._escaped
        for function in self.calls.calls:
            self.ever_read |= self.reads[function]
            self.ever_written |= self.writes[function]

    def _start(self, function: Function) -> None:
        for number, parameter in enumerate(function.parameters):
            self._bits[parameter] = parameter_bit(number)
        self.reads[function] = self.writes[function] = self.keeps[function] = 0
        if not function.blocks:
            behaviour = function.behaviour
            self.reads[function], self.writes[function], self.keeps[function] = (
                UNKNOWN | PARAMETERS if numbers is None else sum(set(map(parameter_bit, numbers)))
                for numbers in (behaviour.reads, behaviour.writes, behaviour.keeps)
            )
            self.writes[function] |= WORLD * behaviour.has_state

    def _scan(self, function: Function) -> None:
        reads = writes = escaped = 0
        bit = self.bit
        for block in function.blocks:
            for instruction in block.phis + block.code:
                op, args = instruction.op, instruction.args
                if op.is_load:
                    reads |= bit(args[0])
                    continue
                if op.is_store:
                    writes |= bit(args[0])
                    args = args[1:]
                elif op is ops.OFFSET:
                    args = args[1:]
                elif op in (ops.CALL, ops.EQ, ops.NE) or (op is ops.PHI and self.root(instruction)):
                    continue
                elif op in (ops.SYSCALL, ops.STACK_ROOTS):
                    reads, writes = reads | UNKNOWN, writes | UNKNOWN | WORLD
                elif isinstance(instruction, Check):
                    writes |= WORLD
                for arg in args:
                    if arg.op in _MAY_BE_ADDRESS:
                        escaped |= bit(arg)
        self.reads[function], self.writes[function] = reads, writes
        self.keeps[function] = escaped & PARAMETERS
        self._escaped |= escaped & ~PARAMETERS

    def _add_calls(self, function: Function) -> bool:
        """Take in the effects of the function's calls; true if that added anything."""
        before = self.reads[function], self.writes[function], self.keeps[function]
        for call in self.calls.calls[function]:
            reads, writes = self.effects(call)
            self.reads[function] |= reads
            self.writes[function] |= writes
            target = callee(call)
            kept = self.keeps[target] if target else PARAMETERS
            for number, arg in enumerate(call.args[1:]):
                self._passed |= self.bit(arg) & ~PARAMETERS
                if parameter_bit(number) & (kept | UNKNOWN):
                    self.keeps[function] |= self.bit(arg) & PARAMETERS
                    self._escaped |= self.bit(arg) & ~PARAMETERS
        return before != (self.reads[function], self.writes[function], self.keeps[function])

    def effects(self, call: Instruction) -> tuple[int, int]:
        """What a call or system call may read, and what it may write."""
        if call.op is not ops.CALL:
            return UNKNOWN, UNKNOWN | WORLD
        if target := callee(call):
            reads, writes = self.reads[target], self.writes[target]
        else:
            reads, writes = UNKNOWN | PARAMETERS, UNKNOWN | PARAMETERS | WORLD
            for target in self.calls.indirect:
                reads, writes = reads | self.reads[target], writes | self.writes[target]
        # A callee's slots are gone when it returns; the caller's are reached through arguments.
        own = PARAMETERS | self.slots
        read, written = reads & ~own, writes & ~own
        if (reads | writes) & PARAMETERS:
            for number, arg in enumerate(call.args[1:]):
                if not isinstance(arg, Int) and not arg.type.is_float:
                    read |= self.bit(arg) if reads & parameter_bit(number) else 0
                    written |= self.bit(arg) if writes & parameter_bit(number) else 0
        return read, written

    def root(self, address: Value) -> Root:
        """The constant address or parameter that an address is derived from."""
        while address.op is ops.OFFSET:
            address = address.args[0]
        if address.op is ops.PHI:
            if address not in self._roots:
                self._roots[address] = _phi_root(address)
            return self._roots[address]
        return address if isinstance(address, Address | Parameter) else None

    def bit(self, address: Value) -> int:
        root = self.root(address)
        if root not in self._bits and isinstance(root, Address):
            regions, extent = self._regions[root.symbol], (root.low, root.high)
            if extent not in regions:
                regions[extent] = self._next_bit
                self.slots |= self._next_bit if isinstance(root.symbol, Slot) else 0
                self._next_bit <<= 1
            self._bits[root] = regions[extent]
        return self._bits[root]

    def overlapping(self, symbol: Symbol, low: int, high: int) -> int:
        regions = self._regions[symbol].items()
        return sum(bit for (start, end), bit in regions if start < high and low < end)

    def _with_overlaps(self, places: int) -> int:
        result = places
        for symbol, regions in self._regions.items():
            for extent, bit in regions.items() if len(regions) > 1 else ():
                if bit & places:
                    result |= self.overlapping(symbol, *extent)
        return result

    def conflicts(self, address: Value, function: Function) -> int:
        """The places that an access at this address, in this function, may overlap."""
        root = self.root(address)
        plain = self._plain_parameters(function)
        if root is None:
            return UNKNOWN | self._escaped | plain | self.keeps[function]
        bit = self.bit(root)
        if isinstance(root, Parameter):
            if bit & (plain | UNKNOWN):
                return UNKNOWN | self._exposed | plain | self.keeps[function] | bit
            return bit | (UNKNOWN | plain if bit & self.keeps[function] else 0)
        if isinstance(root.symbol, Data) and root.symbol.is_constant:
            return 0
        if root not in self._conflicts:
            overlaps = self.overlapping(root.symbol, root.low, root.high)
            self._conflicts[root] = overlaps | bit | (UNKNOWN if bit & self._escaped else 0)
        return self._conflicts[root] | (plain if bit & self._exposed else 0)

    def _plain_parameters(self, function: Function) -> int:
        if function not in self._plain:
            numbers = [n for n, each in enumerate(function.parameters) if not each.is_unaliased]
            self._plain[function] = sum(set(map(parameter_bit, numbers))) & PARAMETERS
        return self._plain[function]


_MAY_BE_ADDRESS = frozenset({ops.LEAF, ops.OFFSET, ops.PHI})


def _phi_root(phi: Value) -> Root:
    """The root that all the ways into a web of phis agree on."""
    found: dict[object, Address | Parameter] = {}
    seen, pending = {phi}, [phi]
    while pending:
        for value in pending.pop().args:
            while value.op is ops.OFFSET:
                value = value.args[0]
            if isinstance(value, Address):
                found[value.symbol, value.low, value.high] = value
            elif isinstance(value, Parameter):
                found[value] = value
            elif value.op is not ops.PHI or len(seen) > _DEEPEST_PHI:
                return None
            elif value not in seen:
                seen.add(value)
                pending.append(value)
    return next(iter(found.values())) if len(found) == 1 else None


class Accessible:
    """Which addresses can be loaded from at any time, whether or not the program would have."""

    def __init__(self, calls: CallGraph) -> None:
        self._bytes: dict[Value, int] = {}
        """How much there is behind each parameter, whoever the caller."""
        for function in reversed(calls.callees_first()):
            sites = calls.sites[function]
            if sites and function not in calls.indirect:
                for number, parameter in enumerate(function.parameters, 1):
                    given = [call.args[number] for _, call in sites]
                    rooms = [self._room(arg) for arg in given if arg is not parameter]
                    self._bytes[parameter] = min(rooms, default=0)

    def _room(self, address: Value) -> int:
        base, distance = split(address)
        if distance < 0:
            return 0
        if isinstance(base, Storage):
            return base.size - distance
        return self._bytes.get(base, 0) - distance if isinstance(base, Value) else 0

    def covers(self, address: Value, size: int) -> bool:
        return self._room(address) >= size
