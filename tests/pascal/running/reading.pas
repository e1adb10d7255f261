program reading;
type digit = 0..9; row = array[1..3] of real;
var i: integer; r: row; c, d: char; b: boolean; n: digit;
begin
  read(i, r[i], c); read(d, b, n);
  write(i, ' ', r[2], '[', c, d, ']', b, n)
end.
{ input
  2

 -1.5e1 
x true
7
}
{ output
2 -15.0[ x]TRUE7
}
