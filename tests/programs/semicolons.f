C     Several statements on a line.
      PROGRAM SEMI; INTEGER K; REAL*8 HALF; CHARACTER*3 S
      K = 1; HALF = 0.5;; S = 'A;B'; ! a remark; K = 9
      IF (K .EQ. 2) K = 3; PRINT *, K, HALF, S
      DO I = 1, 3; K = K +
     +  I; END DO; CALL SHOW(4HA;B;); PRINT 10, K
   10 FORMAT (1H;, I3); K = 0
   20 K = K + 1; IF (K .LT. 3) THEN; GOTO 20; ELSE; PRINT *, K; END IF
      END
      SUBROUTINE SHOW(K); PRINT '(A4)', K; END
C|           1  0.50000000000000000      A;B|
C|A;B;|
C|;  7|
C|           3|
