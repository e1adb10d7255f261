"""In the course languages, recovering from one error neither hides nor invents another."""

import pytest

from tests import recovery

DANA = """
def main
  @send: 1
  @bar: 2
  @edit: 3
  @ends
=> send is not declared
=> bar is not declared
=> edit is not declared
=> ends is not declared

def main
  var x is int
  if x > 0: begin
    x := 1
  @x := @y
=> expected 'end'
=> y is not declared

def main
  def @f is int
    @break
  writeInteger: (f()@
=> has no 'return'
=> not within a loop
=> expected ')'
"""

SIMPLEFORTRAN = """
integer x
x = (1@
x = @.true.
end
=> expected ')'
=> cannot be given to integer

integer x
if (x .gt. 1) then
  integer inner
  inner = 1
@x = inner
end
subroutine s
@z = 1
end
=> expected 'endif'
=> z is not declared

integer x
goto 10
goto @20
10 x = (1@
end
=> label 20 is not defined
=> expected ')'

integer i
do i = 1, 2
  if (i .gt. 1) then
    i = 1 +@
=> expected an expression
"""

PASCAL = """
program t;
procedure p(a @integer);
var b: integer;
begin b := a end;
begin
  p(1, 2);
  @y := 2
end.
=> expected ',' or ':'
=> y is not declared
"""


@pytest.mark.parametrize(
    ("name", "case"),
    [
        pytest.param(name, case, id=f"{name}-{number}")
        for name, text in {"t.dana": DANA, "t.sf": SIMPLEFORTRAN, "t.p600": PASCAL}.items()
        for number, case in enumerate(recovery.cases(text))
    ],
)
def test_errors(name, case):
    recovery.assert_errors(case, name)
