"""One assembly file in each simulator, window and host."""

import pytest

from tests.harness import both_levels, cards, command, execute, need, run
from tests.simulators import HOSTS, MARS_WINDOW, QTSPIM, assembly, run_behind

both_simulators = pytest.mark.parametrize("machine", ["spim", "mars"])

DOUBLING = cards("1 PRINT '(A)', 'n?'", "READ *, N", "PRINT '(I2)', 2*N", "GO TO 1", "END")
DOUBLERS = {
    "t.f": DOUBLING,
    "t.sdf": f"      *MAIN TWICE\n{DOUBLING}      *END\n",
    "t.sf": 'integer n\n1 write "n?"\nread n\nwrite 2 * n\ngoto 1\nend\n',
    "t.sp": "program t; var n: integer;\n"
    "begin while true do begin write('?'); read(n); write(2 * n) end end.",
    "t.p600": "program t; var n: integer;\n"
    "begin while true do begin write('?'); read(n); write(2 * n) end end.",
    "t.dana": 'def t\n  loop:\n    writeString: "n?"\n    writeInteger: 2 * readInteger()\n',
}
COPYING = cards(
    *("CHARACTER LINE*20000", "1 READ (*, '(Q,A)', END=2) N, LINE", "PRINT '(A)', LINE(:N)"),
    *("GO TO 1", "2 WRITE (0, '(A)') 'done'", "STOP 3", "END"),
)


@pytest.mark.parametrize("name", DOUBLERS)
@pytest.mark.parametrize("window", [QTSPIM, MARS_WINDOW], ids=["qtspim", "mars"])
def test_a_window_prompts_reads_and_shows_the_error(window, name, tmp_path):
    _, shown, error = run(DOUBLERS[name], "21\nx\n", name=name)
    assert "42" in shown
    assert "error: bad integer" in error
    status, console, hidden = run_behind(window, DOUBLERS[name], "21\nx\n", tmp_path, name)
    assert (status, hidden) == (2, "")
    assert console.startswith(shown)
    # MARS gives its window away only by the NUL after the first write to standard error.
    assert console.replace("\0", "", window is MARS_WINDOW) == shown + error


@pytest.mark.parametrize("name", ["t.f", "t.dana"])
@pytest.mark.parametrize("window", [QTSPIM, MARS_WINDOW], ids=["qtspim", "mars"])
def test_a_line_ends_the_input_in_a_window(window, name, tmp_path):
    _, shown, error = run(DOUBLERS[name], "", name=name)
    console = run_behind(window, DOUBLERS[name], "^D\n", tmp_path, name).stdout
    assert console.replace("\0", "") == shown + error


@both_simulators
@pytest.mark.parametrize(
    "given",
    ["", "^D\n", "a\0b\n\0\n\x04\n\0\0", "é\udcff\nplain\n", "x" * 19999 + "\nlast"],
    ids=["nothing", "caret", "zeros", "8 bits", "long"],
)
def test_a_command_line_passes_every_byte(given, machine):
    copied = given if given.endswith("\n") or not given else given + "\n"
    assert run(COPYING, given, machine=machine) == (3, copied, "done\nSTOP 3\n")


@both_simulators
def test_earlier_input_can_be_read_again(machine):
    program = cards(
        *("READ *, I", "READ *, J", "REWIND 5", "READ *, K", "DO 1 N = 2, 5000", "1 READ *, L"),
        *("BACKSPACE 5", "BACKSPACE 5", "READ *, M", "PRINT '(5I5)', I, J, K, L, M", "END"),
    )
    given = "".join(f"{n}\n" for n in range(1, 5001))
    assert run(program, given, machine=machine) == (0, "    1    2    1 5000 4999\n", "")


FILING = cards(
    *("OPEN (1, FILE='old')", "WRITE (1, '(A)') 'short'", "CLOSE (1)"),
    *("OPEN (1, FILE='new', FORM='UNFORMATTED')", "WRITE (1) 1706506", "CLOSE (1)"),
    *("OPEN (1, FILE='new', FORM='UNFORMATTED')", "READ (1) N", "PRINT '(I7)', N", "END"),
)


@pytest.mark.parametrize("shim", [*HOSTS.values(), QTSPIM], ids=[*HOSTS, "qtspim"])
def test_files_are_made_and_rewritten_on_each_host(shim, tmp_path):
    (tmp_path / "old").write_text("a much longer line\nand another\n")
    assert run_behind(shim, FILING, "", tmp_path) == (0, "1706506\n", "")
    assert (tmp_path / "old").read_text() == "short\n"
    assert (tmp_path / "new").read_bytes() == b"\4\0\0\0\n\n\x1a\0\4\0\0\0"
    assert sorted(each.name for each in tmp_path.iterdir()) == ["new", "old", "t.s"]


def descent(size, call="CALL DOWN(N - 1, DOWN)"):
    return cards(
        *("EXTERNAL DOWN", "READ *, N", "CALL DOWN(N, DOWN)", "PRINT '(A)', 'back'", "END"),
        *("RECURSIVE SUBROUTINE DOWN(N, SELF)", f"INTEGER A({size})", "A(:2) = N"),
        *(f"IF (N .GT. 0) {call}", "IF (A(1 + MOD(N, 2)) .NE. N) STOP 1", "END"),
    )


@both_levels
@pytest.mark.parametrize(
    "program",
    [descent(2), descent(900), descent(30000), descent(2, "CALL SELF(N - 1, SELF)")],
    ids=["small", "middling", "large", "indirect"],
)
def test_an_exhausted_stack_is_an_error_in_fortran(program, optimise):
    status, shown, error = run(program, "1000000", machine="spim", optimise=optimise)
    assert (status, shown) == (2, "")
    assert error.startswith("t.f:9: error: the stack is exhausted: ")
    assert run(program, "0", machine="spim", optimise=optimise) == (0, "back\n", "")


@both_levels
def test_one_frame_can_exhaust_the_stack(optimise):
    program = cards(
        *("CALL BIG", "END", "RECURSIVE SUBROUTINE BIG", "INTEGER A(99999)"),
        *("READ *, I, A(I)", "PRINT *, A(I)", "END"),
    )
    status, _, error = run(program, "1 2", machine="spim", optimise=optimise)
    assert status == 2
    assert "error: the stack is exhausted: this call needs" in error


def test_mars_has_its_whole_stack():
    assert run(descent(900), "1000", machine="mars") == (0, "back\n", "")
    assert run(descent(900), "2000", machine="mars").status == 2


@pytest.mark.parametrize(("depth", "status"), [("1000", 0), ("2000", 2)])
def test_spim_can_be_given_more_stack(depth, status, tmp_path):
    need("spim")
    (tmp_path / "t.s").write_text(assembly(descent(900)))
    result = execute(["spim", "-lstack", "5000000", "-file", "t.s", "5000000"], depth, tmp_path)
    assert (result.status, result.stdout.endswith("back\n")) == (status, status == 0)


@pytest.mark.parametrize(("words", "fits"), [(1_000_000, True), (1_040_000, False)])
def test_data_that_cannot_fit_mars_gets_a_warning(words, fits):
    program = cards(f"INTEGER A({words})", "READ *, I, A(I)", "PRINT '(I1)', A(I)", "END")
    status, _, messages = command("sdfc", stdin=program)
    assert (status, "warning: the data takes" in messages) == (0, not fits)
    assert command("sdfc", "--target", "linux", stdin=program).stderr == ""
    assert (run(program, f"{words} 7", machine="mars").stdout == "7\n") == fits


def test_the_heading_does_not_make_spim_pass_for_qtspim():
    """With this much data, the room that it needs is just what QtSpim starts with."""
    program = cards(
        "INTEGER A(48500)", "DATA A /48500*1/", "READ *, I", "IF (A(I) .EQ. 1) STOP 5", "END"
    )
    assert run(program, "9", machine="spim") == (5, "", "STOP 5\n")


@both_simulators
def test_the_output_streams_can_be_opened_by_name(machine):
    text = cards(
        *("OPEN (1, FILE='/dev/stdout')", "OPEN (2, FILE='/dev/stderr')", "WRITE (1, '(A)') 'a'"),
        *("PRINT '(A)', 'b'", "WRITE (2, '(A)') 'c'", "WRITE (1, '(A)') 'd'", "CLOSE (1)", "END"),
    )
    assert run(text, machine=machine) == (0, "a\nb\nd\n", "c\n")
