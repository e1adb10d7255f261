C     Statement functions, ENTRY, alternate returns, procedure arguments.
      PROGRAM PROCS
      EXTERNAL HALF, CHOOSE, TURN, NAME, TAN
      INTRINSIC SQRT, IABS, DMOD, CONJG, INDEX
      COMPLEX TURN
      DOUBLE PRECISION MEAN
      CHARACTER*3 NAME
      DIFF(X, Y) = X - Y
      SCALED(X) = DIFF(X*FACTOR, 1.) + X
      IWHOLE(X) = X
      X = 100
      FACTOR = 2
      PRINT *, DIFF(DIFF(9., 1.), DIFF(4., 2.)), SCALED(SCALED(1.5)), X
      PRINT *, IWHOLE(2.9)*2, TAN(1.)
      DO 30 I = 0, 3
         CALL CHOOSE(*10, I, *20)
         PRINT *, I, 'PLAIN'
         GO TO 30
   10    PRINT *, I, 'FIRST'
         GO TO 30
   20    PRINT *, I, 'SECOND'
   30 CONTINUE
      CALL RELAY(CHOOSE)
      N = ISTART(10)
      N = IADD(3, 4)
      PRINT *, N, MEAN()
      PRINT *, TWICE(HALF, 10.), TWICE(SQRT, 16.)
      CALL APPLY(IABS, DMOD, CONJG, INDEX, NAME)
      CALL APPLY(IABS, DMOD, TURN, INDEX, NAME)
C     An argument in parentheses is a copy.
      J = 1
      CALL BUMP(J)
      CALL BUMP((J))
      CALL BUMP(J + 0)
      CALL BUMPBY(5, J)
      CALL NOROWS
      PRINT *, J
      END

      SUBROUTINE CHOOSE(*, N, *)
      RETURN N
      END

      SUBROUTINE RELAY(S)
      EXTERNAL S
      CALL INVOKE(S)
      END

      SUBROUTINE INVOKE(S)
      CALL S(*10, 2, *20)
   10 STOP 1
   20 PRINT *, 'SECOND, THROUGH A DUMMY'
      END

      FUNCTION ISTART(N)
      DOUBLE PRECISION MEAN
      SAVE KOUNT, ISUM
      KOUNT = 1
      ISUM = N
      ISTART = 0
      RETURN
      ENTRY IADD(M, N)
      KOUNT = KOUNT + 2
      ISUM = ISUM + M*N
      ISTART = ISUM
      RETURN
      ENTRY MEAN()
      MEAN = DBLE(ISUM)/KOUNT
      END

      SUBROUTINE BUMP(K)
      K = K + 1
      RETURN
      ENTRY BUMPBY(N, K)
      K = K + N
      END

C     The second entry has nothing to work out the array's bounds from.
      SUBROUTINE ROWS(A, N, M)
      DIMENSION A(N/M, M)
      A(1, M) = 0
      ENTRY NOROWS
      PRINT *, 'NO ROWS'
      END

      FUNCTION TWICE(F, X)
      TWICE = F(F(X))
      END

      SUBROUTINE APPLY(I, D, C, J, S)
      DOUBLE PRECISION D
      COMPLEX C
      CHARACTER*3 S
      PRINT *, I(-3), D(7D0, 4D0), C((1., 2.)), J('ABC', 'C'), S(2)
      END

      FUNCTION HALF(X)
      HALF = X/2
      END

      FUNCTION TAN(X)
      TAN = -X
      END

      COMPLEX FUNCTION TURN(Z)
      COMPLEX Z
      TURN = Z*(0., 1.)
      END

      CHARACTER*3 FUNCTION NAME(N)
      NAME = 'NO' // CHAR(48 + N)
      END
C|   6.00000000       9.50000000       100.000000    |
C|           4  -1.00000000    |
C|           0 PLAIN|
C|           1 FIRST|
C|           2 SECOND|
C|           3 PLAIN|
C| SECOND, THROUGH A DUMMY|
C|          22   7.3333333333333330     |
C|   2.50000000       2.00000000    |
C|           3   3.0000000000000000                 (1.00000000,-2.00000000)           3 NO2|
C|           3   3.0000000000000000                 (-2.00000000,1.00000000)           3 NO2|
C| NO ROWS|
C|           7|
