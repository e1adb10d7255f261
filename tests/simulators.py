"""Stand-ins for QtSpim, MARS's window and other hosts: the `spim` command behind a shim.

Each `syscall` of a program becomes a call of a few lines of assembly that act as the other machine
does. They use only $k0, $v1 and what a system call may change.
"""

import re
from contextlib import chdir

from cards.limits import deep_recursion
from fortran_backend.mips.assembly import write_assembly
from fortran_backend.mips.target import SPIM
from tests import harness

_CALL = "\tla $k0, shim.back{0}\n\tj shim\nshim.back{0}:"
_FRAME = """
    .data
    .align 2
shim.saved: .space 16
    .text
shim:
    sw $v1, shim.saved
    sw $a0, shim.saved + 4
    sw $a1, shim.saved + 8
    sw $a2, shim.saved + 12
{}
shim.pass:
    syscall
shim.done:
    lw $v1, shim.saved
    lw $a0, shim.saved + 4
    lw $a1, shim.saved + 8
    lw $a2, shim.saved + 12
    jr $k0
shim.fail:
    li $v0, -1
    j shim.done
shim.harm:
    li $a0, 99
    li $v0, 17
    syscall
"""

# Calls 14 and 15 do not reach the console, and descriptor 3 is the window's own.
QTSPIM = """
    beq $v0, 16, shim.close
    blt $v0, 14, shim.pass
    bgt $v0, 15, shim.pass
    bgt $a0, 2, shim.pass
    seq $v0, $v0, 15
    mul $v0, $v0, $a2
    j shim.done
shim.close:
    syscall
    bltz $v0, shim.harm
    j shim.done
"""

# Call 15 shows both streams together, and then a NUL, which it counts.
MARS_WINDOW = """
    bne $v0, 15, shim.pass
    bgt $a0, 2, shim.pass
    li $a0, 1
    beqz $a2, shim.nul
    syscall
shim.nul:
    li $a0, 0
    li $v0, 11
    syscall
    addiu $v0, $a2, 1
    j shim.done
"""

# The flags that create and truncate are turned into Linux's, and the others are dropped.
_OPEN = """
    bne $v0, 13, shim.pass
{}
    andi $v1, $a1, {create}
    sne $v1, $v1, 0
    sll $a2, $v1, 6
    andi $v1, $a1, {truncate}
    sne $v1, $v1, 0
    sll $v1, $v1, 9
    andi $a1, $a1, 3
    or $a1, $a1, $a2
    or $a1, $a1, $v1
    lw $a2, shim.saved + 12
"""
# No folder opens, and a file that is not opened as binary would be changed in passing.
_WINDOWS_RULES = """
    lbu $v1, 1($a0)
    bnez $v1, shim.file
    lbu $v1, 0($a0)
    beq $v1, 46, shim.fail
    beq $v1, 47, shim.fail
shim.file:
    andi $v1, $a1, 0x8000
    beqz $v1, shim.harm
"""
HOSTS = {
    "linux": "",
    "macos": _OPEN.format("", create=0x200, truncate=0x400),
    "windows": _OPEN.format(_WINDOWS_RULES, create=0x100, truncate=0x200),
}


def assembly(text, name="t.f", optimise=False):
    with deep_recursion():
        return write_assembly(harness.compilation(text, name, SPIM, optimise).program(), "t.s")


def run_behind(shim, text, stdin, folder, name="t.f"):
    first, *pieces = re.split(r"(?m)^\tsyscall\b.*$", assembly(text, name))
    code = first + "".join(_CALL.format(n) + piece for n, piece in enumerate(pieces))
    options = "-stext 262144"
    if shim is QTSPIM:
        options += " -sdata 262144"
    elif shim is MARS_WINDOW:
        code = code.replace("\nmain:", "\nmain:\tli $ra, 0", 1)
    path = folder / "t.s"
    path.write_text(f"# spim {options} -file t.s\n{code}{_FRAME.format(shim)}")
    with chdir(folder):
        return harness.run_spim(path, stdin)
