"""Syntax colours: which stretches of a text are comments, strings, keywords and so on.

These patterns only have to look right, so they are far simpler than the scanners.
"""

import re
from collections.abc import Iterable

from course_languages.dana import scanner as dana
from course_languages.pascal import lexicon as pascal
from course_languages.pascal.dialects import PASC600, SIMPLEPASCAL

Stretch = tuple[str, str]
"""A kind, which is a class of the style sheet or else empty, and the text."""

_FORTRAN_WORDS = """allocatable assign backspace block call case character close common complex
    contains continue cycle data default dimension do double else elseif elsewhere end enddo endfile
    endif entry equivalence exit external format function go goto if implicit include inquire
    integer intent interface intrinsic logical namelist none open parameter pause precision print
    program punch read real recursive return rewind save select stop subroutine then to where while
    write"""
_SIMPLEFORTRAN_WORDS = """call character common complex continue data do else end enddo endif
    function goto if integer length list logical new read real return stop string subroutine
    then write"""
_NUMBER = r"(?<![\w.])(?:0[xob]\w+|(?:\d+(?:\.(?![a-z]{2}|\.)\d*)?|\.\d+)(?:[ed][-+]?\d+)?)"
_DOTTED = r"\.[a-z]{2,5}\."
_ESCAPED = r""""(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'"""


def _words(words: Iterable[str]) -> str:
    return rf"\b(?:{'|'.join(sorted(words))})\b"


def _syntax(**kinds: str) -> str:
    """Where two kinds match at one place, the first has it."""
    return "(?im)" + "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in kinds.items())


def _on_cards(**more: str) -> str:
    return _syntax(
        comment=r"^[c*!].*|!.*|(?<=^.{72}).+",
        label=r"^(?: {5}[^ 0\n]| {0,4}\d{1,5})",
        string=r"""'[^'\n]*'|"[^"\n]*\"""",
        **more,
        keyword=f"{_words(_FORTRAN_WORDS.split())}|{_DOTTED}",
        number=_NUMBER,
    )


def _pascal(more: Iterable[str]) -> str:
    keyword = _words([*pascal.KEYWORDS, *more, "true", "false"])
    return _syntax(comment=r"\{[^}]*+\}", string=_ESCAPED, keyword=keyword, number=_NUMBER)


_SYNTAXES = {
    "fortran": _on_cards(),
    # A star that follows an operand multiplies, unless the operand is a condition.
    "sdf": _on_cards(operator=r"(?<=[ (,])\*[a-z]+\b"),
    "simplepascal": _pascal(SIMPLEPASCAL.keywords),
    "pasc600": _pascal(PASC600.keywords),
    "simplefortran": _syntax(
        comment=r"\$.*",
        string=_ESCAPED,
        keyword=f"{_words(_SIMPLEFORTRAN_WORDS.split())}|{_DOTTED}",
        number=_NUMBER,
    ),
    "dana": _syntax(
        comment=r"#.*|\(\*(?s:.*?)\*\)",
        string=_ESCAPED,
        keyword=f"(?-i:{_words(dana.KEYWORDS)})",
        number=_NUMBER,
    ),
    "ir": _syntax(
        comment=r"^  line .*",
        string=_ESCAPED,
        label=r"@[\w.]+|\bb\d+\b",
        register=r"[%$][\w.]+",
        keyword=r"^\w+|^ +[a-z][\w.]*|(?<== )[a-z][\w.]*",
        number=_NUMBER,
    ),
    "mips": _syntax(
        comment=r"#.*",
        string=_ESCAPED,
        label=r"^[\w.]+:",
        register=r"\$\w+",
        keyword=r"(?<=^\t)[\w.]+|(?<=:\t)[\w.]+",
        number=_NUMBER,
    ),
    "webassembly": _syntax(
        comment=r";;.*",
        string=_ESCAPED,
        register=r"\$[^\s()]+",
        keyword=r"\b[a-z][\w.]*",
        number=_NUMBER,
    ),
}


def coloured(lines: list[str], language: str) -> list[list[Stretch]]:
    """The stretches of each line. A comment may run over several."""
    text = "\n".join(lines)
    stretches: list[Stretch] = []
    done = 0
    for match in re.finditer(_SYNTAXES[language], text):
        stretches += [("", text[done : match.start()]), (match.lastgroup or "", match[0])]
        done = match.end()
    result: list[list[Stretch]] = [[]]
    for kind, stretch in (*stretches, ("", text[done:])):
        for number, piece in enumerate(stretch.split("\n")):
            if number:
                result.append([])
            if piece:
                result[-1].append((kind, piece))
    return result[: len(lines)]
