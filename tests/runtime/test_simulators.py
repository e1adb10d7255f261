"""One assembly file in each simulator, window and host."""

import pytest

from tests.harness import cards, run
from tests.simulators import HOSTS, MARS_WINDOW, QTSPIM, run_behind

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
