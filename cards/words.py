"""Where the words of a statement begin and end, which fixed form does not show.

`DO10I=1,5` is DO, 10, I, =, 1, a comma and 5. Nothing is checked here, and any text has an answer.
"""

import re
from typing import Literal, NamedTuple

from cards.groups import emptied_groups
from cards.literals import closing_parenthesis
from cards.shapes import NAME, TYPE_WORD, ends_unit, is_assignment

Kind = Literal["keyword", "joinable", "name", "other", "unknown"]
"""A `joinable` keyword may touch the one before it, as TO does in GOTO. An `unknown` word is in a
statement that is not known here, so it may really be several."""

# `~` is a blank that free form does not need, and `(` must come next.
_PHRASES = """
    ASSIGN, BACKSPACE, BLOCK, BLOCK~DATA, BYTE, CALL, CASE(, CASE DEFAULT, CHARACTER, CLOSE(,
    COMMON, COMPLEX, CONTAINS, CONTINUE, CYCLE, DATA, DECODE(, DIMENSION, DO, DOUBLE~COMPLEX,
    DOUBLE~PRECISION, ELEMENTAL, ELSE, ELSE~IF(, ELSE~WHERE, ENCODE(, END~BLOCK, END~BLOCK~DATA,
    END~DO, END~FILE, END~FUNCTION, END~IF, END~INTERFACE, END~PROGRAM, END~SELECT, END~SUBROUTINE,
    ENTRY, EQUIVALENCE(, ERROR STOP, EXIT, EXTERNAL, FLUSH, FORMAT(, FUNCTION, GO~TO, IF(, IMPLICIT,
    IMPORT, IMPURE, INCLUDE, INQUIRE(, INTEGER, INTENT(, INTERFACE, INTRINSIC, LOGICAL, NAMELIST,
    OPEN(, OPTIONAL, PARAMETER, PAUSE, PRINT, PROGRAM, PUNCH, PURE, READ, REAL, RECURSIVE, RETURN,
    REWIND, SAVE, SELECT~CASE(, STOP, SUBROUTINE, VALUE, VOLATILE, WRITE("""
_SPELLINGS = {
    re.sub("[ ~]", "", phrase): re.findall("[ ~]?[A-Z]+", phrase)
    for phrase in map(str.strip, _PHRASES.split(","))
}
# In reverse order a phrase comes before its beginnings. REAL_T is a macro, not a declaration.
_PHRASE = re.compile(f"(?:{'|'.join(map(re.escape, sorted(_SPELLINGS, reverse=True)))})(?!_)")
_PREFIX = re.compile("RECURSIVE|PURE|IMPURE|ELEMENTAL")
_TYPE_WORD = re.compile(TYPE_WORD)
_FUNCTION_HEAD = re.compile(
    rf"(?:{_PREFIX.pattern})*FUNCTION{NAME}(?:\*[0-9]+)?\((?:{NAME},?)*+\)(?:(?:RESULT|BIND)\(.*)?\Z"
)
_CONSTRUCT_NAME = re.compile(rf"{NAME}:(?=[A-Z])")
_COMPONENT_ASSIGNMENT = re.compile(rf"(?:{NAME}(?:\( *\))*%)+{NAME}(?:\( *\))*=")
_DIGITS = re.compile("[0-9]+")
_WORD = re.compile(
    rf"""[BOZX]' | '[BOZX](?![A-Z0-9]) | (?P<name>{NAME})
    | (?: (?:[0-9]++(?:\.(?![A-Z]+\.)[0-9]*)? | \.[0-9]+) (?:[EDQ][-+]?[0-9]+)? | \.[A-Z]+\. )
      (?:_\w+)?
    | \*\* | // | [=/<>]= | => | :: | \(/ | /\) | .""",
    re.VERBOSE,
)
_FORMAT_WORD = re.compile(r"[0-9]+|.")


class Word(NamedTuple):
    """A stretch of squeezed text."""

    start: int
    end: int
    kind: Kind


class Words:
    """The words of one statement's squeezed text, which holds no `;`.

    Only where a unit may start is `REALFUNCTIONF(N)` a header, and not an array's declaration.
    """

    def __init__(self, text: str, starts_unit: bool = False, is_parameter: bool = False) -> None:
        """`is_parameter` is for `PARAMETER N = 3`, which would else be an assignment."""
        self.text = text
        self.words: list[Word] = []
        self.keyword = ""
        """Without blanks; empty for an assignment, and `?` for a statement that is not known."""
        self.action = ""
        """The keyword of what a logical IF controls, or THEN; otherwise `keyword`."""
        self.operands = 0
        """The index just past `action`."""
        self._at = 0
        if label := _DIGITS.match(text):
            self._take(label.end(), "other")
        if name := _CONSTRUCT_NAME.match(text, self._at):
            self._plain(name.end())
        is_assigning = self._assigns() and not is_parameter
        self.keyword = self.action = "" if is_assigning else self._statement(starts_unit)
        if self.keyword in ("IF", "ELSEIF"):
            self.action = self._after_condition()
        if self.action == "FORMAT":
            self.words += [Word(*m.span(), "other") for m in _FORMAT_WORD.finditer(text, self._at)]
        else:
            self._plain(len(text), is_known=self.action != "?")

    def precedes_unit(self) -> bool:
        """Whether the next statement may be a header."""
        return ends_unit(self.text) or self.keyword in ("CONTAINS", "INTERFACE")

    def _assigns(self) -> bool:
        if "%" in self.text and _COMPONENT_ASSIGNMENT.match(emptied_groups(self.text), self._at):
            return True
        return is_assignment(self.text, self._at)

    def _statement(self, starts_unit: bool) -> str:
        if self.text[self._at :] == "END":
            self._keyword("END")
            return "END"
        self._prefixes()
        keyword = self._phrase()
        if keyword == "DO":
            self._loop()
        elif keyword == "ASSIGN":
            self._digits()
            self._keyword("TO")
        elif keyword == "IMPLICIT":
            self._implicit()
        elif _TYPE_WORD.fullmatch(keyword):
            self._length()
            if starts_unit and _FUNCTION_HEAD.match(self.text, self._at):
                self._prefixes()
                return self._phrase()
        return keyword

    def _phrase(self) -> str:
        found = _PHRASE.match(self.text, self._at)
        if found is None:
            return "?"
        for word in _SPELLINGS[found[0]]:
            self._take(self._at + len(word.lstrip(" ~")), "joinable" if "~" in word else "keyword")
        self.operands = self._at
        return found[0].removesuffix("(")

    def _after_condition(self) -> str:
        self._parenthesised()
        if self._assigns():
            return ""
        if self._keyword("THEN"):
            return "THEN"
        self.operands = self._at
        if self.text[self._at : self._at + 1].isdigit():
            return "IF"
        action = self._statement(starts_unit=False)
        if action == "IF":  # An arithmetic one.
            self._parenthesised()
            self.operands = self._at
        return action

    def _loop(self) -> None:
        self._digits()
        if self.text.startswith(",", self._at):
            self._plain(self._at + 1)
        if self.text.startswith("WHILE(", self._at):
            self._keyword("WHILE")

    def _implicit(self) -> None:
        while _TYPE_WORD.match(self.text, self._at) and self._phrase() != "?":
            self._length()
            self._parenthesised()
            if self.text.startswith(",", self._at):
                self._plain(self._at + 1)

    def _length(self) -> None:
        if self.text.startswith("*", self._at):
            self._plain(self._at + 1)
            self._digits()
        self._parenthesised()

    def _prefixes(self) -> None:
        while _PREFIX.match(self.text, self._at) and self._phrase() != "?":
            pass

    def _parenthesised(self) -> None:
        if self.text.startswith("(", self._at):
            self._plain(closing_parenthesis(self.text, self._at) + 1 or len(self.text))

    def _digits(self) -> None:
        """A label or a length, which must not run on into a name such as E1."""
        if digits := _DIGITS.match(self.text, self._at):
            self._take(digits.end(), "other")

    def _keyword(self, word: str) -> bool:
        is_there = self.text.startswith(word, self._at)
        if is_there:
            self._take(self._at + len(word), "keyword")
        return is_there

    def _take(self, end: int, kind: Kind) -> None:
        self.words.append(Word(self._at, end, kind))
        self._at = end

    def _plain(self, end: int, is_known: bool = True) -> None:
        for match in _WORD.finditer(self.text, self._at, end):
            kind: Kind = "name" if match.lastgroup else "other"
            self._take(match.end(), kind if is_known else "unknown")
