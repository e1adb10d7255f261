C     IMPLICIT, DIMENSION, PARAMETER, DATA and SAVE.
      PROGRAM DECLS
      IMPLICIT INTEGER (A-C), LOGICAL (L), CHARACTER*3 (S, T),
     +   DOUBLE PRECISION (D)
      PARAMETER (N = 3, M = N*2 - 1, DHALF = 1/2D0, LBIG = M .GT. N)
      PARAMETER (MASK = ISHFT(1, N) + IBITS(255, 1, 2) + IBSET(0, 8),
     +   KTURN = ISHFTC(1, -1), KLOW = ISHFTC(-2, 1, 3))
      PARAMETER KOLD = N + 1, XOLD = 2
      DIMENSION A(-1:1, 0:N), B(2, 2, 2, 2, 2, 2, -1:0), C(N, N), S(2)
      DIMENSION X(M)
      DATA ((C(I, J), I = 1, J), J = 1, N) /1, 2*2, N*3/
      DATA (X(I), I = M, 1, -2) /1, -2.5, DHALF/, X(2), X(4) /2*+4./
      DATA S, L /'AB', 'CDE', LBIG/ D /M/
      PRINT 1, C, MASK, KLOW, KOLD
      PRINT *, X, XOLD, KTURN
      PRINT *, S, L, D
      DO 10 J = 0, N
      DO 10 I = -1, 1
   10 A(I, J) = 10*J + I
      PRINT 1, A
      B(2, 1, 2, 1, 2, 1, 0) = 7
      CALL FIND(B, 128)
      I = 3
      CALL SHAPED(A, I, -2)
      CALL FIND(A(0, 2), 3)
      PRINT 1, NEXT()
      PRINT 1, NEXT()
      CALL KEEP(5)
      CALL KEEP(6)
    1 FORMAT (12I5)
      END

      SUBROUTINE FIND(K, N)
      DIMENSION K(*)
      DO 10 I = 1, N
   10 IF (K(I) .NE. 0) PRINT *, I, K(I)
      END

C     Bounds are fixed on entry, whatever happens to their variables.
      SUBROUTINE SHAPED(K, M, LOW)
      DIMENSION K(M, LOW:LOW + 3)
      M = 1
      PRINT '(12I5)', K(2, LOW + 2), K(3, 1)
      PRINT '(12I5)', K
      END

      FUNCTION NEXT()
      SAVE LAST
      DATA LAST /10/
      LAST = LAST + 1
      NEXT = LAST
      END

      SUBROUTINE KEEP(N)
      SAVE
      TWICE(I) = 2.*I
      INTEGER TOTAL
      TOTAL = TOTAL + TWICE(N)
      PRINT *, TOTAL
      END
C|    1    0    0    2    2    0    3    3    3  267   -3    4|
C|  0.500000000       4.00000000      -2.50000000       4.00000000       1.00000000       2.00000000     -2147483648|
C| AB CDE T   5.0000000000000000     |
C|   -1    0    1    9   10   11   19   20   21   29   30   31|
C|          86           7|
C|   20   31|
C|   -1    0    1    9   10   11   19   20   21   29   30   31|
C|           1          20|
C|           2          21|
C|           3          29|
C|   11|
C|   12|
C|          10|
C|          22|
