"""Integer values as polynomials, modulo 2**32, in the values that they are made from."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import reduce
from math import gcd

from fortran_backend.ir.builder import Calculator
from fortran_backend.ir.types import INT_MAX, INT_MIN, wrap
from fortran_backend.ir.values import Value, integer

Monomial = tuple[Value, ...]
"""Its factors, in an order that is the same for the same factors."""
Rank = Callable[[Value], tuple[int, int]]


class Polynomial:
    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[Monomial, int]] = ()) -> None:
        total: dict[Monomial, int] = {}
        for monomial, coefficient in terms:
            if monomial in total:
                coefficient += total[monomial]
            total[monomial] = (
                coefficient if INT_MIN <= coefficient <= INT_MAX else wrap(coefficient)
            )
        if not all(total.values()):
            total = {monomial: factor for monomial, factor in total.items() if factor}
        self.terms = total

    @staticmethod
    def of(value: Value) -> Polynomial:
        return Polynomial([((value,), 1)])

    def __add__(self, other: Polynomial | int) -> Polynomial:
        if isinstance(other, int):
            return Polynomial([*self.terms.items(), ((), other)]) if other else self
        if self.terms and other.terms:
            return Polynomial([*self.terms.items(), *other.terms.items()])
        return self if self.terms else other

    def __sub__(self, other: Polynomial) -> Polynomial:
        return self + other.scaled(-1)

    def scaled(self, factor: int) -> Polynomial:
        if factor == 1 or not self.terms:
            return self
        return Polynomial([(monomial, factor * own) for monomial, own in self.terms.items()])

    def times(self, other: Polynomial, rank: Rank) -> Polynomial:
        if not self.terms:
            return self
        return Polynomial(
            (tuple(sorted(left + right, key=rank)), a * b)
            for left, a in self.terms.items()
            for right, b in other.terms.items()
        )

    @property
    def constant_term(self) -> int:
        return self.terms.get((), 0)

    @property
    def constant(self) -> int | None:
        """Its value as a signed integer, if it has no variables."""
        return None if any(self.terms) else self.constant_term

    @property
    def variable_part(self) -> frozenset[tuple[Monomial, int]]:
        return frozenset(term for term in self.terms.items() if term[0])

    def computed(self, out: Calculator, rank: Rank) -> Value:
        """Emit it, oldest factors first, so that the invariant part of a sum can be hoisted."""
        terms = sorted(
            (term for term in self.terms.items() if term[0]), key=lambda t: rank(t[0][-1])
        )
        if not terms:
            return integer(self.constant_term)
        terms.sort(key=lambda term: term[1] < 0)
        common = gcd(*(factor for _, factor in terms)) * (1 if terms[0][1] > 0 else -1)
        total = None
        for monomial, factor in terms:
            product = out.multiply(reduce(out.multiply, monomial), abs(factor // common))
            combine = out.add if factor // common > 0 else out.subtract
            total = combine(total, product) if total else product
        assert total
        return out.add(out.multiply(total, common), self.constant_term)
