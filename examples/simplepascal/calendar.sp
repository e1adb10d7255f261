program calendar;
{ Reads dates as year, month and day, and names their weekdays. A year of 0 ends the input. }
type weekday = (Sunday, Monday, Tuesday, Wednesday, Thursday, Friday, Saturday);
     months = 1..12;
     days = 1..31;
     date = record year: integer; month: months; day: days end;
     week = array[0..6] of weekday;
var given: date;
    names: week;

function day_number(var d: date): integer;
var years, month_from_march: integer;
begin
  with d do begin
    month_from_march := (month + 9) mod 12;
    years := year - month_from_march div 10;
    day_number := 365 * years + years div 4 - years div 100 + years div 400
      + (153 * month_from_march + 2) div 5 + day + 2
  end
end;

begin
  names[0] := Sunday; names[1] := Monday; names[2] := Tuesday; names[3] := Wednesday;
  names[4] := Thursday; names[5] := Friday; names[6] := Saturday;
  with given do begin
    read(year);
    while year <> 0 do begin
      read(month, day);
      write(year, '-', month, '-', day, " is a ", names[day_number(given) mod 7]);
      read(year)
    end
  end
end.
