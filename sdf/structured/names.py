"""Names for constructs, which share a name space with everything else in their procedure."""

from collections.abc import Iterator, Set
from itertools import count

from cards.shapes import MAX_NAME_LENGTH
from sdf.structured.regions import Region
from sdf.structured.scopes import Scope

_LONGEST_STEM = MAX_NAME_LENGTH - len("_BLOCK_9999999")


def fresh_name(region: Region, scope: Scope, in_use: Set[str]) -> str:
    """`SEARCH`; or else `SEARCH_LOOP`, `SEARCH_LOOP_2` and so on."""
    candidates = _candidates(region, scope)
    name = next(name for name in candidates if name not in in_use and name not in scope.constructs)
    scope.constructs.add(name)
    return name


def _candidates(region: Region, scope: Scope) -> Iterator[str]:
    stem = region.header.name.text.replace("$", "_")[:_LONGEST_STEM]
    if region.is_block and stem.startswith("DATA"):
        stem = f"THE_{stem}"  # END BLOCK DATA is another statement.
    # A name that cannot be seen from here is far more likely to be the bare one.
    if not scope.has_hidden_names:
        yield stem
    stem += "_BLOCK" if region.is_block else "_LOOP"
    yield stem
    yield from (f"{stem}_{number}" for number in count(2))
