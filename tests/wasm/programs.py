"""What the tests of this target share."""

import functools

from cards.limits import deep_recursion
from fortran_backend.wasm.target import WASM
from sdfc.api import run_executable
from tests import harness


@functools.cache
def module(text, name="t.f", optimise=False):
    with deep_recursion():
        return harness.compilation(text, name, WASM, optimise).executable()


def run_module(executable, stdin=""):
    return run_executable(executable, stdin.encode(), "t", target=WASM)
