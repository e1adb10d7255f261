"""What a program declares anywhere, found before parsing and with no regard to scope.

It lets the parser be sure that a name cannot be a call, or cannot be anything but a slip.
"""

from cards.diagnostics import Diagnostics
from cards.spelling import closest
from course_languages.dana.symbols import LIBRARY
from course_languages.tokens import NAME, Token

_LINE_KEYWORDS = ("var", "def", "decl", "if", "else", "elif", "loop", "begin", "end")
_LINE_KEYWORDS_AND_JUMPS = (*_LINE_KEYWORDS, "return", "exit", "break", "continue", "skip")
_FOREIGN_KEYWORDS = {"elseif": "elif", "elsif": "elif", "pass": "skip"}
_AFTER_A_NAME = (":=", "=", "[", "is", "as")
_BEFORE_A_NAME = ("var", "def", "decl")
_NEVER_BEFORE_A_COLON = ("if", "elif", "begin", "end", "exit", "skip")


class Names:
    def __init__(self, tokens: list[Token]) -> None:
        self.routines = set(LIBRARY)
        self.defined: set[str] = set()
        self.variables: set[str] = set()
        self.loops: set[str] = set()
        self.called_for_a_value: set[str] = set()
        before = ""
        run: list[str] = []
        for token in tokens:
            if token.kind == NAME:
                run.append(token.text)
                continue
            if token.kind == "(":
                self.called_for_a_value.update(run[-1:])
            if before in ("def", "decl"):
                self.routines.update(run[:1])
                if before == "def":
                    self.defined.update(run[:1])
            elif before == "loop":
                self.loops.update(run[:1])
            elif before == "var" or token.kind in ("as", "is"):
                self.variables.update(run)
            before, run = token.kind, []

    def is_only_variable(self, token: Token) -> bool:
        return token.text in self.variables and token.text not in self.routines

    def is_only_routine(self, token: Token) -> bool:
        return token.text in self.routines and token.text not in self.variables

    def is_declared(self, token: Token) -> bool:
        return any(token.text in names for names in (self.routines, self.variables, self.loops))


def with_keywords_mended(tokens: list[Token], diagnostics: Diagnostics) -> list[Token]:
    """Reads a word as the keyword that it is like, if that fits and it is declared nowhere."""
    names, mended = Names(tokens), list(tokens)
    open_begins = 0
    for index, token in enumerate(tokens):
        last = mended[index - 1].kind
        open_begins += (last == "begin") - (last == "end")
        if token.kind != NAME or names.is_declared(token):
            continue
        before, after = tokens[index - 1], tokens[index + 1]
        if index == 0 or before.position.line < token.position.line:
            keywords: tuple[str, ...] = _LINE_KEYWORDS_AND_JUMPS
        else:
            keywords = ("begin", "return", "break", "continue") if before.kind == ":" else ()
        keyword = _FOREIGN_KEYWORDS.get(token.text) or closest(token.text, keywords)
        if keywords and keyword and _fits(keyword, token, after, open_begins):
            diagnostics.error(token.position, f"there is no '{token}'; did you mean '{keyword}'?")
            mended[index] = token._replace(kind=keyword)
    return mended


def _fits(keyword: str, word: Token, after: Token, open_begins: int) -> bool:
    """`bar`, `send` and `edit` are each a slip from a keyword, but may be undeclared names."""
    if after.kind in _AFTER_A_NAME:
        return False
    if keyword in _BEFORE_A_NAME:
        return after.kind == NAME and after.position.line == word.position.line
    if keyword == "end" and open_begins <= 0:
        return False
    return after.kind != ":" or keyword not in _NEVER_BEFORE_A_COLON
