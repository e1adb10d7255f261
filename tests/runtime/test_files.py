"""Files, the standard streams, and what each machine can do with them."""

import errno
import os
import shlex
from pathlib import Path
from random import Random

import pytest

from benchmarks.compare import GFORTRAN
from fortran_backend.mips.assembly import write_assembly
from fortran_backend.mips.target import SPIM
from tests import harness
from tests.harness import cards, run

all_machines = pytest.mark.parametrize("machine", ["run", "qemu", "spim", "mars"])
simulators = pytest.mark.parametrize("machine", ["spim", "mars"])

ECHO = cards(
    "CHARACTER LINE*20",
    "1 READ (*, '(A)', END=2) LINE",
    "PRINT '(3A)', '[', LINE(:LEN_TRIM(LINE)), ']'",
    "GO TO 1",
    "2 END",
)
TEXT = "one\n\nтри 😀\n"
SAVED_AS = {
    "LF": TEXT.encode(),
    "CRLF": TEXT.replace("\n", "\r\n").encode(),
    "CR": TEXT.replace("\n", "\r").encode(),
    "no final newline": TEXT[:-1].encode(),
    "BOM": TEXT.encode("utf-8-sig"),
    "Ctrl-Z": TEXT.replace("\n", "\r\n").encode() + b"\x1a",
    "Ctrl-Z on the last line": TEXT[:-1].encode() + b"\x1a",
    "UTF-16LE": f"\ufeff{TEXT}".replace("\n", "\r\n").encode("utf-16-le"),
    "UTF-16BE": f"\ufeff{TEXT}".replace("\n", "\r").encode("utf-16-be"),
}


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def assert_same_as_gfortran(program, machine, tmp_path):
    """Its output, and every file that it leaves."""
    harness.need("gfortran")
    ours, theirs = tmp_path / "ours", tmp_path / "theirs"
    for folder in (ours, theirs):
        folder.mkdir()
        (folder / "old").write_text("1\n2\n3\n")
    (tmp_path / "t.f").write_text(program)
    assert harness.execute([*GFORTRAN, "t.f", "-o", "t"], cwd=tmp_path).status == 0
    assert run(program, machine=machine, folder=ours) == harness.execute(["../t"], cwd=theirs)
    assert contents(ours) == contents(theirs)


@all_machines
def test_files_are_gfortrans_byte_for_byte(machine, tmp_path):
    program = cards(
        "INTEGER*2 SHORT",
        "LOGICAL THERE",
        "DATA SHORT /-2/",
        "OPEN (1, FILE='absent', STATUS='OLD', IOSTAT=I)",
        "INQUIRE (FILE='absent', EXIST=THERE)",
        "PRINT *, I, THERE",
        "OPEN (1, FILE='old', STATUS='OLD')",
        "READ (1, *) I",
        "WRITE (1, *) I + 10",
        "CLOSE (1)",
        "OPEN (1, FILE='old', POSITION='APPEND')",
        "WRITE (1, '(A)') 'appended'",
        "WRITE (2) 1, SHORT, 2.5, 1D0/3, (1.0, -1.0), .TRUE., 'text'",
        "WRITE (2)",
        "WRITE (2) (I, I = 1, 5000)",
        "OPEN (3, FILE='direct', ACCESS='DIRECT', RECL=6)",
        "WRITE (3, REC=3) 3",
        "WRITE (3, REC=1) 'abcdef'",
        "OPEN (4, FILE='lines', ACCESS='DIRECT', RECL=6, FORM='FORMATTED')",
        "WRITE (4, '(I2)', REC=2) 2, 3",
        "WRITE (8, '(I5)') (I, I = 1, 2000)",
        "CLOSE (8)",
        "READ (8, *) (J, I = 1, 1999)",
        "PRINT *, J",
        "ENDFILE 9",
        "OPEN (10, FILE='empty')",
        "OPEN (11, STATUS='SCRATCH')",
        "WRITE (11, *) 1",
        "OPEN (12, FILE='deleted')",
        "WRITE (12, *) 1",
        "CLOSE (12, STATUS='DELETE')",
        "CLOSE (6)",
        "PRINT *, 'to fort.6'",
        "END",
    )
    assert_same_as_gfortran(program, machine, tmp_path)


@harness.emulator_and_spim
@pytest.mark.parametrize("is_formatted", [True, False], ids=["formatted", "unformatted"])
def test_random_walks_through_a_file(machine, is_formatted, tmp_path):
    rng = Random(is_formatted)
    unit = "1, '(I4,A)'" if is_formatted else "1"
    steps, position, records = [], 0, 0
    # Only the Linux system has a window that long records can leave.
    lengths = [1, 30, 300] if machine == "spim" else [1, 30, 3000, 9000]
    for number in range(150):
        step = rng.choice(["write"] * 3 + ["read", "back"] * 3 + ["rewind"] * (number % 9 == 0))
        if step == "write":
            steps += [f"WRITE ({unit}) {number}, PAD(:{rng.choice(lengths)})"]
            records = position = position + 1
        elif step == "read" and position < records:
            steps += [f"READ ({unit}) N", "PRINT *, N"]
            position += 1
        elif step != "read" and records:
            steps += ["BACKSPACE 1" if step == "back" else "REWIND 1"]
            position = max(position - 1, 0) if step == "back" else 0
    program = cards("CHARACTER PAD*9000", "PAD = 'pad'", *steps, "END")
    assert_same_as_gfortran(program, machine, tmp_path)


@harness.emulator_and_spim
@pytest.mark.parametrize("style", SAVED_AS)
def test_input_however_it_was_saved(style, machine):
    assert run(ECHO, SAVED_AS[style], machine=machine) == (0, "[one]\n[]\n[три 😀]\n", "")


@pytest.mark.parametrize("style", SAVED_AS)
def test_backspace_however_the_file_was_saved(style, tmp_path):
    (tmp_path / "fort.1").write_bytes(SAVED_AS[style])
    show = ["READ (1, '(A)') LINE", "PRINT '(A)', LINE(:LEN_TRIM(LINE))"]
    back = ["BACKSPACE 1"] * 2
    steps = ["READ (1, '(//)')", back[0], *show, *back, *show, *back, *show]
    program = cards("CHARACTER LINE*20", *steps, "END")
    assert run(program, folder=tmp_path) == (0, "три 😀\n\none\n", "")


@harness.every_machine
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_a_line_may_end_at_the_edge_of_the_buffer(ending, machine):
    given = f"{'a':8191}{ending}b{ending}"
    assert run(ECHO, given, machine=machine) == (0, "[a]\n[b]\n", "")


def test_mars_reads_standard_input():
    assert run(ECHO, "one\r\ntwo", machine="mars") == (0, "[one]\n[two]\n", "")


def test_backspace_reads_a_card_again():
    program = cards(
        "READ '(I1)', I", "BACKSPACE 5", "READ *, J, K", "PRINT '(3I3)', I, J, K", "END"
    )
    assert run(program, "12\n3\n") == (0, "  1 12  3\n", "")


@harness.emulator_and_spim
def test_endfile_cuts_off_the_later_records(machine, tmp_path):
    (tmp_path / "fort.1").write_text("1\n2\n3\n")
    program = cards("READ (1, *) I", "ENDFILE 1", "END")
    assert run(program, machine=machine, folder=tmp_path) == (0, "", "")
    assert contents(tmp_path) == {"fort.1": b"1\n"}


def test_punch_writes_unit_7(tmp_path):
    assert run(cards("PUNCH 1, 5", "1 FORMAT (I3)", "END"), folder=tmp_path) == (0, "", "")
    assert contents(tmp_path) == {"fort.7": b"  5\n"}


def test_input_replaces_a_hollerith_field():
    assert (
        run(cards("READ 1", "PRINT 1", "1 FORMAT (5HTITLE)", "END"), "hello\n").stdout == "hello\n"
    )


def test_a_function_in_an_output_list_may_print():
    program = cards(
        "PRINT '(3I2)', 1, NOISY(2), 3",
        "END",
        *("FUNCTION NOISY(N)", "PRINT *, 'inner'", "WRITE (0, '(I1)') N", "NOISY = N", "END"),
    )
    assert run(program) == (0, " inner\n 1 2 3\n", "2\n")


@simulators
def test_a_simulator_holds_a_large_file(machine, tmp_path):
    program = cards("INTEGER A(25000)", "DO 1 I = 1, 2", "1 WRITE (1) A", "END")
    assert run(program, machine=machine, folder=tmp_path) == (0, "", "")
    assert (tmp_path / "fort.1").stat().st_size == 2 * 100_008


@simulators
def test_a_simulator_cannot_delete(machine, tmp_path):
    (tmp_path / "old").write_text("kept\n")
    program = cards("OPEN (1, FILE='old')", "CLOSE (1, STATUS='DELETE')", "END")
    message = "t.f:2: error: SPIM and MARS cannot delete a file (unit 1, file old)\n"
    assert run(program, machine=machine, folder=tmp_path) == (2, "", message)
    assert contents(tmp_path) == {"old": b"kept\n"}


def test_a_simulator_cannot_go_far_back_in_its_input():
    program = cards("READ '(/)'", "REWIND 5", "END")
    message = "t.f:2: error: SPIM and MARS cannot reread their input (unit 5)\n"
    assert run(program, f"{'':20000}\n\n", machine="spim") == (2, "", message)


@all_machines
def test_open_in_a_missing_folder_fails_at_once(machine):
    program = cards("OPEN (1, FILE='no/such', ERR=1)", "STOP 3", "1 PRINT '(A)', 'caught'", "END")
    assert run(program, machine=machine) == (0, "caught\n", "")


def test_a_folder_cannot_be_opened():
    program = cards("OPEN (1, FILE='.', IOSTAT=I)", "PRINT *, I", "END")
    assert int(run(program).stdout) == errno.EISDIR


@pytest.mark.skipif(os.geteuid() == 0, reason="no file is protected from root")
def test_a_protected_file_can_be_read_but_not_written(tmp_path):
    (tmp_path / "fort.1").write_text("5\n")
    (tmp_path / "fort.1").chmod(0o444)
    program = cards("READ (1, *) I", "PRINT '(I1)', I", "WRITE (1, *) I", "END")
    message = "t.f:3: error: the unit is not open in this direction (unit 1, file fort.1)\n"
    assert run(program, folder=tmp_path) == (2, "5\n", message)


@harness.emulator_and_spim
def test_cpu_time_rises_or_is_negative_without_a_clock(machine):
    program = cards(
        "CALL CPU_TIME(T)", "PRINT '(A)', 'work'", "PRINT *, T .GE. 0, SECOND() .GE. T", "END"
    )
    assert run(program, machine=machine).stdout == f"work\n {'TF'[machine == 'spim']} T\n"


@harness.both_levels
def test_a_small_program_fits_plain_spim(optimise, tmp_path):
    harness.need("spim")
    text = cards("READ *, I, X", "PRINT 1, I, SQRT(X)", "1 FORMAT (I3, F8.3)", "END")
    made = harness.compilation(text, target=SPIM, optimise=optimise)
    assembly = write_assembly(made.program(made.module()), "t.s")
    assert "-stext" not in shlex.split(assembly.splitlines()[0].removeprefix("#"))
    (tmp_path / "t.s").write_text(assembly)
    result = harness.execute(["spim", "-file", "t.s"], "7 2\n", cwd=tmp_path)
    assert (result.stdout.splitlines()[-1], result.stderr) == ("  7   1.414", "")
