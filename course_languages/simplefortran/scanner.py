"""From a source to tokens."""

import re
from bisect import bisect_right
from itertools import accumulate

from cards.diagnostics import Diagnostics, describe_character
from cards.source import Position, Source
from course_languages import constants
from course_languages.constants import BadConstant
from course_languages.tokens import END_OF_FILE, INVALID, Token

_KEYWORD_LIST = """function subroutine end common integer real complex logical character string list
    data continue goto call read write length new if then else endif do enddo stop return"""
KEYWORDS = frozenset(_KEYWORD_LIST.split())
NAME, LIST_FUNCTION = "name", "list function"
INTEGER, REAL, LOGICAL = "integer constant", "real constant", "logical constant"
CHARACTER, STRING = "character constant", "string constant"

_DOTTED = r"\.(?:or|and|not|gt|ge|lt|le|eq|ne|true|false)\."
_POINT = rf"(?!{_DOTTED})\."
_TOKEN = re.compile(
    rf"""(?P<space>[ \t\n\f\v]+|\$[^\n]*)
    | (?P<word>[a-z_][a-z0-9_]*)
    | (?P<mark>{_DOTTED}|\*\*|[-+*/(),=:\[\]])
    | (?P<based>0[xob][a-z0-9]*(?:{_POINT}[a-z0-9]*)?)
    | (?P<decimal>(?:[0-9]+(?:{_POINT}[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?)
    | (?P<character>'(?-i:\\[nftrbv]|[ -~])')
    | (?P<string>"(?:[^"\\\n]|\\.)*+")
    | (?P<other>'[^'\n]*'?|"[^\n]*|.)""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL | re.ASCII,
)
_NUMBER_PARTS = re.compile(r"([^.]*?)(?:(\.)(.*?))?(?:e([-+]?)([0-9]+))?")
_BASED_PARTS = re.compile(r"([^.]*)(?:(\.)(.*))?()()")
_RUNS_ON = re.compile(rf"(?:[a-z0-9_]|{_POINT})+", re.IGNORECASE | re.ASCII)
_LIST_FUNCTION = re.compile("c(?:ad*|d+)r")
_BASES = {"0x": 16, "0o": 8, "0b": 2}

_Meaning = tuple[str, int | float | str]


def scan(source: Source, diagnostics: Diagnostics) -> list[Token]:
    text = "\n".join(source.lines)
    starts = [0, *accumulate(len(line) + 1 for line in source.lines)]

    def position(index: int) -> Position:
        line = bisect_right(starts, index)
        return Position(source, line, index - starts[line - 1])

    tokens = []
    at = 0
    while found := _TOKEN.match(text, at):
        start, at = found.span()
        group = found.lastgroup or ""
        if group == "space":
            continue
        try:
            tail = _RUNS_ON.match(text, at) if group in ("based", "decimal") else None
            if tail and tail[0].lower() not in KEYWORDS:
                at = tail.end()
                raise BadConstant(f"{text[start:at]} is neither a number nor a name")
            if group == "other" and found[0] not in "'\"" and len(found[0]) == 1:
                while "\x80" <= text[at : at + 1] <= "\xbf":
                    at += 1
                raise BadConstant(f"unexpected {describe_character(text, start)}")
            kind, value = _meaning(group, found[0])
        except BadConstant as problem:
            diagnostics.error(position(start), str(problem))
            kind, value = INVALID, 0
        tokens.append(Token(kind, text[start:at], position(start), value))
    return [*tokens, Token(END_OF_FILE, "", position(len(text)))]


def _meaning(group: str, text: str) -> _Meaning:
    lowered = text.lower()
    match group:
        case "word":
            return _word(text)
        case "mark":
            return (
                (LOGICAL, lowered == ".true.") if lowered in (".true.", ".false.") else (lowered, 0)
            )
        case "based" | "decimal":
            return _number(text)
        case "character":
            return CHARACTER, constants.ESCAPES[text[2]] if len(text) == 4 else text[1]
        case "string":
            return STRING, constants.string_value(text[1:-1])
    if text[0] == '"':
        raise BadConstant("this string is not closed; end the line with \\ to continue it")
    raise BadConstant(r"a character is one printable ASCII character, or \n \f \t \r \b \v")


def _word(text: str) -> _Meaning:
    name = text.lower()
    if name in KEYWORDS:
        return name, 0
    if name[0] == "_":
        raise BadConstant("a name begins with a letter")
    if "__" in name or ("_" in name and name[-1] != "_"):
        mended = re.sub("_+", "_", text + "_")
        raise BadConstant(f"a name with _ ends in _, and never has two together: write {mended}")
    return LIST_FUNCTION if _LIST_FUNCTION.fullmatch(name) else NAME, name


def _number(text: str) -> _Meaning:
    base = _BASES.get(text[:2].lower(), 10)
    prefix = text[:2] if base != 10 else ""
    parts = (_BASED_PARTS if prefix else _NUMBER_PARTS).fullmatch(text[len(prefix) :].lower())
    assert parts
    whole, point, fraction, sign, power = parts.groups("")
    for digits in (whole + fraction, power):
        constants.check_digits(digits, base)
    if not whole + fraction:
        raise BadConstant(f"expected digits after {prefix}")
    is_real = bool(point or power)
    has_zero_fraction = bool(fraction) and not fraction.strip("0")
    mended = prefix if is_real or whole.strip("0") else ""
    mended += whole.lstrip("0") or ("0" if whole or has_zero_fraction else "")
    mended += point + ("" if has_zero_fraction else fraction)
    mended += f"e{sign}{int(power)}" if power else ""
    if mended.lower() != text.lower():
        rule = (
            "a fraction cannot be all zeros"
            if has_zero_fraction
            else "leading zeros are not allowed"
        )
        raise BadConstant(f"{rule}: write {mended}")
    if is_real:
        return REAL, constants.real_value(whole, fraction, sign + power, base)
    return INTEGER, constants.integer_value(whole, base)
