"""Guessing which known word a misspelt one was meant to be."""

from collections.abc import Iterable

_LONGEST_WORD = 64
_LETTERS_FOR_TWO_SLIPS = 7


def closest(word: str, known: Iterable[str]) -> str | None:
    """The first of the known words that is fewest slips away, if any is near. Case is no slip."""
    if len(word) > _LONGEST_WORD:
        return None
    best, most = None, 2 if len(word) >= _LETTERS_FOR_TWO_SLIPS else 1
    for candidate in known:
        if candidate == word or abs(len(candidate) - len(word)) > most:
            continue
        slips = _slips(word.lower(), candidate.lower())
        # Any two short names are a slip or two apart, so most of the letters must be right.
        if slips <= most and 2 * slips < max(len(word), len(candidate)):
            best, most = candidate, slips - 1
    return best


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """An ending for a message: "; did you mean count?", or nothing."""
    guess = closest(word, known)
    return f"; did you mean {guess}?" if guess else ""


def _slips(one: str, other: str) -> int:
    """A slip adds, drops or changes a letter, or swaps two neighbours."""
    rows = [list(range(len(other) + 1))]
    for i, letter in enumerate(one, 1):
        above, row = rows[-1], [i]
        for j, wanted in enumerate(other, 1):
            ways = [above[j] + 1, row[j - 1] + 1, above[j - 1] + (letter != wanted)]
            if i > 1 and j > 1 and letter == other[j - 2] and wanted == one[i - 2]:
                ways.append(rows[-2][j - 2] + 1)
            row.append(min(ways))
        rows.append(row)
    return rows[-1][-1]
