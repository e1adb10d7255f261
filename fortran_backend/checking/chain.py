"""The chain of calls that follows a run-time error.

    t.f:12: error: the subscript of A is 4, outside 1:3
      in INNER, at t.f:12
      called from MAIN, at t.f:3

The library keeps a *frame*, the text "MAIN, at t.f:3", for each call that is in progress. This pass
follows the optimiser, which is thus not hindered and cannot move it. A call that was inlined costs
nothing: it is in the position of each instruction that came with it. No frame is on the stack, so
recursion goes as deep as it would without them.
"""

from cards.source import Position, from_display
from fortran_backend.ir import ops
from fortran_backend.ir.calls import CallGraph
from fortran_backend.ir.insertion import Inserter
from fortran_backend.ir.program import Block, Function, Module, callee
from fortran_backend.ir.types import I32
from fortran_backend.ir.values import Check, Instruction, Value

_FRAME_END = "\0"


def ask_for_chain(module: Module) -> None:
    """Goes before the optimiser. A program of one procedure has no calls to tell of."""
    functions = module.defined_functions()
    if sum(bool(function.source_name) for function in functions) > 1:
        for function in functions:
            function.is_traced = True


def add_chain(module: Module) -> None:
    """The module must be resolved before this, and again after it."""
    graph = CallGraph(module)
    fallible = _fallible(graph)
    for function in graph.calls:
        _Tracer(Inserter(module, function), fallible).run()


def _fallible(graph: CallGraph) -> set[Function]:
    """The functions during which there may be an error."""
    found: set[Function] = set()
    for group in graph.components:
        if any(
            any(map(_may_fail_here, function.instructions()))
            or not found.isdisjoint(graph.callees[function])
            for function in group
        ):
            found.update(group)
    return found


def _may_fail_here(instruction: Instruction) -> bool:
    """A check, or a call of a library routine that may end the program."""
    if instruction.op is not ops.CALL:
        return isinstance(instruction, Check)
    target = callee(instruction)
    return target is not None and not target.blocks and target.behaviour.has_state


def _frames(function: Function, position: Position | None) -> list[str]:
    """Outermost first. What the compiler made up, such as a wrapper, has none."""
    if position is None:
        return []
    names = [*(name for name, _ in position.inlined), function.source_name]
    places = [position, *(call for _, call in position.inlined)]
    frames = [
        f"{name}, at {place.file_and_line}{_FRAME_END}"
        for name, place in zip(names, places, strict=True)
        if name
    ]
    return frames[::-1]


class _Tracer:
    def __init__(self, b: Inserter, fallible: set[Function]) -> None:
        self._b = b
        self._fallible = fallible
        self._has_last_calls = any(i.op is ops.LAST_CALL for i in b.function.instructions())
        self._first_depth: Value | None = None
        """The length of the chain on entry, if the function adds frames that no call takes off."""

    def run(self) -> None:
        for block in self._b.function.blocks:
            self._trace(block)

    def _trace(self, block: Block) -> None:
        b = self._b
        entered = 0
        """The frames of the call just made."""
        told: list[str] | None = None
        """Where the library takes the program to be, if that is known."""
        for instruction in b.before_each(block):
            if self._has_last_calls and self._first_depth is None:
                self._first_depth = b.runtime("chain_length", result=I32)
            if entered:
                b.runtime("leave_calls", entered)
                entered = 0
            if isinstance(instruction, Check):
                instruction.message += _FRAME_END + "".join(self._frames(instruction))
            elif _may_fail_here(instruction):
                if (frames := self._frames(instruction)) != told:
                    b.runtime("note_frames", self._text("".join(frames) + _FRAME_END))
                    told = frames
            elif instruction.op is ops.CALL and self._may_fail_within(instruction):
                entered, told = self._enter(instruction), None
            elif instruction.op is ops.LAST_CALL and b.function in self._fallible:
                self._enter(instruction)
            elif instruction.op is ops.RETURN and self._first_depth:
                added = b.subtract(b.runtime("chain_length", result=I32), self._first_depth)
                b.runtime("leave_calls", added)

    def _may_fail_within(self, call: Instruction) -> bool:
        target = callee(call)
        return target is None or target in self._fallible

    def _enter(self, call: Instruction) -> int:
        frames = self._frames(call)
        for frame in frames:
            self._b.runtime("enter_call", self._text(frame))
        return len(frames)

    def _frames(self, instruction: Instruction) -> list[str]:
        return _frames(self._b.function, instruction.position)

    def _text(self, text: str) -> Value:
        return self._b.module.constant(from_display(text).encode("latin-1"))
