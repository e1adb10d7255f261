C     Last calls whose arguments change places, and mutual recursion.
      PROGRAM RECUR
      INTEGER A(3), B(3), GCD
      LOGICAL EVEN
      DATA A /1, 2, 3/, B /10, 20, 30/
      CALL TRADE(A, B, 5)
      PRINT *, A, B, GCD(1071, 462), EVEN(1001), EVEN(10)
      END

      RECURSIVE SUBROUTINE TRADE(X, Y, N)
      INTEGER X(3), Y(3)
      IF (N .EQ. 0) RETURN
      X(1) = X(1) + Y(2)
      Y(2) = X(1) - Y(1)
      CALL TRADE(Y, X, N - 1)
      END

      RECURSIVE INTEGER FUNCTION GCD(M, N)
      INTEGER AGAIN
      GCD = M
      IF (N .NE. 0) GCD = AGAIN(N, MOD(M, N))
      END

      RECURSIVE INTEGER FUNCTION AGAIN(M, N)
      INTEGER GCD
      AGAIN = GCD(M, N)
      END

      RECURSIVE LOGICAL FUNCTION EVEN(N)
      LOGICAL ODD
      EVEN = .TRUE.
      IF (N .GT. 0) EVEN = ODD(N - 1)
      END

      RECURSIVE LOGICAL FUNCTION ODD(N)
      LOGICAL EVEN
      ODD = .FALSE.
      IF (N .GT. 0) ODD = EVEN(N - 1)
      END
C|          52         -29           3           3          49          30          21 F T|
