"""gdb is the judge of `-g`: it drives the program on qemu, through a socket of the test's own."""

import re
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from tests.harness import SECONDS, cards, command, execute, need

both_routes = pytest.mark.parametrize("route", ["elf", "gnu"])
_NEXT = "@@@"


def build(folder, files, *flags, route="elf"):
    """The files that end in .inc are only included."""
    for name, text in files.items():
        (folder / name).write_text(text)
    names = [name for name in files if not name.endswith(".inc")]
    output = ["--emit", "elf", "-o", "p"] if route == "elf" else ["--target", "linux", "-o", "p.s"]
    assert command("sdfc", "-w", "-g", *flags, *names, *output, cwd=folder) == (0, "", "")
    if route == "gnu":
        need("mipsel-linux-gnu-as")
        assert execute(["mipsel-linux-gnu-as", "p.s", "-o", "p.o"], cwd=folder) == (0, "", "")
        assert execute(["mipsel-linux-gnu-ld", "p.o", "-o", "p"], cwd=folder) == (0, "", "")
    return folder / "p"


def gdb(program, *commands):
    """What each command prints, less the `$1 = ` before a value."""
    need("gdb-multiarch")
    need("qemu-mipsel")
    with tempfile.TemporaryDirectory() as short:  # A socket's name cannot be long.
        socket = Path(short, "gdb")
        quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        with subprocess.Popen(["qemu-mipsel", "-g", socket, program], **quiet) as qemu:
            try:
                deadline = time.monotonic() + SECONDS
                while not socket.exists() and qemu.poll() is None and time.monotonic() < deadline:
                    time.sleep(0.01)
                script = [f"target remote {socket}", "set backtrace past-main"]
                script += [line for each in commands for line in (f"echo {_NEXT}", each)]
                options = [word for line in script for word in ("-ex", line)]
                done = execute(["gdb-multiarch", "-nx", "-batch", *options, program])
            finally:
                qemu.kill()
    assert (done.status, done.stderr) == (0, "")
    return [re.sub(r"^\$\d+ = ", "", each.strip()) for each in done.stdout.split(_NEXT)[1:]]


def values(program, place, *expressions):
    return gdb(program, f"break {place}", "continue", *(f"print {e}" for e in expressions))[2:]


def frames(backtrace):
    """Each as its name, and its line if it has one. Any other remark fails."""
    pattern = r"#\d+ +(?:0x\w+ in )?(\S+) \(.*\)(?: at (\S+))?"
    return [" ".join(re.fullmatch(pattern, f).groups("")).strip() for f in backtrace.splitlines()]


SQUARES = """\
      *MAIN TOP
         PROGRAM TOP
         INTEGER SQUARE(0:5)
         *LOOP N=4,5
            CALL FILL(SQUARE, N)
         *END
         END
      *END
      *MAIN FILL
         RECURSIVE SUBROUTINE FILL(K, N)
         INTEGER K(0:N)
         IF (N.EQ.5) CALL FILL(K, 3)
         *LOOP I=0,N
            *CALL ONE
         *END
         END
      *END
      *BEGIN ONE
         J = I*I
         K(I) = J
         WRITE (*, *) K(I)
      *END
"""


@both_routes
def test_breaking_stepping_and_printing_in_sdf(tmp_path, route):
    program = build(tmp_path, {"t.sdf": SQUARES}, route=route)
    _, stop, first, scalar, second, element, trace, _, inner, *_, deep = gdb(
        program, "break t.sdf:19 if n == 3 .and. i == 2", "continue", "step", "print j", "step",
        "print k(2)", "backtrace", "step", "print k", "delete", "break __finish", "continue",
        "backtrace",
    )  # fmt: skip
    assert stop.split()[-4:] == ["19", "J", "=", "I*I"]
    assert (first.split()[0], second.split()[0]) == ("20", "21")
    assert (scalar, element, inner) == ("4", "4", "(0, 1, 4, 9)")
    assert frames(trace) == ["fill t.sdf:21", "fill t.sdf:12", "top t.sdf:5", "__start"]
    assert frames(deep) == ["__finish", "__start"]


@both_routes
@pytest.mark.parametrize("level", ["-O0", "-O"])
def test_a_backtrace_from_a_library_routine_is_whole(tmp_path, route, level):
    text = cards(
        "CALL DOWN(2)",
        "END",
        "RECURSIVE SUBROUTINE DOWN(N)",
        "IF (N.GT.0) CALL DOWN(N - 1)",
        "INCLUDE 'say.inc'",
        "END",
    )
    files = {"t.f": text, "say.inc": cards("PRINT *, N")}
    program = build(tmp_path, files, level, route=route)
    trace = frames(gdb(program, "break __put_integer", "continue", "backtrace")[2])
    own = [each for each in trace if not each.startswith("__")]
    assert own == ["down say.inc:1", "down t.f:4", "down t.f:4", "main t.f:1"]
    assert (trace[0], trace[-1]) == ("__put_integer", "__start")


TYPES = cards(
    "PROGRAM TYPES",
    "REAL A(3,0:2)",
    "COMPLEX Z",
    "LOGICAL L",
    "CHARACTER*5 S, T(2,2)",
    "INTEGER*8 BIG",
    "INTEGER*2 SMALL",
    "DOUBLE PRECISION D",
    "COMMON /BLK/ K, X(2)",
    "EQUIVALENCE (X(2), Y)",
    "DATA A /1, 2, 3, 4, 5, 6, 7, 8, 9/, Z /(1.5,-2)/, L /.TRUE./, S /'hello'/",
    "DATA T /'a', 'b', 'c', 'd'/, SMALL /-3/, D /0.25D0/",
    "BIG = 2_8**40",
    "K = 7 + SMALL*D + LEN_TRIM(S)",
    "IF (L) Y = REAL(Z)",
    "CALL OUTER(A, 3, S, T, T, 1, 2, 3, 4, 5, 6, 7, 8)",
    "END",
    "SUBROUTINE OUTER(A, N, S, T, U, I1, I2, I3, I4, I5, I6, I7, I8)",
    "REAL A(N,0:*), W(N)",
    "CHARACTER*(*) S, T(2,2), U(4)",
    "W = 5",
    "CALL INNER(A, N, 2, S)",
    "PRINT *, W",
    "END",
    "SUBROUTINE INNER(B, N, M, S)",
    "REAL B(N,M)",
    "CHARACTER*(*) S",
    "COMMON /BLK/ KK, XX(2)",
    "PRINT *, B(2,2), S",
    "KK = KK + 1",
    "END",
)


@both_routes
def test_fortrans_variables(tmp_path, route):
    """INNER has no more use for its dummies, and OUTER never had any for some of its own."""
    expected = [
        ("print b", "((1, 2, 3) (4, 5, 6))"),
        ("print m", "2"),
        ("print s", "'hello'"),
        ("info common", "Contents of F77 COMMON block 'blk':\nkk = 11\nxx = (0, 1.5)"),
        ("up-silently", ""),
        ("print a(2,2)", "8"),
        ("print w", "(5, 5, 5)"),
        ("print u(3)", "'c    '"),
        ("print t(:,2,2)", "'d    '"),
        ("print i8", "8"),
        ("up-silently", ""),
        ("whatis a", "type = real (3,0:2)"),
        ("print z", "(1.5,-2)"),
        ("print l", ".TRUE."),
        ("print t(1,2)", "'c    '"),
        ("print big", "1099511627776"),
        ("print small", "-3"),
        ("print d", "0.25"),
        ("print y", "1.5"),
    ]
    program = build(tmp_path, {"t.f": TYPES}, route=route)
    line = TYPES.splitlines().index("      KK = KK + 1") + 1
    shown = gdb(program, f"break t.f:{line}", "continue", *(asked for asked, _ in expected))
    assert shown[2:] == [answer for _, answer in expected]


def test_bounds_are_those_of_the_entry_and_frames_may_be_large(tmp_path):
    text = cards(
        "INTEGER K(2,3)",
        "DATA K /1, 2, 3, 4, 5, 6/, N /2/",
        "CALL S(K, N)",
        "END",
        "RECURSIVE SUBROUTINE S(K, N)",
        "INTEGER K(N:3,3), BIG(20000)",
        "N = 1",
        "BIG(20000) = 9",
        "CALL INSIDE",
        "PRINT *, K(2,2)",
        "CONTAINS",
        "SUBROUTINE INSIDE",
        "BIG(1) = K(3,3)",
        "END SUBROUTINE",
        "END",
    )
    program = build(tmp_path, {"t.f": text})
    *_, host, element, trace, _, own = gdb(
        program, "break inside", "continue", "print big(20000)", "print k(3,3)", "backtrace", "up",
        "print k(2,2)",
    )  # fmt: skip
    assert (host, element, own) == ("9", "6", "3")
    assert frames(trace) == ["inside t.f:13", "s t.f:9", "main t.f:3", "__start"]


def test_a_failed_check_can_be_caught(tmp_path):
    text = cards("REAL A(3)", "DO 1 I = 1, 4", "1 A(I) = I", "END")
    program = build(tmp_path, {"t.f": text}, "--check")
    *_, trace, _, index = gdb(program, "break failed_check", "continue", "bt", "up", "print i")
    assert (frames(trace)[1:], index) == (["main t.f:3", "__start"], "4")


PASCAL = """program p;
type colour = (red, green, blue);
     point = record x: integer; y: real end;
     table = array[1..2, 3..4] of integer; colours = set of colour;
var grid: table; c: colour; s: colours; at: point; letter: char;
procedure outer(n: integer; var total: integer);
  procedure inner;
  begin
    total := total + n
  end;
begin
  if n > 1 then outer(n - 1, total);
  inner
end;
begin
  grid[2, 3] := 40; c := blue; s := [red, blue]; at.y := 1.5; letter := 'q';
  outer(2, grid[2, 3])
end.
"""


def test_pascal(tmp_path):
    program = build(tmp_path, {"t.p600": PASCAL})
    shown = gdb(
        program, "break t.p600:9", "continue", "print n", "print total", "print grid[2][3]", "bt",
        "up 3", "print c", "print s", "print at.y", "print letter",
    )  # fmt: skip
    assert shown[2:5] == ["1", "40", "40"]
    calls = ["inner t.p600:9", "outer t.p600:13", "outer t.p600:12", "p t.p600:17"]
    assert frames(shown[5])[:4] == calls
    assert shown[7:] == ["blue", "[red, blue]", "1.5", "113 'q'"]


DANA = """def main
  var table is int [2][3]
  def set: row as int [], count as ref int, mark as byte
    row[1] := 7
    count := count + 1
  var n is int
  n := 4
  set: table[1], n, 'x'
"""


def test_dana(tmp_path):
    program = build(tmp_path, {"t.dana": DANA})
    shown = values(program, "t.dana:5", "row[1]", "count", "mark", "table")
    assert shown == ["7", "4", "120 'x'", "{{0, 0, 0}, {0, 7, 0}}"]


SIMPLEFORTRAN = """integer a(2,3)
a(2,1) = 5
call show(2, a, 1.5)
end
subroutine show(integer n, b(n,3), real x)
logical done
done = .true.
write b(2,1), x, done
end
"""


def test_simplefortran(tmp_path):
    program = build(tmp_path, {"t.sf": SIMPLEFORTRAN})
    shown = values(program, "t.sf:8", "b", "n", "x", "done")
    assert shown == ["((0, 5) (0, 0) (0, 0))", "2", "1.5", ".TRUE."]


def test_a_file_with_an_awkward_name(tmp_path):
    name = 'a "b" \\ c.f'
    program = build(
        tmp_path, {name: cards("PROGRAM MAIN", "I = 3", "PRINT *, I", "END")}, route="gnu"
    )
    assert gdb(program, "break main", "continue")[1].splitlines()[0].endswith(f"{name}:2")
