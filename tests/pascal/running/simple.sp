program simple;
type word = array[1..5] of char; grid = array[1..2, 1..2] of char; letters = set of char;
var w: word; g: grid; s: letters; new, list, a__b: integer; string: char;
function length(var w: word): integer;
var i: integer;
begin for i := 5 downto 1 do if (w[i] > ' ') and (length = 0) then length := i end;
begin
  w := "abcdefg"; write(w, length(w));
  w := "xy"; write(w, '|', w[4], w[5], w[3] < ' ');
  g := "abc"; write(g[2, 1], g);
  string := 'c'; s := ['a'..string, 'x'..'z', 'q'..'p']; write(s);
  new := 0H1F; list := 0B11; a__b := 2000000000;
  write(new, ' ', 0H.8, ' ', new in [0, list..40], [list..5, 1] - [4]);
  write([1..a__b] - [3..a__b], [0..a__b] > [1..a__b])
end.
{ output
abcde5
xy|deTRUE
cabc
[a,b,c,x,y,z]
31 0.5 TRUE[1,3,5]
[1,2]TRUE
}
