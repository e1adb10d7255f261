C     INTEGER*8 and LOGICAL*8 in declarations, storage and control.
      PROGRAM WIDE
      IMPLICIT INTEGER*8 (K)
      INTEGER, PARAMETER :: I8 = SELECTED_INT_KIND(18)
      INTEGER(I8), PARAMETER :: BIG = 2_I8**40 + 1, N = 3
      INTEGER(KIND=8) A(N), B(0:N), NAME, MASK, TWICE, FACT, NEXT, SQ
      INTEGER(8) :: C(3) = [BIG, -BIG, 7_8], M(2, 2)
      LOGICAL*8 L, LS(3), ODD
      INTEGER HALF(2), W(5)
      INTEGER*2 SHORT
      CHARACTER*(N) TEXT
      EQUIVALENCE (MASK, HALF)
      COMMON /BLK/ I, KC, J
      EXTERNAL TWICE
      DATA NAME /8HFORTRAN8/, MASK /Z'FFFFFFFE00000001'/
      DATA (A(K), K = 1, N) /2*5000000000_8, -1/
      SQ(K) = K*K
      PRINT *, I8, BIG, HUGE(K), BIT_SIZE(K), DIGITS(K), RANGE(K)
      PRINT '(A8, 1X, Z16, 2I3)', NAME, MASK, HALF
      PRINT *, KIND(K + 1), KIND(L), A
      K = INT8(Z'FFFFFFFF')
      PRINT *, K, IAND(MASK, Z'FFFFFFFF'), IAND(A, Z'FFFFFFFF')
      PRINT *, INT(Z'123456789A', 8), SQ(K/2), TWICE(BIG), NEXT(BIG)
      PRINT *, FACT(20_8), ODD(BIG), ODD(K + 1), INNER(2_8)
      CALL APPLY(TWICE, BIG)
      SHORT = -3
      PRINT *, K*SHORT, SHORT**N, 2**(N*20), 1.5**N, 2D0**(-N)
      PRINT *, (0., 1.)**K, (2D0, 0D0)**(-N), K + 0.5D0, CMPLX(K, N)
C     Loops, with distances that need all 64 bits.
      DO 10 K = -HUGE(K), HUGE(K) - BIG, HUGE(K)/2 + 9
   10 PRINT *, K
      DO K = BIG, BIG - 4, -2
         IF (K .EQ. BIG - 2) CYCLE
         PRINT *, K
      END DO
      DO K = BIG, 1
         PRINT *, 'never'
      END DO
      PRINT *, K, (K, K = BIG, BIG + 1), K
      DO 20 K = 0, N
   20 B(K) = K*BIG
      PRINT *, B(1:N:N - 1), B([3_8, 1_8])
      PRINT *, [(K, K = B(1), B(2), BIG)]
      DO 70 I = 1, 3
         K = (I - 2)*2_8**32
         IF (K) 30, 40, 50
   30    PRINT *, 'below'
         GO TO 60
   40    PRINT *, 'zero'
         GO TO 60
   50    PRINT *, 'above'
   60    GO TO (70), K + 1
         SELECT CASE (K)
         CASE (:-3000000000_8)
            PRINT *, 'low'
         CASE (0)
            PRINT *, 'nought'
         CASE (4294967296_8)
            PRINT *, 'two to the 32'
         END SELECT
   70 CONTINUE
      TEXT = 'abc'
      K = 2
      PRINT *, TEXT(K:N), REPEAT(TEXT, K), CHAR(K + 63), LEN(TEXT, 8)
      CALL SIZED(B, K)
C     Storage.
      I = 1
      J = 2
      KC = -BIG
      CALL SHOW
      W = 0
      CALL BUMP(W(2))
      CALL BUMP(W(3))
      PRINT *, W, TRANSFER(1D0, K), TRANSFER(BIG, W), TRANSFER(HALF, K)
      PRINT *, TRANSFER(NAME, 'abcdefgh'), TRANSFER(A(1), 1D0) .GT. 0
C     Arrays and logicals.
      A = C*2 + 1
      M = RESHAPE([BIG, 1_8, 2_8, 3_8], [2, 2])
      PRINT *, SUM(A), PRODUCT(A(2:)), MAXVAL(A), MINVAL(A), MAXLOC(A)
      PRINT *, MINLOC(A, KIND=8), MAXVAL(A(1:0)), SIZE(A, KIND=8)
      PRINT *, DOT_PRODUCT(A, [1, 2, 3]), MATMUL(M, A(2:3)/BIG)
      PRINT *, SUM(M, 1), MAXVAL(M, 2), SUM(C), MAXLOC(A, 1, KIND=8)
      LS = A .GT. 0
      L = .NOT. LS(2) .AND. .TRUE._8
      WHERE (LS) A = -A
      PRINT *, LS, L, L .NEQV. LS(1), COUNT(LS), COUNT(LS, KIND=8)
      PRINT *, ANY(LS), ALL(LS), MERGE(A, C, LS), LOGICAL(L, 1)
      SELECT CASE (L)
      CASE (.TRUE.)
         PRINT *, TRANSFER(L, W)
      END SELECT
      CONTAINS
      INTEGER*8 FUNCTION INNER(KK)
      INNER = KK*MASK
      END FUNCTION
      END

      INTEGER*8 FUNCTION TWICE(K)
      INTEGER*8 K, NEXT
      TWICE = 2*K
      RETURN
      ENTRY NEXT(K)
      NEXT = K + 1
      END

      RECURSIVE FUNCTION FACT(K) RESULT (F)
      INTEGER*8 K, F
      F = 1
      IF (K .GT. 1) F = K*FACT(K - 1)
      END

      LOGICAL*8 FUNCTION ODD(K)
      INTEGER*8 K
      ODD = BTEST(K, 0)
      END

      SUBROUTINE APPLY(F, K)
      INTEGER*8 F, K
      PRINT *, F(F(K))
      END

      SUBROUTINE SIZED(B, N)
      INTEGER*8 N, B(-N:N - 1)
      PRINT *, B(1 - N), SIZE(B), LBOUND(B)
      END

      SUBROUTINE SHOW
      INTEGER*8 K
      COMMON /BLK/ I, K, J
      PRINT *, I, K, J
      END

      SUBROUTINE BUMP(K)
      INTEGER*8 K
      K = K + 8589934593_8
      END
C|           8        1099511627777  9223372036854775807                   64          63          18|
C|FORTRAN8 FFFFFFFE00000001  1 -2|
C|           8           8           5000000000           5000000000                   -1|
C|           4294967295                    1            705032704            705032704           4294967295|
C|          78187493530  4611686014132420609        2199023255554        1099511627778|
C|  2432902008176640000 T F         -17179869182|
C|        4398046511108|
C|         -12884901885                  -27  1152921504606846976   3.37500000      0.12500000000000000     |
C|            (0.00000000,-1.00000000)              (0.12500000000000000,0.0000000000000000)   4294967295.5000000             (4.294967296E+09,3.00000000)|
C| -9223372036854775807|
C| -4611686018427387895|
C|                   17|
C|  4611686018427387929|
C|        1099511627777|
C|        1099511627773|
C|        1099511627777        1099511627777        1099511627778        1099511627779|
C|        1099511627777        3298534883331        3298534883331        1099511627777|
C|        1099511627777        2199023255554|
C| below|
C| low|
C| zero|
C| above|
C| two to the 32|
C| bcabcabcA                    3|
C|        1099511627777           4          -2|
C|           1       -1099511627777           2|
C|           0           1           3           2           0  4607182418800017408           1         256          -8589934591|
C| FORTRAN8 T|
C|                   17      -32985348833295        2199023255555       -2199023255553           1|
C|                    2 -9223372036854775808                    3|
C|       -2199023255506       -1099511627777                   -1|
C|        1099511627778                    5        1099511627777                    3                    7                    1|
C| T F T T F           2                    2|
C| T F       -2199023255555       -1099511627777                  -15 T|
C|           1           0|
