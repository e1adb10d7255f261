"""Each mistake gets one error, where it was made, and hides no other."""

import pytest

from benchmarks import deletions
from tests import harness, recovery

CASES = """
integer @my_sum
my_sum = 1
my_sum = my_sum + 1
write my_sum
write @'Hello'
end
=> write my_sum_
=> a string is in double quotes

integer x(5)
call s(x, 5)
end
subroutine s(integer x(@n), n)
write x(2)
end
=> comes before the array

integer i
i = 1
if (i .eq. 1) then
  write 1
@else if (i .eq. 2) then
  write 2
endif
write 3
end
subroutine s
write 1
end
=> 'else if' opens a second 'if', which needs its own 'endif'

integer i
do i = 1, 3
  if (i .eq. 1) then
    write 1
  else if (i .eq. 2) then
    write 2
  @else if (i .eq. 3) then
    write 3
  endif
enddo
end
=> 'else if' opens a second 'if'

integer n
read n
write "n is " @n
write n
end
=> a comma between the items is missing

integer total
total = 1 +@
total = @'a'
write @totl, totl
end
=> expected an expression after '+'
=> cannot be given to integer
=> did you mean total?

@program p
@implicit none
integer i
@do 10 i = 1, 3
  @print *, i
10 continue
@go to 10
end
=> no heading
=> no 'implicit'
=> has no label
=> did you mean 'write'?
=> as one word

integer i
i @:= 1
i @+= 2
if (i @= 1) stop
if (i @/= 1) stop
end
=> with '='
=> write i = i + 2
=> with .eq.
=> as .ne.

@intger i
if (i .eq. 1) @thn
  @wirte i
@endfi
call @shw(i)
end
@subrutine show(integer n)
write n
end
=> did you mean 'integer'?
=> did you mean 'then'?
=> did you mean 'write'?
=> did you mean 'endif'?
=> did you mean show?
=> did you mean 'subroutine'?

integer i, j
do i = 1, 2
  do j = 1, 2
    write j
  @write i
enddo
@
subroutine s(integer n)
if (n .eq. 1)@
  write 1
else
  write 2
endif
@n = 1, 2
  write n
enddo
end
=> expected 'enddo' for the 'do' of line 3
=> 'end' before the next subprogram
=> expected 'then'
=> expected 'do'

integer i
do i = 1, 2
  write i
@end
write @j
end
=> is closed by 'enddo', not 'end'
=> j is not declared

integer a @b
integer c
write a, b, length(@c), car(c)
end
=> a comma is missing
=> takes a list or a string
"""


@pytest.mark.parametrize("case", recovery.cases(CASES), ids=lambda case: case.split("=> ")[1])
def test_errors(case):
    recovery.assert_errors(case, "t.sf")


def test_deleting_each_token_of_the_examples():
    found = list(deletions.refusals(deletions.programs("simplefortran")))
    on_the_line, second = deletions.shares(found)
    assert on_the_line >= 0.90
    assert second <= 0.03


def test_a_correct_program_may_look_like_a_mistake():
    text = "integer go, to, print\ndo go = 1, 2\n  print =\ngo\nwrite go to = 1\n    enddo end"
    assert harness.run(text, name="t.sf") == (0, "1\n2\n", "")
