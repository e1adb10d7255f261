"""The course languages' console: however the input was saved, and wherever a buffer ends."""

import pytest

from tests import harness

DANA = """\
def main
  var c is byte
  writeInteger: readInteger()
  loop:
    c := readChar()
    if c = '\\0': break
    writeChar: c
"""
PASCAL = "program t; var n: integer;\nbegin read(n); write(n) end."
TEXT = "é€😀\x1a!\n\nlast"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_input_however_it_was_saved(encoding, line_end):
    saved = f"\ufeff -12 \t\n{TEXT}\x1a".replace("\n", line_end).encode(encoding)
    result = harness.run(DANA, saved, name="t.dana")
    assert result.stdout == f"-12{TEXT}"


@pytest.mark.parametrize("machine", ["run", "spim"])
@pytest.mark.parametrize("blanks", [4090, 4094])
def test_a_number_or_a_line_end_across_buffers(machine, blanks):
    rest = "x" * 9000
    result = harness.run(DANA, f"{' ' * blanks}12345\r\n{rest}", name="t.dana", machine=machine)
    assert result.stdout == f"12345{rest}"


@pytest.mark.parametrize(("name", "program"), [("t.dana", DANA), ("t.sp", PASCAL)], ids=["d", "p"])
@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("-2147483648", "-2147483648"),
        ("+2147483647", "2147483647"),
        ("0" * 60 + "7", "7"),
        ("2147483648", 'error: integer out of range: "2147483648"\n'),
        ("-2147483649", 'error: integer out of range: "-2147483649"\n'),
        ("- 1", 'error: bad integer in the input: "-"\n'),
        ("x" * 50, f'error: bad integer in the input: "{"x" * 40}"\n'),
    ],
)
def test_integers(name, program, typed, expected):
    result = harness.run(program, typed, name=name)
    if expected.startswith("error"):
        assert (result.status, result.stderr.split(" ", 1)[1]) == (2, expected)
    else:
        assert (result.status, result.stdout.strip()) == (0, expected)
