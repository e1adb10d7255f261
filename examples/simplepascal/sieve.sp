program sieve;
{ The primes up to 127, sifted in a set. }
const top = 127;
type number = 2..top;
     numbers = set of number;
var primes: numbers;
    n, multiple: integer;
begin
  primes := [2..top];
  for n := 2 to top do
    if n in primes then
      for multiple := n to top div n do
        primes := primes - [n * multiple];
  write("primes: ", primes);
  write("in the nineties: ", primes * [90..99])
end.
