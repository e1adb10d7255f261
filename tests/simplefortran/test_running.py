"""Programs whose output follows from the definition."""

import pytest

from tests import harness

PROGRAMS = {
    "operators": (
        """write 2**3**2, ' ', -2**2, ' ', 7/2, ' ', 7/2., ' ', 1-2-3, ' ', 2147483647 + 1
        write .not. -1 .lt. -1 .and. 'a' .lt. 'b' .or. .false., 2. ** 2., ' ', 2 ** (-1)
        write 3., ' ', .1, ' ', 1e20, ' ', -1e-5, ' ', .0001, ' ', 0., ' ', 16777216. end""",
        "512 -4 3 3.5 -4 -2147483648\n.TRUE.4.0 0\n3.0 0.1 1.0e20 -1.0e-5 0.0001 0.0 16777216.0\n",
    ),
    "complex": (
        """complex z z = (1:2) * (3:-1) z(2) = z(2) + 1
        write z, z(1), (0:1)**2, z / 2, f(z) .eq. -z, f(z) .ne. z, 1 + z end
        complex function f(complex w) f = -w end""",
        "(5.0:6.0)5.0(-1.0:0.0)(2.5:3.0).TRUE..TRUE.(6.0:6.0)\n",
    ),
    "strings": (
        """string s, t(2) s = "ab" s = s + "c" + s s(1) = 'X' t(2) = s
        call change("kept") call change(s)
        write s, length(s), t(1), t(2), "ab" .lt. "abc", "b" .le. "abc" end
        subroutine change(string u) write u u = "new" end""",
        "kept\nXbcab\nnew3Xbcab.TRUE..FALSE.\n",
    ),
    "a left string keeps its value while the right is evaluated": (
        """string s, t(2) s = "a" t(1) = "a" t(2) = "b"
        write s .eq. t(spoil(s)), s s = "a" write s + "" .eq. t(spoil(s)), s
        s = "a" write s + t(spoil(s) + 1), s, s .gt. t(2), s + s .eq. s + s end
        integer function spoil(string u) u = "z" spoil = 1 end""",
        ".TRUE.z\n.TRUE.z\nabz.TRUE..TRUE.\n",
    ),
    "emptiness": (
        """integer list l, list m l = [1] cdr(l) = l
        write length(l) .gt. 0, length(l) .eq. 0, length(m) .le. 0, length(m) .ne. 0 end""",
        ".TRUE..FALSE..TRUE..FALSE.\n",
    ),
    "lists": (
        """integer list a, list b real list r
        a = new(1) cdr(a) = [2] + cdr([5, 3, -4]) b = cddr(a) car(b) = 9 cadr(a) = 8
        r = a write a, length(a), r, [], ['x'], [(1:2)], [.true.]
        b = [7] write a + b, a, twice(2) end
        integer list function twice(integer n) twice = [n, n] end""",
        "[1,8,9,-4]4[1.0,8.0,9.0,-4.0][][x][(1.0:2.0)][.TRUE.]\n[1,8,9,-4,7][1,8,9,-4,7][2,2]\n",
    ),
    "data": (
        """integer w(6), m(2,2), i, j, k string s(3) complex c(2) real x
        data w/2*1, *2, 0/, m/1, 2, 3/, k/-4, 5/, s/"a", *"b"/, c/-(1.:-2.)/, x/3/
        write (w(i), i = 1, 6), ((m(i,j), j = 1, 2), i = 1, 2), k, s(1), s(3), c(1), c(2), x end""",
        "1122201320-4ab(-1.0:2.0)(0.0:0.0)3.0\n",
    ),
    "common": (
        """integer x(2), y character c common /b/ c, x common /b/ y
        x(2) = 5 call s write x(1), y, c end
        subroutine s character d integer i, j, k common /b/ d, i, j, k data d/'q'/
        i = j + 1 k = j + 2 end""",
        "67q\n",
    ),
    "static variables and stacked parameters": (
        """write f(5), ' ', g(3) end
        integer function f(integer n) f = 1 if (n .gt. 1) f = f(n - 1) * n end
        integer function g(integer n) integer last, r
        last = n if (n .gt. 0) r = g(n - 1) g = last + n end""",
        "120 3\n",
    ),
    "passing": (
        """integer i, a(2,3) i = 1 call both(i, i) call outer(i) call fill(2, 3, a)
        call shown(2.9) write i, a(2,3) end
        subroutine both(integer changed, kept) changed = 5 write kept end
        subroutine outer(integer n) call inner(n) end
        subroutine inner(integer n) n = n + 1 end
        subroutine shown(integer n) write n end
        subroutine fill(integer m, n, x(m,n)) x(m,n) = 7 end""",
        "1\n2\n67\n",
    ),
    "left to right, all operands": (
        """integer i i = 1 write i + next(i) * 10 + i
        if (.false. .and. next(i) .gt. 0) stop write i end
        integer function next(integer n) n = n + 1 next = n end""",
        "23\n3\n",
    ),
    "loops that end at the largest integer": (
        """integer i do i = 2147483646, 2147483647 write i enddo
        do i = 2147483640, 2147483647, 5 write i enddo end""",
        "2147483646\n2147483647\n2147483640\n2147483645\n",
    ),
    "byte order mark and CRLF": (b'\xef\xbb\xbfwrite "a\\\r\nb" $ \xce\xb1\r\nend', "ab\n"),
    "control": (
        """integer i, n n = 3
        do i = 5, 1 write i enddo
        do i = 1, n, 2 n = 0 write i enddo
        do i = 0, 3 goto i, (1, 2) write "none" goto 3
          1 write "one" goto 3 2 if (i - 2.5) 3, 1, 1 3 continue enddo
        if (n .eq. 0) then real n n = .5 write n goto 3 else write "no" endif
        write "skipped" 3 write n stop write "after" end""",
        "5\n1\n3\nnone\none\nnone\n0.5\n0\n",
    ),
}

FAILURES = [
    ("a(i) = 1", "a subscript of a is 0"),
    ("write a(i + 3)", "a subscript of a is 3"),
    ("write z(i + 3)", "a subscript of z is 3"),
    ('s = "ab" write s(i + 3)', "a subscript of s is 3"),
    ("write car(l)", "CAR of an empty list"),
    ("l = [1] cddr(l) = l", "CDDR of a list that is too short"),
    ("l = [1] cdr(l) = l write length(l)", "runs in a circle"),
    ("write 1 / i", "division by zero"),
    ("write 1. / i", "division by zero"),
    ("write i ** (i - 1)", "division by zero"),
    ("write z ** (-2)", "division by zero"),
    ('s = "a" 1 s = s + s goto 1', "256 characters"),
    ("do i = 1, 2, i continue enddo", "the step of this loop is 0"),
    ("call t(3, a) end subroutine t(integer n, b(n)) return", "smaller than the parameter b"),
    ("call t(1) end subroutine t(integer n) call t(n + 1) write n", "stack is exhausted"),
    ("read i", "integer"),
    ("read s, s", "end of file"),
]


def run(text, stdin="", **more):
    return harness.run(text, stdin, name="t.sf", **more)


@harness.emulator_and_spim
@harness.both_levels
@pytest.mark.parametrize("name", PROGRAMS)
def test_program(name, machine, optimise):
    text, expected = PROGRAMS[name]
    assert run(text, machine=machine, optimise=optimise) == (0, expected, "")


@harness.emulator_and_spim
@harness.both_levels
def test_read(machine, optimise):
    text = """integer n, i real y(3) logical l character c string s complex z
    read n, (y(i), i = 1, n), l, c, s, z write y(1), y(2), l, c, s, z end"""
    result = run(
        text, "2\n 1.5 -2\n.true.\nxthe rest\n(1.5:2)\n", machine=machine, optimise=optimise
    )
    assert result == (0, "1.5-2.0.TRUE.xthe rest(1.5:2.0)\n", "")


@harness.emulator_and_spim
@harness.both_levels
@pytest.mark.parametrize(("statement", "complaint"), FAILURES)
def test_run_time_error(statement, complaint, machine, optimise):
    text = f"integer i, a(2), list l complex z string s\n{statement}\nend\n"
    result = run(text, "word\n", machine=machine, optimise=optimise)
    assert (result.status, result.stdout) == (2, "")
    assert result.stderr.startswith("t.sf:2: error: ")
    assert complaint in result.stderr
