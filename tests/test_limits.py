"""Below the limits, programs of every language compile. Past one, they are refused, in 2 GB."""

import re
import resource

import pytest

from cards.limits import MAX_CHAIN, MAX_NESTING, MAX_SOURCE_BYTES, MAX_SOURCE_LINES, MAX_TOKENS
from fortran_backend.f77.parse.units import MAX_STATEMENTS
from tests import harness
from tests.harness import cards
from tests.sdf.decks import main, sub


def fortran(*statements):
    return cards("READ *, I", *statements, "PRINT '(I0)', K", "END")


def sdf(*statements):
    return main("READ *, I", *statements, "PRINT '(I0)', K", "END")


def simplefortran(text, declarations=""):
    return f"integer i, k {declarations} read i {text} write k end"


def pascal(text, declarations="var"):
    return f"program t; {declarations} i, k: integer; begin read(i); {text}; write(k) end."


def dana(text, declarations=""):
    start = f"def main var i k is int {declarations} begin i := readInteger()"
    return f"{start} {text} writeInteger: k writeChar: '\\n' end"


def terms(count):
    return "+".join("i" * count)


def arms(count, form):
    return [form.format(n=n, k=count + 1 - n) for n in range(count, 0, -1)]


# Each is given 1, and prints the number beside it.
LARGE = {
    "sum.f": (fortran(f"K = {terms(2000)}"), 2000),
    "sum.sf": (simplefortran(f"k = {terms(2000)}"), 2000),
    "sum.sp": (pascal(f"k := {terms(2000)}"), 2000),
    "sum.dana": (dana(f"k := {terms(2000)}"), 2000),
    "powers.f": (fortran("K = " + "**".join("I" * 2000)), 1),
    "arms.f": (
        fortran(
            "IF (I .EQ. 0) THEN",
            *"|".join(arms(1000, "ELSE IF (I .EQ. {n}) THEN|K = {k}")).split("|"),
            "END IF",
        ),
        1000,
    ),
    "arms.sdf": (
        sdf(
            "*IF (I .EQ. 0) *THEN",
            *"|".join(arms(998, "*ELSEIF (I .EQ. {n}) *THEN|K = {k}")).split("|"),
            "*END",
        ),
        998,
    ),
    "arms.sf": (
        simplefortran(
            "".join(arms(1000, "if (i .eq. {n}) then k = {k} else ")) + "stop" + " endif" * 1000
        ),
        1000,
    ),
    "arms.p600": (pascal("".join(arms(1000, "if i = {n} then k := {k} else "))), 1000),
    "arms.dana": (
        dana("if i = 0: begin skip end" + "".join(arms(1000, " elif i = {n}: begin k := {k} end"))),
        1000,
    ),
    "nest.f": (
        fortran(
            *(
                s
                for n in range(100)
                for s in (f"DO J{n} = 1, I", "IF (I .GT. 0) THEN", "K = K + 1")
            ),
            *["END IF", "END DO"] * 100,
        ),
        100,
    ),
    "nest.sdf": (sdf(*["*IF (I .GT. 0) *THEN", "K = K + 1"] * 200, *["*END"] * 200), 200),
    "calls.sdf": (
        sdf("*CALL B0")
        + "".join(sub(f"B{n}", "K = K + I", f"*CALL B{n + 1}") for n in range(200))
        + sub("B200"),
        200,
    ),
    "nest.sf": (simplefortran("if (i .gt. 0) then k = k + 1 " * 200 + "endif " * 200), 200),
    "nest.sp": (pascal("while k < 200 do begin k := k + i; " * 200 + " end" * 200), 200),
    "nest.dana": (dana("if i > 0: begin k := k + 1 " * 200 + "end " * 200), 200),
    "parentheses.f": (
        fortran("K = " + "IABS(" * (MAX_NESTING - 9) + "I" + ")" * (MAX_NESTING - 9)),
        1,
    ),
    "brackets.p600": (pascal("k := " + "car([" * 1200 + "i" + "])" * 1200), 1),
    "routines.f": (
        fortran("CALL S0(I, K)")
        + "".join(
            cards(f"SUBROUTINE S{n}(I, K)", f"CALL S{n + 1}(I, K)", "END") for n in range(999)
        )
        + cards("SUBROUTINE S999(I, K)", "K = I", "END"),
        1,
    ),
}


@harness.both_levels
@pytest.mark.parametrize("name", LARGE)
def test_large_program(name, optimise):
    text, value = LARGE[name]
    assert harness.run(text, "1\n", name=name, optimise=optimise) == (0, f"{value}\n", "")


def in_two_gigabytes(*args, **more):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (2_000_000 << 10,) * 2)

    return harness.command("sdfc", *args, preexec_fn=limit, **more)


ARRAYS = {
    "t.f": cards("INTEGER A(25000000)") + fortran("A(25000000*I) = 7", "K = A(25000000)"),
    "t.sf": simplefortran("a(25000000*i) = 7 k = a(25000000)", ", a(25000000)"),
    "t.sp": pascal(
        "a[25000000*i] := 7; k := a[25000000]", "type r = array[1..25000000] of integer; var a: r;"
    ),
    "t.dana": dana("a[24999999*i] := 7 k := a[24999999]", "var a is int [25000000]"),
}


@pytest.mark.parametrize("name", ARRAYS)
def test_a_hundred_megabytes_of_zeros_cost_nothing_in_the_file(name, tmp_path):
    (path := tmp_path / name).write_text(ARRAYS[name])
    assert len(in_two_gigabytes("--emit", "elf", path).stdout) < 100_000
    assert in_two_gigabytes("--run", path, stdin="1\n") == (0, "7\n", "")


DEEP = MAX_NESTING + 1
DOUBLING = "".join(sub(f"B{n}", *[f"*CALL B{n + 1}"] * 2) for n in range(40)) + sub("B40", "K = 1")
TOO_LARGE = {
    "bytes.f": (lambda: " " * MAX_SOURCE_BYTES + "END", "64 MiB"),
    "lines.sdf": (lambda: "\n" * MAX_SOURCE_LINES + sdf(), "2,000,000 lines"),
    "statements.f": (lambda: "      K = 1\n" * (MAX_STATEMENTS + 1), "500,000 statements"),
    "tokens.sp": (lambda: pascal(";" * MAX_TOKENS), "1,000,000 names"),
    "tokens.dana": (lambda: dana("f " * MAX_TOKENS), "1,000,000 names"),
    "chain.f": (lambda: fortran(f"K = {terms(MAX_CHAIN + 2)}"), "20,000 operators"),
    "chain.sf": (lambda: simplefortran(f"k = {terms(MAX_CHAIN + 2)}"), "20,000 operators"),
    "chain.p600": (lambda: pascal(f"k := ca{'d' * MAX_CHAIN}r([1])"), "20,000 operators"),
    "parentheses.f": (lambda: fortran("K = " + "(" * DEEP + "I" + ")" * DEEP), "2,500 levels"),
    "blocks.f": (lambda: fortran(*["IF (I .GT. 0) THEN"] * DEEP), "2,500 levels"),
    "blocks.sf": (lambda: simplefortran("do i = 1, 2 " * DEEP), "2,500 levels"),
    "blocks.sp": (lambda: pascal("begin " * DEEP), "2,500 levels"),
    "units.p600": (lambda: pascal("", "procedure p; " * DEEP), "2,500 levels"),
    "calls.sdf": (lambda: sdf("*CALL B0") + DOUBLING, "10,000,000 cards"),
    "include.f": (lambda: cards("INCLUDE 'include.f'"), "50"),
    "array.f": (lambda: cards("REAL A(2000000000)", "END"), "1920 MiB"),
    "data.f": (lambda: cards("REAL A(20000000)", "DATA A /20000000*1./", "END"), "64 MiB"),
    "turns.f": (
        lambda: cards("REAL A(1)", "DATA ((A(1), I = 1, 1000000), J = 1, 2) /0./", "END"),
        "1,000,000 turns",
    ),
    "functions.f": (
        lambda: cards("F0(X) = X", *(f"F{n + 1}(X) = F{n}(X) + F{n}(X)" for n in range(14)), "END"),
        "50,000 terms",
    ),
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_past_a_limit(name, tmp_path):
    make, limit = TOO_LARGE[name]
    (tmp_path / name).write_text(make())
    result = in_two_gigabytes(name, cwd=tmp_path)
    place = "" if name in ("bytes.f", "lines.sdf") else r":\d+:\d+"
    assert (result.status, result.stdout) == (1, "")
    assert re.match(f"{name}{place}: error: .*the limit of {limit}", result.stderr)
    assert limit.split()[0] in (harness.ROOT / "docs" / "limits.md").read_text()
