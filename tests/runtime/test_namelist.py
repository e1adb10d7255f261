"""NAMELIST input and output: random groups against gfortran, and where the two differ."""

from random import Random

import pytest

from tests import harness
from tests.runtime.samples import SCALE, lines

# Each member's type, and the bounds of its dimensions.
MEMBERS = {
    "I": ("I", ()),
    "I2": ("I", ((1, 3),)),
    "IV": ("I", ((-2, 11),)),
    "M": ("I", ((0, 2), (1, 2), (2, 3))),
    "X": ("R", ()),
    "E1": ("R", ((1, 8),)),
    "D_2": ("R", ((1, 2), (1, 3))),
    "FLAG": ("L", ()),
    "L": ("L", ((1, 4),)),
    "Z": ("Z", ((1, 2),)),
    "S": ("C", ()),
    "C": ("C", ((1, 7),)),
}
CLEARED = {"L": ".FALSE.", "C": "'-'"}
LENGTH = 5
LAST_LINE = "="
# Each case is copied to a file of its own, so that an error in one does not reach the next.
PROGRAM = harness.cards(
    "INTEGER IV(-2:11), M(0:2, 2, 2:3)",
    "INTEGER*2 I2(3)",
    "REAL E1(8)",
    "DOUBLE PRECISION D_2(2, 3)",
    "LOGICAL FLAG, L(4)",
    "COMPLEX Z(2)",
    f"CHARACTER*{LENGTH} S, C(7), LINE*400",
    f"NAMELIST /G/ {', '.join(MEMBERS)}",
    "10 OPEN (1, STATUS='SCRATCH')",
    "20 READ (*, '(A)', END=30) LINE",
    f"IF (LINE .NE. '{LAST_LINE}') WRITE (1, '(A)') LINE(:LEN_TRIM(LINE))",
    f"IF (LINE .NE. '{LAST_LINE}') GOTO 20",
    *(f"{name} = {CLEARED.get(type_, 0)}" for name, (type_, _) in MEMBERS.items()),
    "REWIND 1",
    "READ (1, G, IOSTAT=K)",
    "PRINT *, K",
    "IF (K .EQ. 0) READ (1, '(A)') LINE",
    "IF (K .EQ. 0) PRINT *, LINE(:9)",
    "WRITE (*, G)",
    f"PRINT '(A)', '{LAST_LINE}'",
    "CLOSE (1)",
    "GOTO 10",
    "30 END",
)


def value(rng, type_):
    if type_ == "I":
        return rng.choice(["", "", "+", "-"]) + str(rng.randrange(1000))
    if type_ == "R":
        forms = ["{}", "{}.", ".{}", "-{}.25", "{}E-3", "1.{}d+12", "{}+2"]
        return rng.choice(forms).format(rng.randrange(1000))
    if type_ == "L":
        return rng.choice(["T", "f", ".TRUE.", ".false.", ".t", ".F."])
    if type_ == "Z":
        return rng.choice(["({},{})", "( {} , {} )", "({},\n{})"]).format(
            value(rng, "R"), value(rng, "R")
        )
    quote = rng.choice("'\"")
    text = "".join(rng.choices("abXY 1,/=*'\"$", k=rng.randrange(LENGTH + 1)))
    return quote + text.replace(quote, 2 * quote) + quote


def target(rng, name):
    """A member or a part of one, and how many values it can take."""
    type_, bounds = MEMBERS[name]
    form = rng.choice(["whole", "element", "section"]) if bounds else "whole"
    count, subscripts = 1, []
    for lower, upper in bounds:
        first, last = sorted(rng.randint(lower, upper) for _ in range(2))
        step = rng.randint(1, 3)
        choices = [
            (":", upper - lower + 1),
            (f"{first}:", upper - first + 1),
            (f":{last}", last - lower + 1),
            (f"{first}:{last}:{step}", (last - first) // step + 1),
            (f"{last}:{first}:-{step}", (last - first) // step + 1),
        ]
        element = (str(first), upper - first + 1 if len(bounds) == 1 else 1)
        text, extent = {"whole": choices[0], "element": element}.get(form) or rng.choice(choices)
        subscripts.append(text)
        count *= extent
    text = name if form == "whole" else f"{name}({','.join(subscripts)})"
    if type_ == "C" and (form != "whole" or not bounds) and rng.random() < 0.3:
        text += rng.choice(["(2:4)", "(:2)", "(3:)"])
        count = 1 if form == "element" else count
    return rng.choice([text, text.lower()]), count


def assignment(rng):
    name = rng.choice(list(MEMBERS))
    text, room = target(rng, name)
    text += rng.choice(["=", " = ", "= "])
    left = rng.randint(1, room)
    while left:
        count = rng.choice([1, 1, rng.randint(1, left)])
        left -= count
        repeat = f"{count}*" if count > 1 else ""
        # gfortran takes a comma that begins a line for one more null value.
        if left and rng.random() < 0.15 and not text.endswith("\n "):
            text += f"{repeat},"
        else:
            text += repeat + value(rng, MEMBERS[name][0])
            text += rng.choice([",", ", ", " ", " , ", ",\n ", "\n "]) if left else ""
    # After a LOGICAL value, gfortran can take a remark for the next name.
    remarks = [] if MEMBERS[name][0] == "L" else [" ! a remark\n", ", ! I = 1\n"]
    return text + rng.choice([",", ", ", " ", "\n", ",\n ", *remarks])


def case(rng):
    mark = rng.choice("&$")
    before = rng.choice(["", "", "a title\n", " &GG I=1 /\n", " $H X=2 $END\n", "! &G I=3 /\n"])
    opening = rng.choice(["", " "]) + mark + rng.choice("Gg") + rng.choice([" ", "\n"])
    body = "".join(assignment(rng) for _ in range(rng.randint(0, 5)))
    mistake = rng.choice(["Q=1 ", "IV(12)=1 ", "M(1)=1 ", "I=X1 ", "S(0:1)='a' ", "I 1 "])
    closing = rng.choice(["/", " / unread", f" {mark}END", f" {mark}end"])
    return before + opening + body + mistake * (rng.random() < 0.1) + closing + "\nnext"


def outputs(run, cases):
    result = run(PROGRAM, lines(f"{each}\n{LAST_LINE}" for each in cases))
    assert (result.status, result.stderr) == (0, "")
    return result.stdout.split(f"\n{LAST_LINE}\n")[:-1]


def test_random_groups_are_read_and_written_as_by_gfortran():
    rng = Random(13)
    cases = [case(rng) for _ in range(400 * SCALE)]
    ours, theirs = outputs(harness.run, cases), outputs(harness.gfortran, cases)
    for given, our, their in zip(cases, ours, theirs, strict=True):
        assert our == their, given


@harness.both_levels
def test_internal_procedures_have_their_hosts_groups_and_their_own(optimise):
    program = harness.cards(
        *("INTEGER A(3)", "DATA A /3*0/", "CALL S(A, 3)", "PRINT *, A", "END"),
        *("RECURSIVE SUBROUTINE S(V, N)", "INTEGER V(N), W(N)", "CHARACTER*2 C(2)"),
        *("NAMELIST /G/ V, W", "CALL INNER", "PRINT *, W", "CONTAINS", "SUBROUTINE INNER"),
        *("NAMELIST /H/ N, C", "C = 'a'", "READ (*, G)", "WRITE (*, H, DELIM='NONE')"),
        *("END SUBROUTINE", "END"),
    )
    given = "&G V=4,5 W=3*7 /\n"
    assert harness.run(program, given, optimise=optimise) == harness.gfortran(program, given)


def read(text):
    program = harness.cards(
        "INTEGER A(2, 2)",
        "LOGICAL T(2), F",
        "NAMELIST /G/ A, T, F, I$",
        "READ (*, G)",
        "PRINT '(5I2, 3L2)', A, I$, T, F",
        "END",
    )
    return harness.run(program, text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (" $G A=1,2 $", "1 2 0 0 0 F F F"),
        (" $G A=1,2$END", "1 2 0 0 0 F F F"),
        (" $G I$=5$", "0 0 0 0 5 F F F"),
        ("&G A(2,1)=1,2,3 /", "0 1 2 3 0 F F F"),
        ("&G A (1, 2) = 4 /", "0 0 4 0 0 F F F"),
        ("&G A=1, ! one\n 2 /", "1 2 0 0 0 F F F"),
        ("&G A=1\n ,2 /", "1 2 0 0 0 F F F"),
        ("&G T=T F=T T(2)=T /", "0 0 0 0 0 T T T"),
        ("&G A=1;2;;4,,, 9* /", "1 2 0 4 0 F F F"),
    ],
)
def test_old_decks_mean_what_they_say(text, expected):
    assert read(text) == (0, f" {expected}\n", "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("&G B=1 /", 'expected a name of the NAMELIST group: "B=1 /"'),
        ("&G A=5*1 /", 'too many values in the input for: "A"'),
        ("&G A=0*1 /", 'a repeat count is zero for: "A"'),
        ("&G A(3,1)=1 /", 'bad subscript in the input for: "A"'),
        ("&G A(1:2:0,1)=1 /", 'bad subscript in the input for: "A"'),
        ("&G F(1)=T /", 'expected = in the input after: "F"'),
        ("&G A=1.5 /", 'bad integer in the input: "1.5"'),
        ("&G A=1\n&H", 'the NAMELIST group has not ended before: "&H"'),
        ("&G A=1", "end of file"),
        ("&H A=1 /", "end of file"),
    ],
)
def test_an_error_says_what_is_wrong(text, message):
    assert read(text) == (2, "", f"t.f:4: error: {message} (unit 5)\n")
