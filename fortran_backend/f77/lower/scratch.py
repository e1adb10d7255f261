"""Storage whose size only the running program knows, from the stack in `runtime/scratch.sdf`.

What is taken lasts to the end of the innermost `lifetime`, or else until the unit returns. An
assignment, an I/O statement, a comparison of strings and a call whose value is not a string each
have a lifetime. One in which nothing is taken makes no code.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from fortran_backend.ir import ops
from fortran_backend.ir.program import Block
from fortran_backend.ir.runtime_calls import ProgramBuilder
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import Value


class Scratch:
    def __init__(self, b: ProgramBuilder) -> None:
        self._b = b
        self._is_taken = False
        """Whether the innermost lifetime has anything to release."""
        self._is_left = False

    def take(self, size: Value, *counts: Value, what: str = "a temporary value") -> Value:
        """The address of `size` bytes, times each count; a negative factor counts as zero."""
        b = self._b
        for count in counts:
            size = b.runtime("size_product", size, count, result=I32)
        address = b.runtime("take_scratch", size, result=I32)
        b.check(address, f"out of memory for {what}")
        self._is_taken = True
        return address

    def adopt(self) -> None:
        """Become the owner of what a function that was just called has left on the stack."""
        self._is_taken = True

    def leave_to_caller(self) -> None:
        """The unit's returns will release nothing, since its caller will `adopt` it all."""
        self._is_left = True

    @contextmanager
    def lifetime(self) -> Iterator[None]:
        """Control must come into what is built inside at its start, and leave at its end."""
        b = self._b
        block, start = b.block, len(b.block.code)
        outer, self._is_taken = self._is_taken, False
        yield
        if self._is_taken:
            b.runtime("release_scratch", self._mark(block, start))
        self._is_taken = outer

    def release_at_returns(self) -> None:
        """For when the whole unit has been built."""
        if self._is_left or not self._is_taken:
            return
        blocks = self._b.function.blocks
        mark = self._mark(blocks[0], 0)
        for block in blocks:
            if block.code and block.terminator.op is ops.RETURN:
                with self._inserting(block, len(block.code) - 1):
                    self._b.runtime("release_scratch", mark)

    def _mark(self, block: Block, index: int) -> Value:
        with self._inserting(block, index):
            return self._b.runtime("mark_scratch", result=I32)

    @contextmanager
    def _inserting(self, block: Block, index: int) -> Iterator[None]:
        current, self._b.block = self._b.block, block
        rest = block.code[index:]
        del block.code[index:]
        yield
        block.code += rest
        self._b.block = current
