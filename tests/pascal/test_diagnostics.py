"""Each program has an @ where its only error is. Declarations come before the |."""

import pytest

from tests import harness
from tests.pascal.programs import table, whole

LONG = "x" * 256
F = "function f(n: integer): integer; begin f := n end;"
P = "procedure p(var n: integer); begin end;"
DAYS = "type day = (mon, tue); size = (low, high);"
LISTS = "type ints = list of integer; reals = list of real;"
NESTED = "".join(f"procedure p{n}; " for n in range(10))
ARRAYS = "type t0 = array[1..1] of char; " + "".join(
    f"t{n + 1} = array[1..1] of t{n}; " for n in range(4)
)
DOUBLING = "type t0 = record a, b: char end; " + "".join(
    f"t{n + 1} = record a, b: t{n} end; " for n in range(13)
)

SYNTAX = """
@begin end. => expected 'program'
program t@(input); begin end. => no parameters
program t; begin end@ => '.' after the last 'end'
program t; begin end. @x. => nothing after the final
var i: integer; @const a = 1; => in the order
var i: integer; @var j: integer; => comes once
procedure p; begin end; @var j: integer; => in the order
var i: integer @| => expected ';'
var a: @array[1..2] of char; => declare this one under 'type'
var a: @1..2; => declare this one under 'type'
type a = @integer; => another name
type a = array[@char] of char; => a range such as
type a = 1..2 @+ 3; => declare it as a constant
type a = @1.5..2; => a bound cannot be a real
type r = record @end; => expected a name
type r = record a: char@; end; => no ';' after it
procedure p(@); begin end; => no parentheses
function f(n: integer)@; begin end; => the type of the result
procedure p; begin end;|p(@) => no parentheses
var i: integer;|i @= 1 => expected ':='
var i: integer;|i := 1 @i := 2 => expected ';' or 'end'
|if true then ; @else => a ';' too many
|while true @begin end => expected 'do'
var i: integer;|for i := 1 @do => 'to' or 'downto'
|write @1 => expected '('
|read(@1) => expected a name
|write(1 > 2 @> 0) => cannot be chained
|write(1 > -@+3) => use parentheses
|@var i: integer => expected a statement
var i: integer; @type: char; j: real; => type is reserved
type r = record @end, k: char end; => end is reserved
var i: integer;|@case i of 1: write(1); 2: write(2) end => has no case statement
|@repeat write(1) until true => has no repeat statement
"""
DECLARATIONS = f"""
var i, @I: integer; => declared twice
var @t: integer; => declared twice
const a = 1; var @a: char; => declared twice
type e = (a, b, @a); => declared twice
const a = 1; type e = (@a); => declared twice
type r = record a: char; @a: char end; => declared twice
procedure p(a: char); var @a: char; begin end; => declared twice
procedure p(a, @a: char); begin end; => declared twice
procedure p; begin end; procedure @p; begin end; => declared twice
const a = @b; b = 1; => not declared
const a = 1 @div 0; => division by zero
const a = 1e38 @* 10; => too large
var i: integer; procedure p; const a = 1 + @i; begin end; => not a constant
{F} procedure p; const a = @f(1); begin end; => not a constant
var i: integer; procedure p; type a = 1..@i; begin end; => not a constant
const a = @[1]; => a basic or an enumerated type
type r = record next: @r end; => not declared
const c = 1; var v: @c; => a constant, not a type
type a = @2..1; => the lower bound is above
type a = 1..@'z'; => expected integer
type a = -@'a'..'z'; => expected integer or real
{DAYS} a = -@mon..tue; => expected integer or real
const r = 1.5; type a = @r..r; => a bound cannot be real
type r = record a: char end; a = array[@r] of char; => a subrange or an enumeration
type s = set of @integer; => at most 128
type s = set of @real; => cannot be real
type n = 0..128; s = set of @n; => at most 128
type a = array[1..2] of char; s = set of @a; => cannot be a
type @a = array[1..600000000] of real; => limit of 1920 MiB
type a = array[1..300000000] of real; var x, @y: a; => limit of 1920 MiB
type a = array[1..2] of char; procedure p(@x: a); begin end; => put var before it
type s = set of char; procedure p(@x: s); begin end; => put var before it
type r = record a: char end; procedure p(@x: r); begin end; => put var before it
function @f: integer; begin f := 1 end; => at least one parameter
{DAYS} function f(n: char): @day; begin f := mon end; => a function's result is
type r = 1..2; function f(n: char): @r; begin f := 1 end; => a function's result is
function @f(n: char): char; begin end; => never assigns
function @f; begin f := 1 end; => not forward
procedure @p; forward; => never follows
procedure @p; forward; procedure q; procedure p; begin end; begin end; => never follows
procedure p; forward; procedure @p; forward; => declared twice
procedure p(n: char); forward; procedure @p(n: char); begin end; => only 'procedure p;'
function f(n: char): char; forward; procedure @f; begin end; => only 'function f;'
procedure p; begin @q end; procedure q; begin end; => not declared
procedure p; var i: char; begin end;|@i := 'a' => not declared
{NESTED}procedure @deep; {"begin end; " * 11} => at most 10 deep
"""
EXPRESSIONS = f"""
|@x := 1; write(x); x := 2 => not declared
|@writeln(1) => write ends the line itself
|write(@t) => the program, not a value
{DAYS}|write(@day) => a type, not a value
{P}|write(@p) => a procedure, not a value
{F}|write(@f) => needs arguments
{F}|@f := 1 => cannot be set here
{F}|@f(1) => a function, not a procedure
{P}|write(@p(1)) => a procedure, not a function
var i: integer;|@i(1) => a variable, not a procedure
{F}|write(@f(1, 2)) => is 1, not 2
{P}|@p => is 1, not 0
{F}|write(f(@'a')) => cannot be given to integer
{P}|p(@1) => needs a variable
var i: integer; {P}|p(@(i)) => needs a variable
var x: real; {P}|p(@x) => is integer, but this is real
type s = 1..2; var x: s; {P}|p(@x) => is integer, but this is s
type a = set of char; b = set of char; var x: b; procedure p(var y: a); begin end;|p(@x) => is a,
|write(1.0 @div 2) => cannot combine real and integer
|write(1 @mod 2.0) => cannot combine integer and real
|write(1 @+ true) => cannot combine
|write('a' @+ 'b') => cannot combine
|write('a' @< 1) => cannot combine
|write(1 < 2 @and 2) => put comparisons in parentheses
|write(true @or 1) => cannot combine
|write(not @1) => expected boolean
|write(-@true) => expected integer or real
{DAYS}|write(mon @= low) => cannot combine day and size
{DAYS}|write(mon @+ 1) => cannot combine
type a = array[1..2] of char; var x: a;|write(x @= x) => cannot combine
|write([1, @'a']) => the elements before this are integer
|write(1 in @[1.5]) => of a set cannot be real
|write('a' @in [1]) => cannot combine
|write(1 @in 1) => cannot combine
|write([1] @* ['a']) => cannot combine
|write([1] @/ [1]) => cannot combine
type s = set of char; var x: s;|write([@x]) => cannot be s
type s = set of char; var x: s;|write(@x['a']) => takes no subscripts
type a = array[1..2] of char; var x: a;|write(x[@3.5]) => expected integer
type a = array['a'..'b'] of char; var x: a;|write(x[@1]) => expected char
type a = array[1..2, 1..2] of char; var x: a;|write(@x[1][1]) => is 2, not 1
type a = array[1..2] of char; b = array[1..2] of a; var x: b;|write(@x[1, 1]) => is 1, not 2
var i: integer;|write(i.@x) => not a record
type r = record a: char end; var x: r;|write(x.@b) => r has no field b
"""
STATEMENTS = f"""
const c = 1;|@c := 2 => a constant
{DAYS}|read(@mon) => a constant
var c: char;|c := @1 => integer cannot be given to char
var b: boolean;|b := @0 => cannot be given
var i: integer;|i := @[] => cannot be given
{DAYS} var d: day;|d := @low => size cannot be given to day
type s = set of char; var x: s;|x := @[1] => cannot be given
type a = array[1..2] of char; b = array[1..3] of char; var x: a; y: b;|x := @y => cannot be given
type a = array[1..2] of char; b = array[1..2] of real; var x: a; y: b;|x := @y => cannot be given
type a = record f: char end; b = record f, g: char end; var x: a; y: b;|x := @y => cannot be given
|if @1 then => expected boolean
|while @'a' do => expected boolean
var x: real;|for @x := 1 to 2 do => counts with an integer
type s = 1..2; var x: s;|for @x := 1 to 2 do => counts with an integer
var i: integer;|for i := @1.0 to 2 do => expected integer
var i: integer;|for i := 1 downto @'a' do => expected integer
var i: integer;|for i := 1 to 2 do @i := 1 => inside the loop
var i: integer;|for i := 1 to 2 do read(@i) => inside the loop
var i: integer;|for i := 1 to 2 do for @i := 1 to 2 do => inside the loop
var i: integer; {P}|for i := 1 to 2 do p(@i) => inside the loop
type r = record i: integer end; var x: r;|with x do for i := 1 to 2 do @i := 1 => inside the loop
type r = record i: integer end; var x: r;|with x do for i := 1 to 2 do x.@i := 1 => inside the loop
var i: integer;|with @i do => takes a record
type r = record a: char end; var x: r;|with x do; @a := 'a' => not declared
{DAYS} var d: day;|read(@d) => the basic types
type a = array[1..2] of char; var x: a;|read(@x) => the basic types
type a = array[1..2] of real; var x: a;|write(@x) => cannot be written whole
type r = record a: char end; var x: r;|write(@x) => cannot be written whole
"""
SIMPLEPASCAL = f"""
var s: @string; => string belongs to PASC600, not to SimplePascal
const s = @"a"; => the string type belongs to PASC600
|write(@"a" < "b") => the string type belongs to PASC600
var c: char;|c := @"a" => the string type belongs to PASC600
type l = @list of char; => the list type belongs to PASC600
|write(@length([1])) => length belongs to PASC600
|write(@new(1)) => new belongs to PASC600
|write(@cadr([1])) => cadr belongs to PASC600
var l: char;|@car(l) := 1 => the list type belongs to PASC600
|write([1..@'a']) => expected integer
|write(@[1.5]) => of a set cannot be real
{DOUBLING}@u = record a, b: t13 end; => limit of 20,000 fields
"""
PASC600 = f"""
|write(1 in [1@..2]) => a range in a set belongs to SimplePascal, not to PASC600
type a = array[1..2] of char; var x: a;|x := @"a" => belongs to SimplePascal
var @length: integer; => reserved in PASC600, though not in SimplePascal
var @car: integer; => reserved in PASC600
{ARRAYS}@t5 = record a: t4 end; => at most 5 deep
type l = list of @string; => cannot hold strings, arrays or sets
type a = array[1..2] of char; l = list of @a; => cannot hold
type s = set of char; l = list of @s; => cannot hold
type s = set of @string; => cannot be string
{LISTS} s = set of @ints; => cannot be ints
const s = "a"; type r = @s..s; => a bound cannot be string
procedure p(@s: string); begin end; => put var before it
{LISTS} procedure p(@l: ints); begin end; => put var before it
function f(n: char): @string; begin f := "" end; => char or a list
var s: string;|s := @"{LONG}" => 256 characters
const s = "{LONG[1:]}" @+ "x"; => 256 characters
const s = "a";|write(@s[1]) => a constant
var s: string;|write(@s[1, 2]) => is 1, not 2
var s: string;|write(s[@'a']) => expected integer
var s: string;|s := @'a' => char cannot be given to string
var s: string;|write(s @+ 'a') => cannot combine
var s: string;|write(s @- s) => cannot combine
var s: string; procedure p(var x: string); begin end;|p(@s + s) => needs a variable
{LISTS} procedure p(var x: ints); begin end;|p(@[1]) => needs a variable
{LISTS} var l: ints; r: reals;|l := l @+ r => cannot combine ints and reals
{LISTS} var l: ints;|write(l @= []) => an empty one has length 0
{LISTS} var l: ints;|write(l @- [1]) => cannot combine
{LISTS} var l: ints;|write(1 @in l) => cannot combine
{LISTS} var l: ints;|l := [@'a'] => char cannot be given to integer
{LISTS} var l: ints;|l := l + new(@true) => boolean cannot be given
{LISTS} var l: reals;|l := [1, @2.0] => the elements before this
{LISTS} var l: ints;|read(@l) => the basic types
type s = set of char; var x: s;|x := @new('a') => new makes a list
type r = record a: char end; var x: r;|write(@new(x)) => cannot be written whole
|write([@"a"]) => cannot be string
|write(car(@1)) => takes a list
|write(car(@[])) => has no elements
|write(length(@1)) => a list or a string
"""


@table(SYNTAX + DECLARATIONS[1:] + EXPRESSIONS[1:] + STATEMENTS[1:], SIMPLEPASCAL, PASC600)
def test_error(name, text, expected):
    (error,) = harness.diagnose(text.replace("@", ""), name)
    assert error.startswith(f"1:{text.index('@') + 1}: error: ")
    assert expected in error


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("t.sp", NESTED + "begin end; " * 10),
        ("t.p600", ARRAYS),
        ("t.sp", "procedure p; var i: integer; begin for i := 1 to 2 do p end;"),
        ("t.sp", ARRAYS + "t5 = record a: t4 end;"),
        ("t.sp", "type n = -64..63; s = set of n;"),
    ],
)
def test_at_the_limits(name, text):
    assert harness.diagnose(whole(text), name) == []


def test_a_constant_out_of_range_is_a_warning():
    text = whole("type s = 1..2; a = array[s] of s; var x: a;|\nx[3] := 0")
    assert harness.diagnose(text, "t.sp") == [
        "2:3: warning: 3 is outside 1..2",
        "2:9: warning: 0 is outside 1..2",
    ]


@table(
    "var i: integer; procedure p; begin i := 1 end; procedure q; begin p end;"
    "|for i := 1 to 2 do @q => q may change i, which counts this loop",
    "",
    f"{LISTS} var l: ints;|l := [0.5] @+ l => reals are truncated to fit ints",
)
def test_warning(name, text, expected):
    found = harness.diagnose(text.replace("@", ""), name)
    assert found == [f"1:{text.index('@') + 1}: warning: {expected}"]


@pytest.mark.parametrize(
    "text",
    [
        "var i: integer;|\ni := 1\ni := 2;\ni := 3\ni := 4",
        "var i: integer;|\ni := ) +\n1;\nif i then else i := ]",
        "var\ni integer;\nj: integer;|\nif j = ( then begin j := 1 end else j := 2",
        "var\ni: wrong;|\ni := i + 1;\nif 1 then i := 2",
        "\nprocedure p(n: wrong); begin end;|\np(1);\nq",
    ],
    ids=["separators", "syntax", "declaration", "type", "heading"],
)
def test_independent_errors_and_no_others(text):
    assert [each.split(":")[0] for each in harness.diagnose(whole(text), "t.sp")] == ["2", "4"]
