"""Each mistake gets one error, where it was made, and hides no other."""

import pytest

from benchmarks import deletions
from tests import recovery
from tests.dana.programs import diagnose, main, run

CASES = """
def main
  def f is int: n as int
    return: n
  var a is int
  a := f@: 3
  a @+= 1
  a@++
=> a function is called as f(3)
=> write a := a + 1
=> write a := a + 1

def main
  var total is int
  total @= 1
  @writeInteger: total, 2
  total := @'a'
=> with ':='
=> takes 1 argument
=> must be int

def main
  var a@, b is int
  var c is int
  a := b +@
  c := @d
=> not commas
=> expected an expression after '+'
=> d is not declared

def main
  var total is int
  def f
    @totl := 1
  totl := 2
  @writeinteger: total
  if @ture: f
  loop outer:
    break: @outr
=> did you mean total?
=> did you mean writeInteger?
=> did you mean true?
=> did you mean outer?

def main
  @vra x is int
  var y is @integer
  def f is int
    @retrun: x
  if x > 0: skip
  @elsif x < y: skip
  @esle: x := f()
=> did you mean 'var'?
=> did you mean 'int'?
=> did you mean 'return'?
=> did you mean 'elif'?
=> did you mean 'else'?

def main
  @int x
  if x > 0: skip
  @else if x < 0: skip
  else: skip
  @while x < 3:
    x := x + 1
    break
=> as in 'var x is int'
=> as 'elif'
=> use 'loop' and 'break'

def main
  @twice is int: n as int
    var m is int
    return: n + m
  @x is int
  @x > twice(1):
    writeInteger @x
  else: skip
=> expected 'def'
=> expected 'var'
=> expected 'if'
=> expected ':' between

def main
begin
  loop: begin
    if true: begin break@
    if true: begin
      skip
@
  end
end
=> expected 'end' for the 'begin' of line 4
=> expected 'end' for the 'begin' of line 5

def main
begin
  loop:@
    break
  end
end
=> expected 'begin'

def main
  decl @strlen is int: n as int
  writeInteger: strlen("a")
=> the library's is (byte []) int

def main
  def add is int: a as int
    return: a + @b
  if add(1, 2) > 0@
     add(2, 3) > 0:
    skip
=> b is not declared
=> expected ':'
"""


@pytest.mark.parametrize("case", recovery.cases(CASES), ids=lambda case: case.split("=> ")[1])
def test_errors(case):
    recovery.assert_errors(case, "t.dana")


def test_deleting_tokens_of_the_examples():
    found = list(deletions.refusals(deletions.programs("dana"), every=3))
    on_the_line, second = deletions.shares(found)
    assert on_the_line >= 0.90
    assert second <= 0.03


@pytest.mark.parametrize(
    ("text", "output"),
    [
        ("def while;  writeChar: 'w';var x is int;while x := 1;writeInteger: x", "w1"),
        ("def esle;  writeChar: 'e';esle;loop;  a: break: a", "e"),
        ("var x is int;x;:= 1 +;x;writeInteger:;x", "1"),
    ],
)
def test_a_correct_program_may_look_like_a_mistake(text, output):
    assert run(main(text)) == (0, output, "")


@pytest.mark.parametrize(
    ("text", "output"),
    [
        ('decl strlen is int: s as byte [];writeInteger: strlen("abc")', "3"),
        (
            "decl strlen is int: s as byte [];def strlen is int: s as byte [];  return: 7;"
            'writeInteger: strlen("abc")',
            "7",
        ),
        (
            "def writeInteger: n as int;  skip;"
            "def f;  decl writeInteger: n as int;  writeInteger: 1;f;writeInteger: 2",
            "1",
        ),
    ],
)
def test_a_decl_with_no_def_means_the_librarys_routine(text, output):
    assert run(main(text)) == (0, output, "")


def test_a_loop_named_like_one_around_it_gets_a_warning():
    text = main("loop a:;  loop a: break: a;  writeInteger: 1;  break: a;loop a: break")
    (warning,) = diagnose(text)
    assert warning.startswith("3:5: warning: this loop is named a, like one around it")
    assert run(text).stdout == "1"
