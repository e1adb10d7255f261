"""The commands at a terminal, with a person waiting, and on a full disk."""

import os
import pty
import resource
import select
import signal
import subprocess

import pytest

from tests import harness
from tests.harness import ROOT, SDFC, cards

ASKING = {
    "t.f": cards("WRITE (*, '(A,$)') 'N?'", "READ *, N", "PRINT '(I1)', N", "END"),
    "t.sf": 'integer n write "N?" read n write n end',
    "t.p600": 'program t; var n: integer; begin write("N?"); read(n); write(n) end.',
    "t.dana": 'def main writeString: "N?" writeInteger: readInteger()',
}


@pytest.fixture(params=[*((name, "linux") for name in ASKING), ("t.f", "wasm")], ids="-".join)
def asking(request, tmp_path):
    """A program that has shown its prompt, and waits."""
    name, target = request.param
    (path := tmp_path / name).write_text(ASKING[name])
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([SDFC, "--run", "--target", target, path], **pipes) as process:
        assert select.select([process.stdout], [], [], harness.SECONDS)[0]
        assert process.stdout.read1().strip() == b"N?"
        yield process


def test_a_prompt_shows_before_its_read_waits(asking):
    assert asking.communicate(b"5\n")[0].strip() == b"5"


def test_control_c_stops_a_program_that_waits(asking):
    asking.send_signal(signal.SIGINT)
    assert (asking.wait(harness.SECONDS), asking.stderr.read()) == (-signal.SIGINT, b"")


def test_control_c_stops_a_program_that_computes(tmp_path):
    (path := tmp_path / "t.f").write_text(cards("PRINT *, 1", "10 GO TO 10", "END"))
    with subprocess.Popen([SDFC, "--run", path], stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(harness.SECONDS) == -signal.SIGINT


def with_no_room():
    resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))


@pytest.mark.parametrize("old", [None, "old"])
@pytest.mark.parametrize("name", ["sdf3to2", "sdf2fort", "sdfc"])
def test_a_full_disk_leaves_no_partial_file(name, old, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")  # The limit would cut Python's files short.
    if old:
        (tmp_path / "out").write_text(old)
    source = ROOT / "examples" / "primes.sdf"
    result = harness.command(name, source, "-o", "out", cwd=tmp_path, preexec_fn=with_no_room)
    assert (result.status, result.stderr.count("\n")) == (1, 1)
    assert result.stderr.startswith(f"{name}: error: cannot write out: ")
    assert [path.read_text() for path in tmp_path.iterdir()] == [old] * bool(old)


@pytest.mark.parametrize(("flags", "status"), [([], 1), (["--run"], 2)])
@pytest.mark.parametrize("example", ["primes.sdf", "pasc600/routes.p600", "dana/life.dana"])
def test_output_that_is_lost_is_an_error(example, flags, status):
    with open("/dev/full", "w") as full:
        command = [SDFC, *flags, ROOT / "examples" / example]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, timeout=harness.SECONDS)
    assert (done.returncode, done.stderr.count(b"\n")) == (status, 1)
    assert b"error: " in done.stderr


def test_the_first_run_says_why_it_is_slow(tmp_path):
    reader, terminal = pty.openpty()
    environment = os.environ | {"SDFC_CACHE": str(tmp_path)}
    for _ in range(2):
        command = [SDFC, "--run", ROOT / "examples" / "primes.sdf"]
        subprocess.run(
            command, stdout=subprocess.PIPE, stderr=terminal, env=environment, check=True
        )
    assert os.read(reader, 1000).count(b"compiling the run-time library") == 1
    os.close(reader)
    os.close(terminal)
