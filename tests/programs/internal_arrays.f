C     Array expressions on a host's variables, and constructs on one line.
      INTEGER, PARAMETER :: PRIMES(3) = (/2, 3, 5/)
      INTEGER :: A(2, 3) = 1
      DOUBLE PRECISION D
      COMMON /MIXED/ I, D
      I = 9; D = 0.5
      CALL SET
      PRINT *, I, D, SUM(A), Z(2.)
      CALL HOST(A, 2, 3)
      CALL DEEP(2)
      CONTAINS
      SUBROUTINE SET
      INTEGER, DIMENSION(SIZE(PRIMES)) :: B
      B = (/(I * PRIMES(I), I = 1, 3)/)
      A(2, :) = B
      D = D + I
      END SUBROUTINE
      PURE COMPLEX FUNCTION Z(X)
      REAL, INTENT(IN) :: X
      Z = CMPLX(X, REAL(I))
      END FUNCTION
      END

      SUBROUTINE HOST(A, M, N)
      INTEGER A(M, N), ROW(N)
      CALL SHIFT
      PRINT *, ROW
      CONTAINS
      SUBROUTINE SHIFT
      INTEGER COPY(SIZE(A, 2))
      A(:, 2:) = A(:, :N - 1)
      COPY = A(2, :); ROW = COPY + SIZE(A)
      WHERE (A > 1) A = -A
      SELECT CASE (MINVAL(A)); CASE (:-1); PRINT *, A; END SELECT
      END SUBROUTINE
      END

      RECURSIVE SUBROUTINE DEEP(N)
      INTEGER PAIR(2)
      INTEGER, SAVE :: VISITS = 0
      EXTERNAL APPLY
      PAIR = N
      CALL STEP
      PRINT *, PAIR, VISITS
      CALL APPLY(TALLY)
      CONTAINS
      RECURSIVE SUBROUTINE STEP
      IF (N > 0) CALL DEEP(N - 1)
      PAIR(2) = PAIR(2) + 10
      END SUBROUTINE
      SUBROUTINE TALLY
      VOLATILE VISITS
      VISITS = VISITS + 1
      END SUBROUTINE
      END

      SUBROUTINE APPLY(S)
      CALL S
      END
C|           9   9.5000000000000000               26             (2.00000000,9.00000000)|
C|           1          -2           1          -2           1          -6|
C|           8           8          12|
C|           0          10           0|
C|           1          11           1|
C|           2          12           2|
