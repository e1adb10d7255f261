"""Small random edits of programs, to look for input that the compiler cannot bear."""

import re
from random import Random

_WORD = re.compile(r"""[A-Za-z_]\w*|\d+|'[^']*'|"[^"]*"|\.[A-Za-z]+\.|[:<>]=|\S""")
_INSERTS = """( ) [ ] { } (* *) , ; . .. * / // ** = := : - < > & | ! # $ % @ \\ ' " 0 1 -1 10 ..1
    2147483647 99999999999 1E38 1e99 1D0 0.5 0x (1.,2.) 4HABCD 99H 'A' '' "" "a" .TRUE. .EQ. .AND.
    .NOT. *10 (*) () [] (1) [1] (1:2) (I) *2 *8 *(*) Z'FF' I X SIN LEN MAX CHAR
    \xa0 \xd0\xa1 \x01"""
_STATEMENTS = """END|END IF|ELSE|END DO|EXIT|RETURN 1|SAVE|IMPLICIT NONE
|IMPLICIT CHARACTER*(*) (A-Z)
|IMPLICIT COMPLEX (A-Z)|IMPLICIT INTEGER*1 (A-Z)|ENTRY @|ENTRY E(@)|EXTERNAL @|INTRINSIC @|SAVE @
|COMMON @|CALL @|CALL @(@)|EQUIVALENCE (@, @)|DIMENSION @(2)|DIMENSION @(@)|DIMENSION @(0)
|CHARACTER*(*) @|CHARACTER*2 @|LOGICAL @|COMPLEX*16 @|PARAMETER (@ = 1)|PARAMETER (@ = 4HABCD)
|DATA @ /1/|DATA @ /@/|@(@) = @|@ = @(@)|@ = @|ASSIGN 10 TO @|GO TO @|GO TO 10|PRINT @, @
|READ (@, *) @|DO @ = @, @|BLOCK DATA|FUNCTION @(@)|SUBROUTINE @(@, *)"""
_OPERATORS = """*END|*ELSE|*CALL @|*LOOP @|*LEAVE @|*ENTER @|*SKIP @|*LABEL @|*GOTO @|*CASE @
|*IF (@) *THEN|*ELSEIF (@) *THEN|*SELECT /@/ @, @|*PRINT *FORMAT @|*FORMAT (I5)|*BEGIN @"""
_NEW_LINES = {"fortran": _STATEMENTS, "sdf": f"{_STATEMENTS}|{_OPERATORS}|{_OPERATORS}"}


def mutated(lines: list[str], language: str, random: Random) -> list[str]:
    lines = lines.copy()
    for _ in range(random.choice((1, 1, 2, 3))):
        at = random.randrange(len(lines))
        near = lines[max(0, at - 6) : at + 6] if random.random() < 0.7 else lines
        line, words = lines[at], _WORD.findall(" ".join(near)) or ["X"]
        match random.randrange(10):
            case 0:
                edited = random.choice([[""], [line, line], [line, random.choice(lines)]])
            case 1:
                edited = [
                    random.choice((" " + line, line[1:], "\t" + line, line[: len(line) // 2]))
                ]
            case 2 | 3 | 4 if language in _NEW_LINES:
                edited = [line, _new_statement(_NEW_LINES[language], words, random)]
            case _:
                edited = [_with_another_word(line, words, random)]
        lines[at : at + 1] = edited
    return lines[: random.randint(1, len(lines))] if random.random() < 0.02 else lines


def _with_another_word(line: str, words: list[str], random: Random) -> str:
    start, end = random.choice([match.span() for match in _WORD.finditer(line)] or [(0, 0)])
    # A name for a name keeps most programs readable, so that the later stages are reached.
    alike = [word for word in words if word[0].isalnum() == line[start : start + 1].isalnum()]
    pools = (words, alike or words, alike or words, re.split("[ \n]+", _INSERTS), [""])
    new = random.choice(random.choice(pools))
    return line[: random.choice((start, start, start, end))] + new + line[end:]


def _new_statement(templates: str, words: list[str], random: Random) -> str:
    names = [word for word in words if word.isidentifier()] or ["X"]
    template = random.choice(templates.split("|")).strip()
    return " " * 7 + re.sub("@", lambda _: random.choice(names), template)
