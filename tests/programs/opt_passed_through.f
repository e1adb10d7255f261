      COMMON /B/ I, J, K
      I = 1
      J = 2
      K = 3
      CALL CLEAR(I, 3)
      PRINT *, I, J, K
      END
      SUBROUTINE CLEAR(IA, N)
      CALL FILL(IA, N, 0)
      END
      SUBROUTINE FILL(IA, N, IV)
      DIMENSION IA(N)
      DO 10 I = 1, N
   10 IA(I) = IV
      END
C|           0           0           0|
