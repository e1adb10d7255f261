"""The scanner of SimpleFortran and the Pascals, whose constants are spelt nearly alike."""

import re
import string
from bisect import bisect_right
from collections.abc import Callable, Container, Iterator, Mapping
from itertools import accumulate, islice
from typing import NamedTuple

from cards.diagnostics import Diagnostics
from cards.limits import MAX_TOKENS, too_many_tokens
from cards.lookalikes import describe_character
from cards.source import Position, Source
from course_languages import constants
from course_languages.constants import BadConstant
from course_languages.tokens import CHARACTER, END_OF_FILE, INTEGER, INVALID, REAL, STRING, Token

LIST_FUNCTION_NAME = re.compile("c(?:ad*|d+)r")

Meaning = tuple[str, int | float | str]
"""A token's kind and value."""

_FLAGS = re.VERBOSE | re.IGNORECASE | re.DOTALL | re.ASCII
_WORD_CHARACTERS = string.ascii_letters + string.digits + "_"
_DECIMAL_PARTS = re.compile(r"([^.]*?)(?:(\.)(.*?))?(?:e([-+]?)([0-9]+))?")
_BASED_PARTS = re.compile(r"([^.]*)(?:(\.)(.*))?()()")


class Lexicon(NamedTuple):
    """What is a language's own. `comment`, `mark` and `point` are regular expressions."""

    keywords: Container[str]
    comment: str
    mark: str
    point: str
    """A full stop that belongs to a number."""
    meaning: Callable[[str], Meaning]
    """Of a word or a mark."""
    bases: Mapping[str, int | str]
    """For each prefix of a number, its base or why it is refused."""
    zero_fraction: str
    """What follows the point of a whole number."""


def scan(source: Source, diagnostics: Diagnostics, lexicon: Lexicon) -> list[Token]:
    text = "\n".join(source.lines)
    starts = [0, *accumulate(len(line) + 1 for line in source.lines)]

    def position(index: int) -> Position:
        line = bisect_right(starts, index)
        return Position(source, line, index - starts[line - 1])

    spans = list(islice(_spans(text, lexicon), MAX_TOKENS + 1))
    if len(spans) > MAX_TOKENS:
        diagnostics.stop(too_many_tokens(position(spans[-1][1])))
    tokens = []
    refused_words = set()
    for group, start, end in spans:
        try:
            kind, value = _meaning(group, text[start:end], lexicon)
        except BadConstant as problem:
            spelling = text[start:end].lower()
            if spelling not in refused_words:
                diagnostics.error(position(start + problem.distance), str(problem))
            if group in ("word", "run-on"):  # A bad name is one mistake, however often it is used.
                refused_words.add(spelling)
            kind, value = INVALID, 0
        tokens.append(Token(kind, text[start:end], position(start), value))
    return [*tokens, Token(END_OF_FILE, "", position(len(text)))]


def _spans(text: str, lexicon: Lexicon) -> Iterator[tuple[str, int, int]]:
    point = lexicon.point
    token = re.compile(
        rf"""(?P<space>[ \t\n\f\v]+|{lexicon.comment})
        | (?P<word>[a-z_][a-z0-9_]*+(?![\x80-\xff]))
        | (?P<number>(?:{"|".join(lexicon.bases)})[a-z0-9]*(?:{point}[a-z0-9]*)?
            | (?:[0-9]+(?:{point}[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?)
        | (?P<mark>{lexicon.mark})
        | (?P<character>'(?-i:\\[nftrbv]|[ -~])')
        | (?P<string>"(?:[^"\\\n]++|\\[ \t]*\n|\\.)*+")
        | (?P<unclosed>'[^'\n]*'?|"[^\n]*)
        | (?P<stray>[a-z0-9_\x80-\xff]+|.)""",
        _FLAGS,
    )
    runs_on = re.compile(rf"(?:[a-z0-9_]|{point})+", _FLAGS)
    at = 0
    while found := token.match(text, at):
        group, (start, at) = found.lastgroup or "", found.span()
        tail = runs_on.match(text, at) if group == "number" else None
        if tail and tail[0].lower().removesuffix(".") not in lexicon.keywords:
            group, at = "run-on", tail.end()
        if group != "space":
            yield group, start, at


def _meaning(group: str, text: str, lexicon: Lexicon) -> Meaning:
    match group:
        case "word" | "mark":
            return lexicon.meaning(text)
        case "number":
            return _number(text, lexicon)
        case "character":
            return CHARACTER, constants.ESCAPES[text[2]] if len(text) == 4 else text[1]
        case "string":
            return STRING, constants.string_value(text[1:-1])
        case "run-on":
            raise BadConstant(f"{text} is neither a number nor a name")
        case "stray":
            distance = len(text) - len(text.lstrip(_WORD_CHARACTERS))
            raise BadConstant(f"unexpected {describe_character(text, distance)}", distance)
    if text[0] == '"':
        raise BadConstant("this string is not closed; end the line with \\ to continue it")
    raise BadConstant(
        r"a character is one printable ASCII character, or \n \f \t \r \b \v;"
        " a string is in double quotes"
    )


def _number(text: str, lexicon: Lexicon) -> Meaning:
    base = lexicon.bases.get(text[:2].lower(), 10)
    if isinstance(base, str):
        raise BadConstant(base)
    prefix = text[:2] if base != 10 else ""
    parts = (_BASED_PARTS if prefix else _DECIMAL_PARTS).fullmatch(text[len(prefix) :].lower())
    assert parts
    whole, point, fraction, sign, power = parts.groups("")
    for digits in (whole + fraction, power):
        constants.check_digits(digits, base)
    if not whole + fraction:
        raise BadConstant(f"expected digits after {prefix}")
    is_real = bool(point or power)
    right_fraction = fraction if fraction.strip("0") or not point else lexicon.zero_fraction
    mended = prefix if is_real or whole.strip("0") else ""
    mended += whole.lstrip("0") or ("0" if whole or not right_fraction else "")
    mended += point + right_fraction + (f"e{sign}{int(power)}" if power else "")
    if mended.lower() != text.lower():
        rule = "a fraction cannot be all zeros" if fraction else "a digit follows the point"
        rule = "leading zeros are not allowed" if fraction == right_fraction else rule
        raise BadConstant(f"{rule}: write {mended}")
    if is_real:
        return REAL, constants.real_value(whole, fraction, sign + power, base)
    return INTEGER, constants.integer_value(whole, base)
