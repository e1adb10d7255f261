C     What old programs assume, though no standard promised it.
      PROGRAM HABITS
      COMMON /WORK/ W(7)
      CALL COUNT
      CALL COUNT
C     Arguments that differ in type, rank and count.
      CALL BITS(1.0)
      CALL FIRST(7)
      W(1) = 3
      CALL SCALAR(W)
      CALL MAYBE(1)
      CALL MAYBE(2, 20, 30)
C     A block that is longer, and laid out otherwise, in another unit.
      CALL LONGER
      PRINT *, W(1), W(2)
C     DOUBLE PRECISION work space carved out of a REAL array.
      CALL FILL(W(2), 3)
      CALL FILL(W(3), 2)
      K = 0
      DO 10 I = 1, 3
         IF (I .EQ. 2) GO TO 10
         DO 10 J = 1, 2
            K = K + 1
   10 CONTINUE
      PRINT *, I, K
      END

      SUBROUTINE COUNT
      DIMENSION SEEN(2)
      LOGICAL BEFORE
      N = N + 1
      SEEN(N) = N
      PRINT *, N, SEEN, BEFORE
      BEFORE = .TRUE.
      END

      SUBROUTINE BITS(I)
      PRINT '(Z9)', I
      END

      SUBROUTINE FIRST(K)
      DIMENSION K(5, 5)
      PRINT *, K(1, 1)
      END

      SUBROUTINE SCALAR(X)
      PRINT *, X
      END

      SUBROUTINE MAYBE(MODE, MORE)
      K = 0
      DO 10 I = 1, 3
         IF (MODE .EQ. 2) K = K + MORE
   10 CONTINUE
      PRINT *, MODE, K
      END

      SUBROUTINE LONGER
      COMPLEX Z
      COMMON /WORK/ Z, K(100)
      K(100) = 5
      Z = CMPLX(K(100), 6)
      END

      SUBROUTINE FILL(D, N)
      DOUBLE PRECISION D(N)
      DO 10 I = 1, N
   10 D(I) = I/4D0
      D(1) = D(1) + D(N)
      PRINT '(3F6.2)', D
      END
C|           1   1.00000000       0.00000000     F|
C|           2   1.00000000       2.00000000     T|
C| 3F800000|
C|           7|
C|   3.00000000    |
C|           1           0|
C|           2          60|
C|   5.00000000       6.00000000    |
C|  1.00  0.50  0.75|
C|  0.75  0.50|
C|           4           4|
