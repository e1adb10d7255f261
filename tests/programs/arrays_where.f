C     WHERE, as a statement and as a construct.
      PROGRAM MASKS
      INTEGER K(6), L(6), M(2,3)
      CHARACTER*2 S(6)
      K = [3, 0, -2, 8, 0, 5]
      L = -1
      WHERE (K .NE. 0) L = 24/K
      PRINT '(6I4)', L
      IF (L(1) .GT. 0) WHERE (L(6:1:-1) .GT. 0) L = -L
      PRINT '(6I4)', L
      WHERE (K .NE. 0) L = L(6:1:-1)/K
      PRINT '(6I4)', L
      S = '--'
      N = 6
      WHERE (K(:N) .GT. 0)
         K(:N) = -K(:N)
         WHERE (K(:N) .LT. -4)
            S = 'LO'
         ELSEWHERE
            S = 'HI'
         END WHERE
         L = SUM(K)
      ELSE WHERE (K(:N) .LT. 0)
         S = 'NE'
      ELSEWHERE
         WHERE (L .GT. -9) K = 100
      END WHERE
      PRINT '(6I4/6I4/6A4)', K, L, S
      M = RESHAPE(K, [2, 3])
      DO 10 I = 1, 2
         WHERE (M .LT. 0) M = M + 4
   10 CONTINUE
      PRINT '(6I4)', M
      END
C|   8  -1 -12   3  -1   4|
C|  -8  -1  12   3  -1  -4|
C|  -1  -1  -1   1  -1  -1|
C|  -3 100  -2  -8 100  -5|
C| -18  -1  -1 -18  -1 -18|
C|  HI  --  NE  LO  --  LO|
C|   1 100   2   0 100   3|
