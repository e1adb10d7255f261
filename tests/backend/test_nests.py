"""Nests whose turns may be joined, with strides and overlaps that are known only at run time."""

import pytest

from fortran_backend.ir.printer import print_module
from fortran_backend.ir.processor import IN_ORDER, INTERPRETER
from fortran_backend.opt.jam import jam_nests
from tests import harness
from tests.backend.test_each_pass import CASES, read

PROGRAM = """\
      INTEGER W(900)
      COMMON W
      DO 3 LD = -12, 12, 4
      DO 3 M = 0, 10, 5
      DO 3 IB = 441, 459, 3
      DO 1 I = 1, 900
    1 W(I) = MOD(I, 7) - 2
      CALL NEST(M, 9 - MOD(IB, 4), LD, 450, IB, LAST)
      K = 0
      DO 2 I = 1, 900
    2 K = K + MOD(W(I), 1000) * I
    3 PRINT *, K, LAST
      END
      SUBROUTINE NEST(M, N, LD, IA, IB, LAST)
      INTEGER W(900)
      COMMON W
      LAST = 0
      DO 2 J = 1, N
      IF (W(IB - J) .EQ. 0) GOTO 2
      DO 1 I = 1, M
      LAST = {}
    1 {} = LAST
    2 CONTINUE
      END
"""


@pytest.mark.parametrize(
    ("value", "element"),
    [
        ("W(IA + I) + W(IB + I + J*LD)", "W(IA + I)"),
        ("W(IA + I*LD + J) - W(IB + I*LD)", "W(IA + I*LD + J)"),
    ],
)
def test_strides_of_any_sign_and_columns_that_overlap(value, element):
    text = PROGRAM.format(value, element)
    assert harness.run(text, optimise=True).stdout == harness.gfortran(text).stdout


@pytest.mark.parametrize("processor", [IN_ORDER, INTERPRETER])
def test_turns_are_joined_only_for_a_pipeline(processor):
    module = read(next(c.ir for c in CASES if (c.pass_name, c.kind) == ("jam", "acts")))
    module.processor = processor
    before = print_module(module)
    jam_nests(module)
    assert (print_module(module) != before) == processor.is_pipelined
