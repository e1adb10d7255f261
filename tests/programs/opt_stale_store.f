C     Work array split in two. S(2) exists only if M is 2 or more.
      INTEGER W(20)
      DATA W /20*0/
      CALL MOMENT(1, W(1), 10, W(2))
      PRINT *, W(2)
      CALL MOMENT(2, W(1), 10, W(3))
      PRINT *, W(2), W(3)
      END
      SUBROUTINE MOMENT(M, S, N, Y)
      INTEGER S(M), Y(N)
      DO 10 I = 1, N
         Y(I) = 100*I
         IF (M .GE. 2) S(2) = S(2) + I*I
   10 CONTINUE
      END
C|         100|
C|         485         100|
