"""From a statement's squeezed text to tokens.

Blanks mean nothing and no word is reserved, so the shape of the whole statement decides whether
it begins with a keyword. What follows the keyword is then scanned as in any other language.
"""

import re

from cards.diagnostics import Mistake
from cards.limits import MAX_TOKENS, too_many_tokens
from cards.literals import CONSTANT_MARK, closing_parenthesis
from cards.shapes import MAX_NAME_LENGTH, NAME, TYPE_WORD, ends_unit, is_assignment
from cards.spelling import did_you_mean
from cards.statement import Statement
from fortran_backend.f77.parse.actions import RULES
from fortran_backend.f77.parse.declarations import PREFIXES
from fortran_backend.f77.tokens import Token

# In reverse order a keyword comes before its beginnings, as ELSEIF does before ELSE. END, which
# begins many mistakes too, is told by its whole statement.
_KEYWORD = re.compile("|".join(sorted(RULES.keys() - {"END"}, reverse=True)))
_TYPE_WORD = re.compile(TYPE_WORD)
_PREFIX = re.compile("|".join(PREFIXES))
_FUNCTION_HEAD = re.compile(
    rf"(?:{_PREFIX.pattern})*FUNCTION{NAME}(?:\*[0-9]+)?\((?:{NAME},?)*+\)(?:RESULT\({NAME}\))?\Z"
)
_BARE_PARAMETER = re.compile(r" *PARAMETER +[A-Z][A-Z0-9_$]* *=", re.IGNORECASE)
_CONSTRUCT_NAME = re.compile(rf"{NAME}:(?=[A-Z])")
_SDF_AFTER_IF = re.compile(r"\*(?:THEN|GOTO|ENTER|LEAVE|SKIP)")
_DIGITS = re.compile(r"[0-9]+")
_EXPONENT = "[EDQ][-+]?[0-9]+"
_TOKEN = re.compile(
    rf"""(?P<name>{NAME})
    | (?P<real>(?:[0-9]++\.(?![A-Z]+\.)[0-9]*|\.[0-9]+)(?:{_EXPONENT})?|[0-9]++{_EXPONENT})
    | (?P<integer>[0-9]+)
    | \.[A-Z]+\. | \*\* | // | [=/<>]= | .""",
    re.VERBOSE,
)
_OTHER_SPELLINGS = {
    ".EQ.": "==", ".NE.": "!=", "/=": "!=", ".LT.": "<", ".LE.": "<=", ".GT.": ">", ".GE.": ">=",
    ".XOR.": ".NEQV.",
}  # fmt: skip


def scan_statement(statement: Statement, starts_unit: bool) -> list[Token]:
    """The tokens, closed by one of kind `end`. A FORMAT's list is left to the format compiler."""
    scanner = _Scanner(statement)
    scanner.construct_name()
    scanner.statement(starts_unit)
    scanner.tokens.append(Token("end", "", statement, len(statement.text)))
    return scanner.tokens


class _Scanner:
    def __init__(self, statement: Statement) -> None:
        self._statement = statement
        self._text = statement.text
        self._at = 0
        self._constants = iter(statement.constants)
        self.tokens: list[Token] = []

    def construct_name(self) -> None:
        if ":" in self._text and (name := _CONSTRUCT_NAME.match(self._text)):
            self._plain(name.end())

    def statement(self, starts_unit: bool = False) -> None:
        text = self._text
        # Only its blank tells the older form, PARAMETER N = 3, from an assignment.
        if is_assignment(text, self._at) and not _BARE_PARAMETER.match(self._statement.masked):
            self._plain(len(text))
            return
        if ends_unit(text[self._at :]):
            self._take("keyword", "END")
            return
        found = _KEYWORD.match(text, self._at)
        if found is None:
            raise self._unknown()
        keyword = found[0]
        if keyword == "ELSEIF" and "(" not in text and text != keyword:
            keyword = "ELSE"  # The name of its construct begins with IF.
        if keyword in PREFIXES:
            self._prefixes()
            self.statement(starts_unit)
            return
        self._take("keyword", keyword)
        if keyword in ("IF", "ELSEIF"):
            self._after_if()
        elif keyword in ("DO", "ASSIGN"):
            self._digits()
            if keyword == "ASSIGN":
                self._word("TO")
            elif "=" not in text[self._at : text.find("(", self._at)]:
                self._at += text.startswith(",WHILE(", self._at)
                self._word("WHILE", "(")
        elif _TYPE_WORD.fullmatch(keyword):
            self._after_type(starts_unit)
        if keyword != "FORMAT":
            self._plain(len(text))

    def _after_if(self) -> None:
        text = self._text
        close = closing_parenthesis(text, self._at) if text.startswith("(", self._at) else -1
        is_first, is_else = len(self.tokens) == 1, self.tokens[-1].text == "ELSEIF"
        if close < 0:
            return
        self._plain(close + 1)
        if text[self._at :] == "THEN" or is_else:
            self._word("THEN")
        elif _SDF_AFTER_IF.match(text, self._at):
            where = self._statement.position(0)
            raise Mistake(where, "before an SDF operator, write *IF, with its *")
        elif text[self._at : self._at + 1].isalpha() and is_first:
            self.statement()

    def _after_type(self, starts_unit: bool) -> None:
        text = self._text
        if text.startswith("*", self._at):
            self._take("*", "*")
            self._digits()
        if text.startswith("(", self._at):
            self._plain(max(self._at, closing_parenthesis(text, self._at) + 1))
        if starts_unit and _FUNCTION_HEAD.match(text, self._at):
            self._prefixes()
            self._word("FUNCTION")

    def _prefixes(self) -> None:
        while prefix := _PREFIX.match(self._text, self._at):
            self._take("keyword", prefix[0])
            if [token.text for token in self.tokens].count(prefix[0]) > 1:
                raise self.tokens[-1].mistake(f"{prefix[0]} is given twice")

    def _take(self, kind: str, text: str) -> None:
        self.tokens.append(Token(kind, text, self._statement, self._at))
        self._at += len(text)

    def _word(self, word: str, before: str = "") -> None:
        if self._text.startswith(word + before, self._at):
            self._take("keyword", word)

    def _digits(self) -> None:
        """A label or a length, which must not run on into a name such as E1."""
        if digits := _DIGITS.match(self._text, self._at):
            self._take("integer", digits[0])

    def _plain(self, end: int) -> None:
        statement, tokens = self._statement, self.tokens
        for match in _TOKEN.finditer(self._text, self._at, end):
            text = match[0]
            kind = match.lastgroup or _OTHER_SPELLINGS.get(text, text)
            if text == CONSTANT_MARK:
                constant = next(self._constants)
                kind, text = "hollerith" if constant.is_hollerith else "text", constant.value
            tokens.append(Token(kind, text, statement, match.start()))
            if len(tokens) > MAX_TOKENS:
                raise too_many_tokens(tokens[-1].position)
            if len(text) > MAX_NAME_LENGTH and kind == "name":
                raise tokens[-1].mistake(f"a name has at most {MAX_NAME_LENGTH} characters")
        self._at = end

    def _unknown(self) -> Mistake:
        where = self._statement.position(self._at)
        if self._text.count("(") != self._text.count(")"):
            return Mistake(where, "the parentheses of this statement do not balance")
        if self._text.startswith("*"):
            return Mistake(where, "an SDF operator must be inside a *MAIN or *BEGIN block")
        word = re.match(r"[A-Za-z]*", where.line_text[where.offset :])
        guess = did_you_mean(word[0].upper(), sorted(RULES)) if word else ""
        return Mistake(where, f"this is not a FORTRAN statement{guess}")
