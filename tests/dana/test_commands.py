"""Dana through `sdfc` and `danac`: the course's interface."""

import operator
import re

import pytest

from sdfc.quadruples import write_quadruples
from tests import harness
from tests.dana.programs import main

PROGRAM = main('var n is int;n := 6;if n < 7: writeString: "a, b\\n";writeInteger: n * 7')


@pytest.mark.parametrize("flags", [[], ["-O"]])
def test_danac_writes_both_files_beside_the_source(flags, tmp_path):
    (tmp_path / "program.eds").write_text(PROGRAM)
    assert harness.command("danac", *flags, tmp_path / "program.eds") == (0, "", "")
    assert harness.run_spim(tmp_path / "program.asm") == (0, "a, b\n42", "")
    listing = (tmp_path / "program.imm").read_text()
    assert harness.command("danac", *flags, "-i", stdin=PROGRAM) == (0, listing, "")
    for number, line in enumerate(listing.splitlines(), 1):
        assert re.fullmatch(f"{number}: [^,]+, [^,]+, [^,]+, [^,]+", line)
    assert ("par, 42, V, -" in listing) == bool(flags)


def test_danac_prints_assembly_in_the_course_s_columns(tmp_path):
    status, assembly, _ = harness.command("danac", "-f", stdin=PROGRAM, cwd=tmp_path)
    assert (status, list(tmp_path.iterdir())) == (0, [])
    for line in assembly.splitlines():
        assert re.fullmatch(r"|#.*|([\w.]+:)?\t[\w.]+(\t[^\t]+)?", line)
    (tmp_path / "t.asm").write_text(assembly)
    assert harness.run_spim(tmp_path / "t.asm").stdout == "a, b\n42"


def test_danac_keeps_old_files_after_an_error(tmp_path):
    (tmp_path / "t.dana").write_text(main("x := 1"))
    (tmp_path / "t.asm").write_text("old")
    status, output, errors = harness.command("danac", "t.dana", cwd=tmp_path)
    assert (status, output) == (1, "")
    assert errors.startswith("t.dana:2:3: error: x is not declared")
    assert (tmp_path / "t.asm").read_text() == "old"
    assert not (tmp_path / "t.imm").exists()


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ([], 2, "give one of"),
        (["-i", "-f"], 2, "give one of"),
        (["t.asm"], 2, "also an input"),
        (["absent.dana"], 1, "cannot be read"),
        (["--help"], 0, "danac -i <"),
        (["--version"], 0, "danac "),
    ],
)
def test_danac_usage(arguments, status, words, tmp_path):
    (tmp_path / "t.asm").write_text(PROGRAM)
    result = harness.command("danac", *arguments, cwd=tmp_path)
    assert result.status == status
    assert words in result.stdout + result.stderr
    assert (tmp_path / "t.asm").read_text() == PROGRAM


def interpret(listing, given):
    """Runs quadruples that use only scalars, and gives the numbers that they write."""
    code = [line.split(": ", 1)[1].split(", ") for line in listing.splitlines()]
    sums = {"+": operator.add, "-": operator.sub, "*": operator.mul, "lt": operator.lt}
    tests = {"<": operator.lt, "<=": operator.le, "=": operator.eq, "<>": operator.ne}
    values, written, passed, at = {}, [], None, 1
    while (quadruple := code[at])[0] != "ret":
        (op, x, y, z), at = quadruple, at + 1
        a, b = (int(v) if re.fullmatch(r"-?\d+", v) else values.get(v) for v in (x, y))
        if op in sums:
            values[z] = sums[op](a, b)
        elif op == ":=" or (op == ":=if" and b):
            values[z] = a
        elif op == "jump" or (op == "ifb" and a) or (op in tests and tests[op](a, b)):
            at = int(z) - 1
        elif op == "par":
            passed = x if y == "RET" else a
        elif z == "__read_integer":
            values[passed] = given
        elif z == "__show_integer":
            written.append(passed)
    return written


@harness.both_levels
def test_the_quadruples_compute_what_the_program_does(optimise):
    text = """
        var a b t n is int
        a := 1  b := 2  n := readInteger()
        loop:
          if n <= 0: break
          t := a  a := b  b := t  n := n - 1
          if a < b: t := t * 10
          writeInteger: t + a
        """
    module = harness.compilation(main(text), "t.dana", optimise=optimise).module()
    assert interpret(write_quadruples(module), 3) == [3, 21, 3]


def test_the_quadruples_say_how_each_argument_is_passed():
    text = "var a is int [3];def f: r as ref int, v as int;  if v > 0: f: r, 0;f: a[a[0]], 1"
    listing = write_quadruples(harness.compilation(main(text), "t.dana").module())
    assert re.findall(r"par, (\[?).*, (.*), -", listing)[:4] == [("[", "R"), ("", "V")] * 2
    assert not [
        n for n, to in re.findall(r"(\d+): jump, -, -, (\d+)", listing) if int(to) == int(n) + 1
    ]
