"""Stating what a transfer uses and sets, for the memory checks.

What a READ stores is known only afterwards, so the library is asked.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from fortran_backend.f77.expressions import Expression, Variable
from fortran_backend.f77.lower.expressions import Lowering
from fortran_backend.ir.facts import Says, state
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import Value


class TransferFacts:
    """Of one READ or WRITE."""

    def __init__(self, unit: Lowering, is_read: bool, style: str) -> None:
        self._unit = unit
        self._b = unit.b
        self._is_read = is_read
        self._style = style
        self._internal_file: tuple[Variable, Value] | None = None

    @property
    def need_single_items(self) -> bool:
        """The library can tell only whether it has stored its last item."""
        return self._unit.facts.are_wanted and self._is_read and self._style != "unformatted"

    @contextmanager
    def item(self, variable: Variable, address: Value, size: Value) -> Iterator[None]:
        """Goes round the transfer of some bytes."""
        b, facts = self._b, self._unit.facts
        if not (self._is_read and facts.are_wanted):
            facts.reads(variable, address, size)
            yield
            return
        facts.changes(variable, address, size)
        if self._style == "unformatted":
            before = b.runtime("stored_unformatted", result=I32)
            yield
            after = b.runtime("stored_unformatted", result=I32)
            facts.sets(variable, address, b.subtract(after, before))
        else:
            yield
            with b.when(b.runtime(f"stored_{self._style}", result=I32)):
                facts.sets(variable, address, size)

    def begin_internal(self, file: Variable, start: Value, record_length: Value) -> None:
        """The first record is checked now, before it can do harm; the others at the end."""
        facts = self._unit.facts
        self._internal_file = (file, start)
        (facts.reads if self._is_read else facts.changes)(file, start, record_length)

    def finish(self) -> None:
        facts = self._unit.facts
        if self._internal_file and facts.are_wanted:
            file, start = self._internal_file
            size = self._b.subtract(self._b.runtime("internal_end", result=I32), start)
            (facts.reads if self._is_read else facts.writes)(file, start, size)

    def parsed_format(self, format_: Expression, start: Value, length: Value) -> None:
        """What follows the last parenthesis need not have been set."""
        b, facts = self._b, self._unit.facts
        if facts.are_wanted:
            size = b.subtract(b.runtime("format_end", result=I32), start)
            # The parser steps past the end of a format that is not closed.
            facts.reads(format_, start, b.select(b.compare("<", size, length), size, length))

    def transfer_group(self, members: list[Expression]) -> None:
        """For a NAMELIST group that has been described."""
        b, facts = self._b, self._unit.facts
        if self._is_read and facts.are_wanted:
            shadows = b.temporary(I32.size * len(members))
            for number, member in enumerate(members):
                address, _ = self._unit.argument(member)
                b.store(shadows.plus(I32.size * number), state(b, Says.LENDS, "", address))
            b.runtime("read_marked_group", shadows)
        else:
            for member in members if facts.are_wanted else ():
                assert isinstance(member, Variable)
                address, length = self._unit.argument(member)
                facts.reads(member, address, facts.size_of(member, length))
            b.runtime("read_group" if self._is_read else "write_group")
        self.finish()
