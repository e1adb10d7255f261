"""Programs whose output follows from the definitions. Each file's last comment holds its output."""

from pathlib import Path

import pytest

from tests import harness
from tests.pascal.programs import NAMES, table

PROGRAMS = Path(__file__).with_name("running")
CASES = [
    pytest.param(path, name, id=f"{path.stem}-{name[2:]}")
    for path in sorted(PROGRAMS.iterdir())
    for name in (NAMES["both"] if path.suffix == ".pas" else [f"t{path.suffix}"])
]


@harness.emulator_and_spim
@harness.both_levels
@pytest.mark.parametrize(("path", "name"), CASES)
def test_program(path, name, optimise, machine):
    text = path.read_text()
    *_, given, output = ["", *(part.partition("}")[0] for part in text.split("\n{ ")[1:])]
    given, output = given.removeprefix("input\n"), output.removeprefix("output\n")
    result = harness.run(text, given, machine=machine, name=name, optimise=optimise)
    assert result == (0, output, "")


DIGIT = "type digit = 0..9; digits = set of digit; var d: digit; s: digits; i: integer;"
LIST = "type ints = list of integer; var l: ints;"
BOTH = f"""
type a = array[-1..1] of char; var x: a; i: integer;|@x[i + 2] := 'a' => of x is 2, outside -1..1
type a = array[1..2, 'a'..'c'] of real; var x: a; c: char;|@read(x[1, c]) => 0, outside 'a'..'c'
type e = (p, q, r); a = array[q..r] of e; var x: a;|@write(x[x[q]]) => is ordinal 0, outside q..r
type s = 1..5; a = array[s] of s; var x: a; i: s;|@write(x[i]) => is 0, outside 1..5
{DIGIT}|i := 10; @d := i => the value is 10, outside 0..9
{DIGIT}|@d := -1.5 => the value is -1, outside 0..9
{DIGIT}|@read(d) => the value is 12, outside 0..9
{DIGIT} procedure p(n: digit); begin end;|@p(i - 1) => the value is -1
{DIGIT}|@s := s + [i + 10] => an element of the set is 10, outside 0..9
{DIGIT}|@s := [i + 1000, i + 2000] - [1000] => an element of the set is 2000
type n = 0..99; m = 0..9; a = set of n; b = set of m; var x: a; y: b;|x := [5, 70]; @y := x => is 70
type m = 1..2; a = array[m] of m; b = array[m] of real; var x: a; y: b;|y[1] := 1; @x := y => is 0
var i: integer;|@write(1 div i) => division by zero
var i: integer;|@write(1 mod i) => division by zero
var x: real;|@write(1 / x) => division by zero
var i: integer; b: boolean;|@b := (i <> 0) and (1 div i > 0) => division by zero
var i: integer; b: boolean;|@read(i, b) => bad logical value
var i: integer; c: char;|@read(i, c, c, c, c, c) => end of file
var x: real; c: char;|@read(x, c, x) => bad real number in the input: "1+2"
type a = array[1..35000] of real; procedure p; var x: a; begin @p; read(x[1]) end;|p => stack
procedure p(n: integer); begin @p(n + 1); write(n) end;|p(0) => the stack is exhausted
"""
SIMPLEPASCAL = f"""
{DIGIT}|@s := [i..i + 10] => an element of the set is 10
"""
PASC600 = f"""
{LIST}|@write(car(l)) => CAR of an empty list
{LIST}|@cdr(l) := [] => CDR of an empty list
{LIST}|l := [1]; @write(cadr(l)) => CADR of a list that is too short
{LIST}|l := [1]; cdr(l) := l; @write(length(l)) => runs in a circle
type d = 0..9; a = list of d; b = list of integer; var x: a; y: b;|y := [1, 10]; @x := y => is 10
type d = 0..9; a = list of d; var x: a; i: integer;|@x := new(i - 1) + x => is -1
var s: string;|s := "ab"; @write(s[length(s) + 1]) => the index of the string s is 3
var s: string; i: integer;|s := "ab"; @s[i] := 'a' => the index of the string s is 0
var s: string;|s := "a"; while true do @s := s + s => would have 256 characters
"""


@harness.both_levels
@table(BOTH, SIMPLEPASCAL, PASC600)
def test_run_time_error(name, text, expected, optimise):
    # Filling the emulator's large stack is slow.
    machine = "spim" if optimise == (name == "t.sp") or "stack" in expected else "run"
    text = text.replace("@", "\n")
    result = harness.run(text, "12 1+2\n", machine=machine, name=name, optimise=optimise)
    message = result.stdout + result.stderr
    assert result.status == 2
    assert message.startswith(f"{name}:2: error: ")
    assert expected in message
