"""Our encoder's bytes against GNU as's."""

import itertools
import struct

import pytest

from fortran_backend.mips import opcodes
from fortran_backend.mips.assembly import instruction_text
from fortran_backend.mips.encoder import encode
from fortran_backend.mips.machine import Inst, Link
from fortran_backend.mips.target import LINUX
from tests import harness

ENCODED = [each for each in opcodes.BY_NAME.values() if each not in (opcodes.LABEL, opcodes.LA)]
IMMEDIATES = {
    "half": (0, 1, 0x7FFF),
    "shift": (1, 31),
    "constant": (0, -1, -0x8000, 0x7FFF, 0x8000, 0xFFFF, 0x10000, -0x10000, -(2**31)),
}
UNSIGNED = (opcodes.ANDI, opcodes.ORI, opcodes.XORI, opcodes.LUI)


def float_operands(opcode):
    """Which of the target and the sources are floating registers."""
    name = opcode.mnemonic
    if name in ("mfc1", "mfhc1"):
        return [False, True]
    if name in ("mtc1", "mthc1"):
        return [True, False]
    if name.endswith("c1"):
        return [opcode.is_load, False, opcode.is_store and "x" not in name, True]
    is_float = "." in name
    return [is_float, is_float, is_float and not name.startswith(("movn", "movz")), is_float]


def samples(opcode):
    form = opcode.form
    values = IMMEDIATES.get(form.immediate, (0,))
    if form.immediate == "half":
        values += (0xFFFF,) if opcode in UNSIGNED else (-0x8000,)
    ref = Link("whole", "start") if form.immediate in ("branch", "jump") else None
    for numbers, value in itertools.product(
        ((2, 4, 8, 16), (30, 24, 6, 10), (5, 25, 19, 9)), values
    ):
        kinds = zip(numbers, float_operands(opcode), strict=False)
        target, *sources = (
            32 + (number & ~1) if is_float else number for number, is_float in kinds
        )
        yield Inst(opcode, target, sources[: len(form.sources)], value, ref)


def text_section(path):
    raw = path.with_suffix(".bin")
    copied = harness.execute(["mipsel-linux-gnu-objcopy", "-O", "binary", "-j", ".text", path, raw])
    assert copied.status == 0, copied.stderr
    return raw.read_bytes()


def test_every_instruction_form(tmp_path):
    harness.need("mipsel-linux-gnu-as")
    code = [inst for opcode in ENCODED for inst in samples(opcode)]
    lines = [instruction_text(inst, LINUX) for inst in code]
    source = tmp_path / "forms.s"
    source.write_text("\n".join([".module arch=mips32r2", ".set noreorder", "start:", *lines, ""]))
    # Debian's assembler otherwise pads for the faults of one processor.
    command = ["mipsel-linux-gnu-as", "-mno-fix-loongson3-llsc", source, "-o", tmp_path / "forms.o"]
    assert harness.execute(command).status == 0
    words = [word for (word,) in struct.iter_unpack("<I", text_section(tmp_path / "forms.o"))]
    ours = [encode(inst, 4 * number, {"start": 0}) for number, inst in enumerate(code)]
    assert list(zip(lines, ours, strict=True)) == list(zip(lines, words, strict=False))


@harness.both_levels
@pytest.mark.parametrize("name", ["words", "functions", "stencil"])
def test_gnu_assembly_runs_as_our_elf_does(name, optimise):
    text = (harness.ROOT / "benchmarks" / "programs" / f"{name}.f").read_text()
    expected = harness.gfortran(text).stdout
    for machine in ("gnu-as", "qemu"):
        assert harness.run(text, machine=machine, optimise=optimise) == (0, expected, "")


@harness.both_levels
def test_gnu_as_reaches_the_end_of_a_large_near_array(optimise):
    text = """\
      INTEGER A(12000)
      READ *, I
      A(12000) = 5
      A(I) = 7
      PRINT '(2I2)', A(12000), A(11999)
      END
"""
    assert harness.run(text, "11999\n", machine="gnu-as", optimise=optimise) == (0, " 5 7\n", "")
