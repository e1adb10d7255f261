"""The targets that a user can name."""

from fortran_backend.backend import Target
from fortran_backend.mips.target import EMULATOR, LINUX, SPIM
from fortran_backend.wasm.target import WASM

_ALL: list[Target] = [SPIM, LINUX, WASM]
TARGETS = {target.name: target for target in _ALL}
RUNNABLE: dict[str, Target] = {LINUX.name: EMULATOR, WASM.name: WASM}
"""For each target that can be run in this process, what a program is then compiled for."""
