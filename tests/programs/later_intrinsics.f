C     Fortran 90's functions of numbers, with keywords and kinds.
      PROGRAM LATER
      DOUBLE PRECISION D, ONE, FOLDED(6)
      COMPLEX Z
      INTEGER*2 H(4)
      INTEGER WORDS(2)
      REAL V(3)
      CHARACTER*8 TEXT
      LOGICAL ODD
      INTRINSIC DERF, DGAMMA, MODULO, HYPOT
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
         PRINT *, REAL(I, 8), REAL(A=D, KIND=4), INT(X, 2), NINT(X, 1)
         PRINT *, CMPLX(D, KIND=8), CMPLX(Y=D, X=1, KIND=8)
         PRINT *, AINT(X, 8), ANINT(D, KIND=4), COMPLEX(I, D)
         PRINT *, SHIFTL(I, 2), SHIFTR(I, 28), ISHFT(SHIFT=1, I=I)
         PRINT *, TRANSFER(X, I), TRANSFER(D, WORDS), MAX(A2=I, A1=1)
   10 CONTINUE
      TEXT = 'abcdefgh'
      H = TRANSFER(TEXT, H)
      PRINT *, H, TRANSFER(H(2:3), TEXT(1:I - 11))
      PRINT *, TRANSFER(H, 'xyz', 2)
      PRINT *, SIZE(TRANSFER(TEXT(1:I - 9), H)), TRANSFER(V, 0, I - 12)
      PRINT *, FLOOR(V), MERGE(V, 0.0, V .GT. 0), SCALE(V, (/1, 2, 3/))
      X = 0.75
      D = X
      Z = (0.5, -0.25)
      PRINT 1, HYPOT(X, 1.0), ERF(X), ERFC(X), GAMMA(X), LOG_GAMMA(X),
     +   ALGAMA(X), ASINH(X), ACOSH(1 + X), ATANH(X), COTAN(X),
     +   SIND(X), COSD(X), TAND(X), COTAND(X), ASIND(X), ACOSD(X),
     +   ATAND(X), ATAN2D(X, -1.0), ATAN(X, -1.0), TAN(Z), SINH(Z),
     +   COSH(Z), TANH(Z), REALPART(Z), IMAGPART(Z)
      PRINT 2, DERF(D), DERFC(D), DGAMMA(D), DLGAMA(D), DASINH(D),
     +   DACOSH(1 + D), DATANH(D), DSIND(D), DCOSD(D), DTAND(D),
     +   DASIND(D), DACOSD(D), DATAND(D), DATAN2D(D, D), DCOTAN(D)
      FOLDED = (/ERF(.75D0), GAMMA(.75D0), COSD(60D0), TAND(45D0),
     +   ATAN2D(1D0, -1D0), SPACING(3D0)*2D0**51/)
      PRINT 2, FOLDED
    1 FORMAT (6F11.4)
    2 FORMAT (3F20.12)
      END
C|   1.0000000000000000       1065353217          -4|
C|           2          -1  0.500000000      -1.5000000000000000     |
C|          -4          -3     -4   -3|
C|           2 -0.875000000      -2.7343750000000000E-002  -2.51112685E-42|
C|   2.38418579E-07   4.4408920985006262E-016   14680064.0    |
C|  -3.49999976      -3.5000000000000004       -28.0000000    |
C|          -7   9.0000000000000000                  (1.00000000,2.00000000) odd |
C| F F T|
C|  -7.0000000000000000       -3.50000000         -3   -4|
C|              (-3.5000000000000000,0.0000000000000000)              (1.0000000000000000,-3.5000000000000000)|
C|  -3.0000000000000000       -4.00000000                 (-7.0000000000000000,-3.5000000000000000)|
C|         -28          15         -14|
C| -1067450368           0 -1072955392           1|
C|           0           0   0.00000000       0.0000000000000000     |
C|           0           0      0    0|
C|           0   0.00000000       0.0000000000000000        0.00000000    |
C|   1.17549435E-38   2.2250738585072014E-308   0.00000000    |
C|   1.40129846E-45  -4.9406564584124654E-324   0.00000000    |
C|          99   0.0000000000000000                  (3.00000000,4.00000000) even|
C| F T F|
C|   0.0000000000000000        0.00000000          0    0|
C|               (0.0000000000000000,0.0000000000000000)               (1.0000000000000000,0.0000000000000000)|
C|   0.0000000000000000        0.00000000                   (0.0000000000000000,0.0000000000000000)|
C|           0           0           0|
C|           0           0           0           1|
C|           1          -2   1.50000000     -0.50000000000000000     |
C|           3           4      3    4|
C|           2  0.875000000       448.00000000000000        2.51112685E-42|
C|   2.38418579E-07   4.4408920985006262E-016   14680064.0    |
C|   3.50000024       3.4999999999999996        28.0000000    |
C|           7   9.0000000000000000                  (1.00000000,2.00000000) odd |
C| F F T|
C|   7.0000000000000000        3.50000000          3    4|
C|               (3.5000000000000000,0.0000000000000000)               (1.0000000000000000,3.5000000000000000)|
C|   3.0000000000000000        4.00000000                   (7.0000000000000000,3.5000000000000000)|
C|          28           0          14|
C|  1080033280           0  1074528256           7|
C|  25185  25699  26213  26727 cde|
C| abcdef|
C|           3 -1077936128  1048576000|
C|          -2           0           2   0.00000000      0.250000000       2.00000000      -3.00000000       1.00000000       16.0000000    |
C|     1.2500     0.7112     0.2888     1.2254     0.2033     0.2033|
C|     0.6931     1.1588     0.9730     1.0734     0.0131     0.9999|
C|     0.0131    76.3900    48.5904    41.4096    36.8699   143.1301|
C|     2.4981     0.5045    -0.3124     0.5049    -0.2790     1.0926|
C|    -0.1289     0.4855    -0.1981     0.5000    -0.2500|
C|      0.711155633654      0.288844366346      1.225416702465|
C|      0.203280951431      0.693147180560      1.158810360430|
C|      0.972955074528      0.013089595571      0.999914327574|
C|      0.013090717085     48.590377890729     41.409622109271|
C|     36.869897645844     45.000000000000      1.073426148549|
C|      0.711155633654      1.225416702465      0.500000000000|
C|      1.000000000000    135.000000000000      1.000000000000|
