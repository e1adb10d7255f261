"""The directives of `.F` files."""

import random

import pytest

import sdfc
from tests import harness
from tests.fortran.marked import place_of_mark
from tests.harness import cards

PROGRAM = """\
/* A header's comment,
   on two lines. */
#define N 3
#define TEXT 'N is' /* and N stays */
#define TWICE (2*N)
#define SUM N + \\
  TWICE
#define EMPTY
#define SQUARE(X) X*X
#define JOINED K/**/K
C     It's a comment, with N
      PROGRAM P
      KK = 8; n = 5; SQUARE = 2
      PRINT *, TEXT, N, n, "N", SUM EMPTY, JOINED, __LINE__, SQUARE
#undef N
#define N 4
      PRINT *, TWICE,
#if defined(GIVEN) && GIVEN > 6 /* why
   not */
#  ifndef FLAG
     + 'no flag'
#  elif FLAG == 1
     + 'flag', GIVEN
#  else
#    error not here
#  endif
#elif 1/0
#else
#  if ) nonsense
#  unknown
#  endif
#endif /* GIVEN */
#
#ifdef __GFORTRAN__
      PRINT *, 1 /* inside */ + N
#endif
      END
"""


def test_a_program_agrees_with_gfortran():
    expected = harness.gfortran(PROGRAM, "", "-x", "f77-cpp-input", "-DGIVEN=7", "-DFLAG")
    assert sdfc.run(PROGRAM, name="t.F", define=["GIVEN=7", "FLAG"]) == expected


OPERANDS = ["0", "1", "2", "7", "010", "0x1F", "3u", "5L", "OTHER", "TWO", "defined(TWO)"]


def expression(dice, depth):
    if depth == 0:
        return dice.choice(OPERANDS)
    a, b, c = (expression(dice, dice.randrange(depth)) for _ in range(3))
    mark = dice.choice(["||", "&&", "|", "^", "&", "==", "!=", "<", "<=", ">", ">=", "+", "-", "*"])
    return dice.choice(
        [
            *[f"{a} {mark} {b}", f"({a} {mark} {b})"] * 3,
            f"{dice.choice('-+~!')} {a}",
            f"({a} ? {b} : {c})",
            f"{a} {dice.choice('/%')} (({b}) | 1)",
            f"({a} {dice.choice(['<<', '>>'])} 3)",
        ]
    )


def test_conditions_agree_with_gfortran():
    dice = random.Random(1)
    tests = [f"({expression(dice, 4)}) {dice.choice(['> 0', '& 2', '< 0'])}" for _ in range(300)]
    arms = (f"#if {test}\n      PRINT *, {n}\n#endif\n" for n, test in enumerate(tests))
    text = "#define TWO 1 + 1\n" + "".join(arms) + cards("END")
    assert sdfc.run(text, name="t.F") == harness.gfortran(text, "", "-x", "f77-cpp-input")


@pytest.mark.parametrize(
    "condition",
    [
        "1 << 40 > 1 << 31",
        "-1u == 0xffffffffffffffff",
        "1 || 1/0",
        "'A' == 65",
        "0 ? 1%0 : -7/2 == -3",
    ],
)
def test_a_condition_that_holds_in_c(condition):
    assert harness.diagnose(f"#if !({condition})\n#error\n#endif\n      END\n", "t.F") == []


def test_included_files_and_the_flags(tmp_path):
    files = {
        "src/p.FOR": '#include "all/a.h"\n#include <all/a.h>\n' + cards("PRINT '(I2)', K", "END"),
        "src/q.F": cards("SUBROUTINE Q(N)", "N = SIZE", "END"),
        "include/all/a.h": '#ifndef A_H\n#define A_H "b.h"\n#include A_H\n#endif\n',
        "include/all/b.h": cards("CALL Q(J)", "K = K + J + SIZE"),
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True, parents=True)
        (tmp_path / name).write_text(text)
    words = ["--run", "-I", "include", "-DSIZE=21", "src/p.FOR", "src/q.F"]
    assert harness.command("sdfc", *words, cwd=tmp_path) == (0, "42\n", "")


def test_a_file_without_directives_is_left_alone():
    text = "C     see /* or \\\n" + cards("PRINT '(I1)', 1", "END")
    assert sdfc.run(text, name="T.FOR") == (0, "1\n", "")


DOUBLING = "".join(f"#define M{n} M{n + 1} M{n + 1}\n" for n in range(40))
MISTAKES = {
    "#define LONG 1 + 2 + 3\n      K = LONG; GOTO @9": "label 9 is not defined",
    "#define AWAY 9\n\tGOTO @AWAY": "label 9 is not defined",
    "#\n      K = 1 /* a\n b */; GOTO \\\n @9": "label 9 is not defined",
    "#define F@(X) X\n      K = F(1)\n      K = F(2)": (
        "the macro F has parameters, which are not supported; run cpp first"
    ),
    "@#error no such machine": "#error no such machine",
    "@#if 1": "this has no #endif",
    "@#endif": "this #endif has no #if",
    "#if 1\n#else\n@#elif 1\n#endif": "#elif cannot follow #else",
    "#ifdef @1\n#endif": "expected the name of a macro",
    "#if 1 +@\n#endif": "expected an integer or a name, not the end of the line",
    "#if @1.5\n#endif": "expected an integer or a name, not `1.5`",
    "#if 1 @2\n#endif": "expected an operator, not `2`",
    "#if (1@\n#endif": "expected `)`, not the end of the line",
    "#if 1 @/ NONE\n#endif": "this divides by zero",
    "#if @defined(\n#endif": "write defined NAME or defined(NAME)",
    f"#if {'(' * 2501}@(\n#endif": "this is nested deeper than the limit of 2,500 levels",
    "@#import x": "this is not a directive that the preprocessor knows",
    "@#line x": 'write #line NUMBER or #line NUMBER "FILE"',
    "#include @x.h": 'expected "FILE" or <FILE>',
    '@#include "absent.h"': "absent.h: cannot be read: No such file or directory",
    "#define A @/* open": "this C comment is not closed",
    f"{DOUBLING}      K = @M0": "macros make this line longer than the limit of 10,000",
}


@pytest.mark.parametrize(("text", "message"), MISTAKES.items(), ids=range(len(MISTAKES)))
def test_a_mistake_is_placed_where_it_was_written(text, message):
    found = harness.diagnose(text.replace("@", "") + "\n      END\n", "t.F")
    assert found == [f"{place_of_mark(text)}: error: {message}"]


def test_a_file_that_includes_itself(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.h").write_text('#include "a.h"\n')
    (found,) = harness.diagnose('#include "a.h"\n', "t.F")
    assert found.startswith("a.h:1:1: error: #include files nest deeper than the limit of 50")


def test_warning():
    assert harness.diagnose("#warning old\n      END\n", "t.F") == ["1:1: warning: #warning old"]


def test_a_predefined_macro_needs_no_directive():
    program = cards("PRINT '(A, I2)', __FILE__, __LINE__", "END")
    assert sdfc.run(program, name="t.F").stdout == "t.F 1\n"


def test_one_in_a_comment_or_a_constant_does_not_start_the_preprocessor():
    program = "C __LINE__ /*\n" + cards("PRINT '(A)', '__LINE__' ! __FILE__", "END")
    assert sdfc.run(program, name="t.F").stdout == "__LINE__\n"


def test_a_comment_parts_the_words_of_a_condition():
    program = "#if defined/**/__SDFC__\n" + cards("STOP 3") + "#endif\n" + cards("END")
    assert sdfc.run(program, name="t.F").status == 3
