"""The places that an access can touch, and sets of them.

There are four kinds of place:

    UNKNOWN         whatever an address with no root reaches
    WORLD           written by whatever does input or output, or may end the program
    a parameter     whatever the nth parameter of the function in question points to
    a region        the bytes of a symbol that a constant address may reach

Different places can still be the same bytes. `Memory.conflicts` says which.
"""

from collections import defaultdict
from collections.abc import Iterable

from fortran_backend.ir import ops
from fortran_backend.ir.addresses import Root, root_of_phi, without_offsets
from fortran_backend.ir.bitsets import BitSet
from fortran_backend.ir.program import Module, Slot
from fortran_backend.ir.values import Address, Parameter, Symbol, Value


class Places(BitSet):
    __slots__ = ()


NOWHERE = Places(0)
UNKNOWN = Places.only(0)
WORLD = Places.only(1)
_FIRST_PARAMETER = 2


class Atlas:
    """Gives each address in a module its place."""

    def __init__(self, module: Module) -> None:
        functions = module.functions.values()
        most = max((len(function.parameters) for function in functions), default=0)
        self.by_position = [Places.only(_FIRST_PARAMETER + number) for number in range(most)]
        """The place of any function's first parameter, of its second, and so on."""
        self.parameters = Places.union(self.by_position)
        self.slots = NOWHERE
        """The regions of slots, among those named so far."""
        self._next_region = _FIRST_PARAMETER + most
        self._regions: dict[Symbol, dict[tuple[int, int], Places]] = defaultdict(dict)
        self._positions: dict[Places, list[bool]] = {}
        self._phi_roots: dict[Value, Root] = {}
        self._places: dict[Value | None, Places] = {None: UNKNOWN}
        for function in functions:
            self._places.update(zip(function.parameters, self.by_position, strict=False))

    def which_positions(self, places: Places) -> list[bool]:
        """For the first parameter, the second and so on, whether it is among these places."""
        parameters = places & self.parameters
        if parameters not in self._positions:
            self._positions[parameters] = [each.meets(parameters) for each in self.by_position]
        return self._positions[parameters]

    def root(self, address: Value) -> Root:
        base = without_offsets(address)
        if base.op is ops.PHI:
            if base not in self._phi_roots:
                self._phi_roots[base] = root_of_phi(base)
            return self._phi_roots[base]
        return base if isinstance(base, (Address, Parameter)) else None

    def place(self, address: Value) -> Places:
        if address in self._places:
            return self._places[address]  # Most addresses are their own roots.
        root = self.root(address)
        if root not in self._places and isinstance(root, Address):
            self._places[root] = self._region(root)
        return self._places[root]

    def places(self, addresses: Iterable[Value]) -> Places:
        return Places.union(map(self.place, addresses))

    def _region(self, address: Address) -> Places:
        regions, extent = self._regions[address.symbol], (address.low, address.high)
        if extent not in regions:
            regions[extent] = Places.only(self._next_region)
            self._next_region += 1
            if isinstance(address.symbol, Slot):
                self.slots |= regions[extent]
        return regions[extent]

    def overlapping(self, address: Address) -> Places:
        """The regions, among those named so far, that share a byte with this address's own."""
        return self._overlapping(address.symbol, address.low, address.high)

    def _overlapping(self, symbol: Symbol, low: int, high: int) -> Places:
        regions = self._regions[symbol].items()
        return Places.union(place for (start, end), place in regions if start < high and low < end)

    def with_overlaps(self, places: Places) -> Places:
        """These places, and every region that shares a byte with one of them."""
        found = [places]
        for symbol, regions in self._regions.items():
            if len(regions) == 1:
                continue
            for (low, high), place in regions.items():
                if place.meets(places):
                    found.append(self._overlapping(symbol, low, high))
        return Places.union(found)
