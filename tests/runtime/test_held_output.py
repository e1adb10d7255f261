"""Much output is held in memory under `--run`. None of it may be lost, late or out of order."""

import contextlib
import errno
import os
import resource
import signal
import struct
import subprocess
import threading

import pytest

from cards.limits import deep_recursion
from fortran_backend.hosting.files import Files
from fortran_backend.hosting.runs import Outcome
from fortran_backend.hosting.services import Exit, Services
from fortran_backend.mips.elf import write_elf
from fortran_backend.mips.target import LINUX
from fortran_backend.runtime.interface import HOLDING_FILE, Held, LinuxCall
from tests import harness
from tests.harness import SDFC, cards

both_runners = pytest.mark.parametrize("machine", ["run", "wasm"])
MANY = 300
SPIN = "2 GO TO 2"
DANA = """def main
  var i is int
  i := 1
  loop:
    if i > 20000: break
    writeInteger: i
    writeString: "\\n"
    i := i + 1
"""


def counting(*then, first=(), last=MANY):
    return cards(*first, f"DO 1 I = 1, {last}", "1 PRINT '(I0)', I", *then, "END")


def numbers(last=MANY):
    return "".join(f"{number}\n" for number in range(1, last + 1))


@contextlib.contextmanager
def started(folder, text, machine, **more):
    (folder / "t.f").write_text(text)
    words = [SDFC, "--run", *["--target=wasm"] * (machine == "wasm"), "t.f"]
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE) | more
    with subprocess.Popen(words, cwd=folder, text=True, **streams) as process:
        deadline = threading.Timer(harness.SECONDS, process.kill)
        deadline.start()
        try:
            yield process
        finally:
            deadline.cancel()
            process.kill()


@pytest.mark.parametrize(
    ("name", "text"), [("t.f", counting(last=20000)), ("t.dana", DANA)], ids=["fortran", "dana"]
)
@both_runners
def test_many_lines_take_few_writes(monkeypatch, name, text, machine):
    writes, write = [], Files.write
    monkeypatch.setattr(Files, "write", lambda *args: writes.append(args) or write(*args))
    assert harness.run(text, name=name, machine=machine) == (0, numbers(20000), "")
    assert 100 < len(writes) < 2000


def test_a_real_system_holds_nothing(tmp_path):
    harness.need("qemu-mipsel")
    with deep_recursion():
        program = harness.compilation(counting(), "t.f", LINUX).program()
    (path := tmp_path / "p").write_bytes(write_elf(program))
    path.chmod(0o755)
    result = harness.execute(["qemu-mipsel", "-strace", path])
    assert (result.stdout, result.stderr.count(" write(1,")) == (numbers(), MANY)
    assert harness.command("sdfc", "--run", path) == (0, numbers(), "")


RUNAWAY = ("DO 3 I = 1, 100000000", "3 K(I) = -I", "PRINT *, K")
ENDLESS = ("CALL DOWN(1)", "END", "RECURSIVE SUBROUTINE DOWN(N)", "DIMENSION K(9999)")


@pytest.mark.parametrize(
    ("then", "message"),
    [
        (RUNAWAY, "invalid memory reference"),
        ((*ENDLESS, "K(N) = N + 1", "CALL DOWN(K(N))", "PRINT *, K"), "the stack is exhausted"),
        (("READ *, I",), "end of file"),
    ],
    ids=["runaway", "stack", "error"],
)
@both_runners
def test_a_bad_end_loses_nothing(then, message, machine):
    result = harness.run(counting(*then, first=["COMMON K(10)"]), machine=machine)
    assert result[:2] == (2, numbers())
    assert message in result.stderr


@both_runners
def test_a_loop_that_clears_all_below_its_array_loses_nothing(machine):
    """It is optimised, so that the loop does not clear its own counter."""
    text = counting(
        "DO 3 I = 1, N, -1", "3 K(I) = 0", "PRINT *, K", first=["COMMON K(10)", "READ *, N"]
    )
    assert harness.run(text, "-100000000\n", machine=machine, optimise=True)[:2] == (2, numbers())


def test_a_line_longer_than_the_buffer_keeps_its_place():
    text = counting(
        "S = 'X'", "PRINT '(2A)', S, 'Y'", "PRINT '(A)', 'Z'", first=["CHARACTER*99999 S"]
    )
    assert harness.run(text).stdout == numbers() + "X".ljust(99999) + "Y\nZ\n"


@both_runners
def test_errors_keep_their_place_in_one_file(machine, tmp_path):
    text = counting("WRITE (0, '(A)') 'A'", "PRINT '(A)', 'B'", "WRITE (0, '(A)') 'C'")
    with started(tmp_path, text, machine, stderr=subprocess.STDOUT) as process:
        assert process.communicate()[0] == numbers() + "A\nB\nC\n"


@both_runners
def test_a_prompt_shows_before_its_read_waits(machine, tmp_path):
    text = counting("PRINT '(A,$)', 'N?'", "READ *, I", "PRINT '(I0)', I")
    with started(tmp_path, text, machine) as process:
        assert process.stdout.read(len(numbers()) + 2) == numbers() + "N?"
        assert process.communicate("5\n") == ("5\n", "")


@both_runners
def test_output_shows_while_the_program_computes_and_control_c_stops_it(machine, tmp_path):
    with started(tmp_path, counting(SPIN), machine) as process:
        assert process.stdout.read(len(numbers())) == numbers()
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (-signal.SIGINT, "")


@both_runners
def test_a_pipe_closed_late_ends_the_program_quietly(machine, tmp_path):
    with started(tmp_path, counting(last=2_000_000_000), machine) as process:
        assert process.stdout.read(len(numbers())) == numbers()
        process.stdout.close()
        assert (process.wait(), process.stderr.read()) == (-signal.SIGPIPE, "")


def with_little_room():
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))


@pytest.mark.parametrize("last", [MANY, 2_000_000_000], ids=["at the end", "on the way"])
@both_runners
def test_a_limit_reached_late_is_an_error(machine, tmp_path, monkeypatch, last):
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")  # The limit would cut Python's files short.
    text = counting(first=["OPEN (1, FILE='kept')", "WRITE (1, '(I1)') 7"], last=last)
    with (
        open(tmp_path / "out", "w") as out,
        started(tmp_path, text, machine, stdout=out, preexec_fn=with_little_room) as process,
    ):
        assert process.wait() == 2
        assert process.stderr.read().count("cannot be written") == 1
    assert (tmp_path / "out").read_text() == numbers()[:1000]
    assert (tmp_path / "kept").read_text() == "7\n"


class Bytes(bytearray):
    def read(self, address, count):
        return bytes(self[address : address + count])

    def write(self, address, data):
        self[address : address + len(data)] = data


def holding(output, count):
    """The services of a program that has left this count in its buffer."""
    memory = Bytes(Held.SIZE + 8)
    services = Services(memory, (0, output, 2))
    services.offer_buffer(memory, 0)
    assert services.call(LinuxCall.READ, HOLDING_FILE, Held.SIZE, 8) == 8
    memory.write(Held.COUNT, struct.pack("<i", count))
    return services


@pytest.mark.parametrize("count", [-1, Held.SIZE])
def test_an_overwritten_count_is_reported_and_writes_nothing(tmp_path, count):
    with open(tmp_path / "out", "w") as out:
        services = holding(out.fileno(), count)
        services.close()
    status, trap, *_ = services.concluded(Outcome(0))
    assert (status, (tmp_path / "out").read_text()) == (2, "")
    assert "overwritten" in trap


def test_a_fault_does_not_hide_a_loss():
    with open(os.devnull) as unwritable:
        services = holding(unwritable.fileno(), 5)
        services.close()
    expected = f"fault, and standard output cannot be written: {os.strerror(errno.EBADF)}"
    assert services.concluded(Outcome(2, "fault")) == Outcome(2, expected)


def test_a_closed_pipe_gives_its_status_where_no_signal_comes():
    reader, writer = os.pipe()
    os.close(reader)
    services = holding(writer, 5)
    with pytest.raises(Exit, match="141"):
        services.call(LinuxCall.PROCESS, 0, 0, 0)
    services.close()
    os.close(writer)
    assert services.concluded(Outcome(0)) == Outcome(141)
