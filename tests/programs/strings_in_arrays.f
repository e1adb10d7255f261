C     Strings of unknown length in array statements, selectors and
C     conditions, and jumps out of the statements that hold them.
      CHARACTER*6 S(3), T
      INTEGER K(3)
      DATA S /'a', ' bb', 'ccc'/, T /'ab'/, K /1, 2, 3/
      DO WHILE (LEN(TRIM(T)//'x') .LT. 6 .AND. ANY(S .NE. TRIM(T)))
         T = TRIM(T)//'c'
      END DO
      SELECT CASE (TRIM(ADJUSTL(S(2)))//REPEAT('z', K(1)))
      CASE ('bbz')
         PRINT *, ADJUSTL(S)//TRIM(T), INDEX(S, TRIM(S(1)))
      END SELECT
      WHERE (LEN_TRIM(S) .GT. 1) S = TRIM(S(1))//S
      PRINT *, S, [(TRIM(T)//CHAR(48 + I), I = 1, 3)]
C     Each turn would lose 200 KB if a jump left its storage behind.
      DO 20 I = 1, 20000
         IF (I .GT. 9) GO TO 10
         READ (T, '('//TRIM(T(1:0))//'I4)', ERR=10) J
         PRINT *, 'READ'
   10    CALL LEAVE(50000, *20)
         PRINT *, 'RETURNED'
   20 CONTINUE
      PRINT *, 'DONE'
      END

      SUBROUTINE LEAVE(N, *)
      REAL WORK(N)
      CALL MARK
      IF (WORK(N) .GT. 0) RETURN 1
      CONTAINS
      SUBROUTINE MARK
      REAL MORE(SIZE(WORK))
      MORE(N) = 1
      WORK(N) = MORE(N)
      END SUBROUTINE
      END
C| a     abcccbb    abcccccc   abccc           1           0           0|
C| a     a bb  accc  abccc1abccc2abccc3|
C| DONE|
