"""Parsing a wrong program as what it was meant to be, so that one slip draws one error."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from cards.diagnostics import MAX_ERRORS, Diagnostics, SourceError
from cards.source import Position
from cards.spelling import closest
from course_languages.pascal import tree
from course_languages.pascal.dialects import Dialect
from course_languages.pascal.lexicon import KEYWORDS
from course_languages.pascal.nesting import balanced
from course_languages.pascal.parser import Parser
from course_languages.tokens import LIST_FUNCTION, NAME, Token

_TOKENS_FOR_TRIALS = 200_000
"""Each guess at a keyword costs a reading of the program; this bounds them all."""


def parse(tokens: list[Token], dialect: Dialect, diagnostics: Diagnostics) -> tree.Unit:
    """Only a program that does not parse as it stands is mended."""
    trial = Diagnostics()
    with suppress(SourceError):
        program = Parser(tokens, dialect, trial).program()
        if not trial.found:
            return program
    tokens = _with_reserved_names(tokens, dialect)
    return _parse_balanced(_respelt(tokens, dialect, diagnostics), dialect, diagnostics)


def _parse_balanced(tokens: list[Token], dialect: Dialect, diagnostics: Diagnostics) -> tree.Unit:
    mended = balanced(tokens, diagnostics)
    parser = Parser(mended, dialect, diagnostics)
    # Where a `with` ends is then a guess, and so is what the names after it mean.
    parser.is_outline_lost = len(mended) > len(tokens) and any(t.kind == "with" for t in tokens)
    return parser.program()


def _with_reserved_names(tokens: list[Token], dialect: Dialect) -> list[Token]:
    """Once a variable is wrongly called `length` or the like, that is a name where it can be."""
    reserved = dialect.keywords | {LIST_FUNCTION}
    declared: set[str] = set()
    mended = list(tokens)
    for index, (token, following) in enumerate(pairwise(tokens)):
        word = token.text.lower()
        if token.kind not in reserved or token.kind == "string" or following.kind in ("(", "of"):
            continue
        if word in declared:
            mended[index] = token._replace(kind=NAME, value=word)
        elif following.kind in (",", ":", "="):
            declared.add(word)
    return mended


def _respelt(tokens: list[Token], dialect: Dialect, diagnostics: Diagnostics) -> list[Token]:
    """A name is taken for a keyword if the program then reads better."""
    faults = _faults(tokens, dialect)
    trials = range(_TOKENS_FOR_TRIALS // len(tokens))
    for _, (index, keyword) in zip(trials, _guesses(tokens, dialect), strict=False):
        name = tokens[index]
        guess = [*tokens[:index], Token(keyword, keyword, name.position), *tokens[index + 1 :]]
        if name.kind == NAME and (fewer := _faults(guess, dialect)) < faults:
            diagnostics.error(name.position, f"{name} is not a keyword; did you mean {keyword}?")
            tokens, faults = guess, fewer
    return tokens


def _guesses(tokens: list[Token], dialect: Dialect) -> Iterator[tuple[int, str]]:
    """The names that seem to be declared nowhere, with each keyword that they are near."""
    keywords = sorted(KEYWORDS | dialect.keywords)
    declared = {
        token.value
        for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False)
        if after.kind in (",", ":", "=") or before.kind in ("program", "procedure", "function")
    }
    near: dict[str, list[str]] = {}
    for index, token in enumerate(tokens):
        if token.kind == NAME and token.value not in declared:
            name = str(token.value)
            if name not in near:
                near[name] = [each for each in keywords if _is_near(name, each)]
            yield from ((index, keyword) for keyword in near[name])


def _is_near(name: str, keyword: str) -> bool:
    """`od` is too short for `closest` to trust, but here each guess is tried."""
    return name == keyword[::-1] or closest(name, [keyword]) is not None


def _faults(tokens: list[Token], dialect: Dialect) -> tuple[int, list[int]]:
    """Less is better: fewer errors, or as many but later."""
    trial = Diagnostics()
    try:
        _parse_balanced(tokens, dialect, trial)
    except SourceError:
        return MAX_ERRORS, []
    places = [each.where for each in trial.in_order()]
    return len(places), [-at.line for at in places if isinstance(at, Position)]
