      CHARACTER*16 BUF
      INTEGER IV(2), N
      EQUIVALENCE (BUF(1:4), N), (BUF(7:14), IV)
      N = 1
      IV(1) = 1
      IV(2) = 1
      PRINT *, IV(1), IV(2)
      PRINT *, IV
      END
C|           1           1|
C|           1           1|
