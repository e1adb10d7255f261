"""SimpleFortran's words and marks."""

import re

from cards.diagnostics import Diagnostics
from cards.source import Source
from course_languages.constants import BadConstant
from course_languages.scanning import LIST_FUNCTION_NAME, Lexicon, Meaning, scan
from course_languages.tokens import INTEGER, LIST_FUNCTION, LOGICAL, NAME, Token

_KEYWORD_LIST = """function subroutine end common integer real complex logical character string list
    data continue goto call read write length new if then else endif do enddo stop return"""
_KEYWORDS = frozenset(_KEYWORD_LIST.split())
_DOTTED_SPELLINGS = {"<": ".lt.", "<=": ".le.", ">": ".gt.", ">=": ".ge.", "==": ".eq."}
_SPLIT_KEYWORDS = {("end", "if"): "endif", ("end", "do"): "enddo", ("go", "to"): "goto"}
_DOTTED = r"\.(?:or|and|not|gt|ge|lt|le|eq|ne|true|false)\."


def _meaning(text: str) -> Meaning:
    name = text.lower()
    if name in (".true.", ".false."):
        return LOGICAL, name == ".true."
    if name in _DOTTED_SPELLINGS:
        raise BadConstant(f"write {name} as {_DOTTED_SPELLINGS[name]}")
    if name in _KEYWORDS or not name.isidentifier():
        return name, 0
    return LIST_FUNCTION if LIST_FUNCTION_NAME.fullmatch(name) else NAME, name


LEXICON = Lexicon(
    _KEYWORDS,
    comment=r"\$[^\n]*",
    mark=rf"{_DOTTED}|\*\*|[<>]=?|==|[-+*/(),=:\[\]]",
    point=rf"(?!{_DOTTED})\.",
    meaning=_meaning,
    bases={"0x": 16, "0o": 8, "0b": 2},
    zero_fraction="",
)


def scan_program(source: Source, diagnostics: Diagnostics) -> list[Token]:
    """A name of the wrong form is reported once, and serves as a name all the same."""
    tokens = scan(source, diagnostics, LEXICON)
    seen = set()
    for token in tokens:
        if token.kind == NAME and token.value not in seen:
            seen.add(token.value)
            if fault := _fault_of_name(token.text):
                diagnostics.error(token.position, fault)
    return tokens


def _fault_of_name(name: str) -> str:
    if name[0] == "_":
        return "a name begins with a letter"
    if "__" in name or ("_" in name and name[-1] != "_"):
        mended = re.sub("_+", "_", name + "_")
        return f"a name with _ ends in _, and never has two together: write {mended}"
    return ""


def with_keywords_respaced(tokens: list[Token], diagnostics: Diagnostics) -> list[Token]:
    """Reports FORTRAN's `end if`, `end do`, `go to` and `elseif`, and reads them as was meant."""
    mended: list[Token] = []
    for index, token in enumerate(tokens):
        last = mended[-1] if mended else token
        joined = _SPLIT_KEYWORDS.get((last.text.lower(), token.text.lower()))
        if joined == "goto" and tokens[index + 1].kind != INTEGER:
            joined = None  # Both may be variables, as in `write go to = 1`.
        if joined and last.position.line == token.position.line:
            diagnostics.error(last.position, f"write '{joined}' as one word")
            mended[-1] = last._replace(kind=joined, text=f"{last.text} {token.text}")
        elif (
            token.kind == NAME and token.value in ("elseif", "elif") and _heads_block(tokens, index)
        ):
            diagnostics.error(token.position, "write 'else if', and an 'endif' for each 'if'")
            mended += [token._replace(kind="else"), token._replace(kind="if")]
        else:
            mended.append(token)
    return mended


def _heads_block(tokens: list[Token], index: int) -> bool:
    """Whether parentheses and `then` follow, as they never do a variable outside a condition."""
    depth = 0
    for following in range(index + 1, len(tokens) - 1):
        kind = tokens[following].kind
        depth += (kind == "(") - (kind == ")")
        if depth <= 0:
            return kind == ")" and depth == 0 and tokens[following + 1].kind == "then"
    return False
