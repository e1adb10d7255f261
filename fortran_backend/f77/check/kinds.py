"""Sizes and kinds of types, and the constants whose type depends on them.

As in gfortran, a kind is a size in bytes: for a COMPLEX, that of each part.
"""

import math

from cards.diagnostics import Diagnostics
from fortran_backend.f77 import types
from fortran_backend.f77.check.constants import integer_value
from fortran_backend.f77.expressions import Constant, Expression, Literal
from fortran_backend.f77.numeric_model import NO_PRECISION, NO_RANGE
from fortran_backend.f77.symbols import Program, Scope
from fortran_backend.f77.tokens import Token
from fortran_backend.f77.types import Type
from fortran_backend.ir.decimals import nearest_float
from fortran_backend.ir.types import F32, F64

_QUADRUPLE = {Type("REAL", 16): types.DOUBLE, Type("COMPLEX", 32): types.DOUBLE_COMPLEX}
"""What stands in for each, so that its uses bring no further errors."""


class Kinds:
    def __init__(self, program: Program, diagnostics: Diagnostics) -> None:
        self._program = program
        self._diagnostics = diagnostics

    def of_size(self, base: Type, size: int, at: Token) -> Type:
        """The type `base*size`, which is not CHARACTER."""
        if type_ := self._supported(Type(base.base, size), at):
            return type_
        sizes = " or ".join(f"{base.base}*{each}" for each in types.SIZES[base.base])
        raise at.mistake(f"this size is not supported; use {sizes}")

    def of_kind(self, base: Type, kind: Expression) -> Type:
        """The type `base(kind)`; the kind is already checked as an expression."""
        number = integer_value(kind, "a kind")
        if base.is_character:
            if number != 1:
                raise kind.at.mistake(f"the kind of CHARACTER is 1, not {number}")
            return base
        parts = 2 if base.is_complex else 1
        if number in (NO_PRECISION, NO_RANGE, NO_PRECISION + NO_RANGE) and base.part.is_real:
            # SELECTED_REAL_KIND was asked for more than DOUBLE PRECISION has.
            number = 2 * types.DOUBLE.size
        if type_ := self._supported(Type(base.base, number * parts), kind.at):
            return type_
        kinds = " or ".join(str(size // parts) for size in types.SIZES[base.base])
        raise kind.at.mistake(f"the kind of {base.base} is {kinds}, not {number}")

    def _supported(self, type_: Type, at: Token) -> Type | None:
        if type_ not in _QUADRUPLE:
            return type_ if type_.size in types.SIZES[type_.base] else None
        if not self._program.asks_for_quadruple:
            self._program.asks_for_quadruple = True
            self._diagnostics.error(at.position, f"{type_}, quadruple precision, is not supported")
        return _QUADRUPLE[type_]

    def constant(self, literal: Literal, kind: Expression | None) -> Constant:
        at = literal.at
        if literal.constant is None:
            return self._real(at, kind)
        assert kind
        value, type_ = literal.constant.value, self.of_kind(literal.constant.type, kind)
        if type_.is_integer and isinstance(value, int) and value >> 8 * type_.size - 1:
            raise at.mistake(f"this number is too large for {type_}")
        return Constant(at, value, type=type_)

    def _real(self, at: Token, kind: Expression | None) -> Constant:
        type_ = self._program.default(types.REAL)
        if "D" in at.text or "Q" in at.text:
            type_ = types.DOUBLE
            if kind:
                raise kind.at.mistake("a constant with a kind has E for its exponent")
        elif kind:
            type_ = self.of_kind(type_, kind)
        if "Q" in at.text:
            text = "a constant with a Q exponent is taken as DOUBLE PRECISION"
            self._diagnostics.warning(at.position, text)
        digits = at.text.replace("D", "E").replace("Q", "E")
        value = nearest_float(F32 if type_ == types.REAL else F64, digits)
        if math.isinf(value):
            raise at.mistake(f"this number is too large for {type_}")
        return Constant(at, value, type=type_)


def warn_of_cut_patterns(scope: Scope, diagnostics: Diagnostics) -> None:
    """For when the unit is checked, and each bit pattern has met the type that takes it."""
    for pattern in scope.bit_patterns:
        if pattern.bits >> pattern.width:
            text = f"this constant is cut to its low {pattern.width} bits"
            diagnostics.warning(pattern.at.position, text)
