"""What a compilation says besides its errors: repeated warnings, and its progress."""

import os
import pty
import termios
from itertools import count, groupby

import pytest

from cards.decoding import decode
from cards.diagnostics import Diagnostics
from fortran_backend.mips.target import EMULATOR
from sdfc.pipeline import Compilation, Options
from sdfc.reading import read_source
from sdfc.status import StatusLine
from tests import harness
from tests.harness import cards

MISMATCHES = cards(
    *(f"CALL S{n}({n})" for n in range(8)),
    *("CALL S0(1., 2.)", "END"),
    *(line for n in range(8) for line in (f"SUBROUTINE S{n}(X{n})", "END")),
)


def test_a_warning_is_shown_five_times_and_then_counted():
    result = harness.command("sdfc", "--emit", "symbols", stdin=MISMATCHES)
    assert result.status == 0
    assert result.stderr.count("warning: INTEGER is passed") == 5
    assert "warning: S0 has 1 dummies" in result.stderr
    like = "INTEGER is passed to the dummy X0, which is REAL"
    assert result.stderr.endswith(f'(3 more warnings like "{like}" are not shown)\n')


def test_w_silences_warnings_but_not_errors():
    assert harness.command("sdfc", "-w", "--run", stdin=MISMATCHES) == (0, "", "")
    result = harness.command("sdfc", "-w", stdin=cards("GOTO 9") + MISMATCHES)
    assert result.status == 1
    assert "error: label 9" in result.stderr
    assert "warning" not in result.stderr


@pytest.fixture
def terminal():
    """Its descriptor, and a function that gives all that has been written to it."""
    screen, descriptor = pty.openpty()

    def written():
        os.write(descriptor, b"$")
        text = b""
        while not text.endswith(b"$"):
            text += os.read(screen, 4096)
        return text[:-1].decode()

    yield descriptor, written
    os.close(screen)
    os.close(descriptor)


def test_the_line_appears_after_two_seconds_and_is_erased(terminal):
    descriptor, written = terminal
    times = iter([10, 11.9, 12, 12.01, 12.5, 12.51])
    with StatusLine("sdfc", descriptor, lambda: next(times)) as status:
        status.show("parsing", 0.1)
        assert written() == ""
        status.show("optimising", 0.25)
        status.show("optimising", 0.26)
        status.show("optimising", 0.5)
        status.show("lowering", 0)
        assert written() == "\rsdfc: optimising 25%\rsdfc: optimising 50%\rsdfc: lowering 0%   "
    assert written() == "\r" + " " * len("sdfc: lowering 0%") + "\r"


def test_the_line_fits_a_narrow_terminal(terminal):
    descriptor, written = terminal
    termios.tcsetwinsize(descriptor, (24, 10))
    StatusLine("sdfc", descriptor, count(0, 2).__next__).show("parsing", 0)
    assert written() == "\rsdfc: par"


def test_nothing_is_shown_off_a_terminal(tmp_path):
    with (
        open(tmp_path / "log", "w") as log,
        StatusLine("sdfc", log.fileno(), count(0, 9).__next__) as status,
    ):
        status.show("parsing", 0.5)
    assert (tmp_path / "log").read_text() == ""


def test_the_command_erases_the_line_before_a_diagnostic(terminal, tmp_path):
    descriptor, written = terminal
    (tmp_path / "t.f").write_text(cards("GOTO 9", "END"))
    script = f"""if True:
        import functools, itertools, os
        from sdfc import cli
        os.dup2({descriptor}, 2)
        cli.StatusLine = functools.partial(cli.StatusLine, clock=itertools.count(0, 2).__next__)
        cli.main()"""
    command = [harness.COMMANDS / "python", "-c", script, tmp_path / "t.f"]
    assert harness.execute(command, pass_fds=[descriptor]).status == 1
    progress, _, diagnostic = written().partition("\r" + " " * len("sdfc: checking 0%") + "\r")
    assert progress == "\rsdfc: parsing 0%\rsdfc: parsing 50%\rsdfc: checking 0%"
    assert "label 9 is not defined" in diagnostic


def test_each_stage_reports_rising_shares():
    heard = []
    options = Options(EMULATOR, True, progress=lambda *report: heard.append(report))
    texts = cards("CALL S", "END"), cards("SUBROUTINE S", "PRINT *, 1", "END")
    sources = [(decode("t.f", text.encode()), "fortran") for text in texts]
    Compilation(sources, options, read_source, Diagnostics()).program()
    stages = [(stage, [share for _, share in run]) for stage, run in groupby(heard, lambda r: r[0])]
    names = ["parsing", "checking", "lowering", "optimising", "generating code"]
    assert [stage for stage, _ in stages] == names
    for _, shares in stages:
        assert shares == sorted(set(shares))
        assert 0 == shares[0] <= shares[-1] < 1
