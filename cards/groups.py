"""Balanced parentheses in squeezed text.

`regex` takes a fifth of a filter's start to import, so the usual path uses `cards.literals`.
"""

import regex

_GROUP = regex.compile(r"\((?:[^()]++|(?R))*+\)|\[(?:[^][]++|(?R))*+\]")


def emptied_groups(text: str) -> str:
    """With blanks for all that is in parentheses or brackets: `A(I+1)=B` as `A(   )=B`."""
    return _GROUP.sub(lambda group: group[0][0].ljust(len(group[0]) - 1) + group[0][-1], text)
