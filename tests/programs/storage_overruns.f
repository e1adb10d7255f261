C     Subscripts and dummies that run on into their neighbours in
C     COMMON and EQUIVALENCE, where the source shows it.
      PROGRAM OVER
      CALL LOOPS
      CALL FIXED
      CALL ONE
      CALL GROUP
      CALL PASSED
      CALL NAMED
      END

      SUBROUTINE LOOPS
      COMMON /L/ IA(3), IB(3), K, IC(2, 2), LAST
      CHARACTER*20 LINE
      NEXT(I) = IA(I + 3)
      K = 7
      DO 10 I = 1, 7
   10 IA(I) = I*I
      PRINT *, IB, K, NEXT(1)
      DO 20 I = 1, -2, -1
   20 IB(I) = K
      PRINT *, IA
      LAST = 1
      DO 30 J = 1, 2
      DO 30 I = 1, J + 1
   30 IC(I, J) = LAST + 10
      PRINT *, IC, LAST
      LINE = '1 2 3 4 5 6 7'
      K = 0
      READ (LINE, *) (IA(8 - I), I = 1, 7)
      PRINT *, K, IB(1)
      END

      SUBROUTINE FIXED
      COMMON /F/ N, IA(2), M, IB(2), L
      N = 1
      M = 2
      L = 3
      IA(0) = 10
      IA(3) = 20
      DO 10 I = 1, 2
   10 IB(I*I - 1) = 30
      PRINT *, N, M, L
      CALL STORE
      PRINT *, M
      END

      SUBROUTINE STORE
      COMMON /F/ J(2), K(4), L
      DO 10 I = 1, 4
   10 J(I) = -I
      END

      SUBROUTINE ONE
      COMMON /O/ N, IA(1), M
      CHARACTER*4 LINE
      LINE = '0 2'
      READ (LINE, *) I, J
      N = 1
      M = 2
      IA(I) = 5
      IA(J) = 6
      PRINT *, N, M
      END

      SUBROUTINE GROUP
      DIMENSION IA(2), IB(2), IALL(4)
      CHARACTER C*2, D*2, E*4
      EQUIVALENCE (IALL, IA), (IALL(3), IB), (E, C), (E(3:), D)
      IB(1) = 1
      DO 10 I = 1, 4
   10 IA(I) = IB(1) + I
      PRINT *, IB
      D = 'AB'
      DO 20 I = 1, 3
   20 C(I:I) = '*'
      PRINT *, D
      END

      SUBROUTINE PASSED
      COMMON /P/ I, J, K, IA(2)
      EXTERNAL FILL, RELAY
      J = 1
      CALL RELAY(I, 3, 4)
      PRINT *, J, K
      CALL APPLY(RELAY, I, 5)
      PRINT *, J, K
      CALL SIDE(I, 3, 6)
      PRINT *, J, K
      CALL DEEP(I, 4)
      PRINT *, J, K
      CALL BEFORE(IA)
      PRINT *, J, K
      CALL WIDER(J)
      PRINT *, J, K
      END

      SUBROUTINE RELAY(IA, N, IV)
      ENTRY SIDE(IA, N, IV)
      CALL FILL(IA, N, IV)
      END

      SUBROUTINE FILL(IA, N, IV)
      DIMENSION IA(N)
      DO 10 I = 1, N
   10 IA(I) = IV
      END

      SUBROUTINE APPLY(P, IA, IV)
      EXTERNAL P
      CALL P(IA, 3, IV)
      END

      RECURSIVE SUBROUTINE DEEP(IA, N)
      IF (N .GT. 0) CALL DEEP(IA, N - 1)
      IF (N .EQ. 0) CALL FILL(IA, 3, 7)
      END

      SUBROUTINE BEFORE(IA)
      DIMENSION IA(*)
      DO 10 I = -1, 0
   10 IA(I) = 8
      END

      SUBROUTINE WIDER(I)
      CALL PAIR(I)
      END

      SUBROUTINE PAIR(Z)
      COMPLEX Z
      Z = 0
      END

C     The neighbour has another name in the procedure.
      SUBROUTINE NAMED
      COMMON /N/ IA(2), M, L
      M = 1
      CALL SUMS(IA, M)
      PRINT *, IA, M
      L = 1
      CALL COUNT(M, 2)
      PRINT *, M, L
      END

      SUBROUTINE SUMS(IA, M)
      DIMENSION IA(*)
      DO 10 I = 3, 1, -1
   10 IA(I) = M + 1
      END

      SUBROUTINE COUNT(IA, N)
      DIMENSION IA(N)
      COMMON /N/ J(3), L
      DO 10 I = N, 1, -1
   10 IA(I) = L + 1
      END
C|          16          25          36          49          16|
C|          49          49          49|
C|          11          11          11          11          11|
C|           1           4|
C|          10          30          30|
C|          -4|
C|           5           6|
C|           4           8|
C| *B|
C|           4           4|
C|           5           5|
C|           6           6|
C|           7           7|
C|           8           8|
C|           0           0|
C|           3           3           2|
C|           3           2|
