"""The entries for a procedure's variables and their types."""

from collections.abc import Iterable

from fortran_backend.ir import descriptions as source
from fortran_backend.ir.values import Int, Value
from fortran_backend.mips.dwarf.encoding import ADDRESS_BYTES
from fortran_backend.mips.dwarf.locations import Locator
from fortran_backend.mips.dwarf.tree import Entry, Tag

_ENCODINGS = {"logical": 2, "complex": 3, "real": 4, "integer": 5, "character": 8}
_BOUND = source.Scalar("integer", "integer", 4)


class Types:
    """Adds the entry of each type to `owner`, once. Types nest no deeper than their source may."""

    def __init__(self, owner: Entry, locator: Locator | None = None) -> None:
        self._owner = owner
        self._locator = locator
        self._entries: dict[source.SourceType, Entry] = {}

    def entry(self, type_: source.SourceType) -> Entry:
        if type_ not in self._entries:
            self._entries[type_] = self._new_entry(type_)
        return self._entries[type_]

    def _new_entry(self, type_: source.SourceType) -> Entry:
        add = self._owner.add
        match type_:
            case source.Scalar(kind="address"):
                return add(Tag.POINTER_TYPE, byte_size=ADDRESS_BYTES)
            case source.Scalar(name, kind, size):
                return add(Tag.BASE_TYPE, name=name, encoding=_ENCODINGS[kind], byte_size=size)
            case source.Text(Int() as length):
                return add(Tag.STRING_TYPE, byte_size=length.value)
            case source.Text(length):
                return add(Tag.STRING_TYPE, string_length=self._number(length))
            case source.Array(element, bounds):
                entry = self._array(element, bounds)
            case source.Enumeration(name, size, members):
                entry = add(Tag.ENUMERATION_TYPE, name=name or None, byte_size=size)
                for number, member in enumerate(members):
                    entry.add(Tag.ENUMERATOR, name=member, const_value=number)
            case source.BitSet(member, first, size):
                of, last = self.entry(member), first + 8 * size - 1
                domain = add(Tag.SUBRANGE_TYPE, type=of, lower_bound=first, upper_bound=last)
                entry = add(Tag.SET_TYPE, type=domain, byte_size=size)
            case source.Record(name, size, fields):
                entry = add(Tag.STRUCTURE_TYPE, name=name or None, byte_size=size)
                for field, of_field, offset in fields:
                    of = self.entry(of_field)
                    entry.add(Tag.MEMBER, name=field, type=of, data_member_location=offset)
        return entry

    def _array(
        self, element: source.SourceType, bounds: Iterable[tuple[Value, Value | None]]
    ) -> Entry:
        entry = Entry(Tag.ARRAY_TYPE, type=self.entry(element))
        # gdb does not work out the distance between strings whose length varies.
        stride = next(map(self._number, source.varying_parts(element)), None)
        for lower, upper in bounds:
            entry.add(
                Tag.SUBRANGE_TYPE,
                type=self.entry(_BOUND),
                lower_bound=self._number(lower),
                upper_bound=self._number(upper) if upper else None,
                byte_stride=stride,
            )
            stride = None
        self._owner.children.append(entry)
        return entry

    def _number(self, value: Value) -> int | Entry:
        """A bound or a length. One that varies is a variable with no name."""
        if isinstance(value, Int):
            return value.value
        location = self._locator.of_value(value) if self._locator else None
        of = self.entry(_BOUND)
        return self._owner.add(Tag.VARIABLE, type=of, artificial=True, location=location)


def add_variables(
    procedure: Entry, variables: Iterable[source.Variable], locator: Locator, shared: Types
) -> None:
    own = Types(procedure, locator)
    blocks: dict[str, Entry] = {}
    for variable in variables:
        owner = procedure
        if variable.common:
            if variable.common not in blocks:
                blocks[variable.common] = procedure.add(Tag.COMMON_BLOCK, name=variable.common)
            owner = blocks[variable.common]
        owner.add(
            Tag.FORMAL_PARAMETER if variable.is_parameter else Tag.VARIABLE,
            name=variable.name,
            type=(own if any(source.varying_parts(variable.type)) else shared).entry(variable.type),
            location=variable.place and locator.of_place(variable.place),
        )
