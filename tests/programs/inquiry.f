C     The inquiry functions, in constant expressions and out of them.
      PROGRAM ASK
      INTEGER WP, LONG
      PARAMETER (WP = SELECTED_REAL_KIND(12, 100), LONG = KIND(1D0))
      DOUBLE PRECISION EPS, BIG, UNUSED, HALF, RIGHT
      PARAMETER (EPS = EPSILON(EPS), BIG = SQRT(HUGE(UNUSED)))
      PARAMETER (HALF = SIND(30D0), RIGHT = ACOSD(0D0))
      INTEGER*2 SHORT
      INTEGER*1 SMALL
      COMPLEX C
      COMPLEX*16 Z
      LOGICAL*1 FLAG
      REAL A(-2:3, 4), EMPTY(5:4), COPY(SIZE(A), UBOUND(A, 1))
      CHARACTER*5 WORDS(3)
      PARAMETER (NBITS = BIT_SIZE(N) - DIGITS(X))
      PRINT *, WP, LONG, EPS, BIG, HALF, RIGHT, NBITS
      PRINT *, EPSILON(X), HUGE(X), TINY(X), TINY(1D0), HUGE(A)
      PRINT *, HUGE(N), HUGE(SHORT), HUGE(SMALL), BIT_SIZE(SHORT)
      PRINT *, RADIX(X), RADIX(N), DIGITS(N), DIGITS(SHORT), DIGITS(EPS)
      PRINT *, PRECISION(X), PRECISION(Z), RANGE(C), RANGE(EPS)
      PRINT *, RANGE(N), RANGE(SHORT), RANGE(SMALL)
      PRINT *, MINEXPONENT(X), MAXEXPONENT(X), MINEXPONENT(X=EPS),
     +   MAXEXPONENT(1D0)
      PRINT *, KIND(C), KIND(Z), KIND(FLAG), KIND('A'), KIND(SHORT + 1)
      PRINT *, (SELECTED_INT_KIND(I), I = 2, 10)
      PRINT *, SELECTED_INT_KIND(4), SELECTED_INT_KIND(R=99)
      PRINT *, (SELECTED_REAL_KIND(I), SELECTED_REAL_KIND(R=6*I),
     +   I = 6, 7), SELECTED_REAL_KIND(P=3, R=38)
      PRINT *, SIZE(A), SIZE(A, 1), SIZE(A, DIM=2), SIZE(COPY)
      PRINT *, LBOUND(A), UBOUND(A), SHAPE(A), SIZE(A, KIND=2)
      PRINT *, SIZE(EMPTY), LBOUND(EMPTY), UBOUND(EMPTY)
      PRINT *, (LBOUND(A, I), UBOUND(A, I), SIZE(A, I), I = 1, 2)
      PRINT *, SIZE(A(0:, 2:)), LBOUND(A(0:, :)), UBOUND(A(0:, 1), 1)
      PRINT *, LEN(WORDS), ICHAR(NEW_LINE('A')), LEN(WORDS(:)(2:I))
      CALL ADJUST(A, 2, 4, A, WORDS)
      CALL ADJUST(A, 2, 0, A, WORDS)
      END

      SUBROUTINE ADJUST(B, M, N, OPEN, WORDS)
      REAL B(M:N, 2), OPEN(3, 2:*), WORK(SIZE(B) + 1)
      CHARACTER*(*) WORDS(2)
      PRINT *, SIZE(B), LBOUND(B), UBOUND(B), SIZE(WORK), LEN(WORDS)
      PRINT *, (SIZE(B, I), I = 1, 2), SIZE(OPEN, 1), LBOUND(OPEN)
      END
C|           8           8   2.2204460492503131E-016   1.3407807929942596E+154  0.50000000000000000        90.000000000000000                8|
C|   1.19209290E-07   3.40282347E+38   1.17549435E-38   2.2250738585072014E-308   3.40282347E+38|
C|  2147483647  32767  127     16|
C|           2           2          31          15          53|
C|           6          15          37         307|
C|           9           4           2|
C|        -125         128       -1021        1024|
C|           4           8           1           1           4|
C|           1           2           2           4           4           4           4           4           8|
C|           2          -1|
C|           4           4           8           8           8|
C|          24           6           4          72|
C|          -2           1           3           4           6           4     24|
C|           0           1           0|
C|          -2           3           6           1           4           4|
C|          12           1           1           4|
C|           5          10           2|
C|           6           2           1           4           2           7           5|
C|           3           2           3           1           2|
C|           0           1           1           0           2           1           5|
C|           0           2           3           1           2|
