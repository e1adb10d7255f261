"""Programs whose output follows from the definition."""

from textwrap import dedent

import pytest

from tests import harness
from tests.dana.programs import main, run

SHOW = "def show: n as int\n  writeInteger: n  writeChar: ' '\n"

PROGRAMS = {
    "integers": (
        """
        show: 1 + 2 * 3  show: 10 - 3 - 2  show: 100 / 10 / 5  show: -7 / 2  show: -7 % 2
        show: 7 % -2  show: - -+3  show: (1 + 2) * 007  show: 2147483647 + 1  show: 65536 * 65536
        """,
        "7 5 2 -3 -1 1 3 21 -2147483648 0 ",
    ),
    "bytes wrap": (
        r"""
        var b is byte
        def put: x as byte
          writeByte: x  writeChar: ' '
        b := '\xF0'
        put: b + b  put: '\0' - true  put: b * b  put: b / '\x07'  put: b % '\x07'
        put: (b + b) / '\x02'  put: shrink(-2)  put: shrink(513)  show: extend(b)
        if b > 'a': put: true
        """,
        "224 255 0 34 2 112 254 1 240 1 ",
    ),
    "logic on bytes": (
        r"""
        def noisy is byte: b as byte
          writeChar: '.'  return: b
        writeByte: '\x02' & '\x04'  writeByte: '\x02' | '\x04'  writeByte: !'a'  writeByte: !!'a'
        writeByte: true | true & false  writeByte: true | true + true  writeByte: !false + true
        writeByte: noisy(false) & noisy(true)  writeByte: noisy(true) | noisy(false)
        """,
        "1101122..0..1",
    ),
    "conditions": (
        """
        def said is byte: c b as byte
          writeChar: c  return: b
        if said('a', false) and said('b', true): show: 1
        if said('c', true) or said('d', true): show: 2
        if 1=1or false and false: show: 3
        if not 1 = 2 and not not (2 < 3): show: 4
        if (1 + 1) * 2 = 4 and ((1 <> 2) or (false)): show: 5
        if -1 < 0 and 0 <= 0 and 1 > 0 and 1 >= 1 and not (1 < 1 or 1 > 1): show: 6
        if 'x': show: 7
        if !'x': show: 8
        elif false: show: 9
        elif true: show: 10
        elif true: show: 11
        else: show: 12
        """,
        "ac2 3 4 5 6 7 10 ",
    ),
    "left to right": (
        """
        var n is int
        var a is int [4]
        def bump is int
          n := n + 1  return: n
        def three: x y z as int
          show: 100 * x + 10 * y + z
        show: n + bump() * 10 + n  three: n, bump(), n
        a[n] := bump()  show: a[2]  show: a[3]
        """,
        "11 122 3 0 ",
    ),
    "escapes": (
        r"""
        writeString: "a\tb\r\n\\\'\"\x41\x6a1 # (* \0 unseen"  writeChar: '\''  writeChar: '#'
        show: strlen("")  writeChar: '\0'
        """,
        "a\tb\r\n\\'\"Aj1 # (* '#0 \0",
    ),
    "comments and names": (
        """
        var x X x_1 If is int # (* opens nothing
        x := 1 (* a (* nested
        *) # comment *) X := 2 (**) x_1 := 3 If := 4
        show: x(*
        *)+ X * x_1 * If
        """,
        "25 ",
    ),
    "loops": (
        """
        var i j is int
        loop rows:
          i := i + 1  j := 0
          loop i:
            j := j + 1
            if j = 2: continue
            if j > i: continue: rows
            if i = 4: break: rows
            show: 10 * i + j
        loop a:
          loop a: break: a
          show: 0
          loop: break
          break
        loop: exit
        show: 9
        """,
        "11 21 31 33 0 ",
    ),
    "parameters": (
        """
        var n is int
        var c is byte
        var s is byte [3]
        def change: v as int, r as ref int, b as ref byte
          v := v + 1  r := r + v  b := b + true
        def onward: r as ref int, b as byte
          change: r, r, b  writeChar: b
        def alias: x y as ref int
          x := 1  y := 2  n := n + 5  show: x
        n := 3  c := 'a'  change: n, n, c  show: n  onward: n, c  writeChar: c  show: n
        strcpy: s, "xy"  change: 0, n, s[0]  writeString: s  alias: n, n
        """,
        "7 cb15 yy7 ",
    ),
    "many parameters": (
        """
        def f is int: a b c d e g h i j k l m n as int, o as byte, p as ref int
          if a = 0: return: m * 100 + n * 10 + extend(o) + p
          return: f(a - 1, b, c, d, e, g, h, i, j, k, l, n, m, o + true, p) + b+c+d+e+g+h+i+j+k+l
        var p is int
        p := 1000  show: f(1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 3, true, p)
        """,
        "1332 ",
    ),
    "arrays": (
        """
        var cube is int [2][3][4]
        var words is byte [3][5]
        def fill: row as int [4], first as int
          row[0] := first  row[3] := first + 3
        def corner is int: plane as int [][4]
          return: plane[2][3]
        def deep is int: all as int [][3][4]
          return: corner(all[1]) + all[0][1][0]
        fill: cube[1][2], 20  fill: cube[0][1], 100  show: deep(cube)
        strcpy: words[1], "four"  strcpy: words[2], "ab"  writeString: words[1]
        writeChar: words[2][1]
        """,
        "123 fourb",
    ),
    "strings are variables": (
        """
        def spoil: s as byte [3]
          writeString: s  s[0] := 'X'
        def next: b as ref byte
          b := b + true  writeChar: b
        var i is int
        loop:
          spoil: "ab"  writeString: "ab"  next: "ab"[1]
          i := i + 1
          if i = 2: break
        "ab"[0] := 'Y'  strcpy: "ab", "Z"  writeString: "ab"  writeByte: "ab"[2]
        """,
        "ababcXbabdab0",
    ),
    "string library": (
        r"""
        var s is byte [20]
        def sign: n as int
          if n < 0: writeChar: '<'
          elif n > 0: writeChar: '>'
          else: writeChar: '='
        strcpy: s, "longer"  strcpy: s, "ab"  strcat: s, ""  strcat: s, "cd"  writeString: s
        show: strlen(s)  sign: strcmp(s, "abcd")  sign: strcmp("ab", s)  sign: strcmp("b", s)
        sign: strcmp("\xff", "a")
        """,
        "abcd4 =<>>",
    ),
    "scopes": (
        """
        var x is int
        def outer
          def early
            show: x
          var x is int
          def strlen is int: outer as int
            return: outer + x
          x := 5  early  show: strlen(1)
        def writeByte
          show: strlen("abc")
        x := 1  outer  writeByte
        """,
        "1 6 3 ",
    ),
    "names that look like the assembly's": (
        """
        var L1 L2 L3 L4 Fault1 upper is int [3]
        def stack
          var limit is int [3]
          def add is int: NaN as int
            if NaN = 0: return: 0
            return: add(NaN - 1) + 1
          limit[0] := add(5)  show: limit[0]
        def main_program: a b c d e f as int []
          if a[0] = 0: show: 1 / (b[0] + 1)
        loop:
          if L1[1] = 2: break
          main_program: L1, L2, L3, L4, Fault1, upper  L1[1] := L1[1] + 1
        stack
        """,
        "1 1 5 ",
    ),
    "decl": (
        """
        decl odd is byte: k as int
        def even is byte: n as int
          if n = 0: return: true
          return: odd(n - 1)
        def odd is byte: n as int
          if n = 0: return: false
          return: even(n - 1)
        writeByte: even(10)  writeByte: odd(10)
        """,
        "10",
    ),
    "static links": (
        """
        def a: n as int, total as ref int
          var mine is int [2]
          var mark is byte
          def note
            total := total + mine[1]  writeChar: mark
          def b: m as int
            def between
              def c: k as int
                if k > 0: c: k - 1
                else:
                  note  show: 10 * n + m
              c: 2
            if m > 0: b: m - 1
            elif n > 0: a: n - 1, total
            between
          mine[1] := n + 1  mark := 'a' + shrink(n)  b: 1
        var total is int
        a: 1, total  show: total
        """,
        "a0 a1 b10 b11 6 ",
    ),
    "a link that skips a unit": (
        """
        def a: x as int
          def b: y as int
            def onlyX
              show: x
            def both
              onlyX  show: y
            if y > 0: b: y - 1
            both
          if x > 7: a: x - 1
          b: 1
        a: 8
        """,
        "7 0 7 1 8 0 8 1 ",
    ),
    "scalars start at zero in each call": (
        """
        def f
          var n shared is int
          def g
            shared := shared + 1
          g  n := n + 1  show: n + shared
        f  f
        """,
        "2 2 ",
    ),
}


@harness.both_levels
@harness.emulator_and_spim
@pytest.mark.parametrize("name", PROGRAMS)
def test_program(name, machine, optimise):
    text, expected = PROGRAMS[name]
    result = run(main(SHOW + dedent(text)), machine=machine, optimise=optimise)
    assert result == (0, expected, "")


INPUTS = {
    "numbers leave the rest of their line": (
        "show: readInteger()  show: readInteger()  line  show: readInteger()  line  line",
        "\n  -12 +7  tail\n5 \t\n\nlast",
        "-12 7 [tail]5 [][last]",
    ),
    "a number ends at any other character": (
        "show: readInteger()  writeChar: readChar()  writeByte: readByte()  writeByte: readByte()",
        "12,200 257",
        "12 ,2001",
    ),
    "a long line is read in pieces": (
        "line  line  line  line  readString: 0, s  writeString: s  readString: 1, s  line",
        "abcdefg\nABCDE\nz",
        "[abcde][fg][ABCDE][][z]",
    ),
    "the end of the input": (
        "writeByte: readChar()  writeByte: readChar()  writeByte: readChar()  line",
        "a\n",
        "97100[]",
    ),
    "CR and LF": ("show: readInteger()  line  line", "1\r\nab\r\nc\rd", "1 [ab][c]"),
    "the least integer": ("show: readInteger()", "-2147483648", "-2147483648 "),
}
LINE = "var s is byte [6]\ndef line\n  readString: 6, s  writeChar: '['  writeString: s\n"


@harness.both_levels
@harness.emulator_and_spim
@pytest.mark.parametrize("name", INPUTS)
def test_input(name, machine, optimise):
    text, given, expected = INPUTS[name]
    program = main(f"{SHOW}{LINE}  writeChar: ']'\n{text}")
    assert run(program, given, machine=machine, optimise=optimise) == (0, expected, "")


@harness.both_levels
@harness.emulator_and_spim
def test_the_main_unit_can_call_itself(machine, optimise):
    text = main("var c is byte;def put;  writeChar: c;c := readChar();if c:;  main;  put")
    assert run(text, "abc", machine=machine, optimise=optimise) == (0, "cba", "")


ERRORS = [
    ("var n is int;writeInteger: 1 +;  1 / n", "", 4, "integer division by zero"),
    ("writeByte: 'a' % false", "", 2, "integer division by zero"),
    ('def f: s as byte [];  var t is byte [999];  strcpy: t, s  f: t;f: ""', "", 4, "too deep"),
    ("def f;  var a is int [100000000];  a[readInteger()] := 1;  f;f", "1", 6, "the stack is"),
    ("def f is int;  if false: return: 1;writeInteger: f()", "", 2, "f reached its end"),
    ("skip;writeInteger: readInteger()", " \n", 3, "the input ends where a number"),
    ("writeInteger: readInteger()", "ten 1", 2, 'bad integer in the input: "ten"'),
    ("writeByte: readByte()", "- 1", 2, 'bad integer in the input: "-"'),
    ("writeInteger: readInteger()", "2147483648", 2, "integer out of range"),
    ("var a is int [2][3];a[0][readInteger()] := 1", "3", 3, "of a is 3, outside 0 to 2"),
    ("var a is int [2][3];a[readInteger()][0] := 1", "-1", 3, "of a is -1, outside 0 to 1"),
    ('writeChar: "ab"[readInteger()]', "3", 2, "of a string is 3, outside 0 to 2"),
    ('def f: s as byte [];  s[readInteger()] := true;f: "a"', "-2", 3, "of s is -2, outside"),
    (
        "var a is int [3][2];def g: y as int [][2];  def h: z as int [];    y[z[1] + 3][0] := 1;"
        "  h: y[2];def f: x as int [][2];  g: x;f: a",
        "",
        5,
        "of y is 3, outside the array that was passed",
    ),
]


@harness.both_levels
@harness.emulator_and_spim
@pytest.mark.parametrize(("text", "given", "line", "message"), ERRORS)
def test_run_time_error(text, given, line, message, machine, optimise):
    result = run(main(text), given, machine=machine, optimise=optimise, check="of " in message)
    assert (result.status, result.stdout) == (2, "")
    assert result.stderr.startswith(f"t.dana:{line}: error: ")
    assert message in result.stderr
    assert "unit" not in result.stderr


def test_output_comes_out_before_an_error():
    assert run(main('writeString: "so far";writeInteger: 1 / 0'))[:2] == (2, "so far")
