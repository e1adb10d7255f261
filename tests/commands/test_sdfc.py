"""The command `sdfc`: its flags, files and exit statuses."""

import os
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

import sdfc
from tests import harness
from tests.harness import SDFC, cards, command

HELLO = cards("K = 6*7", "PRINT '(I3)', K", "END")


@pytest.fixture
def hello(tmp_path):
    (tmp_path / "hello.F").write_text(HELLO)
    return tmp_path


@pytest.mark.parametrize("name", ["sdfc", "sdf3to2", "sdf2fort", "fort2sdf"])
def test_help_and_version(name):
    assert "Example" in command(name, "--help").stdout
    assert command(name, "--version") == (0, f"{name} {sdfc.__version__}\n", "")


def test_default_is_unoptimised_assembly_for_spim(hello):
    result = command("sdfc", "hello.F", cwd=hello)
    assert result.stdout.startswith("# spim -file hello.s\n")
    assert result == command(
        "sdfc", "-O", "-O0", "--target=spim", "--emit=asm", "hello.F", cwd=hello
    )


@pytest.mark.parametrize("flag", ["-O", "-O1", "-O2", "-O3"])
def test_optimisation_flags(hello, flag):
    assert ".k" in command("sdfc", "--emit", "ir", "hello.F", cwd=hello).stdout
    assert ".k" not in command("sdfc", flag, "--emit", "ir", "hello.F", cwd=hello).stdout


def test_run_reads_standard_input_and_gives_the_status():
    assert command("sdfc", "--run", stdin=HELLO) == (0, " 42\n", "")
    assert command("sdfc", "--run", "-", stdin=cards("STOP 3", "END")) == (3, "", "STOP 3\n")


def test_elf_is_executable(hello):
    assert command("sdfc", "--emit", "elf", "hello.F", "-o", "hello", cwd=hello) == (0, "", "")
    assert os.access(hello / "hello", os.X_OK)
    assert harness.run_elf(hello / "hello").stdout == " 42\n"


def test_elf_is_never_written_to_a_terminal(hello):
    main, terminal = os.openpty()
    done = subprocess.run([SDFC, "--emit=elf", "hello.F"], stdout=terminal, stderr=-1, cwd=hello)
    os.close(main)
    os.close(terminal)
    assert done.returncode == 2
    assert b"terminal" in done.stderr


def test_ir_is_a_language(hello):
    ir = command("sdfc", "-O", "--emit", "ir", "hello.F", cwd=hello).stdout
    assert command("sdfc", "-x", "ir", "--run", stdin=ir).stdout == " 42\n"


@pytest.mark.parametrize(
    ("kind", "line"),
    [
        ("tokens", "hello.F:2:7 keyword PRINT"),
        ("ast", "value: Binary operator='*' (line 1)"),
        ("symbols", "K variable INTEGER"),
    ],
)
def test_listings(hello, kind, line):
    output = command("sdfc", "--emit", kind, "hello.F", cwd=hello).stdout
    assert line.split() in [each.split() for each in output.splitlines()]


def test_dump_after_a_pass(hello):
    result = command("sdfc", "-O", "--dump-after", "overlap", "--run", "hello.F", cwd=hello)
    assert result.stdout == " 42\n"
    assert result.stderr.startswith("# after overlap\n")
    assert "function @main_program()" in result.stderr


@pytest.mark.parametrize(
    "flags",
    [
        ["--emit", "nonsense"],
        ["--run", "-o", "out"],
        ["--run", "--target", "spim"],
        ["--emit", "sdf2"],
        ["-O", "--dump-after", "nonsense"],
        ["-o", "./hello.F"],
    ],
)
def test_usage_errors(hello, flags):
    result = command("sdfc", *flags, "hello.F", cwd=hello)
    assert (result.status, result.stdout) == (2, "")
    assert (hello / "hello.F").read_text() == HELLO


def test_error_shows_its_place_and_leaves_the_output_alone(tmp_path):
    (tmp_path / "out.s").write_text("old")
    result = command("sdfc", "-o", "out.s", stdin=cards("K = 1 +", "END"), cwd=tmp_path)
    message = "<stdin>:1:14: error: expected an expression, but found the end of the statement"
    assert result == (1, "", f"{message}\n      K = 1 +\n             ^\n")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_at_most_twenty_errors():
    result = command("sdfc", stdin=cards(*["K = *"] * 30, "END"))
    assert result.stderr.count("error:") == 20


@pytest.mark.parametrize(
    ("contents", "problem"),
    [(None, "cannot be read"), (b"", "the file is empty"), (b"\x7fELF\0\0\1" * 9, "binary")],
)
def test_unreadable_files_get_one_line(tmp_path, contents, problem):
    if contents is not None:
        (tmp_path / "p.f").write_bytes(contents)
    result = command("sdfc", "p.f", cwd=tmp_path)
    assert (result.status, result.stderr.count("\n")) == (1, 1)
    assert result.stderr.startswith("p.f: error: ")
    assert problem in result.stderr


@pytest.mark.parametrize("ending", [signal.SIGPIPE, signal.SIGINT])
def test_closed_pipe_and_interrupt_end_quietly(tmp_path, ending):
    (tmp_path / "p.f").write_text(cards("10 PRINT *, 1", "GOTO 10", "END"))
    with subprocess.Popen([SDFC, "--run", tmp_path / "p.f"], stdout=-1, stderr=-1) as process:
        process.stdout.readline()
        process.send_signal(ending) if ending == signal.SIGINT else process.stdout.close()
        assert process.stderr.read() == b""
        assert process.wait() == -ending


def test_library_cache_survives_races_damage_and_a_missing_home(tmp_path):
    def run(cache):
        return command("sdfc", "--run", stdin=HELLO, env=os.environ | {"SDFC_CACHE": str(cache)})

    with ThreadPoolExecutor() as pool:
        assert set(pool.map(run, [tmp_path, tmp_path])) == {(0, " 42\n", "")}
    (kept,) = tmp_path.iterdir()
    whole = kept.read_bytes()
    kept.write_bytes(whole[:-9])
    assert run(tmp_path) == (0, " 42\n", "")
    assert len(kept.read_bytes()) > len(whole) - 9
    assert run(kept / "not a folder") == (0, " 42\n", "")
