"""Each program has an @ where its only error is, and a part of the message after the last |.

The programs of the table are the contents of a main unit, with `;` for a line's end.
"""

import pytest

from tests.dana.programs import diagnose, main
from tests.fortran.marked import place_of_mark

CASES = r"""
skip @(* a (* b *) | never closed
skip @*) | closes no comment
skip @$ | unexpected character '$'
var @_x is int;skip | begins with a letter
writeInteger: @12ab | neither a number nor a name
writeInteger: @2147483648 | does not fit in 32 bits
writeString: @"open | not closed on its line
writeString: @"open\" | not closed on its line
writeString: "it@'s" | write ' as \'
writeChar: '@"' | write " as \"
writeChar: @''' | as '\''
writeChar: @'' | one character
writeChar: @'ab' | one character
writeChar: '@λ' | GREEK SMALL LETTER LAMDA is more than one byte
writeString: "a@\q" | \q is not an escape
writeString: "@\x4g" | two digits
writeString: @“a” | LEFT DOUBLE QUOTATION MARK
writeString: "a@” | RIGHT DOUBLE QUOTATION MARK
v@аr x is int;var y is int;skip | CYRILLIC SMALL LETTER A
var x is int;x := @ο | GREEK SMALL LETTER OMICRON
if 1 @== 1: skip | write '='
if 1 @!= 1: skip | write '<>'
if true @&& true: skip | write 'and'
var @loop is int;skip | expected a name
var a@, b is int;skip | blanks, not commas
var a @as int;skip | expected 'is'
var a is @char;skip | 'int' or 'byte'
var a is int [@0];skip | at least one element
var a is int [@-1];skip | positive integer constant
var a is int [@];skip | only the first size of a parameter
var @a is int [1000][1000][1000];skip | 1920 MiB
def f: a as int [2][@];  skip;skip | only the first size
def f: a as @ref int [];  skip;skip | leave out 'ref'
def f: @ref a as int;  skip;skip | before the type
def f@(a as int);  skip;skip | follow a colon
def f is int @[2];  return: 1;skip | cannot return an array
def f@;skip | in the block of this 'def'
def f;@var x is int;x := 1 | f has no body
skip;@var x is int | before the body
loop:;  @def f;    skip;  break | before the body
if true:@;skip | in the block of this 'if'
if true: writeInteger: 1 +@;2 | expected an expression after '+'
if true: begin @end | expected a statement
if true: begin skip@ | expected 'end' for the 'begin' of line 2
skip;@end | has no 'begin'
skip;@begin skip end | can only open the block
loop: begin if true: break @end | must start a line
if true: skip @else: skip | within the 'if' of line 2
if true:;  skip;  @else: skip | within the 'if' of line 2
skip;@elif true: skip | has no 'if'
if true: skip;else: skip;@else: skip | has no 'if'
if true: skip;@else if true: skip | as 'elif'
var x is int;x @= 1 | with ':='
var x is int;if x @:= 1: skip | with '='
if 1 < 2 @< 3: skip | cannot be chained
if true = @not true: skip | expected an expression
var a is int [2][2];a[0@, 0] := 1 | own brackets
writeInteger@(1) | follow a colon
writeInteger @1 | expected ':'
writeString @"a" | expected ':'
def f is int;  @return 1;skip | 'return: value'
@1 := 2 | expected a statement
@x := x + 1 | x is not declared
def f;  var x is int;  skip;@x := 1 | x is not declared
def f;  def g;    skip;  g;@g | g is not declared
def f;  @g;def g;  f;f | used before it is declared
def f;  @x := 1;var x is int;f | used before it is declared
var x @x is int;skip | declared twice
def f: x as int;  var @x is byte;  skip;skip | declared twice
var f is int;def @f;  skip;skip | declared twice
def f;  skip;def @f;  skip;f | declared twice
decl f;decl @f;def f;  skip;f | declared twice
def f;  skip;decl @f;f | declared twice
decl f: a @a as int;def f: a b as int;  skip;skip | declared twice
decl @f;f | no 'def' for it
decl @f;def g;  def f;    skip;  f;g | no 'def' for it
decl f: a as int;def @f: a as ref int;  skip;skip | differs from its 'decl'
decl f is int;def @f is byte;  return: true;skip | differs from its 'decl'
var x is int;x := @'a' | must be int, not byte
var b is byte;b := @0 | shrink()
var b is byte;b := @1 < 2 | not a condition
var a b is int [2];@a := b | array cannot be assigned
var s is byte [2];@s := "a" | strcpy
var x is int;x[@0] := 1 | only an array
var a is int [2];a[0][@1] := 1 | only an array
var a is int [2];a[@'a'] := 1 | subscript must be int
def f@:;  skip;f | only parameters have a ':'
def f@:;  writeInteger: 1;f | only parameters have a ':'
if true@;  skip | expected ':' at the end of this line
loop outer:;  break @outer | write 'break: outer'
var x is int;@while x < 1:;  skip | use 'loop' and 'break'
writeInteger: 1 @+ 'a' | two ints or two bytes
if "a" @= "a": skip | two ints or two bytes
if (1 < 2) @= true: skip | two ints or two bytes
writeByte: 1 @& 1 | two bytes
if (1 < 2) @| (2 < 3): skip | write 'or'
if @!(1 < 2): skip | write 'not'
writeByte: @-'a' | takes int
writeByte: @+'a' | takes int
writeByte: @!1 | takes byte
writeByte: @not true | not a condition
writeByte: @true and true | not a condition
if @1 + 1: skip | compare it with 0
if true and @1: skip | expected a condition
if not @"a": skip | expected a condition
@writeInteger | takes 1 argument, not 0
writeInteger: @strlen("a", "b") | takes 1 argument, not 2
@readInteger | its value must be used
writeInteger: @main() | has no value
writeInteger: @readInteger | readInteger(...)
@main := 1 | not a variable
var strlen is int;strlen := @strlen("a") | a variable, not a function
var x is int;@x | a variable, not a procedure
writeString: @'a' | must be byte [], not byte
writeString: @("a") | by reference
def f: r as ref int;  skip;f: @1 + 1 | by reference
def f: r as ref int;  f: @(r);skip | by reference
def f: r as ref int;  skip;f: @"a"[0] | must be int, not byte
def f: a as byte [3];  skip;f: @"abc" | must be byte [3], not byte [4]
def f: a as int [3], b as int [];  f: @b, a;skip | must be int [3], not int []
def f: a as int [][2], b as int [2][3];  f: @b, b;skip | must be int [][2]
@break | not within a loop
loop: skip;@continue | not within a loop
loop a: skip;loop: break: @a | loop named a
var x is int;loop: continue: @x | loop named x
@return: 1 | by 'exit'
def f is int;  @exit;  return: 1;skip | not 'exit'
def f is int;  return: @true;skip | result of f must be int
def @f is int;  skip;skip | has no 'return'
"""
WHOLE_PROGRAMS = [
    ("@var x is int", "expected 'def'"),
    ("# nothing@", "expected 'def'"),
    ("def main@", "expected a statement"),
    ("def @main: n as int\n skip", "no parameters"),
    ("def @main is int\n return: 1", "no result"),
    ("def f\n skip\n@def main\n f", "outside f"),
    ("def main begin skip end @skip", "outside main"),
    ("def main\n@var x is int\n x := 1", "not indented"),
    ("def main\n skip\n@\u00a0skip", "NO-BREAK SPACE"),
    ("def main\n writeInteger:@\udca01", "NO-BREAK SPACE"),
    ('def main\n writeString: "@\x07"', r"as \x07"),
]
ROWS = [line.rsplit(" | ", 1) for line in CASES.strip().splitlines()]


@pytest.mark.parametrize(("text", "message"), [(main(a), b) for a, b in ROWS] + WHOLE_PROGRAMS)
def test_error(text, message):
    found = diagnose(text.replace("@", ""))
    assert len(found) == 1
    assert found[0].startswith(f"{place_of_mark(text)}: error: ")
    assert message in found[0]


@pytest.mark.parametrize(("index", "type_"), [(2, "int [2]"), (-1, "int []")])
def test_a_constant_subscript_outside_its_array_is_a_warning(index, type_):
    text = main(f"def f: a as {type_};  a[{index}] := 1;skip")
    warning = f"3:7: warning: the subscript {index} is outside {type_}, which counts from 0"
    assert diagnose(text) == [warning]


@pytest.mark.parametrize(
    ("body", "warns"),
    [
        ("if true: return: 1", True),
        ("if true: return: 1;  elif false: skip;  else: return: 2", True),
        ("loop a:;    loop: break: a;    return: 1", True),
        ("if true: return: 1;  else: return: 2", False),
        ("loop:;    loop: break;    if true: return: 1", False),
        ("loop:;    return: 1;    break", False),
    ],
)
def test_a_function_that_can_reach_its_end(body, warns):
    warning = "2:7: warning: the function f can reach its end without a 'return'"
    assert diagnose(main(f"def f is int;  {body};skip")) == [warning] * warns


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("var a is;skip;if 1 +: skip;  x = 1;loop 1:;  $;skip", [2, 4, 5, 6, 7]),
        ("def f;  x := 1;writeInteger: y + -'a';break", [3, 4, 4, 5]),
    ],
)
def test_independent_errors_are_reported_together(text, lines):
    assert [int(each.split(":")[0]) for each in diagnose(main(text))] == lines
