"""The IR's text form and verifier."""

import pytest

from cards.decoding import decode
from cards.diagnostics import Diagnostics, SourceError
from fortran_backend.ir.printer import print_module
from fortran_backend.ir.reader import read_module
from tests import harness

BENCHMARKS = sorted((harness.ROOT / "benchmarks" / "programs").iterdir())

# Bytes, recursion, an inner function with a link to its parent's frame, a switch and a phi swap.
HAND_WRITTEN = """
declare @__finish(%status i32) void
data @table.1 size 4 align 1 = 0x01ff0300

function @inner.1(%link i32, %n i32) i32
start:
    switch %n, again, 0: done
done:
    %base i32 = load %link
    return %base
again:
    %less i32 = sub %n, 1
    %rest i32 = call @inner.1, %link, %less
    %place i32 = offset @table.1, %less
    %byte i32 = load_i8 %place
    %sum i32 = add %rest, %byte
    return %sum

function @main_program() void
  slot $frame size 4 align 4
start:
    store $frame, 40
    %total i32 = call @inner.1, $frame, 3
    jump swap
swap:
    %a i32 = phi start: %total, swap: %b
    %b i32 = phi start: 1, swap: %a
    %turn i32 = phi start: 0, swap: %next
    %next i32 = add %turn, 1
    %more i32 = lt %next, 101
    branch %more, swap, end
end:
    %status i32 = sub %a, %b
    call @__finish, %status
    unreachable
"""


def read(text):
    return read_module(decode("t.ir", text.encode()), Diagnostics())


@harness.both_levels
@pytest.mark.parametrize("path", BENCHMARKS, ids=lambda path: path.stem)
def test_text_reads_back(path, optimise):
    made = harness.compilation(path.read_bytes(), path.name, optimise=optimise, check=True)
    text = print_module(made.module())
    assert print_module(read(text)) == text


@harness.every_machine
@harness.both_levels
def test_hand_written_module_runs(optimise, machine):
    result = harness.run(HAND_WRITTEN, name="t.ir", machine=machine, optimise=optimise)
    assert result.status == 40 + 1 - 1 + 3 - 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("%less i32 = sub %n, 1", "%less i32 = sub %n, f64(1.0)", "12:5: error: wrong type"),
        ("%less i32 = sub %n, 1", "%less i32 = sub %n", "12:5: error: wrong number of operands"),
        (
            "%less i32 = sub %n, 1",
            "%less i32 = sub %sum, 1",
            "12:5: error: an operand is not defined",
        ),
        (
            "%less i32 = sub %n, 1",
            "%less i32 = sub %base, 1",
            "12:5: error: an operand is not defined",
        ),
        ("%less i32 = sub %n, 1", "%less i32 = sub %m, 1", "12:5: error: '%m' is not defined"),
        ("@__finish, %status", "@__finish", "34:5: error: the call does not match @__finish"),
        ("return %base", "return", "10:5: error: the result does not match"),
        ("    jump swap\n", "", "error: a phi needs one value for each predecessor"),
        ("    unreachable\n", "", "34:5: error: a block ends with its one terminator"),
        ("load_i8", "fetch", "15:5: error: expected an instruction"),
    ],
)
def test_mistakes_are_located(old, new, message):
    with pytest.raises(SourceError) as caught:
        read(HAND_WRITTEN.replace(old, new))
    assert message in str(caught.value)
