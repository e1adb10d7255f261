C     What the optimiser must not assume about memory.
      PROGRAM MEMORY
      COMMON /C/ K, L(3), M
      INTEGER V(4)
      EQUIVALENCE (R, IR)
      DATA V /1, 2, 3, 4/
C     A local that keeps its value between calls, and one that does not.
      DO 10 I = 1, 3
   10 PRINT *, KOUNT(I), KOUNT(0)
C     One variable by two names.
      J = 5
      CALL TWICE(J, J)
      K = 2
      CALL BYNAME(K)
      CALL DIVIDE(4, V(1), V)
      PRINT *, J, K, V
C     A block cleared through its first variable.
      M = 9
      L(2) = 8
      CALL CLEAR(K, 5)
      PRINT *, K, L, M
      R = 1
      IR = IR + 8388608
      PRINT *, R
C     An element far outside its array, which is never read.
      J = 400000000
      DO 20 I = 1, 2
   20 CALL MAYBE(I - 2, V(J), M)
      CALL MAYBE(3, V(2), M)
      PRINT *, M
      END

      FUNCTION KOUNT(N)
      KOPY = N
      IF (N .GT. 0) LAST = LAST + KOPY
      KOUNT = LAST
      END

      SUBROUTINE TWICE(I, J)
      I = I + J
      I = I + J
      END

      SUBROUTINE BYNAME(N)
      COMMON /C/ K, L(3), M
      DO 10 I = 1, 3
   10 K = K + N
      END

      SUBROUTINE DIVIDE(N, K, V)
      INTEGER V(N)
      DO 10 I = 1, N
   10 V(I) = V(I) + K
      END

      SUBROUTINE CLEAR(V, N)
      INTEGER V(N)
      DO 10 I = 1, N
   10 V(I) = 0
      END

      SUBROUTINE MAYBE(N, K, M)
      DO 10 I = 1, 4
   10 IF (N .GT. 0) M = M + K
      END
C|           1           1|
C|           3           3|
C|           6           6|
C|          20          16           2           4           5           6|
C|           0           0           0           0           0|
C|   2.00000000    |
C|          16|
