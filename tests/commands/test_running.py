"""`sdfc --run`: arguments, ELF files that were written earlier, and very large variables."""

import os
import random

import pytest

import sdfc
from cards.limits import MAX_STATIC_BYTES, deep_recursion
from fortran_backend.hosting.runs import Unloadable
from fortran_backend.mips.elf import write_elf
from fortran_backend.mips.loading import for_emulator
from fortran_backend.mips.target import LINUX
from sdfc.api import run_executable
from tests import harness
from tests.harness import ROOT, cards

ECHO = cards(
    *("CHARACTER*9 S", "DO I = 1, IARGC()", "CALL GETARG(I, S)", "PRINT '(2A)', S, '|'", "END DO"),
    *("CALL GETENV('COLOUR', S)", "PRINT '(A)', S", "STOP 3", "END"),
)
ARGUMENTS = ["-O", "--help", "a b", "", "--args", "--"]
ECHOED = "".join(f"{each:9}|\n" for each in ARGUMENTS) + "green    \n"


def elf(text, name="t.f", optimise=True):
    with deep_recursion():
        return write_elf(harness.compilation(text, name, LINUX, optimise).program())


def test_a_source_and_its_elf_file_get_arguments_and_the_environment(tmp_path):
    (tmp_path / "echo.f").write_text(ECHO)
    (tmp_path / "echo").write_bytes(elf(ECHO))
    environment = os.environ | {"COLOUR": "green"}
    for name in ("echo.f", "echo"):
        words = ("--run", name, "--args", *ARGUMENTS)
        assert harness.command("sdfc", *words, cwd=tmp_path, env=environment)[:2] == (3, ECHOED)


def test_the_first_argument_may_follow_an_equals_sign(tmp_path):
    (tmp_path / "echo.f").write_text(ECHO)
    words = ("--run", "echo.f", f"--args={ARGUMENTS[0]}", *ARGUMENTS[1:])
    environment = os.environ | {"COLOUR": "green"}
    assert harness.command("sdfc", *words, cwd=tmp_path, env=environment)[:2] == (3, ECHOED)


def test_the_api_passes_them_too():
    assert sdfc.run(ECHO, args=ARGUMENTS, environment={"COLOUR": "green"})[:2] == (3, ECHOED)


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("p.f --args 1", 2, "--args needs --run"),
        ("--run p data", 2, "an ELF file is run alone; its arguments go after --args"),
        ("--run --check p", 2, "--check is for compiling, but p is already compiled"),
        ("--run other", 1, "other: error: this ELF file was not written by sdfc"),
        ("--run short", 1, "short: error: this ELF file is damaged"),
        ("p", 1, "p: error: this is a binary file"),
    ],
)
def test_what_cannot_be_run(tmp_path, words, status, message):
    ours = elf(cards("END"), optimise=False)
    files = {"p": ours, "short": ours[:300], "other": b"\x7fELF\2\1\1" + bytes(99), "data": b"1"}
    for name, contents in files.items():
        (tmp_path / name).write_bytes(contents)
    result = harness.command("sdfc", *words.split(), cwd=tmp_path)
    assert (result.status, result.stdout) == (status, "")
    assert message in result.stderr


def test_a_damaged_header_is_refused_or_harmless():
    dice = random.Random(1)
    whole = elf(cards("PRINT '(I1)', 7", "END"))
    refused = 0
    for _ in range(40):
        file = bytearray(whole)
        file[dice.randrange(116)] ^= 1 << dice.randrange(8)
        try:
            assert run_executable(for_emulator(bytes(file)), b"", "t").status in (0, 2)
        except Unloadable:
            refused += 1
    assert refused > 20


LONG_STRETCH = cards(
    *("INTEGER K(400)", "READ *, K(1), N", "GOTO (1, 2, 3, 4, 5), N"),
    *(
        f"{i // 70 if i % 70 == 0 else ''} K({i}) = 3*K({i - 1}) + {i}".strip()
        for i in range(2, 401)
    ),
    *("PRINT *, K", "END"),
)
# Each access is to another page, so those in delay slots miss the TLB.
STRIDES = cards(
    *("INTEGER K(1100, 3000)", "EXTERNAL PUT", "READ *, M, N", "DO J = 1, 3000", "K(N, J) = J"),
    *("END DO", "DO J = 1, 3000", "IF (MOD(J, N) .EQ. M) L = L + K(N, J)", "END DO"),
    *("CALL EACH(PUT, K, 3000)", "PRINT *, L, K(1, 3000)", "END"),
    *(
        "RECURSIVE SUBROUTINE EACH(F, K, N)",
        "INTEGER K(1100, *)",
        "EXTERNAL F",
        "IF (N .EQ. 0) RETURN",
    ),
    *("CALL EACH(F, K, N - 1)", "K(2, N) = N", "CALL F(K(1, N))", "END"),
    *("SUBROUTINE PUT(K)", "INTEGER K(2)", "K(1) = -K(2)", "END"),
)


@harness.both_levels
@pytest.mark.parametrize("text", [LONG_STRETCH, STRIDES], ids=["stretch", "strides"])
def test_code_for_linux_is_adapted_to_the_emulator(text, optimise):
    executable = for_emulator(elf(text, optimise=optimise))
    assert run_executable(executable, b"1 2\n", "t") == harness.gfortran(text, "1 2\n")


def test_a_course_program_is_adapted_too():
    path = ROOT / "benchmarks" / "courses" / "heaps.p600"
    executable = for_emulator(elf(path.read_text(), path.name))
    assert run_executable(executable, b"", "t") == (0, path.with_suffix(".out").read_text(), "")


def filling(size):
    """It uses the heap for its I/O, and the stack for its calls."""
    return cards(
        *(f"PARAMETER (N = {size // 8})", "DOUBLE PRECISION G(N)", "READ *, I", "G(I) = 2"),
        *("G(N + 1 - I) = 3", "WRITE (1, *) G(1), G(N)", "REWIND 1", "READ (1, *) X, Y"),
        *("PRINT '(2F3.0, I6)', X, Y, DEPTH(20000*I)", "END"),
        *("RECURSIVE INTEGER FUNCTION DEPTH(N) RESULT(M)", "M = 0"),
        *("IF (N .GT. 0) M = DEPTH(N - 1) + 1", "END"),
    ).replace("      READ *, I", "      INTEGER DEPTH\n      READ *, I")


@harness.both_levels
@pytest.mark.parametrize("machine", ["run", "qemu", "wasm"])
@pytest.mark.parametrize("size", [1100 << 20, MAX_STATIC_BYTES - 64])
def test_variables_may_nearly_fill_the_address_space(size, machine, optimise):
    result = harness.run(filling(size), "1\n", machine=machine, optimise=optimise)
    assert result == (0, " 2. 3. 20000\n", "")


def test_a_simulator_has_less_room():
    with pytest.raises(sdfc.SourceError, match="1536 MiB of SPIM and MARS; use --target linux"):
        sdfc.compile(filling(1600 << 20))
