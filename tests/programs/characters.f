C     Substrings, concatenation, assumed lengths and CHARACTER functions.
      PROGRAM TEXTS
      CHARACTER*(*) TITLE, PART
      PARAMETER (TITLE = 'DON''T' // ' PANIC', PART = TITLE(7:9))
      CHARACTER SHORT*3, LONG*12, ROW(3)*4, ONE, STARS*5, BACK*6
      CHARACTER*4 TAIL, WORD, JOINED*12
      EQUIVALENCE (ROW, JOINED)
      TAIL(WORD) = WORD(2:) // '.'
      DATA ROW(1), ROW(2)(1:2), ROW(2)(3:4), ROW(3)
     +   /'AB', 'CD', 'EFG', 'HIJK'/
      SHORT = TITLE
      LONG = SHORT
      PRINT 1, TITLE, PART, SHORT, LONG, JOINED
      I = 2
      LONG(I:I+3) = 'XY'
      LONG(10:) = TITLE(I:) // 'Z'
      ONE = LONG(I:I)
      PRINT 1, LONG, ONE, ROW(I)(I:), ROW(3)(:I) // ONE // ROW(1)
      PRINT 1, TAIL('ABCDEF') // TAIL(SHORT), STARS(2), STARS(9),
     +   BACK(TITLE(:I+2)) // BACK('AB')
      PRINT *, 'A' .EQ. 'A  ', 'A' .LT. 'AB', SHORT .GT. 'DO', ONE
     +   .NE. 'X', '9' .LT. 'A', CHAR(200) .GT. 'z'
      CALL SHOW(TITLE, 1, ROW(2)(2:3))
      CALL SHOW(SHORT // ONE, 2, LONG(:I))
      CALL SHOW((ONE), 3, STARS(1))
      CALL PAIRS(ROW)
      PRINT 1, JOINED
    1 FORMAT (6('[', A, ']', :))
      END

      CHARACTER*(*) FUNCTION STARS(N)
      STARS = ' '
      DO 10 I = 1, MIN(N, LEN(STARS))
   10 STARS(I:I) = '*'
      END

      CHARACTER*6 FUNCTION BACK(TEXT)
      CHARACTER*(*) TEXT
      BACK = '------'
      DO 10 I = 1, LEN(TEXT)
         J = LEN(TEXT) + 1 - I
   10 BACK(I:I) = TEXT(J:J)
      END

      SUBROUTINE SHOW(A, N, B)
      CHARACTER*(*) A, B
      PRINT *, N, LEN(A), LEN(B), A // '|' // B // '|'
      END

C     The dummy's elements need not be as long as the argument's.
      SUBROUTINE PAIRS(P)
      CHARACTER*2 P(6)
      P(2) = P(6)
      P(5)(2:) = '+'
      END
C|[DON'T PANIC][PAN][DON][DON         ][AB  CDEFHIJK]|
C|[DXY      ON'][X][DEF][HIXAB  ]|
C|[BCD.ON .][**   ][*****]['NOD--BA----]|
C| T T T F T T|
C|           1          11           2 DON'T PANIC|DE||
C|           2           4           2 DONX|DX||
C|           3           1           5 X|*    ||
C|[ABJKCDEFH+JK]|
