C     Every kind of GO TO, IF and DO.
      PROGRAM FLOW
      DOUBLE PRECISION D
      DO 40 I = 0, 4
         GO TO (10, 20, 10), I
         PRINT *, I, 'FALLS THROUGH'
         GO TO 40
   10    PRINT *, I, 'ODD'
         GO TO 40
   20    PRINT *, I, 'EVEN'
   40 CONTINUE
      ASSIGN 50 TO NEXT
      ASSIGN 901 TO LAYOUT
      GO TO 70
   50 ASSIGN 60 TO NEXT
      ASSIGN 902 TO LAYOUT
      GO TO 70
   60 ASSIGN 80 TO NEXT
      GO TO NEXT
   70 PRINT LAYOUT, I
      GO TO NEXT, (50, 60)
   80 DO 120 X = -1, 1
         IF (X) 90, 100, 110
   90    PRINT *, 'BELOW'
  100    PRINT *, 'NOT ABOVE'
  110    IF (X .LT. 0) THEN
            K = 1
         ELSE IF (X .EQ. 0) THEN
            K = 2
            IF (I .GT. 0) GO TO 115
            K = -2
         ELSE
            K = 3
  115    END IF
  120 PRINT 903, K
C     The number of turns is fixed before the first.
      N = 3
      K = 0
      DO 130 I = 1, N
         N = N + 1
  130 K = K + I
      DO 140, J = 5, 1
  140 K = -1
      PRINT 903, I, J, K, N
      K = 0
      DO 150 I = 10, 1, -4
      DO 150 J = 1, I, 3
  150 IF (J .NE. 4) K = K + J
      PRINT 903, I, J, K
      DO 160 D = 1, 0, -0.25D0
  160 K = K + 1
      DO 170 I = 1.9, 3.9
  170 K = K + I
      PRINT *, D, K
C     These bounds lie further apart than the greatest integer.
      CALL TURNS(-2000000000, 2000000000, 100000000)
      CALL TURNS(2000000000, -2000000000, -70000001)
      CALL TURNS(1, 2100000000, 1000000000)
      CALL TURNS(-2000000000, 2000000000, -1)
      CALL TURNS(3, 3, -7)
      N = 0
      K = 2000000000
      DO 180 I = -K, K, 100000000
  180 N = N + 1
      DO 190 I = -K, K, 67108864
  190 N = N + 1000
      PRINT *, N
      STOP
  901 FORMAT (' FIRST', I3)
  902 FORMAT (' SECOND', I3)
  903 FORMAT (4I5)
      END

      SUBROUTINE TURNS(FIRST, LAST, STEP)
      INTEGER FIRST, STEP
      N = 0
      DO 10 I = FIRST, LAST, STEP
   10 N = N + 1
      PRINT *, N
      END
C|           0 FALLS THROUGH|
C|           1 ODD|
C|           2 EVEN|
C|           3 ODD|
C|           4 FALLS THROUGH|
C| FIRST  5|
C| SECOND  5|
C| BELOW|
C| NOT ABOVE|
C|    1|
C| NOT ABOVE|
C|    2|
C|    3|
C|    4    5    6    6|
C|   -2    4   20|
C| -0.25000000000000000               31|
C|          41|
C|          58|
C|           3|
C|           0|
C|           1|
C|       60041|
