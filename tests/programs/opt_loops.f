C     Loops of every length round the unrolling factor, in both
C     directions, with early exits and with their variables used after.
      PROGRAM LOOPS
      INTEGER A(40), B(6,7)
      DOUBLE PRECISION X(40), S
      DO 90 N = 0, 13
         DO 10 I = 1, 40
            A(I) = I*I - N
   10    X(I) = I/8D0
         DO 20 I = 1, N
   20    A(I+1) = A(I+1) + A(I)
         DO 30 J = N, 1, -1
   30    X(J+1) = X(J+1) - X(J)*N
         DO 40 K = 2, 3*N, 3
   40    A(K) = -A(K)
         DO 50 L = 1, N
            IF (A(L) .GT. 20) GO TO 60
   50    CONTINUE
   60    S = 0
         M = 1
         DO WHILE (M .LE. N)
            S = S + X(M)*A(2*M)
            M = M + 1
         END DO
   90 PRINT *, I, J, K, L, M, S, A(N+1)
C     A limit so large that a pointer made from it would wrap round.
      DO 100 I = 1, 1073741827
         IF (A(I) .GT. 900) GO TO 110
  100 CONTINUE
  110 PRINT *, I
      DO 120 J = 1, 7
      DO 120 I = 1, 6
  120 B(I,J) = 10*I + J
      DO 130 INC = 0, 2
  130 PRINT *, ISUM(B, 6, 3, INC), ISUM(B(2,1), 5, 4, INC)
      END

      FUNCTION ISUM(B, LD, N, INC)
      INTEGER B(LD,*)
      ISUM = 0
      K = 1
      DO 10 J = 1, N
         ISUM = 3*ISUM + B(J,K)
   10 K = K + INC
      END
C|           1           0           2           1           1   0.0000000000000000                1|
C|           2           0           5           2           2 -0.37500000000000000               -3|
C|           3           0           8           3           3 -0.12500000000000000                8|
C|           4           0          11           4           4  -14.500000000000000               18|
C|           5           0          14           5           5   36.875000000000000              -35|
C|           6           0          17           6           6  -153.50000000000000               61|
C|           7           0          20           6           7  -599.75000000000000               98|
C|           8           0          23           6           8   309.87500000000000             -148|
C|           9           0          26           6           9  -1130.0000000000000              213|
C|          10           0          29           6          10  -4564.3750000000000              295|
C|          11           0          32           6          11  -1195.8750000000000             -396|
C|          12           0          35           6          12  -9499.7500000000000              518|
C|          13           0          38           7          13  -18786.875000000000              663|
C|          14           0          41           2          14  -2727.7500000000000             -833|
C|          31|
C|         193        1020|
C|         198         858|
C|         203         932|
