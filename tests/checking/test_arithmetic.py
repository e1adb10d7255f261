"""--check-all's checks of arithmetic. Python's integers and IEEE 754 say what is a mistake."""

import math
import random

import pytest

from fortran_backend.checking.kinds import ALL_KINDS, Kind
from fortran_backend.ir.evaluate import quotient
from fortran_backend.mips.elf import write_elf
from sdfc.api import run_executable
from tests import harness
from tests.harness import both_levels, cards

MOST, LEAST = 2**31 - 1, -(2**31)
DECLARATIONS = (
    "INTEGER*1 I1, J1", "INTEGER*2 I2, J2", "INTEGER*8 I8, J8", "DOUBLE PRECISION D, E",
    "COMPLEX C, B", "COMPLEX*16 Z, W", "DIMENSION A(3), M(3)",
)  # fmt: skip


class Menu:
    """One program with many statements. Its input picks one, and gives that one's variables."""

    def __init__(self, statements, optimise, kinds=ALL_KINDS):
        lines = [*DECLARATIONS, "READ *, KASE"]
        self._cases = {}
        for number, (inputs, statement) in enumerate(dict.fromkeys(statements)):
            lines += [f"IF (KASE .EQ. {number}) THEN", f"READ *, {inputs}", statement]
            self._cases[inputs, statement] = number, len(lines)
            lines.append("END IF")
        text = cards(*lines, "END")
        made = harness.compilation(text, optimise=optimise, check=True, kinds=kinds)
        self._program = write_elf(made.program())

    def error(self, inputs, statement, values):
        """The message, which must name the statement's line; None if all goes well."""
        number, line = self._cases[inputs, statement]
        result = run_executable(self._program, f"{number}\n{values}\n".encode(), "t.f")
        if result == (0, "", ""):
            return None
        assert result.status == 2 and result.stderr.startswith(f"t.f:{line}: error: "), result
        return result.stderr.removeprefix(f"t.f:{line}: error: ").removesuffix("\n")


def overflow(operation, name):
    return f"integer overflow in {operation}, assigning to {name} [overflow]"


def too_large(bits, name):
    return f"a real is too large for an integer of {bits} bits, assigning to {name} [conversion]"


def real(kind, operation, name="X"):
    what = {
        "real-overflow": "real overflow",
        "invalid": "invalid operands",
        "real-division": "an infinite result",
    }[kind]
    return f"{what} in {operation}, assigning to {name} [{kind}]"


BY_ZERO = "real division by zero, assigning to {} [real-division]".format

# The variables read, the statement, values that are sound, values that are not, and the message.
CASES = [
    ("I", "K = I + 1", MOST - 1, MOST, overflow("an addition", "K")),
    ("I", "K = -2 - I", MOST - 1, MOST, overflow("a subtraction", "K")),
    ("I", "K = I*(-3)", -715827882, -715827883, overflow("a multiplication", "K")),
    ("I", "K = I**2", -46340, -46341, overflow("a power", "K")),
    ("I", "K = I**31", -2, 2, overflow("a power", "K")),
    ("I", "K = 2**I", 30, 31, overflow("a power", "K")),
    ("I", "K = -I", -MOST, LEAST, overflow("a negation", "K")),
    ("I", "K = ABS(I)", -MOST, LEAST, overflow("ABS", "K")),
    ("I, J", "K = SIGN(I, J)", f"{LEAST} -1", f"{LEAST} 0", overflow("SIGN", "K")),
    ("I, J", "K = DIM(I, J)", f"{MOST} 0", f"{MOST} -1", overflow("DIM", "K")),
    ("I8", "I8 = ABS(I8)", LEAST, -(2**63), overflow("ABS", "I8")),
    ("I8", "K = I8", LEAST, MOST + 1, overflow("a conversion", "K")),
    ("I8", "I2 = I8", -32768, 2**32, overflow("a conversion", "I2")),
    ("I", "I2 = I", 32767, 32768, overflow("a conversion", "I2")),
    ("I", "I1 = I", -128, -129, overflow("a conversion", "I1")),
    ("I1", "I1 = -I1", -127, -128, overflow("a negation", "I1")),
    ("M", "K = SUM(M)", f"{MOST} -1 1", f"{MOST} 0 1", overflow("an addition", "K")),
    ("M", "M = M*2", "1 2 3", f"1 2 {2**30}", overflow("a multiplication", "M")),
    ("I", "IF (I + I .EQ. 1) STOP", 1, MOST, "integer overflow in an addition [overflow]"),
    ("I, J", "K = I**J", "0 0", "0 -1",
     "zero is raised to a negative power, assigning to K [invalid]"),
    ("D", "K = D", 2147483647.9, 2147483648.0, too_large(32, "K")),
    ("D", "K = INT(D)", -2147483648.9, -2147483649.0, too_large(32, "K")),
    ("D", "K = NINT(D)", 2147483647.4, 2147483647.5, too_large(32, "K")),
    ("D", "K = FLOOR(D)", -2147483648.0, -2147483648.1, too_large(32, "K")),
    ("D", "K = CEILING(D)", 2147483647.0, 2147483647.1, too_large(32, "K")),
    ("X", "I8 = X", float(-(2**63)), float(2**63), too_large(64, "I8")),
    ("X", "I2 = X", 32767.5, "Inf", too_large(16, "I2")),
    ("C", "K = C", "(1,1E30)", "(1E30,1)", too_large(32, "K")),
    ("X", "K = X", 0, "NaN", "a NaN is converted to an integer, assigning to K [conversion]"),
    ("X, Y", "X = X + Y", "Inf 1", "3E38 3E38", real("real-overflow", "an addition")),
    ("X, Y", "X = X - Y", "NaN Inf", "Inf Inf", real("invalid", "a subtraction")),
    ("X, Y", "X = X*Y + 1", "1E-30 1E-30", "1E30 1E30", real("real-overflow", "a multiplication")),
    ("X, Y", "X = 1/(X*Y)", "Inf 2", "1E30 1E30", real("real-overflow", "a multiplication")),
    ("X, Y", "X = X*Y", "NaN 0", "Inf 0", real("invalid", "a multiplication")),
    ("X, Y", "X = X/Y", "Inf 0", "1 0", BY_ZERO("X")),
    ("X, Y", "X = X/Y", "0 1", "0 0", real("invalid", "a division")),
    ("X, Y", "X = X/Y", "1E-30 1E30", "1E30 1E-30", real("real-overflow", "a division")),
    ("D, E", "D = D*E", "1D30 1D30", "1D300 1D30", real("real-overflow", "a multiplication", "D")),
    ("D", "X = D", "-Inf", "1D39", real("real-overflow", "a conversion")),
    ("X", "X = SQRT(X)", "NaN", -1, real("invalid", "SQRT")),
    ("X", "X = LOG(X)", "Inf", 0, real("real-division", "LOG")),
    ("X", "X = LOG10(X)", 1, -1, real("invalid", "LOG10")),
    ("X", "X = EXP(X)", -1000, 1000, real("real-overflow", "EXP")),
    ("D", "D = ASIN(D)", 1, 1.5, real("invalid", "ASIN", "D")),
    ("X, Y", "X = MOD(X, Y)", "0 1", "1 0", real("invalid", "MOD")),
    ("X, Y", "X = X**Y", "-2 2", "-2 .5", real("invalid", "a power")),
    ("X, I", "X = X**I", "1E30 -2", "0 -2", real("real-division", "a power")),
    ("C, B", "C = C*B", "(NaN,0) (1,1)", "(1E30,1E30) (1E30,1E30)",
     real("real-overflow", "a multiplication", "C")),
    ("C, B", "C = C + B", "(1,Inf) (1,1)", "(1,3E38) (1,3E38)",
     real("real-overflow", "an addition", "C")),
    ("Z, W", "Z = Z/W", "(1,1) (0,1)", "(1,1) (0,0)", BY_ZERO("Z")),
    ("C", "C = LOG(C)", "(-1,0)", "(0,0)", real("real-division", "LOG", "C")),
    ("C", "X = ABS(C)", "(1E30,1E30)", "(3E38,3E38)", real("real-overflow", "ABS")),
    ("A", "X = PRODUCT(A)", "1 2 3", "1E30 1E30 1", real("real-overflow", "a multiplication")),
]  # fmt: skip


@both_levels
def test_each_mistake_is_caught_and_its_look_alike_is_not(optimise):
    menu = Menu([case[:2] for case in CASES], optimise)
    for inputs, statement, sound, wrong, message in CASES:
        assert menu.error(inputs, statement, sound) is None, statement
        assert menu.error(inputs, statement, wrong) == message, statement


@pytest.mark.parametrize(
    "kind", [Kind.OVERFLOW, Kind.CONVERSION, Kind.REAL_OVERFLOW, Kind.REAL_DIVISION, Kind.INVALID]
)
def test_a_kind_is_turned_off_alone(kind):
    cases = {case[-1].split()[-1]: case for case in CASES}.values()
    menu = Menu([case[:2] for case in cases], False, ALL_KINDS - {kind})
    assert any(case[-1].endswith(f"[{kind}]") for case in cases)
    for inputs, statement, _, wrong, message in cases:
        expected = None if message.endswith(f"[{kind}]") else message
        assert menu.error(inputs, statement, wrong) == expected, statement


EXACT = {
    "+": lambda x, y: x + y,
    "-": lambda x, y: x - y,
    "*": lambda x, y: x * y,
    "/": quotient,
    "**": lambda x, y: x**y,
}


def operands_near_the_limit(chance, operator, limit):
    if operator == "/":
        return chance.choice([-limit, 1 - limit]), chance.choice([-1, -1, 1, -2])
    sign, nudge = chance.choice([-1, 1]), chance.randint(-1, 1)
    if operator == "**":
        y = chance.randint(2, limit.bit_length())
        return sign * (round(limit ** (1 / y)) + nudge), y
    x = chance.choice([-1, 1]) * chance.randint(2, 2 ** chance.randint(1, limit.bit_length() - 2))
    y = {"+": sign * limit - x, "-": x - sign * limit, "*": sign * limit // x}[operator] + nudge
    return x, max(-limit, min(y, limit - 1))


@both_levels
def test_overflow_is_reported_just_when_the_exact_result_does_not_fit(optimise):
    names = {8: ("I1", "J1"), 16: ("I2", "J2"), 32: ("I", "J"), 64: ("I8", "J8")}
    statements = {
        (bits, operator): (f"{x}, {y}", f"{x} = {x} {operator} {y}")
        for bits, (x, y) in names.items()
        for operator in EXACT
    }
    menu, chance = Menu(statements.values(), optimise), random.Random(int(optimise))
    for (bits, operator), statement in statements.items():
        limit = 2 ** (bits - 1)
        for _ in range(6):
            x, y = operands_near_the_limit(chance, operator, limit)
            fits = -limit <= EXACT[operator](x, y) < limit
            assert (menu.error(*statement, f"{x} {y}") is None) == fits, (statement, x, y)


@both_levels
@harness.emulator_and_spim
def test_what_only_looks_like_a_mistake(machine, optimise):
    text = cards(
        "INTEGER*1 B", "INTEGER*2 H", f"DIMENSION A({MOST - 2}:{MOST})", "READ *, I, X, Y", "N = 0",
        "DO 10 J = I - 2, I", "A(J) = X", "10 N = N + 1",
        "DO 20 J = -I, I, I", "20 N = N + 1",
        "B = 200", "H = 1", "H = ISHFT(H, 15)",
        "PRINT *, N, B, H, ISHFT(I, 1), IBSET(0, 31), MOD(-I - 1, -1)",
        "PRINT *, -A(I)*2 + 1, 1/X, Y*2, SQRT(X), TINY(X)*TINY(X)", "END",
    )  # fmt: skip
    settings = {"machine": machine, "optimise": optimise, "check": True, "kinds": ALL_KINDS}
    status, output, errors = harness.run(text, f"{MOST} Inf NaN\n", **settings)
    assert (status, errors) == (0, "")
    numbers = [*map(float, output.split())]
    assert numbers[:8] == [6, -56, -32768, -2, LEAST, 0, -math.inf, 0]
    assert math.isnan(numbers[8]) and numbers[9:] == [math.inf, 0]


@both_levels
@pytest.mark.parametrize(
    ("statement", "kind"),
    [
        ("I = NINT(X)", "conversion"),
        ("X = SQRT(-Y)", "invalid"),
        ("X = 1E30*1E30", "real-overflow"),
    ],
)
def test_in_spim(statement, kind, optimise):
    text = cards("READ *, X, Y", statement, "END")
    settings = {"machine": "spim", "optimise": optimise, "check": True, "kinds": ALL_KINDS}
    status, output, errors = harness.run(text, "NaN 1\n", **settings)
    assert (status, output) == (2, "")
    assert errors.startswith("t.f:2: error: ") and errors.endswith(f" [{kind}]\n")


def test_an_intrinsic_that_is_passed():
    text = cards(
        "INTRINSIC SQRT", "CALL S(SQRT)", "END", "SUBROUTINE S(F)", "PRINT *, F(-1.)", "END"
    )  # fmt: skip
    assert harness.run(text, check=True, kinds=ALL_KINDS).stderr.splitlines() == [
        "t.f:1: error: invalid operands in SQRT [invalid]",
        "  in S, at t.f:5",
        "  called from the main program, at t.f:2",
    ]


SQUARING = {
    "t.dana": "def main\n  var n is int\n  n := readInteger()\n  n := n * n\n  writeInteger: n\n",
    "t.sp": "program p;\nvar n: integer;\nbegin read(n);\nn := n * n;\nwrite(n) end.\n",
    "t.p600": "program p;\nvar n: integer;\nbegin read(n);\nn := n * n;\nwrite(n) end.\n",
    "t.sf": "integer n\n\nread n\nn = n * n\nwrite n\nend\n",
}


@both_levels
@pytest.mark.parametrize("name", SQUARING)
def test_overflow_in_the_course_languages(name, optimise):
    def run(number, kinds):
        settings = {"name": name, "optimise": optimise, "check": True, "kinds": kinds}
        return harness.run(SQUARING[name], f"{number}\n", **settings)

    assert run(46340, ALL_KINDS).stdout.strip() == str(46340**2)
    assert run(46341, ALL_KINDS) == (
        2,
        "",
        f"{name}:4: error: {overflow('a multiplication', 'n')}\n",
    )
    assert run(65536, ALL_KINDS - {Kind.OVERFLOW}).stdout.strip() == "0"


def test_a_byte_of_dana_wraps():
    text = "def main\n  var b is byte\n  b := '\\xff'\n  writeByte: b + b\n"
    assert harness.run(text, name="t.dana", check=True, kinds=ALL_KINDS) == (0, "254", "")
