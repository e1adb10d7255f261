"""Where WebAssembly's rules are not MIPS's, the code must still give MIPS's results."""

import itertools
import math
import re
from random import Random

import pytest

import sdfc
from benchmarks.generators import spaghetti
from fortran_backend.flow.cycles import Cycles
from fortran_backend.flow.dispatch import Dispatching
from fortran_backend.ir import ops
from fortran_backend.ir.program import Function
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import Instruction
from fortran_backend.wasm.code import END, get, put
from fortran_backend.wasm.locals import name_locals
from tests import harness
from tests.harness import ROOT, both_levels, cards
from tests.wasm.hosts import on_wasmtime
from tests.wasm.programs import run_module

LEAST, MOST = -(2**31), 2**31 - 1


def assert_as_on(machine, text, given="", **more):
    expected = harness.run(text, given, machine=machine, **more)
    assert expected.stdout
    assert harness.run(text, given, machine="wasm", **more) == expected


DIVIDING = cards(
    "1 READ (*, *, END=2) I, J",
    "PRINT *, I/(-1), MOD(I, -1), I/7, MOD(I, -7), I/(-8), I/2**30",
    "IF (J .NE. 0) PRINT *, I/J, MOD(I, J), MODULO(I, J)",
    "PRINT *, ISHFT(I, MOD(J, 33)), ABS(I), I*J",
    "GO TO 1",
    "2 PRINT *, I/(J - I)",
    "END",
)


@both_levels
def test_division(optimise):
    edges = [LEAST, LEAST + 1, -7, -2, -1, 0, 1, 2, 32, MOST]
    given = "".join(f"{i} {j}\n" for i, j in itertools.product(edges, repeat=2))
    assert_as_on("qemu", DIVIDING, given, optimise=optimise)


CONVERTING = cards(
    *("DOUBLE PRECISION D", "INTEGER*8 L", "1 READ (*, *, END=2) D", "X = D", "L = D"),
    "PRINT *, INT(D), INT(X), NINT(D), NINT(X), FLOOR(D), CEILING(X), L",
    "PRINT *, X, AINT(D), ANINT(X), MAX(X, 0.0), MIN(D, 1D0), SQRT(D), REAL(INT(D))",
    *("GO TO 1", "2 END"),
)


@both_levels
def test_reals_to_integers(optimise):
    near = [2.0**31 + step for step in (-129, -128, -1, -0.5, 0, 0.5, 1, 128, 256)]
    sizes = [0.0, 5e-324, 1e-45, 0.5, 1.5, *near, 2.0**32, 2.0**63, 1e300, math.inf]
    given = "".join(f"{size}\n{-size}\n" for size in sizes) + "NaN\n"
    assert_as_on("qemu", CONVERTING, given, optimise=optimise)


@both_levels
def test_a_nan_that_is_made_shows_as_on_mips(optimise):
    text = cards(
        *("READ *, Z", "X = Z/Z", "PRINT *, X, -X, SIGN(1.0, X), SIGN(1.0, SQRT(Z - 1))"),
        *("PRINT '(SP, F8.1, E12.3)', X, X", "PRINT *, X .EQ. X, X .LT. 1, X .GE. 1", "END"),
    )
    assert_as_on("qemu", text, "0\n", optimise=optimise)


MISMATCHED = """\
      EXTERNAL FEW, MANY, WORDS, IFUN, RFUN, DFUN
      DOUBLE PRECISION DFUN
      CALL FEW(1, 2, 3.0, 'four')
      CALL MANY(1)
      CALL WORDS(4HABCD)
      CALL FEW('ABCD')
      CALL FEW(1.0)
      CALL IFUN(5)
      CALL THRICE(FEW)
      CALL THRICE(MANY)
      CALL THRICE(IFUN)
      CALL THRICE(RFUN)
      CALL THRICE(DFUN)
      CALL VALUES(IFUN, RFUN, DFUN)
      END
      SUBROUTINE THRICE(P)
      CALL P(7)
      CALL P(8, 9)
      CALL P(10, 'text', 1D0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13)
      END
      SUBROUTINE VALUES(I, R, D)
      DOUBLE PRECISION D
      PRINT *, I(1, 2), R(3, 4, 5), D(6, 'x')
      END
      SUBROUTINE FEW(I)
      PRINT *, I
      END
      SUBROUTINE MANY(I, J, X)
      IF (I .EQ. 8) PRINT *, J
      PRINT *, I
      END
      SUBROUTINE WORDS(S)
      CHARACTER*4 S
      PRINT *, S
      END
      FUNCTION IFUN(I)
      IFUN = I + 1
      WRITE (0, *) I
      END
      FUNCTION RFUN(I)
      RFUN = I + 0.5
      END
      DOUBLE PRECISION FUNCTION DFUN(I)
      DFUN = I + 0.25D0
      END
"""


@both_levels
def test_calls_that_do_not_fit(optimise):
    assert_as_on("run", MISMATCHED, optimise=optimise)


@both_levels
def test_tangled_jumps_agree_with_gfortran(optimise):
    text = spaghetti.program(Random(optimise), 12, 60)
    assert harness.run(text, machine="wasm", optimise=optimise) == harness.gfortran(text)


def random_graph(dice):
    size = dice.randrange(2, 14)
    graph = [[node + 1] for node in range(1, size)] + [[dice.randrange(1, size + 1)]]
    for successors in graph:
        successors += dice.choices(range(1, size + 1), k=dice.choice([0, 1, 1, 2, 4]))
    return [[1], *graph]


def walker(name, graph):
    """At each node it stirs the node's number into K, by which it then chooses an edge."""
    lines = [f"SUBROUTINE {name}(K)", "N = 0"]
    for node, successors in list(enumerate(graph))[1:]:
        lines += [f"{node} K = MOD(K*31 + {node}, 10007)", "N = N + 1", "IF (N .EQ. 200) RETURN"]
        lines.append(f"GO TO ({', '.join(map(str, successors))}), MOD(K, {len(successors)}) + 1")
    return cards(*lines, "END")


def walked(graph, key):
    node = 1
    for _ in range(200):
        key = (key * 31 + node) % 10007
        node = graph[node][key % len(graph[node])]
    return key


@both_levels
def test_any_graph_is_walked_as_it_is_drawn(optimise):
    dice = Random(optimise)
    graphs = [random_graph(dice) for _ in range(40)]
    assert sum(bool(Dispatching(graph).choices) for graph in graphs) >= 15
    calls = [f"CALL W{number}(K)" for number in range(len(graphs))]
    text = cards("READ *, K", *(s for call in calls for s in (call, "PRINT *, K")), "END")
    text += "".join(walker(f"W{number}", graph) for number, graph in enumerate(graphs))
    _, *expected = itertools.accumulate(graphs, lambda key, graph: walked(graph, key), initial=1)
    result = harness.run(text, "1\n", machine="wasm", optimise=optimise)
    assert list(map(int, result.stdout.split())) == expected


def ladder(rungs):
    """Each rung may go back by one, and there is a way in at each end."""
    middle = [[max(node - 1, 1), node + 1] for node in range(1, rungs)]
    return [[1, rungs], *middle, [rungs - 1]]


def test_a_ladder_gets_few_dispatchers():
    made = Dispatching(ladder(300))
    assert len(made.graph) - len(made.choices) - len(ladder(300)) == 3
    assert not Cycles(made.graph).cut


@both_levels
def test_a_ladder_is_walked_as_it_is_drawn(optimise):
    graph = [[1], *([to + 1 for to in successors] for successors in ladder(30))]
    text = cards("DO 1 I = 1, 4", "K = I", "CALL W(K)", "1 PRINT *, K", "END") + walker("W", graph)
    result = harness.run(text, machine="wasm", optimise=optimise)
    assert list(map(int, result.stdout.split())) == [walked(graph, key) for key in (1, 2, 3, 4)]


@pytest.mark.parametrize(("label", "count"), [("dispatch9", 2), ("loop9", 1)])
def test_what_a_dispatcher_may_carry_round_keeps_its_local(label, count):
    """Its parts run in any order, so `near` may be written while `far` is still needed."""
    function = Function("f", [])
    block = function.new_block()
    far, near = (Instruction(ops.ADD, I32, [], None, block) for _ in range(2))
    code = [("loop", label), put(far), get(far), put(near), get(near), ("br", label), END]
    assert len(name_locals(function, code, {far}, {}).locals) == count


def with_many_roots(count, joint):
    """So many integers outlive so many calls that may collect, none of which is sure to come.

    If the arms are joined by `else`, all the integers die in each.
    """
    names = [f"v{n}" for n in range(count)]
    return f"""program p; type li = list of integer; var l: li;
        procedure q; var {", ".join(names)}: integer;
        begin {"".join(f"read({v}); " for v in names)} l := new(0);
        {"".join(f"if {v} > 0 then l := new(1) + l{joint} " for v in names)}
        write({", ".join(names)}); write(length(l)) end;
        begin q end."""


@pytest.mark.parametrize("joint", [";", " else"])
def test_the_code_for_roots_grows_only_as_the_program_does(joint):
    options = {"name": "t.p600", "target": "wasm", "optimise": True}
    texts = [sdfc.compile(with_many_roots(count, joint), **options) for count in (20, 40, 60)]
    small, middle, large = (text.count("i32.store") for text in texts)
    assert 0 < large - middle == middle - small


def test_a_table_too_long_for_one_jump():
    cases = "".join(f"      CASE ({4 * n})\n      J = {n % 7}\n" for n in range(40))
    text = cards("READ *, K", "SELECT CASE (K)") + cases + cards("END SELECT", "PRINT *, J", "END")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("fortran_backend.ir.switches._LARGEST_TABLE", 50)
        tables = re.findall("br_table.*", sdfc.compile(text, target="wasm").split("library")[0])
        assert sdfc.run(text, "148\n", target="wasm").stdout.split() == [str(37 % 7)]
    assert len(tables) > 1 and all(table.count("$") <= 50 for table in tables)


SHOW = 'check_range %x, 1, 0, "%"'
MISFIT = f"""data @p size 4 align 4
function @f(%a f32, %b i32) i32
b0:
  %x i32 = float_bits %a
  %y i32 = add %x, %b
  return %y
function @main_program() void
b0:
  store @p, @f
  %q i32 = load @p
  %x i32 = call %q, 5, f32(1.0)
  {SHOW}
  return
"""


def with_slot(size, offset):
    body = f"  store $s, 7\n  %x i32 = load $s+{offset}\n  {SHOW}\n  return\n"
    return f"function @main_program() void\n  slot $s size {size} align 4\nb0:\n{body}"


@both_levels
@pytest.mark.parametrize("machine", ["run", "wasm"])
@pytest.mark.parametrize(
    ("text", "shown"), [(MISFIT, 0x3F800005), (with_slot(4, 2**32), 7)], ids=["call", "offset"]
)
def test_odd_ir(text, shown, machine, optimise):
    result = harness.run(text, name="t.ir", machine=machine, optimise=optimise)
    assert result.stderr.endswith(f"error: {shown}\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (with_slot(3 * 10**9, 0), "more than the 2 GiB"),
        (MISFIT.replace("@f", "@__finish"), "such names are the library's"),
    ],
)
def test_ir_that_no_module_can_hold(text, message):
    with pytest.raises(sdfc.SourceError, match=message):
        sdfc.run(text, name="t.ir", target="wasm")


def test_a_routine_too_large_for_any_engine(monkeypatch):
    monkeypatch.setattr("fortran_backend.wasm.binary._LARGEST_BODY", 100)
    with pytest.raises(sdfc.SourceError, match=r"t\.f:1:.* more than WebAssembly's 100 bytes"):
        sdfc.run(DIVIDING, name="t.f", target="wasm")


def assembled(text, **more):
    import wasmtime

    return bytes(wasmtime.wat2wasm(sdfc.compile(text, target="wasm", **more)))


@both_levels
@pytest.mark.parametrize("name", ["primes.sdf", "pasc600/routes.p600", "dana/life.dana"])
def test_the_text_assembles_to_the_same_program(name, optimise):
    path = ROOT / "examples" / name
    given = path.with_suffix(".in").read_text() if path.with_suffix(".in").exists() else ""
    executable = assembled(path.read_text(), name=path.name, optimise=optimise)
    expected = (0, path.with_suffix(".out").read_text(), "")
    assert run_module(executable, given) == on_wasmtime(executable, given.encode()) == expected


def test_the_text_of_adapters_assembles():
    assert run_module(assembled(MISMATCHED)) == harness.run(MISMATCHED)


SINGLES = [0x80000000, 1, 0x807FFFFF, 0x7F7FFFFF, 0x7F800000, 0xFF800000, 0x7FC00000, 0xFFC00123]
DOUBLES = [1 << 63, 1, 2**52 - 1, 0x7FF << 52, 0xFFF << 52, 0x7FF8 << 48 | 5, 0x3FB999999999999A]


def test_odd_constants_keep_their_bits():
    singles = [*SINGLES, 0x7F800001, 0x3DCCCCCD]
    lines = ["DOUBLE PRECISION D", "READ *, N"]
    lines += [f"IF (N .GT. 0) X = REAL(Z'{bits:08X}')\nCALL ONE(X)" for bits in singles]
    lines += [f"IF (N .GT. 0) D = DBLE(Z'{bits:016X}')\nCALL TWO(D)" for bits in DOUBLES]
    lines += ["PRINT '(Z8.8)', N + (-2147483647 - 1)", "PRINT '(A)', '\"\\;) é'", "END"]
    lines += ["SUBROUTINE ONE(X)", "PRINT '(Z8.8)', X", "END"]
    lines += ["SUBROUTINE TWO(D)", "DOUBLE PRECISION D", "PRINT '(Z16.16)', D", "END"]
    text = cards(*"\n".join(lines).split("\n"))
    shown = [*(f"{n:08X}" for n in singles), *(f"{n:016X}" for n in DOUBLES), "80000001", '"\\;) é']
    expected = (0, "".join(f"{line}\n" for line in shown), "")
    assert "f32.const -nan:0x400123" in sdfc.compile(text, target="wasm")
    assert run_module(assembled(text), "1\n") == sdfc.run(text, "1\n", target="wasm") == expected
