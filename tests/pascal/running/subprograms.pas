program subprograms;
type row = array[1..3] of integer;
var x, y: integer; r: row;
function odd(n: integer): boolean; forward;
procedure show(n: real); forward;
function even(n: integer): boolean; begin if n = 0 then even := true else even := odd(n - 1) end;
function odd; begin odd := false; if n > 0 then odd := even(n - 1) end;
procedure show; begin write(n) end;
procedure both(var a, b: integer; c: integer); begin a := 1; b := b + 1; c := 9; write(a, x) end;
function sum(n: integer): integer;
var i: integer;
begin for i := 1 to n do sum := sum + i; if n < 0 then sum := 0 end;
function outer(n: integer): integer;
  procedure give; begin outer := n * 2 end;
begin give end;
procedure fresh;
var k: integer; z: real; local: row;
begin write(k, z, local[2]); k := 1; z := 1; local[2] := 1 end;
procedure lexical;
var x: integer;
  procedure tell; begin write(x) end;
  procedure hide; var x: integer; begin x := 2; tell end;
begin x := 1; hide end;
function descend(depth: integer; var total: integer): integer;
var mine: integer;
  procedure middle(k: integer);
  var twice: integer;
    procedure inner;
    begin
      if k > 0 then middle(k - 1)
      else if depth > 0 then mine := descend(depth - 1, total);
      total := total + depth + twice
    end;
  begin twice := 2 * k; inner end;
begin middle(1); descend := mine + 1 end;
begin
  write(even(10), odd(10)); show(3);
  both(x, x, y); write(y);
  both(r[1], r[3], 2.5); write(r[1], r[2], r[3]);
  write(sum(4), ' ', sum(sum(2)), ' ', outer(21));
  fresh; fresh; lexical;
  write(descend(1000, y), ' ', y)
end.
{ output
TRUEFALSE
3.0
22
0
12
101
10 6 42
00.00
00.00
1
1001 1003002
}
