"""STOP, PAUSE, run-time errors and the emulator's traps."""

from pathlib import Path

import pytest

import sdfc
from tests import harness
from tests.harness import cards, run

ERRORS = [
    ("READ '(I3)', I", "1x3", 'bad integer in the input: "1x3" (unit 5)'),
    ("READ *, I", "2147483648", 'integer out of range: "2147483648" (unit 5)'),
    ("READ *, X", "1.2.3", 'bad real number in the input: "1.2.3" (unit 5)'),
    ("READ *, X", "x" * 99, f'bad real number in the input: "{"x" * 40}" (unit 5)'),
    ("READ *, Z", "(1)", 'bad complex number in the input: "(1)" (unit 5)'),
    ("READ *, L", "yes", 'bad logical value in the input: "yes" (unit 5)'),
    ("READ '(O2)', I", "18", 'bad B, O or Z field: "18" (unit 5)'),
    ("READ *, I", "0*1", "a repeat count is zero (unit 5)"),
    ("READ *, I, J", "1", "end of file (unit 5)"),
    ("READ *, C", "'open", "end of file (unit 5)"),
    ("READ (*, *, ERR=9) I", "", "end of file (unit 5)"),
    ("READ (*, *, END=9) I", "?", 'bad integer in the input: "?" (unit 5)'),
    ("READ (2, *) I", "", "end of file (unit 2, file fort.2)"),
    ("PRINT '(I3)', X", "", "the format has I editing for an item of type REAL (unit 6)"),
    ("PRINT '(ES9.1)', I", "", "the format has ES editing for an item of type INTEGER (unit 6)"),
    ("PRINT '(1X)', I", "", "the format has no descriptor for this item (unit 6)"),
    ("PRINT '(9PE9.1)', X", "", "the scale factor does not fit the digits (unit 6)"),
    ("PRINT C, I", "", "the format is not valid (unit 6)"),
    ("WRITE (C, '(I9)') I", "", "the output is longer than the internal record"),
    ("WRITE (C, '(I9)', ERR=9) I", "", "the output is longer than the internal record"),
    ("WRITE (1) I", "", "formatted and unformatted records are mixed (unit 1, file fort.1)"),
    ("OPEN (2, FILE='a', STATUS='OLD')", "", "the file does not exist (unit 2, file a)"),
    ("OPEN (2, FORM=C)", "", "this specifier must be one of: UNFORMATTED FORMATTED"),
]


def assert_fails(statement, given, message, machine, folder):
    program = cards(
        "CHARACTER C*4",
        "COMPLEX Z",
        "LOGICAL L",
        "DATA C /'(I3'/",
        "PRINT '(A)', 'shown'",
        "WRITE (1, '(A)') 'saved'",
        statement,
        "9 END",
    )
    result = run(program, given, machine=machine, folder=folder)
    assert result == (2, "shown\n", f"t.f:7: error: {message}\n")
    assert (folder / "fort.1").read_text() == "saved\n"


@pytest.mark.parametrize(("statement", "given", "message"), ERRORS)
def test_an_error_flushes_names_its_line_and_exits_2(statement, given, message, tmp_path):
    assert_fails(statement, given, message, "run", tmp_path)


@pytest.mark.parametrize("machine", ["qemu", "spim", "mars"])
def test_errors_are_the_same_on_every_machine(machine, tmp_path):
    assert_fails(*ERRORS[0], machine, tmp_path)


@pytest.mark.parametrize(
    "form", ["I3)", "(I3", "(F5.)", "(0I3)", "(-2I3)", "(9Hab)", "('a)", "(T0)", "(K)", "(" * 40]
)
def test_a_bad_run_time_format_is_refused(form):
    program = cards(f"CHARACTER FORM*{len(form)}", "READ '(A)', FORM", "PRINT FORM, 1", "END")
    assert run(program, form) == (2, "", "t.f:3: error: the format is not valid (unit 6)\n")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_reported_and_other_files_are_saved(tmp_path):
    program = cards(
        "WRITE (1, '(A)') 'saved'",
        "OPEN (2, FILE='/dev/full')",
        "WRITE (2, *) 1",
        "READ (*, *, END=1) I",
        "1 END",
    )
    message = "error: the file cannot be written (unit 2, file /dev/full)\n"
    assert run(program, folder=tmp_path) == (2, "", message)
    assert (tmp_path / "fort.1").read_text() == "saved\n"


@pytest.mark.parametrize(
    ("statement", "reply"),
    [
        *((f"STOP {code}", "") for code in ("", "0", "7", "00300", "'a b'")),
        *((f"PAUSE {code}", "go\n") for code in ("", "12", "'text'")),
        ("PAUSE", "no\n"),
    ],
)
def test_stop_and_pause_are_gfortrans(statement, reply):
    program = cards("PRINT *, 1", statement, "PRINT *, 2", "END")
    assert run(program, reply) == harness.gfortran(program, reply)


@pytest.mark.parametrize("machine", ["qemu", "spim", "mars"])
def test_the_stop_code_is_the_status(machine):
    assert run(cards("STOP 7", "END"), machine=machine) == (7, "", "STOP 7\n")


@pytest.mark.parametrize(
    "statements",
    [
        ["DIMENSION A(2)", "READ *, I", "A(I) = 1", "PRINT *, A"],
        ["CHARACTER C*2", "READ *, I", "PRINT *, C(I:I)"],
        ["CHARACTER C*2", "READ *, I", "OPEN (1, FILE=C(I:I))"],
        ["READ *, I", "CALL OBEY(I)", "END", "SUBROUTINE OBEY(P)", "CALL P"],
    ],
    ids=["store", "output", "file name", "call"],
)
def test_the_emulator_reports_a_wild_access(statements):
    status, _, errors = run(cards(*statements, "END"), "200000000\n")
    assert status == 2
    assert errors.startswith("t.f: error: invalid memory reference")


@pytest.mark.parametrize("check", [False, True])
def test_check_is_advised_only_when_it_is_off(check, tmp_path):
    program = cards("READ *, I", "CALL OBEY(I)", "END", "SUBROUTINE OBEY(P)", "CALL P", "END")
    path = tmp_path / "t.f"
    path.write_text(program)
    by_command = harness.command(
        "sdfc", "--run", str(path), *["--check"] * check, stdin="200000000\n"
    )
    for result in (by_command, sdfc.run(program, stdin="200000000\n", check=check)):
        assert "invalid memory reference" in result.stderr
        assert ("--check" in result.stderr) == (not check)


@harness.only_on_mips
def test_the_emulator_reports_a_jump_to_address_zero():
    program = cards(
        *("CALL OUTER", "END"),
        *("RECURSIVE SUBROUTINE OUTER", "INTEGER A(2)", "CALL CLEAR(A)", "END"),
        *("SUBROUTINE CLEAR(A)", "INTEGER A(*)", "DO 1 I = -40, 40", "1 A(I) = 0", "END"),
    )
    status, _, errors = run(program)
    assert status == 2
    assert errors.startswith("t.f: error: invalid memory reference")


def test_the_emulator_reports_an_exhausted_stack():
    program = cards(
        *("PRINT '(A)', 'shown'", "CALL DOWN(1)", "END"),
        *("RECURSIVE SUBROUTINE DOWN(N)", "INTEGER A(9999)", "A(1) = N", "CALL DOWN(A(1))", "END"),
    )
    assert run(program) == (2, "shown\n", "t.f: error: the stack is exhausted\n")
