"""`--profile`. Each line of a program here is written with the count that was worked out for it."""

import re
import subprocess

import pytest

from cards.limits import deep_recursion
from fortran_backend.hosting.runs import Invocation
from fortran_backend.ir.counters import read_table
from fortran_backend.mips import emulator
from fortran_backend.mips.elf import write_elf
from tests.harness import SDFC, SECONDS, both_levels, cards, command, compilation, execute, need

each_level = pytest.mark.parametrize("level", ["-O0", "-O"])


def profile(folder, files, *flags, status=0):
    """Checks every line's count, and gives the rows of the table of procedures."""
    expected = {}
    for name, text in files.items():
        rows = [line.split("|", 1) for line in text.strip("\n").splitlines()]
        (folder / name).write_text("".join(f"{line}\n" for _, line in rows))
        expected[name] = [(count.strip(), line) for count, line in rows]
    names = [name for name in files if not name.endswith(".inc")]
    done = command("sdfc", "-w", "--run", "--profile", "out.txt", *flags, *names, cwd=folder)
    assert done.status == status, done.stderr
    table, *listings = (folder / "out.txt").read_text().split("\n\n")
    found = {
        listing.partition("\n")[0]: re.findall(r"(?m)^ *(\S*)  +\d+\|(.*)", listing)
        for listing in listings
    }
    assert found == expected
    return [row.split() for row in table.splitlines()[1:]]


FORTRAN = """
    1|      PROGRAM P
     |      REAL A(4)
    3|      SQ(X) = X*X
never|      IDLE(I) = I
     |C     A comment.
    1|      K = 0; M = 0
    1|      DO 10 I = 1, 10
   10|         IF (I.GT.8) GO TO 10
    8|         IF (MOD(I,4).EQ.0)
    2|     +      K = K + 1
    8|         IF (I.LE.3) THEN
    3|            A(I) = SQ(
     |     +         REAL(I))
    5|         ELSE IF (I.EQ.99) THEN
never|            CALL ONCE
    5|         ELSE
    5|            CALL WORK(I)
     |         END IF
   10|   10 CONTINUE
    3|      DO WHILE (K.GT.0)
    2|         K = K - 1
    2|         SELECT CASE (K)
    1|         CASE (1)
    1|            CALL AGAIN(2)
never|         CASE (7)
    1|         CASE DEFAULT
     |         END SELECT
     |      END DO
    1|      WHERE (A.GT.1)
    1|         A = 0
     |      END WHERE
    1|      STOP
never|      PRINT 20
     |   20 FORMAT (1X)
     |      END
never|      SUBROUTINE ONCE
never|      CALL UNUSED
     |      END
"""
OTHERS = """
    5|      SUBROUTINE WORK(N)
    5|      INCLUDE 'body.inc'
    1|      ENTRY AGAIN(N)
    6|      INCLUDE 'body.inc'
     |      END
never|      SUBROUTINE UNUSED
never|      RETURN
     |      END
never|      FUNCTION ALONE()
never|      ALONE = 1
     |      END
"""
INCLUDED = """
   11|      DO J = 1, N
   62|         L = J
     |      END DO
"""


@each_level
def test_fortran(tmp_path, level):
    table = profile(tmp_path, {"a.f": FORTRAN, "b.f": OTHERS, "body.inc": INCLUDED}, level)
    assert table[:3] == [
        ["74", "50.3%", "1", "P", "a.f:1"],
        ["73", "49.7%", "5", "WORK", "b.f:1"],
        ["0", "0.0%", "1", "AGAIN", "b.f:3"],
    ]
    assert [row[2:4] for row in table[3:]] == [["never", n] for n in ("ONCE", "UNUSED", "ALONE")]


SDF = """
     |Commentary.
     |      *MAIN TOP
    1|         PROGRAM TOP
     |         *CALL NAMES
    1|         *LOOP I=1,9
    7|            *IF (I.EQ.7) *LEAVE I
    6|            *IF (I.EQ.1) *THEN
    1|               *CALL DOWN
    5|            *ELSEIF (I.LE.3) *THEN
    2|               *SKIP I
    3|            *ELSE
    3|               *CALL DOWN
     |            *END
    4|            *SELECT /I/ ONE, TWO
    1|            *CASE ONE
    1|               *PRINT *FORMAT I
     |               *FORMAT (I2)
never|            *CASE TWO
never|               *CALL DOWN
    3|            *ELSE
    3|               K = 0
     |            *END
     |         *END
     |         END
     |      *END
     |      *BEGIN NAMES
     |         INTEGER K
     |      *END
     |      *BEGIN DOWN
    4|         K = I
   16|         *LOOP STEPS
   16|            K = K - 1
   16|            *IF (K.EQ.0) *LEAVE STEPS
     |         *END
     |      *END
"""


@each_level
def test_sdf_operators_and_pasted_blocks(tmp_path, level):
    profile(tmp_path, {"t.sdf": SDF}, level)


COURSE_PROGRAMS = {
    "t.p600": """
    1|program p;
     |var i, s: integer;
   15|function fib(n: integer): integer;
     |begin
   15|  if n < 2 then
    8|    fib := n
    7|  else if n > 99 then
never|    fib := 0
     |  else
    7|    fib := fib(n - 1) + fib(n - 2)
     |end;
never|procedure idle;
never|begin s := 0 end;
     |begin
    1|  s := fib(5);
    4|  for i := 1 to 4 do s := s - 1;
    2|  while s > 0 do
    1|    s := s - 1
     |end.
""",
    "t.dana": """
    1|def main
never|  def idle
never|    skip
     |  var n is int
    1|  n := 0
    5|  loop:
    5|    n := n + 1
    5|    if n = 5:
    1|      break
    4|    elif n > 1:
    3|      continue
     |    else:
    1|      writeInteger: n
""",
    "t.sf": """
     |integer i, k
    1|k = 0
    1|do i = 1, 3
    3|  if (i .gt. 1) then
    2|    call add(k)
     |  endif
     |enddo
     |end
    2|subroutine add(integer k)
    2|k = k + 1
    2|return
never|k = 0
     |end
""",
}


@each_level
@pytest.mark.parametrize("name", COURSE_PROGRAMS)
def test_course_languages(tmp_path, name, level):
    profile(tmp_path, {name: COURSE_PROGRAMS[name]}, level)


ENDING = """
     |      REAL A(5)
    1|      N = IARGC() + 3
    1|      DO 1 I = 1, 10
    4|         K = K + 1
    4|         {}
    3|         K = K + 1
    3|    1 CONTINUE
never|      PRINT *, A, K
     |      END
"""


@each_level
@pytest.mark.parametrize(
    ("statement", "flags", "status"),
    [
        ("IF (I.GT.N) STOP 7", [], 7),
        ("K = K/(N + 1 - I)", [], 2),
        ("A(I + 2) = 1", ["--check"], 2),
        ("A(I + 2) = 1", ["--check-all", "--no-check", "unset"], 2),
        ("IF (I.GT.N) READ *, K", [], 2),
        ("A(I/(N + 1)*200000000 + 1) = 1", [], 2),
    ],
)
def test_however_the_program_ends(tmp_path, level, statement, flags, status):
    profile(tmp_path, {"t.f": ENDING.format(statement)}, level, *flags, status=status)


@each_level
def test_on_webassembly(tmp_path, level):
    files = {"a.f": FORTRAN, "b.f": OTHERS, "body.inc": INCLUDED}
    profile(tmp_path, files, level, "--target=wasm")
    wild = {"t.f": ENDING.format("A(I/(N + 1)*200000000 + 1) = 1")}
    profile(tmp_path, wild, level, "--target=wasm", status=2)


def test_a_check_that_could_be_made_before_the_loop_is_not(tmp_path):
    text = """
     |      REAL A(5)
    1|      N = IARGC() + 6
    1|      DO 1 I = 1, N
    1|         X = X + I
    1|    1    A(N) = X
     |      END
"""
    profile(tmp_path, {"t.f": text}, "-O", "--check", status=2)


@both_levels
def test_a_count_passes_two_to_the_thirty_second(optimise):
    made = compilation(cards("DO 1 I = 1, 5", "1 K = I", "END"), optimise=optimise)
    made.options = made.options._replace(profile=True)
    with deep_recursion():
        module = made.module()
        table = module.counters.table
        table.contents = (2**32 - 2).to_bytes(8, "little") * 3
        executable = write_elf(made.program(module))
    outcome = emulator.run(executable, Invocation(wanted=table.name))
    assert read_table(outcome.memory) == [2**32 - 1, 2**32 - 1, 2**32 + 3]


LOOP = cards("DO 1 I = 1, 2000", "1 IF (I.LT.0) PRINT *, '<b>'", "STOP", "K = 1", "END")


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("--profile out t.f", 2, "--profile needs --run"),
        ("--run --profile t.f", 2, "the name of a file to write"),
        ("--run --profile link t.f", 2, "is also an input"),
        ("--run --profile part includes.f", 2, "is also an input"),
        ("--run --profile part opens.f", 2, "is also an input"),
        ("--run --profile none/out t.f", 1, "cannot write none/out"),
        ("--run --profile . t.f", 1, "this is a folder"),
        ("--run --profile out -x ir t.f", 2, "not its IR"),
        ("--run --profile part wrong.f", 1, "wrong.f:1"),
    ],
)
def test_no_file_is_harmed(tmp_path, arguments, status, message):
    files = {
        "t.f": LOOP,
        "part": cards("K = 1"),
        "includes.f": cards("INCLUDE 'part'", "END"),
        "opens.f": cards("OPEN (1, FILE='part')", "READ (1, *)", "END"),
        "wrong.f": cards("K = (", "END"),
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "link").symlink_to("t.f")
    done = command("sdfc", *arguments.split(), cwd=tmp_path)
    assert (done.status, done.stdout) == (status, "")
    assert message in done.stderr
    assert {each.name: each.read_text() for each in tmp_path.iterdir()} == files | {"link": LOOP}


@pytest.mark.parametrize("target", ["linux", "wasm"])
def test_a_closed_pipe_still_gives_a_profile(tmp_path, target):
    (tmp_path / "t.f").write_text(cards("1 PRINT *, 1", "GO TO 1", "END"))
    words = [SDFC, "--run", "--target", target, "--profile", "out", "t.f"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, cwd=tmp_path) as process:
        process.stdout.close()
        process.wait(SECONDS)
    listing = (tmp_path / "out").read_text().replace(",", "").replace("never", "0")
    printed, jumped = map(int, re.findall(r"(\d+)  \d\|", listing))
    assert printed == jumped + 1


def test_the_page_shows_counts_beside_lines_and_plain_code(tmp_path):
    done = command("sdfc", "-w", "--run", "--profile", "p.HTML", stdin=LOOP, cwd=tmp_path)
    assert done == (0, "", "")
    page = (tmp_path / "p.HTML").read_text()
    counted = re.findall(r'data-heat="(\d)" data-count="(.*?)"', page)
    assert counted == [("1", "1"), ("5", "2,000"), ("1", "1"), ("0", "never")]
    assert "2,002 lines run, 1 call<" in page
    assert "step_counter" not in page


def test_gcov_agrees(tmp_path):
    """On the assignments, where the two mean the same by a count."""
    text = cards(
        "K = 0", "DO N = 1, 30", "M = N", "DO WHILE (M.NE.1)", "IF (MOD(M,2).EQ.0) THEN",
        "M = M/2", "ELSE", "M = 3*M + 1", "END IF", "K = K + 1", "END DO", "END DO", "END",
    )  # fmt: skip
    (tmp_path / "t.f").write_text(text)
    need("gfortran")
    assert execute(["gfortran", "--coverage", "t.f", "-o", "t"], cwd=tmp_path).status == 0
    assert execute(["./t"], cwd=tmp_path).status == 0
    theirs = execute(["gcov", "--stdout", "t.f"], cwd=tmp_path).stdout
    ours = command("sdfc", "-O", "--run", "--profile", "-", "t.f", cwd=tmp_path).stdout
    counts = re.findall(r"(\d+): +\d+: +\w = ", theirs)
    assert len(counts) == 5
    assert re.findall(r"(\d+) +\d+\| +\w = ", ours) == counts
