"""Small random edits of FORTRAN programs, to look for input that the compiler cannot bear."""

import re

_WORD = re.compile(r"[A-Za-z_]\w*|\d+|'[^']*'|\.[A-Z]+\.|\S")
_INSERTS = """( ) , * / // ** = : - ' 0 1 -1 10 2147483647 1E38 1D0 (1.,2.) 4HABCD 'A' '' .TRUE.
    .EQ. .AND. .NOT. *10 (*) () (1) (1:2) (I) *2 *8 *(*) Z'FF' I X SIN LEN MAX CHAR"""
_STATEMENTS = """END|END IF|ELSE|END DO|EXIT|RETURN 1|SAVE|IMPLICIT NONE
|IMPLICIT CHARACTER*(*) (A-Z)
|IMPLICIT COMPLEX (A-Z)|IMPLICIT INTEGER*1 (A-Z)|ENTRY @|ENTRY E(@)|EXTERNAL @|INTRINSIC @|SAVE @
|COMMON @|CALL @|CALL @(@)|EQUIVALENCE (@, @)|DIMENSION @(2)|DIMENSION @(@)|DIMENSION @(0)
|CHARACTER*(*) @|CHARACTER*2 @|LOGICAL @|COMPLEX*16 @|PARAMETER (@ = 1)|PARAMETER (@ = 4HABCD)
|DATA @ /1/|DATA @ /@/|@(@) = @|@ = @(@)|@ = @|ASSIGN 10 TO @|GO TO @|GO TO 10|PRINT @, @
|READ (@, *) @|DO @ = @, @|BLOCK DATA|FUNCTION @(@)|SUBROUTINE @(@, *)"""


def mutated(text, random):
    lines = [line for line in text.splitlines() if not line.startswith(("C", "!"))]
    for _ in range(random.choice((1, 1, 2, 3))):
        at = random.randrange(len(lines))
        words = _WORD.findall(" ".join(lines[max(0, at - 6) : at + 6])) or ["X"]
        lines[at : at + 1] = random.choice(_EDITS)(lines[at], words, random)
    return "\n".join(lines) + "\n"


def _replace_word(line, words, random):
    spans = [match.span() for match in _WORD.finditer(line, 6)] or [(6, 6)]
    start, end = random.choice(spans)
    new = random.choice([random.choice(words), random.choice(_INSERTS.split()), ""])
    return [line[: random.choice((start, start, end))] + new + line[end:]]


def _add_statement(line, words, random):
    names = [word for word in words if word.isidentifier()] or ["X"]
    template = random.choice(_STATEMENTS.split("|")).strip()
    return [line, "      " + re.sub("@", lambda _: random.choice(names), template)]


def _drop_or_repeat(line, _, random):
    return [line] * random.choice((0, 2))


_EDITS = (_replace_word, _replace_word, _add_statement, _add_statement, _drop_or_repeat)
