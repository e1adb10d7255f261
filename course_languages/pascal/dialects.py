"""How the two Pascals differ."""

from collections.abc import Mapping
from enum import Enum
from typing import NamedTuple

from cards.limits import MAX_NESTING
from course_languages.tokens import Token


class Feature(Enum):
    """Each belongs to one dialect."""

    DOUBLE_UNDERSCORES = "a name with __"
    SET_RANGES = "a range in a set"
    STRINGS_TO_ARRAYS = "assigning a string to an array of char"
    STRINGS = "the string type"
    LISTS = "the list type"


class Dialect(NamedTuple):
    name: str
    features: frozenset[Feature]
    bases: Mapping[str, int]
    keywords: frozenset[str]
    """Beyond those that both have."""
    deepest_type: int

    @property
    def other(self) -> "Dialect":
        return SIMPLEPASCAL if self is PASC600 else PASC600

    def foreign(self, what: str) -> str:
        return f"{what} belongs to {self.other.name}, not to {self.name}"

    def require(self, feature: Feature, at: Token, advice: str = "") -> None:
        if feature not in self.features:
            raise at.mistake(self.foreign(feature.value) + advice)


SIMPLEPASCAL = Dialect(
    "SimplePascal",
    frozenset({Feature.DOUBLE_UNDERSCORES, Feature.SET_RANGES, Feature.STRINGS_TO_ARRAYS}),
    bases={"0h": 16, "0b": 2},
    keywords=frozenset(),
    deepest_type=MAX_NESTING,
)
PASC600 = Dialect(
    "PASC600",
    frozenset({Feature.STRINGS, Feature.LISTS}),
    bases={"0x": 16, "0o": 8, "0b": 2},
    keywords=frozenset({"string", "list", "length", "new"}),
    deepest_type=5,
)
