C     Local arrays and strings whose sizes are known only on entry.
      COMMON /SIZES/ LENGTH
      LENGTH = 4
      CALL GRID(2, 3)
      CALL GRID(0, -3)
      CALL TEXTS('abc', 2)
      CALL NESTED(4)
      PRINT *, SQUARES(3), CUBES(2, 3)
      DO 10 I = 1, 300
         CALL EARLY(1000 + I, *10)
         PRINT *, I
   10 CONTINUE
      END

      SUBROUTINE GRID(M, N)
      DOUBLE PRECISION G(-1:M, N)
      INTEGER*2 ODD(MAX(N, 1))
      SAVE
      ODD(1) = 5
      DO 10 J = 1, N
      DO 10 I = -1, M
   10 G(I, J) = 10*I + J
      PRINT '(I2, 12F5.0)', ODD(1), G
      END

      SUBROUTINE TEXTS(GIVEN, N)
      COMMON /SIZES/ LENGTH
      CHARACTER(LEN=N) GIVEN
      CHARACTER(LEN=2*LEN(GIVEN) + 1) BOTH
      CHARACTER*(LENGTH) ROWS(N), FORM*(N + 5), NONE*(N - 5)
      LENGTH = 1
      BOTH = GIVEN // GIVEN
      WRITE (ROWS, '(I3)') 12, 345
      FORM = '(9A)'
      NONE = 'lost'
      PRINT FORM, BOTH, '|', ROWS, '|', NONE, ROWS(2)(2:4), '|'
      PRINT *, LEN(GIVEN), LEN(BOTH), LEN(ROWS(1)), LEN(NONE)
      END

      RECURSIVE SUBROUTINE NESTED(N)
      INTEGER OWN(700*N)
      DO 10 I = 1, 700*N
   10 OWN(I) = N
      IF (N .GT. 1) CALL NESTED(N - 1)
      IF (N .GT. 2) CALL NESTED(N - 2)
      K = 0
      DO 20 J = 1, 700*N
   20 K = K + OWN(J)
      PRINT *, N, K
      END

      FUNCTION SQUARES(N)
      REAL W(N)
      DO 10 I = 1, N
   10 W(I) = I*I
      SQUARES = W(N) + W(1)
      RETURN
      ENTRY CUBES(K, N)
      W(N) = N**3
      CUBES = K*W(N)
      END

      SUBROUTINE EARLY(N, *)
      REAL W(N)
      W(N) = N
      IF (W(N) .LT. 1300) RETURN 1
      END
C| 5  -9.   1.  11.  21.  -8.   2.  12.  22.  -7.   3.  13.  23.|
C| 5|
C|abab | 12 345 |45 ||
C|           2           5           4           0|
C|           1         700|
C|           2        2800|
C|           1         700|
C|           3        6300|
C|           1         700|
C|           2        2800|
C|           4       11200|
C|   10.0000000       54.0000000    |
C|         300|
