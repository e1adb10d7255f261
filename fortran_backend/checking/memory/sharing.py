"""Locking the storage that two dummies share, for as long as their call lasts.

The standard lets neither be changed. But sharing out a work array among dummies of assumed size is
everyday practice, so a dummy *claims* only the bytes that it surely stands for. What two claim is
locked. A scalar that the call never changes is *fixed*, and all of it is locked: a store there must
come through another name, even that of an array whose claim does not reach so far.
"""

from itertools import combinations

from fortran_backend.checking.memory.shadows import Shadows
from fortran_backend.checking.memory.survey import Survey, root_of
from fortran_backend.ir import ops
from fortran_backend.ir.facts import Fact, Says
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.values import ONE, ZERO, Address, Value, integer
from fortran_backend.runtime.interface import Claim, Shadow

_MOST_IN_LINE = 4
"""Of claims, before the library alone compares them."""


class Sharing:
    """Of one function."""

    def __init__(self, b: ProgramBuilder, shadows: Shadows, survey: Survey) -> None:
        self._b = b
        self._shadows = shadows
        self._survey = survey
        self._claims = [
            fact
            for fact in survey.facts[b.function]
            if fact.says is Says.RECEIVES and root_of(fact) in survey.used
            if Shadow.SHARED in survey.locks(root_of(fact))
        ]
        """The dummies that the function uses, and that some call may give another name."""
        if len(self._claims) < 2 or survey.changed.isdisjoint(map(root_of, self._claims)):
            self._claims = []
        self._table: Address | None = None
        self._may_share: Value = ONE
        """False where a test in line has shown that the claims are apart."""

    def receive(self, fact: Fact) -> None:
        """The last such fact of a function comes before all of its statements."""
        if not self._claims or fact is not self._claims[-1]:
            return
        b = self._b
        records = [self._record(claim) for claim in self._claims]
        if len(records) <= _MOST_IN_LINE and all(r[Claim.IS_FIXED] is ZERO for r in records):
            self._may_share = ZERO
            for one, other in combinations(records, 2):
                self._may_share = b.binary(ops.OR, self._may_share, self._overlap(one, other))
        table = self._table = b.temporary(Claim.SIZE * len(records), name="claims")
        with b.when(self._may_share):
            for number, record in enumerate(records):
                for field, value in record.items():
                    b.store(table.plus(number * Claim.SIZE + field), value)
            b.runtime("mark_shared", table, len(records), Shadow.SHARED)

    def _record(self, claim: Fact) -> dict[Claim, Value]:
        b, (address, size, is_array) = self._b, claim.args
        place = self._shadows.place_in_actual(address)
        assert place
        _, room = place
        is_fixed = is_array is ZERO and root_of(claim) not in self._survey.changed
        # Shadows overlap as their variables do, and this lets no variable's address escape.
        start = self._shadows.shadow(address)
        return {
            Claim.START: start,
            Claim.END: b.offset(start, b.select(b.compare("<", size, room), size, room)),
            Claim.IS_FIXED: integer(is_fixed),
        }

    def _overlap(self, one: dict[Claim, Value], other: dict[Claim, Value]) -> Value:
        b = self._b
        starts_in_time = b.compare("<", one[Claim.START], other[Claim.END])
        return b.binary(ops.AND, starts_in_time, b.compare("<", other[Claim.START], one[Claim.END]))

    def leave(self) -> None:
        if self._table:
            with self._b.when(self._may_share):
                self._b.runtime("mark_shared", self._table, len(self._claims), 0)
