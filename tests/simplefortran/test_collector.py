"""Dead cells are reused, and live ones kept."""

import re

import pytest

from fortran_backend.mips.elf import write_elf
from fortran_backend.mips.target import LINUX
from fortran_backend.wasm import memory
from tests import harness

RINGS = """integer i, list ring
do i = 1, {count} ring = [i, i] cddr(ring) = ring enddo
write caddr(ring) end"""

KEEPING = """integer i, sum, list kept, list waste
do i = 1, {count} kept = new(i) + kept waste = [0, 0] enddo
write length(kept), ' ', held(pair(1), 3)
1 sum = sum + car(kept) kept = cdr(kept) i = i - 1 if (i .gt. 1) goto 1
write sum end
integer list function pair(integer n) pair = [n, n + 1] end
integer function held(integer list on_stack_, n) integer i, list waste
do i = 1, {count} waste = [0] enddo
held = cadr(on_stack_) + n end"""


@harness.both_levels
def test_ten_million_cells_in_cycles_stay_under_16_mebibytes(optimise, tmp_path):
    harness.need("qemu-mipsel")
    made = harness.compilation(RINGS.format(count=5_000_000), "t.sf", LINUX, optimise)
    path = tmp_path / "rings"
    path.write_bytes(write_elf(made.program(made.module())))
    path.chmod(0o755)
    result = harness.execute(["qemu-mipsel", "-strace", path])
    breaks = [int(each, 16) for each in re.findall(r"brk\(.*\) = (0x\w+)", result.stderr)]
    assert (result.status, result.stdout) == (0, "5000000\n")
    assert "mmap" not in result.stderr
    assert max(breaks) - min(breaks) < 16 << 20


@harness.both_levels
def test_ten_million_cells_fit_a_small_heap_on_webassembly(optimise, monkeypatch):
    monkeypatch.setattr(memory, "MOST_HEAP_BYTES", 16 << 20)
    text = RINGS.format(count=5_000_000)
    assert harness.run(text, machine="wasi", name="t.sf", optimise=optimise) == (0, "5000000\n", "")


@harness.both_levels
def test_spim_needs_no_more_than_its_default_memory(optimise):
    text = RINGS.format(count=70_000)
    assert harness.run(text, machine="spim", name="t.sf", optimise=optimise) == (0, "70000\n", "")


@harness.both_levels
@pytest.mark.parametrize(
    ("machine", "count"), [("qemu", 10**6), ("run", 50_000), ("spim", 10_000), ("wasm", 10**6)]
)
def test_live_cells_survive(machine, count, optimise):
    total = (count * (count + 1) // 2 + 2**31) % 2**32 - 2**31
    text = KEEPING.format(count=count)
    result = harness.run(text, machine=machine, name="t.sf", optimise=optimise)
    assert result == (0, f"{count} 5\n{total}\n", "")


IN_FLIGHT = """integer i, list tree
do i = 1, 3 tree = grow(200000) write total(tree) enddo end
integer list function grow(integer n) integer list waste
waste = [n, n, n] grow = [n]
if (n .gt. 1) grow = [1, 1] + grow(n - 1) end
integer function total(integer list cells) integer i
total = 0 do i = 1, length(cells) total = total + car(cells) cells = cdr(cells) enddo end"""


@harness.both_levels
def test_lists_that_only_a_waiting_call_holds_survive_on_webassembly(optimise):
    result = harness.run(IN_FLIGHT, machine="wasm", name="t.sf", optimise=optimise)
    assert result == (0, "399999\n" * 3, "")


QUEUE = """program queue;
type row = array[1 .. 100] of integer; big = record a: row end; bigs = list of big;
     numbers = list of integer;
var zero: big; choice: integer; last: bigs;
procedure work(n: integer);
var a, b, c: numbers; first: bigs; i: integer;
begin
  if n > 0 then begin
    a := new(n); b := new(n); c := new(n); first := last; cdr(a) := new(n);
    if n > 5 then write(length(first), a, b, c)
  end;
  first := [];
  for i := 1 to 100000 do begin cdr(last) := new(zero); last := cdr(last) end;
  write("done")
end;
procedure start; begin last := new(zero) end;
begin start; read(choice); work(choice) end."""


@harness.both_levels
def test_a_list_that_only_another_path_needed_is_freed_on_webassembly(optimise, monkeypatch):
    monkeypatch.setattr(memory, "MOST_HEAP_BYTES", 16 << 20)
    result = harness.run(QUEUE, "3\n", machine="wasm", name="t.p600", optimise=optimise)
    assert result == (0, "done\n", "")
