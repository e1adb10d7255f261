"""The commands on other systems, as far as Linux can stand in for them."""

import errno
import os
import pty
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from fortran_backend import host
from tests import harness
from tests.harness import ROOT, cards

ON_WINDOWS = [sys.executable, "-m", "tests.commands.as_on_windows"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}

# The numbers' bytes are LF, CR LF and Ctrl-Z.
FILES = cards(
    *("CHARACTER*4 S", "LOGICAL THERE"),
    *("OPEN (1, FILE='kept', FORM='UNFORMATTED')", "WRITE (1) 10, 2573, 26", "REWIND 1"),
    *("READ (1) I, J, K", "PRINT *, I, J, K"),
    *("OPEN (2, STATUS='SCRATCH')", "OPEN (3, STATUS='SCRATCH')", "WRITE (2, *) 2"),
    *("WRITE (3, *) 3", "REWIND 2", "REWIND 3", "READ (2, *) I", "READ (3, *) J", "PRINT *, I, J"),
    *("OPEN (4, FILE='old')", "WRITE (4, *) 4", "FLUSH 4", "CALL RENAME('old', 'new', I)"),
    *("CALL UNLINK('new', J)", "INQUIRE (FILE='new', EXIST=THERE)", "WRITE (4, *) 5", "REWIND 4"),
    *("READ (4, *) K, L", "PRINT *, I, J, K, L, THERE"),
    *("OPEN (8, FILE='/dev/null')", "WRITE (8, *) 8"),
    *("OPEN (9, FILE='/dev/stdin', ACTION='READ')", "READ (9, '(A)') S", "PRINT *, S"),
    *("OPEN (10, FILE='.', IOSTAT=I)", "PRINT *, I .NE. 0", "END"),
)


def on_windows(*words, stdin=b"", cwd=None):
    return harness.execute([*ON_WINDOWS, *words], stdin, cwd, env=ENVIRONMENT | {"TMPDIR": "."})


def test_files_on_windows_are_as_on_linux(tmp_path):
    (tmp_path / "p.f").write_text(FILES)
    expected = harness.gfortran(FILES, "a\x1abc\n")
    assert on_windows("--run", "p.f", stdin="a\x1abc\n", cwd=tmp_path) == expected
    assert sorted(os.listdir(tmp_path)) == ["kept", "p.f"]
    assert (tmp_path / "kept").stat().st_size == 20


def test_output_on_windows(tmp_path):
    source = ROOT / "examples" / "primes.sdf"
    (tmp_path / "p").write_text("older")
    assert on_windows("--emit", "elf", source, "-o", "p", cwd=tmp_path) == (0, "", "")
    expected = source.with_suffix(".out").read_text()
    assert on_windows("--run", "/dev/stdin", stdin=(tmp_path / "p").read_bytes()) == (
        0,
        expected,
        "",
    )


@pytest.mark.parametrize("flag", ["--run", "--emit=tokens"])
def test_a_closed_pipe_on_windows_ends_quietly(flag):
    reader, writer = os.pipe()
    os.close(reader)
    text = cards("1 PRINT *, 1", "GOTO 1", "END").encode()
    streams = {"input": text, "stdout": writer, "stderr": subprocess.PIPE}
    done = subprocess.run([*ON_WINDOWS, flag], env=ENVIRONMENT, timeout=harness.SECONDS, **streams)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize(
    ("variable", "has_colour"), [("NEW_CONSOLE", True), ("OLD_CONSOLE", False)]
)
def test_colour_only_on_a_console_that_takes_it(variable, has_colour):
    screen, terminal = pty.openpty()
    environment = ENVIRONMENT | {variable: "1", "NO_COLOR": ""}
    subprocess.run(
        ON_WINDOWS, input=cards("X = (", "END").encode(), stderr=terminal, env=environment
    )
    shown = os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert b"error" in shown
    assert (b"\x1b[" in shown) == has_colour


def test_without_unicorn_only_running_is_refused():
    script = "import sys; sys.modules['unicorn'] = None; from sdfc import cli; cli.main()"
    assert "main:" in harness.execute([sys.executable, "-c", script], cards("END")).stdout
    result = harness.execute([sys.executable, "-c", script, "--run"], cards("END"))
    assert result[:2] == (1, "")
    assert result.stderr.startswith("sdfc: error: running a program needs the Unicorn emulator")


@pytest.mark.parametrize(
    ("system", "with_wheel", "without"),
    [
        ("linux", "x86_64 i686 aarch64", "armv7l riscv64 mips"),
        ("darwin", "x86_64 arm64", ""),
        ("win32", "AMD64 x86", "ARM64"),
        ("freebsd14", "", "amd64 arm64"),
    ],
)
def test_unicorn_is_required_where_it_has_a_wheel(system, with_wheel, without):
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    markers = [each.marker for each in map(Requirement, listed) if each.name == "unicorn"]
    for machine in f"{with_wheel} {without}".split():
        facts = {"sys_platform": system, "platform_machine": machine}
        assert any(each.evaluate(facts) for each in markers) == (machine in with_wheel.split())


def test_error_numbers_are_those_of_the_mips_headers():
    harness.need("mipsel-linux-gnu-gfortran")
    headers = Path("/usr/mipsel-linux-gnu/include")
    text = "".join(
        (headers / each).read_text() for each in ("asm/errno.h", "asm-generic/errno-base.h")
    )
    defined = {name: int(number) for name, number in re.findall(r"#define\s+(E\w+)\s+(\d+)", text)}
    for name in host.MIPS_ERRORS:
        assert host.mips_error(OSError(getattr(errno, name), "")) == defined[name]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("p.f", cards("I = " + "(" * 2400 + "1" + ")" * 2400, "END")),
        ("p.f", cards("I = " + "IABS(" * 1200 + "J" + ")" * 1200, "END")),
        ("p.dana", "def main\n  writeInteger: " + "-(" * 1200 + "1" + ")" * 1200 + "\n"),
    ],
    ids=["brackets", "calls", "dana"],
)
def test_deep_nesting_needs_only_a_small_stack(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    limited = ["sh", "-c", 'ulimit -s 1900; exec "$@"', "sh"]
    assert harness.execute([*limited, harness.SDFC, "--emit=ir", tmp_path / name]).status == 0
