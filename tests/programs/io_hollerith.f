C     Text and formats held in numbers, as FORTRAN 66 had them.
      INTEGER FORM(4), WORDS(3)
      REAL CARD(5)
      DOUBLE PRECISION LONG
      LOGICAL*1 LETTER(4)
      DATA FORM /4H(1X,, 4H3A4,, 4H2H !, 1H)/
      DATA WORDS /4HHOLL, 4HERIT, 1HH/, LONG /8HEIGHT CH/
      WRITE (6, FORM) WORDS
      WRITE (6, 10) LONG, LONG, LONG, WORDS(1)
   10 FORMAT (7H IT'S: , A8, 1H/, A3, 1H/, A10, 1H/, A)
      READ (5, 20) CARD
   20 FORMAT (5A4)
      WRITE (6, CARD) 12, 3.5
      READ (5, 30) WORDS, LETTER
   30 FORMAT (A2, A6, A4, 4A1)
      WRITE (6, 40) WORDS, LETTER
   40 FORMAT (3(1H[, A4, 1H]), 4A2)
      END
C<(4H N =,I3,F6.2)
C<abcdefghijklmnop
C| HOLLERITH    !|
C| IT'S: EIGHT CH/EIG/  EIGHT CH/HOLL|
C| N = 12  3.50|
C|[ab  ][efgh][ijkl] m n o p|
