"""Programs that outgrow an immediate, a branch, the registers or the room near $gp."""

import pytest

from tests import harness
from tests.harness import cards


def many_arguments():
    names = [f"{'ID'[n % 2]}{n}" for n in range(40)]
    values = [f"{n}D0" if n % 2 else str(n) for n in range(40)]
    calls = [f"CALL S({', '.join(values[shift:] + values[:shift])})" for shift in (0, 2)]
    return cards(
        *(*calls, "END", f"RECURSIVE SUBROUTINE S({', '.join(names)})"),
        "IMPLICIT DOUBLE PRECISION (D)",
        f"IF (I0 .EQ. 0) CALL S({', '.join(f'({name})' for name in names[4:] + names[:4])})",
        *(f"PRINT *, {', '.join(names)}", "END"),
    )


def long_branches():
    body = [f"K = MOD(K*{n} + {n}, I + {n})" for n in range(1, 2600)]
    return cards(
        "K = 1",
        "DO 10 I = 1, 3",
        "IF (I .EQ. 2) GOTO 10",
        *body,
        "10 CONTINUE",
        "PRINT *, K",
        "END",
    )


def large_frame():
    return cards(
        *("CALL S(2)", "END", "RECURSIVE SUBROUTINE S(N)", "INTEGER A(9000), B(9000)"),
        *("DO 10 I = 1, 9000", "A(I) = I*N", "10 B(I) = -I", "IF (N .GT. 1) CALL S(N - 1)"),
        *("PRINT *, A(1), A(9000), B(1), B(9000), A(4000*N)", "END"),
    )


def far_data():
    arrays = [f"K{n}" for n in range(9)]
    return cards(
        f"INTEGER {', '.join(f'{name}({3000 * n + 5000})' for n, name in enumerate(arrays))}",
        *("COMMON /C/ L(40000), M", "SAVE", "DATA K3(9000) /7/", "M = 5"),
        *("DO 10 I = 1, 5000, 7", *(f"{name}(I) = I + {n}" for n, name in enumerate(arrays))),
        *(
            "10 L(8*I) = I",
            f"PRINT *, K3(9000), L(39992), {', '.join(f'{a}(M*10)' for a in arrays)}",
        ),
        "END",
    )


def switches():
    labels = (1, 2, 3, 40, 500, 501, 502, 503, 504, 9000)
    arms = [line for n in labels for line in (f"{n} PRINT *, {n}", "GOTO 99")]
    choices = [f"IF (I .EQ. {at}) ASSIGN {n} TO K" for at, n in enumerate(labels, 1)]
    return cards(
        *("DO 99 I = 1, 22", "IF (I .GT. 10) GOTO (1, 2, 3, 40, 2, 1), I - 13"),
        *(*choices, "GOTO K", *arms, "99 CONTINUE", "END"),
    )


@pytest.mark.parametrize("make", [many_arguments, long_branches, large_frame, far_data, switches])
@pytest.mark.parametrize("machine", ["run", "gnu-as", "spim", "mars"])
def test_runs_as_with_gfortran(make, machine):
    expected = harness.gfortran(make()).stdout
    for optimise in (False, True):
        assert harness.run(make(), machine=machine, optimise=optimise).stdout == expected
