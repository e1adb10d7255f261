"""The descriptors and specifiers that came after FORTRAN 77."""

from random import Random

import pytest

from fortran_backend.mips.assembly import write_assembly
from fortran_backend.mips.target import SPIM
from tests import harness
from tests.fortran import marked
from tests.runtime.samples import SCALE, awkward_real, disagreements, to_hex
from tests.runtime.test_editing import is_near_a_step


def later_descriptor(rng, x):
    digits = rng.randint(1, 12)
    width = digits + rng.randint(3, 12)
    forms = [f"EN{width}.{digits}", f"EN{width}.{digits}E3", f"F{width}", f"ES{width}"]
    forms += [f"ES0.{digits}", f"E0.{digits}", f"D0.{digits}", f"E{width + 4}.{digits}E0"]
    return rng.choice([*forms, "G0"] + [f"G0.{digits}"] * (not is_near_a_step(x, digits)))


def test_random_reals_are_edited_as_by_gfortran():
    program = harness.cards(
        "DOUBLE PRECISION D",
        "CHARACTER FORM*30",
        "10 READ (*, '(Z16, A)', END=20) D, FORM",
        "PRINT FORM, D",
        "GOTO 10",
        "20 END",
    )
    rng = Random(5)
    values = [awkward_real(rng, 8) for _ in range(1500 * SCALE)]
    cases = [f"{to_hex(x, 8)}({later_descriptor(rng, x)})" for x in values]
    assert disagreements(program, cases) == []


@pytest.mark.parametrize("is_constant", [True, False])
def test_descriptors_without_a_width_have_that_of_dec(is_constant):
    text = "'(2I, O, Z, 2F, E, D, L, A)'"
    program = marked.program(
        f"INTEGER*2 H; CHARACTER F*40; H = -7; F = {text}; "
        f"PRINT {text if is_constant else 'F'}, H, 12, H, 12, 2.5, 1D0, 2.5, 1D0, .TRUE., 'a'"
    )
    assert harness.run(program) == harness.gfortran(program, b"", "-fdec")


def test_input_without_a_width_has_no_implied_point():
    program = marked.program("READ '(I, F, G)', I, X, Y; PRINT '(I3, 2F5.1)', I, X, Y")
    assert harness.run(program, "12,34,5.5").stdout == " 12 34.0  5.5\n"


@pytest.mark.parametrize("text", ["(*(1X))", "(*I2)", "(F.2)", "(Q3)", "(A0)", "(L0)"])
def test_both_parsers_refuse_a_bad_format(text):
    assert "error: in this format" in harness.diagnose(marked.program(f"PRINT '{text}', 1"))[0]
    program = marked.program(f"CHARACTER F*9; F = '{text}'; PRINT F, 1")
    assert harness.run(program) == (2, "", "t.f:3: error: the format is not valid (unit 6)\n")


def test_a_text_without_quotes_keeps_its_semicolons():
    program = marked.program("CHARACTER*4 A, B, C; READ *, I, A, B, C; PRINT *, A, B, C")
    assert harness.run(program, "1;a;b ;c d;").stdout == " a;b ;c  d;  \n"


@harness.emulator_and_spim
@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        (
            "OPEN (1, FILE='f', CARRIAGECONTROL='FORTRAN'); "
            "WRITE (1, '(A)') ' a', '0b', '1c', '+d', '$e'",
            b"\na\r\n\nb\r\fc\rd\r\ne",
        ),
        ("OPEN (1, FILE='f', CARRIAGECONTROL='NONE'); WRITE (1, '(A)') 'a', 'b'", b"ab"),
        ("OPEN (1, FILE='f'); WRITE (1, '(A)', ADVANCE='NO') 'a'", b"a"),
        ("OPEN (1, FILE='f'); WRITE (1, '(A)', ADVANCE='NO') 'a'; CLOSE (1)", b"a\n"),
        ("OPEN (1, FILE='f', FORM='UNFORMATTED', RECORDTYPE='STREAM'); WRITE (1) 'a'", b"a"),
        ("OPEN (1, FILE='f', ACCESS='STREAM'); WRITE (1, POS=3) 'a'", b"\0\0a"),
        (
            "OPEN (1, FILE='f', ACCESS='DIRECT', RECL=5, CONVERT='SWAP'); WRITE (1, REC=1) 1",
            b"\0\0\0\1\0",
        ),
        (
            "OPEN (1, FILE='f', ACCESS='STREAM', FORM='FORMATTED'); "
            "WRITE (1, '(A)') 'abc', 'def', 'ghi'; WRITE (1, '(A)', POS=5) 'X'",
            b"abc\nX\n",
        ),
        ("OPEN (1, FILE='f', DISPOSE='DELETE'); WRITE (1, *) 1", None),
        ("OPEN (1, FILE='f', CONVERT='MIDDLE', IOSTAT=I); IF (I .NE. 5002) STOP 1", None),
    ],
)
def test_the_file_that_is_left(statements, expected, machine, tmp_path):
    assert harness.run(marked.program(statements), machine=machine, folder=tmp_path).status == 0
    path = tmp_path / "f"
    assert (path.read_bytes() if path.exists() else None) == expected


@pytest.mark.parametrize("given", ["ab", "ab\n", "a\r\n\nb"])
def test_reading_by_characters_meets_the_ends_that_gfortran_does(given):
    program = marked.program(
        "1 READ (*, '(A1)', ADVANCE='NO', IOSTAT=K) I; PRINT *, K; IF (K .NE. -1) GOTO 1"
    )
    assert harness.run(program, given) == harness.gfortran(program, given)


def test_flush_lets_another_unit_see_the_output():
    program = marked.program(
        "OPEN (1, FILE='f'); WRITE (1, *) 7; FLUSH 1; OPEN (2, FILE='./f'); READ (2, *) I; "
        "FLUSH (UNIT=3, IOSTAT=K); PRINT '(2I5)', I, K"
    )
    assert harness.run(program).stdout == "    7 5005\n"


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("READ (*, '(I5)', ADVANCE='NO', END=9) I", "end of record (unit 5)"),
        ("READ (5, '(I1)', POS=1) I", "POS= needs stream access (unit 5)"),
        ("READ (*, '(G0)') X", "an input field needs a width (unit 5)"),
        ("PRINT '(Q)', I", "the format has Q editing for an item of type INTEGER (unit 6)"),
        ("OPEN (-10, FILE='f')", "a unit number is negative"),
        ("ENCODE (5, '(I1)', I) 1", "the count does not fit the buffer"),
    ],
)
def test_run_time_errors(statement, message):
    result = harness.run(marked.program(f"{statement}; 9 CONTINUE"), "12\n")
    assert result == (2, "", f"t.f:1: error: {message}\n")


def test_a_fortran_77_program_links_none_of_it():
    program = marked.program(
        "OPEN (1, FILE='f'); READ (1, '(F5.1)') X; WRITE (2) X; PRINT '(G12.4)', X; PRINT *, 'a'"
    )
    assembly = write_assembly(harness.compilation(program, target=SPIM).program(), "t.s")
    assert "__write_formatted_real" in assembly
    for word in ("group", "extended", "converted", "partial", "modes", "delimited", "carriage"):
        assert word not in assembly
