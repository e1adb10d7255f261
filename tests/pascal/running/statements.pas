program statements;
type point = record x, y: integer end;
     box = record corner: point; x: char end;
     boxes = array[1..2] of box;
var i, n, x: integer; all: boxes;
procedure skip; begin i := i + 1 end;
function grade(n: integer): char;
begin
  if n > 8 then grade := 'A' else if n > 5 then grade := 'B' else grade := 'C'
end;
begin
  n := 3;
  for i := 1 to n do begin n := n + 1; x := x * 10 + i end;
  write(x, ' ', i, ' ', n);
  for i := 2 downto 1 do write(i);
  write(i);
  for i := 5 to 4 do write("never");
  write(i);
  for i := 2147483646 to 2147483647 do write(i);
  for i := 1 to 4 do begin write(i); skip end;
  while n > 4 do n := n - 1;
  if n = 4 then if n = 5 then write("inner") else write("nearest");
  if true then else ; ; begin end;
  write(grade(9), grade(6), grade(0));
  n := 1;
  with all[n] do begin
    n := 2; x := 'x';
    with corner do begin for x := 1 to 3 do y := y + x end
  end;
  write(all[1].x, all[1].corner.x, all[1].corner.y, all[2].corner.y, ' ', x)
end.
{ output
123 4 6
2
1
0
5
2147483646
2147483647
1
3
nearest
ABC
x460 123
}
