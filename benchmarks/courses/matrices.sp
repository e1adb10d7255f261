program matrices;
{ Shortest paths between all pairs, and then a table of edit distances: loops over matrices. }
const size = 100; far = 1000000; letters = 700;
type node = 1..size;
     matrix = array[node, node] of integer;
     text = array[1..letters] of char;
     row = array[0..letters] of integer;
var cost: matrix; one, other: text; seed, i, j, total: integer;

function random(limit: integer): integer;
begin seed := (seed * 1103 + 12345) mod 1000003; random := seed mod limit end;

procedure shorten(var d: matrix; n: integer);
var i, j, k: integer;
begin
  for k := 1 to n do
    for i := 1 to n do
      for j := 1 to n do
        if d[i, k] + d[k, j] < d[i, j] then d[i, j] := d[i, k] + d[k, j]
end;

procedure fill(var t: text);
var i: integer;
begin
  for i := 1 to letters do if random(3) = 0 then t[i] := 'a' else t[i] := 'b'
end;

function edits(var a, b: text; n: integer): integer;
var above, current: row; i, j, best: integer;
begin
  for j := 0 to n do above[j] := j;
  for i := 1 to n do begin
    current[0] := i;
    for j := 1 to n do begin
      best := above[j - 1];
      if a[i] <> b[j] then best := best + 1;
      if above[j] < best then best := above[j] + 1;
      if current[j - 1] < best then best := current[j - 1] + 1;
      current[j] := best
    end;
    above := current
  end;
  edits := above[n]
end;

begin
  for i := 1 to size do
    for j := 1 to size do
      if random(8) = 0 then cost[i, j] := 1 + random(100) else cost[i, j] := far;
  shorten(cost, size - random(2));
  for i := 1 to size do for j := 1 to size do total := total + cost[i, j];
  fill(one); fill(other);
  write(total, ' ', edits(one, other, letters - random(2)))
end.
