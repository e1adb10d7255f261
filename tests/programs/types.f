C     Arithmetic, conversion and comparison in each numeric type.
      PROGRAM TYPES
      DOUBLE PRECISION D, THIRD
      COMPLEX C, W
      LOGICAL P, Q
      PARAMETER (THIRD = 1D0/3, N = 2**3**2/5, LEAST = -2147483647 - 1)
      I = 7
      J = -2
      PRINT 1, I/J, -I/2, I**2, I**J, J**3, (-1)**I, -J**2, I*J - I/3*3
      PRINT 1, N, LEAST, 2**I, 1**J, I - J - 1, I/2/2, I*(-J)
      X = I/2
      Y = I/2.
      K = -3.9
      PRINT 2, X, Y, REAL(K), Y**J, Y**2, 4.**.5, -Y**2, Y*J + I
      D = 1./3
      PRINT 3, D, THIRD, D - THIRD, Y*THIRD, THIRD**3, 2**(-1D0)
      X = 16777217
      D = 16777217
      PRINT 3, X, D, X + 1, D + 1
      C = (1, 2)
      W = (3., -4.)
      PRINT 2, C + W, C - W, C*W, C/W
      PRINT 2, C**2, C**J, W**(-1), -C
      PRINT 2, C*2, 2/C, C + 1.5, I - C
      X = W
      K = W
      C = D
      PRINT 3, X, REAL(K), C
      PRINT 4, C .EQ. D, W .NE. (3, -4), I .GT. Y, THIRD .LT. 1./3,
     +   1.EQ.I, 7.E0.EQ.I, I.GE.7.AND.J.LE.-2
      DO 10 I = 0, 3
         P = I .GE. 2
         Q = MOD(I, 2) .EQ. 1
         PRINT 4, P .AND. Q, P .OR. Q, P .EQV. Q, P .NEQV. Q,
     +      .NOT. P .AND. Q, P .OR. Q .AND. .NOT. P, P .EQV. Q .OR. P
   10 CONTINUE
    1 FORMAT (8I12)
    2 FORMAT (8F10.5)
    3 FORMAT (1P, 3D24.15)
    4 FORMAT (8L2)
      END
C|          -3          -3          49           0          -8          -1          -4         -20|
C|         102 -2147483648         128           1           8           1          14|
C|   3.00000   3.50000  -3.00000   0.08163  12.25000   2.00000 -12.25000   0.00000|
C|   3.333333432674408D-01   3.333333333333333D-01   9.934107481068821D-09|
C|   1.166666666666667D+00   3.703703703703703D-02   5.000000000000000D-01|
C|   1.677721600000000D+07   1.677721700000000D+07   1.677721600000000D+07|
C|   1.677721800000000D+07|
C|   4.00000  -2.00000  -2.00000   6.00000  11.00000   2.00000  -0.20000   0.40000|
C|  -3.00000   4.00000  -0.12000  -0.16000   0.12000   0.16000  -1.00000  -2.00000|
C|   2.00000   4.00000   0.40000  -0.80000   2.50000   2.00000   6.00000  -2.00000|
C|   3.000000000000000D+00   3.000000000000000D+00   1.677721600000000D+07|
C|   0.000000000000000D+00|
C| F F T T F T T|
C| F F T F F F T|
C| F T F T T T F|
C| F T F T F T T|
C| T T T F F T T|
