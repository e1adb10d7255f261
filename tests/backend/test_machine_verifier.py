"""Each check of the machine-code verifier, on hand-made code; and the library under all of them."""

import re

import pytest

from cards.decoding import decode
from fortran_backend.ir.program import Data
from fortran_backend.mips import codegen, opcodes, registers
from fortran_backend.mips.codegen import generate
from fortran_backend.mips.machine import Inst, Link, Routine, label
from fortran_backend.mips.placement import Placement
from fortran_backend.mips.target import EMULATOR, LINUX, SPIM
from fortran_backend.mips.verifier import InvalidCode, verify_routine
from fortran_backend.opt.passes import optimise
from fortran_backend.runtime.build import lower_library, source_paths
from tests import harness

NUMBERS = {name[1:]: number for number, name in enumerate(registers.NAMES)}
DATA = {"pair": Data("pair", 8, 4)}
TABLES = {"table": ["A", "B"]}


def mask(names):
    return registers.mask(NUMBERS[name] for name in names.split())


def assemble(text):
    """`;` parts instructions. Each has its target first, and a store has its base first."""
    code = []
    for name, *words in map(str.split, text.replace(":", ":;").split(";")):
        if name.endswith(":"):
            code.append(label(name[:-1]))
            continue
        inst = Inst(opcodes.BY_NAME[name], sources=[NUMBERS[w] for w in words if w in NUMBERS])
        if inst.opcode.form.target is not None:
            inst.target = inst.sources.pop(0)
        for word in words:
            if re.fullmatch(r"-?\d+", word):
                inst.value = int(word)
            elif word not in NUMBERS:
                inst.ref = Link("gp_rel" if word in DATA else "whole", word)
        code.append(inst)
    return code


def verify(unfilled, finished=None, clobbers="v0 v1 t0", target=LINUX):
    """Without `finished`, for a target that has no delay slots. The routine `g` clobbers $t0."""
    routine = Routine("f", assemble(finished or unfilled), TABLES, mask(clobbers))
    target = target if finished else SPIM
    verify_routine(routine, assemble(unfilled), target, {"g": mask("t0")}, DATA)


def framed(body):
    return f"addiu sp sp -16; sw sp ra 0; {body}; lw ra sp 0; addiu sp sp 16; jr ra"


@pytest.mark.parametrize(
    "code",
    [
        "li v0 1; mult v0 v0; c.eq.s f0 f0; jr ra",
        framed("sw sp s0 4; li s0 1; jal g; sw a0 s0 0; lw s0 sp 4"),
        framed("sdc1 sp f20 8; mtc1 f20 a0; ldc1 f20 sp 8"),
        "move v1 ra; jal g; move ra v1; jr ra",
        "lui at -2; ori at at 8; addu sp sp at; lui at 1; ori at at 65528; addu sp sp at; jr ra",
        "beq a0 zero A; jr ra; A: li a2 1; j __fault",
        "beq a0 zero A; jr ra; A: li a2 1; jalr a1; break",
    ],
)
def test_sound_code_passes(code):
    verify(code)
    with pytest.raises(InvalidCode, match=r"changes \$t9"):
        verify(f"li t9 0; {code}")


@pytest.mark.parametrize(
    ("code", "problem"),
    [
        ("li a2 1; jr ra", "changes $a2, which its clobbers leave out"),
        ("mthc1 f2 a0 f2; jr ra", "changes $f2"),
        ("mtc1 f3 a0; jr ra", "half of a double"),
        ("A: beq a0 zero B; addiu a1 a1 1; j A; B: jr ra", "changes $a1"),
        ("jr a0 table; A: jr ra; B: li a1 0; jr ra", "changes $a1"),
        (framed("jalr a0"), "$t9"),
        (framed("sw sp s0 4; li s0 1"), "changes $s0"),
        (framed("sw sp s0 4; li s0 1; lw s0 sp 8"), "changes $s0"),
        (framed("sw sp s0 4; sw sp s1 4; lw s0 sp 4"), "changes $s0"),
        (framed("beq a0 zero A; sw sp s0 4; A: lw s0 sp 4"), "changes $s0"),
        (framed("swc1 sp f20 8; mtc1 f20 a0; lwc1 f20 sp 8"), "changes $f20"),
        ("addiu sp sp -8; jr ra", "changes $sp"),
        ("jal g; jr ra", "the return address is lost"),
        (framed("li t0 1; jal g; sw a0 t0 0"), "$t0 is needed after a call"),
        (framed("mult a0 a0; jal g; mflo v0"), "HI and LO is needed after a call"),
        (framed("c.eq.s f0 f0; jal g; bc1t A; A: nop"), "flag is needed after a call"),
        ("j g", "g is not in the routine"),
        ("jal g", "control runs off the end"),
        ("A: nop; A: jr ra", "A is defined twice"),
    ],
)
def test_wrong_use_of_registers(code, problem):
    with pytest.raises(InvalidCode, match=re.escape(problem)):
        verify(code)


def test_only_a_call_of_linux_changes_more_than_its_result():
    verify("syscall v0; jr ra")
    with pytest.raises(InvalidCode, match=re.escape("$a3")):
        verify("syscall v0; jr ra", "syscall v0; jr ra; nop")


def test_clobbers_include_the_callees():
    with pytest.raises(InvalidCode, match=r"changes \$t0"):
        verify(framed("jal g"), clobbers="")


def test_clobbers_keep_the_convention():
    with pytest.raises(InvalidCode, match=r"clobbers \$s0"):
        verify("li s0 1; jr ra", clobbers="s0")


def from_target(inst):
    """A branch that copies `inst`, while the way past needs $v1."""
    start, leave = "addiu sp sp -8; beq a0 zero", "addiu sp sp 8; jr ra v1"
    return (
        f"{start} A; {leave}; A: {inst}; {leave}",
        f"{start} B; {inst}; {leave}; nop; A: {inst}; B: {leave}; nop",
    )


def from_the_way_past(inst):
    """A branch that takes `inst`, while its target needs $v1."""
    start, leave = "addiu sp sp -8; beq a0 zero A", "addiu sp sp 8; jr ra v1"
    return (
        f"{start}; {inst}; {leave}; A: {leave}",
        f"{start}; {inst}; {leave}; nop; A: {leave}; nop",
    )


either_path = pytest.mark.parametrize("fill", [from_target, from_the_way_past])


@either_path
@pytest.mark.parametrize("inst", ["li v0 1", "lw v0 sp 4", "lw v0 gp pair 4", "lb v0 gp pair 7"])
def test_a_harmless_slot_passes_where_the_target_allows_it(fill, inst):
    verify(*fill(inst))
    if inst != "li v0 1":
        with pytest.raises(InvalidCode, match="no accesses in delay slots"):
            verify(*fill(inst), target=EMULATOR)


@either_path
@pytest.mark.parametrize(
    ("inst", "problem"),
    [
        ("li v1 1", "changes $v1, which the other path needs"),
        ("sw sp a0 0", "stores on a path that did not"),
        ("lw v0 a0 0", "may fault"),
        ("lw v0 sp 8", "may fault"),
        ("lw v0 sp 2", "may fault"),
        ("lw v0 gp pair -4", "may fault"),
        ("lw v0 gp pair 8", "may fault"),
        ("syscall v0", "syscall is in a delay slot"),
        ("break", "break is in a delay slot"),
        ("jal g", "jal is in a delay slot"),
    ],
)
def test_a_slot_that_harms_the_other_path(fill, inst, problem):
    with pytest.raises(InvalidCode, match=re.escape(problem)):
        verify(*fill(inst))


def test_a_slot_from_a_fault_stub_counts_against_the_clobbers():
    unfilled = "beq a0 zero A; jr ra; A: move a2 a0; j __fault a2"
    finished = "beq a0 zero B; move a2 a0; jr ra; nop; A: move a2 a0; B: j __fault a2; nop"
    verify(unfilled, finished, clobbers="a2")
    with pytest.raises(InvalidCode, match=r"changes \$a2, which its clobbers leave out"):
        verify(unfilled, finished, clobbers="")


def test_an_access_may_follow_its_step_only_with_a_new_offset():
    unfilled = "sw v0 a0 0; addiu v0 v0 4; jr ra"
    verify(unfilled, "addiu v0 v0 4; jr ra; sw v0 a0 -4")
    with pytest.raises(InvalidCode, match="changed what is computed"):
        verify(unfilled, "addiu v0 v0 4; jr ra; sw v0 a0 0")


@pytest.mark.parametrize(
    ("unfilled", "finished", "problem"),
    [
        ("li v0 1; beq v0 zero A; A: jr ra", "beq v0 zero A; li v0 1; A: jr ra; nop", "computed"),
        ("c.eq.s f0 f2; bc1t A; A: jr ra", "bc1t A; c.eq.s f0 f2; A: jr ra; nop", "computed"),
        ("li v0 1; move v1 v0; jr ra", "move v1 v0; jr ra; li v0 1", "computed"),
        ("mult a0 a0; mflo v0; jr ra", "mflo v0; jr ra; mult a0 a0", "computed"),
        ("lw v0 a0 0; sw a1 a2 0; jr ra", "sw a1 a2 0; jr ra; lw v0 a0 0", "computed"),
        ("move v0 ra; jal g; break", "jal g; move v0 ra; break", "computed"),
        ("li v0 1; jr ra", "jr ra; nop", "computed"),
        ("jr ra", "jr ra; li v0 1", "neither from before nor from a path"),
        ("jr ra", "jr ra", "the delay slot is missing"),
        ("j A; A: li v0 1; jr ra", "j B; li v0 2; A: li v0 1; B: jr ra; nop", "now skips"),
        ("j A; A: li v0 1; jr ra", "j B; nop; A: li v0 1; B: jr ra; nop", "now skips"),
        ("beq a0 zero A; A: jr ra", "bne a0 zero A; nop; A: jr ra; nop", "labels or transfers"),
    ],
)
def test_a_slot_that_changes_its_own_path(unfilled, finished, problem):
    with pytest.raises(InvalidCode, match=problem):
        verify(unfilled, finished)


@harness.only_on_mips
def test_the_run_tests_are_verified(monkeypatch):
    harness.run(harness.cards("END"))  # The library is built before the harm is done.
    monkeypatch.setattr(codegen, "find_clobbers", lambda *_: registers.LOST_IN_EVERY_CALL)
    with pytest.raises(InvalidCode, match="invalid machine code in s_"):
        harness.run(harness.cards("CALL S(I)", "END", "SUBROUTINE S(I)", "I = 1", "END"))


@pytest.mark.parametrize("target", [SPIM, LINUX, EMULATOR], ids=lambda target: target.name)
def test_the_library(target):
    module = lower_library(decode(path.name, path.read_bytes()) for path in source_paths(target))
    optimise(module)
    count = len(module.defined_functions())
    assert len(generate(Placement(module, target), target, {}, True, verify=True)) == count
