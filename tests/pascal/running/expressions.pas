PROGRAM Expressions;
const a = 10; b = -a * 3; x = -3.0; y = b * x; z = not false; w = '0';
      third = 1 / 3; wraps = 2147483647 + 1; rest = -7 mod 2; order = ('a' < 'b') and (2 < 2.5);
var i, calls: integer; r: real; c: char; t: boolean;
function noisy(value: boolean): boolean; begin calls := calls + 1; noisy := value end;
function bump(var n: integer): integer; begin n := n + 1; bump := n end;
begin
  write(i, ' ', r, ' ', t, ' ', c < ' ');
  write(b, ' ', y, ' ', z, w, ' ', third, ' ', wraps, ' ', rest, ' ', order);
  I := 7;
  write(i div 2, ' ', -i div 2, ' ', (-i) mod 2, ' ', i / 2, ' ', i - 2 - 1, ' ', 1 + i * 2);
  write(100 div -i * 2, ' ', i - -1, ' ', -i + 1, ' ', i + 0.5, ' ', i = 7.0, ' ', 0B11 + 0B.1);
  write(true or true and false, not false and false, not not true, false < true, 'a' >= 'b');
  t := noisy(false) and noisy(true); t := noisy(true) or noisy(true);
  write(calls, ' ', i + bump(i) * 10 + i);
  i := -2.9; r := i; write(i, ' ', r, ' ', 1e20, ' ', 2147483647 + (i + 3), ' ', 16777217 + r * 0);
  read(i, calls); write(i div calls, ' ', i mod calls)
end.
{ input
-2147483648 -1
}
{ output
0 0.0 FALSE TRUE
-30 90.0 TRUE0 0.33333334 -2147483648 -1 TRUE
3 -3 -1 3.5 4 15
-7 8 -6 7.5 TRUE 3.5
TRUEFALSETRUETRUEFALSE
4 95
-2 -2.0 1.0e20 -2147483648 16777216.0
-2147483648 0
}
