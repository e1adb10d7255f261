C     COMMON, EQUIVALENCE and BLOCK DATA.
      PROGRAM STORE
      EXTERNAL START
      COMMON /ONE/ I, J /TWO/ K(2) // FREE, /ONE/ L
      COMMON /LEFT/ LA(2) /RIGHT/ RA(2) /TEXT/ WORD
      CHARACTER WORD*6, LETTER(6), MIDDLE*2
      INTEGER LB(4), RA, RB(4), GRID(2, 3), FLAT(6), LINK(3)
      COMPLEX Z
      REAL PARTS(2)
C     Each extends its block, in either order of the operands.
      EQUIVALENCE (LA(2), LB(1)), (RB(1), RA(2))
      EQUIVALENCE (GRID, FLAT), (LINK(1), FLAT(5)), (Z, PARTS)
      EQUIVALENCE (WORD, LETTER), (MIDDLE, WORD(3:)), (X, IX)
      DATA FLAT /1, 2, 3, 4, 5, 6/, LINK(3) /7/
      PRINT 1, I, J, L, K
      DO 10 N = 1, 4
         LB(N) = N
   10 RB(N) = -N
      FREE = 2.5
      CALL OTHER
      PRINT 1, I, J, L, LB, RB
      GRID(1, 3) = 50
      PRINT 1, LINK, GRID(2, 2)
      Z = (1., 2.)
      PARTS(2) = PARTS(1) + PARTS(2)
      X = 1
      PRINT *, Z, IX
      LETTER(4) = '*'
      PRINT *, WORD, ' ', MIDDLE
    1 FORMAT (12I4)
      END

      SUBROUTINE OTHER
      COMMON /ONE/ ALL(3) /LEFT/ L(5) /RIGHT/ M(5)
      COMMON F
      INTEGER ALL
      SAVE /ONE/
      PRINT '(10I4, F5.1)', L, M, F
      ALL(3) = ALL(1) + ALL(2)
      L(5) = 40
      M(5) = -40
      END

      BLOCK DATA START
      COMMON /ONE/ N(3) /TEXT/ WORD
      CHARACTER*6 WORD
      DATA N /1, 2, 30/, WORD /'ABCDEF'/
      END

      BLOCK DATA
      COMMON /TWO/ K1, K2
      EQUIVALENCE (K2, LAST)
      DATA K1, LAST /8, 9/
      END
C|   1   2  30   8   9|
C|   0   1   2   3   4   0  -1  -2  -3  -4  2.5|
C|   1   2   3   1   2   3  40  -1  -2  -3 -40|
C|  50   6   7   4|
C|             (1.00000000,3.00000000)  1065353216|
C| ABC*EF C*|
