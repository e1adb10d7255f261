"""The passes, their order, and the reasons for that order."""

from collections.abc import Callable
from typing import NamedTuple

from cards.progress import Progress, reported, unheard
from fortran_backend.ir.calls import remove_unused_symbols
from fortran_backend.ir.processor import Processor
from fortran_backend.ir.program import Function, Module
from fortran_backend.opt.arguments import propagate_arguments
from fortran_backend.opt.branches import simplify_branches
from fortran_backend.opt.by_value import pass_by_value
from fortran_backend.opt.checks import remove_checks
from fortran_backend.opt.constants import propagate_constants
from fortran_backend.opt.dead_code import remove_dead_code
from fortran_backend.opt.dead_stores import remove_dead_stores
from fortran_backend.opt.division import reduce_divisions
from fortran_backend.opt.exits import exit_on_equality
from fortran_backend.opt.inline import inline
from fortran_backend.opt.invariants import hoist_invariants
from fortran_backend.opt.jam import jam_nests
from fortran_backend.opt.loads import eliminate_loads
from fortran_backend.opt.loop_variables import promote_in_loops
from fortran_backend.opt.multiplication import multiply_by_shifting
from fortran_backend.opt.numbering import number_values
from fortran_backend.opt.overlap import find_overlaps
from fortran_backend.opt.promote import promote
from fortran_backend.opt.recursion import reduce_recursion
from fortran_backend.opt.rotate import rotate_loops
from fortran_backend.opt.selects import convert_to_selects
from fortran_backend.opt.sink import sink
from fortran_backend.opt.strength import reduce_strength
from fortran_backend.opt.texts import expand_texts
from fortran_backend.opt.threading import thread_jumps
from fortran_backend.opt.unroll import unroll_partly, unroll_wholly
from fortran_backend.opt.versions import make_unchecked_versions


class Pass(NamedTuple):
    transform: Callable[[Module], None]
    in_library: bool = True
    """The library keeps its signatures, and stays small for SPIM."""
    keeps_memory: bool = False
    """Whether a `Memory` stays true across it: it adds no call, no access and no escape.

    It may drop or move them. It may also put a stored address in place of its load, since that
    address has escaped, and so was allowed for wherever the loaded one was used.
    """

    def run(self, module: Module) -> None:
        self.transform(module)
        if not self.keeps_memory:
            module.kept_memory = None


def _each(transform: Callable[[Function], None]) -> Callable[[Module], None]:
    def run(module: Module) -> None:
        for function in module.defined_functions():
            transform(function)

    return run


def _each_for_speed(transform: Callable[[Function], None]) -> Callable[[Module], None]:
    """For a pass that makes code longer."""
    return _each(lambda function: None if function.is_compact else transform(function))


def _tuned(
    transform: Callable[[Function, Processor], None], grows_code: bool = False
) -> Callable[[Module], None]:
    def run(module: Module) -> None:
        for function in module.defined_functions():
            if not (grows_code and function.is_compact):
                transform(function, module.processor)

    return run


PASSES = {
    "promote": Pass(promote),
    "number": Pass(_each(number_values)),
    "constants": Pass(_each(propagate_constants)),
    "branches": Pass(_each(simplify_branches)),
    "thread": Pass(_each_for_speed(thread_jumps)),
    "dead-code": Pass(_each(remove_dead_code)),
    "dead-stores": Pass(remove_dead_stores),
    "loads": Pass(eliminate_loads, keeps_memory=True),
    "overlap": Pass(find_overlaps),
    "by-value": Pass(pass_by_value, in_library=False),
    "arguments": Pass(propagate_arguments, in_library=False),
    "inline": Pass(inline),
    "recursion": Pass(_tuned(reduce_recursion, grows_code=True)),
    "texts": Pass(_each(expand_texts)),
    "unused": Pass(remove_unused_symbols, in_library=False),
    "rotate": Pass(_each_for_speed(rotate_loops)),
    "exits": Pass(_each(exit_on_equality)),
    "invariants": Pass(hoist_invariants, keeps_memory=True),
    "loop-variables": Pass(promote_in_loops),
    "checks": Pass(_each(remove_checks)),
    "versions": Pass(_each(make_unchecked_versions), in_library=False),
    "unroll-wholly": Pass(_each(unroll_wholly), in_library=False),
    "selects": Pass(_tuned(convert_to_selects)),
    "jam": Pass(jam_nests, in_library=False),
    "division": Pass(_tuned(reduce_divisions, grows_code=True)),
    "multiplication": Pass(_tuned(multiply_by_shifting, grows_code=True)),
    "strength": Pass(_tuned(reduce_strength, grows_code=True)),
    "unroll": Pass(unroll_partly, in_library=False),
    "sink": Pass(_each(sink)),
}

_TIDY = ["number", "dead-code", "branches"]

_EACH_PROCEDURE_ALONE = [
    # Variables become values.
    "branches",
    "promote",
    *_TIDY,
    "texts",
    "overlap",
    "by-value",
    "promote",
    # Loops are improved while their dummies are still known to have no aliases.
    "rotate",
    "branches",
    "loads",
    "invariants",
    "loop-variables",
    "promote",
    "exits",
]

_ACROSS_CALLS = [
    # Constants and bodies move.
    "arguments",
    *_TIDY,
    "unused",
    "inline",
    "unused",
    # What that has brought together is simplified.
    "promote",
    "constants",
    *_TIDY,
    "texts",
    "recursion",
    "thread",
    "unroll-wholly",
    *_TIDY,
    # Checks go, and then what they held back can move.
    "checks",
    "branches",
    "versions",
    "invariants",
    "loop-variables",
    "promote",
    "selects",
    "jam",
    "number",
    "loads",
    "dead-stores",
    "dead-code",
    "branches",
]

_FOR_THE_MACHINE = [
    "division",
    "strength",
    "number",
    "unroll",
    *_TIDY,
    "loads",
    "invariants",
    "multiplication",
    "number",
    "sink",
    "unused",
]

ORDER = [*_EACH_PROCEDURE_ALONE, *_ACROSS_CALLS, *_FOR_THE_MACHINE]


class Precedence(NamedTuple):
    earlier: str
    later: str
    why: str


NEEDS_FIRST = [
    # `earlier` has run before `later` first does. The first six keep results right.
    Precedence("overlap", "by-value", "it trusts `unaliased`, so false promises must be gone"),
    Precedence("overlap", "loads", "it trusts `unaliased`"),
    Precedence("overlap", "invariants", "it trusts `unaliased`"),
    Precedence("overlap", "loop-variables", "it trusts `unaliased`"),
    Precedence("overlap", "dead-stores", "it trusts `unaliased`"),
    Precedence("overlap", "inline", "a call that is gone cannot show what it was given twice"),
    Precedence("promote", "overlap", "an address that is kept in memory has no root"),
    Precedence("number", "overlap", "it compares addresses by their form"),
    Precedence("by-value", "arguments", "a constant passed by address is not seen to be one"),
    Precedence("rotate", "invariants", "nothing after a test at the top is sure to run"),
    Precedence("rotate", "exits", "turns are counted from a test at the bottom"),
    Precedence("loads", "inline", "inlining loses the callee's `unaliased`"),
    Precedence("loop-variables", "inline", "inlining loses the callee's `unaliased`"),
    Precedence("exits", "checks", "it removes guards that show how often a loop turns"),
    Precedence("inline", "recursion", "inlining turns mutual recursion into plain recursion"),
    Precedence("checks", "versions", "a loop is not copied for checks that cannot fail"),
    Precedence("versions", "unroll", "a loop with a range check is not unrolled"),
    Precedence("exits", "jam", "it needs the turns of both loops"),
    Precedence("jam", "strength", "it reads addresses as functions of the counters"),
    Precedence("division", "strength", "ranges are known of a counter, but not of a pointer"),
    Precedence("strength", "multiplication", "a product is reduced more easily than its shifts"),
    Precedence("strength", "unroll", "it unrolls loops that test a stepped value for a limit"),
]

NEEDS_AFTER = [
    # `later` runs after the last run of `earlier`.
    Precedence("loop-variables", "promote", "it leaves its variables in slots"),
    Precedence("by-value", "promote", "the caller's variable may no longer need an address"),
    Precedence("constants", "branches", "it leaves branches on constants"),
    Precedence("checks", "branches", "it leaves branches on constants"),
    Precedence("jam", "loads", "the joined turns load the same elements"),
    Precedence("jam", "dead-stores", "the joined turns store to the same elements"),
    Precedence("unroll", "number", "the copies' steps fold into displacements"),
    Precedence("division", "number", "it leaves a quotient beside each remainder, to be merged"),
    Precedence("number", "sink", "numbering would merge the addresses that it separates"),
    Precedence("invariants", "sink", "each undoes the other's work on a rare path"),
    Precedence("inline", "unused", "it leaves bodies that nothing calls"),
]


def optimise(
    module: Module,
    after_pass: Callable[[str, Module], None] | None = None,
    progress: Progress = unheard,
) -> None:
    for name in reported(ORDER, "optimising", progress):
        if PASSES[name].in_library or not module.is_library:
            PASSES[name].run(module)
            if after_pass:
                after_pass(name, module)
