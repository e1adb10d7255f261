"""A program and its kernel: pages, the stack, pipes, scratch files and error numbers."""

import functools
import os
import struct
import subprocess

import pytest

from cards.limits import deep_recursion
from fortran_backend.mips.elf import write_elf
from fortran_backend.mips.loading import for_emulator
from fortran_backend.mips.target import LINUX
from sdfc.api import run_executable
from tests import harness
from tests.harness import cards

SEGMENTS_AT = (52, 84)
SEVEN = cards("PRINT '(I1)', 7", "END")
LARGE = cards("REAL A(300000000)", "READ *, I", "A(I) = 1", "PRINT *, A(1)", "END")


@functools.cache
def elf(text, name="t.f"):
    with deep_recursion():
        return write_elf(harness.compilation(text, name, LINUX).program())


@pytest.fixture(params=["run", "qemu"])
def runner(request):
    if request.param == "qemu":
        harness.need("qemu-mipsel")
    return "qemu-mipsel" if request.param == "qemu" else f"{harness.SDFC} --run"


def shell(script, folder, text, name="t.f"):
    """With the compiled program in the folder, as `p`."""
    (folder / "p").write_bytes(elf(text, name))
    (folder / "p").chmod(0o755)
    return harness.execute(["timeout", "60", "sh", "-c", script], cwd=folder)


@pytest.mark.parametrize("text", [SEVEN, LARGE], ids=["small", "large"])
def test_segments_suit_pages_of_64_kib(text):
    end_of_last = 0
    for at in SEGMENTS_AT:
        _, offset, address, _, _, size, _, alignment = struct.unpack_from("<8I", elf(text), at)
        assert alignment == 0x10000
        assert offset % alignment == address % alignment
        assert address // alignment > end_of_last // alignment
        end_of_last = address + size - 1


def test_a_released_file_with_small_pages_still_runs():
    file = bytearray(elf(SEVEN))
    for at in SEGMENTS_AT:
        struct.pack_into("<I", file, at + 28, 0x1000)
    assert run_executable(for_emulator(bytes(file)), b"", "t") == (0, "7\n", "")


DEEP = """def main
  def down is int: n as int
    if n = 0: return: 0
    return: down(n - 1) + 1
  writeInteger: down(readInteger())
"""


@pytest.mark.parametrize(
    ("given", "depth", "fits"),
    [("8M", 10**5, True), ("8M", 10**7, False), ("200M", 2 * 10**6, True)],
)
def test_an_unlimited_stack_is_as_large_as_the_system_makes_it(tmp_path, given, depth, fits):
    harness.need("qemu-mipsel")
    if subprocess.run(["sh", "-c", "ulimit -s unlimited"]).returncode:
        pytest.skip("the stack has a hard limit")
    script = f"ulimit -s unlimited; echo {depth} | qemu-mipsel -s {given} p"
    result = shell(script, tmp_path, DEEP, "t.dana")
    assert result[:2] == ((0, str(depth)) if fits else (2, ""))


def summing(action):
    return cards(
        *("CHARACTER*20 S", "CALL GETARG(1, S)", f"OPEN (1, FILE=S{action})", "N = 0"),
        *("1 READ (1, *, END=2) I", "N = N + I", "GOTO 1", "2 PRINT '(I0)', N", "END"),
    )


@pytest.mark.parametrize("action", ["", ", ACTION='READ'"])
def test_a_pipe_read_by_name_ends(tmp_path, runner, action):
    program = f"{runner} p" + (" --args" if "--run" in runner else "")
    script = f"""mkfifo f; seq 5000 > f & {program} f
        seq 3 | {program} /dev/stdin; : | {program} /dev/stdin"""
    assert shell(script, tmp_path, summing(action)) == (0, "12502500\n6\n0\n", "")


def test_a_pipe_written_by_name_waits_for_its_reader(tmp_path, runner):
    text = cards("OPEN (1, FILE='f', ACTION='WRITE')", "WRITE (1, '(I1)') 7", "END")
    assert shell(f"mkfifo f; {runner} p & sleep 0.3; cat f", tmp_path, text) == (0, "7\n", "")


def test_a_file_that_is_only_written_can_be_backspaced(tmp_path, runner):
    text = cards(
        *("OPEN (1, FILE='f', ACTION='WRITE')", "WRITE (1, '(I4)') (I, I = 1, 3000)"),
        *("DO I = 1, 2999", "BACKSPACE 1", "END DO", "WRITE (1, '(I1)') 7", "END"),
    )
    assert shell(f"{runner} p; cat f", tmp_path, text) == (0, "   1\n7\n", "")


@pytest.mark.parametrize("variables", ["TMPDIR=t", "TMPDIR=missing TMP= TEMP=t"])
def test_a_scratch_file_is_in_the_temporary_folder(tmp_path, runner, variables):
    text = cards("OPEN (1, STATUS='SCRATCH')", "WRITE (1, *) 7", "REWIND 1", "READ (1, *) I", "END")
    (folder := tmp_path / "t").mkdir()
    os.utime(folder, (0, 0))
    assert shell(f"{variables} {runner} p", tmp_path, text) == (0, "", "")
    assert folder.stat().st_mtime > 0
    assert os.listdir(folder) == []


def test_error_numbers_are_those_of_mips(tmp_path, runner):
    text = cards(
        *("OPEN (1, FILE='loop', IOSTAT=I)", "OPEN (1, FILE=REPEAT('x', 300), IOSTAT=J)"),
        *("OPEN (1, FILE='.', ACTION='READ', IOSTAT=K)", "PRINT '(3I3)', I, J, K", "END"),
    )
    assert shell(f"ln -s loop loop; {runner} p", tmp_path, text) == (0, " 90 78 21\n", "")
