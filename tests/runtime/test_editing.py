"""Formatted and list-directed transfers of random values, against gfortran."""

import math
from random import Random

import pytest

from tests.harness import cards
from tests.runtime.samples import (
    SCALE,
    awkward_integer,
    awkward_real,
    disagreements,
    from_hex,
    lines,
    to_hex,
)

# Every type lies over the same bytes, which a case gives or shows in hexadecimal.
VARIABLES = ("I1", "I2", "I4", "R4", "R8", "L1", "L4", "TEXT", "C4", "C8")
DECLARATIONS = (
    "INTEGER*1 I1",
    "INTEGER*2 I2",
    "INTEGER W(4)",
    "DOUBLE PRECISION R8",
    "LOGICAL*1 L1",
    "LOGICAL L4",
    "COMPLEX C4",
    "DOUBLE COMPLEX C8",
    "CHARACTER TEXT*6, FORM*60, LINE*900",
    f"EQUIVALENCE (W, {', '.join(VARIABLES)})",
)
SCALARS = VARIABLES[:-2]


def on_chosen_variable(statement):
    return [f"IF (K .EQ. {k}) {statement} {name}" for k, name in enumerate(VARIABLES)]


def words(rng, name):
    """A random value for a variable, as the four words of W."""
    size = 6 if name == "TEXT" else int(name[1])
    if name[0] in "RC":
        parts = (to_hex(awkward_real(rng, size), size) for _ in range(2))
        data = b"".join(bytes.fromhex(part)[::-1] for part in parts)
    elif name[0] == "I":
        data = awkward_integer(rng, size).to_bytes(size, "little", signed=True)
    else:
        data = bytes(rng.choices(b"ab YZ'1", k=6) if name == "TEXT" else [rng.randrange(2)])
    return "".join(data.ljust(16, b"\0")[at : at + 4][::-1].hex().upper() for at in (0, 4, 8, 12))


def is_near_a_step(x, digits):
    """Where G editing changes its layout, which gfortran finds in rounded arithmetic."""
    if not 0 < abs(x) < 1e30:
        return False
    power = 10 ** round(math.log10(abs(x)))
    return abs(x) != power and math.isclose(abs(x), power * (1 - 10**-digits / 2), rel_tol=2e-7)


def real_descriptor(rng, x):
    digits = rng.choice([rng.randint(0, 4), rng.randint(1, 20)])
    width = max(1, digits + rng.randint(-1, 12))
    letter = rng.choice(["F", "F", "E", "D", "G", "G", "ES"])
    if letter == "F":
        width = rng.choice([width, width, width, 0, 60])
        # With a negative scale factor gfortran can lose a minus sign, or give one to zero.
        least = -5 if math.copysign(1, x) > 0 else 0
        return f"{rng.choice([0, 0, rng.randint(least, 5)])}PF{width}.{digits}"
    digits = max(digits, int(letter != "ES"))
    if letter == "G" and is_near_a_step(x, digits):
        letter = "E"
    scale = rng.choice([0, 1, rng.randint(1 - max(digits, 1), digits + 1)])
    exponent = f"E{rng.randint(1, 4)}" if letter != "D" and rng.random() < 0.3 else ""
    return f"{scale}P{letter}{width}.{digits}{exponent}"


def output_case(rng, name):
    """A variable, its value and a format."""
    value = words(rng, name)
    width = rng.randint(1, 13)
    least = rng.choice(["", f".{rng.randint(0, width)}"])
    if name[0] == "R":
        x = from_hex(value[:8] if name == "R4" else value[8:16] + value[:8])
        descriptor = real_descriptor(rng, x)
    elif name[0] == "I":
        descriptor = rng.choice(
            [f"{letter}{width}{least}" for letter in "IIIOZ"]
            + [f"{rng.choice('IOZ')}0{least}", f"G{width}.3"]
        )
    else:
        descriptor = rng.choice([f"G{width}.2", *[f"{'L' if name[0] == 'L' else 'A'}{width}"] * 3])
    sign = rng.choice(["", "", "SP,", "SP,SS,", "SP,S,"])
    move = rng.choice(["", "", "", "3X,", "T5,", "TR2,", "'abc',TL2,", "4Hit's,T2,", "TL9,"])
    end = rng.choice(["", ",2X", ",:,1H!", ",T30,1H."])
    return name, value, f"('[',{sign}{move}{descriptor},']'{end})"


def test_output_by_run_time_formats():
    rng = Random(1)
    names = rng.choices([*SCALARS, *["R4", "R8"] * 5], k=3000 * SCALE)
    cases = [output_case(rng, name) for name in names]
    given = lines(f"{VARIABLES.index(name)}{value}{form}" for name, value, form in cases)
    program = cards(
        *DECLARATIONS,
        "1 READ (*, '(I1,4Z8,A)', END=2) K, W, FORM",
        *on_chosen_variable("PRINT FORM,"),
        "GO TO 1",
        "2 END",
    )
    assert disagreements(program, cases, given) == []


def test_output_by_constant_formats():
    rng = Random(2)
    names = rng.choices([*SCALARS, "R4", "R8"], k=200)
    cases = [output_case(rng, name) for name in names]
    statements = []
    for label, (name, _, form) in enumerate(cases, 1):
        statements += ["READ '(4Z8)', W", f"PRINT {label}, {name}", f"{label} FORMAT {form}"]
    program = cards(*DECLARATIONS, *statements, "END")
    assert disagreements(program, cases, lines(case[1] for case in cases)) == []


def test_list_directed_output():
    rng = Random(3)
    names = rng.choices([*VARIABLES, "R4", "R8", "C4", "C8"], k=1000 * SCALE)
    cases = [f"{VARIABLES.index(name)}{words(rng, name)}" for name in names]
    program = cards(
        *DECLARATIONS,
        "1 READ (*, '(I1,4Z8)', END=2) K, W",
        *(f"IF (K .EQ. {k}) PRINT *, {n}, {n}, 'a', {n}" for k, n in enumerate(VARIABLES)),
        "GO TO 1",
        "2 END",
    )
    assert disagreements(program, cases) == []


def digit_string(rng, most, digits="0123456789"):
    return "".join(rng.choices(digits, k=rng.randint(1, most)))


def constant(rng, name):
    """Text that is a value of the variable's type, though it may be out of range."""
    sign = rng.choice(["", "", "-", "+"])
    if name[0] == "I":
        return sign + rng.choice([digit_string(rng, 2), digit_string(rng, 3 * int(name[1]))])
    if name[0] == "L":
        return rng.choice(["T", "F", ".TRUE.", ".false.", "t", ".F", ".Fine", ".true"])
    if name[0] == "C":
        return f"({constant(rng, 'R')}{rng.choice([',', ' , '])}{constant(rng, 'R')})"
    if name == "TEXT":
        return rng.choice(["'a b'", "'it''s'", '"a,b/c"', "word", "'longer than six'", "''", "12"])
    if rng.random() < 0.03:
        return rng.choice([sign + "Inf", sign + "INFINITY", sign + "inf"])
    whole, part = digit_string(rng, rng.choice([3, 12])), digit_string(rng, rng.choice([3, 20]))
    power = rng.choice([rng.randrange(10), rng.randrange(50), rng.randrange(330)])
    marks = ["E", "e", "D", "d", "E+", "E-", "D-", "+", "-"]
    exponent = rng.choice(["", f"{rng.choice(marks)}{power}"])
    return sign + rng.choice([whole, f"{whole}.", f".{part}", f"{whole}.{part}"]) + exponent


def input_case(rng, name):
    letter = {"I": "I", "L": "L", "T": "A"}.get(name[0]) or rng.choice(["F", "E", "D", "G", "ES"])
    field = constant(rng, name)
    if letter == "I" and rng.random() < 0.3:
        letter = rng.choice("OZ")
        field = digit_string(rng, 2 * int(name[1]), "01234567" + "89ABCdef" * (letter == "Z"))
    elif rng.random() < 0.05 and letter != "A":
        field = rng.choice(["", "??", "1?", "1.2.3"])
    blanks = rng.choice(["", "BN,", "BZ,"])
    if letter != "A" and rng.random() < 0.3 and field[-1:].isdigit():
        # Not among an exponent's digits, where zeros would pass gfortran's limit of 9999.
        at = rng.randint(0, min(len(field), 2))
        field = f"{field[:at]} {field[at:]}"
    padding = 0 if blanks == "BZ," and name[0] == "R" else rng.randrange(3)
    field = " " * rng.randint(not field, 2) + field + " " * padding
    width, rest = len(field), rng.choice(["", "77"])
    if letter != "A" and field.strip() and rng.random() < 0.1:
        width, rest = width + 3, ",77"
    digits = f".{rng.randint(0, 6)}" if name[0] == "R" else ""
    scale = rng.choice(["", "", f"{rng.randint(-4, 4)}P,"])
    move, skipped = rng.choice([("", ""), ("2X,", "99"), ("T4,", "999"), ("TR2,TL1,", "9")])
    if not field.strip():
        # gfortran cannot tab back from among an internal record's last blanks.
        move = skipped = ""
    form = f"({blanks}{scale}{move}{letter}{width}{digits})"
    return f"#{VARIABLES.index(name)}{form}\n{skipped}{field}{rest}"


@pytest.mark.parametrize("unit", ["*", "LINE"])
def test_formatted_input(unit):
    rng = Random(unit)
    # gfortran trims an internal record's blanks, and so misplaces A and L fields.
    names = [*(SCALARS if unit == "*" else SCALARS[:5]), *["R4", "R8"] * 3]
    cases = [input_case(rng, name) for name in rng.choices(names, k=2000 * SCALE)]
    program = cards(
        *DECLARATIONS,
        # After an error gfortran stays within the record, so look for the next case's mark.
        "1 READ (*, '(A1,A1,A)', END=2) TEXT, LINE(1:1), FORM",
        "IF (TEXT .NE. '#') GO TO 1",
        "K = ICHAR(LINE(1:1)) - ICHAR('0')",
        "READ '(A)', LINE" if unit == "LINE" else "CONTINUE",
        "W(1) = 7",
        "W(2) = 7",
        *on_chosen_variable(f"READ ({unit}, FORM, IOSTAT=IOS)"),
        "IF (IOS .EQ. 0) PRINT '(2Z9)', W(2), W(1)",
        "IF (IOS .NE. 0) PRINT *, 'refused', IOS",
        "GO TO 1",
        "2 END",
    )
    assert disagreements(program, cases) == []


def value_list(rng, name):
    """Four values or more, some of them null or repeated, over one record or several."""
    text = rng.choice(["", "", " ", ",", " ,"])
    for _ in range(4):
        value = constant(rng, name)
        # gfortran can miscount nulls after a logical value.
        nulls = [] if name[0] == "L" else ["1*", "2*"]
        text += rng.choice([value, value, value, f"2*{value}", *nulls])
        text += rng.choice([",", ",", " ", " , ", "\t", ",,", ", ,", "\n", ",\n", " \n\n ", " /"])
    return text + " /"


@pytest.mark.parametrize("name", VARIABLES)
def test_list_directed_input(name):
    rng = Random(name)
    cases = [value_list(rng, name) for _ in range(300 * SCALE)]
    types = {"I": "INTEGER", "R": "REAL", "L": "LOGICAL", "C": "COMPLEX"}
    size = 6 if name == "TEXT" else int(name[1]) * (2 if name[0] == "C" else 1)
    program = cards(
        f"{types.get(name[0], 'CHARACTER')}*{size} A(4)",
        "INTEGER W(16)",
        "CHARACTER MARK*4",
        "EQUIVALENCE (A, W)",
        "1 READ (*, '(A)', END=3) MARK",
        "IF (MARK .NE. 'next') GO TO 1",
        "DO 2 I = 1, 16",
        "2 W(I) = 0",
        "READ (*, *, IOSTAT=IOS) A",
        "IF (IOS .EQ. 0) PRINT '(16Z9)', W",
        "IF (IOS .NE. 0) PRINT *, 'refused', IOS",
        "GO TO 1",
        "3 END",
    )
    assert disagreements(program, cases, lines(f"next\n{case}\n" for case in cases)) == []
