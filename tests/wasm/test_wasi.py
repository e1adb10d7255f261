"""Modules on hosts other than sdfc, where the library speaks WASI."""

import contextlib
import functools
import os
import subprocess
import time
from pathlib import Path

import pytest

from sdfc.api import run_executable
from tests import harness
from tests.fortran.test_system import ARGUMENTS
from tests.harness import cards
from tests.test_programs import PROGRAMS, parts
from tests.wasm.hosts import HOSTS, node_command
from tests.wasm.programs import module

CLERK = Path(__file__).with_name("clerk.f").read_text()
WITH_FILES = ("io_direct", "io_inquire", "io_positioning", "io_status", "io_streams", "system")


@pytest.fixture(params=HOSTS)
def host(request):
    return HOSTS[request.param]


@pytest.mark.parametrize(
    "path", [path for path in PROGRAMS if path.stem in WITH_FILES], ids=lambda path: path.stem
)
def test_files_of_every_kind(host, path, tmp_path):
    text, given, expected = parts(path)
    assert host(module(text), given.encode(), folders={".": tmp_path})[:2] == (0, expected)


COPYING = cards(
    *("1 READ (*, *, END=2) I", "PRINT '(I0)', -I", "GO TO 1"),
    *("2 WRITE (0, '(A)') 'done'", "CALL EXIT(3)", "END"),
)


def test_the_standard_streams_and_the_status(host):
    given, expected = ("".join(f"{sign * n}\n" for n in range(3000)) for sign in (1, -1))
    assert host(module(COPYING), given.encode()) == (3, expected, "done\n")


def test_a_located_error(host):
    status, _, errors = host(module(COPYING), b"x\n")
    assert status == 2
    assert errors.startswith("t.f:1: error: ")


def test_arguments_and_the_environment(host):
    args, environment = ["-O", "", "two words"], {"COLOUR": "r=ed", "EMPTY": ""}
    elf = harness.compilation(ARGUMENTS).executable()
    expected = run_executable(elf, b"", "t", args, environment)
    assert host(module(ARGUMENTS), b"", args, environment) == expected


def test_clocks_and_sleep(host):
    text = cards(
        *("INTEGER TIME", "CALL SYSTEM_CLOCK(I)", "CALL SLEEP(1)", "CALL SYSTEM_CLOCK(J)"),
        *("CALL CPU_TIME(X)", "PRINT *, TIME(), J - I, X", "END"),
    )
    first = time.time()
    now, slept, used = map(float, host(module(text)).stdout.split())
    assert first - 1 <= now <= time.time()
    assert 999 <= slept <= 1000 * (time.time() - first) + 1
    assert used >= 0


def test_the_heap_grows(host):
    text = cards(
        *("READ *, N", "CALL S(N)", "END", "SUBROUTINE S(N)", "DIMENSION K(N)"),
        *("K(N) = 7", "K(1) = 1", "PRINT '(2I2)', K(N), K(1)", "END"),
    )
    assert host(module(text), b"20000000\n") == (0, " 7 1\n", "")
    assert host(module(text), b"200000000\n")[0] == 2


def test_a_prompt_and_then_a_closed_pipe_on_node(tmp_path):
    text = cards("PRINT '(A,$)', 'N?'", "READ *, N", "1 PRINT *, N", "GO TO 1", "END")
    (path := tmp_path / "t.wasm").write_bytes(module(text))
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(node_command(path), **pipes) as process:
        assert process.stdout.read(2) == b"N?"
        process.stdout.close()
        assert process.communicate(b"5\n", harness.SECONDS)[1] == b""
        assert process.returncode == 141


def furnished(top):
    """The working folder. Each file holds its own name."""
    here = top / "here"
    (here / "sub").mkdir(parents=True)
    (here / "empty").mkdir()
    for path in (top / "up", here / "a", here / "a..b", here / "é", here / "sub" / "b"):
        path.write_text(f"{path.name}\n")
    for name, target in {"link": "a", "loop": "loop", "dangling": "made"}.items():
        (here / name).symlink_to(target)
    return here


def orders(script, here):
    """The clerk's input. Commas part the orders, and `-` is an empty word."""
    rows = [[*order.split(), "-", "-"][:3] for order in script.split(",")]
    words = [["" if word == "-" else word.format(here=here) for word in row] for row in rows]
    return "".join("'{}' '{}' '{}'\n".format(*row) for row in words).encode()


def outcome(result, top):
    files = {
        str(path.relative_to(top)): os.path.isfile(path) and path.read_text()
        for path in top.rglob("*")
    }
    return result._replace(stdout=result.stdout.replace(str(top), "")), files


@functools.cache
def clerk_for_mips():
    return harness.compilation(CLERK).executable()


BELOW = """read sub/b, read ./sub/b, read sub//b, read sub/./b, read sub, read sub/, read sub/none,
    write sub/c x, new sub/c y, append sub/c y, rename sub/c sub/d, inquire sub/d, inquire subx"""
INSIDE = f"""{BELOW}, read a, read sub/../a, read a..b, read link, read é, read ., read a/x, read -,
    write loop x, write none/x x, write a/x x, write {"x" * 300} x, write dangling x, new n x,
    replace n y, only o x, delete o, scratch s, inquire ., inquire -, access a rw, access a x,
    access sub rwx, access none r, access - r, unlink none, unlink sub, unlink link, unlink -,
    rename none x, rename a sub, rename sub a, rename empty sub, rename n sub/n, rename - x,
    write /dev/null x, append /dev/null x, read /dev/null, inquire /dev/null"""
ABOVE = "read ../up, read ../here/a, read sub/../../up, read .., rename a..b ../moved"
ABSOLUTE = "read {here}/a, read /{here}//sub/b, write {here}/w x, rename {here}/w v"
ANYWHERE = f"{INSIDE}, {ABOVE}, {ABSOLUTE}, read {{here}}/../up, getcwd"
GRANTS = {
    "dot": ({".": "."}, False, INSIDE),
    "dot and PWD": ({".": "."}, True, INSIDE),
    "root and PWD": ({"/": "/"}, True, ANYWHERE),
    "root": ({"/": "/"}, False, "read {here}/a, read {here}/../up, scratch s"),
    "here as root": ({"/": "."}, True, INSIDE),
    "both and PWD": ({".": ".", "/": "/"}, True, ANYWHERE),
    "both": ({"/": "/", ".": "."}, False, f"{INSIDE}, {ABSOLUTE}"),
    "by its path": ({"{here}": "."}, True, f"{INSIDE}, {ABSOLUTE}, getcwd"),
    "dot and parent": ({".": ".", "..": ".."}, False, "read a, read ../up, rename a ../moved"),
    "subfolder": ({"sub": "sub"}, False, f"{BELOW}, read b"),
    "dotted subfolder": ({"./sub": "sub"}, False, BELOW),
    "subfolder by its path": ({"{here}/sub": "sub"}, True, f"{BELOW}, read b"),
}
"""The folders, whether PWD is set, and what must then be as it is on MIPS."""


@pytest.mark.parametrize("grant", GRANTS)
def test_paths_within_reach_are_as_on_mips(host, grant, tmp_path):
    granted, has_pwd, script = GRANTS[grant]
    theirs, ours = tmp_path.resolve() / "mips", tmp_path.resolve() / "wasm"
    with contextlib.chdir(here := furnished(theirs)):
        expected = run_executable(clerk_for_mips(), orders(script, here), "t")
    assert expected.stdout.count("\n") == script.count(",") + 1
    here = furnished(ours)
    folders = {name.format(here=here): (here / path).resolve() for name, path in granted.items()}
    environment = {"PWD": str(here)} if has_pwd else {}
    found = host(module(CLERK), orders(script, here), (), environment, folders)
    assert outcome(found, ours) == outcome(expected, theirs)


@pytest.mark.parametrize("granted", [[], ["sub"]], ids=["none", "subfolder"])
def test_a_path_out_of_reach_is_not_found_and_stands_for_no_other(host, granted, tmp_path):
    here = furnished(tmp_path)
    script = "read a, write b x, unlink b, rename b c, write {here}/a x, write ../up x"
    found = host(module(CLERK), orders(script, here), folders={n: here / n for n in granted})
    assert found == (0, "2 \n" * 6, "")
    assert [path.read_text() for path in (here / "sub").iterdir()] == ["b\n"]


def test_two_dots_within_a_name_do_not_climb(host, tmp_path):
    (here := tmp_path / "here").mkdir()
    folders = {".": here, "/": tmp_path}
    host(module(CLERK), orders("write a..b x, write ..c x", here), (), {"PWD": "/"}, folders)
    assert sorted(os.listdir(here)) == ["..c", "a..b"]


def test_a_scratch_file_goes_where_it_may(host, tmp_path):
    given, environment = orders("scratch s", None), {"TMPDIR": "/t"}
    assert host(module(CLERK), given, (), environment, {"/t": tmp_path}).stdout == "0 s\n"
    assert host(module(CLERK), given, (), environment).stdout == "2 \n"
    assert os.listdir(tmp_path) == []


def test_the_standard_streams_by_name_need_no_folder(host):
    text = cards(
        *("OPEN (1, FILE='/dev/stdin')", "READ (1, *) I", "PRINT '(I1)', 1", "CALL FLUSH(6)"),
        *("OPEN (2, FILE='/dev/stdout')", "WRITE (2, '(I1)') I", "CLOSE (2)", "PRINT '(I1)', 3"),
        *("OPEN (3, FILE='/dev/stderr')", "WRITE (3, '(I1)') 4", "END"),
    )
    assert host(module(text), b"2\n") == (0, "1\n2\n3\n", "4\n")
