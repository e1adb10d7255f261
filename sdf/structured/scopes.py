"""What can be told of a procedure's names without compiling it."""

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
        self.declares_all = False
        """Whether it has IMPLICIT NONE."""
        self.constructs: set[str] = set()
        """The names that have been given to new constructs."""
        self.statement_count = 0
        self._has_implicit = False
        self._types: dict[str, str] = {}
        self._arrays: set[str] = set()
        self._first_seen: dict[str, int] = {}

    def read(self, words: Words, line: int, is_sure: bool) -> None:
        """A statement is not `is_sure` if it is in a BLOCK, or a directive may leave it out."""
        self.statement_count += 1
        if words.keyword == "IMPLICIT":
            self._has_implicit = True
            self.declares_all |= is_sure and words.text == "IMPLICITNONE"
        elif words.keyword in ("INCLUDE", "?"):
            self.has_hidden_names = True
        elif words.keyword in TYPES or words.keyword == "FUNCTION":
            is_plain = is_sure and words.keyword != "FUNCTION"
            for name in _declared(words):
                self._types[name] = words.keyword if is_plain else "?"
        if is_sure and words.keyword in ("INTEGER", "DIMENSION", "COMMON"):
            self._arrays.update(_declared(words, followed_by="("))
        if is_sure and words.keyword != "IMPLICIT":
            for name in _mentioned(words):
                self._first_seen.setdefault(name, line)

    def is_integer(self, variable: str) -> bool:
        if variable in self._types:
            return self._types[variable] == "INTEGER"
        return "I" <= variable[0] <= "N" and not (self._has_implicit or self.has_hidden_names)

    def is_array(self, name: str) -> bool:
        return name in self._arrays

    def newest_variable(self, words: Words) -> int:
        """The line by which all that may be a variable of this statement has been mentioned."""
        if words.action == "?":
            return NEVER
        text, newest = words.text, -1
        for word in words.words:
            # An array has been declared, but the parent of a substring need not have been.
            is_reference = text.startswith("(", word.end) and ":" not in text
            is_subroutine = words.action == "CALL" and word.start == words.operands
            if word.kind == "name" and not is_reference and not is_subroutine:
                newest = max(newest, self._first_seen.get(text[word.start : word.end], NEVER))
        return newest


def _names_with_depths(words: Words) -> list[tuple[Word, int]]:
    """The names after any `::`, each with the number of parentheses around it."""
    found, depth = [], 0
    start = words.text.find("::") if words.keyword in TYPES else 0
    for word in words.words:
        text = words.text[word.start : word.end]
        if word.kind != "name":
            depth += text.count("(") + text.count("[") - text.count(")") - text.count("]")
        elif word.start >= start:
            found.append((word, depth))
    return found


def _declared(words: Words, followed_by: str = "") -> list[str]:
    """Of a FUNCTION statement, its own name and that of its result."""
    text = words.text
    if words.keyword == "FUNCTION":
        names = [word for word, _ in _names_with_depths(words)]
        names = [w for w in names if text.endswith(("FUNCTION", "RESULT("), 0, w.start)]
    else:
        names = [word for word, depth in _names_with_depths(words) if depth == 0]
    return [text[word.start : word.end] for word in names if text.startswith(followed_by, word.end)]


def _mentioned(words: Words) -> list[str]:
    """Leaves out what is no symbol of the procedure: `/BLOCK/`, `UNIT=`, a component."""
    text, names = words.text, []
    for word, depth in _names_with_depths(words):
        before, after = text[word.start - 1 : word.start], text[word.end : word.end + 1]
        is_group = words.keyword in _WITH_GROUP_NAMES and before == after == "/"
        if not (is_group or before == "%" or (depth > 0 and after == "=")):
            names.append(text[word.start : word.end])
    return names
