"""Nests of two loops over matrices, whose turns often depend on each other.

Columns may be shorter than the loops, so that one runs into the next, as in old programs. That is
outside the standard, so the subscripts are written out as one, which gfortran must respect.
"""

from benchmarks.generators.sample import Dice, Sample, fixed_form

_REACH = 440
"""No subscript is further from zero."""


def generate(seed: int, statements: int = 2) -> Sample:
    dice = Dice(seed)
    arrays = f"DOUBLE PRECISION A(-{_REACH}:{_REACH}), B(-{_REACH}:{_REACH}), S, T"
    lines = [f"SUBROUTINE S{seed}(A, B, S, M, N, LD)", arrays]
    for _ in range(statements):
        lines += _nest(dice)
    lines += ["END", f"PROGRAM P{seed}", arrays, "READ *, NZ", "S = 0"]
    lines += [f"DO I = -{_REACH}, {_REACH}", "A(I) = MOD(I*I, 17)/16D0", "B(I) = MOD(I, 23)/32D0"]
    lines.append("END DO")
    for _ in range(4):
        inner, outer = dice.randint(5, 12), dice.randint(1, 13)
        column = dice.choice((1, 3, inner - 1, inner, inner + 1, 14, 20))
        lines.append(f"CALL S{seed}(A, B, S, NZ + {inner}, NZ + {outer}, NZ + {column})")
    lines += ["T = 0", f"DO I = -{_REACH}, {_REACH}", "T = T + (A(I) + 3*B(I))*(I + 999)", "END DO"]
    return Sample(fixed_form([*lines, "PRINT '(1P2E25.15E3)', S, T", "END"]))


def _nest(dice: Dice) -> list[str]:
    column = dice.pick("LD", "LD", "16", "7")
    by_rows = dice.chance(0.3)

    def element(inner: str = "I") -> str:
        own = dice.pick(inner, inner, inner, f"{inner} - 1", f"{inner} + 1", f"{inner} + 3", "2")
        outer = dice.pick("J", "J", "J", "J - 1", "J + 1", "0", "0", "1")
        row, across = (outer, own) if by_rows else (own, outer)
        return f"{dice.pick('A', 'A', 'B')}({row} + ({across})*{column})"

    target = element()
    head = [f"T = {element('1')}"]
    if dice.chance(0.3):
        head.append(f"IF ({dice.pick('T .EQ. 0', 'J .EQ. 6', 'M .EQ. 7')}) CYCLE")
    if dice.chance(0.2):
        head.append(f"{element('0')} = T/2")
    body = dice.pick(
        f"{target} = {target}/2 + T*{element()}/64",
        f"{target} = {element()}/2 - {element()}/4",
        f"T = T/2 + {element()}*{element()}/64",
    )
    tail = dice.pick("S = S/2 + T", f"{element('1')} = T/4", f"IF (T .GT. 0) {element('4')} = T/8")
    outer_range = dice.pick("1, N", "1, N", "N, 1, -1", "2, 9")
    inner_range = dice.pick("1, M", "1, M", "1, M", "M, 1, -1", "1, 18", "1, J")
    inner_loop = [f"DO I = {inner_range}", body, "END DO"]
    return [f"DO J = {outer_range}", *head, *inner_loop, tail, "END DO", "S = S + T + J"]
