"""The Pascals' words and marks."""

import re
from functools import partial

from course_languages.constants import BadConstant
from course_languages.pascal.dialects import Dialect, Feature
from course_languages.scanning import LIST_FUNCTION_NAME, Lexicon, Meaning
from course_languages.tokens import LIST_FUNCTION, LOGICAL, NAME

_KEYWORD_LIST = """program const type array set of record var forward function procedure integer
    real boolean char begin end if then else while do for downto to with read write
    or div mod and not in"""
KEYWORDS = frozenset(_KEYWORD_LIST.split())
_REFUSED_MARKS = {"{": "this comment is not closed", "(*": "a comment is written between { and }"}


def lexicon(dialect: Dialect) -> Lexicon:
    refused = {each: dialect.foreign(f"the prefix {each.upper()}") for each in dialect.other.bases}
    return Lexicon(
        KEYWORDS | dialect.keywords,
        comment=r"\{[^}]*\}",
        mark=r"\{.*|\(\*(?:.*?\*\)|.*)|:=|\.\.|<=|>=|<>|[-+*/()\[\]<>=,;:.]",
        point=r"\.(?!\.)",
        meaning=partial(_meaning, dialect),
        bases={**refused, **dialect.bases},
        zero_fraction="0",
    )


def _meaning(dialect: Dialect, text: str) -> Meaning:
    name = text.lower()
    for opening, complaint in _REFUSED_MARKS.items():
        if name.startswith(opening):
            raise BadConstant(complaint)
    if name in ("true", "false"):
        return LOGICAL, name == "true"
    if name in KEYWORDS or name in dialect.keywords or not name.isidentifier():
        return name, 0
    if not re.match("_?[a-z]", name):
        raise BadConstant("a name begins with a letter, or with one _ and a letter")
    if name[-1] == "_":
        raise BadConstant(f"a name cannot end in _: write {text.rstrip('_')}")
    if "__" in name and Feature.DOUBLE_UNDERSCORES not in dialect.features:
        problem = dialect.foreign(Feature.DOUBLE_UNDERSCORES.value)
        raise BadConstant(f"{problem}: write {re.sub('_+', '_', text)}")
    is_list_function = Feature.LISTS in dialect.features and LIST_FUNCTION_NAME.fullmatch(name)
    return LIST_FUNCTION if is_list_function else NAME, name
