"""The tables of `-g`, as GNU readelf decodes them, and what the flag leaves alone."""

import os
import re
from bisect import bisect_right

import pytest
import unicorn
from unicorn import mips_const

import sdfc
from cards.limits import deep_recursion
from fortran_backend.hosting.runs import Invocation
from fortran_backend.mips import emulator
from fortran_backend.mips.assembly import write_assembly
from fortran_backend.mips.elf import write_elf
from fortran_backend.mips.target import EMULATOR, LINUX
from tests.harness import ROOT, both_levels, cards, command, compilation, execute, need

EXAMPLES = ["gauss.sdf", "pasc600/routes.p600", "simplefortran/hanoi.sf", "dana/squares.dana"]
_MOST_STEPS = 4000
_JAL, _JALR, _RETURN = 3, 0xF809, 0x03E00008
_KEPT = [*range(16, 24), 30]


def compiled(path, target, optimise, debug=True):
    made = compilation(path.read_bytes(), path.name, target, optimise)
    made.options = made.options._replace(debug=debug, verify=False)
    with deep_recursion():
        return made.program()


def readelf(path, table):
    need("mipsel-linux-gnu-as")
    done = execute(["mipsel-linux-gnu-readelf", f"--debug-dump={table}", "--wide", path])
    assert (done.status, done.stderr) == (0, "")
    return done.stdout


def frame_rules(path):
    """By address, the rule for each column."""
    rules, common = {}, {}
    for entry in readelf(path, "frames-interp").strip().split("\n\n")[1:]:
        title, *lines = [line.split() for line in entry.strip().splitlines()]
        rows = {int(row[0], 16): dict(zip(lines[0][1:], row[1:], strict=True)) for row in lines[1:]}
        if title[3] == "CIE":
            common[f"cie={title[0]}"] = rows[0]
        else:
            rules |= rows or {int(title[5][3:11], 16): common[title[4]]}
    return rules


class Unwinder:
    """Keeps the true chain of calls, and at each instruction compares what the rules give."""

    def __init__(self, path):
        self.rules = frame_rules(path)
        self.starts = sorted(self.rules)
        self.constants = {int(a, 16) for a in re.findall(r"addr: (\w+)", readelf(path, "frames"))}
        self.calls = []
        self.transfer = None
        self.steps = self.recovered = 0
        self.wrong = []

    def step(self, cpu, address, *_):
        if self.transfer and address == self.transfer[0] + 4:
            return  # A delay slot.
        registers = cpu.reg_read_batch([mips_const.UC_MIPS_REG_0 + n for n in range(32)])
        if self.transfer and self.transfer[1] == _RETURN:
            self.calls.pop()
        elif self.transfer:
            self.calls.append(registers)
        word = int.from_bytes(cpu.mem_read(address, 4), "little")
        is_call = word >> 26 == _JAL or word & 0xFC1FFFFF == _JALR
        self.transfer = (address, word) if is_call or word == _RETURN else None
        if self.calls:
            self.compare(cpu, address, registers)
        self.steps += 1
        if self.steps == _MOST_STEPS:
            cpu.emu_stop()

    def compare(self, cpu, address, registers):
        rules = self.rules[self.starts[bisect_right(self.starts, address) - 1]]
        caller = self.calls[-1]
        frame = registers[29] + int(rules["CFA"].removeprefix("r29"))
        is_right = frame == caller[29]
        for register, column in [(31, "ra"), *((each, f"r{each}") for each in _KEPT)]:
            rule = rules.get(column, "s")
            if rule == "vexp":
                is_right &= caller[register] in self.constants
            elif rule[0] == "c":
                held = cpu.mem_read(frame + int(rule[1:]), 4)
                is_right &= int.from_bytes(held, "little") == caller[register]
            elif rule != "u":
                is_right &= (
                    registers[register if rule == "s" else int(rule[1:])] == caller[register]
                )
        self.recovered += rules["ra"] != "u"
        if not is_right:
            self.wrong.append(hex(address))


@both_levels
@pytest.mark.parametrize("name", EXAMPLES)
def test_the_frame_rules_hold_at_every_instruction(tmp_path, name, optimise):
    source, path = ROOT / "examples" / name, tmp_path / "p"
    path.write_bytes(write_elf(compiled(source, EMULATOR, optimise)))
    unwinder = Unwinder(path)
    given = source.with_suffix(".in")
    with open(given if given.exists() else os.devnull) as stdin, open(os.devnull, "w") as out:
        process = emulator._Process(path.read_bytes(), (stdin.fileno(), out.fileno(), out.fileno()))
        process.pass_on(Invocation(arguments=["p"], environment={}))
        process._cpu.hook_add(unicorn.UC_HOOK_CODE, unwinder.step)
        process.run()
    assert unwinder.wrong == []
    assert unwinder.recovered > 0.95 * unwinder.steps > 1000


@both_levels
@pytest.mark.parametrize("name", EXAMPLES[:3])
def test_the_code_is_the_same(name, optimise):
    plain, described = (
        write_assembly(compiled(ROOT / "examples" / name, LINUX, optimise, debug), "p.s")
        for debug in (False, True)
    )
    code = described.partition("\n\t.section\t.debug_info")[0]
    assert re.sub(r"(?m)^\t\.(cfi_\w+|loc|file|type|size)\b.*\n", "", code) == plain


@both_levels
def test_gnu_as_makes_the_same_tables(tmp_path, optimise):
    program = compiled(ROOT / "examples" / "gauss.sdf", LINUX, optimise)
    (tmp_path / "ours").write_bytes(write_elf(program))
    (tmp_path / "p.s").write_text(write_assembly(program, "p.s"))
    need("mipsel-linux-gnu-as")
    assert execute(["mipsel-linux-gnu-as", "p.s", "-o", "p.o"], cwd=tmp_path) == (0, "", "")
    assert execute(["mipsel-linux-gnu-ld", "p.o", "-o", "theirs"], cwd=tmp_path) == (0, "", "")

    def tables(path):
        rules = frame_rules(path)
        start = min(rules)
        rows = re.findall(r"(?m)^(\S+) +(\d+) +0x(\w+)", readelf(path, "decodedline"))
        entries = re.findall(r"<(\w+)> +(DW_AT_\w+)", readelf(path, "info"))
        lines = [(file, line, int(address, 16) - start) for file, line, address in rows]
        return lines, {address - start: rule for address, rule in rules.items()}, entries

    ours = tables(tmp_path / "ours")
    assert all(ours)
    assert ours == tables(tmp_path / "theirs")


def test_the_file_still_runs_in_the_emulator(tmp_path):
    text = cards("PRINT '(I2)', 42", "END")
    assert command("sdfc", "-g", "--emit", "elf", "-o", "p", stdin=text, cwd=tmp_path).status == 0
    assert command("sdfc", "--run", "p", cwd=tmp_path) == (0, "42\n", "")


@pytest.mark.parametrize(
    "flags", ["", "--run", "--target linux --emit html", "--target linux -x ir"]
)
def test_where_it_can_do_nothing_it_is_refused(flags):
    done = command("sdfc", "-g", *flags.split(), stdin=cards("END"))
    assert (done.status, done.stdout) == (2, "")
    assert "-g needs" in done.stderr


def test_the_python_api():
    assert "\t.loc\t1 2\n" in sdfc.compile(cards("I = 1", "END"), target="linux", debug=True)
    with pytest.raises(ValueError, match="linux"):
        sdfc.compile(cards("END"), debug=True)
