C     Fortran 90's functions of numbers, with keywords and kinds.
      PROGRAM LATER
      DOUBLE PRECISION D, ONE
      INTEGER*2 H(4)
      INTEGER WORDS(2)
      REAL V(3)
      CHARACTER*8 TEXT
      LOGICAL ODD
      INTRINSIC MODULO, TRANSFER
      PARAMETER (ONE = TRANSFER((/0, 1072693248/), 1D0))
      PARAMETER (NEXT = TRANSFER(NEAREST(1.0, 2.0), 0))
      PARAMETER (K = MODULO(-7, 3) + 10*FLOOR(-0.5) + EXPONENT(8.0))
      DATA V /-1.5, 0.25, 2.0/
      PRINT *, ONE, NEXT, K
      DO 10 I = -7, 7, 7
         X = I/2.0
         D = X
         PRINT *, MODULO(I, 3), MODULO(I, -3), MODULO(X, 2.0),
     +      MODULO(A=D, P=-2D0)
         PRINT *, FLOOR(X), CEILING(X), FLOOR(D, KIND=2), CEILING(D, 1)
         PRINT *, EXPONENT(X), FRACTION(X), SCALE(D, I), SCALE(X, -140)
         PRINT *, SPACING(X), SPACING(D), RRSPACING(X)
         PRINT *, NEAREST(X, 1.0), NEAREST(D, -1.0), SET_EXPONENT(X, 5)
         ODD = MOD(I, 2) .NE. 0
         PRINT *, MERGE(I, 99, ODD), MERGE(D, 9D0, MASK=.NOT. ODD),
     +      MERGE((1., 2.), (3., 4.), ODD), MERGE('odd ', 'even', ODD)
         PRINT *, ISNAN(X), ISNAN(D/D), LOGICAL(ODD, 1)
         PRINT *, SHIFTL(I, 2), SHIFTR(I, 28), ISHFT(SHIFT=1, I=I)
         PRINT *, TRANSFER(X, I), TRANSFER(D, WORDS), MAX(A2=I, A1=1)
   10 CONTINUE
      PRINT *, REAL(I, 8), REAL(A=D, KIND=4), INT(X, 2), NINT(X, 1)
      PRINT *, CMPLX(D, KIND=8), CMPLX(Y=D, X=1, KIND=8)
      PRINT *, AINT(X, 8), ANINT(D, KIND=4), COMPLEX(I, D)
      TEXT = 'abcdefgh'
      H = TRANSFER(TEXT, H)
      PRINT *, H, TRANSFER(H(2:3), TEXT(1:I - 11))
      PRINT *, TRANSFER(H, 'xyz', 2)
      PRINT *, SIZE(TRANSFER(TEXT(1:I - 9), H)), TRANSFER(V, 0, I - 12)
      PRINT *, FLOOR(V), MERGE(V, 0.0, V .GT. 0), SCALE(V, (/1, 2, 3/))
      END
C|   1.0000000000000000       1065353217          -4|
C|           2          -1  0.500000000      -1.5000000000000000     |
C|          -4          -3     -4   -3|
C|           2 -0.875000000      -2.7343750000000000E-002  -2.51112685E-42|
C|   2.38418579E-07   4.4408920985006262E-016   14680064.0    |
C|  -3.49999976      -3.5000000000000004       -28.0000000    |
C|          -7   9.0000000000000000                  (1.00000000,2.00000000) odd |
C| F F T|
C|         -28          15         -14|
C| -1067450368           0 -1072955392           1|
C|           0           0   0.00000000       0.0000000000000000     |
C|           0           0      0    0|
C|           0   0.00000000       0.0000000000000000        0.00000000    |
C|   1.17549435E-38   2.2250738585072014E-308   0.00000000    |
C|   1.40129846E-45  -4.9406564584124654E-324   0.00000000    |
C|          99   0.0000000000000000                  (3.00000000,4.00000000) even|
C| F T F|
C|           0           0           0|
C|           0           0           0           1|
C|           1          -2   1.50000000     -0.50000000000000000     |
C|           3           4      3    4|
C|           2  0.875000000       448.00000000000000        2.51112685E-42|
C|   2.38418579E-07   4.4408920985006262E-016   14680064.0    |
C|   3.50000024       3.4999999999999996        28.0000000    |
C|           7   9.0000000000000000                  (1.00000000,2.00000000) odd |
C| F F T|
C|          28           0          14|
C|  1080033280           0  1074528256           7|
C|   14.000000000000000        3.50000000          3    4|
C|               (3.5000000000000000,0.0000000000000000)               (1.0000000000000000,3.5000000000000000)|
C|   3.0000000000000000        4.00000000                   (14.000000000000000,3.5000000000000000)|
C|  25185  25699  26213  26727 cde|
C| abcdef|
C|           3 -1077936128  1048576000|
C|          -2           0           2   0.00000000      0.250000000       2.00000000      -3.00000000       1.00000000       16.0000000    |
