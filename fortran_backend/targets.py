"""The targets that a user can name."""

from fortran_backend.backend import Target
from fortran_backend.mips.target import LINUX, SPIM

TARGETS: dict[str, Target] = {target.name: target for target in (SPIM, LINUX)}
