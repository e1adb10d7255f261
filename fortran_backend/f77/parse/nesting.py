"""Gathering statements into program units, with their internal procedures and interface bodies."""

from dataclasses import dataclass

from cards.diagnostics import Diagnostics
from cards.limits import MAX_NESTING, too_deep
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.parse.boundary import BLOCK_DECLARATIONS, Boundary

_PROCEDURES = ("SUBROUTINE", "FUNCTION")


@dataclass
class _Open:
    unit: tree.Unit
    inner: list[tree.Unit] | None = None
    """Where procedures go, after CONTAINS or within an INTERFACE block."""

    @property
    def is_in_interface(self) -> bool:
        return self.inner is not None and self.inner is not self.unit.internals


class Nesting:
    def __init__(self, boundary: Boundary, diagnostics: Diagnostics) -> None:
        self.units: list[tree.Unit] = []
        self._boundary = boundary
        self._diagnostics = diagnostics
        self._open: list[_Open] = []

    @property
    def expects_header(self) -> bool:
        return not self._open or self._open[-1].inner is not None

    def add(self, statement: tree.Statement) -> None:
        if isinstance(statement, tree.Header) and statement.kind != "ENTRY":
            self._end_unfinished(statement)
            self._begin(statement)
            return
        if not self._open:
            self._begin(tree.Header(statement.at, "PROGRAM", None, []))
        elif self.expects_header:
            self._between_procedures(statement)
            return
        current = self._open[-1]
        match statement:
            case tree.Contains():
                if len(self._open) > 1 or current.unit.header.kind == "BLOCK DATA":
                    self._damage(statement, "this unit cannot have internal procedures")
                current.inner = current.unit.internals
                return
            case tree.Interface():
                current.inner = statement.bodies
            case tree.EndInterface():
                self._damage(statement, "this END INTERFACE has no INTERFACE")
            case tree.Header() if len(self._open) > 1:
                self._damage(statement, "ENTRY cannot be in an internal procedure or an interface")
            case tree.End():
                self._open.pop()
        self._append(statement, current.unit.body)

    def refuse(self, statement: tree.Unreadable) -> None:
        """Keep the place of something that lies beyond the language."""
        self.add(statement)
        self.units[-1].is_damaged = self.units[-1].is_refused = True

    def end_file(self) -> None:
        if self._open:
            self._damage(self._open[-1].unit.header, "this program unit has no END")
        self._open = []

    def _append(self, statement: tree.Statement, body: list[tree.Statement]) -> None:
        if isinstance(statement, tree.Specification) and body and isinstance(body[-1], tree.Block):
            self._boundary.refuse(BLOCK_DECLARATIONS, statement.at.position)
            self.units[-1].is_damaged = self.units[-1].is_refused = True
        body.append(statement)

    def _begin(self, header: tree.Header) -> None:
        unit = tree.Unit(header, [])
        siblings = self._open[-1].inner if self._open else self.units
        assert siblings is not None
        siblings.append(unit)
        self._open.append(_Open(unit))
        if len(self._open) > MAX_NESTING:
            self._diagnostics.stop(too_deep(header.at.position))

    def _end_unfinished(self, header: tree.Header) -> None:
        """End the units that cannot hold the one which begins here."""
        while self._open and not (self.expects_header and header.kind in _PROCEDURES):
            unfinished = self._open.pop().unit.header
            if not self.units[-1].is_damaged:
                text = "the program unit before this one has no END"
                note = (unfinished.at.position, "that unit begins here")
                self._diagnostics.error(header.at.position, text, note)
            self.units[-1].is_damaged = True

    def _between_procedures(self, statement: tree.Statement) -> None:
        current = self._open[-1]
        ending = "END INTERFACE" if current.is_in_interface else "END"
        if isinstance(statement, tree.EndInterface) and current.is_in_interface:
            current.inner = None
            return
        if isinstance(statement, tree.Unreadable):
            self.units[-1].is_damaged = True
        elif current.is_in_interface or not isinstance(statement, tree.End):
            self._damage(statement, f"expected SUBROUTINE, FUNCTION or {ending}")
        if isinstance(statement, tree.Unreadable):
            # It is most likely the first statement of a procedure.
            self._begin(tree.Header(statement.at, "SUBROUTINE", None, []))
        self._open[-1].unit.body.append(statement)
        if isinstance(statement, tree.End):
            self._open.pop()

    def _damage(self, statement: tree.Statement, text: str) -> None:
        """An error in the unit's outline, unless an earlier one may explain it."""
        if not self.units[-1].is_damaged:
            self._diagnostics.error(statement.at.position, text)
        self.units[-1].is_damaged = True
