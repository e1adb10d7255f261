C     Internal procedures, and each thing that they can take from a host.
      PROGRAM HOSTS
      IMPLICIT DOUBLE PRECISION (D), LOGICAL (Q)
      PARAMETER (N = 3)
      REAL GRID(0:2, N), ONLYIN
      CHARACTER*8 WORD, FRAMED
      INTEGER FIB, WALK
      EXTERNAL TWICE
      COMMON /SHARED/ TOTAL
      DATA KEPT /7/
      HALF(X) = X / 2 + I
      I = 1
      J = 2
      CALL SHOW
      CALL SHADOW(5)
      PRINT *, I, J, KEPT, TOTAL, SUM(2), TITLE(), QODD(3), FACT(5)
      CALL APPLY(SHOW)
      WORD = 'ABCDEF'
      M = 3
      CALL FILL(GRID, 0, M, WORD(2:5), TWICE)
      PRINT *, GRID, M, WORD, FRAMED('AB'), FIB(10), WALK(3)
      CALL LEAP(*99)
      PRINT *, 'NEVER'
   99 CONTINUE
      CONTAINS
      SUBROUTINE SHOW
      D = 1D0 / 3
      ONLYIN = ONLYIN + 1
      KEPT = KEPT + 1
      WRITE (*, 99) I, J, N, D, ONLYIN, HALF(3.)
   99 FORMAT (3I3, F20.16, 2F5.1)
      END SUBROUTINE SHOW
      SUBROUTINE SHADOW(I)
      IMPLICIT INTEGER (D)
      REAL J, KEPT
      DATA KEPT /100/
      J = 1.5
      D = 2.5
      TOTAL = I + J + D + KEPT
      CALL SHOW
      END SUBROUTINE
      INTEGER FUNCTION SUM(K)
      SUM = K + J
      END FUNCTION
      FUNCTION TITLE() RESULT(TEXT)
      CHARACTER*(N + 1) TEXT
      TEXT = 'HOSTS'
      END FUNCTION
      FUNCTION QODD(K)
      QODD = MOD(K, J) .EQ. 1
      END FUNCTION
      RECURSIVE INTEGER FUNCTION FACT(K) RESULT(L)
      L = J
      IF (K .GT. 1) L = K * FACT(K - 1)
      END FUNCTION
      SUBROUTINE LEAP(*)
      RETURN 1
      END SUBROUTINE
      END PROGRAM

      SUBROUTINE FILL(A, LOW, N, TEXT, F)
      IMPLICIT NONE
      INTEGER LOW, N, I, J
      REAL A(LOW:N - 1, *), WORK(N)
      CHARACTER TEXT*(*), COPY*(N)
      INTERFACE
         REAL FUNCTION F(X)
         REAL X
         END FUNCTION
         SUBROUTINE APPLY(S)
            INTERFACE
               SUBROUTINE S
               END SUBROUTINE
            END INTERFACE
         END SUBROUTINE APPLY
      END INTERFACE
C     The bounds were fixed on entry.
      N = 2
      DO J = 1, 3
         CALL COLUMN
      END DO
      CALL APPLY(SHOW)
      PRINT *, WORK, COPY
      CONTAINS
      SUBROUTINE COLUMN
      IMPLICIT NONE
      REAL OWN(N)
      OWN(N) = J
      DO I = LOW, 2
         A(I, J) = ITEM() + OWN(2)
      END DO
      WORK(J) = A(1, J)
      END SUBROUTINE
      REAL FUNCTION ITEM()
      ITEM = F(10. * I)
      END FUNCTION
      SUBROUTINE SHOW
      COPY = TEXT
      PRINT *, LEN(TEXT), LEN(COPY), TEXT, A(2, 3), ITEM()
      TEXT = '*'
      N = N + 10
      END SUBROUTINE
      END

      CHARACTER*(*) FUNCTION FRAMED(TEXT)
      CHARACTER*(*) TEXT
      CALL SHOW
      CONTAINS
      SUBROUTINE SHOW
      FRAMED = '<' // TEXT
      FRAMED(LEN(FRAMED):) = '>'
      END SUBROUTINE
      END

      RECURSIVE INTEGER FUNCTION FIB(N) RESULT(ANSWER)
      INTEGER PARTS(2)
      ANSWER = N
      IF (N .LT. 2) RETURN
      CALL PART(1)
      CALL PART(2)
      CALL ADD
      CONTAINS
      RECURSIVE SUBROUTINE PART(K)
      PARTS(K) = FIB(N - K)
      END SUBROUTINE
      SUBROUTINE ADD
      ANSWER = PARTS(1) + PARTS(2)
      END SUBROUTINE
      END

      INTEGER FUNCTION WALK(N)
      STEP(K) = K * N
      WALK = 0
      CALL DOWN(N)
      CONTAINS
      RECURSIVE SUBROUTINE DOWN(K)
      IF (K .GT. 0) CALL DOWN(K - 1)
      WALK = WALK + STEP(K)
      END SUBROUTINE
      END

      SUBROUTINE APPLY(S)
      CALL S
      END

      FUNCTION TWICE(X)
      TWICE = 2 * X
      END
C|  1  2  3  0.3333333333333333  1.0  2.5|
C|  1  2  3  0.3333333333333333  2.0  2.5|
C|           1           2           9   108.500000               4 HOST T         240|
C|  1  2  3  0.3333333333333333  3.0  2.5|
C|           4           3 BCDE   43.0000000       60.0000000    |
C|   21.0000000       22.0000000       23.0000000     BCD|
C|   1.00000000       21.0000000       41.0000000       2.00000000       22.0000000       42.0000000       3.00000000       23.0000000       43.0000000              12 A*   F  <AB    >          55          18|
