program kinds;
const m = 1;
type day = (Mon, Tue, Wed, Thu); early = mon..wed; letter = 'a'..'c'; small = -m..+m;
     table = array[small, day, letter, false..true] of integer;
     whole = record flag: boolean; n: integer; k: small; c: char end;
     exact = record b: boolean; x: real; j: integer; d: char end;
     wholes = array[1..3] of whole; exacts = array[0..2] of exact;
     days = set of day; earlies = set of early; chars = set of char; truths = set of boolean;
     holder = record some: earlies; rows: wholes end;
     wider = record some: days; rows: exacts end;
var t, u: table; d: day; e: early; h, g: holder; w: wider; cs: chars; ts: truths; ds: days;
procedure shadow;
const last = thu; mon = 5;
type late = wed..last;
var l: late;
begin l := last; write(l, mon) end;
function emptied(var s: truths): boolean; begin s := []; emptied := true end;
begin
  write(d, ' ', tue < wed, ' ', e = d); shadow;
  t[-1, tue, 'c', true] := 7; t[1, thu, 'a', false] := 8; u := t; t[1, thu, 'a', false] := 0;
  write(u[-1, tue, 'c', true], u[-1, tue, 'c', false], u[1, thu, 'a', false]);
  with h.rows[3] do begin flag := true; n := 4; k := -1; c := 'z' end;
  h.some := [mon, wed]; w := h;
  with w.rows[2] do write(w.some, b, x, j, d);
  w.rows[2].x := 9.75; g := w; h := g;
  write(h.some, h.rows[3].n, h.rows[3].c);
  cs := ['z', 'a', 'a'] + ['m']; ts := [true] + [false]; ds := [tue, wed];
  write(cs, ts, ds + h.some, ds * h.some, ds - h.some, ds - ds);
  write('a' in cs, 'b' in cs, d in [], ds > [tue], ds >= ds, ds < ds, [] <= ds, ds <> [wed, tue]);
  cs := cs - ['z'];
  write(cs = ['a', 'm']);
  write(ts - [emptied(ts)], ts)
end.
{ output
Mon TRUE TRUE
Thu5
708
[Mon,Wed]TRUE4.0-1z
[Mon,Wed]9z
[a,m,z][FALSE,TRUE][Mon,Tue,Wed][Wed][Tue][]
TRUEFALSEFALSETRUETRUEFALSETRUEFALSE
TRUE
[FALSE][]
}
