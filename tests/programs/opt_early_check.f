C     Nothing is divided when the search finds nothing.
      INTEGER IA(5)
      DATA IA /5*0/
      DO 1 L = 0, 1
      CALL S(IA, 5, 3, L, IS)
      PRINT *, IS
    1 IA(3) = 7
      END
      SUBROUTINE S(IA, M, N, L, IS)
      INTEGER IA(M)
      IS = 0
      DO 20 I = 1, N
         DO 10 K = 1, 5
            IF (IA(K) .GT. 0) GOTO 15
   10    CONTINUE
         RETURN
   15    IS = IS + IA(K)/L
   20 CONTINUE
      END
C|           0|
C|          21|
