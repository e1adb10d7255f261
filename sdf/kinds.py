"""The kinds of special operator. They are not an `Enum`, whose members are slow to reach."""

BY_WORD: dict[str, "Kind"] = {}


class Kind:
    __slots__ = ("word",)

    def __init__(self, word: str) -> None:
        self.word = word
        BY_WORD[word] = self


MAIN = Kind("*MAIN")
BEGIN = Kind("*BEGIN")
CALL = Kind("*CALL")
END = Kind("*END")
IF = Kind("*IF")
ELSEIF = Kind("*ELSEIF")
ELSE = Kind("*ELSE")
SELECT = Kind("*SELECT")
CASE = Kind("*CASE")
LOOP = Kind("*LOOP")
LABEL = Kind("*LABEL")
GOTO = Kind("*GOTO")
ENTER = Kind("*ENTER")
LEAVE = Kind("*LEAVE")
SKIP = Kind("*SKIP")
READ = Kind("*READ")
WRITE = Kind("*WRITE")
PRINT = Kind("*PRINT")
PUNCH = Kind("*PUNCH")
FORMAT = Kind("*FORMAT")

HEADERS = frozenset({MAIN, BEGIN})
OPENERS = frozenset({IF, SELECT, LOOP})
DELIMITERS = frozenset({ELSEIF, ELSE, CASE})
JUMPS = frozenset({GOTO, ENTER, LEAVE, SKIP})
TRANSFERS = frozenset({READ, WRITE, PRINT, PUNCH})
