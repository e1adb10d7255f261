C     Recursion: Fibonacci numbers, and the towers of Hanoi.
      PROGRAM RECURS
      INTEGER FIB
      COMMON MOVES
      MOVES = 0
      CALL HANOI(16, 1, 3)
      PRINT *, FIB(27), MOVES
      END

      RECURSIVE INTEGER FUNCTION FIB(N)
      INTEGER OTHER
      FIB = N
      IF (N .GT. 1) FIB = OTHER(N - 1) + OTHER(N - 2)
      END

      RECURSIVE INTEGER FUNCTION OTHER(N)
      INTEGER FIB
      OTHER = N
      IF (N .GT. 1) OTHER = FIB(N - 1) + FIB(N - 2)
      END

      RECURSIVE SUBROUTINE HANOI(N, FROM, TO)
      INTEGER FROM, TO
      COMMON MOVES
      IF (N .EQ. 0) RETURN
      CALL HANOI(N - 1, FROM, 6 - FROM - TO)
      MOVES = MOVES + TO
      CALL HANOI(N - 1, 6 - FROM - TO, TO)
      END
