program calculator;
{ Reads expressions of digits, + - * / and parentheses, each ended by =, until a full stop. }
var next: char;

procedure advance;
begin
  read(next);
  while next = ' ' do read(next)
end;

function sum(total: real): real;
  function factor(sign: real): real;
  var value: real;
  begin
    if next = '(' then begin advance; value := sum(0) end
    else if next in ['1', '3', '5', '7', '9'] then value := 1;
    if next in ['2', '3', '6', '7'] then value := value + 2;
    if next in ['4'..'7'] then value := value + 4;
    if next in ['8', '9'] then value := value + 8;
    advance;
    factor := sign * value
  end;

  function product(sign: real): real;
  begin
    product := factor(sign);
    while next in ['*', '/'] do
      if next = '*' then begin advance; product := product * factor(1) end
      else begin advance; product := product / factor(1) end
  end;
begin
  total := total + product(1);
  while next in ['+', '-'] do
    if next = '+' then begin advance; total := total + product(1) end
    else begin advance; total := total + product(-1) end;
  sum := total
end;

begin
  advance;
  while next <> '.' do begin write(sum(0)); advance end
end.
