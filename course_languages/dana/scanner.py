"""From a source to tokens."""

import re
from collections.abc import Iterator
from itertools import islice

from cards.diagnostics import Diagnostics, Mistake
from cards.limits import MAX_TOKENS, too_many_tokens
from cards.lookalikes import describe_character
from cards.source import Position, Source, printable, to_display
from course_languages import constants
from course_languages.constants import BadConstant
from course_languages.tokens import CHARACTER, END_OF_FILE, INTEGER, INVALID, NAME, STRING, Token

_KEYWORD_LIST = """and as begin break byte continue decl def elif else end exit false if is int loop
    not or ref return skip true var"""
KEYWORDS = frozenset(_KEYWORD_LIST.split())

_ANY_KEYWORD = "|".join(_KEYWORD_LIST.split())
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "0": "\0", "\\": "\\", "'": "'", '"': '"'}
_FOREIGN_MARKS = {"==": "=", "!=": "<>", "&&": "and", "||": "or"}
_HABITS = {";": "; nothing separates statements"}
_HABITS |= dict.fromkeys("{}", "; a block is indented, or is in 'begin' and 'end'")
_TOKEN = re.compile(
    rf"""(?P<space>[ \t\f\v]+|\#.*)
    | (?P<comment>\(\*)
    | (?P<odd_space>\xc2?\xa0)
    | (?P<word>[0-9]++(?=(?:{_ANY_KEYWORD})\b)|(?:\w|(?!\xc2\xa0)[\x80-\xff][\x80-\xbf]*)+)
    | (?P<character>'''|'(?:[^'\\]|\\.)*+'|'.*)
    | (?P<string>"(?:[^"\\]|\\.)*+"|".*)
    | (?P<foreign>==|!=|&&|\|\||\*\))
    | (?P<mark>:=|<>|<=|>=|[-+*/%!&|=<>()\[\],:])
    | (?P<other>.)""",
    re.VERBOSE | re.ASCII,
)
_COMMENT_MARK = re.compile(r"\(\*|\*\)")
_QUOTED_PIECE = re.compile(r"\\x[0-9a-fA-F]{2}|\\.?|.")
_NOT_ASCII = re.compile(r"[\x80-\xff]")

_Meaning = tuple[str, int | str]


def scan(source: Source, diagnostics: Diagnostics) -> list[Token]:
    lexemes = list(islice(_lexemes(source, diagnostics), MAX_TOKENS + 1))
    if len(lexemes) > MAX_TOKENS:
        diagnostics.stop(too_many_tokens(lexemes[-1][2]))
    tokens = []
    for group, text, at in lexemes:
        try:
            kind, value = _meaning(group, text)
        except BadConstant as problem:
            diagnostics.error(at._replace(offset=at.offset + problem.distance), str(problem))
            kind, value = INVALID, 0
        if group != "odd_space":
            tokens.append(Token(kind, text, at, value))
    end = Position(source, len(source.lines), len(source.lines[-1]))
    return [*tokens, Token(END_OF_FILE, "", end)]


def _lexemes(source: Source, diagnostics: Diagnostics) -> Iterator[tuple[str, str, Position]]:
    """All but blanks and comments, each with the name of its group in the pattern."""
    open_comments: list[Position] = []
    for number, line in enumerate(source.lines, 1):
        offset = 0
        while found := (_COMMENT_MARK if open_comments else _TOKEN).search(line, offset):
            at, offset = Position(source, number, found.start()), found.end()
            if found[0] == "(*":
                open_comments.append(at)
            elif open_comments:
                open_comments.pop()
            elif found.lastgroup != "space":
                yield found.lastgroup or "", found[0], at
    if open_comments:
        diagnostics.stop(Mistake(open_comments[0], "this comment is never closed by '*)'"))


def _meaning(group: str, text: str) -> _Meaning:
    match group:
        case "word":
            return _word(text)
        case "mark":
            return text, 0
        case "string":
            return STRING, _unquoted(text, "string")
        case "character":
            return CHARACTER, _character(text)
        case "foreign" if text in _FOREIGN_MARKS:
            raise BadConstant(f"there is no operator '{text}': write '{_FOREIGN_MARKS[text]}'")
        case "foreign":
            raise BadConstant("this '*)' closes no comment")
    raise BadConstant(f"unexpected {describe_character(text, 0)}{_HABITS.get(text, '')}")


def _word(text: str) -> _Meaning:
    if stranger := _NOT_ASCII.search(text):
        raise BadConstant(
            f"unexpected {describe_character(text, stranger.start())}", stranger.start()
        )
    if text.isdigit():
        constants.check_digits(text, 10)
        return INTEGER, constants.integer_value(text, 10)
    if not text[0].isalpha():
        raise BadConstant(f"{text} is neither a number nor a name, which begins with a letter")
    return text if text in KEYWORDS else NAME, text


def _character(text: str) -> int:
    if text == "'''":
        raise BadConstant(r"write this character as '\''")
    value = _unquoted(text, "character")
    if len(value) == 1:
        return ord(value)
    if len(to_display(value)) == 1:
        raise BadConstant(f"{describe_character(value, 0)} is more than one byte; use a string", 1)
    raise BadConstant('single quotes hold one character; a string is written in "double quotes"')


def _unquoted(text: str, what: str) -> str:
    pieces = list(_QUOTED_PIECE.finditer(text, 1))
    if not pieces or pieces.pop()[0] != text[0]:
        if stranger := re.search("\xe2\x80[\x98-\x9f]", text):
            found = describe_character(text, stranger.start())
            raise BadConstant(
                f"this {what} must be closed by {text[0]}, not {found}", stranger.start()
            )
        raise BadConstant(f"this {what} is not closed on its line")
    return "".join(map(_unescaped, pieces))


def _unescaped(piece: re.Match[str]) -> str:
    text, at = piece[0], piece.start()
    if text in "'\"":
        raise BadConstant(f"within quotes, write {text} as \\{text}", at)
    if text[0] != "\\":
        if text.isascii() and not text.isprintable() and not text.isspace():
            raise BadConstant(f"write this control character as \\x{ord(text):02x}", at)
        return text
    if text[2:]:
        return chr(int(text[2:], 16))
    if text[1] not in _ESCAPES:
        known = " ".join(f"\\{letter}" for letter in _ESCAPES)
        raise BadConstant(
            f"{printable(text)} is not an escape: use {known} or \\x and two digits", at
        )
    return _ESCAPES[text[1]]
