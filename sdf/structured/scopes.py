"""What can be told of a procedure's names without compiling it."""

from cards.groups import emptied_groups
from cards.literals import closing_parenthesis
from cards.words import Word, Words
from sdf.structured.facts import TYPES

NEVER = 1 << 62
_WITH_GROUP_NAMES = ("COMMON", "SAVE", "NAMELIST")


class Scope:
    """One procedure. Every answer errs on the side of knowing less."""

    def __init__(self, has_host: bool) -> None:
        self.has_hidden_names = has_host
        """Whether a host, an included file or a module may declare names for it."""
        self.is_lower_case: bool | None = None
        self._declares_all = False
        """Whether it has IMPLICIT NONE."""
        self.constructs: set[str] = set()
        """The names that have been given to new constructs."""
        self.statement_count = 0
        self._has_implicit = False
        self._types: dict[str, str] = {}
        self._arrays: set[str] = set()
        self._first_seen: dict[str, int] = {}
        self._first_applied: dict[str, int] = {}
        """Where each name is first shown to be an array or a procedure."""
        self._never_declared: set[str] = set()
        """The names that are applied where they are first seen."""

    def read(self, words: Words, line: int, is_sure: bool) -> None:
        """A statement is not `is_sure` if it is in a BLOCK, or a directive may leave it out."""
        self.statement_count += 1
        if words.keyword == "IMPLICIT":
            self._has_implicit = True
            self._declares_all |= is_sure and words.text == "IMPLICITNONE"
        elif words.keyword in ("INCLUDE", "?"):
            self.has_hidden_names = True
        elif words.keyword in TYPES or words.keyword == "FUNCTION":
            is_plain = is_sure and words.keyword != "FUNCTION"
            for name in _declared(words):
                self._types[name] = words.keyword if is_plain else "?"
        if words.keyword in ("SUBROUTINE", "FUNCTION", "ENTRY") and not is_sure:
            self.has_hidden_names = True
        if is_sure and words.keyword in ("INTEGER", "DIMENSION", "COMMON"):
            self._arrays.update(_declared(words, followed_by="("))
        if is_sure and words.keyword != "IMPLICIT":
            for name, is_applied in _mentioned(words):
                if is_applied and name not in self._first_seen:
                    self._never_declared.add(name)
                self._first_seen.setdefault(name, line)
                if is_applied or words.keyword in ("EXTERNAL", "INTRINSIC"):
                    self._first_applied.setdefault(name, line)

    def is_integer(self, variable: str) -> bool:
        if variable in self._types:
            return self._types[variable] == "INTEGER"
        return "I" <= variable[0] <= "N" and not (self._has_implicit or self.has_hidden_names)

    def is_array(self, name: str) -> bool:
        return name in self._arrays

    def settled_at(self, words: Words) -> int:
        """The line by which the procedure has shown what each name of a statement is."""
        if words.action == "?":
            return -1 if self._declares_all and "(" not in words.text else NEVER
        return max((self._settled(w, words) for w in words.words if w.kind == "name"), default=-1)

    def _settled(self, word: Word, words: Words) -> int:
        name = words.text[word.start : word.end]
        if not _is_applied(word, words) or _has_range(word, words.text):
            return -1 if self._declares_all else self._first_seen.get(name, NEVER)
        # A procedure that nothing declares is the same wherever it is first called.
        is_undeclared = name not in self._first_seen or name in self._never_declared
        if is_undeclared and not self.has_hidden_names and name not in self._types:
            return -1
        return self._first_applied.get(name, NEVER)


def _is_applied(word: Word, words: Words) -> bool:
    is_called = words.action == "CALL" and word.start == words.operands
    return is_called or words.text.startswith("(", word.end)


def _has_range(word: Word, text: str) -> bool:
    """Then it is a variable, which unlike an array may be undeclared: `C(1:2)`."""
    if ":" not in text or not text.startswith("(", word.end):
        return False
    return ":" in emptied_groups(text[word.end + 1 : closing_parenthesis(text, word.end)])


def _names(words: Words) -> list[tuple[Word, bool]]:
    """Those after a declaration's `::`, each with whether it is in parentheses."""
    outer = emptied_groups(words.text)
    start = outer.find("::") if words.keyword in TYPES else 0
    names = (word for word in words.words if word.kind == "name" and word.start >= start)
    return [(word, outer[word.start] == " ") for word in names]


def _declared(words: Words, followed_by: str = "") -> list[str]:
    """Of a FUNCTION statement, its own name and that of its result."""
    text = words.text
    if words.keyword == "FUNCTION":
        names = [word for word, _ in _names(words)]
        names = [w for w in names if text.endswith(("FUNCTION", "RESULT("), 0, w.start)]
    else:
        names = [word for word, is_inner in _names(words) if not is_inner]
    return [text[word.start : word.end] for word in names if text.startswith(followed_by, word.end)]


def _mentioned(words: Words) -> list[tuple[str, bool]]:
    """Each name, and whether it is applied. `/BLOCK/`, `UNIT=` and a component are no symbols."""
    text, names = words.text, []
    for word, is_inner in _names(words):
        before, after = text[word.start - 1 : word.start], text[word.end : word.end + 1]
        is_group = words.keyword in _WITH_GROUP_NAMES and before == after == "/"
        if not (is_group or before == "%" or (is_inner and after == "=")):
            names.append((text[word.start : word.end], _is_applied(word, words)))
    return names
