"""Turning a FORTRAN comparison round."""

_EQUALITIES = {".EQ.": ".NE.", "==": "/="}
_PAIRS = _EQUALITIES | {".LT.": ".GE.", ".GT.": ".LE.", "<": ">=", ">": "<="}
OPPOSITES = _PAIRS | {other: one for one, other in _PAIRS.items()}
"""Each spelling in capitals, and its opposite in the same style."""


def turns_despite_nan(spelling: str) -> bool:
    """A NaN is neither less than a number nor at least as great, but it is unequal to it."""
    return spelling in _EQUALITIES or OPPOSITES[spelling] in _EQUALITIES
