"""The benchmarks' programs are right, and their tools work. Nothing here is timed."""

import sys

import pytest

import sdfc
from benchmarks import differential, longer, measure, native
from benchmarks.generators.sample import Sample
from sdfc.api import Result
from tests import harness
from tests.harness import ROOT, cards

PROGRAMS = sorted((ROOT / "benchmarks" / "programs").iterdir())


def tool(name, *args):
    return harness.execute([sys.executable, "-m", f"benchmarks.{name}", *args], cwd=ROOT)


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_program_matches_gfortran(path):
    text = path.read_text()
    expected = harness.gfortran(sdfc.expand(text) if path.suffix == ".sdf" else text).stdout
    for optimise in (False, True):
        assert harness.run(text, name=path.name, optimise=optimise) == (0, expected, "")


def test_run_gives_cycles_for_a_folder_and_sets_text_apart(tmp_path):
    for judge in ("mipsel-linux-gnu-gfortran", "qemu-mipsel"):
        harness.need(judge)
    (tmp_path / "sums").mkdir()
    (tmp_path / "sums" / "main.f").write_text(cards("READ *, N", "PRINT *, TOTAL(N)", "END"))
    total = ("FUNCTION TOTAL(N)", "TOTAL = 0", "DO 1 I = 1, N", "1 TOTAL = TOTAL + 1./I", "END")
    (tmp_path / "sums" / "total.f").write_text(cards(*total))
    (tmp_path / "sums" / "stdin").write_text("100000\n")
    (tmp_path / "words.f").write_text(cards("PRINT *, 1.5", "END"))
    result = tool("run", tmp_path, "--text", "words")
    _, name, ours, theirs, ratio, *_ = map(str.strip, result.stdout.splitlines()[2].split("|"))
    assert (result.status, name) == (0, "sums")
    # Each turn has a division, which keeps the FPU for 14 cycles.
    assert min(int(count.replace(",", "")) for count in (ours, theirs)) > 14 * 100_000
    assert f"Cycles: geometric mean {ratio}, worst {ratio}" in result.stdout
    assert "Mostly formatting text: words" in result.stdout


@pytest.mark.parametrize(
    ("body", "cycles"),
    [
        ("addu $t1, $t1, $t2", 1),
        ("lw $t1, 0($sp); addu $t1, $t1, $t1", 2 + 1),
        ("move $t1, $sp; lw $t2, 0($t1)", 2 + 1),
        ("mul $t1, $t2, $t2; addu $t1, $t1, $t1", 5 + 1),
        ("ldc1 $f0, 0($sp); add.d $f0, $f0, $f0; sdc1 $f0, -8($sp)", 3 + 4 + 1),
        ("mul.d $f0, $f2, $f2; mul.d $f4, $f2, $f2", 2 + 1),
        ("div.d $f0, $f2, $f2; sdc1 $f0, -8($sp)", 32 + 1),
        ("div $zero, $t0, $t0; mflo $t1; addu $t1, $t1, $t1", 36 + 5 + 1),
    ],
)
def test_the_model_on_loops_worked_out_by_hand(body, cycles, tmp_path):
    for judge in ("mipsel-linux-gnu-as", "qemu-mipsel"):
        harness.need(judge)
    model, counts = measure.build_model(tmp_path), []
    for turns in (1000, 2000):
        source, elf = tmp_path / "loop.s", tmp_path / "loop"
        source.write_text(
            f".set noreorder; .globl __start; __start: li $t0, {turns}\n"
            f"turn: {body}; addiu $t0, $t0, -1; bnez $t0, turn; nop\n"
            "li $v0, 4001; li $a0, 0; syscall\n"
        )
        harness.execute(["mipsel-linux-gnu-as", "-mips32r2", "-o", f"{elf}.o", source])
        harness.execute(["mipsel-linux-gnu-ld", "-o", elf, f"{elf}.o"])
        counts.append(measure.count_cycles(elf, model).cycles)
    # The count, the branch and its slot take one cycle each.
    assert counts[1] - counts[0] == 1000 * (cycles + 3)


def test_compare_lists_differences(tmp_path):
    harness.need("gfortran")
    (tmp_path / "same.f").write_text(cards("READ *, K", "PRINT *, 2*K", "END"))
    (tmp_path / "same.in").write_text("21\n")
    # PUNCH is ours alone.
    (tmp_path / "other.f").write_text(cards("PUNCH *, 1", "END"))
    result = tool("compare", tmp_path)
    assert result.status == 1
    assert result.stdout.startswith("other.f")
    assert result.stdout.endswith("1 of 2 programs match\n")


def test_native_sums_up_ratios_and_differences():
    def race(our_seconds, total_output, run_output):
        build, run = native.Clocked(1, b""), native.Clocked(3, b"1.23456\n")
        ours = native.Clocked(our_seconds, total_output), native.Clocked(1, run_output)
        return native.Race(build, run, *ours)

    races = {
        "same": race(1, b"1.23456\n", b"1.23456\n"),
        "near": race(2, b"1.23457\n", b"1.23456\n"),
        "wrong": race(4, b"1.23456\n", b"7.0\n"),
    }
    assert native.summary(races) == [
        "Geometric mean 0.50, worst 1.00",
        "near: last digits differ",
        "wrong: the output differs (- gfortran, + sdfc; 2 lines)",
        "  -1.23456",
        "  +7.0",
    ]


def test_every_program_can_be_made_longer(tmp_path):
    longer.write_longer_programs(tmp_path)
    for path in PROGRAMS:
        assert (tmp_path / path.name).read_text() != path.read_text()


def test_course_programs_gives_the_cost_of_checks():
    harness.need("qemu-mipsel")
    result = tool("course_programs", ROOT / "benchmarks" / "courses" / "heaps.p600")
    _, *counts, _ = result.stdout.splitlines()[2].strip("| ").split("|")
    plain, checked, unchecked = (int(count.replace(",", "")) for count in counts)
    assert result.status == 0
    assert plain > checked > unchecked


def test_filters_has_a_row_for_each_measurement():
    result = tool("filters", "--lines", "400")
    rows = [line.split("|")[1].split(",")[0].strip() for line in result.stdout.splitlines()[2:]]
    assert result.status == 0
    starts = ["sdf3to2", "sdf2fort", "sdfc --run", "sdfc --target wasm --run"]
    assert rows == ["fypp", *["sdf2fort"] * 3, "sdfc --run", *starts]


def test_differential_counts_programs():
    result = tool("differential", "--language", "dana", "--count", "2", "--jobs", "1")
    assert result.status == 0
    assert result.stdout.startswith("2 programs, ")
    assert result.stdout.endswith(" 0 differences\n")


def test_differential_reports_programs_that_go_wrong(monkeypatch):
    harness.need("gfortran")
    monkeypatch.setattr(differential, "_SECONDS", 2)
    bodies = [
        ["10 GOTO 10"],
        ["DIMENSION K(2)", "READ *, N", "K(N + 100000000) = 1", "PRINT *, K"],
        ["PUNCH *, 1"],
        ["READ *, N", "PRINT *, 1/N"],
        ["PRINT *, 1"],
    ]
    samples = {n: Sample(cards(f"PROGRAM P{n}", *body, "END")) for n, body in enumerate(bodies)}
    report = differential.compare(samples, "fortran")
    endless, faulty, refused = report.differences
    assert endless == "seed 0 -O0: it did not end in 2 s"
    assert faulty.startswith("seed 1 -O0: it faults")
    assert refused.startswith("seed 2 gfortran:")
    assert report.stopped == 1


@pytest.mark.parametrize(
    ("actual", "expected"),
    [
        (Result(2, "a\nb\n", "t:3: error: e\n"), None),
        (Result(2, "a\n", "t:3: error: e\n"), "line 2 of the output differs"),
        (
            Result(2, "a\nb\n", "t:4: error: e\n"),
            "it ends with status 2 't:4: error: e', not status 2 't:3: error: e'",
        ),
        (Result(0, "a\nb\n", ""), "it ends with status 0 '', not status 2 't:3: error: e'"),
    ],
)
def test_differential_compares_output_status_and_error(actual, expected):
    assert differential.difference(Result(2, "a\nb\n", "t:3: error: e\n"), actual) == expected
