"""SimpleFortran's words and marks."""

import re

from course_languages.constants import BadConstant
from course_languages.scanning import LIST_FUNCTION_NAME, Lexicon, Meaning
from course_languages.tokens import LIST_FUNCTION, LOGICAL, NAME

_KEYWORD_LIST = """function subroutine end common integer real complex logical character string list
    data continue goto call read write length new if then else endif do enddo stop return"""
_KEYWORDS = frozenset(_KEYWORD_LIST.split())
_DOTTED_SPELLINGS = {"<": ".lt.", "<=": ".le.", ">": ".gt.", ">=": ".ge.", "==": ".eq."}
_DOTTED = r"\.(?:or|and|not|gt|ge|lt|le|eq|ne|true|false)\."


def _meaning(text: str) -> Meaning:
    name = text.lower()
    if name in (".true.", ".false."):
        return LOGICAL, name == ".true."
    if name in _DOTTED_SPELLINGS:
        raise BadConstant(f"write {name} as {_DOTTED_SPELLINGS[name]}")
    if name in _KEYWORDS or not name.isidentifier():
        return name, 0
    if name[0] == "_":
        raise BadConstant("a name begins with a letter")
    if "__" in name or ("_" in name and name[-1] != "_"):
        mended = re.sub("_+", "_", text + "_")
        raise BadConstant(f"a name with _ ends in _, and never has two together: write {mended}")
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
