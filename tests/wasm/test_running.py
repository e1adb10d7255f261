"""`--target wasm` from the command and the API: flags, bad endings, bad modules, and limits."""

import os
import sys
from random import Random

import pytest

import sdfc
from fortran_backend.hosting.runs import Unloadable
from fortran_backend.wasm.target import WASM
from tests import harness
from tests.commands.test_running import ARGUMENTS, ECHO, ECHOED
from tests.harness import cards
from tests.test_limits import in_two_gigabytes
from tests.wasm.programs import module, run_module

SEVEN = cards("PRINT '(I1)', 7", "END")


def test_a_source_and_its_module_get_arguments_and_the_environment(tmp_path):
    (tmp_path / "echo.f").write_text(ECHO)
    where = {"cwd": tmp_path, "env": os.environ | {"COLOUR": "green"}}
    assert harness.command("sdfc", "--emit=wasm", "-oecho", "echo.f", **where) == (0, "", "")
    for words in (["--target=wasm", "echo.f"], ["echo"]):
        result = harness.command("sdfc", "--run", *words, "--args", *ARGUMENTS, **where)
        assert result[:2] == (3, ECHOED)
    result = sdfc.run(ECHO, args=ARGUMENTS, environment={"COLOUR": "green"}, target="wasm")
    assert result[:2] == (3, ECHOED)


def test_the_page_shows_webassembly():
    page = harness.command("sdfc", "--emit=html", "--target=wasm", stdin=SEVEN).stdout
    assert "WebAssembly" in page and "i32.const" in page and "$sp" not in page


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("--emit wasm --target linux p.f", 2, "--emit wasm is for --target wasm"),
        ("--emit elf --target wasm p.f", 2, "--emit elf is for --target linux"),
        ("-g --target wasm p.f", 2, "-g needs --emit elf"),
        ("--run --target linux p", 2, "p is compiled for --target wasm"),
        ("--run p p.f", 2, "a WebAssembly module is run alone"),
        ("--run -O p", 2, "-O is for compiling, but p is already compiled"),
        ("--run other", 1, "other: error: this module was not written by sdfc"),
        ("--run short", 1, "short: error: Wasmtime refuses this module: "),
    ],
)
def test_what_is_refused(tmp_path, words, status, message):
    ours = module(SEVEN)
    files = {"p": ours, "short": ours[:-999], "other": ours[:8], "p.f": SEVEN.encode()}
    for name, contents in files.items():
        (tmp_path / name).write_bytes(contents)
    result = harness.command("sdfc", *words.split(), cwd=tmp_path)
    assert (result.status, result.stdout) == (status, "")
    assert message in result.stderr


WHOLE = """(module
  (import "wasi_snapshot_preview1" "proc_exit" (func $exit (param i32)))
  (memory (export "memory") 1) (table (export "sdfc.table") 2 funcref)
  (global (export "sdfc.stack") (mut i32) (i32.const 0)) (data (i32.const 0) "x")
  (func (export "_start") unreachable))"""


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *((f'(export "{name}")', "") for name in ("memory", "sdfc.table", "sdfc.stack", "_start")),
        ("2 funcref", "1 funcref"),
        ("(mut i32) (i32.const 0)", "funcref (ref.null func)"),
        ('(i32.const 0) "x"', '(i32.const 99999) "x"'),
        ("proc_exit", "args_get"),
        ("(func $exit (param i32))", "(global i32)"),
        ("unreachable", "(param i32)"),
        ("unreachable", ""),
        ("unreachable", "(call $exit (i32.const 0))"),
    ],
)
def test_a_module_that_lacks_a_part_is_called_damaged(old, new):
    import wasmtime

    assert run_module(wasmtime.wat2wasm(WHOLE)).status == 2
    with pytest.raises(Unloadable, match="damaged"):
        run_module(wasmtime.wat2wasm(WHOLE.replace(old, new)))


def test_a_damaged_heading_is_refused_or_harmless():
    dice, whole, refused = Random(1), module("write 7 end", "t.sf"), 0
    for _ in range(40):
        file = bytearray(whole)
        file[dice.randrange(whole.index(b"sdfc.stack") + 12)] ^= 1 << dice.randrange(8)
        try:
            assert run_module(WASM.back_end.load(bytes(file))).status in (0, 2)
        except Unloadable:
            refused += 1
    assert refused > 20


def python(script, *args, stdin=""):
    return harness.execute([sys.executable, "-c", script, *args], stdin)


def test_without_wasmtime_only_running_is_refused():
    script = "import sys; sys.modules['wasmtime'] = None; from sdfc import cli; cli.main()"
    assert python(script, "--emit=wasm", stdin=SEVEN).stdout.startswith("\0asm")
    assert python(script, "--run", stdin=SEVEN) == (0, "7\n", "")
    result = python(script, "--run", "--target=wasm", stdin=SEVEN)
    assert result[:2] == (1, "")
    assert result.stderr.startswith("sdfc: error: running a program needs Wasmtime")
    assert "pip install" in result.stderr


def test_paths_are_not_confined(tmp_path, monkeypatch):
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    text = cards(
        *(
            "CHARACTER*999 S",
            "CALL GETARG(1, S)",
            "OPEN (1, FILE=S)",
            "WRITE (1, *) 7",
            "CLOSE (1)",
        ),
        *("CLOSE (1)", "OPEN (1, FILE='../up')", "READ (1, *) I", "PRINT '(I1)', I", "END"),
    )
    assert sdfc.run(text, args=[tmp_path / "up"], target="wasm") == (0, "7\n", "")


WILD = cards("COMMON K(10)", "READ *, I", "PRINT '(I1)', 7", "K(I) = 1", "PRINT *, K", "END")


@pytest.mark.parametrize(
    ("text", "given", "flags"),
    [
        (WILD, "200000000", {}),
        (WILD, "-200000000", {"optimise": True}),
        (WILD, "x", {}),
        (WILD, "11", {"check": True}),
        (
            WILD.replace("K(I) = 1", "CALL S(K(I))") + cards("SUBROUTINE S(K)", "K = 1/K", "END"),
            "1",
            {"check_all": True},
        ),
        (cards("CHARACTER*9 S(1)", "READ *, I", "PRINT *, UNLINK(S(I))", "END"), "99999999", {}),
        (cards("READ *, I", "CALL P(I)", "END", "SUBROUTINE P(F)", "CALL F", "END"), "0", {}),
        (cards("PRINT *, 1", "CALL ABORT", "END"), "", {}),
    ],
    ids=["above", "below", "input", "check", "chain", "name", "call", "abort"],
)
def test_a_bad_end_is_as_on_mips(text, given, flags):
    expected = sdfc.run(text, given, **flags)
    assert expected.status and "error" in expected.stderr
    assert sdfc.run(text, given, target="wasm", **flags) == expected


DEEP = {
    "t.f": cards(
        *("READ *, N", "PRINT '(I0)', IDOWN(N)", "END", "RECURSIVE FUNCTION IDOWN(N) RESULT(M)"),
        *("M = 0", "IF (N .NE. 0) M = MOD(IDOWN(N - 1), 9999999) + 1", "END"),
    ),
    "t.sf": """integer n read n write down(n) end
        integer function down(integer n) down = 0 if (n .ne. 0) down = down(n - 1)/1 + 1 end""",
    "t.p600": """program t; var n: integer; function down(n: integer): integer;
        begin if n = 0 then down := 0 else down := down(n - 1) mod 9999999 + 1 end;
        begin read(n); write(down(n)) end.""",
    "t.dana": """def main
  def down is int: n as int
    if n = 0: return: 0
    return: down(n - 1) % 9999999 + 1
  writeInteger: down(readInteger())
""",
}


@harness.both_levels
@pytest.mark.parametrize("name", DEEP)
def test_recursion_a_million_deep(name, optimise):
    status, output, _ = run_module(module(DEEP[name], name, optimise), "1000000\n")
    assert (status, output.strip()) == (0, "1000000")


@pytest.mark.parametrize(("name", "place"), [("t.f", "p"), ("t.dana", "t.dana:4")])
def test_recursion_in_two_gigabytes(name, place, tmp_path):
    (tmp_path / "p").write_bytes(module(DEEP[name], name))
    assert in_two_gigabytes("--run", "p", stdin="1000000\n", cwd=tmp_path).stdout[:7] == "1000000"
    result = in_two_gigabytes("--run", "p", stdin="-1\n", cwd=tmp_path)
    assert result.status == 2
    assert result.stderr.startswith(f"{place}: error: the stack is exhausted")


@pytest.mark.parametrize(("static", "heap"), [(400, 400), (1200, 100)], ids=["heap", "array"])
def test_many_megabytes_in_two_gigabytes(static, heap):
    text = cards(
        *(f"COMMON L({static * 250_000})", f"N = IARGC() + {heap * 250_000}", "L(N) = 3"),
        *("CALL S(N, L(N))", "END", "SUBROUTINE S(N, M)", "DIMENSION K(N)", "K(N) = M"),
        *("K(1) = 4", "PRINT '(I1)', K(N) + K(1)", "END"),
    )
    assert in_two_gigabytes("--run", "--target=wasm", stdin=text) == (0, "7\n", "")


API = f"""
import os, resource, sys, threading, sdfc
from tests.wasm.programs import module, run_module
def seven(): return sdfc.run({SEVEN!r}, target="wasm") == (0, "7\\n", "")
"""


def test_the_api_after_a_fork():
    script = API + "assert seven()\nif os.fork(): sys.exit(os.wait()[1])\nprint(seven())"
    assert python(script)[:2] == (0, "True\n")


def test_a_run_gives_its_memory_back():
    limit = "resource.setrlimit(resource.RLIMIT_AS, (2_000_000 << 10,) * 2)\n"
    assert python(f"{API}{limit}print(all(seven() for _ in range(12)))") == (0, "True\n", "")


def test_runs_in_two_threads_keep_their_own_endings():
    """It stops while deep, so that Wasmtime takes long to leave it."""
    text = DEEP["t.f"].replace("M = 0", "IF (N .EQ. 0) CALL EXIT(3)")
    script = f"""{API}
deep, wild = module({text!r}), module("integer i, a(9) read i a(i) = 1 end", "t.sf")
found = []
thread = threading.Thread(target=lambda: found.extend(run_module(deep, "999999") for _ in "123"))
thread.start()
while thread.is_alive(): assert run_module(wild, "0").status == 2
print([each.status for each in found], threading.stack_size())"""
    assert python(script) == (0, "[3, 3, 3] 0\n", "")


def test_control_c_reaches_a_caller_of_the_api():
    text = cards("PRINT *, 1", "1 GO TO 1", "END")
    script = f"""{API}
import signal
from fortran_backend.hosting.files import Files
signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job would ignore it.
main = threading.get_ident()
write = Files.write
def interrupt(files, number, data):
    Files.write = write
    signal.pthread_kill(main, signal.SIGINT)
    return len(data)
Files.write = interrupt
try: sdfc.run({text!r}, target="wasm")
except KeyboardInterrupt: print(seven())"""
    assert python(script) == (0, "True\n", "")
